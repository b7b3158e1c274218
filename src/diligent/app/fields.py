"""The form's fields, made from the model's own declarations.

A draft is what the form holds: a record's keys, each with the text that is typed in its field.
Where a field refers to a course or a group, it holds that entry's `id`, and so follows a rename.
A removed entry or row leaves None behind, so that the paths of the others stay as they are.
"""

from typing import Any

import attrs

from diligent.model.contests import Prize
from diligent.model.declaring import Setting, settings_of
from diligent.model.record import SECTIONS
from diligent.plan_file.reading import ENTRIES, REMARKS

Draft = dict[str, Any]

EVERY_DAY = "any"  # A week has the hours of this, and of the days that differ.
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
RATIOS = ("mean_factor", "factor", "share", "pace")  # these may be typed as percentages
TOP = ""  # the kind of the draft itself, whose own fields are the hours and the target
NAMED_SECTIONS = [kind for kind in SECTIONS if kind != TOP]

_DECLARED = SECTIONS | {kind: settings_of(c) for kind, c in (ENTRIES | {"prizes": Prize}).items()}
FIELDS = {
    kind: {
        key: setting._replace(default=None) if setting.default is attrs.NOTHING else setting
        for key, setting in settings.items()
    }
    for kind, settings in _DECLARED.items()
}


def blank(kind: str, **values: object) -> Draft:
    """Return a new entry of a draft, with every other field empty."""
    return {key: _empty(field) for key, field in FIELDS[kind].items()} | values


def _empty(field: Setting) -> object:
    if field.kind == "week":
        return dict.fromkeys([EVERY_DAY, *WEEKDAYS], "")
    if field.kind == "row":
        return [""] * len(field.columns)
    return [] if field.kind in ("rows", "prizes") else ""


def completed(draft: Draft) -> Draft:
    """Add every list, field and column that a draft lacks, and an id to each new entry.

    So a new key needs no new version of the stored work. A list never shrinks, so the position at
    which an entry is added is an id that no other has.
    """
    whole = {"comment": "", **{kind: [] for kind in REMARKS}, **_completed(TOP, draft)}
    for kind in NAMED_SECTIONS:
        whole[kind] = _completed(kind, draft.get(kind, {}))
    for kind in ENTRIES:
        listed = enumerate(draft.get(kind, []))
        whole[kind] = [each and {"id": at, **_completed(kind, each)} for at, each in listed]
    return whole


def _completed(kind: str, entry: Draft) -> Draft:
    whole = dict(entry)
    for key, field in FIELDS[kind].items():
        if key not in entry:
            whole[key] = _empty(field)
        elif field.kind == "prizes":
            whole[key] = [prize and _completed("prizes", prize) for prize in entry[key]]
        elif field.kind == "week":
            whole[key] = blank(kind)[key] | entry[key]
        elif field.kind == "rows":
            width = len(field.columns)
            whole[key] = [row and row + [""] * (width - len(row)) for row in entry[key]]
    return whole


def entries(draft: Draft, kind: str) -> list[tuple[int, Draft]]:
    """Return those of a list that are not removed, each with its position."""
    return [(at, entry) for at, entry in enumerate(draft[kind]) if entry]


def is_own(draft: Draft | None) -> bool:
    """Say whether there is a draft, and it is not the example."""
    return bool(draft and not draft.get("is_example"))


def is_typed_in(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(is_typed_in, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and bool(value.strip())
