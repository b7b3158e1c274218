"""The form's fields, made from the model's own declarations."""

from typing import Any, Literal, NamedTuple

import attrs

from diligent.model.contests import Contest, Prize
from diligent.model.courses import Course, Coursework
from diligent.model.days import Calendar
from diligent.model.declaring import Setting, settings_of
from diligent.model.grading import scales
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.plan_file.reading import STUDY_KEYS, Origin

Draft = dict[str, Any]

# "course" and "group" refer to an entry by its index, so that they follow when it is renamed.
# A "mark" is a number or a letter, and "letters" are those of one band, with commas between them.
# A "decision" is yes, no or empty. A "week" has the hours of `EVERY_DAY`, and of days that differ.
Kind = Literal[
    "text", "number", "mark", "letters", "date", "switch", "decision", "choice",
    "course", "group", "rows", "week", "prizes",
]  # fmt: skip

EVERY_DAY = "any"
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# In a plan file, each row of these is a table with such keys.
ROW_KEYS = {"study": STUDY_KEYS, "coursework": tuple(settings_of(Coursework))}

_COLUMNS: dict[tuple[type, str], tuple[Kind, ...]] = {
    (Course, "study"): ("mark", "number"),
    (Course, "coursework"): ("text", "number", "mark"),
    (Course, "studied"): ("date", "number"),
    (Contest, "studied"): ("date", "number"),
    (Calendar, "except"): ("date", "number"),
    (Prize, "lifts"): ("course", "mark"),
    (Group, "convert"): ("number", "number"),
    (Group, "bonuses"): ("text", "number"),
    (Rules, "points"): ("number", "number", "letters"),
    (Rules, "convert"): ("number", "number"),
    (Rules, "grade_points"): ("text", "number"),
    (RowRules, "grades"): ("text", "mark"),
    (RowRules, "weights"): ("text", "number"),
}
_KINDS: dict[str, Kind] = {
    "prizes": "prizes",
    **dict.fromkeys(["group", "within"], "group"),
    **dict.fromkeys(["mark", "ceiling", "pass_mark", "retake_mark", "min_mark"], "mark"),
    **dict.fromkeys(["date", "start", "end"], "date"),
    "enter": "decision",
    "free": "week",
}
# These keys mean something else in another kind of entry.
_WORDS = {
    (Group, "mean_factor"): "group_mean_factor",
    (Course, "points"): "own_points",
    (Course, "date"): "exam_date",
    (RowRules, "courses"): "table_courses",
}
_CHOICES = {"scale": tuple(scales())}


class Field(NamedTuple):
    """`words` is its key in the catalogue."""

    key: str
    words: str
    kind: Kind
    default: Any = None
    columns: tuple[Kind, ...] = ()
    choices: tuple[str, ...] = ()


def _field(owner: type, setting: Setting) -> Field:
    key, metadata = setting.key, setting.metadata
    words = _WORDS.get((owner, key), key)
    if (owner, key) in _COLUMNS or metadata.get("repeatable"):
        return Field(key, words, "rows", columns=_COLUMNS.get((owner, key), ("text",)))
    if choices := metadata.get("choices") or _CHOICES.get(key):
        return Field(key, words, "choice", choices=choices)
    by_type: dict[object, Kind] = {str: "text", str | None: "text", bool: "switch"}
    kind = _KINDS.get(key) or by_type.get(attrs.fields_dict(owner)[key].type, "number")
    return Field(key, words, kind, None if setting.default is attrs.NOTHING else setting.default)


def _fields(*owners: type) -> dict[str, Field]:
    found = {
        key: _field(owner, setting)
        for owner in owners
        for key, setting in settings_of(owner).items()
    }
    return dict(sorted(found.items(), key=lambda item: item[0] != "name"))


FIELDS = {
    "rules": _fields(Origin, Rules, RowRules),
    "calendar": _fields(Calendar),
    "course": _fields(Course),
    "group": _fields(Group),
    "contest": _fields(Contest),
    "prizes": _fields(Prize),
}
ROW_RULES = tuple(settings_of(RowRules))
# These name a table's columns and rows, so they are used up once its courses are in the plan.
SPENT_RULES = ("only", "exclude", "column", "repeats")
SECTIONS = ("rules", "calendar")
LISTS = ("course", "group", "contest")
REMARKS = ("left_out", "warning")


def blank(kind: str, **values: object) -> Draft:
    """A new entry of a draft, with every field empty or at its default."""
    return {key: _empty(field) for key, field in FIELDS[kind].items()} | values


def _empty(field: Field) -> object:
    if field.kind in ("rows", "prizes"):
        return []
    if field.kind == "week":
        return dict.fromkeys([EVERY_DAY, *WEEKDAYS], "")
    return field.default if field.kind == "switch" else ""


def completed(draft: Draft) -> Draft:
    """With every list, field and column that the release which stored it did not have.

    Whatever is missing is empty, so a new key needs no new version of the stored work.
    """
    lists = {kind: [_completed(kind, entry) for entry in draft.get(kind, [])] for kind in LISTS}
    sections = {kind: _completed(kind, draft.get(kind, {})) for kind in SECTIONS}
    empty = {"hours": "", "comment": "", **{kind: [] for kind in REMARKS}}
    return empty | draft | lists | sections


def _completed(kind: str, entry: Draft | None) -> Draft | None:
    if entry is None:
        return None
    whole = dict(entry)
    for key, field in FIELDS[kind].items():
        if key not in entry:
            whole[key] = _empty(field)
        elif field.kind == "prizes":
            whole[key] = [_completed("prizes", prize) for prize in entry[key]]
        elif field.kind == "week":
            whole[key] = blank(kind)[key] | entry[key]
        elif field.kind == "rows":
            whole[key] = [
                row and row + [""] * (len(field.columns) - len(row)) for row in entry[key]
            ]
    return whole


def entries(draft: Draft, kind: str) -> list[tuple[int, Draft]]:
    """Those of a list that are not removed, each with its index."""
    return [(at, entry) for at, entry in enumerate(draft[kind]) if entry]


def entry_at(draft: Draft, path: str) -> Draft:
    """That of a path such as "draft/course/2"."""
    _, kind, index = path.split("/")
    entry: Draft = draft[kind][int(index)]
    return entry


def is_typed_in(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(is_typed_in, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and bool(value.strip())
