"""The rows of the import check: what was read in each, whether it counts, and why not."""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from diligent.app.importing import Import, cell_key, row_key, sheet_row
from diligent.app.words import AppVoice, path
from diligent.model.courses import Course
from diligent.model.scoring import Scoring
from diligent.record.findings import Findings
from diligent.text.messages import Message, Place, Question
from diligent.text.numerals import plain
from diligent.text.spelling import folded
from diligent.transcripts.headers import MARKS, Column
from diligent.transcripts.table import Line

_NEEDS_A_MARK = tuple(
    f"left_out.{why}" for why in ("not_a_mark", "omitted", "blank", "on_record", "no_credits")
)
_WORDY_ROLES = ("name", "contest", "prize", "lifts")


class Cell(NamedTuple):
    path: str
    header: str
    text: str
    is_wordy: bool
    cures: list[str]


class Row(NamedTuple):
    """`outcome` says what it counts as, or why it does not count.

    `when_on` is what its switch sets: None hands it back to the rules, and True overrules them.
    """

    path: str
    line: Line
    cells: list[Cell]
    counts: bool
    can_count: bool
    when_on: bool | None
    outcome: str
    cures: list[str]


class Rows:
    """Sorts what reading found by the row that it is about. The rest is `unplaced`."""

    def __init__(self, files: Import, voice: AppVoice) -> None:
        self._typed, self._voice = files.checking["cells"], voice
        self._term, findings = files.read()
        self._courses: dict[Place, list[Course]] = defaultdict(list)
        for attempt, course in findings.counted.items():
            self._courses[attempt.place].append(course)
        self._reasons = _reasons(findings)
        by_rule = files.read(without=["rows"]).findings
        self._ruled_out = set(_reasons(by_rule)) - {attempt.place for attempt in by_rule.counted}
        self._questions = findings.questions
        self.lines = [
            line
            for line in findings.lines
            if not any(_is_someone_else(why, findings) for why in self._reasons[line.place])
        ]

        self._by_row: dict[tuple[Place, object], list[Line]] = defaultdict(list)
        for line in self.lines:
            self._by_row[sheet_row(line)].append(line)
        self._problems: dict[Place, list[Message]] = defaultdict(list)
        self.unplaced: list[Message] = []
        for problem in findings.checks.problems:
            if not isinstance(problem, Question):
                line_at_fault = self._line_of(problem)
                found = self._problems[line_at_fault.place] if line_at_fault else self.unplaced
                found.append(problem)

    def shown(self, most: int) -> list[Row]:
        """The first `most`, and as many again of the others that need mending or were mended."""
        rest = [line for line in self.lines[most:] if self._has_problem_or_correction(line)]
        return [self._row(line) for line in self.lines[:most] + rest[:most]]

    def _has_problem_or_correction(self, line: Line) -> bool:
        return line.place in self._problems or (bool(self._typed) and bool(self._corrected(line)))

    def _corrected(self, line: Line) -> list[Column]:
        return [c for c in line.table.columns if cell_key(line, c.position) in self._typed]

    def _line_of(self, problem: Message) -> Line | None:
        place = problem.place
        at = next((at for at, step in enumerate(place) if step.kind == "row"), None)
        if at is None or not (lines := self._by_row.get((place[:at], place[at].name))):
            return None
        return next((line for line in lines if line.place[-1] == place[at]), lines[0])

    def _row(self, line: Line) -> Row:
        courses, reasons = self._courses[line.place], self._reasons[line.place]
        cures: dict[int | None, list[str]] = defaultdict(list)
        for problem in self._problems.get(line.place, []):
            column = next((step.position for step in problem.place if step.kind == "column"), None)
            cures[column].append(self._voice.cure(problem))
        at_fault = [column for column in line.table.columns if column.position in cures]
        columns = _main_columns(line)
        columns += sorted({*at_fault, *self._corrected(line)} - {*columns})
        outcomes = [] if cures else [self._outcome(line, course) for course in courses]
        outcomes += map(self._why_not, reasons)
        counts = bool(courses) or not reasons
        return Row(
            path("checking", "rows", row_key(line)),
            line,
            [self._cell(line, column, cures.get(column.position, [])) for column in columns],
            counts=counts,
            can_count=counts or reasons[0].kind not in _NEEDS_A_MARK,
            when_on=True if line.place in self._ruled_out else None,
            outcome=self._voice.say("common.cured").join(filter(None, outcomes)),
            cures=cures.get(None, []),
        )

    def _why_not(self, why: Message) -> str:
        waits = any(question.setting == "retakes" for question in self._questions)
        if waits and why.kind == "left_out.not_the_best":
            return self._voice.say("app.needs_answer")
        return self._voice.cure(why)

    def _outcome(self, line: Line, course: Course) -> str:
        """Whatever about the course its cells do not show."""
        say, term = self._voice.say, self._term
        facts = [self._counts_as(line, course)]
        if term and not course.open and (term.rules.grading.bands or course.points is not None):
            points = self._scoring.value(graded := course.graded(term.rules.grading), graded.mark)
            facts.append(say("app.counts_points", points=points))
        if course.weight != 1:
            facts.append(say("app.counts_weight", weight=course.weight))
        if group := term.tree.group_of(course) if term else course.group:
            facts.append(group)
        return " · ".join(filter(None, facts))

    @cached_property
    def _scoring(self) -> Scoring:
        assert self._term
        return Scoring(self._term)

    def _counts_as(self, line: Line, course: Course) -> str:
        typed = line.text("mark")
        if course.open:
            return self._voice.say("app.counts_open")
        if not isinstance(course.mark, Fraction):
            return ""
        if any(folded(q.values.get("word", "")) == folded(typed) != "" for q in self._questions):
            return self._voice.say("app.needs_answer")
        if plain(course.mark) == (typed.rstrip("0").rstrip(".") if "." in typed else typed):
            return ""
        return self._voice.say("app.counts_as", mark=course.mark)

    def _cell(self, line: Line, column: Column, cures: list[str]) -> Cell:
        key = cell_key(line, column.position)
        text = self._typed.get(key, line.under(column))
        is_wordy = column.role in _WORDY_ROLES
        return Cell(path("checking", "cells", key), column.header, text, is_wordy, cures)


def _reasons(findings: Findings) -> dict[Place, list[Message]]:
    reasons = defaultdict(list)
    for row in findings.left_out:
        reasons[row.why.place].append(row.why)
    return reasons


def _is_someone_else(why: Message, findings: Findings) -> bool:
    return why.kind == "left_out.filtered" and why.values["header"] in findings.people


def _main_columns(line: Line) -> list[Column]:
    """The cells that say what a row is, and any other that holds a mark."""
    table = line.table
    roles = ["name", "credits", "mark"]
    if table.of_contests:
        roles = ["contest", "prize", "hours", "bonus", "lifts"]
    main = [table.chosen[role][0] for role in roles if table.chosen.get(role)]
    main += table.chosen.get("points", [])[:1]
    marks = [column for column in line.filled("mark") if column.role in MARKS]
    return list(dict.fromkeys([*main, *line.filled("later"), *marks[:1]]))
