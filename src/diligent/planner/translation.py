"""A term as the solver's whole numbers, and the solver's answers as marks and prizes again."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, floor, gcd, lcm

from diligent.planner.ladder import Ladder, whole
from diligent.planner.limits import MAX_COMMON_DIGITS
from diligent.planner.model import Group, Prize, Rules
from diligent.planner.study import Estimate, usual_mark, value_of
from diligent.planner.term import Term
from diligent.solver import problem as solver
from diligent.text.errors import InputError


class Translation:
    """Time is counted in `ticks` to the hour, and score in `parts` to the point above `floor`."""

    def __init__(self, term: Term) -> None:
        rules = term.rules
        self.term = term
        self.ladders = _ladders(term)
        ladders = list(self.ladders.values())
        prizes = [prize for contest in term.contests for prize in contest.prizes]
        self.credits = sum((c.weight * c.credits for c in term.courses), Fraction(0))
        values = sum(
            course.weight * course.credits * value_of(self.start(index), rules)
            for index, course in enumerate(term.courses)
        )
        self.floor = rules.base_score + rules.mean_factor * values / self.credits

        hours = [hours for ladder in ladders for hours in ladder.hours]
        self.ticks = _common_denominator([*hours, *(prize.hours for prize in prizes)], "hours")
        self.horizon = sum(whole(max(ladder.hours), self.ticks) for ladder in ladders)
        self.horizon += sum(whole(prize.hours, self.ticks) for prize in prizes)

        gains = [gain for ladder in ladders for gain in ladder.gains]
        scale = _common_denominator(gains, "marks and credits")
        step = gcd(*(whole(gain, scale) for gain in gains)) or 1
        unit = rules.mean_factor * step / scale / self.credits
        limited: list[Rules | Group] = [rules, *term.groups]
        caps = [limits.bonus_cap for limits in limited if limits.bonus_cap]
        self.parts = _common_denominator([unit, *caps, *(p.bonus for p in prizes)], "bonuses")

        built = [ladder.menus(self.ticks, scale, step, self.horizon + 1) for ladder in ladders]
        self._places = [
            (ladder, places) for ladder, (_, places) in zip(ladders, built, strict=True)
        ]
        self._starts = [places[ladder.start] for ladder, places in self._places]
        self.origins: dict[solver.Prize, tuple[int, Prize]] = {}
        self.problem = solver.Problem(
            [menus for menus, _ in built],
            self._starts,
            self._contests(),
            whole(unit, self.parts),
            self._limits(rules),
        )

    def start(self, index: int) -> Fraction:
        """Where a course stands now."""
        mark = self.ladders[index].start if index in self.ladders else self.term.courses[index].mark
        assert mark is not None  # only an open course may lack one
        return mark

    def time(self, hours: Fraction | None) -> int:
        """A budget; None is as much as can be spent."""
        return self.horizon if hours is None else min(self.horizon, floor(hours * self.ticks))

    def target(self, score: Fraction | None) -> int:
        return 0 if score is None else max(0, ceil((score - self.floor) * self.parts))

    def hours(self, time: int) -> Fraction:
        return Fraction(time, self.ticks)

    def score(self, score: int) -> Fraction:
        return self.floor + Fraction(score, self.parts)

    def with_contests(
        self, contests: Sequence[solver.Contest], study: bool = True
    ) -> solver.Problem:
        """The problem with other contests, and perhaps no courses."""
        problem = self.problem
        courses, starts = (problem.courses, problem.starts) if study else ([], [])
        return solver.Problem(courses, starts, contests, problem.unit, problem.limits)

    def _limits(self, limits: Rules | Group) -> solver.Limits:
        cap = None if limits.bonus_cap is None else whole(limits.bonus_cap, self.parts)
        return solver.Limits(limits.max_contests, cap)

    def _contests(self) -> list[solver.Contest]:
        groups = {group.name: self._limits(group) for group in self.term.groups}
        contests = []
        for index, contest in enumerate(self.term.contests):
            # The lifts of won prizes apply anyway, so only the best of them is worth counting.
            won = sorted((p for p in contest.prizes if not p.hours), key=lambda p: -p.bonus)
            offered = [
                self._prize(index, p) for p in won[:1] + [p for p in contest.prizes if p.hours]
            ]
            group = solver.UNLIMITED if contest.group is None else groups[contest.group]
            contests.append(solver.Contest(offered, group))
        return contests

    def _prize(self, contest: int, prize: Prize) -> solver.Prize:
        starts = self._starts
        if prize.lifts:
            starts = [
                places[ladder.lifts.get(id(prize), ladder.start)] for ladder, places in self._places
            ]
        made = solver.Prize(
            whole(prize.hours, self.ticks),
            whole(prize.bonus, self.parts),
            None if starts == self._starts else starts,
        )
        self.origins[made] = (contest, prize)
        return made


def _ladders(term: Term) -> dict[int, Ladder]:
    """For the index of each open course."""
    lifts: dict[str, list[tuple[Prize, Fraction]]] = {}
    for contest in term.contests:
        for prize in contest.prizes:
            for name, mark in prize.lifts:
                lifts.setdefault(name, []).append((prize, mark))
    usual, rules = usual_mark(term.courses), term.rules
    return {
        index: Ladder(course, Estimate(course, usual, rules), lifts.get(course.name, []), rules)
        for index, course in enumerate(term.courses)
        if course.open
    }


def _common_denominator(numbers: Iterable[Fraction], what: str) -> int:
    common, limit = 1, 10**MAX_COMMON_DIGITS
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)) > limit:
            raise InputError(
                f"the {what} need a common denominator past the limit of {MAX_COMMON_DIGITS:,} "
                "digits; write marks and hours with fewer decimals"
            )
    return common
