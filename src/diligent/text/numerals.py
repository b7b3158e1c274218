"""Marks, hours and scores as a student reads them."""

from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from diligent.text.rounding import half_up

MOST_PLACES = 12


@lru_cache(maxsize=4096)  # a page shows the same few numbers at each of its stops
def plain(number: Fraction) -> str:
    """Write a number in full, as a student would type it: 2.5, or 2/3."""
    if 10**MOST_PLACES % number.denominator:
        return str(number)
    return _trimmed(half_up(number.numerator, number.denominator, MOST_PLACES))


def rounded(score: Fraction, places: int, target: Fraction | None = None) -> str:
    """Round half up, to more places where rounding would cross the target."""
    for more in range(places, MOST_PLACES + 1):
        text = half_up(score.numerator, score.denominator, more)
        if target is None or (Fraction(text) >= target) == (score >= target):
            return text
    return str(score)


@lru_cache(maxsize=4096)
def rounded_up(hours: Fraction, budget: Fraction | None = None, places: int = 1) -> str:
    """Round hours up, to more places where that would cross the budget."""
    for more in range(places, MOST_PLACES + 1):
        shown = Fraction(ceil(hours * 10**more), 10**more)
        if budget is None or (shown <= budget) == (hours <= budget):
            return plain(shown)
    return str(hours)


@lru_cache(maxsize=4096)
def as_mark(mark: Fraction) -> str:
    """Round a mark down to two places, so that it never shows a band that is missed."""
    return plain(Fraction(floor(mark * 100), 100))


def percent_above(chance: Fraction) -> str:
    """Round a chance up, so that any chance above it is enough, but never up to 100."""
    shown = (rounded_up(100 * chance, places=places) for places in range(MOST_PLACES))
    return next((text for text in shown if text != "100"), "100")


def round_step(span: Fraction, parts: int) -> Fraction:
    """Return a round number that divides the span into about so many parts."""
    if not span:
        return Fraction(1)
    digits = (1, 2, Fraction(5, 2), 5)
    steps = (Fraction(10) ** power * digit for power in range(-2, 30) for digit in digits)
    return min(steps, key=lambda step: max(span / step / parts, step * parts / span))


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".")
