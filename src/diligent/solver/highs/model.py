"""An instance as a mixed-integer program. What HiGHS finds is worked out again in whole numbers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil, gcd, inf, isfinite
from operator import le
from typing import Any

from diligent.solver.contest_order import chain_of
from diligent.solver.goal import Effort, Incumbent, TooHardError
from diligent.solver.highs.program import Program
from diligent.solver.instance import Instance, Mean
from diligent.solver.menu import Step, options_of
from diligent.solver.problem import Choice, Limits, Prize

Terms = Counter[int]  # a whole factor for each column

FINEST = 10**7  # The range of the score, or of the time, is told apart in up to so many steps.
ROW = 1_000  # the largest factor in a row, as HiGHS gets it
# The seconds of each run for the least time, and whether it maximises the score instead. That too
# can show that no quicker plan exists, and where one objective takes long the other seldom does.
TURNS = ((1, False), (1, True), (inf, False))


class Model:
    """A binary for each prize and each start, and a count for each run of like steps."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._problem = instance, (problem := instance.problem)
        self._program = program = Program()
        self._one = program.column()
        program.at_most(-1, {self._one: -1})
        self._prizes = {prize: program.column() for c in problem.contests for prize in c.prizes}
        self._inner: dict[Limits, dict[Limits, None]] = defaultdict(dict)
        self._own: dict[Limits, list[Prize]] = defaultdict(list)
        self._add_contests()
        courses = [self._course(at) for at in range(len(problem.courses))]
        self._gains = [gain for _, gain in courses]

        dates, due = instance.dates, defaultdict[int, Terms](Counter)
        for date, (time, _) in zip(dates.courses, courses, strict=True):
            due[date].update(time)
        for prize, column in self._prizes.items():
            due[dates.due(prize)][column] += prize.time
        *by_date, self._time = accumulate(due[date] for date in range(len(dates.budgets) + 1))
        # The limits that a plan must keep, which are tightened if HiGHS oversteps one.
        self._limits = list(zip(by_date, dates.budgets, strict=True))
        self._tightening, scores = 0, []
        for mean in instance.bend.means:
            gain = self._counted(_added(self._gains[at] for at in self._courses_of(mean)))
            self._limits += [(_minus(gain), -mean.least)] if mean.least else []
            scores.append(self._along_lines(mean, gain))
        self._score = self._total(
            scores,
            lambda prizes: self._counted(Counter({self._prizes[p]: p.bonus for p in prizes})),
            lambda number: Counter({self._one: number}),
            self._least,
        )

    def search(self, incumbent: Incumbent, effort: Effort) -> None:
        left = effort.seconds_left()
        for seconds, is_swapped in TURNS if incumbent.goal.fastest else TURNS[-1:]:
            if self._proves(incumbent, min(seconds, left), is_swapped):
                return
            if (left := left - seconds) <= 0:
                break
        raise TooHardError("HiGHS did not finish")

    def _proves(self, incumbent: Incumbent, seconds: float, is_swapped: bool) -> bool:
        """Look for a better plan, and say whether none is left to find."""
        goal, program = incumbent.goal, self._program
        time, score = (self._time, goal.time), (_minus(self._score), -goal.gain)
        (rank, worst), other = (time, score) if goal.fastest else (score, time)
        self._at_most(worst, rank, Fraction(1, 2))
        lowered = other[0] if is_swapped else rank
        step = Fraction(max(self._range(lowered), FINEST), FINEST)
        objective = {column: float(-factor / step) for column, factor in lowered.items()}
        while self._tightening < FINEST.bit_length():
            for terms, most in *self._limits, other:
                self._at_most(most, terms, Fraction(1, 2), 1e-7 * (2**self._tightening - 1))
            values, is_proved, bound = program.maximise(objective, seconds)
            plan = self._plan(values) if values else None
            incumbent.offer(plan)
            if is_swapped:
                return is_proved and not values
            if not is_proved:
                if isfinite(bound) and not self._tightening:
                    incumbent.raise_bound(min(goal.rank() + 1, ceil((Fraction(-bound) - 1) * step)))
                break
            # It ends with no plan, or with one that oversteps nothing but the best so far.
            if not values or (
                plan and (plan.score >= goal.gain if goal.fastest else plan.time <= goal.time)
            ):
                return True
            self._tightening += 1
        return False

    def _add_contests(self) -> None:
        root, counted = self._problem.limits, defaultdict[Limits, Terms](Counter)
        groups = [*self._instance.bend.caps, *(mean.limits for mean in self._instance.bend.means)]
        for contest in self._problem.contests:
            columns = Counter(self._prizes[prize] for prize in contest.prizes)
            self._program.at_most(1, columns)
            self._program.at_most(-contest.required, _minus(columns))
            self._own[contest.group] += contest.prizes
            groups.append(contest.group)
            for limits in chain_of(contest.group, root):
                counted[limits].update(columns)
        for group in groups:
            for outer, inner in pairwise(dict.fromkeys(chain_of(group, root))):
                self._inner[outer][inner] = None
        for limits, columns in counted.items():
            if limits.prizes is not None:
                self._program.at_most(limits.prizes, columns)

    def _course(self, at: int) -> tuple[Terms, Terms]:
        """Add a course, and return its time and its gain."""
        program, own, time, gain = self._program, self._problem.starts[at], Terms(), Terms()
        lifts = {column: p.starts[at] for p, column in self._prizes.items() if p.starts}
        starts = {start: program.column() for start in sorted({own, *lifts.values()})}
        program.at_most(1, dict.fromkeys(starts.values(), 1))
        program.at_most(-1, dict.fromkeys(starts.values(), -1))
        for start, allowed in starts.items():
            if start > own:
                higher = {column: 1 for other, column in starts.items() if other >= start}
                program.at_most(0, higher | {c: -1 for c, lift in lifts.items() if lift >= start})
            menu = self._problem.courses[at][max(start, 0)]
            time[allowed], gain[allowed] = max(-start, 0), menu.gain
            before: dict[int, int] = {}
            for stretch in _stretches(menu.steps):
                if before:  # a stretch opens only once the one before it is done
                    allowed = next(iter(before))
                    if (steps := sum(before.values())) > 1:
                        program.at_most(
                            0, {(allowed := program.column()): steps} | dict.fromkeys(before, -1)
                        )
                before = {}
                for (more_time, more_gain), count in stretch.items():
                    before[column := program.column(count)] = count
                    program.at_most(0, {column: 1, allowed: -count})
                    time[column], gain[column] = more_time, more_gain
        return time, gain

    def _along_lines(self, mean: Mean, gain: Terms) -> Terms:
        """Return the score of a gain. A binary picks the line, and a column goes along it."""
        if len(mean.lines) == 1:
            return Counter({column: mean.lines[0].slope * each for column, each in gain.items()})
        program, score, reached, picked = self._program, Terms(), Terms(), {}
        ends = [*(line.gain - 1 for line in mean.lines[1:]), self._range(gain)]
        for line, end in zip(mean.lines, ends, strict=True):
            on, along, length = (
                program.column(),
                program.column(whole=False),
                max(end - line.gain, 0),
            )
            program.at_most(0, {along: 1, on: -1})
            picked[on], reached[on], reached[along] = 1, line.gain, length
            score[on], score[along] = line.score, line.slope * length
        program.at_most(1, picked)
        reached.subtract(gain)
        self._at_most(0, reached)
        return score

    def _counted(self, terms: Terms) -> Terms:
        """Give a sum a whole column of its own. Where many plans tie, HiGHS branches best on it."""
        if not (unit := gcd(*terms.values())) or (top := self._range(terms) // unit) > FINEST:
            return terms
        column = self._program.column(top)
        self._program.at_most(0, {column: 1} | {at: -each // unit for at, each in terms.items()})
        return Counter({column: unit})

    def _least(self, *sums: Terms) -> Terms:
        least = Counter({self._program.column(whole=False): min(map(self._range, sums))})
        for terms in sums:
            self._at_most(0, Counter({**least, **_minus(terms)}))
        return least

    def _total(
        self,
        scores: Sequence[Any],
        bonus: Callable[[list[Prize]], Any],
        number: Callable[[int], Any],
        least: Callable[..., Any],
    ) -> Any:
        """Add up the means' scores and the bonuses under every cap, as terms or as numbers."""
        bend, root = self._instance.bend, self._problem.limits

        def part(limits: Limits) -> tuple[Any, Any]:
            pairs = zip(bend.means, scores, strict=True)
            marks = sum(
                (each for mean, each in pairs if (mean.limits or root) is limits), number(0)
            )
            total = marks + bonus(self._own[limits])
            for more_marks, more in map(part, self._inner[limits]):
                marks, total = marks + more_marks, total + more
            if limits.bonus is not None:
                total = least(total, marks + number(limits.bonus))
            if limits in bend.caps:
                cap = number(bend.caps[limits])
                marks, total = least(marks, cap), least(total, cap)
            return marks, total

        return part(root)[1]

    def _plan(self, values: list[float]) -> Choice | None:
        """Return the quickest plan with a solution's prizes and gains, unless it breaks a limit."""
        problem, bend, dates = self._problem, self._instance.bend, self._instance.dates
        prizes = [prize for prize, column in self._prizes.items() if values[column] > 0.5]
        starts = zip(problem.starts, *(p.starts for p in prizes if p.starts), strict=True)
        used, picks = (0,) * (len(dates.budgets) + 1), []
        for at, start in enumerate(map(max, starts)):
            menu = problem.courses[at][max(start, 0)]
            wanted = sum(each * round(values[column]) for column, each in self._gains[at].items())
            picks.append(next((*each, menu) for each in options_of(menu) if each[1] >= wanted))
            used = dates.spent(used, dates.courses[at], max(-start, 0) + picks[-1][0])
        for prize in prizes:
            used = dates.spent(used, dates.due(prize), prize.time)
        gains = [sum(picks[at][1] for at in self._courses_of(mean)) for mean in bend.means]
        if not all(map(le, [*used[:-1], *(m.least for m in bend.means)], [*dates.budgets, *gains])):
            return None
        scores = list(map(Mean.score, bend.means, gains))
        score = self._total(scores, lambda own: sum(p.bonus for p in own if p in prizes), int, min)
        return Choice(used[-1], score, prizes, picks)

    def _courses_of(self, mean: Mean) -> Sequence[int]:
        return range(len(self._gains)) if mean.courses is None else mean.courses

    def _range(self, terms: Terms) -> int:
        return sum(abs(each) * int(self._program.tops[column]) for column, each in terms.items())

    def _at_most(self, most: int, terms: Terms, spare: Fraction | int = 0, less: float = 0) -> None:
        """Add a row in floats. Half a unit to `spare` keeps rounding from cutting a plan off."""
        largest = max(1, *map(abs, terms.values()), 0)
        row = {column: ROW * each / largest for column, each in terms.items() if each}
        limit = max(-self._range(terms) - 1, min(most, self._range(terms)))
        self._program.at_most(float(ROW * (limit + spare) / largest) - less, row)


def _stretches(steps: Iterable[Step]) -> list[Counter[Step]]:
    """Split steps where their order matters. In a stretch they gain alike, and get no quicker."""
    stretches: list[Counter[Step]] = []
    last, time = (0, 0), 0
    for more, gain in steps:
        time += more
        if gain:
            if gain != last[1] or time < last[0]:
                stretches.append(Counter())
            stretches[-1][last := (time, gain)] += 1
            time = 0
    return stretches


def _added(sums: Iterable[Terms]) -> Terms:
    return Counter({column: each for terms in sums for column, each in terms.items()})


def _minus(terms: Terms) -> Terms:
    return Counter({column: -each for column, each in terms.items()})
