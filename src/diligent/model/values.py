"""The kinds of value that a student types. Each check returns the exact value, or raises a cure."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Integral
from typing import Any, TypeVar, cast

from diligent.model import limits
from diligent.model.checks import Checks, CureError
from diligent.text.messages import Message, Step
from diligent.text.numerals import plain
from diligent.text.spelling import folded

T = TypeVar("T")
Number = int | float | str | Decimal | Fraction
Pairs = Mapping[Any, Number] | Iterable[tuple[Any, Number]]
Points = tuple[tuple[Fraction, Fraction], ...]
Bands = tuple[tuple[Any, ...], ...]  # each is a mark, its points and then any letters

WITH_EXTRA_CREDIT = 150  # the highest mark of a piece of coursework

_NUMBER = re.compile(r"[-+]?(\d+ ?/ ?\d+|(\d+\.?\d*|\.\d+)(e(?P<power>[-+]?\d+))?)", re.I | re.A)
_OUT_OF = re.compile(r"(\d+\.?\d*) *[/⁄] *(\d+\.?\d*)", re.A)
_LONGEST = 100
_LIKE_A_PERCENTAGE = 5
_SHORT_LETTER = re.compile(r"[a-z]{1,2}[-+*\d]{0,2}")
_FINEST = 10**limits.MAX_DECIMALS


class Letter(str):
    """A grade such as B+, which stands in for a mark until the term's scale is known."""


def number(value: Number) -> Fraction:
    """Check a number, exactly as typed: 0.1 is one tenth, and "2/3" is two thirds."""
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


def percent(value: Number) -> Fraction:
    """Check a percentage, with its sign or without."""
    return amount(value.rstrip().rstrip("%％") if isinstance(value, str) else value)


def positive(value: Number) -> Fraction:
    if (exact := number(value)) <= 0:
        raise CureError("cure.positive")
    return exact


def mark(value: Number, top: int = 100) -> Fraction:
    if not 0 <= (exact := number(value)) <= top:
        raise CureError("cure.mark", top=top)
    return exact


def points_out_of(text: str) -> Fraction | None:
    """Return the mark that points out of a maximum come to. A larger fraction is just a number.

    >>> points_out_of("43/50"), points_out_of("8.5 / 10"), points_out_of("250/3")
    (Fraction(86, 1), Fraction(85, 1), None)
    """
    found = len(text) <= _LONGEST and _OUT_OF.fullmatch(unicodedata.normalize("NFKC", text))
    if not found or not (most := Fraction(found[2])):
        return None
    share = 100 * Fraction(found[1]) / most
    return share if share <= WITH_EXTRA_CREDIT else None


def as_typed(mark: Any) -> Any:
    """Return a mark in a form that reads back the same. A third of a mark is "1/300"."""
    if isinstance(mark, Fraction) and 100 * mark <= WITH_EXTRA_CREDIT and "/" in plain(mark):
        return f"{mark.numerator}/{100 * mark.denominator}"
    return mark


def grade(value: Number, top: int = 100) -> Fraction:
    """Check a mark, points out of a maximum, or a `Letter`. A long word in lower case is a slip."""
    text = value.strip() if isinstance(value, str) else ""
    if text and (share := points_out_of(text)) is not None:
        return mark(share, top)
    is_letter = text[:1].isalpha() and (
        not text[0].islower() or _SHORT_LETTER.fullmatch(folded(text))
    )
    if (
        is_letter
        and len(text) <= limits.MAX_LETTER_LENGTH
        and folded(text) not in ("nan", "infinity")
    ):
        return cast(Fraction, Letter(text))
    return mark(text.rstrip("%％") or value, top)


def has_letters(marks: Iterable[object]) -> bool:
    return Letter in map(type, marks)


def share(value: Number) -> Fraction:
    if (exact := amount(value)) >= _LIKE_A_PERCENTAGE:
        raise CureError("cure.share", share=exact / 100)
    return exact


