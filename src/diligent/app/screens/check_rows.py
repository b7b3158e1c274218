"""The rows of the import check: what was read in each, whether it counts, and why not."""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from diligent.app.importing import Import, cell_key, row_key, sheet_row
from diligent.app.words import AppVoice, path
from diligent.model.courses import Course
from diligent.model.remarks import Findings
from diligent.model.scoring import Scoring
from diligent.text.messages import Message, Place, Question
from diligent.text.numerals import plain
from diligent.text.spelling import folded
from diligent.transcripts.headers import MARKS, Column
from diligent.transcripts.table import TableRow

_NEEDS_A_MARK = tuple(
    f"left_out.{why}" for why in ("not_a_mark", "omitted", "blank", "on_record", "no_credits")
)
_BY_KIND = ("left_out.filtered", "left_out.by_school")
_WORDY_ROLES = ("name", "contest", "prize", "lifts")


class Cell(NamedTuple):
    path: str
    header: str
    text: str
    is_wordy: bool
    cures: list[str]


class ShownRow(NamedTuple):
    """`outcome` says what it counts as, or why it does not count.

    `when_on` is what its switch sets: None hands it back to the rules, and True overrules them.
    """

    path: str
    source: TableRow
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
        self._switched = files.checking["rows"]
        updated, rows, findings, *_ = files.read()
        self._term, self._questions = updated.reading.term, findings.questions
        self._courses: dict[Place, list[Course]] = defaultdict(list)
        for entry, course in updated.reading.counted:
            self._courses[entry.origin].append(course)
        self._reasons = _reasons(findings)
        by_rule = files.read(without=["rows"])
        counted = {entry.origin for entry, _ in by_rule.updated.reading.counted}
        self._ruled_out = set(_reasons(by_rule.findings)) - counted
        self.rows = [row for row in rows if not updated.filters.is_someone_elses(row)]

        self._by_row: dict[tuple[Place, object], list[TableRow]] = defaultdict(list)
        for row in self.rows:
            self._by_row[sheet_row(row)].append(row)
        self._problems: dict[Place, list[Message]] = defaultdict(list)
        self.unplaced: list[Message] = []
        for problem in findings.problems:
            if not isinstance(problem, Question):
                at_fault = self._row_of(problem)
                found = self._problems[at_fault.place] if at_fault else self.unplaced
                found.append(problem)

    def shown(self, rows: list[TableRow], most: int) -> list[ShownRow]:
        """Return the first `most`, and as many of the others that need mending or were mended."""
        rest = [row for row in rows[most:] if self._has_problem_or_correction(row)]
        return [self._row(row) for row in rows[:most] + rest[:most]]

    def in_doubt(self) -> list[TableRow]:
        """Return the rows that do not simply count as they stand, or go with their kind."""

        def is_in_doubt(row: TableRow) -> bool:
            if self._has_problem_or_correction(row) or row_key(row) in self._switched:
                return True
            if reasons := self._reasons.get(row.place):
                return reasons[0].kind not in _BY_KIND
            if folded(row.text("mark")) in letters:
                return False
            finished = (c for c in self._courses.get(row.place, ()) if c.is_finished)
            return row.table.of_contests or any(self._counts_as(row, c) for c in finished)

        bands = self._term.rules.grading.bands if self._term else ()
        letters = {folded(letter) for band in bands for letter in band[2:]}
        return list(filter(is_in_doubt, self.rows))

    def _has_problem_or_correction(self, row: TableRow) -> bool:
        return row.place in self._problems or (bool(self._typed) and bool(self._corrected(row)))

    def _corrected(self, row: TableRow) -> list[Column]:
        return [c for c in row.table.columns if cell_key(row, c.position) in self._typed]

    def _row_of(self, problem: Message) -> TableRow | None:
        place = _up_to_row(problem.place)
        rows = self._by_row.get((place[:-1], place[-1].name), []) if place else []
        return next((row for row in rows if row.place == place), rows[0] if rows else None)

    def _row(self, row: TableRow) -> ShownRow:
        courses, reasons = self._courses[row.place], self._reasons[row.place]
        cures: dict[int | None, list[str]] = defaultdict(list)
        for problem in self._problems.get(row.place, []):
            column = next((step.position for step in problem.place if step.kind == "column"), None)
            cures[column].append(self._voice.cure(problem))
        at_fault = [column for column in row.table.columns if column.position in cures]
        columns = _main_columns(row)
        columns += sorted({*at_fault, *self._corrected(row)} - {*columns})
        outcomes = [] if cures else [self._outcome(row, course) for course in courses]
        outcomes += map(self._why_not, reasons)
        counts = bool(courses) or not reasons
        return ShownRow(
            path("checking", "rows", row_key(row)),
            row,
            [self._cell(row, column, cures.get(column.position, [])) for column in columns],
            counts=counts,
            can_count=counts or reasons[0].kind not in _NEEDS_A_MARK,
            when_on=True if row.place in self._ruled_out else None,
            outcome=self._voice.say("common.cured").join(filter(None, outcomes)),
            cures=cures.get(None, []),
        )

    def _why_not(self, why: Message) -> str:
        waits = any(question.setting == "retakes" for question in self._questions)
        if waits and why.kind == "left_out.not_the_best":
            return self._voice.say("app.needs_answer")
        return self._voice.cure(why)

    def _outcome(self, row: TableRow, course: Course) -> str:
        """Say whatever about the course its cells do not show."""
        say, term = self._voice.say, self._term
        facts = [self._counts_as(row, course)]
        if term and course.is_finished and (term.rules.grading.bands or course.points is not None):
            points = self._scoring.value(graded := course.graded(term.rules.grading), graded.mark)
            facts.append(say("app.counts_points", points=points))
        if course.weight != 1:
            facts.append(say("app.counts_weight", weight=course.weight))
        if group := term.tree.group_of(course) if term else course.group:
            facts.append(self._voice.name(group))
        return " · ".join(filter(None, facts))

    @cached_property
    def _scoring(self) -> Scoring:
        assert self._term
        return Scoring(self._term)

    def _counts_as(self, row: TableRow, course: Course) -> str:
        typed = row.text("mark")
        if course.open:
            return self._voice.say("app.counts_open")
        if course.later:
            return self._voice.say("label.later")
        if not isinstance(course.mark, Fraction):
            return ""
        if any(folded(q.values.get("word", "")) == folded(typed) != "" for q in self._questions):
            return self._voice.say("app.needs_answer")
        if plain(course.mark) == (typed.rstrip("0").rstrip(".") if "." in typed else typed):
            return ""
        return self._voice.say("app.counts_as", mark=course.mark)

    def _cell(self, row: TableRow, column: Column, cures: list[str]) -> Cell:
        key = cell_key(row, column.position)
        text = self._typed.get(key, row.under(column))
        is_wordy = column.role in _WORDY_ROLES
        return Cell(path("checking", "cells", key), column.header, text, is_wordy, cures)


def _up_to_row(place: Place) -> Place:
    """Cut a place short at its row, after which it may name a course or a column."""
    return place[: next((at + 1 for at, step in enumerate(place) if step.kind == "row"), 0)]


def _reasons(findings: Findings) -> dict[Place, list[Message]]:
    reasons = defaultdict(list)
    for each in findings.left_out:
        reasons[each.why.place].append(each.why)
    return reasons


def _main_columns(row: TableRow) -> list[Column]:
    """Return the columns that say what a row is, and any other that holds a mark."""
    table = row.table
    roles = ["name", "credits", "mark"]
    if table.of_contests:
        roles = ["contest", "prize", "hours", "bonus", "lifts"]
    main = [table.chosen[role][0] for role in roles if table.chosen.get(role)]
    main += table.chosen.get("points", [])[:1]
    marks = [column for column in row.filled("mark") if column.role in MARKS]
    return list(dict.fromkeys([*main, *row.filled("later"), *marks[:1]]))
