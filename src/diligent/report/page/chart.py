"""Where things go on the curve, in percent from its left and its top."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from diligent.model.results import CurvePoint, Plan
from diligent.text.numerals import plain, round_step

TICKS = 4


class Chart:
    """The curve starts at the quickest plan that is `passing`, and ends at the last point."""

    def __init__(self, passing: Plan, curve: Sequence[CurvePoint], target: Fraction | None) -> None:
        points = [(passing.hours, passing.score), *((h, s) for h, s in curve if s is not None)]
        low, high = points[0][1], points[-1][1]
        # A target far outside the curve would squash it flat, so that stays off the scale.
        if target is not None and abs(2 * target - low - high) <= 3 * (high - low):
            low, high = min(low, target), max(high, target)
        step = round_step(high - low, TICKS)
        rungs = range(floor(low / step), floor(high / step) + 2)
        self._low, self._high = step * rungs[0], step * rungs[-1]
        self.passing, self.last = passing, points[-1]
        self.width = curve[-1].budget or Fraction(1)
        self.scores = [(plain(step * rung), self.y(step * rung)) for rung in rungs]
        step = round_step(self.width, TICKS)
        marks = [step * rung for rung in range(floor(self.width / step) + 1)]
        self.hours = [(plain(mark), self.x(mark)) for mark in marks]
        corners = [*points, (self.width, points[-1][1])]
        self.line = " ".join(f"{self.x(hours)},{self.y(score)}" for hours, score in corners)

    def x(self, hours: Fraction) -> float | None:
        """Return the place of so many hours, or None if that is off the scale."""
        return _percent(hours / self.width)

    def y(self, score: Fraction) -> float | None:
        """Return the place of a score, or None if that is off the scale."""
        return _percent((self._high - score) / (self._high - self._low))


def _percent(share: Fraction) -> float | None:
    return round(100 * float(share), 2) if 0 <= share <= 1 else None
