"""Tables, read with the student's answers and corrections, and made into a draft.

The browser keeps these in `checking`: the `files`, whether they are `added` to the draft or read
`again` for it, `answers` by setting, corrected `cells`, and the `rows` and `kinds` of row that are
switched on or off. None of it is ever stored.
"""

import json
from base64 import b64decode
from collections.abc import Collection
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from diligent.app.draft import Written
from diligent.app.drafting import draft_of
from diligent.app.edits import under_school
from diligent.app.fields import Draft
from diligent.app.joining import Joining, comments_for
from diligent.app.opening import open_plan_file
from diligent.app.schools import Inherited, inherited_from, with_school_shown
from diligent.model.row_rules import group_selectors
from diligent.model.term import Term
from diligent.plan_file.reading import Document, PlanFile, read_document
from diligent.plan_file.writing import as_document
from diligent.record.findings import ANY_DAY, Findings
from diligent.record.loading import is_plan_file, read_term
from diligent.sheets.formats import read_sheets
from diligent.sheets.sheet import Sheet, tidy
from diligent.text.messages import Message, Place
from diligent.text.reading import Source
from diligent.transcripts.headers import Vocabulary
from diligent.transcripts.review import Reviewed
from diligent.transcripts.table import Line

Checking = dict[str, Any]


class Reading(NamedTuple):
    term: Term | None
    findings: Findings


def start_checking(
    files: list[dict[str, str]], draft: Draft | None, again: bool = False
) -> Checking:
    """`draft` is the work that the files are added to. Raises for a file that cannot be read."""
    named: dict[str, dict[str, str]] = {}
    for file in files:
        name = file["name"]
        while name in named:  # a row is known by its file's name
            name = f"+{name}"
        named[name] = file | {"name": name}
    checking: Checking = {
        "files": list(named.values()),
        "added": bool(draft),
        "again": again,
        "answers": {"column": {}, "only": {}, "grades": {}, "repeats": {}, "courses": {}},
        "cells": {},
        "rows": {},
        "kinds": {},
    }
    # Courses with no mark yet are what a student comes here to plan.
    ruled = Import(checking, draft).ruled
    for key, usual in ("unmarked", "open"), ("school", ""), ("scale", ""):
        checking["answers"][key] = next(iter(ruled(key)), usual)
    return checking


@lru_cache(maxsize=16)
def _contents(name: str, base64: str) -> Draft | list[Sheet]:
    source = Source(name, b64decode(base64))
    if is_plan_file(source):
        return open_plan_file(source)
    return read_sheets(source, Vocabulary(()).role)


def cell_key(line: Line, column: int) -> str:
    return " ".join([*(str(step.name) for step in line.place), str(column)])


def row_key(line: Line) -> str:
    """Tables side by side share rows, so it is the key of this table's last cell."""
    return cell_key(line, line.table.columns[-1].position)


def sheet_row(line: Line) -> tuple[Place, int]:
    return line.table.place, line.row.number


