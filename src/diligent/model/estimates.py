"""What marks cost."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil, floor
from operator import itemgetter

from diligent.model.courses import Course
from diligent.model.days import total
from diligent.model.declaring import with_changes
from diligent.model.group_tree import Name
from diligent.model.term import Term, weighted_mean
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
# The curve of usual effort ends at this mark, or at so many times the usual hours.
USUAL_TOP = 99
USUAL_TIMES = 4


def guessed_start(term: Term) -> Fraction:
    """Return the mark at which an open course with no mark and no usual effort is taken to be."""
    return Fraction(ASSUMED_MARK if term.mean_mark is None else floor(term.mean_mark))


def usual_mark(course: Course, term: Term) -> Fraction:
    """Return the mark that usual effort gets in a course. It is above the course's own."""
    return (course.usual and course.usual.mark) or default_usual_mark(course, term.mean_mark)


def default_usual_mark(course: Course, mean_so_far: Fraction | None) -> Fraction:
    pieces = weighted_mean(course.marked_parts)
    mean = next(mean for mean in (mean_so_far, pieces, ASSUMED_MARK) if mean is not None)
    return Fraction(max(min(floor(mean), USUAL_TOP), floor(course.mark or 0) + 1))


def as_expected(term: Term) -> list[Course]:
    """Return the courses, with the mark or the grade points that each later one counts at.

    By default it leaves the mean that it joins as the finished courses have made it.
    """
    grading, pairs = term.rules.grading, list(zip(term.courses, term.course_groups, strict=True))

    @cache
    def default(group: Name) -> dict[str, Fraction]:
        finished = [(course, name) for course, name in pairs if course.is_finished]
        for among in [c for c, name in finished if name == group], [c for c, _ in finished]:
            mean = weighted_mean((c.weight * c.credits, c.value(c.mark, grading)) for c in among)
            if mean is not None:
                in_points = grading.bands or any(course.points is not None for course in among)
                return {"points" if in_points else "mark": mean}
        usual = weighted_mean((c.credits, usual_mark(c, term)) for c, _ in pairs if c.usual)
        return {"mark": usual or Fraction(ASSUMED_MARK)}

    return [
        with_changes(c, **default(group)) if c.later and c.mark is c.points is None else c
        for c, group in pairs
    ]


