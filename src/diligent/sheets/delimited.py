"""Reads text with commas, semicolons or tabs between its cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from diligent.sheets.sheet import CellCounter, Row, Sheet, tidy
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step

_SEPARATORS = ",;\t，"
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t ]*[\r\n]', re.I)
_SAMPLE = 100_000  # characters, in which to look for the header
_FORMULA = re.compile(r"'*[-=+@]")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports stop Excel from dropping leading zeros


def escape_formula(text: str) -> str:
    """Return text that a spreadsheet will not run as a formula, and that reads back as it was."""
    return f"'{text}" if _FORMULA.match(text) else text


def _unescaped(text: str) -> str:
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return tidy(kept[1]) if kept else text


def read_delimited(text: str, place: Place, is_header: Callable[[str], object]) -> Sheet:
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _likeliest_separator(text[:_SAMPLE], is_header)
    sheet, counter = Sheet(place), CellCounter(place)
    for number, fields in enumerate(_records(text, separator, place), 1):
        if any(fields):
            counter.add(rows=1, cells=len(fields) - fields.count(""), width=len(fields))
            cells = {i: _unescaped(cell) for i, cell in enumerate(map(tidy, fields)) if cell}
            sheet.rows.append(Row(number, cells, len(fields)))
    return sheet


def _likeliest_separator(sample: str, is_header: Callable[[str], object]) -> str:
    """Return the separator that shows the most headers in one line, or else the most cells."""

    def merit(separator: str) -> tuple[int, int]:
        records = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        return max(
            (sum(bool(is_header(cell.strip(' "'))) for cell in fields), len(fields))
            for fields in [[], *islice(records, 200)]
        )

    return max(_SEPARATORS, key=merit)


def _records(text: str, separator: str, place: Place) -> Iterator[list[str]]:
    """Yield each row's cells. Reading is strict, or an unclosed quote would swallow later rows."""
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        line, start = reader.line_num + 1, lines.tell()
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error:
            record = text[start : lines.tell()]
            here, limit = (*place, Step("line", line)), csv.field_size_limit()
            if len(record) >= limit:
                raise InputError(Message("file.long_cell", here, limit=limit)) from None
            if reader.line_num > line or record.count('"') % 2:
                raise InputError(Message("file.open_quote", here)) from None
            yield next(csv.reader([record], delimiter=separator, skipinitialspace=True))