def is_word(value: object) -> bool:
    """Say whether a value is text with letters in it, and no number.

    >>> is_word("2 to 5 members"), is_word("1e-1"), is_word("1/3")
    (True, False, False)
    """
    text = unicodedata.normalize("NFKC", value).strip() if isinstance(value, str) else ""
    return any(map(str.isalpha, text)) and not _NUMBER.fullmatch(text)


def amount_or_name(value: Number) -> Fraction | str:
    return name(str(value)) if is_word(value) else amount(value)


def shares(value: Pairs | Iterable[str]) -> tuple[tuple[str, Fraction], ...]:
    """Check shares by name. A name that is a number would be taken for the share itself."""
    found, checks = amounts_by_name(value), Checks()
    for at, (key, part) in enumerate(found):
        if not is_word(key):
            checks.cell(at, 0).refuse(Message("common.entry_name"), key, CureError("cure.word"))
        checks.cell(at, 1).take(share, Message("common.entry_value", name=key), part)
    checks.finish()
    return found


def chance(value: Number) -> Fraction:
    """Check a chance from 0 to 1, or a percentage with its sign."""
    has_sign = isinstance(value, str) and value.rstrip().endswith(("%", "％"))
    exact = number(str(value).rstrip()[:-1]) / 100 if has_sign else number(value)
    if not 0 <= exact <= 1:
        raise CureError("cure.chance")
    return exact


def count(value: Number) -> int:
    if (exact := amount(value)).denominator > 1:
        raise CureError("cure.whole")
    return int(exact)


def switch(value: bool) -> bool:
    if not isinstance(value, bool):
        raise CureError("cure.switch")
    return value


def choice(choices: tuple[str, ...], value: str | int) -> str:
    if (word := folded(str(value))) not in choices:
        raise CureError("cure.choice", choices=choices)
    return word


