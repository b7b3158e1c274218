"""A workbook, read by calamine. Places here start at the sheet; the caller adds the file."""

import io
from bisect import bisect_right
from decimal import Decimal

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from diligent.sheets.limits import MAX_AREA
from diligent.sheets.ods_merges import Merge, ods_merges
from diligent.sheets.sheet import Allowance, Row, Sheet, tidy
from diligent.sheets.unmasking import unmasked_binary, unmasked_zip
from diligent.text.errors import InputError
from diligent.text.messages import Message, Step

Grid = dict[int, dict[int, str]]


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        grids = _read(data)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(Message("file.encrypted")) from None
        if isinstance(error, MemoryError) or "limit" in str(error):
            raise InputError(Message("file.too_wide", limit=MAX_AREA)) from None
        raise InputError(Message("file.damaged_workbook")) from None
    return [
        Sheet(
            (Step("sheet", name),),
            [Row(number, dict(sorted(cells.items()))) for number, cells in sorted(grid.items())],
            hidden,
        )
        for name, hidden, grid in grids
    ]


def _read(data: bytes) -> list[tuple[str, bool, Grid]]:
    if data.startswith(b"PK"):
        data = unmasked_zip(data)
        return _sheets(data, ods_merges(data))
    sheets = _sheets(data, {})
    if (unmasked := unmasked_binary(data)) != data:
        for (*_, grid), (*_, fuller) in zip(sheets, _sheets(unmasked, {}), strict=True):
            for number, cells in fuller.items():
                grid[number] = dict.fromkeys(cells, "#ERROR") | grid.get(number, {})
    return sheets


def _sheets(data: bytes, merges: dict[str, list[Merge]]) -> list[tuple[str, bool, Grid]]:
    book, allowance = CalamineWorkbook.from_filelike(io.BytesIO(data)), Allowance(())
    return [
        (
            about.name,
            about.visible != SheetVisibleEnum.Visible,
            _grid(book.get_sheet_by_index(index), merges.get(about.name, []), allowance),
        )
        for index, about in enumerate(book.sheets_metadata)
        if about.typ == SheetTypeEnum.WorkSheet
    ]


def _grid(sheet: CalamineSheet, merges: list[Merge], allowance: Allowance) -> Grid:
    if sheet.start is None:
        return {}
    if (sheet.start[0] + sheet.height) * sheet.width > MAX_AREA:
        raise InputError(Message("file.too_wide", limit=MAX_AREA))
    grid: Grid = {}
    # The rows start at the top of the sheet, but each at the first column in use.
    for number, values in enumerate(sheet.iter_rows(), 1):
        if filled := len(values) - values.count(""):
            allowance.spend(rows=1, cells=filled)
            texts = enumerate(map(_text, values), sheet.start[1])
            grid[number] = {column: text for column, text in texts if text}

    numbers = list(grid)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or merges:
        if text := grid.get(top + 1, {}).get(left):
            below = numbers[bisect_right(numbers, top + 1) : bisect_right(numbers, bottom + 1)]
            allowance.spend(cells=len(below))
            for number in below:
                grid[number].setdefault(left, text)
    return grid


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{Decimal(f'{value:.15g}'):f}"
    return tidy(str(value))
