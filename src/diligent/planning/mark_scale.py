"""What marks count for, and which marks stand for letters and grade points, in floats."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from operator import itemgetter

from diligent.model.grading import Grading, on_line
from diligent.model.term import Term

# A fail stands for a mark so far below a pass. The middle of its band would be far too low.
FAIL_BELOW = 5
# Where grade points come with no scale, they are taken to be out of one of these.
COMMON_TOPS = (4, 5, 10)
MARKS_PER_POINT = 10
STEPS_PER_MARK = 100  # to which a mark is fitted to grade points


class MarkScale:
    """`has_letters_only` says that the student gave letters or grade points, and no real mark."""

    def __init__(self, term: Term) -> None:
        grading = term.rules.grading if term.rules.grading.bands else _guessed_grading(term)
        self._is_linear = grading.is_linear
        self.has_letters_only = _has_letters_only(term, grading)
        bands = [(float(band[0]), float(band[1])) for band in grading.bands]
        if not self._is_linear:  # bands with the same points are one
            bands = [next(same) for _, same in groupby(bands, itemgetter(1))]
        self._marks = [mark for mark, _ in bands]
        # As (points at a mark of 0, slope), below the first band and then in each.
        self._lines = [(0.0, 0.0)]
        self._middles: list[tuple[float, float]] = []  # as (points, the mark that stands for them)
        for (low, points), (high, more) in pairwise([*bands, (100, bands[-1][1])] if bands else []):
            slope = (more - points) / (high - low) if self._is_linear and high > low else 0
            self._lines.append((points - slope * low, slope))
            self._middles.append((points, low if self._is_linear else (low + high) / 2))
        passing = [low for low, points in bands if points]
        if passing and (bands[0][1] or not self._is_linear):
            fail = 0.0, max(passing[0] - FAIL_BELOW, 0)
            self._middles = [fail, *(each for each in self._middles if each[0])]

    def values(self, marks: list[float]) -> list[float]:
        """Return what each mark counts for in the mean, as `Grading.value` does."""
        if not (bands := self._marks):
            return marks
        if not self._is_linear:
            points = [base for base, _ in self._lines]
            return [points[bisect_right(bands, mark)] for mark in marks]
        lines = self._lines
        return [(line := lines[bisect_right(bands, mark)])[0] + line[1] * mark for mark in marks]

    def stands_for(self, mark: Fraction | None, points: Fraction | None = None) -> float:
        """Return a real mark as it is. A letter or grade points stand for the middle of a band."""
        if mark is None:
            return on_line(self._middles, float(points or 0))
        if self.has_letters_only:
            return on_line(self._middles, self.values([float(mark)])[0])
        return float(mark)

    def averaging(self, points: float, errors: Sequence[float], best: float) -> float:
        """Return the mark that earns these grade points on average, given its errors.

        No mark averages full points, so it is at most the top band's middle, or else the `best`.
        """

        def average(steps: int) -> float:
            mark = steps / STEPS_PER_MARK
            return sum(self.values([mark + error for error in errors])) / len(errors)

        most = round(max(self._middles[-1][1], best) * STEPS_PER_MARK)
        return bisect_left(range(most), points, key=average) / STEPS_PER_MARK


def _guessed_grading(term: Term) -> Grading:
    """Return a straight scale for grade points that came with none, or no scale for plain marks."""
    if not (points := [c.points for c in term.courses if c.points is not None]):
        return term.rules.grading
    top = Fraction(next((top for top in COMMON_TOPS if top >= max(points)), max(points)))
    bottom = max(100 - MARKS_PER_POINT * top, Fraction(0))
    return Grading(((bottom, Fraction(0)), (Fraction(100), top)), True, ())


def _has_letters_only(term: Term, grading: Grading) -> bool:
    """Judge by the finished courses, or else by the others. A letter is its band's lowest mark."""
    if not grading.bands or grading.is_linear:
        return False
    marks = [c.mark for c in term.courses if c.is_finished] or [
        mark
        for c in term.courses
        for mark in (c.mark, c.usual and c.usual.mark, *(aim for aim, _ in c.study))
        if mark is not None
    ]
    return bool(marks) and set(marks) <= {None, *grading.letters.values()}
