"""A grid of text, whichever format it came from."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from diligent.sheets.limits import MAX_AREA, MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place

Position = tuple[int, int]  # row and column, from 0
MergedRange = tuple[Position, Position]  # the first and the last

_UNSEEN = " \t\r\n\xa0\u3000\u200b\u200e\u200f\ufeff\x1a"
_BREAK = re.compile(r"[\t\r\n][\t\r\n ]*")


class Row(NamedTuple):
    """The cells that hold something, by column from 0. Only delimited text has a `width`."""

    number: int
    cells: dict[int, str]
    width: int = 0


@dataclass
class Sheet:
    """The rows of one table, with a web page's `headings`, each by the first row under it."""

    place: Place
    rows: list[Row] = field(default_factory=list)
    hidden: bool = False
    headings: dict[int, str] = field(default_factory=dict)


class CellCounter:
    """Counts what one file holds, and refuses it as soon as that is too much."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.rows = self.cells = 0

    def add(self, *, rows: int = 0, cells: int = 0, width: int = 0) -> None:
        self.rows += rows
        self.cells += cells
        if self.rows > MAX_ROWS or self.cells > MAX_CELLS or width > MAX_COLUMNS:
            limits = {"rows": MAX_ROWS, "columns": MAX_COLUMNS, "cells": MAX_CELLS}
            raise InputError(Message("file.too_many_cells", self.place, **limits))


def check_area(rows: int, columns: int) -> None:
    """Refuse a sheet whose values lie far apart, since calamine holds the whole rectangle."""
    if rows * columns > MAX_AREA:
        raise InputError(Message("file.too_wide", limit=MAX_AREA))


def tidy(text: str) -> str:
    """Return a cell's text, on one line."""
    text = text.strip(_UNSEEN).strip()
    return text if text.isprintable() else _BREAK.sub(" ", text)


def letters(column: int) -> str:
    """Return a column as a spreadsheet names it.

    >>> letters(0), letters(26)
    ('A', 'AA')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
