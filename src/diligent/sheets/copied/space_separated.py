"""Reads copied text with only spaces between its columns, though names hold spaces too.

Every way to share out a line's words among the columns is tried, and the table's other lines say
which is meant. A line is refused if the ways that remain differ in its credits or its mark.
"""

import re
from collections.abc import Sequence
from itertools import groupby

from diligent.sheets.cell_values import is_number, is_value
from diligent.sheets.copied.likeliest_readings import likeliest_readings
from diligent.sheets.copied.line_readings import (
    CELL_GAP,
    Columns,
    CopiedLine,
    Reading,
    Search,
    bare,
    whole_part,
)
from diligent.sheets.limits import MAX_COPIED_LINES, MAX_COPIED_WORDS
from diligent.sheets.sheet import Row, Sheet, tidy
from diligent.sheets.text_kinds import (
    HEADING,
    MARKS,
    PAGE_NUMBER,
    TERM,
    TOTALS,
    YEAR,
    Role,
    is_header,
    is_page_or_term,
    printed_width,
    unwrapped,
)
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step

_SOFT_HYPHEN = re.compile("[\xad\ufffe]")
_PUNCTUATED = re.compile("[:：]$|[,;]")
_MOST_WRAPS = 6
_MOST_LETTERS = 20  # lines of one character in a row; a heading written downwards has fewer


def read_space_separated(lines: Sequence[str], place: Place, role: Role) -> Sheet | None:
    """Return the table, or None if no line is a header. Lines outside it go in column 0."""
    lines = [tidy(_SOFT_HYPHEN.sub("", line).replace("\t", "  ")).strip("| ") for line in lines]
    if not any(_header(line, role) for line in lines[:MAX_COPIED_LINES]):
        return None
    if len(lines) > MAX_COPIED_LINES:
        raise InputError(Message("pdf.too_many_lines", place, limit=MAX_COPIED_LINES))
    runs = groupby(len(line) for line in lines if line)
    if any(length == 1 and len(list(run)) >= _MOST_LETTERS for length, run in runs):
        raise InputError(Message("pdf.in_letters", place))
    sheet, tables = Sheet(place), dict[Reading, _Table]()
    table, search = None, Search(place)
    for number, text in enumerate(lines, 1):
        if headers := _header(text, role):
            table = tables.setdefault(headers, _Table(headers, role, search))
            sheet.rows.append(Row(number, dict(enumerate(headers, 1))))
        elif table and text:
            table.lines.append(CopiedLine(number, text, table.readings(text)))
        elif text:
            sheet.rows.append(Row(number, {0: text}))
    first = next(iter(tables.values()))
    doubts = [
        Message("pdf.above_header", (*place, Step("line", row.number)), text=row.cells[0])
        for row in sheet.rows
        if first.is_a_course(row.cells.get(0, ""))
    ]
    for table in tables.values():
        for line in likeliest_readings(table.with_wrapped_names_joined(), table):
            if len(line.readings) == 1:
                cells = {column: text for column, text in enumerate(line.readings[0], 1) if text}
                sheet.rows.append(Row(line.number, cells))
            elif not line.readings and (TOTALS.search(line.text) or not _holds_values(line.text)):
                sheet.rows.append(Row(line.number, {0: line.text}))
            else:
                doubts.append(_doubt(line, table.headers, place))
    if doubts:
        raise InputError(*doubts)
    sheet.rows.sort(key=lambda row: row.number)
    return sheet


def _doubt(line: CopiedLine, headers: Reading, place: Place) -> Message:
    here = (*place, Step("line", line.number))
    if not line.readings:
        return Message("pdf.no_reading", here, text=line.text, headers=list(headers))
    one, other = (" | ".join(cell or "-" for cell in reading) for reading in line.readings[:2])
    return Message("pdf.two_readings", here, text=line.text, one=one, other=other)


