"""The site beside the one file, both from a slow host, in a Chromium that is held to one core."""

import json
import os
import shutil
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Playwright, sync_playwright

from benchmarks.app import PAINTED, SHOWN, guided, stored
from benchmarks.timing import Bench, Job, heading, row
from tests.app.host import Host, files_in, gzipped

SEEDS = range(3)
RETURNS = range(3)
LINE = {"bytes_a_second": 5e6 / 8, "latency": 0.05}
COLUMNS = (
    *("first screen: kB", "ms", "first plan: MB", "s"),
    *("return: Today painted, ms", "live, ms"),
)
# Promises of when Today first shows, and of when Python has drawn it, each once it is painted.
_WATCH = """
const when = (found) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error(`${found} never came`)), 120_000);
  new MutationObserver((_, observer) => {
    if (!document.querySelector(found)) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  }).observe(document, { childList: true, subtree: true, attributes: true });
});
[window.painted, window.live] = ["#today .ticks", "#today:not(.preview) .ticks"].map(when);
"""


def from_a_host(bench: Bench) -> None:
    folder, file = bench.folder / "site", bench.folder / "diligent.html"
    Job((bench.diligent, "app", "--site", str(folder), "--build", str(file))).run()
    compare({"site": files_in(folder), "one file": {"index.html": file.read_bytes()}})


def compare(hosted: dict[str, dict[str, bytes]]) -> None:
    heading("Medians, at 5 Mbit/s with 50 ms of latency.", ["", *COLUMNS])
    found = defaultdict(list)
    with _one_core(), sync_playwright() as playwright:
        for seed in SEEDS:
            for name, files in hosted.items():
                gzipped(files["index.html"], 6)  # a real host has that ready
                with Host(files, **LINE) as host, TemporaryDirectory() as profile:
                    for column, value in _visits(playwright, host, Path(profile), guided(seed)):
                        found[name, column].append(value)
    for name in hosted:
        places = (2 * ("MB" in column) + (column == "s") for column in COLUMNS)
        row(
            name, *(f"{median(found[name, c]):.{p}f}" for c, p in zip(COLUMNS, places, strict=True))
        )


@contextmanager
def _one_core():
    """Chromium's own throttle does not reach a worker, which is where Python runs."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _visits(playwright: Playwright, host: Host, profile: Path, state: dict):
    """A student tries the example. With a term stored, they then come back in a new browser."""

    @contextmanager
    def visit():
        with playwright.chromium.launch_persistent_context(
            profile, executable_path=shutil.which("chromium"), args=["--disable-gpu"]
        ) as browser:
            page = browser.pages[0]
            page.set_default_timeout(90_000)
            page.add_init_script(_WATCH)
            page.wait_for_timeout(3000)  # the browser's own start is not the page's
            page.goto(host.address, wait_until="commit")
            yield page

    with visit() as page:
        page.click("[data-do=example]")
        yield "ms", page.evaluate(PAINTED)
        yield "s", page.evaluate(SHOWN, ["#result .score, #today .ticks", 0]) / 1000
        yield "first plan: MB", host.sent / 1e6
        yield "first screen: kB", _first_screen(host.files["index.html"]) / 1e3
        host.rate = None
        page.evaluate(SHOWN, ["body:not(.on-site), .works-offline", 0])
        key = page.evaluate("Object.keys(localStorage).find((key) => key.endsWith('.work'))")
        page.evaluate(f"localStorage[{json.dumps(key)}] = {json.dumps(stored(state))}")
        page.goto("about:blank")
        page.goto(host.address)
        page.evaluate("live")
        page.wait_for_timeout(20_000)  # for the site's snapshot
        host.rate = LINE["bytes_a_second"]
    for _ in RETURNS:
        with visit() as page:
            yield COLUMNS[-2], page.evaluate("painted")
            yield COLUMNS[-1], page.evaluate("live")
            page.evaluate(SHOWN, ["#busy[hidden]", 0])


def _first_screen(page: bytes) -> int:
    """The one file shows its first screen before its pieces have come."""
    return len(gzipped(page.partition(b'<script type="text/plain"')[0], 6))
