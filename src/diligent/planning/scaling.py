"""A term as the solver's whole numbers, and those numbers as hours and scores again."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor, gcd, lcm

from diligent.model.contests import Prize
from diligent.model.days import Days
from diligent.model.estimates import Estimate
from diligent.model.limits import MAX_COMMON_DIGITS
from diligent.model.results import Plan
from diligent.model.scoring import Marks, Score, Scoring, prizes_in
from diligent.model.term import Term
from diligent.planning.bends import find_bends, lines_of
from diligent.planning.bonuses import GroupLimits, best_won, bonus_caps, worth
from diligent.planning.date_budgets import Budgets, Work
from diligent.planning.ladder import Ladder, Offer, whole
from diligent.solver import problem as solver
from diligent.solver.instance import Bend, Line
from diligent.text.errors import InputError
from diligent.text.messages import Message


class ScaledTerm:
    """The solver counts time in `ticks` to the hour, and score in `parts` to the point.

    Its score of 0 is the `floor`: every course as it stands, and no bonus. The `horizon` is all
    the time that could be spent. `origins` gives each of its prizes' contest and prize.
    `bars` take the place of some courses' pass marks.
    """

    def __init__(self, term: Term, scoring: Scoring, bars: Marks) -> None:
        self.term, self._scoring = term, scoring
        opened = (at for at, course in enumerate(term.courses) if course.open)
        self.ladders = _ladders(term, scoring, bars, opened)
        self.bends = find_bends(
            term, scoring, {at: each.highest for at, each in self.ladders.items()}
        )
        self.unheld = dict(self.ladders)
        self.ladders |= _ladders(term, scoring, bars, self.bends.held, held=True)
        lowest = scoring.score(
            scoring.sums({at: each.floor for at, each in self.ladders.items()}), {}
        )
        self.floor = lowest.total
        ladders = self.ladders.values()
        prizes = [(at, p) for at, each in enumerate(term.contests) for p in term.on_offer(each)]
        left = [term.contests[at].hours_left(prize) for at, prize in prizes]

        hours = [hours for ladder in ladders for hours in ladder.hours]
        self.ticks = _common_denominator([*hours, *left], term)
        self.horizon = sum(whole(max(ladder.hours), self.ticks) for ladder in ladders)
        self.horizon += sum(whole(hours, self.ticks) for hours in left)

        gains, unit = self._whole_gains()
        limits = self._scale_score(lowest, unit, [worth(term, *prize) for prize in prizes])
        built = {
            index: ladder.menus(self.ticks, gains[index], self.horizon + 1)
            for index, ladder in self.ladders.items()
        }
        self._places = {index: places for index, (_, places) in built.items()}
        self._unlifted = {at: self._places[at][each.start] for at, each in self.ladders.items()}
        self.origins: dict[solver.Prize, tuple[int, Prize]] = {}
        self.problem = solver.Problem(
            [menus for menus, _ in built.values()],
            list(self._unlifted.values()),
            [self._contest(index, limits) for index in range(len(term.contests))],
            whole(unit, self.parts),
            limits.of[None],
        )
        self.budgets = self._budgets(term.days) if term.days else None
        self.dates = None
        if self.budgets:
            self.dates, self.horizon = self.budgets.chain(self.budgets.free())

    def _budgets(self, days: Days) -> Budgets:
        term = self.term
        courses = [
            Work(days.due(term.courses[index].date), whole(max(ladder.hours), self.ticks))
            for index, ladder in self.ladders.items()
        ]
        contests = [
            Work(days.due(contest.date), most)
            for contest, offered in zip(term.contests, self.problem.contests, strict=True)
            if (most := max((prize.time for prize in offered.prizes), default=0))
        ]
        dues = {prize: days.due(term.contests[at].date) for prize, (at, _) in self.origins.items()}
        return Budgets(days, self.ticks, courses, contests, dues)

    def _whole_gains(self) -> tuple[dict[int, list[int]], Fraction]:
        """Return each ladder's gains as whole numbers, and what one adds to a straight score."""
        term, scoring = self.term, self._scoring
        rates = {
            group: scoring.score_per_mean(group) / (scoring.credits[group] or 1)
            for group in {term.course_groups[index] for index in self.ladders}
        }
        scale = _common_denominator((g for each in self.ladders.values() for g in each.gains), term)
        parts = _common_denominator(rates.values(), term)
        gains = {}
        for index, ladder in self.ladders.items():
            rate = whole(rates[term.course_groups[index]], parts)
            gains[index] = [rate * whole(gain, scale) for gain in ladder.gains]
        step = gcd(*(gain for each in gains.values() for gain in each)) or 1
        smaller = {index: [gain // step for gain in each] for index, each in gains.items()}
        return smaller, Fraction(step, scale * parts)

    def _scale_score(self, lowest: Score, unit: Fraction, bonuses: list[Fraction]) -> GroupLimits:
        """Set `parts` and the `bend`, and return the limits in those parts."""
        term, bends, formulas = self.term, self.bends, self.term.tree.formulas
        caps = bonus_caps(term, (part for part in lowest.parts if part.name in bends.fixed))
        lines, heads = [(0, Fraction(0), unit)], {}
        for part in lowest.parts:
            convert, cap = formulas[part.name].convert, formulas[part.name].score_cap
            if convert and part.mean is not None and part.name in bends.converted:
                factor = self._scoring.score_per_mean(part.name)
                lines = lines_of(convert, part.mean, unit / factor, factor)
            if cap is not None and part.name in bends.capped:
                heads[part.name] = (cap - part.marks) * term.tree.factor(part.name)
        rises = [number for _, rise, slope in lines for number in (rise, slope)]
        numbers = [unit, *rises, *heads.values(), *caps.values(), *bonuses]
        self.parts = parts = _common_denominator(numbers, term)
        limits = GroupLimits(term, caps, parts, kept=heads)
        self.bend = None
        if bends.converted or bends.capped:
            self.bend = Bend(
                [
                    Line(gain, whole(rise, parts), whole(slope, parts))
                    for gain, rise, slope in lines
                ],
                {limits.of[name]: whole(head, parts) for name, head in heads.items()},
            )
        return limits

    def time(self, hours: Fraction | None) -> int:
        """Return a budget in ticks. None is as much as can be spent."""
        return self.horizon if hours is None else min(self.horizon, floor(hours * self.ticks))

    def target(self, score: Fraction | None) -> int:
        return 0 if score is None else max(0, ceil((score - self.floor) * self.parts))

    def hours(self, time: int) -> Fraction:
        return Fraction(time, self.ticks)

    def score(self, score: int) -> Fraction:
        return self.floor + Fraction(score, self.parts)

    def prizes_of(self, plan: Plan) -> list[solver.Prize]:
        counted = prizes_in(plan, self.term)
        return [made for made, (at, prize) in self.origins.items() if counted.get(at) is prize]

    def entered(self) -> list[solver.Contest]:
        """Return the contests, with what the student has decided about entering each."""
        return [
            offered if contest.enter is None else self.offering(offered, won=not contest.enter)
            for contest, offered in zip(self.term.contests, self.problem.contests, strict=True)
        ]

    def offering(self, contest: solver.Contest, *, won: bool) -> solver.Contest:
        """Offer only a contest's won prize, or only its new ones, of which one is required."""
        prizes = [prize for prize in contest.prizes if self.origins[prize][1].won == won]
        return solver.Contest(prizes, contest.group, required=not won)

    def _contest(self, index: int, limits: GroupLimits) -> solver.Contest:
        contest, won = self.term.contests[index], best_won(self.term, index)
        offered = [*filter(None, [won]), *(p for p in self.term.on_offer(contest) if not p.won)]
        return solver.Contest([self._prize(index, p) for p in offered], limits.own[contest.group])

    def _prize(self, contest: int, prize: Prize) -> solver.Prize:
        starts, entry = self._unlifted.copy(), self.term.contests[contest]
        for at, _ in self.term.lifts_of(entry, prize):
            start, _ = self.ladders[at].start_with({contest: prize})
            starts[at] = self._places[at][start]
        made = solver.Prize(
            whole(entry.hours_left(prize), self.ticks),
            whole(worth(self.term, contest, prize), self.parts),
            None if starts == self._unlifted else list(starts.values()),
        )
        self.origins[made] = (contest, prize)
        return made


def _ladders(
    term: Term, scoring: Scoring, bars: Marks, indexes: Iterable[int], held: bool = False
) -> dict[int, Ladder]:
    if not (courses := {index: term.courses[index] for index in indexes}):
        return {}
    lifts = defaultdict(list)
    for at, contest in enumerate(term.contests):
        for prize in term.on_offer(contest):
            for index, mark in term.lifts_of(contest, prize):
                lifts[index].append(Offer(at, prize, mark))
    return {
        at: Ladder(course, Estimate(course, term, bars.get(at)), lifts[at], scoring, held)
        for at, course in courses.items()
    }


def _common_denominator(numbers: Iterable[Fraction], term: Term) -> int:
    common, limit = 1, 10**MAX_COMMON_DIGITS
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)) > limit:
            raise InputError(Message("model.too_fine", term.place, limit=MAX_COMMON_DIGITS))
    return common
