"""Refuses a file of too many courses at a glance, since reading them all would take long."""

from collections.abc import Iterator, Sequence

from diligent.model.limits import MAX_COURSES
from diligent.model.row_rules import RowRules
from diligent.sheets.sheet import Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place
from diligent.transcripts.cells import is_number
from diligent.transcripts.guessing import ROWS_SEARCHED
from diligent.transcripts.headers import MARKS, Vocabulary
from diligent.transcripts.layout import find_tables
from diligent.transcripts.table import Table
from diligent.transcripts.words import means

_NO_MARK = ("blank", "unmarked", "passed", "not_taken", "credit_only", "no_credit", "void")


def check_size(
    place: Place, sheets: Sequence[Sheet], vocabulary: Vocabulary, rules: RowRules
) -> None:
    """Count by each sheet's first headers. Whatever this misses is refused once it is read."""
    if sum(len(row.cells) for sheet in sheets for row in sheet.rows) <= 2 * MAX_COURSES:
        return
    courses: set[object] = set()
    for sheet in sheets:
        top = Sheet(sheet.place, sheet.rows[:ROWS_SEARCHED])
        for table in find_tables(top, vocabulary).tables:
            if not table.of_contests:
                courses.update(_courses(table, sheet, rules))
            if len(courses) > MAX_COURSES:
                raise InputError(Message("table.too_many_courses", place, limit=MAX_COURSES))


def _courses(table: Table, sheet: Sheet, rules: RowRules) -> Iterator[str]:
    """Yield the code or name of each row that has credits, and a mark or a status that counts."""
    keys, credits, marks, statuses = (
        [column.position for column in table.having(*roles)]
        for roles in (["name"], ["credits"], MARKS, ["status"])
    )
    keys = [column.position for column in table.having("code")] + keys
    for _, cells, _ in sheet.rows:
        grade = next(filter(None, map(cells.get, marks)), "")
        counts = not (means(grade, *_NO_MARK) or rules.omits(grade)) or any(
            means(cells.get(at, ""), "open", "later") for at in statuses
        )
        if counts and is_number(cells.get(credits[0], "")):
            yield next(filter(None, map(cells.get, keys)), "")
