"""A term as the solver's whole numbers, and those numbers as hours and scores again."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, gcd, lcm

from diligent.planner.model.limits import MAX_COMMON_DIGITS
from diligent.planner.model.parts import Limited, Prize
from diligent.planner.model.results import Plan
from diligent.planner.model.scoring import Scoring
from diligent.planner.model.term import Term
from diligent.planner.solving.ladder import Ladder, whole
from diligent.planner.solving.study import Estimate, usual_mark
from diligent.solver import problem as solver
from diligent.text.errors import InputError
from diligent.text.messages import Message


class ScaledTerm:
    """The solver counts time in `ticks` to the hour, and score in `parts` to the point.

    Its score of 0 is the `floor`: every course as it stands, and no bonus. The `horizon` is all
    the time that could be spent. `origins` gives each of its prizes' contest and prize.
    """

    def __init__(self, term: Term, scoring: Scoring) -> None:
        self.term = term
        self.ladders = _ladders(term, scoring)
        self.starts = {index: ladder.start for index, ladder in self.ladders.items()}
        self.floor = scoring.score(self.starts, {}).total
        ladders = list(self.ladders.values())
        prizes = [prize for contest in term.contests for prize in contest.prizes]

        hours = [hours for ladder in ladders for hours in ladder.hours]
        self.ticks = _common_denominator([*hours, *(prize.hours for prize in prizes)], term)
        self.horizon = sum(whole(max(ladder.hours), self.ticks) for ladder in ladders)
        self.horizon += sum(whole(prize.hours, self.ticks) for prize in prizes)

        gains = [gain for ladder in ladders for gain in ladder.gains]
        scale = _common_denominator(gains, term)
        step = gcd(*(whole(gain, scale) for gain in gains)) or 1
        unit = scoring.score_per_gain * step / scale
        caps = [limits.bonus_cap for limits in (term.rules, *term.groups) if limits.bonus_cap]
        self.parts = _common_denominator([unit, *caps, *(p.bonus for p in prizes)], term)

        built = {
            index: ladder.menus(self.ticks, scale, step, self.horizon + 1)
            for index, ladder in self.ladders.items()
        }
        self._places = {index: places for index, (_, places) in built.items()}
        self._unlifted = {index: self._places[index][mark] for index, mark in self.starts.items()}
        self.origins: dict[solver.Prize, tuple[int, Prize]] = {}
        self.problem = solver.Problem(
            [menus for menus, _ in built.values()],
            list(self._unlifted.values()),
            self._contests(),
            whole(unit, self.parts),
            self._limits(term.rules),
        )

    def time(self, hours: Fraction | None) -> int:
        """A budget; None is as much as can be spent."""
        return self.horizon if hours is None else min(self.horizon, floor(hours * self.ticks))

    def target(self, score: Fraction | None) -> int:
        return 0 if score is None else max(0, ceil((score - self.floor) * self.parts))

    def hours(self, time: int) -> Fraction:
        return Fraction(time, self.ticks)

    def score(self, score: int) -> Fraction:
        return self.floor + Fraction(score, self.parts)

    @cached_property
    def won_only(self) -> solver.Problem:
        """Which prizes that are already won should count: a problem with no courses."""
        contests = []
        for contest in self.problem.contests:
            won = {
                solver.Prize(0, p.bonus): self.origins[p]
                for p in self.offering(contest, won=True).prizes
            }
            self.origins |= won
            contests.append(solver.Contest(list(won), contest.group))
        return solver.Problem([], [], contests, limits=self.problem.limits)

    def prizes_of(self, plan: Plan) -> list[solver.Prize]:
        counted = {prize.name: (prize.prize, prize.hours) for prize in plan.contests}
        return [
            prize
            for contest, offered in zip(self.term.contests, self.problem.contests, strict=True)
            for prize in offered.prizes
            if counted.get(contest.name)
            == (self.origins[prize][1].name, self.origins[prize][1].hours)
        ]

    def offering(self, contest: solver.Contest, *, won: bool) -> solver.Contest:
        """The contest with only its won prize, or with only new ones, of which one is required."""
        prizes = [prize for prize in contest.prizes if self.origins[prize][1].won == won]
        return solver.Contest(prizes, contest.group, required=not won)

    def _limits(self, limits: Limited) -> solver.Limits:
        cap = None if limits.bonus_cap is None else whole(limits.bonus_cap, self.parts)
        return solver.Limits(limits.max_contests, cap)

    def _contests(self) -> list[solver.Contest]:
        groups = {group.name: self._limits(group) for group in self.term.groups}
        contests = []
        for index, contest in enumerate(self.term.contests):
            # The lifts of won prizes apply anyway, so only the best of them is worth counting.
            won = sorted((p for p in contest.prizes if p.won), key=lambda p: -p.bonus)
            offered = won[:1] + [prize for prize in contest.prizes if not prize.won]
            group = solver.UNLIMITED if contest.group is None else groups[contest.group]
            contests.append(solver.Contest([self._prize(index, p) for p in offered], group))
        return contests

    def _prize(self, contest: int, prize: Prize) -> solver.Prize:
        starts = self._unlifted.copy()
        for name, mark in prize.lifts:
            for at in self.term.lifted(name):
                starts[at] = max(starts[at], self._places[at][self.ladders[at].lifted_to(mark)])
        made = solver.Prize(
            whole(prize.hours, self.ticks),
            whole(prize.bonus, self.parts),
            None if starts == self._unlifted else list(starts.values()),
        )
        self.origins[made] = (contest, prize)
        return made


def _ladders(term: Term, scoring: Scoring) -> dict[int, Ladder]:
    """For the index of each open course."""
    lifts = defaultdict(list)
    for contest in term.contests:
        for prize in contest.prizes:
            for name, mark in prize.lifts:
                for index in term.lifted(name):
                    lifts[index].append((prize, mark))
    usual, rules = usual_mark(term.courses), term.rules
    return {
        at: Ladder(course, Estimate(course, usual, rules), lifts[at], rules.pass_mark, scoring)
        for at, course in enumerate(term.courses)
        if course.open
    }


def _common_denominator(numbers: Iterable[Fraction], term: Term) -> int:
    common, limit = 1, 10**MAX_COMMON_DIGITS
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)) > limit:
            raise InputError(Message("model.too_fine", term.place, limit=MAX_COMMON_DIGITS))
    return common
