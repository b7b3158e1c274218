"""A student at the app in Chromium."""

import re
from pathlib import Path
from time import monotonic, sleep

import pytest
from playwright.sync_api import expect

TERM = Path(__file__).parents[2] / "examples" / "term.toml"
PATIENCE = 60_000
DOUBLE_TAP = 0.36  # seconds; the app drops a quicker tap on the same spot
expect.set_options(timeout=PATIENCE)

# Playwright's own waiting looks only twice a second, once it has waited a little.
UNTIL_IDLE = """(patience) => new Promise((resolve, reject) => {
  const look = () => document.getElementById("busy").hidden && resolve();
  new MutationObserver(look).observe(document.getElementById("busy"), { attributes: true });
  setTimeout(() => reject(new Error("still busy")), patience);
  setTimeout(look); // a link's new address is noticed a moment after the tap
})"""

on_server_only = pytest.mark.parametrize("address", ["server"], indirect=True)


class Student:
    """Counts its `taps`, and the values that it has `typed`."""

    def __init__(self, page):
        self.page, self.taps, self.typed, self._tapped = page, 0, 0, 0

    def waits(self):
        self.page.evaluate(UNTIL_IDLE, PATIENCE)

    def taps_on(self, target):
        sleep(max(self._tapped + DOUBLE_TAP - monotonic(), 0))
        target.click()
        self.taps, self._tapped = self.taps + 1, monotonic()
        self.waits()

    def presses(self, name):
        button, link = (self.page.get_by_role(role, name=name) for role in ("button", "link"))
        self.taps_on(button.or_(link).first)

    def goes_to(self, address):
        self.page.evaluate("(address) => { location.hash = `#/${address}` }", address)
        self.is_at(address)

    def is_at(self, address):
        self.page.wait_for_selector(f"[data-showing={address.partition('/')[0]}]")
        self.waits()

    def picks_from_menu(self, name):
        self.page.click("#menu summary")
        self.taps_on(self.page.locator("#menu").get_by_text(name))

    def field(self, path):
        return self.page.locator(f'[id="{path}"]')

    def types(self, path, text):
        self.field(path).fill(text)
        self.typed += 1
        self.waits()

    def keys_in(self, text, **options):
        """Wherever the focus is. A tab character presses Tab."""
        for part in re.split("(\t)", text):
            if part == "\t":
                self.page.keyboard.press("Tab")
            else:
                self.page.keyboard.type(part, **options)

    def opens(self, file):
        if not self.page.is_visible(".drop"):
            self.goes_to("start")
        with self.page.expect_file_chooser() as chooser:
            self.taps_on(self.page.locator(".drop"))
        chooser.value.set_files(file)

    def opens_plan(self, file=TERM, at="edit"):
        self.opens(file)
        self.page.wait_for_selector("#plan")
        self.goes_to(at)

    def starts_the_form(self):
        self.presses("just plan my finals")
        self.goes_to("edit")
        self.field("draft/course/0/name").focus()

    def accepts(self):
        """Ends the check of an import, and leaves the guide for the full form."""
        self.taps_on(self.page.locator("[data-do=accept]"))
        self.goes_to("edit")

    def saves(self, name="Save a plan file"):
        with self.page.expect_download() as download:
            self.picks_from_menu(name)
        return download.value.path()

    def notice(self, name):
        return self.page.locator(f"[data-notice={name}]")

    def score(self):
        self.waits()
        return self.page.inner_text("#result .score")

    def sees(self, found):
        """The plan on screen is the one of this JSON."""
        assert float(self.score()) == pytest.approx(found["score"], abs=0.0051)
        shown = {
            row.locator(".name").inner_text(): re.findall(
                r"[\d.]+", row.locator(".figures").inner_text()
            )[-2:]
            for row in self.page.locator("#work .course").all()
        }
        planned = [course for course in found["courses"] if course["open"]]
        assert set(shown) == {course["name"] for course in planned}
        for course in planned:
            mark, hours = map(float, shown[course["name"]])
            assert (mark, hours) == (course["mark"], pytest.approx(course["hours"], abs=0.1))
        prizes = [": ".join(dict.fromkeys([p["name"], p["prize"]])) for p in found["contests"]]
        assert self.page.locator("#work .prize").all_inner_texts() == prizes
        assert self.page.locator(":is(.stale, [inert]):visible").count() == 0
