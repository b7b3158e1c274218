"""Samples of the marks of the open and later courses."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import ceil, inf, sqrt
from random import Random
from statistics import NormalDist, fmean
from typing import NamedTuple

from diligent.model.estimates import Estimate
from diligent.model.group_tree import Name
from diligent.model.results import Plan
from diligent.model.scoring import Samples, Scoring
from diligent.model.term import Term
from diligent.planning.mark_scale import MarkScale

# The deviation of a student's marks starts from this guess, which counts as so many marks.
GUESSED_DEVIATION = 5
GUESS_COUNTS_AS = 4
DRIFT = 0.16  # the variance of a student's change of level, as a share of that of one mark
LATER_DRAWS = 16  # about so many marks in a sample stand for all later courses
FITTING_ERRORS = 101  # over which a mark is fitted to grade points


class Draw(NamedTuple):
    """One mark of a sample. It stands for so many `courses`, whose credits × weight is `credits`.

    Only a `share` of it varies, and it stays from `least` to `most`.
    """

    group: Name
    credits: float
    aim: float
    most: float
    most_points: float
    courses: float = 1
    share: float = 1
    least: float = 0


class MarksToCome:
    """Each mark is its aim, plus an error of its `own` deviation and one of the `shared` one."""

    def __init__(self, term: Term, scoring: Scoring, plan: Plan) -> None:
        self._term, self._scoring, self._scale = term, scoring, MarkScale(term)
        counting = [(at, c) for at, c in enumerate(scoring.courses) if c.credits and c.weight]
        marks = [self._scale.stands_for(c.mark, c.points) for _, c in counting if c.is_finished]
        self._mean, count = fmean(marks or [0]), max(len(marks), 1)
        squares = sum((mark - self._mean) ** 2 for mark in marks)
        squares += GUESS_COUNTS_AS * GUESSED_DEVIATION**2
        self.own = sqrt(squares / (count - 1 + GUESS_COUNTS_AS))
        self.shared = self.own * sqrt(1 / count + DRIFT)
        size = fmean([float(c.credits) for _, c in counting if not c.later] or [inf])
        self.draws = [
            *(self._open(at, plan.courses[at].mark or Fraction(0)) for at, c in counting if c.open),
            *self._later([at for at, c in counting if c.later], size),
        ]

    def _draw(self, index: int, aim: float, most: Fraction) -> Draw:
        course, group = self._scoring.courses[index], self._term.course_groups[index]
        most_points = inf if course.points_ceiling is None else float(course.points_ceiling)
        credits = float(course.weight) * float(course.credits)
        return Draw(group, credits, aim, float(most), most_points)

    def _open(self, index: int, aim: Fraction) -> Draw:
        course = self._term.courses[index]
        if aim == course.ceiling:
            aim = Estimate(course, self._term).before_ceiling(aim)
        most = min(course.with_final(Fraction(100)), course.ceiling)
        # With coursework the plan names the mark to get on the final, so its aim is no letter.
        mark = float(aim) if course.coursework else self._scale.stands_for(aim)
        least = min(course.with_final(Fraction(0)), most)
        share = float(course.final_share) / 100
        return self._draw(index, mark, most)._replace(share=share, least=float(least))

    def _later(self, indexes: list[int], size: float) -> Iterator[Draw]:
        """Pool the later courses that are alike, and give each pool its share of a few draws."""
        pools = defaultdict[tuple[object, ...], list[Draw]](list)
        errors = [self.own * each for each in _normal(FITTING_ERRORS)]
        averaging = cache(lambda points: self._scale.averaging(points, errors, self._mean))
        for index in indexes:
            course = self._scoring.courses[index]
            if course.points is None:
                aim, most = self._scale.stands_for(course.mark), course.mark or Fraction(0)
            else:
                aim, most = averaging(round(float(course.points), 3)), Fraction(100)
            draw = self._draw(index, aim, max(most, course.ceiling))
            draw = draw._replace(courses=max(float(course.credits) / size, 1))
            pools[draw.group, round(aim), draw.most, draw.most_points].append(draw)
        in_all = sum(each.courses for pool in pools.values() for each in pool)
        for pool in pools.values():
            credits = sum(each.credits for each in pool)
            aim = sum(each.credits * each.aim for each in pool) / credits
            # So many courses of one size would vary as much as these do.
            courses = 1 / sum((each.credits / credits) ** 2 / each.courses for each in pool)
            parts = min(round(courses), ceil(LATER_DRAWS * courses / in_all))
            one = pool[0]._replace(credits=credits / parts, aim=aim, courses=courses / parts)
            yield from [one] * parts

    def sampled_sums(self, count: int) -> dict[Name, Samples]:
        """Return each group's sum of weight × credits × value, in each of so many samples."""
        sums: dict[Name, Samples] = {}
        for draw, errors in zip(self.draws, self._errors(count), strict=False):
            group, credits, aim, most, most_points, _, share, least = draw
            marks = [
                most if (mark := aim + share * error) > most else least if mark < least else mark
                for error in errors
            ]
            values = self._scale.values(marks)
            if most_points < inf:
                values = [min(value, most_points) for value in values]
            so_far = sums.get(group, [0.0] * count)
            sums[group] = [was + credits * value for was, value in zip(so_far, values, strict=True)]
        return sums

    def _errors(self, count: int) -> Iterator[Samples]:
        """Yield the errors of each draw.

        The score depends most on one weighted sum of the errors. So random errors are moved until
        that sum runs evenly through its own distribution, which few samples then show accurately.
        """
        normal, random = _normal(count), Random(0)
        shared = sorted((self.shared * each for each in normal), key=lambda _: random.random())
        own = sorted((self.own * each for each in normal), key=lambda _: random.random()) * 2
        # One shuffled list, begun at another place, serves each draw as a shuffle of its own.
        columns = [own[at % count : at % count + count] for at in range(len(self.draws))]
        weights = self._weights()
        covariances = [
            self.shared**2 + self.own**2 * weight / draw.courses
            for weight, draw in zip(weights, self.draws, strict=True)
        ]
        variance = sum(w * c for w, c in zip(weights, covariances, strict=True))
        gaps = [sqrt(variance) * each - error for each, error in zip(normal, shared, strict=True)]
        for weight, column in zip(weights, columns, strict=True):
            gaps = [gap - weight * error for gap, error in zip(gaps, column, strict=True)]
        for covariance, column in zip(covariances, columns, strict=True):
            part = covariance / variance
            yield [a + b + part * gap for a, b, gap in zip(shared, column, gaps, strict=True)]

    def _weights(self) -> list[float]:
        """Return how much the error of each draw moves the score. They add up to 1."""
        scoring = self._scoring
        groups = {draw.group for draw in self.draws}
        exact = {group: scoring.score_per_mean(group) / scoring.credits[group] for group in groups}
        most = max(exact.values())  # nested factors may be too fine for a float
        per_credit = {group: float(each / most) for group, each in exact.items()}
        weights = [per_credit[draw.group] * draw.credits * draw.share for draw in self.draws]
        whole = sum(weights)
        return [weight / whole for weight in weights]


@cache
def _normal(count: int) -> list[float]:
    """Return the middles of so many equally likely stretches of the standard normal curve."""
    normal = NormalDist()
    return [normal.inv_cdf((at + 0.5) / count) for at in range(count)]
