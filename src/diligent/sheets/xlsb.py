"""Finds what calamine would miss in an .xlsb (MS-XLSB): errors, some forms of cell, merges."""

import struct
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from diligent.sheets.displayed_values import (
    error_text,
)
from diligent.sheets.sheet import CellCounter, MergedRange, check_area

_ROW, _BLANK, _ERROR, _TEXT, _FORMULA_ERROR, _RICH_TEXT = 0, 1, 3, 6, 11, 62
_BEGIN_CELLS, _END_CELLS, _SHEET, _MERGE = 145, 146, 156, 176
_CELLS = {*range(1, 12), _RICH_TEXT}
# Cells 1 to 7 again, each without its column, which is the next one. SheetJS writes them.
_SHORT_CELLS = {kind + 11: kind for kind in range(1, 8)}


def rewrite_xlsb_sheet(part: bytes, counter: CellCounter) -> bytes:
    """Return the sheet with every cell in a form that calamine passes on."""
    copy, among_cells, row, column, last_row = bytearray(), False, 0, -1, 0
    columns: set[int] = set()
    for kind, body in _records(part):
        if kind in (_BEGIN_CELLS, _END_CELLS):
            among_cells = kind == _BEGIN_CELLS
        elif among_cells and kind == _ROW:
            row, column = _uint32(body), -1
        elif among_cells and (kind in _CELLS or kind in _SHORT_CELLS):
            kind, body = _plain_cell(kind, body, column + 1)
            column = _uint32(body)
            if kind != _BLANK:
                counter.add(cells=1, width=column)
                columns.add(column)
                last_row = max(last_row, row)
        copy += _varint(kind) + _varint(len(body)) + body
    check_area(last_row + 1, max(columns, default=0) - min(columns, default=0) + 1)
    return bytes(copy)


def xlsb_merges(book: ZipFile) -> dict[str, list[MergedRange]]:
    """Return each sheet's merged cells, by its name. Any other format has none."""
    names = set(book.namelist())
    if "xl/_rels/workbook.bin.rels" not in names:
        return {}
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.bin.rels"))
    parts = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    merges = {}
    for kind, body in _records(book.read("xl/workbook.bin")):
        if kind == _SHEET:
            link, rest = _text(body[8:])
            if (part := parts.pop(link, "")) in names:
                merges[_text(rest)[0]] = [*_merges(book.read(part))]
    return merges


def _merges(part: bytes) -> Iterator[MergedRange]:
    for kind, body in _records(part):
        if kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            yield (top, left), (bottom, right)


def _plain_cell(kind: int, body: bytes, next_column: int) -> tuple[int, bytes]:
    """Return a cell in a plain form. It starts with four bytes each for its column and style."""
    if kind in _SHORT_CELLS:
        kind, body = _SHORT_CELLS[kind], struct.pack("<I", next_column) + body
    if kind in (_ERROR, _FORMULA_ERROR):
        text = error_text(body[8])
        return _TEXT, body[:8] + struct.pack("<I", len(text)) + text.encode("utf-16-le")
    if kind == _RICH_TEXT:
        return _TEXT, body[:8] + body[9:]
    return kind, body


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _read_varint(part, at)
        length, at = _read_varint(part, at)
        yield kind, part[at : at + length]
        at += length


def _read_varint(part: bytes, at: int) -> tuple[int, int]:
    """Return a number that is kept seven bits to a byte, and where it ends."""
    value = 0
    for size, byte in enumerate(part[at : at + 4]):
        value |= (byte & 0x7F) << 7 * size
        if byte < 0x80:
            return value, at + size + 1
    raise ValueError("a record is cut short")


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _varint(value >> 7)


def _uint32(body: bytes) -> int:
    return int.from_bytes(body[:4], "little")


def _text(body: bytes) -> tuple[str, bytes]:
    """Return the text at the start, and what follows it."""
    end = 4 + 2 * _uint32(body)
    return body[4:end].decode("utf-16-le", "replace"), body[end:]
