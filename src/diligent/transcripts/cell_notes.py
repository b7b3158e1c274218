"""A cell of marks or credits may hold more than its value, as 60(免修) and 3.00/3.00 do."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from diligent.sheets.dates import undated
from diligent.transcripts.cells import is_number, number_in
from diligent.transcripts.headers import MARKS, Column
from diligent.transcripts.words import has, means

_BESIDE = re.compile(r"(.+?) ?[(\[【] ?([^()]+?) ?[)\]】]")
_SIGNED = re.compile(r"([*#△▲]*) ?(.+?) ?([*#△▲]*)")
_FRAMED = re.compile(r"[-*(\[【 ]+(.+?)[-*)\]】 ]+")
_OUT_OF_100 = re.compile(r"(.+?) ?/ ?100")
_LAST_OF_SEVERAL = re.compile(r"(?:[\d.]+[-:/ ]+){3,4}([\d.]+)")
_LONGEST = 100


class Noted(NamedTuple):
    """The note is a remark on the row, or a sign that only the transcript's key explains."""

    value: str
    note: str = ""


def noted(column: Column, text: str) -> Noted:
    """A cell that cannot safely be taken apart stays whole, and so is refused or asked about."""
    if len(text) <= _LONGEST and not text.isdigit():
        if column.role in MARKS or column.role == "later":
            return _mark(text)
        if column.role == "credits":
            return _credits(column.header, text)
    return Noted(text)


@lru_cache(maxsize=4096)
def _mark(text: str) -> Noted:
    """
    >>> [tuple(_mark(text)) for text in ("60（免修）", "A (95)", "55*", "--EXEMPTED--", "A*")]
    [('60', '免修'), ('95', 'A'), ('55', '*'), ('EXEMPTED', ''), ('A*', '')]
    """
    text = undated(text)
    plain = unicodedata.normalize("NFKC", text)
    if (found := _OUT_OF_100.fullmatch(plain)) and is_number(found[1]):
        return Noted(found[1])
    if (found := _SIGNED.fullmatch(plain)) and is_number(found[2]) and (found[1] or found[3]):
        return Noted(found[2], found[1] or found[3])
    if (found := _FRAMED.fullmatch(plain)) and means(found[1], "passed", "not_taken", "unmarked"):
        return Noted(found[1])
    if found := _BESIDE.fullmatch(plain):
        first, second = found.groups()
        if is_number(first) and _is_word(second):
            return Noted(first, second)
        if is_number(second) and _is_word(first):  # 合格 has no mark, whatever stands beside it
            return Noted(first) if means(first, "passed") else Noted(second, first)
    return Noted(text)


def _is_word(text: str) -> bool:
    return text[0].isalpha() and not any(map(str.isdigit, text))


@lru_cache(maxsize=4096)
def _credits(header: str, text: str) -> Noted:
    plain = unicodedata.normalize("NFKC", text)
    if plain.startswith("(") and plain.endswith(")") and is_number(inner := plain[1:-1].strip()):
        return Noted(inner, "(")  # not earned, or not counted
    if has(header, "credits_last") and (found := _LAST_OF_SEVERAL.fullmatch(plain)):
        return Noted(found[1])
    if len(halves := [half.strip() for half in plain.split("/")]) == 2:
        # Attempted and earned, in either order. A fail earns none, but counts in the mean.
        amounts = {number_in(half, "credits"): half for half in halves}
        if None not in amounts and len(amounts.keys() - {0}) < 2:
            return Noted(amounts[max(amounts, key=bool)])
    return Noted(text)
