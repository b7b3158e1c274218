"""Finds what calamine does not tell of an .xls or an .et (MS-XLS): its password and its errors."""

import io
import struct
from collections.abc import Iterator

from olefile import OleFileIO

from diligent.sheets.displayed_values import (
    error_text,
)
from diligent.sheets.sheet import CellCounter, Position
from diligent.text.errors import InputError
from diligent.text.messages import Message

_FORMULA, _END, _PASSWORD, _SHEET, _BOOL_OR_ERROR, _BEGIN = 0x06, 0x0A, 0x2F, 0x85, 0x205, 0x809
_PAIR = struct.Struct("<HH")
_SECTOR = 512
_MOST_INDEX_BYTES = 1 << 20  # the largest file that we take needs a quarter of this


class _LimitedReads(io.BytesIO):
    """A file that gives out only so many bytes, since olefile follows a looped chain for GiB."""

    allowed = _MOST_INDEX_BYTES

    def read(self, size: int | None = -1) -> bytes:
        self.allowed -= max(size or 0, _SECTOR)
        if self.allowed < 0:
            raise InputError(Message("file.damaged_workbook"))
        return super().read(size)


def workbook_stream(data: bytes) -> bytes:
    """Return the records of the workbook, from the compound file (MS-CFB) around them."""
    with OleFileIO(file := _LimitedReads(data)) as streams:
        if streams.exists("EncryptedPackage"):  # an .xlsx with a password
            raise InputError(Message("file.encrypted"))
        file.allowed += len(data)
        return bytes(
            streams.openstream("Workbook" if streams.exists("Workbook") else "Book").read()
        )


def xls_errors(data: bytes) -> list[dict[Position, str]]:
    """Return the cells that hold an error, sheet by sheet. Refuse a file with a password."""
    stream = workbook_stream(data)
    records = [record for record in _records(stream, 0) if record[0] in (_PASSWORD, _SHEET)]
    if _PASSWORD in dict(records):
        raise InputError(Message("file.encrypted"))
    if not records:  # calamine may still find sheets, whose errors would pass for empty cells
        raise InputError(Message("file.damaged_workbook"))
    counter = CellCounter(())
    return [_errors(stream, int.from_bytes(body[:4], "little"), counter) for _, body in records]


def _errors(stream: bytes, start: int, counter: CellCounter) -> dict[Position, str]:
    errors = {}
    for kind, body in _records(stream, start):
        if kind == _BOOL_OR_ERROR and body[7:8] == b"\1":
            code = body[6]
        elif kind == _FORMULA and body[6:7] == b"\2" and body[12:14] == b"\xff\xff":
            code = body[8]  # the bytes on either side may be anything
        else:
            continue
        counter.add(cells=1)
        row, column = _PAIR.unpack_from(body)
        errors[row, column] = error_text(code)
    return errors


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records of the part that starts here, without those of a chart within it."""
    depth = 0
    while at + _PAIR.size <= len(stream):
        kind, length = _PAIR.unpack_from(stream, at)
        at += _PAIR.size + length
        depth += (kind == _BEGIN) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at - length : at]
