"""Names what is not read, where it may be meant to count: estimates, or a line like a course."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from diligent.model.remarks import Note
from diligent.sheets.sheet import Sheet
from diligent.sheets.text_kinds import is_like_a_course
from diligent.text.messages import Step
from diligent.transcripts.cells import is_number
from diligent.transcripts.headers import CONTEST_ROLES, Column
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import has, means

_READ_BY_WORDS = ("doubt", "elective", "part", "in_numbers")
_MOST_STRAYS = 10


def notes_on_unread(
    table: Table, opened: Collection[int], selected: Collection[Column]
) -> Iterator[Note]:
    """Name the columns not read. The student `opened` these rows, and rules use the `selected`."""
    unread = [column for column in _unused(table) if column not in selected]
    if not unread:
        return
    if table.of_contests or (table.has_estimates and opened):
        filled = _filled(table.rows)
    else:  # it may be an export, whose own columns are filled for finished courses too
        to_come = [row for row in table.rows if row.number in opened or _is_unmarked(row)]
        numbers = {row.number for row in to_come}
        finished = [row for row in table.rows if row.number not in numbers]
        filled = _filled(to_come) - _filled(finished)
        if not table.has_estimates:
            cells = (cell for row in to_come for cell in row.cells.items() if opened or finished)
            filled &= {at for at, text in cells if is_number(text)}
    if headers := [column.header for column in unread if column.position in filled]:
        yield Note("warning.unread_columns", table.place, headers=headers, count=len(headers))


def notes_on_strays(sheet: Sheet, tables: Sequence[Table]) -> Iterator[Note]:
    """Name each line that looks like a course and has no cells, as can happen in a PDF."""
    read = {row.number for table in tables for row in table.rows}
    lines = (row for row in sheet.rows if tables and len(row.cells) == 1 and row.number not in read)
    strays = (
        (r.number, text) for r in lines for text in r.cells.values() if is_like_a_course(text)
    )
    for number, text in islice(strays, _MOST_STRAYS):
        yield Note("warning.stray", (*sheet.place, Step("row", number)), text=text)


def _filled(rows: Iterable[TableRow]) -> set[int]:
    return {at for row in rows for at, text in row.cells.items() if not means(text, "blank")}


def _is_unmarked(row: TableRow) -> bool:
    return means(row.text("mark"), "blank", "unmarked")


def _unused(table: Table) -> list[Column]:
    roles = ["", "not_mark"]
    if not table.of_contests:
        studied = {role for pair in table.study_columns for role in pair}
        roles += [role for role in CONTEST_ROLES if role not in studied]
    read = {column for role in _READ_BY_WORDS for column in table.chosen.get(role, ())}
    return [
        column
        for column in table.having(*roles)
        if column.header
        and not (column.named or column in read or has(column.header, "describing"))
    ]
