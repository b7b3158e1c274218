"""The one function that the browser talks to, through the local server or in its own worker.

Every request carries all the state that it needs, so the engine can be restarted at any time.
Screens are imported when first shown, since in a browser every import delays the first plan.
"""

import gc
import json
import re
from base64 import b64decode
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime
from importlib import import_module
from time import monotonic
from typing import Any

from diligent.app import downloads
from diligent.app.doubts import with_values_confirmed
from diligent.app.edits import EDITS
from diligent.app.fields import Draft, blank, completed, is_own, is_typed_in
from diligent.app.form_to_record import FormReader
from diligent.app.given import FieldError, Given
from diligent.app.guide_edits import is_mean_so_far
from diligent.app.opening import new_draft, open_plan_file
from diligent.app.question import PlanQuestion
from diligent.app.screens import Step, Visit
from diligent.app.shared_rules import as_link, from_link
from diligent.app.stored_work import from_backup, is_backup, restored
from diligent.app.words import AppVoice, views
from diligent.app.write_back import write_back
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.plan_file.writing import record_text
from diligent.record.files import has_extension, is_plan_file, source_of
from diligent.text.decoding import decode
from diligent.text.errors import InputError
from diligent.text.reading import Source

Request = dict[str, Any]
Reply = dict[str, Any]

SLICE = 0.04  # seconds of advice or curve between looks for a newer edit

# The module in `screens` that draws each address.
_SCREENS = {
    **{name: name for name in ("today", "plan", "check", "cases", "review", "rules")},
    **dict.fromkeys(("school", "term", "time", "goal", "contests"), "guide"),
    "edit": "plan",
}

# The engine has its Python to itself. At the usual rate, the collector adds a fifth to an edit.
gc.set_threshold(50_000)

_steps_left: Iterator[Step] | None = None  # of the screen that was last asked for


def answer(request: str) -> str:
    """Answer JSON with JSON. A request names what to `do`, and has the `language` and the `state`.

    It also brings the student's own day, `today`, and the time `now`. No clock here is theirs.
    Any `rules` are those that a new plan starts with.
    """
    asked = json.loads(request)
    voice = AppVoice(asked["language"])
    asked["today"] = date.fromisoformat(asked["today"]) if "today" in asked else date.today()
    state = asked.get("state") or {}
    for work in state, state.get("pinned") or {}:
        if work.get("draft"):
            work["draft"] = completed(work["draft"])
    try:
        reply = _ACTIONS[asked["do"]](asked, voice)
    except FieldError as error:
        reply = {"cures": error.cures}
    except InputError as error:
        reply = {"parts": {"refusal": views("plan", voice.language).refusal(error.problems)}}
    return json.dumps(reply)


def _show(asked: Request, voice: AppVoice) -> Reply:
    global _steps_left
    screen, _, detail = asked["address"].partition("/")
    if screen == "home":
        return {"go": _home(asked["state"]["draft"])}
    visit = Visit(screen, detail, asked["state"], asked["today"], voice)
    _steps_left = import_module(f"diligent.app.screens.{_SCREENS[screen]}").steps(visit)
    return _go_on(asked, voice)


def _home(draft: Draft) -> str:
    return "today" if is_typed_in(draft["calendar"]["free"]) else "plan"


def _go_on(_asked: Request, _: AppVoice) -> Reply:
    global _steps_left
    if _steps_left is None:
        return {"lost": True}
    until = monotonic() + SLICE
    try:
        for step in _steps_left:
            if "progress" not in step or monotonic() > until:
                return step | {"more": True}
    except BaseException:  # such as a missing piece; the steps must not then pass for finished
        _steps_left = None
        raise
    return {}


def _open(asked: Request, _: AppVoice) -> Reply:
    """Open files. Tables update the student's own plan, unless they say otherwise in the check."""
    files, draft = asked["files"], asked["state"]["draft"]
    name, data = files[0]["name"], b64decode(files[0]["data"])
    start = decode(data[:4096]) or ""
    if len(files) == 1 and is_backup(start):
        backup = from_backup(name, decode(data) or "")
        reply = _starting(backup["draft"])
        return reply | {"state": reply["state"] | backup, "isBackup": True}
    if len(files) == 1 and not (draft and asked.get("added")):
        if has_extension(name, ".in") or re.fullmatch(r"\s*\d[\d\s]*", start):
            from diligent.judge.reader import read_cases

            read_cases(data, name)  # a damaged file is refused now, before the screen changes
            return {"state": {"cases": files[0], "checking": None}, "go": "cases"}
        if is_plan_file(Source(name, data)):
            return _starting(open_plan_file(source_of((name, data), MAX_PLAN_FILE_BYTES)))
    from diligent.app.importing import start_checking

    checking = start_checking(files, draft, asked.get("added"), asked.get("rules", ""))
    return {"state": {"checking": checking, "cases": None}, "go": "check"}


