"""Splits a cell of marks or credits that holds more than its value, as 60(免修) does."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from diligent.sheets import cell_values
from diligent.sheets.cell_dates import without_date
from diligent.transcripts.cells import is_number, number_in
from diligent.transcripts.headers import MARKS, Column
from diligent.transcripts.words import has, means

_NOTED = frozenset(["credits", "later", *MARKS])
_FRAMED = re.compile(r"[-*(\[【 ]+(.+?)[-*)\]】 ]+")


class Noted(NamedTuple):
    """A value with its note: a remark on the row, or a sign that only the transcript explains.

    A mark may say what it is `out_of`.
    """

    value: str
    note: str = ""
    out_of: str = ""


def noted(column: Column, text: str) -> Noted:
    """Split a cell. If that is not safe it stays whole, and so is refused or asked about."""
    if len(text) <= cell_values.LONGEST_VALUE and not text.isdigit():
        if column.role in MARKS or column.role == "later":
            return _mark(text)
        if column.role == "credits":
            return _credits(column.header, text)
    return Noted(text)


def without_note(column: Column, text: str) -> str:
    """Return a cell's value. Most cells can have no note, and a long table has many cells."""
    return text if text.isdigit() or column.role not in _NOTED else noted(column, text).value


@lru_cache(maxsize=4096)
def _mark(text: str) -> Noted:
    """Split a mark from its note.

    >>> [_mark(text)[:2] for text in ("60（免修）", "A (95)", "55*", "--EXEMPTED--", "A*")]
    [('60', '免修'), ('95', 'A'), ('55', '*'), ('EXEMPTED', ''), ('A*', '')]
    """
    text = without_date(text)
    plain = unicodedata.normalize("NFKC", text)
    if (found := _with_number(cell_values.PAIR, plain)) and is_number(found["other"]):
        return Noted(found["value"], out_of=found["other"])
    if (found := _with_number(cell_values.SIGNED, plain)) and (found["before"] or found["after"]):
        return Noted(found["value"], found["before"] or found["after"])
    if (found := _FRAMED.fullmatch(plain)) and means(found[1], "passed", "not_taken", "unmarked"):
        return Noted(found[1])
    if found := _with_number(cell_values.NOTE_AFTER, plain):
        return Noted(found["value"], found["note"])
    if found := _with_number(cell_values.NOTE_BEFORE, plain):
        is_pass = means(found["note"], "passed")  # 合格 has no mark, whatever stands beside it
        return Noted(found["note"]) if is_pass else Noted(found["value"], found["note"])
    return Noted(text)


def _with_number(form: re.Pattern[str], text: str) -> re.Match[str] | None:
    found = form.fullmatch(text)
    return found if found and is_number(found["value"]) else None


@lru_cache(maxsize=4096)
def _credits(header: str, text: str) -> Noted:
    plain = unicodedata.normalize("NFKC", text)
    if found := _with_number(cell_values.BRACKETED, plain):
        return Noted(found["value"], "(")  # not earned, or not counted
    if has(header, "credits_last") and (found := cell_values.BREAKDOWN.fullmatch(plain)):
        return Noted(found["total"])
    if found := cell_values.PAIR.fullmatch(plain):
        # Attempted and earned, in either order. A fail earns none, but counts in the mean.
        amounts = {number_in(half, "credits"): half for half in found.groups()}
        if None not in amounts and len(amounts.keys() - {0}) < 2:
            return Noted(amounts[max(amounts, key=bool)])
    return Noted(text)