class Estimate:
    """The hours that an open course takes to reach each mark.

    Marks here are the whole course's, after the margin. `aims` has those at which it may pass, and
    `costs` their hours from its own mark. A `bar` takes the place of its pass mark, and is an aim.
    """

    def __init__(self, course: Course, term: Term, bar: Fraction | None = None) -> None:
        rules = term.rules
        self._course, self._margin = course, rules.margin
        log = course.studied
        if course.usual and not log and term.is_sat(course):  # the student went on as usual
            log = ((None, course.usual.hours),)
        self.assumed, self.studied = not course.study, total(log)
        self.earlier = dict(log).get(None, Fraction(0))
        self.pass_mark = course.pass_mark(rules) if bar is None else bar
        self.usual = course.usual and course.usual._replace(mark=usual_mark(course, term))
        self._draw([(self.after_margin(mark), hours) for mark, hours in _points(course, term)])

        ceiling, ends = course.ceiling, list(self._ends(rules.interpolate))
        self.mark, self.top = min(self._marks[0], ceiling), min(self._marks[-1], ceiling)
        if ends and ceiling < ends[-1][0]:
            # The ceiling cuts what a mark counts for. The hours are those of the mark itself.
            below = bisect_left(ends, ceiling, key=itemgetter(0))
            hours = self.on_the_line(ceiling) if rules.interpolate else ends[below][1]
            ends[below:] = [(ceiling, hours)] if self.mark < ceiling else []
        if bar and self.mark < bar < self.top and bar not in dict(ends):
            insort(ends, (bar, self.on_the_line(bar)))
        self._every_end = ends
        ends = ends[bisect_left(ends, self.pass_mark, key=itemgetter(0)) :]
        self.aims = [mark for mark, _ in ends]
        self.costs = [hours for _, hours in ends]

    def _ends(self, interpolate: bool) -> Iterator[tuple[Fraction, Fraction]]:
        """Yield each mark that study can end at, with its hours, from the lowest up."""
        course = self._course
        for at, ((low, _), (high, hours)) in enumerate(self._stretches, 1):
            finals = range(floor(course.final_for(low)) + 1, ceil(course.final_for(high)))
            if interpolate and finals:
                base, slope = self._line(at)
                marks = (course.with_final(Fraction(final)) for final in finals)
                yield from ((mark, base + slope * mark) for mark in marks)
            yield high, hours

    def after_margin(self, typed: Fraction) -> Fraction:
        """Return the course's mark for a mark that the student gave, such as a lift."""
        return self._course.with_final(
            max(typed - self._margin, Fraction(0)) if self._margin else typed
        )

    def lifted_to(self, lift: Fraction) -> Fraction:
        return min(self.after_margin(lift), self._course.ceiling)

    def _draw(self, points: list[tuple[Fraction, Fraction]]) -> None:
        # The margin may have brought both ends of a stretch down to 0.
        self._stretches = [(low, high) for low, high in pairwise(points) if high[0] > low[0]]
        self._marks = [points[0][0], *(high[0] for _, high in self._stretches)]
        self._most_hours = points[-1][1]

    def _line(self, at: int) -> tuple[Fraction, Fraction]:
        """Return the line up to one of the marks, or past the last, as (hours at 0, slope)."""
        if not 0 < at < len(self._marks):
            return self._most_hours if at else Fraction(0), Fraction(0)
        (low, fewer), (high, more) = self._stretches[at - 1]
        slope = (more - fewer) / (high - low)
        return fewer - slope * low, slope

    def spent(self, start: Fraction) -> Fraction:
        """Return the hours that a start and the log stand for. Only earlier ones overlap a lift."""
        hours = self.on_the_line(start)
        return max(hours, self.earlier) + self.studied - self.earlier if self.studied else hours

    def on_the_line(self, mark: Fraction) -> Fraction:
        """Return the hours from the course's own mark.

        Past the last point there is nothing to buy.
        """
        base, slope = self._line(bisect_left(self._marks, mark))
        return base + slope * mark

    def mark_at(self, hours: Fraction) -> Fraction:
        """Return the mark on the line that so many hours reach."""
        beyond = bisect_right(self._marks, hours, key=self.on_the_line)
        base, slope = self._line(beyond)
        return min((hours - base) / slope, self.top) if slope else self.top

    def short_of(self, aim: Fraction, marks: int) -> Fraction:
        """Return what counts if it falls so far short."""
        return min(max(self.before_ceiling(aim) - marks, Fraction(0)), self._course.ceiling)

    def before_ceiling(self, aim: Fraction) -> Fraction:
        """Return the mark behind an aim. A retake may stand well above its ceiling."""
        return max(aim, self._marks[0])

    def bought(self, start: Fraction) -> Fraction:
        """Return the highest mark that the hours studied have paid for, from a start."""
        spent = self.spent(start)
        return max([start, *(m for m, h in self._every_end if self.studied and h <= spent)])


def _points(course: Course, term: Term) -> Points:
    """Return the course's own mark at 0 hours, and then its study points or a guess at them."""
    if course.usual:
        usual = usual_mark(course, term)
        own = max(2 * usual - 100, Fraction(0)) if course.mark is None else course.mark
        study = tuple(_of_usual_effort(own, usual, course.usual.hours))
    else:
        own = guessed_start(term) if course.mark is None else course.mark
        study = course.study or _assumed(own, term.rules.pace * course.credits)
    return ((own, Fraction(0)), *study)


def _of_usual_effort(
    own: Fraction, usual: Fraction, usual_hours: Fraction
) -> Iterator[tuple[Fraction, Fraction]]:
    """Yield whole marks and their hours. The marks lost fall as one over a line in the hours."""
    # A mark takes `over / under` times the usual hours. Whole numbers are quicker than fractions.
    own_over, own_under = own.as_integer_ratio()
    rate_over, rate_under = ((100 - usual) / (usual - own) / own_under).as_integer_ratio()
    tenths_over, tenths_under = (10 * usual_hours).as_integer_ratio()
    for mark in range(floor(own) + 1, USUAL_TOP + 1):
        over, under = (mark * own_under - own_over) * rate_over, (100 - mark) * rate_under
        if over > USUAL_TIMES * under:
            break
        # Rounded down, so that the usual hours always buy the usual mark.
        yield Fraction(mark), Fraction(over * tenths_over // (under * tenths_under), 10)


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
