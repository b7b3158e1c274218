"""A term as the solver's whole numbers, and those numbers as hours and scores again."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil, floor, gcd, lcm

from diligent.model.contests import Prize
from diligent.model.days import Days
from diligent.model.estimates import Estimate
from diligent.model.group_tree import Name
from diligent.model.limits import MAX_COMMON_DIGITS
from diligent.model.results import Plan
from diligent.model.scoring import Marks, Scoring, prizes_in
from diligent.model.term import Term
from diligent.planning.bends import find_bends, lines_of
from diligent.planning.bonuses import GroupLimits, best_won, bonus_caps, worth
from diligent.planning.date_budgets import Budgets, Work
from diligent.planning.ladder import Ladder, Offer, whole
from diligent.solver import problem as solver
from diligent.solver.instance import Bend, Line, Mean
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
        self.ladders = _ladders(term, scoring, bars)
        lowest = scoring.score(scoring.sums({at: e.start for at, e in self.ladders.items()}), {})
        highest = {at: each.highest for at, each in self.ladders.items()}
        self.bends = find_bends(term, scoring, lowest.parts, highest)
        self._lowest = {part.name: part for part in lowest.parts}
        self.floor = lowest.total
        ladders = self.ladders.values()
        prizes = [(at, p) for at, each in enumerate(term.contests) for p in term.on_offer(each)]
        left = [term.contests[at].hours_left(prize) for at, prize in prizes]

        hours = [hours for ladder in ladders for hours in ladder.hours]
        self.ticks = _common_denominator([*hours, *left], term)
        self.horizon = sum(whole(max(ladder.hours), self.ticks) for ladder in ladders)
        self.horizon += sum(whole(hours, self.ticks) for hours in left)

        gains, self._unit = self._whole_gains()
        self._most_gain = Counter[Name]()
        for index, each in gains.items():
            self._most_gain[term.course_groups[index]] += max(each)
        limits = self._scale_score([worth(term, *prize) for prize in prizes])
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
            whole(self._unit, self.parts),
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

    def _scale_score(self, bonuses: list[Fraction]) -> GroupLimits:
        """Set `parts` and the solver's caps and lines, and return the limits in those parts."""
        term, bends, unit = self.term, self.bends, self._unit
        caps = bonus_caps(term, map(self._lowest.__getitem__, bends.fixed))
        lines, heads = {}, {}
        for name, part in self._lowest.items():
            convert, cap = term.tree.formulas[name].convert, term.tree.formulas[name].score_cap
            if convert and part.mean is not None and name in bends.converted:
                factor = self._scoring.score_per_mean(name)
                lines[name] = lines_of(convert, part.mean, unit / factor, factor)
            if cap is not None and name in bends.capped:
                heads[name] = (cap - part.marks) * term.tree.factor(name)
        rises = [number for each in lines.values() for _, *line in each for number in line]
        numbers = [unit, *rises, *heads.values(), *caps.values(), *bonuses]
        self.parts = parts = _common_denominator(numbers, term)
        self._limits = limits = GroupLimits(term, caps, parts, kept=heads)
        self._caps = {limits.of[name]: whole(head, parts) for name, head in heads.items()}
        self._lines = {
            name: [
                Line(gain, whole(rise, parts), whole(slope, parts)) for gain, rise, slope in each
            ]
            for name, each in lines.items()
        }
        return limits

    def bend(self, least: Mapping[Name, int]) -> Bend | None:
        """Return the solver's formula, in which some groups' courses must gain at least so much."""
        bends, straight = self.bends, [Line(0, 0, whole(self._unit, self.parts))]
        courses = defaultdict[Name, list[int]](list)
        for number, at in enumerate(self.ladders):
            courses[self.term.course_groups[at]].append(number)
        if any(gain > self._most_gain[name] for name, gain in least.items()):
            return Bend([Mean(straight, sum(self._most_gain.values()) + 1)], {})  # so nothing does
        if not bends.is_of_one_sum:
            means = (
                Mean(
                    self._lines.get(name, straight), least.get(name, 0), own, self._limits.of[name]
                )
                for name, own in courses.items()
            )
            return Bend(list(means), self._caps)
        if not (self._lines or self._caps or any(least.values())):
            return None
        lines, innermost = next(iter(self._lines.values()), straight), [None, *self._caps][-1]
        return Bend([Mean(lines, max(least.values(), default=0), None, innermost)], self._caps)

    def least_gains(self) -> dict[Name, int]:
        """Return what each mean that is short has to gain."""
        short = {name: self._lowest[name] for name in self.bends.short}
        lacking = {name: (p.min_mean or 0) - (p.mean or 0) for name, p in short.items()}
        return {name: ceil(each / self._mean_per_gain(name)) for name, each in lacking.items()}

    def mean_at(self, name: Name, gain: int) -> Fraction:
        return (self._lowest[name].mean or 0) + gain * self._mean_per_gain(name)

    def _mean_per_gain(self, name: Name) -> Fraction:
        return self._unit / self._scoring.score_per_mean(name)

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


def _ladders(term: Term, scoring: Scoring, bars: Marks) -> dict[int, Ladder]:
    lifts = defaultdict(list)
    for at, contest in enumerate(term.contests):
        for prize in term.on_offer(contest):
            for index, mark in term.lifts_of(contest, prize):
                lifts[index].append(Offer(at, prize, mark))
    return {
        at: Ladder(course, Estimate(course, term, bars.get(at)), lifts[at], scoring)
        for at, course in enumerate(term.courses)
        if course.open
    }


def _common_denominator(numbers: Iterable[Fraction], term: Term) -> int:
    common, limit = 1, 10**MAX_COMMON_DIGITS
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)) > limit:
            raise InputError(Message("model.too_fine", term.place, limit=MAX_COMMON_DIGITS))
    return common
