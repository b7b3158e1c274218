"""The tables of an import as the browser may keep them, so that a reload does not end the check.

They have only headers and the student's own rows. No cell, sheet or file names a student there.
"""

import json
from typing import Any

from diligent.sheets.sheet import Row, Sheet
from diligent.text.messages import Place, Step, in_file
from diligent.transcripts.headers import Column
from diligent.transcripts.row_filters import RowFilters
from diligent.transcripts.table import Table, TableRow

Checking = dict[str, Any]


def kept_checking(
    checking: Checking, rows: list[TableRow], filters: RowFilters, name: str
) -> Checking | None:
    """Return what may be stored, with files called `name`. None until a student is picked."""
    own: dict[Table, list[TableRow]] = {}
    for row in rows:
        if not filters.is_someone_elses(row):
            own.setdefault(row.table, []).append(row)
    if not own or any(map(_are_of_several, own.values())):
        return None
    files = [file["name"] for file in checking["files"]]
    names = {old: f"{name} {at}" if files[1:] else name for at, old in enumerate(files, 1)}
    sheets = list(dict.fromkeys(table.place for table in own))
    places = {old: _renamed(old, names, at) for at, old in enumerate(sheets, 1)}
    grids: dict[str, list[Any]] = {}
    for table, listed in own.items():
        file, *within = places[table.place]
        grids.setdefault(str(file.name), []).append([within, _grid(table, listed, filters)])

    def rekeyed(values: dict[str, Any], joint: str) -> dict[str, Any]:
        starts = {_text(old, joint): _text(new, joint) for old, new in places.items()}
        return {
            new + key.removeprefix(old): value
            for key, value in values.items()
            for old, new in starts.items()
            if key.startswith(old)
        }

    personal = {column.header for table in own for column in table.personal}
    answers = checking["answers"]
    only = {header: value for header, value in answers["only"].items() if header not in personal}
    return checking | {
        "files": [
            {"name": new, "sheets": json.dumps(grids[new])}
            if new in grids
            else file | {"name": f"{new}.toml"}
            for file, new in zip(checking["files"], names.values(), strict=True)
            if new in grids or file.get("is_plan")
        ],
        "answers": answers | {"only": only, "match": rekeyed(answers["match"], ":")},
        "cells": rekeyed(checking["cells"], " "),
        "rows": rekeyed(checking["rows"], " "),
    }


def kept_sheets(name: str, text: str) -> list[Sheet]:
    """Read a file of `kept_checking` back."""
    return [
        Sheet(
            (*in_file(name), *(Step(*step) for step in within)),
            [Row(number, dict(cells)) for number, cells in grid],
        )
        for within, grid in json.loads(text)
    ]


def _are_of_several(rows: list[TableRow]) -> bool:
    return any(len({row.under(c) for row in rows} - {""}) > 1 for c in rows[0].table.personal)


def _renamed(place: Place, names: dict[str, str], number: int) -> Place:
    file, *within = place
    return (*in_file(names[str(file.name)]), *(step._replace(name=number) for step in within))


def _text(place: Place, joint: str) -> str:
    return "".join(f"{step.name}{joint}" for step in place)


def _grid(table: Table, rows: list[TableRow], filters: RowFilters) -> list[Any]:
    """Return a table's header and rows, each with its number and its cells by their positions."""
    in_use = {*filters.deciding_columns(table), *table.dating, *table.verdicts}
    in_use |= {column for role, columns in table.chosen.items() if role for column in columns}

    def may_name_the_student(column: Column) -> bool:
        # Under a header that is not known, a name or a number is the same in every row.
        is_constant = len({row.under(column) for row in rows}) == 1
        is_unknown = not (column.role or column in in_use)
        return column in table.personal or (is_unknown and is_constant)

    kept = {column.position for column in table.columns if not may_name_the_student(column)}
    header = [rows[0].number - 1, [(column.position, column.header) for column in table.columns]]
    return [header, *([r.number, [c for c in r.cells.items() if c[0] in kept]] for r in rows)]
