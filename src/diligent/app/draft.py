"""A draft, made into a plan file again.

A removed entry leaves a None behind, so that the paths of the others never change. That, and any
entry or row in which nothing is typed yet, is no part of the plan file.
"""

from fractions import Fraction
from typing import Any

from diligent.app.fields import FIELDS, LISTS, REMARKS, Field, Kind
from diligent.app.opening import Draft
from diligent.planner.model import values
from diligent.planner.model.checks import CureError
from diligent.planner.reading.comments import Section
from diligent.planner.reading.plan_file import RULES, STUDY_KEYS, Document
from diligent.planner.reading.saving import as_toml
from diligent.text.messages import Place

Address = tuple[str | int, ...]  # within a document


class Written:
    """The `document` that a draft stands for, and the way back from a place in it to a field."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._paths: dict[Address, str] = {("hours",): "draft/hours"}
        self.comments: dict[Section, str] = {("", 0): draft.get("comment", "")}
        document = {
            "hours": self._cell("number", draft["hours"]),
            "rules": self._table("rules", draft["rules"], ("rules",), "draft/rules"),
            **{kind: self._list(kind, draft[kind], (kind,), f"draft/{kind}") for kind in LISTS},
            **{kind: list(filter(None, draft[kind])) for kind in REMARKS},
        }
        self.comments["rules", 0] = draft["rules"].get("comment", "")
        self.document: Document = {key: value for key, value in document.items() if _is_set(value)}

    def toml(self) -> str:
        return as_toml(self.document, self.comments)

    def field_at(self, place: Place) -> str:
        """The path of the narrowest field or entry that holds the place; empty if none does."""
        address = address_of(place)
        while address and address not in self._paths:
            address = address[:-1]
        return self._paths.get(address, "")

    def _list(
        self, kind: str, entries: list[Draft | None], at: Address, path: str
    ) -> list[Document]:
        tables: list[Document] = []
        for index, entry in enumerate(entries):
            if entry and _is_typed_in(entry):
                if kind in LISTS:
                    self.comments[kind, len(tables)] = entry.get("comment", "")
                tables.append(self._table(kind, entry, (*at, len(tables)), f"{path}/{index}"))
        return tables

    def _table(self, kind: str, entry: Draft, at: Address, path: str) -> Document:
        self._paths[at], table = path, {}
        for key, field in FIELDS[kind].items():
            if key in entry and (key != "study" or entry["open"]):
                self._paths[*at, key] = f"{path}/{key}"
                value = self._value(field, entry[key], (*at, key), f"{path}/{key}")
                if key == "prizes" or (
                    value != field.default if field.kind == "switch" else _is_set(value)
                ):
                    table[key] = value
        if "study" in table:
            del table["open"]
        return table

    def _value(self, field: Field, typed: Any, at: Address, path: str) -> Any:
        if field.kind == "prizes":
            return self._list("prizes", typed, at, path)
        if field.kind != "rows":
            return typed if field.kind == "switch" else self._cell(field.kind, typed)
        rows: list[Any] = []
        for index, row in enumerate(typed):
            cells = list(map(self._cell, field.columns, row or ()))
            if None not in cells and any(map(_is_set, cells)):
                for half in range(len(cells)):
                    self._paths[*at, len(rows), half] = f"{path}/{index}/{half}"
                self._paths[*at, len(rows)] = f"{path}/{index}/0"
                rows.append(cells if len(cells) > 1 else cells[0])
        if field.key == "study":
            return [dict(zip(STUDY_KEYS, row, strict=True)) for row in rows]
        if field.key == "grades" or (field.key == "lifts" and len(dict(rows)) == len(rows)):
            return dict(rows)
        return rows

    def _cell(self, kind: Kind, typed: Any) -> str | Fraction | None:
        """None if it refers to an entry that is gone. What is no number stays as it was typed."""
        if isinstance(typed, int):
            return str(entry["name"]) if (entry := self._draft[kind][typed]) else None
        text: str = typed.strip()
        try:
            return values.number(text.replace("。", ".")) if text and kind == "number" else text
        except CureError:
            return text


def address_of(place: Place) -> Address:
    address: list[str | int] = []
    for kind, name, position in place:
        if kind in ("key", "item"):
            address += ["rules", name] if not address and name in RULES else [name]
        elif position is not None:
            address += [kind.removesuffix("_number").replace("prize", "prizes"), position]
    return tuple(address)


def _is_set(value: object) -> bool:
    return bool(value) or isinstance(value, Fraction)


def _is_typed_in(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(_is_typed_in, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and bool(value.strip())