def _starting(draft: Draft, address: str = "") -> Reply:
    """Put a draft in the place of any earlier one, and of all that went with that."""
    state = {
        "draft": with_values_confirmed(draft),
        **dict.fromkeys(["pinned", "checking", "cases"]),
    }
    return {"state": state, "go": address or _home(draft), "replaces": True}


def _example(_asked: Request, voice: AppVoice) -> Reply:
    draft = open_plan_file(Source("example.toml", voice.say("example.plan_file").encode()))
    return _starting(draft | {"is_example": True})


def _with_one_course(asked: Request) -> Draft:
    return completed(new_draft(asked.get("rules", "")) | {"course": [blank("course", open=True)]})


def _new(asked: Request, _: AppVoice) -> Reply:
    return _starting(_with_one_course(asked), "term") | {"focus": "draft/course/0"}


def _take_rules(asked: Request, voice: AppVoice) -> Reply:
    """Put a link's rules into the plan or, if the student has none yet, keep them for the first."""
    if is_own(asked["state"]["draft"]):
        return _edit(asked, voice)
    return {"rules": record_text(from_link(asked["values"]["link"])), "go": "start"}


def _rules_link(asked: Request, _: AppVoice) -> Reply:
    return {"link": f"rules/{as_link(FormReader(asked['state']['draft']).record)}"}


def _begin(asked: Request, voice: AppVoice) -> Reply:
    """Take a mean so far. It starts a new plan, unless the present one has no other marks."""
    draft = asked["state"]["draft"]
    courses = FormReader(draft).record.courses if draft else ()
    if courses and all(entry.open or entry.later or is_mean_so_far(entry) for entry in courses):
        return _edit(asked, voice)
    asked["state"]["draft"] = _with_one_course(asked)
    return _starting(_edit(asked, voice)["draft"], "school")


def _accept(asked: Request, _: AppVoice) -> Reply:
    from diligent.app.importing import Import

    checking, old = asked["state"]["checking"], asked["state"]["draft"]
    files = checking and Import(checking, old and completed(old), asked["today"])
    if not (draft := files and files.draft()):
        return {}
    if not (old and checking["added"]):
        return _starting(draft, "" if is_typed_in(draft["calendar"]["free"]) else "school")
    state = {"draft": with_values_confirmed(draft, unless_in=old), "checking": None}
    return {"state": state, "go": files.next_screen() or _home(draft)}


def _edit(asked: Request, voice: AppVoice) -> Reply:
    """Change the draft's record. A form goes no further while a field that it `needs` is bad."""
    draft, today = asked["state"]["draft"], asked["today"]
    if needs := tuple(f"{path}/" for path in asked.get("needs", ())):
        cures = PlanQuestion(draft, today, voice).cures
        if bad := next((path for path in cures if f"{path}/".startswith(needs)), None):
            return {"cures": {}, "focus": bad}
    record = FormReader(draft).record
    given = Given(record, asked.get("values", {}), asked.get("again", False), today, voice)
    changed = EDITS[asked["edit"]](given)
    given.finish()
    return {"draft": write_back(draft, record, changed), "typed": given.proposed}


def _question(asked: Request, voice: AppVoice) -> PlanQuestion:
    return PlanQuestion(asked["state"]["draft"], asked["today"], voice)


def _calendar_file(asked: Request, voice: AppVoice) -> Reply:
    now = datetime.fromtimestamp(asked["now"], UTC)
    return {"download": downloads.calendar(_question(asked, voice), now)}


def _wake(_asked: Request, voice: AppVoice) -> Reply:
    """Get the slow first steps done while the student is still choosing a file."""
    import_module("diligent.app.screens.check")
    views("check", voice.language)
    return {}


_ACTIONS: dict[str, Callable[[Request, AppVoice], Reply]] = {
    "wake": _wake,
    "restore": lambda asked, _: {"work": restored(asked["text"])},
    "show": _show,
    "go on": _go_on,
    "open": _open,
    "example": _example,
    "new": _new,
    "begin": _begin,
    "accept": _accept,
    "edit": _edit,
    "take rules": _take_rules,
    "rules link": _rules_link,
    "calendar file": _calendar_file,
    "save": lambda asked, _: {"download": downloads.plan_file(asked["state"]["draft"])},
    "share": lambda asked, voice: {"download": downloads.page(_question(asked, voice))},
}
