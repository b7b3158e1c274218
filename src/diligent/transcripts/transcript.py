"""A file's grids as a transcript: its tables, with their columns chosen, and their rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from diligent.model.remarks import Findings, Note
from diligent.model.row_rules import NO_MARKS
from diligent.schools.overlay import RulesInForce
from diligent.sheets.formats import read_sheets
from diligent.sheets.sheet import Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Question, Step, in_file
from diligent.text.reading import Source
from diligent.transcripts.columns import choose_columns
from diligent.transcripts.guessing import (
    ROWS_SEARCHED,
    Heading,
    guessed_headers,
    likeliest_heading,
)
from diligent.transcripts.headers import MARKS, ROW_NUMBER, Vocabulary
from diligent.transcripts.layout import Layout, find_tables
from diligent.transcripts.printed_totals import Figure, printed_figures
from diligent.transcripts.size import check_size
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.timetable import find_timetable
from diligent.transcripts.unread import notes_on_strays
from diligent.transcripts.words import FALLBACK, fits


@dataclass(frozen=True)
class Transcript:
    """The courses and prizes that a file lists. Unless it `is_read`, its findings say why.

    Each of its `rows` has its term, code and place. `figures` are the totals that it prints.
    Its `timetables` list no courses, but only their exams.
    `decisions` has each row that the student has switched on or off, whatever the rules say.
    """

    name: str
    findings: Findings
    tables: Sequence[Table] = ()
    rows: Sequence[TableRow] = ()
    figures: Sequence[Figure] = ()
    decisions: Mapping[Place, bool] = field(default_factory=dict)
    timetables: Sequence[Table] = ()

    @property
    def is_read(self) -> bool:
        return bool(self.tables or self.timetables)

    @property
    def exams(self) -> list[TableRow]:
        return [row for table in self.timetables for row in table.rows]


def read_transcript(
    source: Source, rules: RulesInForce, sheets: Sequence[Sheet] | None = None
) -> Transcript:
    """Find the tables in a file, or in its `sheets` if they are read already."""
    vocabulary = Vocabulary(rules.rows.column)
    try:
        sheets = read_sheets(source, vocabulary.role) if sheets is None else sheets
        if not (rules.rows.only or rules.rows.exclude):
            check_size(in_file(source.name), sheets, vocabulary, rules.rows)
        return _transcript(source.name, sheets, vocabulary, rules)
    except InputError as error:
        return Transcript(source.name, Findings(error.problems))


def _transcript(
    name: str, sheets: Sequence[Sheet], vocabulary: Vocabulary, rules: RulesInForce
) -> Transcript:
    layouts = [find_tables(sheet, vocabulary) for sheet in sheets]
    headings = [likeliest_heading(sheet, vocabulary) for sheet in sheets]
    has_table, timetables = any(layout.tables for layout in layouts), {}
    for at, (sheet, heading) in enumerate(zip(sheets, headings, strict=True)):
        if not heading:
            continue
        if not layouts[at].tables and (timetable := find_timetable(sheet, heading, vocabulary)):
            timetables[at] = timetable
        elif layouts[at].tables or not has_table:  # beside a sure table, another may be anything
            layouts[at] = _by_cells(sheet, heading, vocabulary, rules) or layouts[at]
    summaries = _summaries([table for layout in layouts for table in layout.tables])
    findings = [finding for layout in layouts for finding in layout.findings]
    all_tables, all_rows, figures = [], [], []
    for at, (sheet, layout) in enumerate(zip(sheets, layouts, strict=True)):
        if at in timetables:
            continue
        tables = [table for table in layout.tables if table not in summaries]
        rows = [row for row in layout.rows if row.table not in summaries]
        for table in tables:
            findings += choose_columns(table, rules.rules, NO_MARKS not in rules.rows.column)
        findings += _passed_over(sheet, layout.tables, tables, bool(rows))
        findings += notes_on_strays(sheet, layout.tables)
        figures += printed_figures(sheet, tables, rows)
        all_tables += tables
        all_rows += rows
    if not (all_tables or timetables):
        raise InputError(*_no_table(in_file(name), sheets, headings, vocabulary))
    exams = list(timetables.values())
    return Transcript(name, Findings(findings), all_tables, all_rows, figures, timetables=exams)


def _by_cells(
    sheet: Sheet, heading: Heading, vocabulary: Vocabulary, rules: RulesInForce
) -> Layout | None:
    """Find the tables again, if the cells show what a header does not."""
    if not (guesses := list(guessed_headers(heading, vocabulary))):
        return None
    layout = find_tables(sheet, Vocabulary([*guesses, *rules.rows.column]))
    for role, header in (each for each in guesses if each.key != ROW_NUMBER):
        values = {"role": role, "what": Message(f"common.{role}"), "header": header}
        layout.findings.append(Note("warning.guessed", sheet.place, **values))
    return layout if layout.tables else None


def _passed_over(
    sheet: Sheet, found: list[Table], read: list[Table], has_rows: bool
) -> Iterator[Note]:
    """Say what of a sheet is not read, and what is read though it is hidden."""
    if not read:
        yield Note("warning.no_table", sheet.place)
        return
    for row in (row for table in found if table not in read for row in table.rows[:1]):
        yield Note("warning.other_table", (*sheet.place, Step("row", row.number - 1)))
    if sheet.hidden and has_rows:
        yield Note("warning.hidden_sheet", sheet.place)


def _summaries(tables: Sequence[Table]) -> list[Table]:
    """Return the tables that sum up credits, as "Subject, Units" does beside a real table."""
    of_courses = [table for table in tables if not table.of_contests]
    doubtful = [
        table
        for table in of_courses
        if any(c.rank >= FALLBACK and not c.named for c in table.having("name", "credits"))
        and not (table.having("status", "points", *MARKS) or table.has_estimates)
        and not any(fits(column.header, "bare_total") for column in table.columns)
    ]
    return doubtful if len(doubtful) < len(of_courses) else []


def _no_table(
    place: Place,
    sheets: Sequence[Sheet],
    headings: Sequence[Heading | None],
    vocabulary: Vocabulary,
) -> list[Message]:
    """Ask for each column that neither the headers nor the cells show."""
    found = [(sheet, heading) for sheet, heading in zip(sheets, headings, strict=True) if heading]
    if not found:
        return [Message("table.no_table", place)]
    firsts = (row.cells.get(0) for sheet in sheets for row in sheet.rows[:ROWS_SEARCHED])
    if not {"[[course]]", "[rules]"}.isdisjoint(firsts):
        return [Message("table.is_plan_file", place)]

    def roles(heading: Heading) -> set[str]:
        guessed = (guess.key for guess in guessed_headers(heading, vocabulary))
        return {*filter(None, map(vocabulary.role, heading.row.cells.values())), *guessed}

    sheet, heading = max(found, key=lambda each: (len(roles(each[1])), len(each[1].row.cells)))
    headers = list(heading.row.cells.values())

    def question(role: str) -> Question:
        likely = heading.candidates(role, vocabulary)
        return Question(
            "question.either_header" if likely[1:] else "question.no_header",
            sheet.place,
            setting="column",
            choices=[f"{role}={header}" for header in dict.fromkeys([*likely, *headers])],
            role=role,
            what=Message(f"common.{role}"),
            row=heading.row.number,
            headers=likely if likely[1:] else headers,
            answer=Message("question.header_to_fill", role=role),
        )

    missing = [role for role in ("name", "credits") if role not in roles(heading)]
    return list(map(question, missing or ["name", "credits"]))
