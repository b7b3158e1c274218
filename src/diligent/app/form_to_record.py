"""A draft, read as a plan file's document and so as a record."""

import re
from collections import Counter
from fractions import Fraction
from functools import cached_property
from typing import Any

from diligent.app.fields import (
    EVERY_DAY,
    FIELDS,
    NAMED_SECTIONS,
    RATIOS,
    TOP,
    WEEKDAYS,
    Draft,
    entries,
    is_typed_in,
)
from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.courses import MAKE_IT_OPEN
from diligent.model.days import EARLIER
from diligent.model.declaring import Kind, Setting
from diligent.model.record import Record
from diligent.plan_file.comments import Section
from diligent.plan_file.reading import ENTRIES, REMARKS, Document, read_document
from diligent.plan_file.writing import as_toml
from diligent.text.messages import Message, Place, Question

Address = tuple[str | int, ...]  # within a document

_DECIMAL_COMMA = re.compile(r"^([-+]?\d+(?=[,，]\d{1,2}$)|[-+]?0)[,，](\d+)$")
_SECTION_OF = {key: kind for kind in NAMED_SECTIONS for key in FIELDS[kind]}
_ABOUT_THE_SCALE = ("model.points_need_scale", "model.small_marks", "model.marks_like_points")


class FormReader:
    """Makes the `document` that a draft stands for, and finds the field of any place in it.

    An entry or a row in which nothing is typed yet is no part of the document.
    """

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._names = {
            kind: {entry["id"]: entry["name"] for _, entry in entries(draft, kind)}
            for kind in ("course", "group")
        }
        self._paths: dict[Address, str] = {}
        self._ids: dict[Section, int] = {}
        self._comments = {(kind, 0): draft[kind].get("comment", "") for kind in NAMED_SECTIONS}
        self._comments[TOP, 0] = draft["comment"]
        document = self._objective()
        for kind in NAMED_SECTIONS:
            document[kind] = self._table(kind, draft[kind], (kind,), f"draft/{kind}")
        for kind in ENTRIES:
            document[kind] = self._list(kind, draft[kind], (kind,), f"draft/{kind}")
        document |= {kind: list(filter(None, draft[kind])) for kind in REMARKS}
        self.document: Document = {key: value for key, value in document.items() if _is_set(value)}

    @cached_property
    def record(self) -> Record:
        """All that is valid in the draft. Its findings have the problems of the rest."""
        return read_document(self.document, "", self._comments, self._ids)

    def toml(self) -> str:
        """Return the plan file, bad values too, less the school's groups that are unchanged."""
        groups = self.document.get("group", [])
        theirs = [g["name"] for _, g in entries(self._draft, "group") if g.get("of_school")]
        # Two of one name are both written, so that the file is refused as the draft is.
        names = Counter(group.get("name") for group in groups)
        unchanged = [{"name": name} for name in theirs if names[name] == 1]
        own = [
            (group, comment)
            for at, group in enumerate(groups)
            if (comment := self._comments["group", at]) or group not in unchanged
        ]
        comments = self._comments | {("group", at): text for at, (_, text) in enumerate(own)}
        return as_toml(self.document | {"group": [group for group, _ in own]}, comments)

    def field_for(self, problem: Message) -> str:
        """Return the path of the narrowest field or entry that holds its place, or else ""."""
        if problem.kind in _ABOUT_THE_SCALE:
            return "draft/rules/scale"
        if isinstance(problem, Question) and problem.setting in ("retakes", "repeats"):
            return f"draft/rules/{problem.setting}"
        address = _address_of(problem.place)
        if (
            isinstance(problem, Question)
            and problem.setting == "courses"
            and address in self._paths
        ):
            return f"{self._paths[address[:2]]}/members"
        if isinstance(problem, Question) and problem.setting == "grades":
            address += ("mark",)
        while address and address not in self._paths:
            address = address[:-1]
        return self._paths[address] if address else ""

    def _objective(self) -> Document:
        """Write the hours and the target, and `ask` only where a plan file needs to be told."""
        table = self._table(TOP, self._draft, (), "draft")
        asked = table.pop("ask", "hours")
        hidden = "hours" if asked == "target" else "target"
        if hidden in table and Checks().take(FIELDS[TOP][hidden].check, "", table[hidden]) is None:
            del table[hidden]  # its field is not shown, so it cannot be mended
        if "target" in table and ("hours" in table) == (asked == "target"):
            table["ask"] = asked
        return table

    def _list(
        self, kind: str, listed: list[Draft | None], at: Address, path: str
    ) -> list[Document]:
        tables: list[Document] = []
        for index, entry in enumerate(listed):
            if entry and is_typed_in(entry):
                if kind in ENTRIES:
                    self._comments[kind, len(tables)] = entry.get("comment", "")
                    self._ids[kind, len(tables)] = entry["id"]
                tables.append(self._table(kind, entry, (*at, len(tables)), f"{path}/{index}"))
        return tables

    def _table(self, kind: str, entry: Draft, at: Address, path: str) -> Document:
        self._paths[at], table = path, {}
        for key, field in FIELDS[kind].items():
            if key in MAKE_IT_OPEN and not entry["open"]:
                continue
            self._paths[*at, key] = f"{path}/{key}"
            value = self._value(field, entry[key], (*at, key), f"{path}/{key}")
            # A rule at its default may still overrule the school's.
            is_usual = value is field.default and kind != "rules"
            if key == "prizes" or (_is_set(value) and not is_usual):
                table[key] = value
        if entry.get("by_points") and not table.keys() & {"mark", "open"}:
            table.setdefault("points", "")  # so that its points are asked for, and not a mark
        if table.keys() & MAKE_IT_OPEN:
            del table["open"]
        return table

    def _value(self, field: Setting, typed: Any, at: Address, path: str) -> Any:
        if typed == "" or isinstance(typed, bool):
            return typed
        if field.kind == "prizes":
            return self._list("prizes", typed, at, path)
        if field.kind == "week":
            return self._week(typed, at, path)
        if field.kind == "row":
            self._paths |= {(*at, column): f"{path}/{column}" for column in range(len(typed))}
            cells = zip(field.row_keys, map(self._cell, field.columns, typed), strict=True)
            return {key: cell for key, cell in cells if _is_set(cell)}
        if field.kind == "rows":
            return _as_written(field, self._rows(field, typed, at, path))
        return self._cell(field.kind, typed, field.key in RATIOS)

    def _week(self, typed: dict[str, str], at: Address, path: str) -> object:
        """Read each day's hours. A day with none of its own has those of any day, or else 0."""
        if not is_typed_in(typed):
            return ""
        days = [day if typed[day].strip() else EVERY_DAY for day in WEEKDAYS]
        self._paths[at] = f"{path}/{EVERY_DAY}"
        self._paths |= {(*at, index): f"{path}/{day}" for index, day in enumerate(days)}
        hours = [self._cell("number", typed[day].strip() or "0") for day in days]
        return hours[0] if len(set(hours)) == 1 and isinstance(hours[0], Fraction) else hours

    def _rows(self, field: Setting, typed: Any, at: Address, path: str) -> list[Any]:
        rows: list[Any] = []
        for index, row in enumerate(typed):
            cells = list(map(self._cell, field.columns, row or ()))
            if None not in cells and any(map(_is_set, cells)):
                for column, key in enumerate(field.row_keys):
                    self._paths[*at, len(rows), key] = f"{path}/{index}/{column}"
                for column in range(len(cells)):
                    self._paths[*at, len(rows), column] = f"{path}/{index}/{column}"
                self._paths[*at, len(rows)] = f"{path}/{index}/0"
                if field.columns[-1] == "letters":
                    cells += _letters(str(cells.pop()))
                rows.append(cells if len(cells) > 1 else cells[0])
        return rows

    def _cell(self, kind: Kind, typed: Any, is_ratio: bool = False) -> Any:
        """Return a number, or else the text as typed. None refers to an entry that is gone."""
        if isinstance(typed, int):
            return self._names[kind].get(typed)
        text: str = typed.strip()
        if kind == "marks":
            marks = re.split(r"[\s,，、;；]+", re.sub(r"\s*([/／])\s*", r"\1", text))
            return [self._cell("mark", mark) for mark in marks if mark]
        if kind not in ("number", "mark") or not text:
            return text
        if kind == "mark" and values.points_out_of(as_number(text)) is not None:
            return as_number(text)
        return text if (number := typed_number(text, is_ratio)) is None else number


