"""Reads a workbook from standard input, and prints its sheets, or why not, as JSON."""

import io
import json
import sys
from bisect import bisect_right
from contextlib import suppress
from decimal import Decimal

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from diligent.planner.tables.limits import MAX_AREA, MAX_WORKBOOK_MEMORY
from diligent.planner.tables.ods_merges import Merge, ods_merges
from diligent.planner.tables.sheet import Allowance, tidy
from diligent.planner.tables.unmasking import unmasked_binary, unmasked_zip
from diligent.planner.tables.workbook import DAMAGED, TOO_WIDE
from diligent.text.errors import InputError

Grid = dict[int, dict[int, str]]

_ENCRYPTED = "the workbook is encrypted; open it, and save a copy with no password"


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_MEMORY))
    data = sys.stdin.buffer.read()
    answer: object
    try:
        answer = [
            (
                name,
                hidden,
                [(number, sorted(cells.items())) for number, cells in sorted(grid.items())],
            )
            for name, hidden, grid in _read(data)
        ]
    except InputError as error:
        answer = str(error)
    except CalamineError as error:
        locked = isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data
        answer = f": {_ENCRYPTED if locked else TOO_WIDE if 'limit' in str(error) else DAMAGED}"
    sys.stdout.write(json.dumps(answer))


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
    book, allowance = CalamineWorkbook.from_filelike(io.BytesIO(data)), Allowance("")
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
        raise InputError(f": {TOO_WIDE}")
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


if __name__ == "__main__":
    main()
