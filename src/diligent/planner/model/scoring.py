"""The score's formula. Nothing else knows it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

from diligent.planner.model.parts import Course, Limited, Prize
from diligent.planner.model.term import Term

Marks = Mapping[int, Fraction]  # for the index of each open course
Prizes = Mapping[int, Prize]  # for the index of each contest in which one counts


class Score(NamedTuple):
    """`mean` is of marks or of grade points. `bonus` is what the prizes add, after the caps."""

    mean: Fraction
    bonus: Fraction
    total: Fraction


class Scoring:
    """Scores plans for one term. The finished courses are added up only once."""

    def __init__(self, term: Term) -> None:
        self._term = term
        self._credits = sum((_weighted(course) for course in term.courses), Fraction(0))
        self._open = [course for course in term.courses if course.open]
        self._open_credits = sum(map(_weighted, self._open))
        self._finished = sum(
            self.gain(course, course.mark)
            for course in term.courses
            if not course.open and course.mark is not None
        )
        self.score_per_gain = term.rules.mean_factor / self._credits

    def score(self, marks: Marks, prizes: Prizes) -> Score:
        term, rules = self._term, self._term.rules
        gain = sum(self.gain(term.courses[index], mark) for index, mark in marks.items())
        mean = (self._finished + gain) / self._credits

        bonuses: dict[str | None, Fraction] = defaultdict(Fraction)
        for index, prize in prizes.items():
            bonuses[term.contests[index].group] += prize.bonus
        for group in term.groups:
            bonuses[group.name] = _capped(bonuses[group.name], group)
        bonus = _capped(sum(bonuses.values(), Fraction(0)), rules)
        return Score(mean, bonus, rules.base_score + rules.mean_factor * mean + bonus)

    def gain(self, course: Course, mark: Fraction) -> Fraction:
        """What a mark adds to the weighted sum behind the mean."""
        bands = self._term.rules.points
        if bands is None:
            return _weighted(course) * mark
        reached = bisect_right(bands, mark, key=itemgetter(0))
        return _weighted(course) * (bands[reached - 1][1] if reached else 0)

    def average_needed(self, target: Fraction, prizes: Prizes) -> Fraction | None:
        """The mean of the open courses that gives the target; None if they have no credits."""
        if not self._open_credits:
            return None
        return (target - self.score({}, prizes).total) / self.score_per_gain / self._open_credits

    def highest_average(self) -> Fraction:
        """The mean of the open courses if each got the highest mark that it can count for."""
        gain = sum((self.gain(course, course.ceiling) for course in self._open), Fraction(0))
        return gain / (self._open_credits or 1)


def _weighted(course: Course) -> Fraction:
    return course.weight * course.credits


def _capped(bonus: Fraction, limits: Limited) -> Fraction:
    return bonus if limits.bonus_cap is None else min(bonus, limits.bonus_cap)
