"""The screen on which an import is checked: its questions, and every row as it was read."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from diligent.app.editor import PAGE
from diligent.app.importing import Checking, Import, cell_key, row_key
from diligent.app.words import AppVoice, path, views
from diligent.planner.model.parts import Course
from diligent.planner.model.scoring import Scoring
from diligent.planner.model.term import Term
from diligent.planner.reading.findings import Findings
from diligent.planner.reading.row_rules import NAMEABLE
from diligent.planner.reading.tables.headers import MARKS, Column
from diligent.planner.reading.tables.table import Line
from diligent.text.messages import Message, Place, Question
from diligent.text.numerals import plain, rounded

MOST_KINDS = 12  # a column with more values than this does not sort rows into kinds
_NO_SWITCH = ("left_out.not_a_mark", "left_out.blank")  # these need a mark before they can count


class Cell(NamedTuple):
    path: str
    header: str
    text: str
    cures: list[str]


class Entry(NamedTuple):
    """A row on screen. `outcome` says what it counts as, or why it does not count."""

    path: str
    line: Line
    cells: list[Cell]
    counts: bool
    can_count: bool
    outcome: str
    cures: list[str]


def check_html(checking: Checking, shown: int | None, voice: AppVoice) -> str:
    files = Import(checking)
    term, findings = files.read()
    problems = findings.checks.problems
    # A question stays on screen once it is answered, so the files are read without answers too.
    earlier = [files.read(settings)[1] for settings in (["column"], ["column", "only"])]
    if any(key.startswith("only") and value for key, value in checking["answers"].items()):
        earlier[0].checks.problems[:] = [q for q in _questions(earlier[0]) if q.setting == "only"]
    questions = {_about(q): q for found in (*earlier, findings) for q in _questions(found)}

    others = {row.why.place for row in findings.left_out if _is_someone_else(row.why, findings)}
    lines = [line for line in findings.lines if line.place not in others]
    rows = _Rows(checking, findings, voice)
    most = shown or PAGE
    entries = [
        rows.entry(line) for at, line in enumerate(lines) if at < most or rows.has_problem(line)
    ]
    unplaced = [p for p in problems if not isinstance(p, Question) and p not in rows.placed]
    read = {(line.table.place, line.row.number) for line in findings.lines}
    html: str = views("check", voice.language).check(
        checking,
        questions=list(questions.values()),
        unanswered={_about(question) for question in _questions(findings)},
        about=_about,
        cures={at: [voice.cure(p)] for p in unplaced if (at := _answer_at(p))},
        problems=[p for p in unplaced if not _answer_at(p)],
        open_problems=len(problems),
        warnings=[w for w in findings.warnings if w.kind != "warning.types"],
        has_types=any(w.kind == "warning.types" for w in findings.warnings),
        columns=_columns(findings, questions.values()),
        kinds=dict(_kinds(lines)),
        entries=entries,
        hidden=len(lines) - len(entries),
        more=most + PAGE,
        passed_over=[
            " · ".join(dict.fromkeys(row.cells.values()))
            for sheets in files.sheets.values()
            for sheet in sheets
            for row in sheet.rows
            if row.cells and (sheet.place, row.number) not in read
        ][:most],
        totals=_totals(term, voice) if term and not problems else [],
    )
    return html


def _questions(findings: Findings) -> list[Question]:
    return [problem for problem in findings.checks.problems if isinstance(problem, Question)]


def _about(question: Question) -> tuple[object, ...]:
    return question.kind, *(question.values.get(key) for key in ("word", "role", "name"))


def _answer_at(problem: Message) -> str:
    """The path of the typed answer that is refused; empty if the problem lies elsewhere."""
    match problem.place[:1]:
        case [("key", "grades", _)]:
            return path("checking", "answers", "grades", problem.values["subject"].values["word"])
        case [("key", "retake_mark", _)]:
            return path("checking", "answers", "retake_mark")
    return ""


def _is_someone_else(why: Message, findings: Findings) -> bool:
    return why.kind == "left_out.filtered" and why.values["header"] in findings.people


def _columns(findings: Findings, questions: Iterable[Question]) -> dict[str, tuple[str, list[str]]]:
    """For each role that can be pointed at: the header that is read now, and all the headers."""
    tables = [t for t in dict.fromkeys(line.table for line in findings.lines) if not t.of_contests]
    headers = [column.header for table in tables for column in table.columns if column.header]
    headers += [c.partition("=")[2] for q in questions if q.setting == "column" for c in q.choices]
    chosen = tables[0].chosen if tables else {}
    return {
        role: (chosen[role][0].header if chosen.get(role) else "", list(dict.fromkeys(headers)))
        for role in (NAMEABLE if headers else ())
    }


def _kinds(lines: list[Line]) -> Iterator[tuple[str, tuple[bool, Counter[str]]]]:
    """The columns that sort courses into kinds: whether it is their type, and each one's count."""
    values: dict[str, Counter[str]] = defaultdict(Counter)
    types = set()
    for line in lines:
        table = line.table
        for column in () if table.of_contests else table.having("", "type", "category", "group"):
            values[column.header][line.under(column)] += 1
            if column in (*table.chosen["type"], *table.chosen["elective"]):
                types.add(column.header)
    for header, counts in values.items():
        if header in types or (header and 1 < len(counts) <= min(MOST_KINDS, counts.total() // 2)):
            yield header, (header in types, counts)


def _totals(term: Term, voice: AppVoice) -> list[tuple[str, str]]:
    finished = [course for course in term.courses if not course.open]
    credits = sum((course.credits for course in finished), Fraction(0))
    totals = [
        (voice.say("app.finished"), str(len(finished))),
        (voice.say("result.credits"), plain(credits)),
        (voice.say("app.open_courses"), str(len(term.courses) - len(finished))),
    ]
    if any(course.credits and course.weight for course in finished):
        mean = Scoring(Term(finished, rules=term.rules)).score({}, {}).mean
        totals.insert(0, (voice.say("app.mean_so_far"), rounded(mean, term.rules.decimals)))
    return totals


class _Rows:
    """Sorts what reading found by the row that it is about."""

    def __init__(self, checking: Checking, findings: Findings, voice: AppVoice) -> None:
        self._typed, self._voice = checking["cells"], voice
        self._courses: dict[Place, list[Course]] = defaultdict(list)
        self._reasons: dict[Place, list[Message]] = defaultdict(list)
        self._problems: dict[Place, list[Message]] = defaultdict(list)
        self.placed: set[Message] = set()
        for attempt, course in findings.counted.items():
            self._courses[attempt.place].append(course)
        for row in findings.left_out:
            self._reasons[row.why.place].append(row.why)
        places = {line.place for line in findings.lines}
        for problem in findings.checks.problems:
            starts = (problem.place[:end] for end in range(len(problem.place) + 1))
            if not isinstance(problem, Question) and (
                place := next(filter(places.__contains__, starts), None)
            ):
                self._problems[place].append(problem)
                self.placed.add(problem)
        self._asked = {q.values["word"] for q in _questions(findings) if q.setting == "grades"}
        self._retakes_wait = any(q.setting == "retakes" for q in _questions(findings))

    def has_problem(self, line: Line) -> bool:
        return line.place in self._problems

    def entry(self, line: Line) -> Entry:
        courses, reasons = self._courses.get(line.place, []), self._reasons.get(line.place, [])
        cures: dict[int | None, list[str]] = defaultdict(list)
        for problem in self._problems.get(line.place, []):
            column = next((step.position for step in problem.place if step.kind == "column"), None)
            cures[column].append(self._voice.cure(problem))
        outcomes = [] if cures else [self._counts_as(line, course) for course in courses]
        outcomes += map(self._reason, reasons)
        counts = bool(courses) or not reasons
        return Entry(
            path("checking", "rows", row_key(line)),
            line,
            [
                self._cell(line, column, cures.get(column.position, []))
                for column in _shown(line, cures)
            ],
            counts,
            counts or reasons[0].kind not in _NO_SWITCH,
            self._voice.say("common.cured").join(filter(None, outcomes)),
            cures.get(None, []),
        )

    def _reason(self, why: Message) -> str:
        waits = self._retakes_wait and why.kind == "left_out.not_the_best"
        return self._voice.say("app.needs_answer") if waits else self._voice.cure(why)

    def _counts_as(self, line: Line, course: Course) -> str:
        if course.open or course.mark is None:
            return self._voice.say("app.counts_open")
        if line.text("mark") in self._asked:
            return self._voice.say("app.needs_answer")
        same = plain(course.mark) == line.text("mark")
        return "" if same else self._voice.say("app.counts_as", mark=course.mark)

    def _cell(self, line: Line, column: Column, cures: list[str]) -> Cell:
        key = cell_key(line.table.place, line.row.number, column.position)
        return Cell(
            path("checking", "cells", key),
            column.header,
            self._typed.get(key, line.under(column)),
            cures,
        )


def _shown(line: Line, with_problems: Iterable[int | None]) -> list[Column]:
    """The cells that say what a row is, and any other that holds a mark or needs mending."""
    table = line.table
    roles = (
        ("contest", "prize", "hours", "bonus") if table.of_contests else ("name", "credits", "mark")
    )
    main = [table.chosen[role][0] for role in roles if table.chosen.get(role)]
    used = [*line.filled("later"), *[c for c in line.filled("mark") if c.role in MARKS][:1]]
    return list(
        dict.fromkeys([*main, *used, *(c for c in table.columns if c.position in with_problems)])
    )