def name(value: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise CureError("cure.name" if value is None or isinstance(value, str) else "cure.quotes")
    if len(value) > limits.MAX_NAME_LENGTH:
        raise CureError("cure.name_limit", limit=limits.MAX_NAME_LENGTH)
    return unicodedata.normalize("NFC", value.strip())[: limits.MAX_NAME_LENGTH]


def items(value: Iterable[T], most: int, kind: type = object) -> tuple[T, ...]:
    """Check a list of at most `most` things of one kind."""
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise CureError("cure.list")
    found = tuple(value)
    if len(found) > most:
        raise CureError("cure.list_limit", count=len(found), limit=most)
    if not all(isinstance(item, kind) for item in found):
        raise CureError("cure.objects", type=kind.__name__)
    return found


def each(
    key: str, check: Callable[[Any], T], value: Any, most: int = limits.MAX_ENTRIES
) -> list[T]:
    """Check each entry of a list. One entry may stand without a list around it."""
    checks = Checks()
    entries = enumerate([value] if isinstance(value, str) else items(value, most))
    found = [checks.within(Step("item", at)).take(check, key, entry) for at, entry in entries]
    checks.finish()
    return [entry for entry in found if entry is not None]


def study(value: Pairs) -> Points:
    """Check the total hours that reach each mark."""
    subjects = Message("common.study_mark"), Message("common.study_hours")
    points = pairs(value, limits.MAX_STUDY_POINTS, (grade, amount), lambda _: subjects)
    if has_letters(mark for mark, _ in points):
        return tuple(points)
    return _rising(points, "model.study_twice", "model.study_falls")


def bands(value: Pairs | Iterable[Sequence[Any]]) -> Bands:
    """Check the lowest mark of each band, its grade points, and any letters that stand for it."""
    subjects = Message("common.band_mark"), Message("common.band_points")
    rows = items(value.items() if isinstance(value, Mapping) else value, limits.MAX_BANDS)
    if not rows:
        raise CureError("cure.no_bands")
    heads: list[Any] = [row[:2] if isinstance(row, list | tuple) else row for row in rows]
    points = pairs(heads, limits.MAX_BANDS, (mark, amount), lambda _: subjects)
    _rising(points, "model.band_twice", "model.band_falls")
    checks, made, seen = Checks(), [], set()
    for at, (row, point) in enumerate(zip(rows, points, strict=True)):
        here = checks.cell(at, 2)
        letters = [here.take(_letter, Message("common.band_letter"), text) for text in row[2:]]
        for letter in filter(None, letters):
            if folded(letter) in seen:
                here.add("model.letter_twice", letter=letter)
            seen.add(folded(letter))
        made.append((*point, *letters))
    checks.finish()
    return tuple(sorted(made))


def _letter(value: str) -> str:
    if not isinstance(value, str) or not value.strip()[:1].isalpha():
        raise CureError("cure.letter")
    if len(value) > limits.MAX_LETTER_LENGTH:
        raise CureError("cure.name_limit", limit=limits.MAX_LETTER_LENGTH)
    return value.strip()


def conversion(value: Pairs) -> Points:
    """Check means, and the scores that they stand for."""
    subjects = Message("common.convert_mean"), Message("common.convert_score")
    points = pairs(value, limits.MAX_BANDS, (amount, number), lambda _: subjects)
    if len(points) < 2:
        raise CureError("cure.two_points")
    return _rising(points, "model.convert_twice", "model.convert_falls")


def amounts_by_name(value: Pairs | Iterable[str]) -> tuple[tuple[str, Fraction], ...]:
    """Check a table of names, or as flags give it, a list of "NAME=NUMBER"."""
    found = pairs(split_at_equals(value), limits.MAX_ENTRIES, (name, amount), _of_an_entry)
    checks, seen = Checks(), set()
    for at, (key, _) in enumerate(found):
        if folded(key) in seen:
            checks.cell(at, 0).add("model.listed_twice", name=key)
        seen.add(folded(key))
    checks.finish()
    return tuple(found)


def names_by_name(value: Pairs) -> tuple[tuple[str, str], ...]:
    return tuple(pairs(value, limits.MAX_ENTRIES, (name, name), _of_an_entry))


def _of_an_entry(key: object) -> tuple[Message, Message]:
    return Message("common.entry_name"), Message("common.entry_value", name=str(key))


def split_at_equals(value: Pairs | Iterable[str]) -> Pairs:
    """Split each pair that is given as one text, as a flag gives it."""
    if isinstance(value, Mapping):
        return value
    entries = [value] if isinstance(value, str) else items(value, limits.MAX_DAYS)
    return [_split_last(entry) if isinstance(entry, str) else entry for entry in entries]


def _split_last(text: str) -> tuple[str, str]:
    if not (found := re.fullmatch("(.*)[=＝](.*)", text, re.S)):
        raise CureError("cure.name_equals")
    return found[1], found[2]


def lifts(value: Pairs) -> tuple[tuple[str, Fraction], ...]:
    """Check the mark at which each course starts."""

    def subjects(course: object) -> tuple[Message, Message]:
        return Message("common.lifted_course"), Message("common.lift", course=str(course))

    return tuple(pairs(value, limits.MAX_COURSES, (name, grade), subjects))


def pairs(
    value: Pairs,
    most: int,
    halves: tuple[Callable[[Any], Any], ...],
    subjects: Callable[[object], tuple[Message, Message]],
) -> list[tuple[Any, Any]]:
    """Check a mapping or a list of pairs, with a check and a name for each half."""
    found = items(value.items() if isinstance(value, Mapping) else value, most)
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in found):
        raise CureError("cure.pairs")
    checks, made = Checks(), []
    for row, pair in enumerate(found):
        first, second = (
            checks.cell(row, half).take(check, subject, pair[half])
            for half, (check, subject) in enumerate(zip(halves, subjects(pair[0]), strict=True))
        )
        made.append((first, second))
    checks.finish()
    return made


def _rising(points: list[tuple[Fraction, Fraction]], twice: str, falls: str) -> Points:
    checks = Checks()
    for (low, fewer), (high, more) in pairwise(sorted(points)):
        if low == high:
            checks.add(twice, mark=low)
        elif more < fewer:
            checks.add(falls, low=low, fewer=fewer, high=high, more=more)
    checks.finish()
    return tuple(sorted(points))
