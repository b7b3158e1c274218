"""An exam timetable. It has no credits or marks, and only gives dates to other files' courses."""

from collections.abc import Iterable, Iterator

from diligent.model.checks import Checks
from diligent.model.record import CourseEntry
from diligent.sheets.sheet import Sheet
from diligent.transcripts.exam_dates import DateReader, with_date_guessed
from diligent.transcripts.guessing import Heading, are_marks, may_be_guessed
from diligent.transcripts.headers import MARKS, Vocabulary
from diligent.transcripts.table import Table, TableRow

_OF_OTHER_TABLES = ("credits", "points", "contest", *MARKS)


def find_timetable(sheet: Sheet, heading: Heading, vocabulary: Vocabulary) -> Table | None:
    """Return the table under a header of names or codes, and dates."""
    head = heading.row
    table = Table(sheet.place, False, ())
    table.set_columns(vocabulary.columns({}, head.cells, upper_is_header=False))
    if table.having(*_OF_OTHER_TABLES) or not table.having("name", "code"):
        return None
    unknown = (column for column in table.having("") if may_be_guessed(column.header))
    if any(are_marks(heading.below[column.position]) for column in unknown):
        return None
    rows = (row for row in sheet.rows if row.number > head.number and row.cells != head.cells)
    table.rows = [TableRow(table, row.number, row.cells) for row in rows]
    with_date_guessed(table, "exam_date", "any_date")
    for role in "name", "code", "date":
        table.chosen[role] = sorted(table.having(role), key=lambda c: (not c.named, c.rank))[:1]
    table.chosen["name"] = table.chosen["name"] or table.chosen["code"]
    table.rows = list(filter(_is_exam, table.rows))
    return table if table.chosen["date"] else None


def _is_exam(row: TableRow) -> bool:
    """Say whether a row is an exam, and not a heading that is merged across the table."""
    return bool(row.name) and len(set(row.cells.values())) > 1


def read_exams(
    rows: Iterable[TableRow], dates: DateReader, checks: Checks
) -> Iterator[CourseEntry]:
    """Yield each exam that has a date, as an entry that can be joined to its course."""
    for row in rows:
        if not row.under(row.table.chosen["date"][0]):
            dates.note_unclear(row)
        elif day := dates.read(row, checks):
            with checks:
                keys = {"code": row.code, "resit": row.is_resit, "source": row.place}
                yield CourseEntry(name=row.name, credits=0, date=day, imported=True, **keys)  # type: ignore[arg-type]
