"""Tables, read with the student's answers and corrections, and joined to a draft's record.

The browser keeps these in `checking`: the `files`, whether they are `added` to the draft, `answers`
by setting, corrected `cells`, and the `rows` and `kinds` of row that are switched on or off. It
stores only what `kept_tables` leaves of them. The answers go into the record.
"""

import json
from base64 import b64decode
from collections.abc import Collection
from dataclasses import replace
from datetime import date
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from diligent.app.fields import Draft, is_own
from diligent.app.form_to_record import FormReader
from diligent.app.headerless import with_a_header
from diligent.app.kept_tables import Checking, kept_sheets
from diligent.app.opening import new_draft, open_plan_file
from diligent.app.write_back import write_back
from diligent.model.names import course_key
from diligent.model.record import Record
from diligent.model.remarks import Findings, Note
from diligent.model.selectors import Selector
from diligent.plan_file.reading import read_plan_file
from diligent.record.changes import changes_between
from diligent.record.combining import combined, given_outright
from diligent.record.files import is_plan_file
from diligent.record.school_rules import with_school, with_setting
from diligent.record.terms import read_record
from diligent.record.updating import Updated, apply_transcripts, with_answers
from diligent.record.weeks import Weeks
from diligent.schools.overlay import laid_over, rules_in_force
from diligent.sheets.formats import read_sheets
from diligent.sheets.sheet import Sheet, tidy
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Question, in_file
from diligent.text.reading import Source
from diligent.transcripts.headers import Vocabulary
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript, read_transcript

_BY_SUBJECT = ("column", "only", "grades", "repeats", "courses", "match")  # one answer for each


class Imported(NamedTuple):
    """What the files come to. `faults` are the plan's own problems, for the form to mend."""

    updated: Updated
    rows: list[TableRow]
    findings: Findings
    faults: list[Message]
    exams: list[TableRow]


def start_checking(
    files: list[dict[str, str]], draft: Draft | None, added: bool | None, rules: str
) -> Checking:
    """Begin to check files. Raises if one is unreadable.

    Unless told, tables are `added` to a draft that has courses of the student's own. A new draft
    starts with the `rules`.
    """
    files = [file | {"is_plan": "yes"} if _is_plan(file) else file for file in files]
    if added is None:
        has_courses = draft and is_own(draft) and FormReader(draft).record.courses
        added = bool(has_courses) and not any(map(_is_plan, files))
    named: dict[str, dict[str, str]] = {}
    for file in files:
        name = file["name"]
        while name in named:  # a row is known by its file's name
            name = f"+{name}"
        named[name] = file | {"name": name}
    checking: Checking = {
        "files": list(named.values()),
        "added": bool(draft and added),
        "rules": rules,
        "answers": {key: {} for key in _BY_SUBJECT},
        "cells": {},
        "rows": {},
        "kinds": {},
    }
    # Courses with no mark yet are what a student comes here to plan.
    checking["answers"]["unmarked"] = Import(checking, draft).plan.settings.get("unmarked", "open")
    return checking


def _is_plan(file: dict[str, str]) -> bool:
    return isinstance(_contents(file["name"], file["data"]), Source)


@lru_cache(maxsize=16)
def _contents(name: str, base64: str) -> Source | list[Sheet]:
    """Return a table's sheets, or a plan file as it is."""
    source = Source(name, b64decode(base64))
    if is_plan_file(source):
        return source
    sheets = read_sheets(source, Vocabulary(()).role)
    return sheets if sheets[1:] else list(map(with_a_header, sheets))


def _is_at_a_field(problem: Message) -> bool:
    """Say whether a problem lies in the draft, which has no file name, and no answer settles it."""
    is_in_draft = problem.place[:1] == in_file("") and len(problem.place) > 1
    return is_in_draft and not isinstance(problem, Question)


def _without_file_names(record: Record) -> Record:
    """Drop the places of rows that are left out, since a file is often named after its student."""
    rows = (row.at(()) for row in record.left_out)
    return replace(record, left_out=tuple(rows))


