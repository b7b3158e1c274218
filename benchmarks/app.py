"""The app in Chromium, as one file and on the local server, beside its engine in CPython."""

import json
import shutil
import subprocess
from base64 import b64encode
from collections import defaultdict
from datetime import date, timedelta
from statistics import median
from time import perf_counter

from playwright.sync_api import Browser, sync_playwright

from benchmarks.terms import SIZES, forecast, term
from benchmarks.timing import Bench, Job, heading, row
from diligent.app.engine import answer
from tests.oracles.planner import to_toml

SEEDS = range(5)
REPEATS = range(5)  # so many open courses get another mark, and so many ticks are made
DAYS_LEFT = 70

# Resolves when a part is up to date and has been painted, with the milliseconds since `began`.
SHOWN = """async ([selector, began]) => {
  while (!document.querySelector(selector)) await new Promise((go) => setTimeout(go, 2));
  await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
  return performance.now() - began;
}"""
PAINTED = "performance.getEntriesByName('first-contentful-paint')[0].startTime"
_PLAN = "#result:not(.stale) .score"
_EDIT = f"""(id) => {{
  const field = document.getElementById(id), began = performance.now();
  field.value = Number(field.value) - 1;
  field.dispatchEvent(new Event("input", {{ bubbles: true }}));
  return ({SHOWN})(["{_PLAN}", began]);
}}"""
_TICK = f"""() => {{
  const box = document.querySelector("#today .ticks input"), began = performance.now();
  box.click();
  const row = `#today:not(.stale) .ticks li:first-child > ${{box.checked ? "" : ":not"}}`;
  return ({SHOWN})([row + (box.checked ? ".ticked" : "(.ticked)"), began]);
}}"""

Times = dict[tuple[str, str], list[float]]  # by where they were taken, and of what


def in_browser(bench: Bench) -> None:
    file = bench.folder / "diligent.html"
    Job((bench.diligent, "app", "--build", str(file))).run()
    heading(
        f"In ms, as medians. The one file has {file.stat().st_size / 1e6:.1f} MB.",
        ["", "first screen", "first plan", "edit to plan", "× CPython", "tick", "× CPython"],
    )
    command = [bench.diligent, "app", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            server.stdout.readline()
            addresses = {"one file": file.as_uri(), "server": server.stdout.readline().strip()}
            times = {key: median(each) for key, each in _measure(addresses).items()}
        finally:
            server.terminate()
    for name in *addresses, "CPython":
        cells = [
            f"{times[name, key]:.0f}" if (name, key) in times else "" for key in ("paint", "plan")
        ]
        for key in "edit", "tick":
            cells += [f"{times[name, key]:.0f}", f"{times[name, key] / times['CPython', key]:.1f}"]
        row(name, *cells)


def guided(seed: int) -> dict:
    """The state of a student who has been through the guide: usual effort, and ten weeks to go."""
    state = _opened(forecast(seed))
    exams = str(date.today() + timedelta(DAYS_LEFT))
    return state | {"draft": _ask("edit", state, edit="term", values={"exams": exams})["draft"]}


def stored(state: dict) -> str:
    return json.dumps({"version": 2, "states": [{"draft": state["draft"], "pinned": None}]})


def _opened(made: dict) -> dict:
    sent = {"name": "term.toml", "data": b64encode(to_toml(made).encode()).decode()}
    return _ask("open", {"draft": None}, files=[sent])["state"]


def _measure(addresses: dict[str, str]) -> Times:
    times: Times = defaultdict(list)
    with sync_playwright() as playwright:
        for seed in SEEDS:
            edited, ticked = _opened(term(SIZES["usual"], seed, bool(seed % 2))), guided(seed)
            for name, address in addresses.items():
                # A new browser has compiled nothing yet.
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                for key, found in _visit(browser, address, edited, ticked).items():
                    times[name, key] += found
                browser.close()
            times["CPython", "edit"] += _edits_in_cpython(edited)
            times["CPython", "tick"] += _ticks_in_cpython(ticked)
    return times


def _visit(browser: Browser, address: str, edited: dict, ticked: dict) -> dict[str, list[float]]:
    """A student comes back to stored work and edits it in the full form. Another ticks a block."""

    def arrive(state: dict, screen: str):
        page = browser.new_page()
        page.add_init_script(f"localStorage['diligent.work'] = {json.dumps(stored(state))}")
        page.goto(f"{address}#/{screen}", wait_until="commit")
        return page

    def when_idle(script: str, argument: object = None) -> float:
        page.evaluate(SHOWN, ["#busy[hidden]", 0])
        return page.evaluate(script, argument)

    page = arrive(edited, "edit")
    times = {"plan": [page.evaluate(SHOWN, [_PLAN, 0])], "paint": [page.evaluate(PAINTED)]}
    times["edit"] = [when_idle(_EDIT, f"draft/course/{index}/mark") for index in REPEATS]
    page.close()
    page = arrive(ticked, "today")
    page.wait_for_selector("#today .ticks input")
    return times | {"tick": [when_idle(_TICK) for _ in REPEATS]}


def _ask(action: str, state: dict | None, **more: object) -> dict:
    request = {"do": action, "language": "en", "state": state, **more}
    return json.loads(answer(json.dumps(request)))


def _until(part: str, state: dict, address: str) -> None:
    """Make the same requests as a browser, with nothing to draw."""
    reply = _ask("show", state, address=address)
    while part not in reply["parts"]:
        reply = _ask("go on", None)


def _edits_in_cpython(state: dict) -> list[float]:
    _until("result", state, "edit")
    times = []
    for index in REPEATS:
        course, began = state["draft"]["course"][index], perf_counter()
        course["mark"] = str(int(course["mark"]) - 1)
        _until("result", state, "edit")
        times.append(1000 * (perf_counter() - began))
    return times


def _ticks_in_cpython(state: dict) -> list[float]:
    _until("today", state, "today")
    times = []
    for index in REPEATS:
        began, values = perf_counter(), {"at": "course/0", "hours": str(1 - index % 2)}
        state = state | {"draft": _ask("edit", state, edit="hours", values=values)["draft"]}
        _until("today", state, "today")
        times.append(1000 * (perf_counter() - began))
    return times
