"""Reads a workbook with calamine. Places here start at the sheet; the caller adds the file."""

import io
from bisect import bisect_right
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from diligent.sheets.calamine_workarounds import rewrite_zip
from diligent.sheets.displayed_values import (
    number_text,
)
from diligent.sheets.limits import MAX_AREA
from diligent.sheets.ods import ods_merges
from diligent.sheets.sheet import CellCounter, MergedRange, Position, Row, Sheet, check_area, tidy
from diligent.sheets.xls import xls_errors
from diligent.sheets.xlsb import xlsb_merges
from diligent.text.errors import InputError
from diligent.text.messages import Message, Step

Grid = dict[int, dict[int, str]]


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        return _sheets(data)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        is_past_limit = isinstance(error, CalamineError) and "limit" in str(error)
        if is_past_limit or isinstance(error, MemoryError):
            raise InputError(Message("file.too_wide", limit=MAX_AREA)) from None
        raise InputError(Message("file.damaged_workbook")) from None


def _sheets(data: bytes) -> list[Sheet]:
    errors: dict[int, dict[Position, str]] = {}
    merges: dict[str, list[MergedRange]] = {}
    if data.startswith(b"PK"):
        data = rewrite_zip(data)
        with ZipFile(io.BytesIO(data)) as parts:
            merges = ods_merges(parts) | xlsb_merges(parts)
    else:
        errors = dict(enumerate(xls_errors(data)))
    book, counter = CalamineWorkbook.from_filelike(io.BytesIO(data)), CellCounter(())
    sheets = []
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_index(index)
            grid = _grid(sheet, counter)
            for (row, column), text in errors.get(index, {}).items():
                grid.setdefault(row + 1, {})[column] = text
            _fill_down(grid, sheet.merged_cell_ranges or merges.get(about.name, []), counter)
            rows = [Row(at, dict(sorted(cells.items()))) for at, cells in sorted(grid.items())]
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet((Step("sheet", about.name),), rows, hidden))
    return sheets


def _grid(sheet: CalamineSheet, counter: CellCounter) -> Grid:
    if sheet.start is None:
        return {}
    check_area(sheet.start[0] + sheet.height, sheet.width)
    grid: Grid = {}
    # The rows start at the top of the sheet, but each at the first column in use.
    for number, values in enumerate(sheet.iter_rows(), 1):
        if filled := len(values) - values.count(""):
            counter.add(rows=1, cells=filled)
            texts = enumerate(map(_text, values), sheet.start[1])
            grid[number] = {column: text for column, text in texts if text}
    return grid


def _fill_down(grid: Grid, merges: list[MergedRange], counter: CellCounter) -> None:
    numbers = sorted(grid)
    for (top, left), (bottom, _) in merges:
        if text := grid.get(top + 1, {}).get(left):
            below = numbers[bisect_right(numbers, top + 1) : bisect_right(numbers, bottom + 1)]
            counter.add(cells=len(below))
            for number in below:
                grid[number].setdefault(left, text)


def _text(value: object) -> str:
    return number_text(value) if isinstance(value, float) else tidy(str(value))
