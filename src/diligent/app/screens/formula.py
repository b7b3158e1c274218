"""What the rules in force offer to the form: the school's values, its prizes and its groups."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import NamedTuple

from diligent.app.fields import Draft, blank, entries
from diligent.app.record_to_form import record_draft
from diligent.model.contests import Contest
from diligent.model.group_tree import Lists, Tree
from diligent.model.record import Record
from diligent.model.rules import Group
from diligent.model.selectors import REST
from diligent.record.school_rules import known_school, overruled, school_beneath
from diligent.record.terms import Reading
from diligent.text.numerals import plain
from diligent.text.spelling import as_known
from diligent.text.translated import translated
from diligent.text.voice import Voice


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

    def __init__(self, draft: Draft, record: Record, reading: Reading, voice: Voice) -> None:
        self._voice = voice
        self._draft, self._counted, self._rules = draft, reading.counted, reading.rules.rules
        self._tree = reading.term.tree if reading.term else Tree(self._rules, reading.rules.groups)
        self._names = {group["id"]: group["name"].strip() for _, group in entries(draft, "group")}
        self._theirs = record_draft(school_beneath(record))
        self.school = known_school(draft["rules"]["school"])
        self.overruled = list(overruled(record))
        # If so, a phone shows its whole keyboard for a mark.
        self.has_letters = bool(self._rules.grading.letters or self._rules.grading.words)

    def shown(self, group: str) -> str:
        """Return a group's name in the reader's language."""
        return self._voice.name(as_known(group, self._tree.groups))

    def prizes_shown(self, contest: Contest) -> list[str]:
        return [self._voice.name(each.name) for each in self._tree.with_known_names(contest).prizes]

    def has_mean(self, name: str) -> bool:
        return name in self._tree.groups and self._tree.groups[name].mean_factor is not None

    def fallback(self, kind: str, entry: Draft) -> Draft:
        """Return the values that hold where the fields of an entry are empty."""
        if kind == "group" and entry.get("of_school"):
            theirs = (g for g in self._theirs["group"] if g["name"] == entry["name"])
            return next(map(self._in_readers_words, theirs), {})
        if kind == "contest":
            shares = (group.share for group in self._tree.line(self._name(entry["group"])))
            return {"share": next((plain(share) for share in shares if share is not None), "1")}
        if kind == "rules":
            rules: Draft = self._theirs["rules"]
            usual = plain(self._rules.usual_pass_mark) if self._rules.scale else ""
            return rules | {"pass_mark": rules["pass_mark"] or usual}
        return {}

    def _in_readers_words(self, group: Draft) -> Draft:
        english = dict(group["english"])

        def shown(name: str) -> str:
            return self._voice.name(translated(name, english.get(name)))

        lists = {key: [[shown(name), n] for name, n in group[key]] for key in Group.LISTS}
        names = {"name": shown(group["name"]), "within": self.shown(group["within"])}
        return group | lists | names | {"english": []}

    def listed(self, group: int | str, key: Lists = "bonuses") -> dict[str, str]:
        """Return each prize or share on the list for a contest in this group, as it is shown."""
        return self._as_shown(self._tree.listed(self._name(group), key).items())

    def _as_shown(self, listed: Iterable[tuple[str, Fraction]]) -> dict[str, str]:
        return {self._voice.name(name): plain(amount) for name, amount in listed}

    def bonuses(self, contest: Draft) -> dict[str, str]:
        """Return the list's bonus for those of a contest's prizes that are on it, as typed."""
        names, group = (prize["name"] for _, prize in entries(contest, "prizes")), contest["group"]
        found = {name: self._tree.look_up(name, self._name(group)) for name in names}
        return {name: plain(bonus) for name, bonus in found.items() if bonus is not None}

    @cached_property
    def offers(self) -> dict[str, list[Offer]]:
        """The prizes to pick from, by the name of each group that one could be put in."""
        taken = {contest["name"] for _, contest in entries(self._draft, "contest")}

        def offer(prize: str, bonus: str, group: int) -> Offer:
            names = (f"{prize} #{number}" if number > 1 else prize for number in count(1))
            name, prizes = next(n for n in names if n not in taken), [blank("prizes", name=prize)]
            return Offer(prize, bonus, blank("contest", name=name, group=group, prizes=prizes))

        offers = {}
        for group, name in self._names.items():
            if name not in self._tree.groups:
                continue
            own = self._as_shown(self._tree.groups[name].bonuses)
            if listed := own if own or self._tree.children[name] else self.listed(group):
                offers[name] = [offer(prize, bonus, group) for prize, bonus in listed.items()]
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
