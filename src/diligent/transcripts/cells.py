"""Numbers as they are written in cells. Whatever could mean two things is refused."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from diligent.model import values
from diligent.model.checks import CureError
from diligent.model.contests import Contest, Prize
from diligent.model.courses import Course
from diligent.model.declaring import settings_of
from diligent.model.limits import MAX_CREDITS
from diligent.sheets.cell_dates import resembles_date
from diligent.sheets.cell_values import PAIR
from diligent.transcripts.words import PATTERNS

_NUMBER = re.compile(
    r"'?(?P<number>[-+]?(\d+([.,。]\d*)?|[.,]\d+)(e[-+]?\d+)?)"
    rf" ?(?P<unit>%|{PATTERNS['unit'].pattern})?",
    re.I | re.A,
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_SHARE = re.compile(r"\d+ ?[/⁄] ?\d+")
_LONGEST = 100
_RATIOS = ("weight", "share")
_SETTINGS = settings_of(Course) | settings_of(Prize) | settings_of(Contest)


def _match(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(unicodedata.normalize("NFKC", text[: _LONGEST + 1]))


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    return bool(_match(text))


def number_in(text: str, kind: str) -> Fraction | None:
    """Return a cell's number of this kind, or None if it has none."""
    try:
        return number(text, kind)
    except CureError:
        return None


@lru_cache(maxsize=4096)
def number(text: str, kind: str, top: int = 100) -> Fraction:
    """Read a cell's mark, credits, bonus or other `kind` of number. A CureError says what to write.

    >>> number("８３,５", "mark"), number("120%", "weight"), number("2/3", "bonus")
    (Fraction(167, 2), Fraction(6, 5), Fraction(2, 3))
    """
    if kind in ("bonus", *_RATIOS) and _SHARE.fullmatch(unicodedata.normalize("NFKC", text)):
        return values.amount(text)
    pair = kind == "mark" and PAIR.fullmatch(unicodedata.normalize("NFKC", text[:_LONGEST]))
    if pair and all(map(is_number, pair.groups())):
        return _points_out_of(pair[1], pair[2], top)
    found = _match(text)
    if not found or (found["unit"] == "%" and kind not in ("mark", *_RATIOS)):
        raise CureError(_cure(text, kind))
    if kind == "hours" and _THOUSANDS.fullmatch(found["number"]):
        raise CureError("cure.thousands")
    plain = re.sub("[,。]", ".", found["number"])
    value: Fraction = values.mark(plain, top) if kind == "mark" else _SETTINGS[kind].check(plain)
    if kind == "mark" and 0 < value < 1 and not found["unit"]:
        raise CureError("cure.percentage")
    if kind == "credits" and value > MAX_CREDITS:
        raise CureError("cure.credits_limit", limit=MAX_CREDITS)
    return value / 100 if kind in _RATIOS and found["unit"] == "%" else value


def _points_out_of(got: str, most: str, top: int) -> Fraction:
    points, maximum = (number_in(half, "bonus") for half in (got, most))
    if points is None or not maximum or 100 * points > top * maximum:
        raise CureError("cure.out_of")
    return 100 * points / maximum


def coursework_share(text: str) -> Fraction:
    """Read a share, which is in percent and so is written like a mark."""
    try:
        if (share := number(text, "mark")) < 100:
            return share
    except CureError as cure:
        if cure.kind != "cure.mark":
            raise
    raise CureError("cure.coursework_share")


def chance(text: str, header: str) -> Fraction:
    """Read a chance. A bare number is in percent if its header says so.

    >>> chance("0,3", "Chance"), chance("30%", "Chance"), chance("30", "把握（％）")
    (Fraction(3, 10), Fraction(3, 10), Fraction(3, 10))
    """
    try:
        value = number(text, "weight")  # any ratio
    except CureError as cure:
        raise cure if text.startswith("#") else CureError("cure.chance") from None
    found = _match(text)
    if found and not found["unit"] and "%" in unicodedata.normalize("NFKC", header):
        if 0 < value <= 1:  # as a percent cell is, in a workbook whose formats are not read
            raise CureError("table.chance_unclear", small=value, large=100 * value)
        value /= 100
    return values.chance(value)


def _cure(text: str, kind: str) -> str:
    if text.startswith("#"):
        return "cure.unsaved_formula" if text == "#FORMULA" else "cure.formula"
    if kind == "credits" and text.count("/") == 1 and is_number(text.partition("/")[0].strip()):
        return "cure.two_credits"
    return "cure.date" if resembles_date(text) else "cure.one_number"
