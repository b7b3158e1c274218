"""What the rules in force offer to the form: the school's values, its prizes and its groups."""

from functools import cached_property
from itertools import count
from typing import NamedTuple

from diligent.app.fields import Draft, blank, entries
from diligent.app.record_to_form import record_draft
from diligent.model.group_tree import Tree
from diligent.model.record import Record
from diligent.model.selectors import REST
from diligent.record.school_rules import known_school, overruled, school_beneath
from diligent.record.terms import Reading
from diligent.text.numerals import plain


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
    """Goes by what is valid in a draft, so that the form has it while other values are bad."""

    def __init__(self, draft: Draft, record: Record, reading: Reading) -> None:
        self._draft, self._counted, self._rules = draft, reading.counted, reading.rules.rules
        self._tree = reading.term.tree if reading.term else Tree(self._rules, reading.rules.groups)
        self._names = {group["id"]: group["name"].strip() for _, group in entries(draft, "group")}
        self._theirs = record_draft(school_beneath(record))
        self.school = known_school(draft["rules"]["school"])
        self.overruled = list(overruled(record))
        # If so, a phone shows its whole keyboard for a mark.
        self.has_letters = bool(self._rules.grading.letters or self._rules.grading.words)

    def has_mean(self, name: str) -> bool:
        return name in self._tree.groups and self._tree.groups[name].mean_factor is not None

    def fallback(self, kind: str, entry: Draft) -> Draft:
        """Return the values that hold where the fields of an entry are empty."""
        if kind == "group" and entry.get("of_school"):
            return next((g for g in self._theirs["group"] if g["name"] == entry["name"]), {})
        if kind == "contest":
            shares = (group.share for group in self._tree.line(self._name(entry["group"])))
            return {"share": next((plain(share) for share in shares if share is not None), "1")}
        if kind == "rules":
            theirs: Draft = self._theirs["rules"]
            usual = plain(self._rules.usual_pass_mark) if self._rules.scale else ""
            return theirs | {"pass_mark": theirs["pass_mark"] or usual}
        return {}

    def prizes(self, group: int | str) -> dict[str, str]:
        """Return the bonus of each prize on the list for a contest in this group."""
        return {name: plain(bonus) for name, bonus in self._tree.listed(self._name(group)).items()}

    def shares(self, group: int | str) -> dict[str, str]:
        """Return each share that a contest in this group can name."""
        listed = self._tree.listed(self._name(group), "shares")
        return {name: plain(share) for name, share in listed.items()}

    @cached_property
    def offers(self) -> dict[str, list[Offer]]:
        """The prizes to pick from, by the name of each group that one could be put in."""
        taken = {contest["name"] for _, contest in entries(self._draft, "contest")}
        offers = {}
        for group, name in self._names.items():
            if name not in self._tree.groups:
                continue
            names = (f"{name} {number}" if number > 1 else name for number in count(1))
            contest = blank("contest", name=next(n for n in names if n not in taken), group=group)
            own = {prize: plain(bonus) for prize, bonus in self._tree.groups[name].bonuses}
            if listed := own if self._tree.children[name] else self.prizes(group):
                offers[name] = [
                    Offer(prize, bonus, contest | {"prizes": [blank("prizes", name=prize)]})
                    for prize, bonus in listed.items()
                ]
        return offers

    def members(self, group: Draft, most: int) -> list[Member]:
        """List the courses that count, if the group has a mean and the student chooses them."""
        name = group["name"].strip()
        if not self.has_mean(name) or REST in self._tree.groups[name].courses:
            return []
        positions = {course["id"]: at for at, course in entries(self._draft, "course")}
        members = []
        for entry, course in self._counted[:most]:
            is_in = self._tree.group_of(course) == name
            members.append(
                Member(positions[entry.id], entry.name, is_in, is_in and not entry.group)
            )
        return members

    def _name(self, reference: int | str) -> str | None:
        return self._names.get(reference) if isinstance(reference, int) else reference
