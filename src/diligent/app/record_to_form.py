"""A record or a plan file's document, as a draft: each value as the text of its field."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from diligent.app.fields import EVERY_DAY, FIELDS, NAMED_SECTIONS, TOP, WEEKDAYS, Draft, blank
from diligent.model import days
from diligent.model.checks import Checks
from diligent.model.courses import MAKE_IT_OPEN
from diligent.model.declaring import Kind, Setting
from diligent.model.record import Record
from diligent.plan_file.comments import Section
from diligent.plan_file.reading import ENTRIES, REMARKS, Document
from diligent.plan_file.writing import record_comments, record_document
from diligent.text.numerals import plain


def record_draft(record: Record) -> Draft:
    draft = document_draft(record_document(record), record_comments(record))
    for kind in ENTRIES:
        for entry, typed in zip(getattr(record, f"{kind}s"), draft[kind], strict=True):
            typed["id"] = entry.id
    return draft


def document_draft(document: Document, comments: Mapping[Section, str]) -> Draft:
    """Return a draft that refers to entries by name. Raises for a value of the wrong shape."""

    def entry(kind: str, table: Document, at: int = 0) -> Draft:
        return _entry(kind, table) | {"comment": comments.get((kind, at), "")}

    draft = _entry(TOP, {key: document[key] for key in FIELDS[TOP] if key in document})
    draft["ask"] = draft["ask"] or ("target" if draft["target"] and not draft["hours"] else "hours")
    # A remark has no field for a comment, so its comments join those at the top.
    top = [text for (kind, _), text in comments.items() if kind == TOP or kind in REMARKS]
    draft["comment"] = "\n".join(top)
    for kind in NAMED_SECTIONS:
        draft[kind] = entry(kind, document.get(kind, {}))
    for kind in ENTRIES:
        tables = enumerate(document.get(kind, []))
        draft[kind] = [entry(kind, table, at) | {"id": at} for at, table in tables]
    return draft | {kind: list(map(_remark, document.get(kind, []))) for kind in REMARKS}


def _entry(kind: str, table: Document) -> Draft:
    entry = blank(kind, **{key: _typed(FIELDS[kind][key], table[key]) for key in table})
    if kind == "course":
        entry["open"] = bool(entry["open"] or any(table.get(key) for key in MAKE_IT_OPEN))
        entry["by_points"] = "points" in table and "mark" not in table
    return entry


def _typed(field: Setting, value: Any) -> object:
    if field.kind == "prizes":
        return [_entry("prizes", prize) for prize in value]
    if field.kind == "rows":
        rows = (zip(field.columns, row, strict=True) for row in _rows(field, value))
        return [[_text(kind, cell) for kind, cell in row] for row in rows]
    if field.kind == "row":
        if not isinstance(value, Mapping) or value.keys() - field.row_keys:
            raise TypeError(value)
        return list(map(_text, field.columns, _rows(field, [value])[0]))
    if field.kind == "week":
        return _week([_text("number", hours) for hours in _seven(value)])
    if field.kind not in ("switch", "decision"):
        return _text(field.kind, value)
    if not isinstance(value, bool):
        raise TypeError(value)
    return value


def _text(kind: Kind, value: object) -> str:
    if kind == "letters" and isinstance(value, list | tuple):
        return ", ".join(map(_letter, value))
    if kind == "marks" and isinstance(value, list | tuple):
        return ", ".join(_text("mark", mark) for mark in value)
    if isinstance(value, Mapping | list | tuple):
        raise TypeError(value)
    if kind == "date":
        return "" if value == days.EARLIER else str(Checks().take(days.day, "", value) or value)
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 30:
        return f"{value:f}"
    return plain(value) if isinstance(value, Fraction) else str(value)


def _remark(table: Document) -> Document:
    """Drop a `message` that JSON cannot hold. It is none of ours, and the words stand alone."""
    try:
        json.dumps(table)
    except (TypeError, ValueError):
        return {key: value for key, value in table.items() if key != "message"}
    return table


def _rows(field: Setting, value: Any) -> list[Any]:
    """Turn each way that a plan file may write a list into rows of cells."""
    if field.row_keys:
        return [[table.get(key, "") for key in field.row_keys] for table in value]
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
    """Return the hours from Monday to Sunday. A bad value is kept, if it is clear whose it is."""
    hours = list(free) if isinstance(free, list | tuple) else [free]
    if isinstance(free, str):
        hours = list(Checks().take(days.week, "", free) or hours)
    if len(hours) not in (1, len(WEEKDAYS)):
        raise TypeError(free)
    return hours * (len(WEEKDAYS) // len(hours))


def _week(hours: list[str]) -> Draft:
    usual = max(hours, key=hours.count)
    own = ("" if each == usual else each for each in hours)
    return {EVERY_DAY: usual, **dict(zip(WEEKDAYS, own, strict=True))}


def _letter(letter: str) -> str:
    return '"{}"'.format(letter.replace('"', '""')) if re.search('[,，、"]', letter) else letter


def _band(row: object) -> list[Any]:
    if not isinstance(row, list | tuple):
        raise TypeError(row)
    return list(row)
