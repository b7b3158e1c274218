"""The app in Chromium, as one file and on the local server, beside its engine in CPython."""

import json
import shutil
import subprocess
from base64 import b64encode
from statistics import median
from time import perf_counter

from playwright.sync_api import Browser, sync_playwright

from benchmarks.terms import SIZES, term
from benchmarks.timing import Bench, Job, heading, row
from diligent.app.engine import answer
from tests.oracles.planner import to_toml

SEEDS = range(5)
EDITED = range(5)  # each of these open courses gets another mark

# Resolves when each part is up to date and has been painted, with the milliseconds since `began`.
_SHOWN = """async (began) => {
  const shown = async (selector) => {
    while (!document.querySelector(selector)) await new Promise((go) => setTimeout(go, 2));
    await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    return performance.now() - began;
  };
  return [await shown("#result:not(.stale) .score"), await shown("#curve:not(.stale) .chart")];
}"""
_EDIT = f"""(id) => {{
  const field = document.getElementById(id), began = performance.now();
  field.value = Number(field.value) - 1;
  field.dispatchEvent(new Event("input", {{ bubbles: true }}));
  return ({_SHOWN})(began);
}}"""
_PAINTED = "performance.getEntriesByName('first-contentful-paint')[0].startTime"


def in_browser(bench: Bench) -> None:
    file = bench.folder / "diligent.html"
    Job((bench.diligent, "app", "--build", str(file))).run()
    heading(
        f"The usual term, in ms, as medians. The one file has {file.stat().st_size / 1e6:.1f} MB.",
        [
            "",
            "first screen",
            "first plan",
            "edit to plan",
            "× CPython",
            "edit to curve",
            "× CPython",
        ],
    )
    command = [bench.diligent, "app", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            addresses = {"one file": file.as_uri(), "server": _address(server)}
            starts, edits = _measure(addresses)
        finally:
            server.terminate()
    peer = [median(times) for times in zip(*edits["CPython"], strict=True)]
    for name, times in edits.items():
        start = [f"{median(each):.0f}" for each in zip(*starts.get(name, ()), strict=True)]
        ours = map(median, zip(*times, strict=True))
        cells = [(f"{ms:.0f}", f"{ms / theirs:.1f}") for ms, theirs in zip(ours, peer, strict=True)]
        row(name, *(start or ["", ""]), *cells[0], *cells[1])


def _address(server: subprocess.Popen) -> str:
    server.stdout.readline()
    return server.stdout.readline().strip()


def _measure(addresses: dict[str, str]) -> tuple[dict[str, list], dict[str, list]]:
    starts = {name: [] for name in addresses}
    edits = {name: [] for name in (*addresses, "CPython")}
    with sync_playwright() as playwright:
        for seed in SEEDS:
            text = to_toml(term(SIZES["usual"], seed, limited=bool(seed % 2)))
            sent = {"name": "term.toml", "data": b64encode(text.encode()).decode()}
            state = _ask("open", None, files=[sent])["state"] | {"pinned": None}
            for name, address in addresses.items():
                # A new browser has compiled nothing yet.
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                start, *times = _visit(browser, address, state)
                browser.close()
                starts[name].append(start)
                edits[name] += times
            _in_cpython(state)
            for index in EDITED:
                course = state["draft"]["course"][index]
                course["mark"] = str(int(course["mark"]) - 1)
                edits["CPython"].append(_in_cpython(state))
    return starts, edits


def _visit(browser: Browser, address: str, state: dict) -> list[list[float]]:
    """A student comes back to stored work, and edits it."""
    page = browser.new_page()
    stored = json.dumps({"version": 2, "states": [state]})
    page.add_init_script(f"localStorage['diligent.work'] = {json.dumps(stored)}")
    page.goto(address, wait_until="commit")
    first_plan, _ = page.evaluate(_SHOWN, 0)
    start = [page.evaluate(_PAINTED), first_plan]
    return [start, *(page.evaluate(_EDIT, f"draft/course/{index}/mark") for index in EDITED)]


def _ask(action: str, state: dict | None, **more: object) -> dict:
    request = {"do": action, "language": "en", "state": state, **more}
    return json.loads(answer(json.dumps(request)))


def _in_cpython(state: dict) -> list[float]:
    """The same requests, with no browser and nothing to draw."""
    began, reply, times = perf_counter(), _ask("show", state), {}
    while reply:
        times |= dict.fromkeys(reply.get("parts", ()), 1000 * (perf_counter() - began))
        reply = _ask("go on", None)
    return [times["result"], times["curve"]]