class Import:
    """`draft` is the present one, which another tab may have changed since the check began."""

    def __init__(self, checking: Checking, draft: Draft | None, today: date | None = None) -> None:
        self.checking, self._today = checking, today
        self.plans: list[Joining] = []
        if draft and checking["added"]:
            self.plans.append(Joining("", self._as_answered(draft), checking["again"]))
        self.sheets: dict[str, list[Sheet]] = {}
        for file in checking["files"]:
            contents = _contents(file["name"], file["data"])
            if isinstance(contents, list):
                self.sheets[file["name"]] = contents
            else:
                self.plans.append(Joining(file["name"], self._as_answered(contents)))
        self._corrected_rows = {key.rpartition(" ")[0] for key in checking["cells"]}
        self._readings: dict[str, Reading] = {}

    def _as_answered(self, draft: Draft) -> Written:
        """A school or a scale that is picked here takes the place of a plan's own."""
        answers = self.checking["answers"]
        draft = under_school(draft, answers.get("school", draft["rules"]["school"]))
        scale = answers.get("scale", draft["rules"]["scale"])
        return Written(draft | {"rules": draft["rules"] | {"scale": scale}})

    @property
    def school(self) -> Inherited:
        return inherited_from(self.checking["answers"].get("school", ""))

    def ruled(self, key: str) -> list[Any]:
        """What each plan's rules say for this key, if anything."""
        return [plan.rules[key] for plan in self.plans if key in plan.rules]

    def read(self, without: Collection[str] = ()) -> Reading:
        """`without` some of the answers, or without the switches of single "rows"."""
        settings = {key: value for key, value in self._settings().items() if key not in without}
        rows = {} if "rows" in without else self.checking["rows"]
        if (key := json.dumps([settings, rows])) not in self._readings:
            self._readings[key] = self._read(settings, rows)
        return self._readings[key]

    def draft(self) -> Draft | None:
        """None while a problem is open. Nothing in it says who the student is."""
        term, findings = self.read()
        if term is None or findings.checks.problems:
            return None
        document = as_document(term)
        document.pop("calendar", None)  # at most a stand-in; a plan's own is put back below
        document["left_out"] = [
            entry
            for row, entry in zip(term.left_out, document.get("left_out", []), strict=True)
            if row.why.values.get("header") not in findings.people
        ]
        # A new note with a place is about the file, whose name is often the student's own.
        earlier = {entry["text"] for plan in self.plans for entry in plan.sound.get("warning", [])}
        document["warning"] = [
            entry
            for note, entry in zip(term.notes, document.get("warning", []), strict=True)
            if entry["text"] in earlier or not (note.place or note.kind == "warning.types")
        ]
        document |= self._own_formula(term, document)
        for plan in reversed(self.plans):
            plan.put_back(document)
        return with_school_shown(draft_of(document, comments_for(document, self.plans)), document)

    def _own_formula(self, term: Term, document: Document) -> Document:
        """The term has the school's and the plans' rules merged in. This is what the check adds.

        A tick that puts a course in a group becomes that course's own `group`.
        """
        answers = self.checking["answers"]
        rules = {key: answers[key] for key in ("school", "scale") if answers[key]}
        rules["repeats"] = document.get("rules", {}).get("repeats", [])
        declared = {group.get("name") for plan in self.plans for group in plan.sound["group"]}
        known = declared | self.school.groups.keys()
        ticked = {
            group for key in self._settings().get("courses", ()) for group in group_selectors(key)
        }
        return {
            "rules": rules,
            "group": [{"name": group.name} for group in term.groups if group.name not in known],
            "course": [
                course | {"group": group} if group in ticked else course
                for course, group in zip(document["course"], term.course_groups, strict=True)
            ],
        }

    def _settings(self) -> dict[str, Any]:
        answers = self.checking["answers"]
        lists = {
            "column": [f"{role}={header}" for role, header in answers["column"].items() if header],
            "only": list(filter(None, answers["only"].values())),
            "repeats": [name for name, ticked in answers["repeats"].items() if ticked],
            "courses": [chosen for chosen, ticked in answers["courses"].items() if ticked],
        }
        # A list that is given takes the place of the plans' own, so theirs are given with it.
        for key, given in lists.items():
            answered = {item.partition("=")[0] for item in given if key != "courses"}
            ruled = [item for items in self.ruled(key) for item in items] if given else []
            given += [item for item in ruled if item.partition("=")[0] not in answered]
        grades = {word: mark for word, mark in answers["grades"].items() if mark.strip()}
        settings = answers | lists | {"grades": grades}
        return {key: value for key, value in settings.items() if value}

    def _read(self, settings: dict[str, Any], rows: dict[str, bool | None]) -> Reading:
        def decide(line: Line) -> Message | bool | None:
            switched = rows.get(row_key(line)) if rows else None
            if switched is None:
                return self._kind_off(line)
            return switched or Message("left_out.switched_off")

        findings = Findings()
        files: list[PlanFile | Source] = [
            *(read_document(plan.sound, plan.name, findings.checks) for plan in self.plans),
            *(Reviewed(name, s, self._corrected, decide) for name, s in self.sheets.items()),
        ]
        term = read_term(files, settings | {"today": self._today}, findings)
        if any(note.kind == "warning.dates_unread" for note in findings.warnings):
            # Only with a calendar is an unclear date asked about, and the table is not kept.
            return self._read(settings | {"free": 0, "end": ANY_DAY}, rows)
        self._settle_slips(findings)
        return Reading(term, findings)

    def _kind_off(self, line: Line) -> Message | None:
        for column in line.table.columns:
            header, text = column.header, line.under(column)
            if self.checking["kinds"].get(f"{header}={text}") is False:
                shown = text or Message("common.empty")
                return Message("left_out.kind_off", header=header, text=shown)
        return None

    def _is_corrected(self, line: Line) -> bool:
        return bool(self._corrected_rows) and (
            row_key(line).rpartition(" ")[0] in self._corrected_rows
        )

    def _corrected(self, line: Line) -> Line:
        if not self._is_corrected(line):
            return line
        cells = {
            c.position: tidy(self.checking["cells"].get(cell_key(line, c.position), line.under(c)))
            for c in line.table.columns
        }
        filled = {position: text for position, text in cells.items() if text}
        return line._replace(row=line.row._replace(cells=filled))

    def _settle_slips(self, findings: Findings) -> None:
        """A row that was split wrongly is only a warning, once it is retyped or does not count."""
        problems = findings.checks.problems
        slips = [problem for problem in problems if problem.kind == "table.slipped"]
        if not slips:
            return
        left_out = {row.why.place for row in findings.left_out if _is_unread(row.why)}
        unchecked = {
            sheet_row(line)
            for line in findings.lines
            if line.place not in left_out and not self._is_corrected(line)
        }
        settled = [s for s in slips if (s.place[:-1], s.place[-1].name) not in unchecked]
        findings.warnings += settled
        gone = set(settled)
        problems[:] = [problem for problem in problems if problem not in gone]


def _is_unread(why: Message) -> bool:
    """Whether a row is left out by the student's choice, and not because of its mark."""
    by_rule = "left_out.filtered", "left_out.by_school"
    return why.kind in ("left_out.switched_off", "left_out.kind_off", *by_rule)
