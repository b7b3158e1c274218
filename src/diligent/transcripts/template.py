"""A table ready for the student's estimates.

A transcript's rows are copied, never judged, so the same settings give the same plan from either.
"""

from collections.abc import Sequence
from itertools import count, groupby

from diligent.model.checks import CureError
from diligent.model.row_rules import TERM_COLUMNS, USUAL_COLUMNS
from diligent.schools.overlay import RulesInForce
from diligent.sheets.writing import Block, Book
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.numerals import plain
from diligent.text.reading import Source
from diligent.text.voice import Voice
from diligent.transcripts.cells import is_number, number
from diligent.transcripts.courses import CourseReader
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.headers import CONTEST_ROLES, MARKS, SHARED_ROLES, Column
from diligent.transcripts.mark_parts import parts_of_marks
from diligent.transcripts.selection import unknown_columns
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.transcript import read_transcript

_STUDY_ROLES = ("target 1", "hours 1", "target 2", "hours 2")
_OWN_ROLES = (
    "code",
    "name",
    "credits",
    "mark",
    "out_of",
    "points",
    "status",
    *USUAL_COLUMNS,
    *_STUDY_ROLES,
    "weight",
    "counts_in",
    *TERM_COLUMNS,
)
_IF_PRESENT = ("code", "out_of", "points", "counts_in", "share")
_COURSE_ROLES = tuple(role for role in _OWN_ROLES if role not in _IF_PRESENT)
_TO_COME = (*SHARED_ROLES, "enter")
_PRIZE_ROLES = (*(role for role in CONTEST_ROLES if role not in _IF_PRESENT + _TO_COME), *_TO_COME)
# A date is text, or a spreadsheet would give next January's exam this year.
_TEXT_ROLES = (
    "name",
    "code",
    "student",
    "person",
    "contest",
    "prize",
    "group",
    "counts_in",
    "date",
    "",
)


def example(voice: Voice) -> Book:
    def block(kind: str, roles: Sequence[str]) -> list[Block]:
        return [_block(roles, [row.split("|") for row in voice.say(kind).splitlines()], voice)]

    courses = block("starter.course_rows", _COURSE_ROLES)
    return _book(courses, block("starter.prize_rows", _PRIZE_ROLES), voice)


def from_transcript(source: Source, rules: RulesInForce, voice: Voice) -> Book:
    """Copy a transcript. The headers are in Chinese if the voice or the transcript is."""
    transcript = read_transcript(source, rules)
    courses = [row for row in transcript.rows if not row.table.of_contests]
    # Reading finds any bad cell. Questions about words and retakes are for `plan`.
    reader, dates = CourseReader(rules, (), count()), DateReader(None, None, are_used=False)
    parts, problems = parts_of_marks(courses), transcript.findings.problems
    problems += unknown_columns([transcript], rules) if transcript.tables else ()
    for at, row in enumerate(courses):
        entries, found = ([], []) if id(row) in parts else reader.read(row, dates)
        problems += (each for each in found if isinstance(each, Message))
        if entries and not entries[-1].is_waiting:
            courses[at] = _without_named_estimates(row)
    if transcript.is_read and not courses:
        problems.append(
            Message("table.only_header", [*transcript.tables, *transcript.timetables][0].place)
        )
    if problems:
        raise InputError(*problems)
    if not courses[0].table.chosen["name"][0].header.isascii():
        voice = Voice("zh")
    prizes = _blocks([row for row in transcript.rows if row.table.of_contests], voice)
    return _book(_blocks(courses, voice), prizes or [_block(_PRIZE_ROLES, [], voice)], voice)


def _without_named_estimates(row: TableRow) -> TableRow:
    """Drop the cells that, under our headers, would open a finished course."""
    named = {c.position for c in row.table.having("coursework", *USUAL_COLUMNS) if c.named}
    cells = {at: text for at, text in row.cells.items() if at not in named}
    return row._replace(cells=cells)


def _book(courses: list[Block], contests: list[Block], voice: Voice) -> Book:
    return {voice.say("starter.courses"): courses, voice.say("starter.contests"): contests}


def _header(role: str, voice: Voice, of_contests: bool = False) -> str:
    if of_contests and role == "date":
        return voice.say("starter.contest_date")
    name, _, number = role.partition(" ")
    return voice.say(f"starter.{name}_numbered" if number else f"starter.{name}", number=number)


def _block(roles: Sequence[str], rows: list[list[str]], voice: Voice) -> Block:
    return Block(
        [_header(role, voice, "contest" in roles) for role in roles], rows, _as_text(roles)
    )


def _as_text(roles: Sequence[str]) -> frozenset[int]:
    return frozenset(at for at, role in enumerate(roles) if role in _TEXT_ROLES)


def _blocks(rows: Sequence[TableRow], voice: Voice) -> list[Block]:
    """Make a block of each run of rows whose tables have the same headers."""
    layouts = {table: _layout(table, voice) for table in {row.table for row in rows}}
    headers = {table: [header for header, _, _ in layout] for table, layout in layouts.items()}
    blocks = []
    for header, group in groupby(rows, lambda row: headers[row.table]):
        run = list(group)
        cells = [[_cell(row, *entry[1:]) for entry in layouts[row.table]] for row in run]
        blocks.append(
            Block(header, cells, _as_text([role for _, role, _ in layouts[run[0].table]]))
        )
    return blocks


def _layout(table: Table, voice: Voice) -> list[tuple[str, str, Column | None]]:
    """Return each header, its role and, unless it is one of ours, the column to copy."""
    if table.of_contests:
        added = [role for role in ("chance", *_TO_COME) if not table.chosen[role]]
        return [
            *(
                (_header(c.role, voice, True) if c.named and c.role else c.header, c.role, c)
                for c in table.columns
            ),
            *((_header(role, voice, True), role, None) for role in added),
        ]
    ours = [role for role in _OWN_ROLES if role not in _IF_PRESENT or table.chosen[role]]
    beside = _letters_beside_marks(table) + table.chosen.get("in_numbers", [])
    others = [
        c for c in table.columns if c.header and (c.role not in (*ours, *MARKS) or c in beside)
    ]
    return [(_header(role, voice), role, None) for role in ours] + [
        (column.header, column.role, column) for column in others
    ]


def _letters_beside_marks(table: Table) -> list[Column]:
    """Return the columns of letters beside marks. A selector may go by them in the copy too."""
    marks = table.chosen["mark"]
    numbers = [c for c in marks if any(map(is_number, table.texts(c)))]
    return [column for column in marks if column not in numbers] if numbers else []


def _cell(row: TableRow, role: str, column: Column | None) -> str:
    if column in row.table.chosen.get("later", ()) and row.has_final_mark:
        return ""
    if role == "mark" and row.excuse:
        return row.excuse
    own = None if column else next(row.filled(role), None)
    if own and row.note(own):
        column = own
    if role == "mark" and own and row.out_of(own) not in ("", row.text("out_of")):
        return f"{row.value(own)}/{row.out_of(own)}"
    text = row.under(column) if column else row.text(role)
    if role in ("mark", "points", "credits") and is_number(text):
        try:
            return plain(number(text, role))
        except CureError:  # on a row that does not count
            return text
    return text
