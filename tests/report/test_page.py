"""The page, in a real browser."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TERM = ROOT / "examples" / "term.toml"
HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("DILIGENT_REQUIRE_TOOLS") else pytest.skip)("needs chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, diligent, tmp_path):
    """Writes a page and opens it. Any error, dialog or request beyond the page fails the test."""
    context, events, path = None, [], tmp_path / "page.html"

    def opened(*words, code=0, **options):
        nonlocal context
        assert diligent("plan", *words, "--html", path).code == code
        context = browser.new_context(offline=True, **options)
        page = context.new_page()
        for event in "console", "pageerror", "dialog":
            page.on(event, lambda found: events.append(found))
        page.on("request", lambda request: request.url == path.as_uri() or events.append(request))
        page.goto(path.as_uri())
        return page

    yield opened
    context.close()
    assert not events


def test_every_stop_of_the_slider_is_the_commands_plan(visit, diligent):
    page = visit(TERM)
    page.focus("#slider")
    page.keyboard.press("Home")
    seen = []
    while (hours := page.input_value("#slider")) not in seen:
        seen.append(hours)
        plan = json.loads(diligent("plan", TERM, "--json", "--brief", "--hours", hours).out)
        if plan["feasible"]:
            assert float(page.inner_text("#score")) == pytest.approx(plan["score"], abs=0.0051)
            shown = dict(
                zip(
                    *(page.locator(part).all_inner_texts() for part in (".name", ".marks")),
                    strict=True,
                )
            )
            assert {name: float(marks.split()[-1]) for name, marks in shown.items()} == {
                course["name"]: course["mark"] for course in plan["courses"] if course["open"]
            }
        else:
            assert page.inner_text("#headline") == plan["reason"]
        assert page.locator("#prizes span:first-child").all_inner_texts() == [
            f"{prize['name']}: {prize['prize']}" for prize in plan.get("contests", [])
        ]
        page.keyboard.press("ArrowRight")
    curve = json.loads(diligent("curve", TERM, "--json").out)["points"]
    assert set(map(float, seen)) >= {point["budget"] for point in curve}
    page.click("#reset")
    assert page.inner_text("#score") == "87.56"


def test_dragging_snaps_to_a_stop(visit):
    page = visit(TERM)
    page.click(
        "#slider", position={"x": page.locator("#slider").bounding_box()["width"] - 1, "y": 20}
    )
    assert page.inner_text("#score") == "92.12"


def test_it_reads_without_javascript(visit):
    page = visit(TERM, "--target", 85, java_script_enabled=False)
    assert "Reaching 85 takes" in page.inner_text("#headline")
    assert page.locator(".course").count() == 5
    assert page.is_visible(".chart .target")
    assert not page.is_visible("#slider")


def test_names_are_text(visit, tmp_path):
    (tmp_path / "t.toml").write_text(
        f'hours = 9\n[[course]]\nname = "{HOSTILE}"\ncredits = 1\nopen = true\n'
        f'[[contest]]\nname = "{HOSTILE}"\nprizes = [{{ name = "<!--", hours = 1, bonus = 9 }}]'
    )
    page = visit(tmp_path / "t.toml")
    assert page.inner_text(".name") == page.inner_text("tbody th") == HOSTILE
    assert page.inner_text("#prizes span") == f"{HOSTILE}: <!--"
    assert page.locator("img").count() == 0


def test_chinese_on_a_phone(visit):
    phone = {"viewport": {"width": 320, "height": 640}, "color_scheme": "dark"}
    page = visit(ROOT / "examples" / "baoyan.toml", "--lang", "zh", **phone)
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    words = set(re.findall(r"[a-z]{2,}", page.inner_text("body").lower()))
    assert words == {"diligent", "pace"}


def test_too_few_hours_start_at_the_nearest_plan(visit):
    page = visit(TERM, "--hours", 2, code=1)
    assert "5.1 more than the 2 available" in page.inner_text(".alarm")
    assert page.inner_text("#score") == "77.28"


def test_a_term_with_nothing_open(visit, tmp_path):
    (tmp_path / "t.toml").write_text('hours = 9\n[[course]]\nname = "A"\ncredits = 1\nmark = 80')
    assert visit(tmp_path / "t.toml").inner_text("#score") == "80.00"


@pytest.mark.parametrize("name", ["term.toml", "notes.txt"])
def test_only_a_page_is_ever_replaced(diligent, tmp_path, name):
    for copy in "term.toml", "notes.txt":
        shutil.copy(TERM, tmp_path / copy)
    assert diligent("plan", tmp_path / "term.toml", "--html", tmp_path / name).code == 2
    assert (tmp_path / name).read_bytes() == TERM.read_bytes()
