"""What marks cost."""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from operator import itemgetter

from diligent.model.courses import Course
from diligent.model.days import total
from diligent.model.rules import Rules
from diligent.model.term import Term
from diligent.model.values import Points

# Up to each mark, the hours that one mark of one credit is assumed to take. A guess, not data.
ASSUMED_RATES = (
    (60, Fraction(1, 5)),
    (75, Fraction(2, 5)),
    (85, Fraction(4, 5)),
    (95, Fraction(8, 5)),
)
ASSUMED_TOP = ASSUMED_RATES[-1][0]
ASSUMED_MARK = 70


def usual_mark(term: Term) -> Fraction:
    """Return the mark at which an open course with no mark is taken to stand."""
    mark_for = term.rules.grading.mark_for
    finished = [
        (c.credits, mark_for(c.points or Fraction(0)) if c.mark is None else c.mark)
        for c in term.courses
        if not c.open
    ]
    credits = sum(credits for credits, _ in finished)
    if not credits:
        return Fraction(ASSUMED_MARK)
    return Fraction(floor(sum(credits * mark for credits, mark in finished) / credits))


class Estimate:
    """The hours that an open course takes to reach each mark.

    Marks here are the whole course's, after the margin. `aims` has those at which it may pass, and
    `costs` their hours.
    """

    def __init__(self, course: Course, usual: Fraction, rules: Rules) -> None:
        self._course, self._margin = course, rules.margin
        self.assumed, self.studied = not course.study, total(course.studied)
        self.pass_mark = course.pass_mark(rules)
        own = usual if course.mark is None else course.mark
        study = course.study or _assumed(own, rules.pace * course.credits)
        self._draw(
            [(self.after_margin(mark), hours) for mark, hours in ((own, Fraction(0)), *study)]
        )

        ceiling, ends = course.ceiling, list(self._ends(rules.interpolate))
        self.mark, self.top = min(self._marks[0], ceiling), min(self._marks[-1], ceiling)
        if ends and ceiling < ends[-1][0]:
            # The ceiling cuts what a mark counts for. The hours are those of the mark itself.
            below = bisect_left(ends, ceiling, key=itemgetter(0))
            hours = self.hours(ceiling) if rules.interpolate else ends[below][1]
            ends[below:] = [(ceiling, hours)] if self.mark < ceiling else []
        self._bought = (
            [mark for mark, hours in ends if hours <= self.studied] if self.studied else []
        )
        ends = ends[bisect_left(ends, self.pass_mark, key=itemgetter(0)) :]
        self.aims = [mark for mark, _ in ends]
        self.costs = [max(hours, self.studied) if self.studied else hours for _, hours in ends]

    def _ends(self, interpolate: bool) -> Iterator[tuple[Fraction, Fraction]]:
        """Yield each mark that study can end at, with its hours, from the lowest up."""
        course = self._course
        for (low, high), (base, slope) in zip(pairwise(self._marks), self._lines[1:], strict=False):
            finals = range(floor(course.final_for(low)) + 1, ceil(course.final_for(high)))
            between = (course.with_final(Fraction(final)) for final in finals if interpolate)
            yield from ((mark, base + slope * mark) for mark in (*between, high))

    def after_margin(self, typed: Fraction) -> Fraction:
        """Return the course's mark for a mark that the student gave, such as a lift."""
        return self._course.with_final(
            max(typed - self._margin, Fraction(0)) if self._margin else typed
        )

    def lifted_to(self, lift: Fraction) -> Fraction:
        return min(self.after_margin(lift), self._course.ceiling)

    def _draw(self, points: list[tuple[Fraction, Fraction]]) -> None:
        """Store a line, as (hours at a mark of 0, slope), up to each point and past the last."""
        self._marks = [points[0][0]]
        self._lines = [(Fraction(0), Fraction(0))]
        for (low, fewer), (high, more) in pairwise(points):
            if high > low:  # the margin may have brought both down to 0
                slope = (more - fewer) / (high - low)
                self._marks.append(high)
                self._lines.append((fewer - slope * low, slope))
        self._lines.append((points[-1][1], Fraction(0)))

    def hours(self, mark: Fraction) -> Fraction:
        """Return the hours from the course's own mark, or the hours studied if those are more."""
        return max(self.on_the_line(mark), self.studied)

    def on_the_line(self, mark: Fraction) -> Fraction:
        """Return the hours from the course's own mark.

        Past the last point there is nothing to buy.
        """
        base, slope = self._lines[bisect_left(self._marks, mark)]
        return base + slope * mark

    def short_of(self, aim: Fraction, marks: int) -> Fraction:
        """Return what counts if it falls so far short.

        A retake may stand well above its ceiling.
        """
        return min(max(max(aim, self._marks[0]) - marks, Fraction(0)), self._course.ceiling)

    def bought(self) -> Fraction:
        """Return the highest mark that the hours studied have paid for."""
        return max(self._bought, default=self.mark)


def _assumed(mark: Fraction, pace: Fraction) -> Points:
    points, hours = [], Fraction(0)
    for top, rate in ASSUMED_RATES:
        if top > mark:
            hours += pace * rate * (top - mark)
            mark = Fraction(top)
            points.append((mark, hours))
    return tuple(points)


def won_start(term: Term, index: int, estimate: Estimate) -> Fraction:
    """Return where an open course starts, with the lifts of the prizes that are already won."""
    won = ((contest, prize) for contest in term.contests for prize in contest.prizes if prize.won)
    lifts = (mark for pair in won for at, mark in term.lifts_of(*pair) if at == index)
    return max([estimate.mark, *map(estimate.lifted_to, lifts)])
