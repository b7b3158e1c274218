"""A file's grids as a transcript: its tables, with their columns chosen, and their rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from diligent.model.remarks import Findings, Note
from diligent.schools.overlay import RulesInForce
from diligent.sheets.formats import read_sheets
from diligent.sheets.sheet import Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Question, Step, in_file
from diligent.text.reading import Source
from diligent.transcripts.columns import choose_columns
from diligent.transcripts.headers import MARKS, Vocabulary
from diligent.transcripts.layout import find_tables
from diligent.transcripts.printed_totals import Figure, printed_figures
from diligent.transcripts.size import check_size
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import FALLBACK, fits

_ROWS_SEARCHED = 50


@dataclass(frozen=True)
class Transcript:
    """The courses and prizes that a file lists. With no `tables`, its findings say why.

    Each of its `rows` has its term, code and place. `figures` are the totals that it prints.
    `decisions` has each row that the student has switched on or off, whatever the rules say.
    """

    name: str
    findings: Findings
    tables: Sequence[Table] = ()
    rows: Sequence[TableRow] = ()
    figures: Sequence[Figure] = ()
    decisions: Mapping[Place, bool] = field(default_factory=dict)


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
    summaries = _summaries([table for layout in layouts for table in layout.tables])
    findings = [finding for layout in layouts for finding in layout.findings]
    all_tables, all_rows, figures = [], [], []
    for sheet, layout in zip(sheets, layouts, strict=True):
        tables = [table for table in layout.tables if table not in summaries]
        rows = [row for row in layout.rows if row.table not in summaries]
        findings += (found for table in tables for found in choose_columns(table, rules.rules))
        findings += _passed_over(sheet, layout.tables, tables, bool(rows))
        figures += printed_figures(sheet, tables, rows)
        all_tables += tables
        all_rows += rows
    if not all_tables:
        raise InputError(*_no_table(in_file(name), sheets, vocabulary))
    return Transcript(name, Findings(findings), all_tables, all_rows, figures)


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


def _no_table(place: Place, sheets: Sequence[Sheet], vocabulary: Vocabulary) -> list[Message]:
    rows = [(sheet, row) for sheet in sheets for row in sheet.rows[:_ROWS_SEARCHED] if row.cells]
    if not rows:
        return [Message("table.no_table", place)]
    if any(row.cells.get(0) in ("[[course]]", "[rules]") for _, row in rows):
        return [Message("table.is_plan_file", place)]

    def roles(texts: dict[int, str]) -> set[str]:
        return set(filter(None, map(vocabulary.role, texts.values())))

    sheet, row = max(rows, key=lambda found: (len(roles(found[1].cells)), len(found[1].cells)))
    missing = [role for role in ("name", "credits") if role not in roles(row.cells)]
    headers = list(row.cells.values())
    return [
        Question(
            "question.no_header",
            sheet.place,
            setting="column",
            choices=[f"{role}={header}" for header in headers],
            role=role,
            what=Message(f"common.{role}"),
            row=row.number,
            headers=headers,
            answer=Message("question.header_to_fill", role=role),
        )
        for role in missing or ["name", "credits"]
    ]
