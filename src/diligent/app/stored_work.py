"""The work that a browser has stored, brought up to the present version.

It is JSON: a `version`, the `states` up to the present one, and those that are `undone`. A state
has a `draft`, and may have a `pinned` state. Version 1 kept the question beside the draft.
"""

import json
from typing import Any

from diligent.app.fields import FIELDS, Draft, completed, entries
from diligent.app.form_to_record import FormReader
from diligent.model import values
from diligent.model.checks import Checks
from diligent.record.school_rules import school_beneath
from diligent.text.messages import Message, to_data
from diligent.text.numerals import plain

VERSION = 2

State = dict[str, Any]


def restored(text: str) -> dict[str, list[State]] | None:
    """Return the states and the undone ones, or None if the text is damaged or is too new."""
    try:
        work = json.loads(text)
        if (version := work["version"]) not in (1, VERSION) or not work["states"]:
            return None
        return {
            key: [_state(state, version) for state in work.get(key, [])]
            for key in ("states", "undone")
        }
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        return None


def _state(stored: State, version: int) -> State:
    draft, pinned = stored["draft"], stored.get("pinned")
    if draft is not None:
        draft = completed(draft)
        if version == 1:
            _migrate(draft, stored)
        FormReader(draft)  # raises for a value that no field could hold
    return {"draft": draft, "pinned": pinned and _state(pinned, version)}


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
