"""The groups of a term as a tree, whose root is the rules and has the name None."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import prod
from operator import itemgetter
from typing import Literal

from diligent.model.checks import Checks
from diligent.model.contests import Contest, Prize
from diligent.model.courses import Course
from diligent.model.declaring import with_changes
from diligent.model.limits import MAX_GROUP_DEPTH
from diligent.model.rules import Group, Rules
from diligent.model.selectors import REST, selector
from diligent.text.messages import Message
from diligent.text.spelling import as_known, folded, hint
from diligent.text.translated import Translated, translated

Name = str | None
Lists = Literal["bonuses", "shares"]


def _spelt_as_in(names: Iterable[str], name: str) -> str | None:
    return next((each for each in names if folded(each) == folded(name)), None)


class Tree:
    """A group whose `within` leads nowhere hangs from the root, until `check` refuses it."""

    def __init__(self, rules: Rules, groups: Sequence[Group]) -> None:
        self.groups = {group.name: group for group in groups}
        for name, group in self.groups.items():
            if group.within is not None:
                self.groups[name] = with_changes(group, within=self.named(group.within))
        self.formulas: dict[Name, Rules | Group] = {None: rules}
        self.children: dict[Name, list[Group]] = {None: []} | {name: [] for name in self.groups}
        self._lines = {name: list(self._climb(name)) for name in self.groups}
        for line in self._lines.values():
            is_sound = line[-1].within is None
            self.children[line[0].within if is_sound else None].append(line[0])
        self._visit(None)
        self._by_name = [
            (group.name, chosen)
            for group in groups
            for text in group.courses
            if text != REST and (chosen := selector(text)).is_by_name
        ]
        self._rest = next((group.name for group in groups if REST in group.courses), None)

    def _climb(self, name: Name) -> Iterator[Group]:
        seen = set()
        while name in self.groups and name not in seen:
            seen.add(name)
            yield self.groups[name]
            name = self.groups[name].within

    def _visit(self, name: Name) -> None:
        """Fill `formulas`, so that each comes right before those beneath it."""
        for child in self.children[name]:
            self.formulas[child.name] = child
            self._visit(child.name)

    def named(self, name: Name) -> Name:
        """Return a group's name as it is declared, given that or its English."""
        return name and as_known(name, self.groups)

    def line(self, name: Name) -> list[Group]:
        """Return the group, and each one above it but the root."""
        return self._lines.get(name or "", [])

    def is_within(self, name: Name, outer: Name) -> bool:
        """Say whether a group lies within another, or is that one."""
        return outer is None or any(group.name == outer for group in self.line(name))

    def factor(self, name: Name) -> Fraction:
        """Return what one point of this group adds to the score, where no cap cuts it."""
        return prod((group.factor for group in self.line(name)), start=Fraction(1))

    def group_of(self, course: Course) -> Name:
        if course.group is not None:
            return self.named(course.group)
        matching = (name for name, chosen in self._by_name if chosen.matches(course.name))
        return next(matching, self._rest)

    def listed(self, group: Name, key: Lists = "bonuses") -> dict[str, Fraction]:
        """Return the prizes or shares for a contest in this group, the nearest group's first."""
        found: dict[str, tuple[str, Fraction]] = {}
        for each in self.line(group):
            for name, amount in getattr(each, key):
                found.setdefault(folded(name), (name, amount))
        return dict(found.values())

    def look_up(self, name: str, group: Name, key: Lists = "bonuses") -> Fraction | None:
        listed = self.listed(group, key)
        return listed.get(_spelt_as_in(listed, name) or as_known(name, listed))

    def listing(self, name: str, key: Lists = "bonuses") -> list[str]:
        """Return the groups in which a contest could use this prize or share."""
        return [group for group in self.groups if self.look_up(name, group, key) is not None]

    def with_known_names(self, contest: Contest) -> Contest:
        """Return a contest whose group and prizes have the school's names, in both languages.

        A prize with a bonus of its own is the student's, even if it reads like one in English.
        """
        listed, prizes = self.listed(group := self.named(contest.group)), []
        for prize in contest.prizes:
            name = prize.name
            if alike := _spelt_as_in(listed, name):
                name = translated(name, alike.english) if isinstance(alike, Translated) else name
            elif prize.bonus is None:
                name = as_known(name, listed)
            prizes.append(prize if name is prize.name else with_changes(prize, name=name))
        return with_changes(contest, group=group, prizes=tuple(prizes))

    def position_of(self, prize: str, contest: Contest) -> int | None:
        """Return where a prize stands in a contest. Either may name it in either language."""
        for prizes in contest.prizes, self.with_known_names(contest).prizes:
            names = [each.name for each in prizes]
            if (name := as_known(prize, names)) in names:
                return names.index(name)
        return None

    def full_bonus(self, contest: Contest, prize: Prize) -> Fraction | None:
        """Return the bonus before the student's share, or None if it is given nowhere."""
        return self.look_up(prize.name, contest.group) if prize.bonus is None else prize.bonus

    def share(self, contest: Contest) -> Fraction:
        own = contest.share
        own = self.look_up(own, contest.group, "shares") if isinstance(own, str) else own
        shares = own, *(group.share for group in self.line(contest.group))
        return next((share for share in shares if share is not None), Fraction(1))

    def bonus(self, contest: Contest, prize: Prize) -> Fraction:
        """Return what working for a prize is expected to add to its own group, before any cap."""
        return sum((bonus * chance for bonus, chance in self.outcomes(contest, prize)), Fraction(0))

    def outcomes(self, contest: Contest, prize: Prize) -> list[tuple[Fraction, Fraction]]:
        """Return each bonus that the work may bring, and its chance. The rest is a miss."""
        outcomes, above = [], Fraction(0)
        for each in self.within_reach(contest, prize):
            outcomes.append(
                ((self.full_bonus(contest, each) or 0) * self.share(contest), each.chance - above)
            )
            above = each.chance
        return outcomes

    def within_reach(self, contest: Contest, prize: Prize) -> list[Prize]:
        """Return the prizes that the work for one may bring, each likelier than the better ones.

        They are among those that take no more hours and pay no more.
        """
        if prize.chance == 1:
            return [prize]
        offers = [(self.full_bonus(contest, p) or 0, p.chance, p) for p in contest.prizes]
        most, found = self.full_bonus(contest, prize) or 0, list[Prize]()
        for bonus, chance, each in sorted(offers, key=itemgetter(0, 1), reverse=True):
            if (
                each.hours <= prize.hours
                and bonus <= most
                and chance > (found[-1].chance if found else 0)
            ):
                found.append(each)
        return found

    def check(self, problems: list[Message]) -> None:
        circled: set[str] = set()
        for name, (group, *above) in self._lines.items():
            checks = Checks(group.place, problems).key("within")
            top = above[-1] if above else group
            if top.within == name and name not in circled:
                circled.update(each.name for each in above)
                checks.add("model.circle", names=[name, *(each.name for each in above)])
            elif len(above) == MAX_GROUP_DEPTH and top.within is None:
                checks.add("model.groups_too_deep", limit=MAX_GROUP_DEPTH)
            self.check_name(group.within, checks)
        if len(rest := [name for name, group in self.groups.items() if REST in group.courses]) > 1:
            checks = Checks(self.groups[rest[-1]].place, problems).key("courses")
            checks.add("model.two_rests", names=rest)

    def check_name(self, name: Name, checks: Checks) -> None:
        if name is not None and name not in self.groups:
            cure = hint(name, self.groups, "model.declare_group")
            checks.add("model.no_such_group", group=name, cure=cure)

    def check_share(self, contest: Contest, checks: Checks) -> None:
        share, group = contest.share, contest.group
        if not isinstance(share, str) or self.look_up(share, group, "shares") is not None:
            return
        if names := list(self.listed(group, "shares")):
            checks.add("model.no_such_share", share=share, names=names)
        elif lists := self.listing(share, "shares"):
            checks.add("model.share_elsewhere", share=share, group=lists[0])
        elif group is None or group in self.groups:
            checks.add("model.no_shares", share=share)
