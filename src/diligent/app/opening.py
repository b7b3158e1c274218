"""A plan file, made into a draft: the same keys, with each value as the text of its field."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from diligent.app.fields import FIELDS, LISTS, REMARKS, Field, Kind, blank
from diligent.planner.model.checks import Checks
from diligent.planner.reading.comments import Section, comments_in
from diligent.planner.reading.loading import has_extension, load
from diligent.planner.reading.plan_file import STUDY_KEYS, Document, read_document
from diligent.planner.reading.toml_syntax import parse_toml
from diligent.text.decoding import decode
from diligent.text.errors import InputError
from diligent.text.messages import Message, in_file
from diligent.text.numerals import plain
from diligent.text.reading import Source, text_of

Draft = dict[str, Any]

# A field can show a wrong number, but not a value of the wrong shape.
_SHAPES = ("cure.list", "cure.pairs", "cure.quotes", "cure.rules", "cure.switch", "cure.no_bands")
_UNSHOWABLE = (Message("common.a_table"), Message("common.a_list"), Message("common.too_long"))
_PLAN_FILE_LINE = re.compile(r"^[ \t]*(\[\[(course|contest|group)\]\]|\[rules\]|hours *=)", re.M)


def is_plan_file(source: Source) -> bool:
    """Anything else is read as a table. Phones and chat apps rename files, so contents count."""
    if has_extension(source.name, ".toml", ".toml.txt"):
        return True
    return bool(_PLAN_FILE_LINE.search(decode(source.data) or ""))


def open_plan_file(source: Source) -> Draft:
    """A bad value opens, to be mended at its field. Anything that a form would lose is refused."""
    place, checks = in_file(source.name), Checks()
    text = text_of(source.data, place)
    document = parse_toml(text, checks.within(*place))
    if document is not None:
        read_document(document, source.name, checks)
    if document is None or any(map(_does_not_fit, checks.problems)):
        raise InputError(*checks.problems)
    try:
        return draft_of(document, comments_in(text))
    except (TypeError, ValueError):  # a rule of the wrong shape, which the next step names
        load((source.name, source.data))
        raise


def _does_not_fit(problem: Message) -> bool:
    area, found = problem.kind.partition(".")[0], problem.values.get("found")
    return area == "plan_file" or problem.kind in _SHAPES or found in _UNSHOWABLE


def draft_of(document: Document, comments: Mapping[Section, str]) -> Draft:
    indexes = {kind: _indexes(document.get(kind, [])) for kind in ("course", "group")}

    def cell(kind: Kind, value: object) -> object:
        if isinstance(value, Mapping | list | tuple):
            raise TypeError(value)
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
        if field.kind == "switch" and not isinstance(value, bool):
            raise TypeError(value)
        return value if field.kind == "switch" else cell(field.kind, value)

    def entry(kind: str, table: Document, position: int = 0) -> Draft:
        made = blank(kind, **{key: typed(FIELDS[kind][key], table[key]) for key in table})
        if made.get("study"):
            made["open"] = True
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
        "rules": entry("rules", document.get("rules", {})),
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
    if field.key == "study":
        return [[point.get(key, "") for key in STUDY_KEYS] for point in value]
    if isinstance(value, Mapping) and len(field.columns) > 1:
        return list(value.items())
    if not isinstance(value, str | list | tuple):
        raise TypeError(value)
    items = [value] if isinstance(value, str) else list(value)
    if len(field.columns) == 1:
        return [[item] for item in items]
    return [
        item.replace("＝", "=").split("=", 1) if isinstance(item, str) else item for item in items
    ]
