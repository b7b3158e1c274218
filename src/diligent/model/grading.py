"""Marks, letters and grade points, and the common scales that relate them."""

import os
import tomllib
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from copy import copy
from fractions import Fraction
from functools import cache
from math import floor
from operator import itemgetter
from typing import Any, TypeVar

from diligent.model.checks import Checks, CureError
from diligent.model.values import Bands, Letter, Number, Points, choice, number
from diligent.text.messages import Message, Step
from diligent.text.spelling import folded

N = TypeVar("N", Fraction, float)
OUT_OF_100 = "100"  # the scale that says only that marks are marks
LOWER_IS_BETTER = "lower-is-better"


@cache
def scales() -> dict[str, dict[str, Any]]:
    """Return the rules that each common scale stands for."""
    with open(os.path.join(os.path.dirname(__file__), "scales.toml"), "rb") as file:
        return tomllib.load(file) | {OUT_OF_100: {}}


def scale_name(value: str | int) -> str:
    return choice(tuple(scales()), value)


def score(value: Number) -> Fraction:
    """Check a score to aim for, which may be a class's name.

    >>> score("first"), score("2:1"), score("3.5")
    (Fraction(70, 1), Fraction(60, 1), Fraction(7, 2))
    """
    for scale in scales().values() if isinstance(value, str) else ():
        for lowest, *names in scale.get("classes", ()):
            if folded(str(value)) in map(folded, names):
                return Fraction(lowest)
    return number(value)


def on_line(points: Sequence[tuple[N, N]], x: N) -> N:
    """Return the value at `x` of lines that join the points, and are flat past the ends."""
    after = bisect_right(points, x, key=itemgetter(0))
    if after in (0, len(points)):
        return points[max(after - 1, 0)][1]
    (left, low), (right, high) = points[after - 1 : after + 1]
    return low + (high - low) * (x - left) / (right - left)


class Grading:
    """With no bands, a mark counts as itself. `words` go straight to points.

    `classes` only name the marks from each one's lowest, and are listed from the top.
    """

    def __init__(
        self,
        bands: Bands,
        linear: bool,
        words: tuple[tuple[str, Fraction], ...],
        classes: Bands = (),
    ) -> None:
        self.bands, self.is_linear, self.classes = bands, linear, classes
        self._marks = [band[0] for band in bands]
        self._points: Points = tuple((band[0], band[1]) for band in bands)
        self.letters = {folded(letter): band[0] for band in bands for letter in band[2:]}
        self.words = {folded(word): points for word, points in words}

    def value(self, mark: Fraction) -> Fraction:
        """Return what a mark counts for in the mean."""
        if not self.bands:
            return mark
        if not (reached := bisect_right(self._marks, mark)):
            return Fraction(0)
        return on_line(self._points, mark) if self.is_linear else self._points[reached - 1][1]

    def letter(self, mark: Fraction) -> str | None:
        reached = bisect_right(self._marks, mark)
        return next(iter(self.bands[reached - 1][2:]), None) if reached else None

    def class_of(self, mark: Fraction) -> str | None:
        return next((name for lowest, name, *_ in self.classes if mark >= lowest), None)

    def mark_for(self, points: Fraction) -> Fraction:
        """Return a mark to stand for a course with only points.

        It never earns more than they do.
        """
        within = bisect_right(self._points, points, key=itemgetter(1))
        if self.is_linear and 0 < within < len(self._points):
            (left, low), (right, high) = self._points[within - 1 : within + 1]
            return max(left, Fraction(floor(left + (right - left) * (points - low) / (high - low))))
        return self._points[within - 1][0] if within else Fraction(0)

    def mark_of(self, grade: Fraction) -> Fraction:
        """Return the lowest mark of a letter's band. A number is left as it is."""
        if type(grade) is not Letter:  # type: ignore[comparison-overlap]
            return grade
        word = folded(str(grade))
        if word in self.letters:
            return self.letters[word]
        if word in self.words and self.bands:
            return self.mark_for(self.words[word])
        known = [letter for band in reversed(self.bands) for letter in band[2:]]
        raise CureError("cure.known_letters" if known else "cure.no_letters", letters=known)

    def knows(self, text: str) -> bool:
        """Say whether a letter or a word has a mark or grade points."""
        return folded(text) in self.letters or folded(text) in self.words

    def meaning(self, word: str) -> tuple[Fraction | None, Fraction | None]:
        """Return the mark and the grade points that a letter or a word stands for."""
        return self.letters.get(folded(word)), self.words.get(folded(word))

    @property
    def top_points(self) -> Fraction:
        """The grade points of a full mark, or 0 where marks count as themselves."""
        return self.value(Fraction(100)) if self.bands else Fraction(0)

    def with_grades(self, grades: Iterable[tuple[str, Any]], checks: Checks) -> "Grading":
        """Add the student's own grades, which beat the scale's and may stand for one of those."""
        grading = copy(self)
        grading.letters, grading.words = dict(self.letters), dict(self.words)
        for row, (typed, grade) in enumerate(grades):
            if type(grade) is str:  # "omit", which gives no mark
                continue
            grading.letters.pop(word := folded(typed), None)
            grading.words.pop(word, None)
            if (meant := folded(str(grade))) in self.words:
                grading.words[word] = self.words[meant]
            else:
                here = checks.key("grades").within(Step("item", row), Step("item", 1))
                mark = here.take(self.mark_of, Message("common.grade", word=typed), grade)
                grading.letters[word] = mark or Fraction(0)
        return grading
