"""The work that a browser has stored, brought up to the present version.

It is JSON: a `version`, the `states` up to the present one, and those that are `undone`. A state
has a `draft`, and may have a `pinned` state. Version 1 kept the question beside the draft.
"""

import json
import re
from collections.abc import Iterable
from typing import Any

from diligent.app.as_text import unsqueezed
from diligent.app.doubts import with_values_confirmed
from diligent.app.fields import (
    EVERY_DAY,
    FIELDS,
    NAMED_SECTIONS,
    TOP,
    WEEKDAYS,
    Draft,
    completed,
    entries,
)
from diligent.app.form_to_record import FormReader
from diligent.model import values
from diligent.model.checks import Checks
from diligent.model.declaring import Kind
from diligent.plan_file.reading import ENTRIES, REMARKS
from diligent.record.school_rules import school_beneath
from diligent.text.errors import InputError
from diligent.text.messages import Message, in_file, to_data
from diligent.text.numerals import plain

VERSION = 2
BACKUP = "diligent-backup:"
_MAX_BACKUP_BYTES = 32 << 20

State = dict[str, Any]

_OF_A_STATE = ("draft", "pinned", "ask", "target")
_BESIDES_TEXT = {"switch": bool, "decision": bool, "course": int, "group": int}


def is_backup(start: str) -> bool:
    """Say whether text starts as a backup does, or as the latter part of one."""
    return BACKUP in start or bool(re.match(r'\{"version":|\s*(?=\S*[a-z])[\w=-]{60}', start, re.A))


def from_backup(name: str, text: str) -> State:
    """Return the latest state of stored work, which may be squeezed after `BACKUP`."""
    if BACKUP in text:
        text = unsqueezed(text.partition(BACKUP)[2], _MAX_BACKUP_BYTES) or ""
    work = restored(text)
    if not (work and work["states"][-1]["draft"]):
        raise InputError(Message("backup.damaged", in_file(name)))
    return work["states"][-1]


def restored(text: str) -> dict[str, list[State]] | None:
    """Return the states and the undone ones, or None if the text is damaged or is too new."""
    try:
        work = json.loads(text)
        if (version := work["version"]) not in (1, VERSION) or not work["states"]:
            return None
        _check_keys(work, ("version", "states", "undone"))
        return {
            key: [_state(state, version) for state in work.get(key, [])]
            for key in ("states", "undone")
        }
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        return None


def _state(stored: State, version: int) -> State:
    draft, pinned = stored["draft"], stored.get("pinned")
    _check_keys(stored, _OF_A_STATE)
    if draft is not None:
        draft = completed(draft)
        if version == 1:
            _migrate(draft, stored)
        _check_draft(draft)
        if "confirmed" not in draft:  # no earlier release asked about its values
            draft = with_values_confirmed(draft)
    return {"draft": draft, "pinned": pinned and _state(pinned, version)}


def _check_keys(stored: State, known: Iterable[str]) -> None:
    """Raise for a key of a later release, which saving here would lose."""
    if stored.keys() - set(known):
        raise KeyError


def _check_draft(draft: Draft) -> None:
    """Raise for an unknown key, or for a value that its field could not hold."""
    _check_entry(TOP, draft, *NAMED_SECTIONS, *ENTRIES, *REMARKS, "confirmed", "is_example")
    for kind in NAMED_SECTIONS:
        _check_entry(kind, draft[kind])
    for kind in ENTRIES:
        for _, entry in entries(draft, kind):
            _check_entry(kind, entry, "id", "by_points", "of_school")
            _check_type(entry["id"], int)
    for kind, keys in REMARKS.items():
        for text in (entry[key] for _, entry in entries(draft, kind) for key in keys):
            _check_type(text, str)
    _check_type(draft.get("confirmed", {}), dict)
    FormReader(draft)  # raises for a reference to no kind of entry


def _check_entry(kind: str, entry: Draft, *others: str) -> None:
    _check_keys(entry, (*FIELDS[kind], "comment", *others))
    _check_type(entry.get("comment", ""), str)
    for key, field in FIELDS[kind].items():
        value = entry[key]
        if field.kind == "prizes":
            for _, prize in entries(entry, key):
                _check_entry(key, prize)
        elif field.kind == "week":
            _check_keys(value, (EVERY_DAY, *WEEKDAYS))
            for hours in value.values():
                _check_type(hours, str)
        elif field.kind in ("row", "rows"):
            _check_type(value, list)
            for row in [value] if field.kind == "row" else filter(None, value):
                _check_row(field.columns, row)
        else:
            _check_row((field.kind,), [value])


def _check_row(kinds: tuple[Kind, ...], row: list[Any]) -> None:
    _check_type(row, list)
    for kind, cell in zip(kinds, row, strict=True):
        _check_type(cell, str, _BESIDES_TEXT.get(kind, str))


def _check_type(value: object, *types: type) -> None:
    if type(value) not in types:
        raise TypeError


def _migrate(draft: Draft, state: State) -> None:
    """Change a draft of version 1 in place. Its references were positions, which are now ids."""
    draft |= {"ask": state["ask"], "target": state["target"]}
    for kind in "course", "contest":
        for _, entry in entries(draft, kind):
            entry["awaited"] = entry["awaited"] == entry["date"] != ""
    with_awaited_marks(draft)

    # Every switch was set, also where it only showed the school's value.
    record = FormReader(draft).record
    theirs = school_beneath(record).settings
    for key, field in FIELDS["rules"].items():
        if field.kind == "switch" and draft["rules"][key] == theirs.get(key, field.default):
            draft["rules"][key] = ""

    # The hours were those left. Any that the last day's ticks took past 0 were `overdrawn`.
    overdrawn = Checks().take(values.amount, "", draft.pop("overdrawn", "0"))
    logs = [*(each.studied for each in record.courses), *(each.studied for each in record.contests)]
    last = max((day for log in logs for day, _ in log if day), default=None)
    if overdrawn and last and record.hours_left == 0 and record.logged_since(last) > overdrawn:
        draft |= {"hours": plain(record.logged_since(last) - overdrawn), "hours_from": str(last)}


def with_awaited_marks(draft: Draft) -> Draft:
    """Mark a course as `awaited` in place of the warning by which version 1 said so."""
    for at, warning in entries(draft, "warning"):
        for _, course in entries(draft, "course"):
            stands_in = to_data(Message("app.mark_stands_in", name=course["name"]))
            if not course["open"] and warning.get("message") == stands_in:
                course["awaited"], draft["warning"][at] = True, None
    return draft
