"""A term as a mixed-integer program: a binary for each prize, and for each way through a course."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from numbers import Real

from benchmarks.highs import Program, Sum
from benchmarks.terms import TODAY
from tests.oracles.planner import Model, is_open, weight


def by_highs(term: dict) -> tuple[Fraction | None, float]:
    """The exact score of HiGHS's plan for the term's hours, and the seconds of its solve."""
    made = _TermProgram(Model(term, TODAY))
    made.program.at_most(term.get("hours"), made.hours)
    made.keep_to_calendar()
    _, score = made.part(None)
    # The scale keeps differences well above HiGHS's tolerances.
    taken = made.program.best(_times(20 * sum(map(weight, term["course"])), score))
    if taken is None:
        return None, made.program.seconds
    hours = sum(made.hours.get(at, 0) for at in taken)
    assert hours <= term.get("hours", hours)
    picked = [next((p for at, p in each.items() if at in taken), None) for each in made.prizes]
    values = [next(v for at, v in each.items() if at in taken) for each in made.values]
    return made.model.total(values, picked), made.program.seconds


def _times(factor: Real, terms: Sum) -> Sum:
    return {at: factor * each for at, each in terms.items()}


def _plus(*sums: Sum) -> Sum:
    total = defaultdict(int)
    for terms in sums:
        for at, each in terms.items():
            total[at] += each
    return total


class _TermProgram:
    """`prizes` has the columns of each contest, and `values` those of each course."""

    def __init__(self, model: Model) -> None:
        self.model, self.program = model, Program()
        self.one = self.program.column(least=1)
        self.prizes = [{self.program.column(): p for p in model.offered(c)} for c in model.contests]
        self.hours = {at: model.left(prize) for each in self.prizes for at, prize in each.items()}
        for contest, each in zip(model.contests, self.prizes, strict=True):
            self.program.at_most(1, dict.fromkeys(each, 1))
            if (enter := contest.get("enter")) is not None:
                self.program.at_most(enter, {at: 1 for at in each if each[at]["hours"]}, enter)
        self.values = list(map(self._course, model.courses))

    def _course(self, course: dict) -> Sum:
        model = self.model
        if not is_open(course):
            return {self.one: model.value(course, course.get("mark"))}
        lifters = defaultdict(list)
        for each in self.prizes:
            for at, prize in each.items():
                lifters[model.start(course, [prize])].append(at)
        ends = {s: model.ends(course, s) for s in sorted({model.start(course, []), *lifters})}
        columns = self.program.course({start: len(each) for start, each in ends.items()}, lifters)
        values = {}
        for from_here, each in zip(columns, ends.values(), strict=True):
            for at, (mark, hours) in zip(from_here, each.items(), strict=True):
                values[at], self.hours[at] = model.value(course, mark), hours
        return values

    def keep_to_calendar(self) -> None:
        model = self.model
        if model.calendar:
            things = zip(
                [*model.courses, *model.contests], [*self.values, *self.prizes], strict=True
            )
            dues = {
                at: model.due(thing) for thing, each in things for at in each if at in self.hours
            }
            for when in set(dues.values()):
                due = {at: self.hours[at] for at in dues if dues[at] <= when}
                self.program.at_most(-model.excess([], when), due)

    def part(self, name: str | None) -> tuple[Sum, Sum]:
        """A group's marks, and its marks and bonus together."""
        model, group = self.model, self.model.groups[name]
        own = _plus({self.one: group.get("base_score", 0)}, self._mean(name))
        marks, total, entered = [own], [own], {}
        for contest, prizes in zip(model.contests, self.prizes, strict=True):
            if name in model.above(contest.get("group")):
                entered |= dict.fromkeys(prizes, 1)
            if contest.get("group") == name:
                total.append({at: model.prize_bonus(contest, p) for at, p in prizes.items()})
        self.program.at_most(group.get("max_contests"), entered)
        for child, inner in model.groups.items():
            if child is not None and inner.get("within") == name:
                for sums, part in zip((marks, total), self.part(child), strict=True):
                    sums.append(_times(inner.get("factor", 1), part))
        most = [{self.one: group["score_cap"]}] if "score_cap" in group else []
        capped = [_plus(*marks, {self.one: group["bonus_cap"]})] if "bonus_cap" in group else []
        return self._least(_plus(*marks), *most), self._least(_plus(*total), *capped, *most)

    def _least(self, first: Sum, *others: Sum) -> Sum:
        if not others:
            return first
        least = {self.program.column(None, None, whole=False): 1}
        for terms in first, *others:
            self.program.at_most(0, _plus(least, _times(-1, terms)))
        return least

    def _mean(self, name: str | None) -> Sum:
        """What the group's own courses add."""
        model, group = self.model, self.model.groups[name]
        own = [at for at, course in enumerate(model.courses) if model.group_of(course) == name]
        if credits := Fraction(sum(weight(model.courses[at]) for at in own)):
            mean = _plus(
                *(_times(weight(model.courses[at]) / credits, self.values[at]) for at in own)
            )
        elif "default_mean" in group:
            mean = {self.one: group["default_mean"]}
        else:
            return {}
        if "min_mean" in group:
            self.program.at_most(-group["min_mean"], _times(-1, mean))
        if "convert" in group:
            mean = self._converted(mean, sorted(group["convert"]))
        return _times(group["mean_factor"], mean)

    def _converted(self, mean: Sum, points: list) -> Sum:
        """A binary chooses the line, and a second column says how far along it the mean is."""
        program, chosen, x, y = self.program, {}, {}, {}
        for (a, at_a), (b, at_b) in pairwise([(0, points[0][1]), *points]):
            line, along = program.column(), program.column(whole=False)
            program.at_most(0, {along: 1, line: -1})
            chosen[line] = 1
            x |= {line: a, along: b - a}
            y |= {line: at_a, along: at_b - at_a}
        program.at_most(1, chosen, least=1)
        program.at_most(0, _plus(x, _times(-1, mean)))
        return y
