"""Numbers as they are written in cells. Whatever could mean two things is refused."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from diligent.planner.checks import exact
from diligent.planner.tables.limits import MAX_CREDITS
from diligent.planner.tables.words import PATTERNS

_NUMBER = re.compile(
    r"'?(?P<number>[-+]?(\d+([.,。]\d*)?|[.,]\d+)(e[-+]?\d+)?)"
    rf" ?(?P<unit>%|{PATTERNS['unit'].pattern})?",
    re.I | re.A,
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_SHARE = re.compile(r"\d+ ?[/⁄] ?\d+")
_DATE = re.compile(r"\d+[-/.:年月]\d+([-/.:月日]|$)|\d+[- ][a-z]{3}\b|[a-z]{3}[- ]\d+$", re.I)
_LONGEST = 100


def _match(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(unicodedata.normalize("NFKC", text[: _LONGEST + 1]))


def is_number(text: str) -> bool:
    return bool(_match(text))


@lru_cache(maxsize=4096)
def number(text: str, kind: str) -> Fraction:
    """A cell's mark, credits, weight, hours or bonus. ValueError says what to write.

    >>> number("８３,５", "mark"), number("120%", "weight"), number("2/3", "bonus")
    (Fraction(167, 2), Fraction(6, 5), Fraction(2, 3))
    """
    if kind == "bonus" and _SHARE.fullmatch(unicodedata.normalize("NFKC", text)):
        return exact(text)
    found = _match(text)
    if not found or (found["unit"] == "%" and kind not in ("mark", "weight")):
        raise ValueError(_cure(text))
    if kind == "hours" and _THOUSANDS.fullmatch(found["number"]):
        raise ValueError("the comma may mark thousands or decimals, so write it without")
    value = exact(re.sub("[,。]", ".", found["number"]))
    if kind == "mark" and not 0 <= value <= 100:
        raise ValueError("write a mark from 0 to 100")
    if kind == "mark" and 0 < value < 1 and not found["unit"]:
        raise ValueError("it looks like a percentage, so write it out of 100")
    if kind == "credits" and value > MAX_CREDITS:
        raise ValueError(f"the limit is {MAX_CREDITS:,} credits")
    if value < 0:
        raise ValueError("write 0 or more")
    return value / 100 if kind == "weight" and found["unit"] == "%" else value


def _cure(text: str) -> str:
    if text == "#FORMULA":
        return "the formula has no saved result, so open the workbook and save it again"
    if text.startswith("#"):
        return "mend the formula, or write the number"
    if _DATE.match(text):
        return "it looks like a date, so format the cell as a number and write the number"
    return "write one number, such as 2.5"
