"""Where things go on the page's curve, in percent from its left and its top."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from diligent.planner.curve import round_step
from diligent.text.numerals import plain

TICKS = 4


class Chart:
    def __init__(
        self, points: Sequence[tuple[Fraction, Fraction]], hours: Fraction, target: Fraction | None
    ) -> None:
        """`points` are (hours, score), rising; the chart is `hours` wide."""
        low, high = points[0][1], points[-1][1]
        # A target far outside the curve would squash it flat, so it is pinned to the edge.
        if target is not None and abs(2 * target - low - high) <= 3 * (high - low):
            low, high = min(low, target), max(high, target)
        step = round_step(high - low, TICKS)
        rungs = range(floor(low / step), floor(high / step) + 2)
        self._low, self._high = step * rungs[0], step * rungs[-1]
        self._hours = hours or Fraction(1)
        self.scores = [(plain(step * rung), self.y(step * rung)) for rung in rungs]
        step = round_step(self._hours, TICKS)
        marks = [step * rung for rung in range(floor(self._hours / step) + 1)]
        self.hours = [(plain(mark), self.x(mark)) for mark in marks]
        corners = [*points, (self._hours, points[-1][1])]
        self.line = " ".join(f"{self.x(hours)},{self.y(score)}" for hours, score in corners)

    def x(self, hours: Fraction) -> float:
        return _percent(hours / self._hours)

    def y(self, score: Fraction) -> float:
        return _percent((self._high - score) / (self._high - self._low))


def _percent(share: Fraction) -> float:
    return round(100 * min(max(float(share), 0), 1), 2)