def cell_key(row: TableRow, column: int) -> str:
    return " ".join([*(str(step.name) for step in row.place), str(column)])


def row_key(row: TableRow) -> str:
    """Return the key of the row's last cell, since tables side by side share rows."""
    return cell_key(row, row.table.columns[-1].position)


def sheet_row(row: TableRow) -> tuple[Place, int]:
    return row.table.place, row.number


class Import:
    """Joins files to the present `draft`, which another tab may have changed meanwhile.

    If they are not added to that, the first plan file among them takes its part.
    """

    def __init__(self, checking: Checking, draft: Draft | None, today: date | None = None) -> None:
        self.checking, self._today = checking, today
        contents = {
            name: kept_sheets(name, f["sheets"]) if "sheets" in f else _contents(name, f["data"])
            for name, f in ((f["name"], f) for f in checking["files"])
        }
        self.sheets = {name: each for name, each in contents.items() if isinstance(each, list)}
        self._plan_files = [each for each in contents.values() if isinstance(each, Source)]
        if not (draft and checking["added"]):
            first = self._plan_files and self._plan_files.pop(0)
            draft = open_plan_file(first) if first else new_draft(checking.get("rules", ""))
        self._draft, self._own = draft, FormReader(draft).record
        self._corrected_rows = {key.rpartition(" ")[0] for key in checking["cells"]}
        self._readings: dict[str, Imported] = {}

    @cached_property
    def plan(self) -> Record:
        """The draft's record with any other plan files. Raises if one of those has a problem."""
        if not self._plan_files:
            return self._own
        others = list(map(read_plan_file, self._plan_files))
        own = {course_key(entry.name) for entry in self._own.courses if self.checking["added"]}
        for other in others:  # only a transcript's rows are joined, so these would count twice
            if names := [entry.name for entry in other.courses if course_key(entry.name) in own]:
                raise InputError(Message("app.same_courses", other.files, names=names))
        whole = combined([self._own, *others], Record())
        if problems := [p for p in whole.findings.problems if p not in self._own.findings]:
            raise InputError(*problems)
        for base in whole.bases:
            whole = laid_over(base, whole)
        return replace(whole, bases=())

    def read(self, without: Collection[str] = ()) -> Imported:
        """Read the files `without` some of the answers, or the switches of single "rows"."""
        answers = {key: value for key, value in self._answers().items() if key not in without}
        rows = {} if "rows" in without else self.checking["rows"]
        if (key := json.dumps([answers, rows])) not in self._readings:
            self._readings[key] = self._read(answers, rows)
        return self._readings[key]

    def draft(self) -> Draft | None:
        """Return the draft that is up to date, or None while a problem is open."""
        updated, _, findings, *_ = self.read()
        if findings.problems:
            return None
        record = _without_file_names(updated.record)
        if self.read().exams and self._today and "end" in record.settings:
            # The calendar ended where exams start, and must now reach the last of them.
            weeks = Weeks(record, updated.reading, self._today)
            record = weeks.with_exams_from(weeks.exams_start)
        return write_back(self._draft, self._own, record)

    def next_screen(self) -> str:
        """Return the review if the files bring results, or the term if they bring open courses."""
        old, new = {e.id: e for e in self._own.courses}, self.read().updated.record.courses
        if any(e.has_result and e.id in old and old[e.id].is_waiting for e in new):
            return "review"
        return "term" if any(e.open and e.id not in old for e in new) else ""

    def answer(self, key: str) -> str:
        """Return the school or the scale that is picked here, or else the plan's own."""
        return str(self.checking["answers"].get(key, self.plan.settings.get(key, "")))

    def is_kind_on(self, kind: str) -> bool:
        excluded = map(str, self.plan.settings.get("exclude", ()))
        return bool(self.checking["kinds"].get(kind, kind not in excluded))

    def _answers(self) -> dict[str, Any]:
        """Return the answers as the settings that they stand for."""
        answers: dict[str, Any] = self.checking["answers"]
        settings = answers | {
            **{key: self.answer(key) for key in ("school", "scale")},
            "column": [f"{role}={header}" for role, header in answers["column"].items() if header],
            "only": list(filter(None, answers["only"].values())),
            "exclude": [kind for kind, is_on in self.checking["kinds"].items() if not is_on],
            "repeats": [name for name, ticked in answers["repeats"].items() if ticked],
            "courses": [chosen for chosen, ticked in answers["courses"].items() if ticked],
            "grades": {word: mark for word, mark in answers["grades"].items() if mark.strip()},
            "match": {row: entry for row, entry in answers["match"].items() if entry != ""},
        }
        return {key: value for key, value in settings.items() if value}

    def _read(self, answers: dict[str, Any], switched: dict[str, bool | None]) -> Imported:
        # A school or a scale that is picked here takes the place of the plan's own.
        plan = with_school(self.plan, answers.pop("school", ""))
        plan = with_setting(plan, "scale", answers.pop("scale", None))
        excluded: tuple[Selector, ...] = plan.settings.get("exclude", ())
        still_off = tuple(each for each in excluded if not self.is_kind_on(str(each)))
        matches = answers.pop("match", {})
        record = with_answers(with_setting(plan, "exclude", still_off), given_outright(answers))

        rules = rules_in_force(record, with_tables=True, is_update=True)
        transcripts = [
            self._as_checked(read_transcript(Source(name, b""), rules, sheets), switched)
            for name, sheets in self.sheets.items()
        ]
        updated = apply_transcripts(record, rules, transcripts, self._today, matches)
        rows = [row for transcript in transcripts for row in transcript.rows]
        if self._plan_files:
            before = read_record(self._own, self._today)
            changes = changes_between(self._own, before, updated.record, updated.reading)
            updated = updated._replace(changes=changes)
        faults = [*filter(_is_at_a_field, updated.reading.findings.problems)]
        faults += self._own.findings.problems
        findings = Findings(each for each in updated.reading.findings if each not in faults)
        findings = self._with_slips_settled(findings, rows, updated, switched)
        exams = [row for transcript in transcripts for row in transcript.exams]
        return Imported(updated, rows, findings, list(dict.fromkeys(faults)), exams)

    def _as_checked(self, transcript: Transcript, switched: dict[str, bool | None]) -> Transcript:
        """Put the student's corrections and switches into a transcript."""
        for table in transcript.tables:
            table.rows[:] = map(self._corrected, table.rows)
        rows = list(map(self._corrected, transcript.rows))
        found = ((row.place, switched.get(row_key(row))) for row in rows if switched)
        decisions = {place: is_on for place, is_on in found if is_on is not None}
        return replace(transcript, rows=rows, decisions=decisions)

    def _corrected(self, row: TableRow) -> TableRow:
        if not self._is_corrected(row):
            return row
        cells = {
            c.position: tidy(self.checking["cells"].get(cell_key(row, c.position), row.under(c)))
            for c in row.table.columns
        }
        return row._replace(cells={position: text for position, text in cells.items() if text})

    def _is_corrected(self, row: TableRow) -> bool:
        rows = self._corrected_rows
        return bool(rows) and row_key(row).rpartition(" ")[0] in rows

    def _with_slips_settled(
        self,
        findings: Findings,
        rows: list[TableRow],
        updated: Updated,
        switched: dict[str, bool | None],
    ) -> Findings:
        """Only warn of a row that was split wrongly, once it is retyped or does not count."""
        slips = {each for each in findings.problems if each.kind == "table.slipped"}
        for row in rows if slips else ():
            is_on = switched.get(row_key(row))
            is_read = not updated.filters.row_left_out(row) if is_on is None else is_on
            if is_read and not self._is_corrected(row):
                slips = {s for s in slips if (s.place[:-1], s.place[-1].name) != sheet_row(row)}
        return Findings(
            Note(f.kind, f.place, **f.values) if isinstance(f, Message) and f in slips else f
            for f in findings
        )
