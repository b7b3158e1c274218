"""The tables of all the files that are read together."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import itemgetter

from diligent.loading.findings import Findings
from diligent.loading.grades import top_points
from diligent.model.grading import Grading
from diligent.model.group_tree import Tree
from diligent.model.names import CourseNames
from diligent.model.parts import Contest
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.model.selectors import selector
from diligent.sheets.formats import read_sheets
from diligent.sheets.sheet import Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Question, Step, in_file
from diligent.text.reading import Source
from diligent.transcripts.columns import ask_if_past_scale, choose_columns
from diligent.transcripts.contests import read_contests
from diligent.transcripts.courses import AttemptReader
from diligent.transcripts.cross_check import compare_totals
from diligent.transcripts.electives import kinds_of, warn_of_types
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.headers import MARKS, Vocabulary
from diligent.transcripts.layout import find_tables
from diligent.transcripts.printed_totals import Figure, printed_figures
from diligent.transcripts.programmes import warn_of_programmes
from diligent.transcripts.retakes import Attempt
from diligent.transcripts.review import Decision, Reviewed
from diligent.transcripts.row_filters import Chooser
from diligent.transcripts.selection import check_named_columns, select
from diligent.transcripts.size import check_size
from diligent.transcripts.table import Line, Table
from diligent.transcripts.unread import warn_of_unread
from diligent.transcripts.words import FALLBACK, fits

_ROWS_SEARCHED = 50
_NEXT_SCALE = Fraction(5, 4)  # a school's own scale may reach 4.3 or 5 where a common one has 4


@dataclass
class TableFile:
    tables: list[Table] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    decide: Decision = lambda _: None


class Tables:
    """Call `attempts` first, which decides what rows of either kind count, and `contests` last."""

    def __init__(
        self,
        sources: Sequence[Source],
        row_rules: RowRules,
        rules: Rules,
        grading: Grading,
        dates: DateReader,
        findings: Findings,
    ) -> None:
        self._row_rules, self._rules, self._grading = row_rules, rules, grading
        self._dates, self._findings = dates, findings
        self._files: list[TableFile] = []
        self._kept: list[Line] = []
        for source in sources:
            with findings.checks:
                self._files.append(read_table_file(source, row_rules, rules, findings))
        self.all_read = len(self._files) == len(sources)
        self.tables = [table for file in self._files for table in file.tables]
        if self.all_read:
            check_named_columns(self.tables, row_rules, findings)

    def attempts(self, chooser: Chooser) -> list[list[Attempt]]:
        """Those of each file."""
        lines = [line for file in self._files for line in file.lines]
        decided = {id(line): file.decide(line) for file in self._files for line in file.lines}
        self._findings.lines = lines
        self._kept = select(lines, decided, chooser, self._grading, self._findings)
        courses = {id(line) for line in self._kept if not line.table.of_contests}
        reader = AttemptReader(
            self._row_rules,
            self._grading,
            self._rules.fail_below,
            chooser.groups,
            self._dates,
            self._findings,
        )
        attempts = [
            [
                attempt
                for line in file.lines
                if id(line) in courses
                for attempt in reader.read(line, decided[id(line)] is True)
            ]
            for file in self._files
        ]
        reader.finish()
        self._check_points([attempt for of_file in attempts for attempt in of_file])
        return attempts

    def _check_points(self, attempts: Sequence[Attempt]) -> None:
        """A student with points may have named the wrong scale, or a pass mark in points."""
        points = [
            (a.points, a.line) for a in attempts if a.points and a.line and a.line.text("points")
        ]
        if points and (top := top_points(self._grading)):
            most, line = max(points, key=itemgetter(0))
            if most > top * _NEXT_SCALE:
                ask_if_past_scale(line, top, self._findings)
            elif most > top:
                self._findings.warn("warning.points_past_scale", points=most, top=top)
            if 0 < (mark := self._rules.pass_mark) <= top:
                meant = self._grading.mark_for(mark)
                self._findings.warn("warning.pass_in_points", mark=mark, meant=meant)

    def check(self, counted: Collection[Attempt], chooser: Chooser) -> None:
        """Warns of whatever may count, or not count, against the student's intent."""
        findings = self._findings
        rows = [(attempt.line, attempt) for attempt in counted if attempt.line]
        warn_of_programmes(rows, findings)
        if not self._row_rules.has_school:  # whose rules say what counts
            warn_of_types(((line, attempt.credits) for line, attempt in rows), chooser, findings)
        opened: dict[Table, set[int]] = defaultdict(set)
        for line, attempt in rows:
            if attempt.open and not attempt.presumed:
                opened[line.table].add(line.row.number)
        weighing = [selector(text).header for text, _ in self._row_rules.weights]
        for table in self.tables:
            selected = chooser.deciding_columns(table).union(*map(table.answering, weighing))
            warn_of_unread(table, opened[table], selected, findings)
        if not findings.checks.problems:  # or some marks would be stand-ins
            for file in self._files:
                compare_totals(file.figures, file.lines, self._rules, findings)

    def ask_for_courses(self, groups: Iterable[Group], counted: Iterable[Attempt]) -> None:
        kinds = kinds_of([attempt.line for attempt in counted if attempt.line])
        for group in groups:
            checks = self._findings.checks.within(*group.place).key("courses")
            choices = [f"{group.name}:{kind}" for kind in kinds]
            asked = "question.group_kinds" if kinds else "model.empty_mean"
            checks.ask(asked, setting="courses", choices=choices, group=group.name, kinds=kinds)

    def contests(self, courses: CourseNames, tree: Tree) -> tuple[list[Contest], list[Group]]:
        lines = [line for line in self._kept if line.table.of_contests]
        found = read_contests(lines, courses, tree, self._dates, self._findings)
        self._dates.finish()
        return found


