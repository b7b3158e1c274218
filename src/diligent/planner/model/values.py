"""The kinds of value that a student types. Each check returns the exact value, or raises a cure."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Integral
from typing import Any, TypeVar

from diligent.planner.model import limits
from diligent.planner.model.checks import Checks, CureError
from diligent.text.messages import Message, Step

T = TypeVar("T")
Number = int | float | str | Decimal | Fraction
Pairs = Mapping[Any, Number] | Iterable[tuple[Any, Number]]
Points = tuple[tuple[Fraction, Fraction], ...]

_NUMBER = re.compile(r"[-+]?(\d+ ?/ ?\d+|(\d+\.?\d*|\.\d+)(e(?P<power>[-+]?\d+))?)", re.I | re.A)
_LONGEST = 100
_FINEST = 10**limits.MAX_DECIMALS


def number(value: Number) -> Fraction:
    """As typed: 0.1 is one tenth, and "2/3" is two thirds."""
    if isinstance(value, Fraction):
        exact = value
    elif isinstance(value, bool) or not isinstance(value, Number | Integral):
        raise CureError("cure.number")
    elif isinstance(value, Integral):
        exact = Fraction(int(value))
    else:
        exact = _parsed(unicodedata.normalize("NFKC", str(value)).strip().replace("⁄", "/"))
    if exact.denominator > _FINEST or abs(exact.numerator) > limits.MAX_NUMBER * exact.denominator:
        raise _past_the_limit()
    return exact


def _parsed(text: str) -> Fraction:
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    if not match:
        raise CureError("cure.number")
    if abs(int(match["power"] or 0)) > _LONGEST:
        raise _past_the_limit()
    try:
        return Fraction(text.replace(" ", ""))
    except ZeroDivisionError:
        raise CureError("cure.over_nought") from None


def _past_the_limit() -> CureError:
    return CureError("cure.number_limit", limit=limits.MAX_NUMBER, decimals=limits.MAX_DECIMALS)


def amount(value: Number) -> Fraction:
    if (exact := number(value)) < 0:
        raise CureError("cure.amount")
    return exact


def positive(value: Number) -> Fraction:
    if (exact := number(value)) <= 0:
        raise CureError("cure.positive")
    return exact


def mark(value: Number) -> Fraction:
    if not 0 <= (exact := number(value)) <= 100:
        raise CureError("cure.mark")
    return exact


def count(value: Number) -> int:
    if (exact := amount(value)).denominator > 1:
        raise CureError("cure.whole")
    return int(exact)


def switch(value: bool) -> bool:
    if not isinstance(value, bool):
        raise CureError("cure.switch")
    return value


def name(value: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise CureError("cure.name" if value is None or isinstance(value, str) else "cure.quotes")
    if len(value) > limits.MAX_NAME_LENGTH:
        raise CureError("cure.name_limit", limit=limits.MAX_NAME_LENGTH)
    return unicodedata.normalize("NFC", value.strip())[: limits.MAX_NAME_LENGTH]


def items(value: Iterable[T], most: int, kind: type = object) -> tuple[T, ...]:
    """A list of at most `most` things of one kind."""
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise CureError("cure.list")
    found = tuple(value)
    if len(found) > most:
        raise CureError("cure.list_limit", count=len(found), limit=most)
    if not all(isinstance(item, kind) for item in found):
        raise CureError("cure.objects", type=kind.__name__)
    return found


def study(value: Pairs) -> Points:
    """The total hours that reach each mark."""
    subjects = Message("common.study_mark"), Message("common.study_hours")
    points = _pairs(value, limits.MAX_STUDY_POINTS, (mark, amount), lambda _: subjects)
    return _rising(points, "model.study_twice", "model.study_falls")


def bands(value: Pairs) -> Points:
    """The lowest mark of each band, and its grade points."""
    subjects = Message("common.band_mark"), Message("common.band_points")
    points = _pairs(value, limits.MAX_BANDS, (mark, amount), lambda _: subjects)
    if not points:
        raise CureError("cure.no_bands")
    return _rising(points, "model.band_twice", "model.band_falls")


def lifts(value: Pairs) -> tuple[tuple[str, Fraction], ...]:
    """The mark at which each course starts."""

    def subjects(course: object) -> tuple[Message, Message]:
        return Message("common.lifted_course"), Message("common.lift", course=str(course))

    return tuple(_pairs(value, limits.MAX_COURSES, (name, mark), subjects))


def _pairs(
    value: Pairs,
    most: int,
    halves: tuple[Callable[[Any], Any], ...],
    subjects: Callable[[object], tuple[Message, Message]],
) -> list[tuple[Any, Any]]:
    """A mapping or a list of pairs, with a check and a name for each half."""
    found = items(value.items() if isinstance(value, Mapping) else value, most)
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in found):
        raise CureError("cure.pairs")
    checks, pairs = Checks(), []
    for row, pair in enumerate(found):
        first, second = (
            checks.within(Step("item", row), Step("item", half)).take(check, subject, pair[half])
            for half, (check, subject) in enumerate(zip(halves, subjects(pair[0]), strict=True))
        )
        pairs.append((first, second))
    checks.finish()
    return pairs


def _rising(points: list[tuple[Fraction, Fraction]], twice: str, falls: str) -> Points:
    checks = Checks()
    for (low, fewer), (high, more) in pairwise(sorted(points)):
        if low == high:
            checks.add(twice, mark=low)
        elif more < fewer:
            checks.add(falls, low=low, fewer=fewer, high=high, more=more)
    checks.finish()
    return tuple(sorted(points))
