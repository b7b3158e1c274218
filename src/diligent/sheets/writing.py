"""Writes tables as a workbook or as CSV. Text stays text in both."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from diligent.sheets.delimited import escape_formula
from diligent.sheets.text_kinds import printed_width

_PLAIN_NUMBER = re.compile(r"(0|[1-9][0-9]{0,6})(\.[0-9]{1,8})?")  # a float keeps these exactly
_NARROWEST, _WIDEST = 9, 45


class Block(NamedTuple):
    """A header and its rows. The columns in `as_text` hold no numbers, whatever they look like."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    as_text: frozenset[int]


Book = Mapping[str, Sequence[Block]]  # by the title of each sheet


def as_csv(sheets: Book) -> bytes:
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    blocks = [block for blocks in sheets.values() for block in blocks if block.rows]
    width = max(len(block.header) for block in blocks)
    for block in blocks:
        if block is not blocks[0]:
            writer.writerow([""] * width)
        for row in [block.header, *block.rows]:
            writer.writerow([*map(escape_formula, row), *[""] * (width - len(row))])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles Chinese


def as_workbook(sheets: Book) -> bytes:
    from xlsxwriter import Workbook

    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E8EEF7", "bottom": 1})
        as_text = book.add_format({"num_format": "@"})  # so it stays text when it is edited
        for title, blocks in sheets.items():
            sheet, number = book.add_worksheet(title), 0
            sheet.freeze_panes(1, 0)
            widths: dict[int, int] = {}
            for block in blocks:
                for row in [block.header, *block.rows]:
                    for column, text in enumerate(row):
                        width = printed_width(text[:_WIDEST]) + 2
                        widths[column] = max(widths.get(column, _NARROWEST), width)
                        if row is block.header:
                            sheet.write_string(number, column, text, heading)
                        elif column not in block.as_text and _PLAIN_NUMBER.fullmatch(text):
                            sheet.write_number(number, column, float(text))
                        elif text:
                            style = as_text if column in block.as_text else None
                            _write_text(sheet, number, column, text, style)
                    number += 1
                number += 1
            for column, width in widths.items():
                is_text = all(column in block.as_text for block in blocks)
                sheet.set_column(column, column, min(width, _WIDEST), as_text if is_text else None)
    return data.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, style: object) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, column, text, style)
