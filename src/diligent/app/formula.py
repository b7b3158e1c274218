"""The rules and groups that are in force in a draft, for the form to offer.

The model's `Tree` knows the same, but only of a whole term. A form needs it while values are bad.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import NamedTuple

from diligent.app.fields import Draft, blank, entries, is_typed_in
from diligent.app.schools import changed, in_force, inherited, rules_in_force, standing
from diligent.model.checks import CureError
from diligent.model.grading import scales
from diligent.model.selectors import REST, selector
from diligent.text.spelling import folded


class Member(NamedTuple):
    """A course that a group could hold. One that a selector has put there cannot be unticked."""

    at: int
    name: str
    is_in: bool
    is_selected: bool


class Offer(NamedTuple):
    """A prize on a group's list, with the new contest that picking it adds."""

    prize: str
    bonus: str
    contest: Draft


class Formula:
    def __init__(self, draft: Draft) -> None:
        self._draft, self.school = draft, inherited(draft)
        self.rules = rules_in_force(draft["rules"], self.school)
        self._groups = {
            at: in_force(group, self.school.beneath(group)) for at, group in entries(draft, "group")
        }
        self._indexes = {group["name"]: at for at, group in self._groups.items() if group["name"]}

    @cached_property
    def has_letters(self) -> bool:
        """If so, a phone shows its whole keyboard for a mark."""
        bands = scales().get(self.rules["scale"], {}).get("points", [])
        own = [band[2] for band in self.rules["points"] if band]
        return any(band[2:] for band in bands) or is_typed_in([own, self.rules["grade_points"]])

    @cached_property
    def groups_with_means(self) -> list[tuple[int, str, bool]]:
        return [(at, g["name"], is_typed_in(g["mean_factor"])) for at, g in self._groups.items()]

    @cached_property
    def overruled(self) -> list[tuple[str, str]]:
        """Each key of the school's that the student has changed, after the name of its group."""
        found = [("", key) for key in changed(self._draft["rules"], self.school.rules)]
        for _, group in entries(self._draft, "group"):
            found += [(group["name"], key) for key in changed(group, self.school.beneath(group))]
        return found

    def fallback(self, kind: str, entry: Draft) -> Draft:
        """The values that hold where the fields of an entry are empty."""
        if kind == "group":
            return self.school.beneath(entry)
        if kind == "contest":
            shares = (group["share"] for group in self._line(entry["group"]))
            return {"share": next(filter(is_typed_in, shares), "1")}
        if kind == "rules":
            usual = scales().get(self.rules["scale"], {}).get("pass_mark", "")
            theirs = standing(entry, self.school)
            return theirs | {"pass_mark": theirs["pass_mark"] or str(usual)}
        return {}

    def prizes(self, group: int | str) -> dict[str, str]:
        """The list for a contest in this group. The nearest group's entry of a name counts."""
        found: dict[str, str] = {}
        for each in self._line(group):
            found |= {name: bonus for name, bonus in _listed(each).items() if name not in found}
        return found

    @cached_property
    def offers(self) -> dict[str, list[Offer]]:
        """By the name of each group that a prize could be put in."""
        taken = {contest["name"] for _, contest in entries(self._draft, "contest")}
        parents = {self._index(group["within"]) for group in self._groups.values()}
        offers = {}
        for at, group in self._groups.items():
            names = (f"{group['name']} {n}" if n > 1 else group["name"] for n in count(1))
            contest = blank("contest", name=next(n for n in names if n not in taken), group=at)
            if listed := _listed(group) if at in parents else self.prizes(at):
                offers[group["name"]] = [
                    Offer(name, bonus, contest | {"prizes": [blank("prizes", name=name)]})
                    for name, bonus in listed.items()
                ]
        return offers

    def members(self, group: Draft, most: int) -> list[Member]:
        """Empty, unless the group holds a mean of courses that the student can choose."""
        at = self._indexes.get(group["name"])
        if at is None or not is_typed_in(self._groups[at]["mean_factor"]):
            return []
        if REST in self._selectors(at):
            return []
        members = []
        for index, course in entries(self._draft, "course")[:most]:
            is_selected = course["group"] == "" and self._selecting(course["name"]) == at
            is_in = is_selected or course["group"] == at
            members.append(Member(index, course["name"], is_in, is_selected))
        return [member for member in members if member.name.strip()]

    def _selectors(self, at: int) -> list[str]:
        return [folded(row[0]) for row in self._groups[at]["courses"] if row]

    def _selecting(self, course: str) -> int | None:
        for at in self._groups:
            for text in self._selectors(at):
                with suppress(CureError):
                    if (chosen := selector(text)).is_by_name and chosen.matches(course):
                        return at
        return None

    def _index(self, reference: int | str) -> int | None:
        return reference if isinstance(reference, int) else self._indexes.get(reference)

    def _line(self, reference: int | str) -> Iterator[Draft]:
        """The group, and each one above it. A circle is gone round once."""
        seen = set()
        while (at := self._index(reference)) in self._groups and at not in seen:
            seen.add(at)
            yield self._groups[at]
            reference = self._groups[at]["within"]


def _listed(group: Draft) -> dict[str, str]:
    return {row[0].strip(): row[1] for row in group["bonuses"] if row and row[0].strip()}
