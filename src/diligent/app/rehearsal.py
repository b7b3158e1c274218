"""The app's jobs, done with invented data by the Python that is packed for a browser.

The build runs them all, and makes a piece of the modules that each adds. A module that is missed
only takes one more download. The site runs the `first` before it takes a snapshot.
"""

import json
import sys
from base64 import b64encode
from collections.abc import Callable
from importlib import import_module
from typing import Any

from diligent.app import words
from diligent.app.in_pieces import FOLDER, answer
from diligent.report.page.templates import COMPILED

state: dict[str, Any] = dict.fromkeys(["draft", "pinned", "checking", "cases"])


def ask(action: str, **more: object) -> dict[str, Any]:
    request = {"do": action, "language": "zh", "today": "2027-03-01", "now": 1_800_000_000}
    reply: dict[str, Any] = json.loads(answer(json.dumps(request | {"state": state} | more)) or "")
    state.update(reply.get("state", {}))
    state["draft"] = reply.get("draft", state["draft"])
    return reply


def show(*addresses: str) -> None:
    for address in addresses:
        reply = ask("show", address=address)
        while reply.get("more"):
            reply = ask("go on")


def load(*modules: str) -> None:
    for name in modules:
        import_module(name)


def open_table(data: bytes) -> None:
    ask("open", files=[{"name": "marks.xls", "data": b64encode(data).decode()}], added=False)
    show("check")


def first() -> None:
    for name in words.templates().list_templates(["html"]):
        words.templates().get_template(name)
    ask("example")
    show("today", "edit")
    ask("edit", edit="school", values={"school": "xidian-2021"})
    ask("restore", text=json.dumps({"version": 2, "states": [{"draft": state["draft"]}]}))
    show("school", "term", "time", "goal", "contests", "review", "rules/-")
    ask("begin", edit="mean so far", values={"mean": "85", "credits": "60"})
    state["draft"]["course"].append({"name": "Law", "credits": "3", "open": True})
    ask("edit", edit="term", values={"exams": "2027-03-29"})
    show("today", "plan")
    load("lzma", "difflib", "diligent.planning.at_risk")


def tables() -> None:
    ask("wake")
    open_table("课程,学分,成绩\n高数,5,88\n体育,1,合格\n英语,3,\n".encode("gb18030"))
    open_table(b"<table><tr><td>Course<td>Credits<td>Mark<tr><td>Law<td>3<td>80</table>")
    ask("accept")
    show("school", "term", "today")


def saving() -> None:
    ask("save")
    ask("share")


def highs() -> None:
    sys.modules["worker_highs"] = sys  # a stand-in for what only the worker has
    load("diligent.solver.highs.model", "diligent.solver.highs.browser")


JOBS: dict[str, Callable[[], None]] = {
    "first": first,
    "searches": lambda: load(
        "diligent.solver.cuts.depth_first", "diligent.solver.diagrams.widening"
    ),
    "tables": tables,
    "workbooks": lambda: load("diligent.sheets.workbook", "olefile"),
    "saving": saving,
    "contest-files": lambda: load("diligent.app.screens.cases", "diligent.judge.faults"),
    "calendar": lambda: load("diligent.report.calendar_file", "tzdata.zoneinfo"),
    "pdf": lambda: load("diligent.sheets.pdf.reading", "diligent.sheets.pdf.pages"),
    "code-pages": lambda: load("chardet"),
    "highs": highs,
}


def rehearse() -> None:
    """Compile the templates, and write down all that is loaded by the end of each job."""
    COMPILED.mkdir()
    loaded = {}
    for job, run in JOBS.items():
        run()
        specs = (getattr(module, "__spec__", None) for module in list(sys.modules.values()))
        loaded[job] = [
            spec.origin.removeprefix("/python/") for spec in specs if spec and spec.origin
        ]
    (FOLDER / "jobs.json").write_text(json.dumps(loaded))
