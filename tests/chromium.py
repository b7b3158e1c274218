"""Chromium through Playwright. A test module that imports `browser` has it as a fixture."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.kit.tools import missing, tool

AXE = Path(__file__).parents[1] / "node_modules" / "axe-core" / "axe.min.js"


@pytest.fixture(scope="module")
def browser():
    # The shell is the same engine without the windows, and starts a tab sooner.
    chromium = shutil.which("chromium-headless-shell") or tool("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])


def watched(page, events, *own):
    """Adds to `events` every error, dialog, and request that is not for the `own` addresses."""
    for event in "pageerror", "dialog":
        page.on(event, lambda found: events.append(found))
    page.on("console", lambda line: "Failed to load" in line.text or events.append(line.text))
    page.on("request", lambda asked: asked.url.startswith((*own, "blob:")) or events.append(asked))
    return page


def barriers(page):
    """What axe-core finds in the way of a keyboard, a screen reader or weak sight."""
    if not AXE.exists():
        missing("axe-core")
    page.evaluate(AXE.read_text(encoding="utf-8") + ";0")
    found = page.evaluate("axe.run({ preload: false })")["violations"]
    return [(each["id"], [node["html"] for node in each["nodes"]][:3]) for each in found]


def is_too_wide(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")
