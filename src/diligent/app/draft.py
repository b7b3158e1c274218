"""A draft, made into a plan file again.

A removed entry leaves a None behind, so that the paths of the others never change. That, and any
entry or row in which nothing is typed yet, is no part of the plan file. Nor is a group of the
school's in which nothing is changed.
"""

import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from diligent.app.fields import (
    EVERY_DAY,
    FIELDS,
    LISTS,
    REMARKS,
    ROW_KEYS,
    SECTIONS,
    WEEKDAYS,
    Draft,
    Field,
    Kind,
    entries,
    is_typed_in,
)
from diligent.app.schools import inherited, standing
from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.days import EARLIER
from diligent.plan_file.comments import Section
from diligent.plan_file.reading import Document
from diligent.plan_file.writing import as_toml
from diligent.text.messages import Message, Place

Address = tuple[str | int, ...]  # within a document
Value = TypeVar("Value")

_MAKE_IT_OPEN = ("study", "coursework")
_SECTION_OF = {key: kind for kind in SECTIONS for key in FIELDS[kind]}
_ABOUT_THE_SCALE = ("model.points_need_scale", "model.small_marks", "model.marks_like_points")


class Written:
    """The `document` that a draft stands for, and the way back from a place in it to a field."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._school = draft, inherited(draft)
        self._unchanged = self._unchanged_groups()
        self._paths: dict[Address, str] = {("hours",): "draft/hours"}
        self.comments: dict[Section, str] = {("", 0): draft.get("comment", "")}
        document = {
            "hours": self._cell("number", draft["hours"]),
            **{kind: self._table(kind, draft[kind], (kind,), f"draft/{kind}") for kind in SECTIONS},
            **{kind: self._list(kind, draft[kind], (kind,), f"draft/{kind}") for kind in LISTS},
            **{kind: list(filter(None, draft[kind])) for kind in REMARKS},
        }
        self.comments |= {(kind, 0): draft[kind].get("comment", "") for kind in SECTIONS}
        self.document: Document = {key: value for key, value in document.items() if _is_set(value)}

    def toml(self) -> str:
        return as_toml(self.document, self.comments)

    def path_of(self, kind: str, position: int) -> str:
        """Where an entry of the document is in the draft."""
        return self._paths[kind, position]

    def field_for(self, problem: Message) -> str:
        """The path of the narrowest field or entry that holds its place; empty if none does."""
        if problem.kind in _ABOUT_THE_SCALE:
            return "draft/rules/scale"
        if path := self._in_unchanged_group(problem.place):
            return path
        address = address_of(problem.place)
        while address and address not in self._paths:
            address = address[:-1]
        return self._paths.get(address, "")

    def _in_unchanged_group(self, place: Place) -> str:
        """A problem there has its place in the school's file, so only the name finds the group."""
        name = next((step.name for step in place if step.kind == "group"), None)
        keys = [str(step.name) for step in place if step.kind == "key"]
        path = self._unchanged.get(name)
        return "/".join([path, *keys[:1]]) if path else ""

    def _list(
        self, kind: str, listed: list[Draft | None], at: Address, path: str
    ) -> list[Document]:
        tables: list[Document] = []
        for index, entry in enumerate(listed):
            if entry and is_typed_in(entry) and f"{path}/{index}" not in self._unchanged.values():
                if kind in LISTS:
                    self.comments[kind, len(tables)] = entry.get("comment", "")
                tables.append(self._table(kind, entry, (*at, len(tables)), f"{path}/{index}"))
        return tables

    def _unchanged_groups(self) -> dict[object, str]:
        """The path of each, by name. Two of one name are both written, and so refused."""
        groups = entries(self._draft, "group")
        names = Counter(group["name"].strip() for _, group in groups)
        return {
            group["name"]: f"draft/group/{at}"
            for at, group in groups
            if self._school.beneath(group) and names[group["name"]] == 1
            if group["within"] == "" and not is_typed_in(group | {"name": ""})
        }

    def _table(self, kind: str, entry: Draft, at: Address, path: str) -> Document:
        self._paths[at], table = path, {}
        for key, field in FIELDS[kind].items():
            if key not in _MAKE_IT_OPEN or entry["open"]:
                self._paths[*at, key] = f"{path}/{key}"
                value = self._value(field, entry[key], (*at, key), f"{path}/{key}")
                usual = standing(entry, self._school)[key] if kind == "rules" else field.default
                if key == "prizes" or (
                    value != usual if field.kind == "switch" else _is_set(value)
                ):
                    table[key] = value
        if entry.get("by_points") and not table.keys() & {"mark", "open"}:
            table.setdefault("points", "")  # so that its points are asked for, and not a mark
        if table.keys() & _MAKE_IT_OPEN:
            del table["open"]
        return table

    def _value(self, field: Field, typed: Any, at: Address, path: str) -> Any:
        if field.kind == "prizes":
            return self._list("prizes", typed, at, path)
        if field.kind == "week":
            return self._week(typed, at, path)
        if field.kind == "rows":
            return _as_written(field, self._rows(field, typed, at, path))
        return typed if isinstance(typed, bool) else self._cell(field.kind, typed)

    def _week(self, typed: dict[str, str], at: Address, path: str) -> object:
        """A day with no hours of its own has those of any day, or else none."""
        if not is_typed_in(typed):
            return ""
        days = [day if typed[day].strip() else EVERY_DAY for day in WEEKDAYS]
        self._paths[at] = f"{path}/{EVERY_DAY}"
        self._paths |= {(*at, index): f"{path}/{day}" for index, day in enumerate(days)}
        hours = [self._cell("number", typed[day].strip() or "0") for day in days]
        return hours[0] if len(set(hours)) == 1 and isinstance(hours[0], Fraction) else hours

    def _rows(self, field: Field, typed: Any, at: Address, path: str) -> list[Any]:
        rows: list[Any] = []
        for index, row in enumerate(typed):
            cells = list(map(self._cell, field.columns, row or ()))
            if None not in cells and any(map(_is_set, cells)):
                for half, key in enumerate(ROW_KEYS.get(field.key, ())):
                    self._paths[*at, len(rows), key] = f"{path}/{index}/{half}"
                for half in range(len(cells)):
                    self._paths[*at, len(rows), half] = f"{path}/{index}/{half}"
                self._paths[*at, len(rows)] = f"{path}/{index}/0"
                if field.columns[-1] == "letters":
                    cells += _letters(str(cells.pop()))
                rows.append(cells if len(cells) > 1 else cells[0])
        return rows

    def _cell(self, kind: Kind, typed: Any) -> str | Fraction | None:
        """None if it refers to an entry that is gone. What is no number stays as it was typed."""
        if isinstance(typed, int):
            return str(entry["name"]) if (entry := self._draft[kind][typed]) else None
        text: str = typed.strip()
        try:
            return values.number(text.replace("。", ".")) if kind in ("number", "mark") else text
        except CureError:
            return text


