"""A plan file's document, made into a draft: the same keys, each value as the text of its field."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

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
    blank,
)
from diligent.model import days
from diligent.model.checks import Checks
from diligent.plan_file.comments import Section
from diligent.plan_file.reading import Document
from diligent.text.numerals import plain


def draft_of(document: Document, comments: Mapping[Section, str]) -> Draft:
    indexes = {kind: _indexes(document.get(kind, [])) for kind in ("course", "group")}

    def cell(kind: Kind, value: object) -> object:
        if kind == "letters" and isinstance(value, list | tuple):
            return ", ".join(map(_letter, value))
        if isinstance(value, Mapping | list | tuple):
            raise TypeError(value)
        if kind == "date":
            return "" if value == days.EARLIER else str(Checks().take(days.day, "", value) or value)
        text = plain(value) if isinstance(value, Fraction) else str(value)
        if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 30:
            text = f"{value:f}"
        return indexes.get(kind, {}).get(text, text)

    def typed(field: Field, value: Any) -> object:
        if field.kind == "prizes":
            return [entry("prizes", prize) for prize in value]
        if field.kind == "rows":
            rows = (zip(field.columns, row, strict=True) for row in _rows(field, value))
            return [[cell(kind, half) for kind, half in row] for row in rows]
        if field.kind == "week":
            return _week([cell("number", hours) for hours in _seven(value)])
        if field.kind not in ("switch", "decision"):
            return cell(field.kind, value)
        if not isinstance(value, bool):
            raise TypeError(value)
        return value

    def entry(kind: str, table: Document, position: int = 0) -> Draft:
        made = blank(kind, **{key: typed(FIELDS[kind][key], table[key]) for key in table})
        if made.get("study") or made.get("coursework"):
            made["open"] = True
        if kind == "course" and "points" in table and "mark" not in table:
            made["by_points"] = True
        return made | (
            {"comment": comments[kind, position]} if (kind, position) in comments else {}
        )

    draft = {
        kind: [entry(kind, t, at) for at, t in enumerate(document.get(kind, []))] for kind in LISTS
    }
    # A remark has no field for a comment, so its comments join those at the top.
    top = [text for (kind, _), text in comments.items() if kind not in FIELDS]
    return {
        "hours": cell("number", document.get("hours", "")),
        "comment": "\n".join(top),
        **{kind: entry(kind, document.get(kind, {})) for kind in SECTIONS},
        **draft,
        **{kind: list(map(_remark, document.get(kind, []))) for kind in REMARKS},
    }


def _remark(table: Document) -> Document:
    """A `message` that JSON cannot hold is none of ours, and the words stand without it."""
    try:
        json.dumps(table)
    except (TypeError, ValueError):
        return {key: value for key, value in table.items() if key != "message"}
    return table


def _indexes(tables: list[Document]) -> dict[str, int]:
    """Of the entries that have a name to themselves."""
    names = [str(table.get("name", "")) for table in tables]
    counts = Counter(names)
    return {name: index for index, name in enumerate(names) if counts[name] == 1}


def _rows(field: Field, value: Any) -> list[Any]:
    """Each way that a plan file may write a list, as rows of cells."""
    if field.key in ROW_KEYS:
        return [[table.get(key, "") for key in ROW_KEYS[field.key]] for table in value]
    if field.key == "studied" and not isinstance(value, Mapping | list | tuple):
        return [[days.EARLIER, value]]
    if isinstance(value, Mapping) and len(field.columns) > 1:
        value = list(value.items())
    if not isinstance(value, str | list | tuple):
        raise TypeError(value)
    items = [value] if isinstance(value, str) else list(value)
    if len(field.columns) == 1:
        return [[item] for item in items]
    if field.columns[-1] == "letters":
        return [[mark, points, letters] for mark, points, *letters in map(_band, items)]
    return [re.split("[=＝](?!.*[=＝])", item) if isinstance(item, str) else item for item in items]


def _seven(free: Any) -> list[Any]:
    """The hours from Monday to Sunday. A bad value is kept, if it is clear whose it is."""
    hours = list(free) if isinstance(free, list | tuple) else [free]
    if isinstance(free, str):
        hours = list(Checks().take(days.week, "", free) or hours)
    if len(hours) not in (1, len(WEEKDAYS)):
        raise TypeError(free)
    return hours * (len(WEEKDAYS) // len(hours))


def _week(hours: list[object]) -> Draft:
    usual = max(hours, key=hours.count)
    own = ("" if each == usual else each for each in hours)
    return {EVERY_DAY: usual, **dict(zip(WEEKDAYS, own, strict=True))}


def _letter(letter: str) -> str:
    return '"{}"'.format(letter.replace('"', '""')) if re.search('[,，、"]', letter) else letter


def _band(row: object) -> list[Any]:
    if not isinstance(row, list | tuple):
        raise TypeError(row)
    return list(row)
