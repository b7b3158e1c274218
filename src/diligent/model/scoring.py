"""The score's formula."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import pairwise, starmap
from typing import Any, NamedTuple

from diligent.model.contests import Prize
from diligent.model.courses import Course
from diligent.model.declaring import with_changes
from diligent.model.estimates import as_expected
from diligent.model.formula import Formula
from diligent.model.group_tree import Name
from diligent.model.results import Cut, Plan, ScorePart
from diligent.model.term import Term

Marks = Mapping[int, Fraction]  # for the index of each open course
Prizes = Mapping[int, Prize]  # for the index of each contest in which one counts
Sums = Mapping[Name, Fraction]  # of weight × credits × value, over each group's courses to come
Samples = list[float]  # a figure in each sample; just one stands for the same figure in all


class Score(NamedTuple):
    """The root's part comes first, and each part comes right before those beneath it."""

    parts: tuple[ScorePart, ...]

    @property
    def total(self) -> Fraction:
        return self.parts[0].marks + self.parts[0].bonus


class Scoring:
    """Scores plans for one term. The finished courses are added up only once.

    Its `courses` are the term's, with what each later one counts at.
    """

    def __init__(self, term: Term) -> None:
        self._term, self._tree = term, term.tree
        self.credits: dict[Name, Fraction] = defaultdict(Fraction)
        self._credits_to_come: dict[Name, Fraction] = defaultdict(Fraction)
        self._finished: dict[Name, Fraction] = defaultdict(Fraction)
        self._later: dict[Name, Fraction] = defaultdict(Fraction)
        self._exact = {name: Formula(each, Fraction) for name, each in term.tree.formulas.items()}
        self._last: dict[Name, tuple[object, ScorePart]] = {}  # each group's inputs and its part
        self.courses = as_expected(term)
        for course, group in zip(self.courses, term.course_groups, strict=True):
            self.credits[group] += (credits := course.weight * course.credits)
            if not course.is_finished:
                self._credits_to_come[group] += credits
            if not course.open:
                sums = self._later if course.later else self._finished
                sums[group] += credits * self.value(course, course.mark)

    def value(self, course: Course, mark: Fraction | None) -> Fraction:
        return course.value(mark, self._term.rules.grading)

    def gain(self, course: Course, mark: Fraction) -> Fraction:
        """Return what a mark adds to the weighted sum behind its mean."""
        return course.weight * course.credits * self.value(course, mark)

    def score_per_mean(self, group: Name) -> Fraction:
        """Return what one more in a group's mean, after `convert`, adds where no cap cuts it."""
        return self._tree.factor(group) * (self._tree.formulas[group].mean_factor or 0)

    def sums(self, marks: Marks) -> Sums:
        term, sums = self._term, defaultdict[Name, Fraction](Fraction, self._later)
        for index, mark in marks.items():
            sums[term.course_groups[index]] += self.gain(term.courses[index], mark)
        return sums

    def sums_at(self, value: Fraction) -> Sums:
        """Return the sums if every open and later course counted for the same value."""
        return {group: credits * value for group, credits in self._credits_to_come.items()}

    def highest_sums(self) -> Sums:
        """Return the sums if every open and later course got the most that it can count for."""
        term, sums = self._term, defaultdict[Name, Fraction](Fraction)
        for course, group in zip(term.courses, term.course_groups, strict=True):
            if not course.is_finished:
                sums[group] += self.gain(with_changes(course, points=None), course.ceiling)
        return sums

    def score(self, sums: Sums, prizes: Prizes) -> Score:
        bonuses: dict[Name, Fraction] = defaultdict(Fraction)
        for index, prize in prizes.items():
            contest = self._term.contests[index]
            bonuses[contest.group] += self._tree.bonus(contest, prize)
        parts: dict[Name, ScorePart] = {}
        for name in reversed(self._tree.formulas):
            beneath = [parts[child.name] for child in self._tree.children[name]]
            inputs = sums.get(name, Fraction(0)), bonuses[name], beneath
            last = self._last.get(name)
            if not last or last[0] != inputs:  # most groups stay the same from plan to plan
                last = self._last[name] = inputs, self._part(name, *inputs)
            parts[name] = last[1]
        return Score(tuple(reversed(parts.values())))

    def _part(
        self, name: Name, gain: Fraction, prizes: Fraction, beneath: list[ScorePart]
    ) -> ScorePart:
        formula, group = self._tree.formulas[name], self._tree.groups.get(name or "")
        credits = self.credits[name]
        mean = group.default_mean if group else None
        if credits:
            mean = (self._finished[name] + gain) / credits
        marks, bonus, converted, off_bonus, off_score = self._exact[name].apply(
            mean,
            sum((part.factor * part.marks for part in beneath), Fraction(0)),
            sum((part.factor * part.bonus for part in beneath), prizes),
        )
        cuts = (
            ("bonus_cap", formula.bonus_cap, off_bonus),
            ("score_cap", formula.score_cap, off_score),
        )
        return ScorePart(
            name=name,
            within=group.within if group else None,
            factor=group.factor if group else Fraction(1),
            base_score=formula.base_score,
            mean_factor=formula.mean_factor,
            mean=mean,
            is_default_mean=mean is not None and not credits,
            converted=converted if formula.convert else None,
            prizes=prizes,
            marks=marks,
            bonus=bonus,
            cuts=tuple(Cut(key, cap, off) for key, cap, off in cuts if off and cap is not None),
            min_mean=formula.min_mean,
        )

    def totals(self, sums: Mapping[Name, Samples], bonuses: Mapping[Name, Samples]) -> Samples:
        """Score many samples in floats, given each group's sums and what its own prizes pay."""

        def part(name: Name) -> tuple[Samples, Samples]:
            marks, bonus = [0.0], bonuses.get(name, [0.0])
            for child in self._tree.children[name]:
                factor, (more_marks, more_bonus) = float(child.factor), part(child.name)
                marks = [own + factor * more for own, more in _rows(marks, more_marks)]
                bonus = [own + factor * more for own, more in _rows(bonus, more_bonus)]
            group, means = self._tree.groups.get(name or ""), list[float | None]([None])
            if credits := float(self.credits[name]):
                finished = float(self._finished[name])
                means = [(finished + gain) / credits for gain in sums.get(name, [0.0])]
            elif group and group.default_mean is not None:
                means = [float(group.default_mean)]
            formula = Formula(self._tree.formulas[name], float)
            parts = list(starmap(formula.apply, _rows(means, marks, bonus)))
            return [each[0] for each in parts], [each[1] for each in parts]

        return [marks + bonus for marks, bonus in _rows(*part(None))]

    def average_needed(self, target: Fraction, prizes: Prizes) -> Fraction | None:
        """Find the least common value of the courses to come that reaches the target, if any."""
        if not any(self._credits_to_come.values()):
            return None

        @cache
        def score(value: Fraction) -> Fraction:
            return self.score(self.sums_at(value), prizes).total

        zero = Fraction(0)
        if (now := score(zero)) >= target:
            # Any value will do. Where the score is a straight line, this says by how much.
            below = (target - now) / (score(zero) - score(zero - 1) or 1)
            return below if score(below) == target != now else zero
        corners = sorted({zero, *(value for value in self._corners() if value > 0)})
        for low, high in pairwise(corners):
            if score(high) >= target:
                return _first_reaching(score, target, low, high - low)
        return _first_reaching(score, target, corners[-1], Fraction(1))

    def _corners(self) -> list[Fraction]:
        """Return the common values at which a mean meets a point of its `convert`."""
        return [
            (mean * self.credits[name] - self._finished[name]) / credits
            for name, credits in self._credits_to_come.items()
            if credits
            for mean, _ in self._tree.formulas[name].convert or ()
        ]


def _rows(*columns: list[Any]) -> Iterator[tuple[Any, ...]]:
    """Yield the figures of each sample."""
    count = max(map(len, columns))
    return zip(*(column * (count // len(column)) for column in columns), strict=True)


def _first_reaching(
    score: Callable[[Fraction], Fraction], target: Fraction, low: Fraction, step: Fraction
) -> Fraction | None:
    """Find the least value that reaches the target. From `low` the score never gets steeper.

    A line through two points that are short thus meets the target no later than the score does.
    """
    while score(low + step) >= target:
        step /= 2
    high = low + step
    while score(high) < target:
        if not (rise := score(high) - score(low)):
            return None
        low, high = high, high + (target - score(high)) * (high - low) / rise
    return high


def prizes_in(plan: Plan, term: Term) -> dict[int, Prize]:
    """Return the term's prizes that a plan counts, by their contests' indexes."""
    return {
        at: term.contests[at].prizes[prize] for at, prize in (each.id for each in plan.contests)
    }