def _as_written(field: Field, rows: list[Any]) -> object:
    """In the shape that a student would give these rows in a plan file."""
    if field.key in ROW_KEYS:
        return [dict(zip(ROW_KEYS[field.key], row, strict=True)) for row in rows]
    if field.key == "studied":
        rows = [[day or EARLIER, hours] for day, hours in rows]
        match rows:
            case [[day, Fraction() as hours]] if day == EARLIER and hours >= 0:
                return hours
    if field.columns[0] in ("text", "course", "date") and len(field.columns) == 2:
        return dict(rows) if field.key == "grades" or len(dict(rows)) == len(rows) else rows
    return rows


def checked(check: Callable[[str], Value], typed: str) -> Value:
    """The value of a field that is no part of the document. Raises with the cure."""
    checks = Checks()
    value = checks.take(check, "", typed.strip().replace("。", "."))
    checks.finish()
    assert value is not None
    return value


def parsed(check: Callable[[str], Value], typed: str) -> Value | None:
    """None if the field is empty, or its value is bad."""
    return Checks().take(check, "", typed.strip().replace("。", "."))


def address_of(place: Place) -> Address:
    address: list[str | int] = []
    for kind, name, position in place:
        if kind in ("key", "item"):
            address += [_SECTION_OF[name], name] if not address and name in _SECTION_OF else [name]
        elif position is not None:
            address += [kind.removesuffix("_number").replace("prize", "prizes"), position]
    return tuple(address)


def _letters(typed: str) -> list[str]:
    """A letter that has a comma in it stands in quotes."""
    found = re.findall(r'\s*(?:"((?:[^"]|"")*)"\s*(?![^,，、])|([^,，、]+))', typed)
    letters = (quoted.replace('""', '"') or bare.strip() for quoted, bare in found)
    return list(filter(None, letters))


def _is_set(value: object) -> bool:
    return bool(value) or isinstance(value, Fraction | bool)
