"""Marks, letters and grade points, and the common scales that relate them."""

import os
import tomllib
from bisect import bisect_right
from fractions import Fraction
from functools import cache
from math import floor
from operator import itemgetter
from typing import Any

from diligent.model.checks import CureError
from diligent.model.values import Bands, Letter, Points
from diligent.text.spelling import folded

OUT_OF_100 = "100"  # the scale that says only that marks are marks


@cache
def scales() -> dict[str, dict[str, Any]]:
    """The rules that each common scale stands for."""
    with open(os.path.join(os.path.dirname(__file__), "scales.toml"), "rb") as file:
        return tomllib.load(file) | {OUT_OF_100: {}}


def scale_name(value: str | int) -> str:
    if (name := folded(str(value))) not in scales():
        raise CureError("cure.choice", choices=tuple(scales()))
    return name


def on_line(points: Points, x: Fraction) -> Fraction:
    """Straight lines join the points, and stay flat past the ends."""
    after = bisect_right(points, x, key=itemgetter(0))
    if after in (0, len(points)):
        return points[max(after - 1, 0)][1]
    (left, low), (right, high) = points[after - 1 : after + 1]
    return low + (high - low) * (x - left) / (right - left)


class Grading:
    """With no bands, a mark counts as itself. `words` go straight to points."""

    def __init__(self, bands: Bands, linear: bool, words: tuple[tuple[str, Fraction], ...]) -> None:
        self.bands, self.is_linear = bands, linear
        self._marks = [band[0] for band in bands]
        self._points: Points = tuple((band[0], band[1]) for band in bands)
        self.letters = {folded(letter): band[0] for band in bands for letter in band[2:]}
        self.words = {folded(word): points for word, points in words}

    def value(self, mark: Fraction) -> Fraction:
        """What a mark counts for in the mean."""
        if not self.bands:
            return mark
        if not (reached := bisect_right(self._marks, mark)):
            return Fraction(0)
        return on_line(self._points, mark) if self.is_linear else self._points[reached - 1][1]

    def letter(self, mark: Fraction) -> str | None:
        reached = bisect_right(self._marks, mark)
        return next(iter(self.bands[reached - 1][2:]), None) if reached else None

    def mark_for(self, points: Fraction) -> Fraction:
        """A mark to stand for a course that has only points. It never earns more than they do."""
        within = bisect_right(self._points, points, key=itemgetter(1))
        if self.is_linear and 0 < within < len(self._points):
            (left, low), (right, high) = self._points[within - 1 : within + 1]
            return max(left, Fraction(floor(left + (right - left) * (points - low) / (high - low))))
        return self._points[within - 1][0] if within else Fraction(0)

    def mark_of(self, grade: Fraction) -> Fraction:
        """A letter means its band's lowest mark. A number is left as it is."""
        if type(grade) is not Letter:  # type: ignore[comparison-overlap]
            return grade
        word = folded(str(grade))
        if word in self.letters:
            return self.letters[word]
        if word in self.words and self.bands:
            return self.mark_for(self.words[word])
        known = [letter for band in reversed(self.bands) for letter in band[2:]]
        raise CureError("cure.known_letters" if known else "cure.no_letters", letters=known)
