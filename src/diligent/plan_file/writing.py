"""A record or a term as a plan file that reads back the same."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from diligent.model.courses import MAKE_IT_OPEN
from diligent.model.coursework import are_like_ratios
from diligent.model.days import EARLIER
from diligent.model.declaring import Checked, Setting, settings_of
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.model.names import course_key
from diligent.model.record import SECTIONS, Record
from diligent.model.rules import Group
from diligent.model.term import Term
from diligent.model.values import as_typed
from diligent.plan_file.comments import Section, as_comment
from diligent.plan_file.reading import Document
from diligent.text.errors import InputError
from diligent.text.messages import Message, to_data
from diligent.text.numerals import plain

_ON_ONE_LINE = 3  # days, or pieces of coursework
_LEADING = ("name", "code", "term")


def dumps(term: Term) -> str:
    """Return the text of a plan file for the term. Save it as UTF-8."""
    rules = _table(term.rules)
    if term.rules.pass_mark == term.rules.usual_pass_mark:
        del rules["pass_mark"]
    counts = Counter(course_key(course.name) for course in term.courses)
    repeats = {course_key(c.name): c.name for c in term.courses if counts[course_key(c.name)] > 1}
    ask = None if None in (term.hours, term.target) else "target"
    document = {
        "hours": term.hours,
        "target": term.target,
        "ask": ask,
        "cutoff": term.cutoff,
        "rules": rules | ({"repeats": list(repeats.values())} if repeats else {}),
        "calendar": term.calendar and _table(term.calendar),
        "group": list(map(_table, term.groups)),
    }
    return as_toml(_completed(document, term, term.notes), {})


def record_text(record: Record) -> str:
    """Return the text of a plan file for the record, with its comments."""
    return as_toml(record_document(record), record_comments(record))


def record_document(record: Record) -> Document:
    top, rules, calendar = (_written(record.settings, keys) for keys in SECTIONS.values())
    groups = [_written(group.keys, settings_of(Group)) for group in record.groups]
    document = top | {"rules": rules, "calendar": calendar, "group": groups}
    return _completed(document, record, record.warnings)


def record_comments(record: Record) -> dict[Section, str]:
    comments = {(section, 0): text for section, text in record.comments.items()}
    for kind in "course", "group", "contest":
        entries = enumerate(getattr(record, f"{kind}s"))
        comments |= {(kind, at): entry.comment for at, entry in entries}
    return comments


def _completed(document: Document, of: Term | Record, warnings: tuple[Message, ...]) -> Document:
    """Add what a term and a record write alike, and leave out whatever is empty."""
    groups = document.pop("group")
    document |= {
        "course": list(map(_table, of.courses)),
        "group": groups,
        "contest": list(map(_table, of.contests)),
        "left_out": [{"name": row.name, **remark("reason", row.why.at(()))} for row in of.left_out],
        "warning": [remark("text", note) for note in warnings],
    }
    return {key: value for key, value in document.items() if value not in (None, {}, [])}


def remark(key: str, message: Message) -> Document:
    """Write a message as its words, and as data from which another language can be made."""
    words = {key: str(message)}
    return words if message.kind == "common.text" else words | {"message": to_data(message)}


def _table(thing: Checked) -> Document:
    """Write an object's keys, less those that are at their defaults or follow from others."""
    settings = settings_of(type(thing))
    keys = {k: v for k, s in settings.items() if (v := getattr(thing, s.argument)) != s.default}
    if keys.keys() & MAKE_IT_OPEN:
        keys.pop("open", None)
    table = _written(keys, settings)
    if are_like_ratios(keys.get("coursework", ())):
        for piece in table["coursework"]:
            piece["share"] = f"{plain(piece['share'])}%"
    return {key: table[key] for key in _LEADING if key in table} | table


def _written(values: Mapping[str, Any], settings: Mapping[str, Setting]) -> Document:
    return {key: _value(values[key], each) for key, each in settings.items() if key in values}


def _value(value: Any, setting: Setting) -> object:
    """Put a checked value in the shape that a student would give it."""
    if setting.kind == "week":
        return value[0] if len(set(value)) == 1 else value
    if setting.kind == "row":
        cells = zip(setting.row_keys, _row(value, setting), strict=True)
        return {key: cell for key, cell in cells if cell is not None}
    if setting.kind not in ("rows", "prizes"):
        return as_typed(value) if setting.kind == "mark" else value
    if all(isinstance(row, Checked) for row in value):
        return list(map(_table, value))
    if setting.columns == ("mark",):
        return list(map(as_typed, value))
    if "mark" in setting.columns:
        value = [_row(row, setting) for row in value]
    if setting.row_keys:
        return [dict(zip(setting.row_keys, row, strict=True)) for row in value]
    if setting.by_name and len(dict(value)) == len(value):
        table = {EARLIER if name is None else str(name): each for name, each in value}
        return table[EARLIER] if list(dict(value)) == [None] else table
    return list(map(str, value)) if len(setting.columns) == 1 else value


def _row(cells: tuple[Any, ...], setting: Setting) -> list[Any]:
    pairs = zip(setting.columns, cells, strict=True)
    return [as_typed(cell) if kind == "mark" else cell for kind, cell in pairs]


def as_toml(document: Document, comments: Mapping[Section, str]) -> str:
    """Lay a document out as a student would: a section for each course, a line for each key."""

    def section(key: str, position: int, header: str, table: Document) -> str:
        return f"{as_comment(comments.get((key, position), ''))}{header}{_lines(table)}"

    top = {key: value for key, value in document.items() if not isinstance(value, dict | list)}
    sections = [section("", 0, "", top)]
    if "rules" in document or comments.get(("rules", 0)):
        sections.append(section("rules", 0, "[rules]\n", document.get("rules", {})))
    calendar = document.get("calendar", {})  # An empty one would ask for its free time.
    sections.append(section("calendar", 0, "[calendar]\n" if calendar else "", calendar))
    for key, value in document.items():
        if isinstance(value, list):
            sections += [section(key, at, f"[[{key}]]\n", entry) for at, entry in enumerate(value)]
    text = "\n".join(filter(None, sections))
    if len(text.encode(errors="replace")) > MAX_PLAN_FILE_BYTES:
        raise InputError(Message("plan_file.too_large_to_save", limit=MAX_PLAN_FILE_BYTES >> 20))
    return text


def _lines(table: Document) -> str:
    import tomlkit

    def inline(value: Any) -> Any:
        if isinstance(value, dict):
            made = tomlkit.inline_table()
            made.update({key: inline(item) for key, item in value.items()})
            return made
        if isinstance(value, list | tuple):
            array = tomlkit.array()
            array.extend(map(inline, value))
            return array
        if isinstance(value, Fraction):  # TOML has no 2/3, so that stays in quotes
            return plain(value) if "/" in plain(value) else tomlkit.value(plain(value))
        return value

    lines = []
    for key, value in table.items():
        is_long = isinstance(value, dict | list) and len(value) > _ON_ONE_LINE
        if is_long and key in ("except", "studied", "english") and isinstance(value, dict):
            # TOML keeps { } to one line.
            items = [([key, day], inline(hours)) for day, hours in value.items()]
        elif key == "prizes" or (is_long and key == "coursework"):
            items = [([key], inline(value).multiline(True))]
        else:
            items = [([key], inline(value))]
        # A document would be several times slower, for layout that these lines do not need.
        lines += [
            f"{tomlkit.key(k).as_string()} = {tomlkit.item(v).as_string()}\n" for k, v in items
        ]
    return "".join(lines)
