"""Tables, read with the student's answers and corrections, and made into a draft.

The browser keeps these in `checking`: the `files`, `answers` by setting, corrected `cells`, and
the `rows` and `kinds` of row that are switched on or off. None of it is ever stored.
"""

from base64 import b64decode
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from diligent.app.draft import Written
from diligent.app.opening import Draft, draft_of, open_plan_file
from diligent.planner.model.term import Term
from diligent.planner.reading.comments import Section
from diligent.planner.reading.findings import Findings
from diligent.planner.reading.loading import is_table, read_term
from diligent.planner.reading.plan_file import PlanFile, read_document
from diligent.planner.reading.saving import as_document
from diligent.planner.reading.tables.headers import Vocabulary
from diligent.planner.reading.tables.review import Reviewed
from diligent.planner.reading.tables.table import Line
from diligent.sheets.formats import read_sheets
from diligent.sheets.sheet import Sheet
from diligent.text.messages import Message, Place
from diligent.text.reading import Source

Checking = dict[str, Any]


def start_checking(files: list[dict[str, str]], draft: Draft | None) -> Checking:
    """`draft` is the work that the files are added to. Raises for a file that cannot be read."""
    names: list[str] = []
    for file in files:
        name = file["name"]
        while name in names:  # a row is known by its file's name
            name = f"+{name}"
        names.append(name)
    checking: Checking = {
        "files": [file | {"name": name} for file, name in zip(files, names, strict=True)],
        "draft": draft,
        "answers": {"column": {}, "grades": {}, "repeats": {}},
        "cells": {},
        "rows": {},
        "kinds": {},
    }
    reading = Import(checking)
    if not any("unmarked" in plan.document.get("rules", {}) for plan in reading.plans.values()):
        checking["answers"]["unmarked"] = "open"  # they are what a student comes here to plan
    return checking


@lru_cache(maxsize=16)
def _sheets(name: str, data: str) -> list[Sheet]:
    return read_sheets(Source(name, b64decode(data)), Vocabulary(()).role)


def cell_key(sheet: Place, row: int, column: object) -> str:
    return " ".join(str(part) for part in (*(step.name for step in sheet), row, column))


def row_key(line: Line) -> str:
    return cell_key(line.table.place, line.row.number, line.table.columns[-1].position)


class Import:
    def __init__(self, checking: Checking) -> None:
        self.checking = checking
        self.plans = {"": Written(checking["draft"])} if checking["draft"] else {}
        self.sheets: dict[str, list[Sheet]] = {}
        for file in checking["files"]:
            name = file["name"]
            if is_table(name):
                self.sheets[name] = list(map(self._corrected, _sheets(name, file["data"])))
            else:
                self.plans[name] = Written(open_plan_file(Source(name, b64decode(file["data"]))))

    def read(self, settings: Iterable[str] | None = None) -> tuple[Term | None, Findings]:
        """With all of the student's answers, or only those for some settings."""
        answers, findings = self.checking["answers"], Findings()
        given = {
            "column": [f"{role}={header}" for role, header in answers["column"].items() if header],
            "grades": {word: mark for word, mark in answers["grades"].items() if mark.strip()},
            "repeats": [name for name, ticked in answers["repeats"].items() if ticked],
            "only": [value for key, value in answers.items() if key.startswith("only") and value],
        }
        given = answers | given
        chosen = {
            key: given[key]
            for key in settings or given
            if given.get(key) and not key.startswith("only ")
        }
        files: list[PlanFile | Source] = [
            read_document(plan.document, name, findings.checks) for name, plan in self.plans.items()
        ]
        files += [Reviewed(name, sheets, self._decide) for name, sheets in self.sheets.items()]
        return read_term(files, chosen, findings), findings

    def draft(self) -> Draft | None:
        """None while a problem is open. Nothing in it says who the student is."""
        term, findings = self.read()
        if term is None or findings.checks.problems:
            return None
        document = as_document(term)
        saved = zip(term.left_out, document.get("left_out", []), strict=True)
        document["left_out"] = [
            entry for row, entry in saved if row.why.values.get("header") not in findings.people
        ]
        # Those with a place were about the file, whose name is often the student's own.
        notes = zip(term.notes, document.get("warning", []), strict=True)
        document["warning"] = [
            entry for note, entry in notes if not note.place and note.kind != "warning.types"
        ]
        return draft_of(document, dict(self._comments(document)))

    def _comments(self, document: dict[str, Any]) -> Iterator[tuple[Section, str]]:
        """The plan files' comments follow their entries, by name."""
        found: dict[tuple[str, str], list[str]] = {}
        for plan in self.plans.values():
            for (kind, at), text in plan.comments.items():
                name = plan.document[kind][at]["name"] if kind not in ("", "rules") else ""
                found.setdefault((kind, name), []).extend(filter(None, [text]))
        for (kind, name), texts in found.items():
            names = [entry["name"] for entry in document.get(kind, [])] if name else [""]
            if texts and name in names:
                yield (kind, names.index(name)), "\n".join(texts)

    def _corrected(self, sheet: Sheet) -> Sheet:
        rows = [row._replace(cells=dict(row.cells)) for row in sheet.rows]
        by_number = {cell_key(sheet.place, row.number, ""): row for row in rows}
        for key, text in self.checking["cells"].items():
            start, _, column = key.rpartition(" ")
            if row := by_number.get(f"{start} "):
                # A dash reads as an empty cell, and keeps the row on screen while it is retyped.
                cells = sorted((row.cells | {int(column): text.strip() or "-"}).items())
                row.cells.clear()
                row.cells.update(cells)
        return Sheet(sheet.place, rows, sheet.hidden)

    def _decide(self, line: Line) -> Message | bool | None:
        switched: bool | None = self.checking["rows"].get(row_key(line))
        if switched is not None:
            return switched or Message("left_out.switched_off")
        for column in line.table.columns:
            header, text = column.header, line.under(column)
            if self.checking["kinds"].get(f"{header}={text}") is False:
                return Message(
                    "left_out.kind_off", header=header, text=text or Message("common.empty")
                )
        return None