def _as_written(field: Setting, rows: list[Any]) -> object:
    """Put rows in the shape that a student would give them in a plan file."""
    if field.row_keys:
        tables = (zip(field.row_keys, row, strict=True) for row in rows)
        return [{key: cell for key, cell in table if _is_set(cell)} for table in tables]
    if field.key == "studied":
        rows = [[day or EARLIER, hours] for day, hours in rows]
        match rows:
            case [[day, Fraction() as hours]] if day == EARLIER and hours >= 0:
                return hours
    is_table = field.by_name and (field.key == "grades" or len(dict(rows)) == len(rows))
    return dict(rows) if is_table else rows


def as_number(typed: str) -> str:
    """Write a decimal point for a phone's own: a Chinese full stop, or a comma.

    A comma before three digits may part thousands instead, and so stays to be refused.

    >>> [as_number(typed) for typed in ("2。5", " 2,5", "0,125", "1,200")]
    ['2.5', '2.5', '0.125', '1,200']
    """
    return _DECIMAL_COMMA.sub(r"\1.\2", typed.strip().replace("。", "."))


def typed_number(typed: str, is_ratio: bool = False) -> Fraction | None:
    """Return the number in a field, or None if it holds none. A ratio may be a percentage."""
    text = typed.strip()
    is_percent = is_ratio and text.endswith(("%", "％"))
    try:
        number = values.number(as_number(text.rstrip("%％ ") if is_percent else text))
    except CureError:
        return None
    return number / 100 if is_percent else number


def _address_of(place: Place) -> Address:
    address: list[str | int] = []
    for kind, name, position in place:
        if kind in ("key", "item"):
            address += [_SECTION_OF[name], name] if not address and name in _SECTION_OF else [name]
        elif position is not None:
            address += [kind.removesuffix("_number").replace("prize", "prizes"), position]
    return tuple(address)


def _letters(typed: str) -> list[str]:
    """Split the letters of a band. One that has a comma in it stands in quotes."""
    found = re.findall(r'\s*(?:"((?:[^"]|"")*)"\s*(?![^,，、])|([^,，、]+))', typed)
    letters = (quoted.replace('""', '"') or bare.strip() for quoted, bare in found)
    return list(filter(None, letters))


def _is_set(value: object) -> bool:
    return bool(value) or isinstance(value, Fraction | bool)