def read_table_file(
    source: Source, row_rules: RowRules, rules: Rules, findings: Findings
) -> TableFile:
    vocabulary, file = Vocabulary(row_rules.column), TableFile()
    if isinstance(source, Reviewed):
        sheets, file.decide = source.sheets, source.decide
    else:
        sheets = read_sheets(source, vocabulary.role)
    if not (row_rules.only or row_rules.exclude):
        check_size(in_file(source.name), sheets, vocabulary, row_rules)
    found = [find_tables(sheet, vocabulary, findings) for sheet in sheets]
    summaries = _summaries([table for tables, _ in found for table in tables])
    for sheet, (tables, lines) in zip(sheets, found, strict=True):
        if passed := [table for table in tables if table in summaries]:
            tables = [table for table in tables if table not in summaries]
            lines = [line for line in lines if line.table not in summaries]
            for row in (row for table in passed for row in table.rows[:1] if tables):
                findings.warn("warning.other_table", (*sheet.place, Step("row", row.number - 1)))
        for table in tables:
            choose_columns(table, rules, findings)
        file.tables += tables
        file.figures += printed_figures(sheet, tables, lines)
        file.lines += map(source.correct, lines) if isinstance(source, Reviewed) else lines
        if not tables:
            findings.warn("warning.no_table", sheet.place)
        elif sheet.hidden and lines:
            findings.warn("warning.hidden_sheet", sheet.place)
    if not file.tables:
        raise InputError(*_no_table(in_file(source.name), sheets, vocabulary))
    return file


def _summaries(tables: Sequence[Table]) -> list[Table]:
    """Beside a real table, "Subject, Units" with no marks more likely sums up credits."""
    of_courses = [table for table in tables if not table.of_contests]
    doubtful = [
        table
        for table in of_courses
        if any(c.rank >= FALLBACK and not c.named for c in table.having("name", "credits"))
        and not (table.having("status", "points", *MARKS) or table.has_estimates)
        and not any(fits(column.header, "bare_total") for column in table.columns)
    ]
    return doubtful if len(doubtful) < len(of_courses) else []


def _no_table(place: Place, sheets: list[Sheet], vocabulary: Vocabulary) -> list[Message]:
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
        )
        for role in missing or ["name", "credits"]
    ]
