"""The student's decisions about which rows count."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import NamedTuple

from diligent.planner.checks import Checks
from diligent.planner.tables.folding import folded
from diligent.text.errors import quoted

MAX_ENTRIES = 1_000
_CHOICES = {"unmarked": ("open", "omit"), "retakes": ("best", "last", "first", "all")}
_NAMEABLE = ("name", "credits", "mark", "code")
_FORMS = {
    "only": "HEADER=VALUE",
    "exclude": "HEADER=VALUE",
    "column": "mark=HEADER",
    "grades": "WORD=MARK",
}


class Pair(NamedTuple):
    key: str
    value: str

    def __str__(self) -> str:
        return f"{self.key}={self.value}"


@dataclass(frozen=True)
class RowRules:
    only: tuple[Pair, ...] = ()
    exclude: tuple[Pair, ...] = ()
    column: tuple[Pair, ...] = ()
    unmarked: str = "omit"
    grades: Mapping[str, Fraction] = field(default_factory=dict)  # by folded word
    retakes: str | None = None
    retake_mark: Fraction | None = None
    repeats: tuple[str, ...] = ()


ROW_KEYS = tuple(rule.name for rule in fields(RowRules))


def checked(key: str, value: object, checks: Checks) -> object:
    """A rule as typed, in the form that `RowRules` holds."""
    if key == "retake_mark":
        return checks.mark(key, value)
    if key in _CHOICES:
        if folded(str(value)) not in _CHOICES[key]:
            checks.refuse(key, value, f"write {' or '.join(_CHOICES[key])}")
        return folded(str(value))
    if key == "grades":
        words = value.items() if isinstance(value, Mapping) else _pairs(key, value, checks)
        return {
            folded(str(word)): checks.mark(f"the grade {quoted(str(word))}", mark)
            for word, mark in words
        }
    if key == "repeats":
        return tuple(sorted({checks.name(key, name) for name in _list(key, value, checks)}))
    return tuple(sorted(set(_pairs(key, value, checks))))


def _list(key: str, value: object, checks: Checks) -> tuple[object, ...]:
    return (value,) if isinstance(value, str) else checks.items(key, value, MAX_ENTRIES)


def _pairs(key: str, value: object, checks: Checks) -> list[Pair]:
    pairs = []
    for entry in _list(key, value, checks):
        parts = re.split("[=＝]", entry, maxsplit=1) if isinstance(entry, str) else []
        if len(parts) < 2 or not parts[0].strip():
            checks.refuse(key, entry, f"write it as {_FORMS[key]}")
        elif key == "column" and folded(parts[0]) not in _NAMEABLE:
            checks.refuse(key, entry, f"before the =, write {' or '.join(_NAMEABLE)}")
        else:
            pairs.append(Pair(parts[0].strip(), parts[1].strip()))
    return pairs
