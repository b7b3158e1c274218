"""The one function that the browser talks to, through the local server or in its own worker.

Every request carries all the state that it needs, so the engine can be restarted at any time.
Screens are imported when first shown, since in a browser every import delays the first plan.
"""

import json
import re
from base64 import b64decode
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime
from time import monotonic
from typing import Any

from diligent.app.edits import EDITS, EVENTS, entry_at
from diligent.app.fields import Draft, blank, completed
from diligent.app.form_to_record import FormReader
from diligent.app.opening import open_plan_file
from diligent.app.plan_screen import PlanQuestion, State, Step, plan_steps, shared_page
from diligent.app.stored_work import restored
from diligent.app.words import AppVoice, views
from diligent.app.write_back import write_back
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.record.files import has_extension, is_plan_file, source_of
from diligent.text.decoding import decode
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.reading import Source

Request = dict[str, Any]
Reply = dict[str, Any]

SLICE = 0.04  # seconds of advice or curve between looks for a newer edit

_steps_left: Iterator[Step] | None = None  # of the screen that was last asked for


def answer(request: str) -> str:
    """Answer JSON with JSON. A request names what to `do`, and has the `language` and the `state`.

    It also brings the student's own day, `today`, and the time `now`. No clock here is theirs.
    """
    asked = json.loads(request)
    voice = AppVoice(asked["language"])
    state = asked.get("state") or {}
    for work in state, state.get("pinned") or {}:
        work["today"] = date.fromisoformat(asked["today"]) if "today" in asked else None
        if work.get("draft"):
            work["draft"] = completed(work["draft"])
    try:
        reply = _ACTIONS[asked["do"]](asked, voice)
    except InputError as error:
        reply = {"parts": {"refusal": views("plan", voice.language).refusal(error.problems)}}
    return json.dumps(reply)


def _show(asked: Request, voice: AppVoice) -> Reply:
    global _steps_left
    _steps_left = _steps(asked["state"], voice)
    return _go_on(asked, voice)


def _go_on(_asked: Request, _: AppVoice) -> Reply:
    if _steps_left is None:
        return {"lost": True}
    until = monotonic() + SLICE
    for step in _steps_left:
        if "parts" in step or monotonic() > until:
            return step | {"more": True}
    return {}


def _steps(state: State, voice: AppVoice) -> Iterator[Step]:
    if state["checking"]:
        from diligent.app.check import Check
        from diligent.app.importing import Import

        files = Import(state["checking"], state["draft"], state["today"])
        check = Check(files, state.get("shown"), voice)
        yield {"parts": {"check": views("check", voice.language).screen(check)}}
    elif state["cases"]:
        yield {"parts": {"cases": _cases_html(state["cases"], state.get("shown"), voice)}}
    else:
        yield from plan_steps(state, voice)


def _cases_html(file: dict[str, str], shown: int | None, voice: AppVoice) -> str:
    from diligent.app.editor import PAGE
    from diligent.report.cases import solved_cases

    cases = list(solved_cases(b64decode(file["data"]), file["name"]))
    html: str = views("cases", voice.language).cases(file["name"], cases, shown or PAGE, PAGE)
    return html


def _open(asked: Request, _: AppVoice) -> Reply:
    """Open files, which are `added` to the draft or else take its place."""
    files, base = asked["files"], asked["state"]["draft"] if asked.get("added") else None
    if len(files) == 1 and not base:
        name, data = files[0]["name"], b64decode(files[0]["data"])
        if has_extension(name, ".in") or re.fullmatch(r"\s*\d[\d\s]*", decode(data[:4096]) or ""):
            from diligent.judge.reader import read_cases

            read_cases(data, name)  # a damaged file is refused now, before the screen changes
            return {"state": {"cases": files[0], "checking": None}}
        if is_plan_file(Source(name, data)):
            return _editing(open_plan_file(source_of((name, data), MAX_PLAN_FILE_BYTES)))
    from diligent.app.importing import start_checking

    checking = start_checking(files, base)
    return {"state": {"checking": checking, "cases": None}}


def _editing(draft: Draft, tab: str = "plan") -> Reply:
    state = {"draft": draft, "checking": None, "cases": None}
    return {"state": state, "tab": tab, "replaces": True}


def _example(_asked: Request, voice: AppVoice) -> Reply:
    return _editing(open_plan_file(Source("example.toml", voice.say("example.plan_file").encode())))


def _new(_asked: Request, _: AppVoice) -> Reply:
    draft = completed({"ask": "hours", "course": [blank("course", open=True)]})
    return _editing(draft, "edit") | {"focus": "draft/course/0"}


def _accept(asked: Request, _: AppVoice) -> Reply:
    from diligent.app.importing import Import

    state, checking = asked["state"], asked["state"]["checking"]
    draft = Import(checking, state["draft"], state["today"]).draft() if checking else None
    if not draft:
        return {}
    if checking["added"]:
        return {"state": {"draft": draft, "checking": None}, "tab": "edit"}
    return _editing(draft, "edit")


def _edit(asked: Request, _: AppVoice) -> Reply:
    record = FormReader(draft := asked["state"]["draft"]).record
    return {"draft": write_back(draft, record, EDITS[asked["edit"]](record, asked["value"]))}


def _record(asked: Request, voice: AppVoice) -> Reply:
    """Record what happened. A bad value is told in the `form` that it came from, if any."""
    draft, today, given = asked["state"]["draft"], asked["state"]["today"], asked["value"]
    record = FormReader(draft).record
    try:
        changed = EVENTS[asked["record"]](record, entry_at(record, given["at"]), given, today)
    except InputError as error:
        if not asked.get("form"):
            raise
        cures = views("today", voice.language).cures(list(map(voice.cure, error.problems)))
        return {"parts": {f"cure:{asked['form']}": cures}}
    return {"draft": write_back(draft, record, changed)}


def _calendar_file(asked: Request, voice: AppVoice) -> Reply:
    from diligent.report.calendar_file import calendar_file

    question = PlanQuestion(asked["state"]["draft"], asked["state"]["today"], voice)
    if question.cures or not (plan := question.answer().plan) or plan.schedule is None:
        raise InputError(Message("app.no_schedule"))
    text = calendar_file(plan, voice, datetime.fromtimestamp(asked["now"], UTC)).decode()
    return {"download": {"name": "plan.ics", "type": "text/calendar", "text": text}}


def _save(asked: Request, _: AppVoice) -> Reply:
    text = FormReader(asked["state"]["draft"]).toml()
    return {"download": {"name": "plan.toml", "type": "application/toml", "text": text}}


def _share(asked: Request, voice: AppVoice) -> Reply:
    if (page := shared_page(asked["state"], voice)) is None:
        raise InputError(Message("app.nothing_to_share"))
    return {"download": {"name": "plan.html", "type": "text/html", "text": page}}


def _wake(_asked: Request, voice: AppVoice) -> Reply:
    """Get the slow first steps done while the student is still choosing a file."""
    for name in "plan", "editor", "entries":
        views(name, voice.language)
    return {}


_ACTIONS: dict[str, Callable[[Request, AppVoice], Reply]] = {
    "wake": _wake,
    "restore": lambda asked, _: {"work": restored(asked["text"])},
    "show": _show,
    "go on": _go_on,
    "open": _open,
    "example": _example,
    "new": _new,
    "accept": _accept,
    "edit": _edit,
    "record": _record,
    "calendar file": _calendar_file,
    "save": _save,
    "share": _share,
}