def _header(text: str, role: Role) -> Reading:
    """Return its cells if the line is a header. Words that make a known header stay together."""
    cells = CELL_GAP.split(text)
    words = " ".join(cells).split()
    if len(words) > MAX_COPIED_WORDS or any(map(is_number, words)):
        return ()
    if len(cells) < 3 or not is_header(cells, role):
        cells = _grouped(words, role)
    known = sum(bool(role(cell)) for cell in cells)  # a sentence may speak of courses and credits
    is_prose = 4 * known < len(cells) or any(map(_PUNCTUATED.search, cells))
    return tuple(cells) if is_header(cells, role) and not is_prose else ()


def _grouped(words: list[str], role: Role) -> list[str]:
    """Return the longest known headers. "Course Credits" is two if the name has no other."""
    cells = []
    while words:
        count = next((n for n in (4, 3, 2) if role(" ".join(words[:n]))), 1)
        if len(words[0]) == 1 and words[0].isascii():  # L, T, P and C each have a number
            count = 1
        cells.append(" ".join(words[:count]))
        words = words[count:]
    if "name" not in map(role, cells):
        for at, (first, *rest) in enumerate(map(str.split, cells)):
            if role(first) == "name" and role(" ".join(rest)) in ("credits", "type", *MARKS):
                return [*cells[:at], first, " ".join(rest), *cells[at + 1 :]]
    return cells


def _holds_values(text: str) -> bool:
    words = (bare("credits", bare("mark", word)) for word in text.split())
    numbers = [word for word in words if is_number(word) and whole_part(word) <= 100]
    if is_page_or_term(text) or not numbers:
        return False
    return len(numbers) > 1 or not YEAR.search(text)


def _is_aside(text: str) -> bool:
    return any(kind.search(text) for kind in (TERM, HEADING, PAGE_NUMBER, TOTALS))


class _Table(Columns):
    """One header's columns, with the lines under it."""

    def __init__(self, headers: Reading, role: Role, search: Search) -> None:
        super().__init__(headers, role, search)
        self.lines: list[CopiedLine] = []

    def is_a_course(self, text: str) -> bool:
        readings = [] if _is_aside(text) else self.readings(text)
        return any(all(is_value(one[at]) for at in self.values[:2]) for one in readings)

    def with_wrapped_names_joined(self) -> list[CopiedLine]:
        """Return the lines, each joined to those above it that hold the start of its name."""
        names = (name for line in self.lines for name in self._names(line))
        longest = max(map(printed_width, names), default=0)
        lines: list[CopiedLine] = []
        page = 1  # whose bare number may stand between two courses
        for line in self.lines:
            if line.text == str(page) and lines and self._is_whole(lines[-1]):
                page += 1
                continue
            above: list[CopiedLine] = []
            for other in reversed(lines[-_MOST_WRAPS:] if _holds_values(line.text) else []):
                is_a_row = self._is_whole(other) or (other.readings and line.readings)
                if is_a_row or _is_aside(other.text):
                    break
                above.insert(0, other)
            while above:
                whole = self._joined([*above, line])
                # A line is broken only when it is full.
                is_full = 3 * printed_width(above[0].text) > 2 * longest and "  " not in line.text
                if whole.readings and (
                    is_full or self._fewest_empty(whole) < self._fewest_empty(line)
                ):
                    line = whole
                    del lines[-len(above) :]
                    break
                del above[0]
            lines.append(line)
        return lines

    def _names(self, line: CopiedLine) -> list[str]:
        cells = zip(self.kinds, next(iter(line.readings), ()), strict=False)
        return [text for kind, text in cells if kind == "name"]

    def _is_whole(self, line: CopiedLine) -> bool:
        return any(all(one[at] for at in self.values if at < self.width) for one in line.readings)

    def _fewest_empty(self, line: CopiedLine) -> int:
        return min((self.gaps(reading)[0] for reading in line.readings), default=len(self.kinds))

    def _joined(self, lines: list[CopiedLine]) -> CopiedLine:
        text = " ".join(line.text for line in lines)
        readings = [
            tuple(
                unwrapped(cell.split()) if kind == "name" else cell
                for kind, cell in zip(self.kinds, reading, strict=True)
            )
            for reading in self.readings(text)
        ]
        return CopiedLine(lines[0].number, text, readings)
