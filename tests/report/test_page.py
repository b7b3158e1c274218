"""The page, in a real browser."""

import json
import re
import shutil
from pathlib import Path

import pytest
from pypdfium2 import PdfDocument

from tests.chromium import barriers, browser, is_too_wide, watched  # noqa: F401
from tests.report.test_explanation import FORMULA, SUMS

ROOT = Path(__file__).parents[2]
BAOYAN = ROOT / "examples" / "baoyan.toml"
TERM = ROOT / "examples" / "term.toml"
FINALS = ROOT / "examples" / "finals.toml", "--today", "2100-01-04"
HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def visit(browser, diligent, tmp_path):  # noqa: F811
    """Writes a page and opens it. Any error, dialog or request beyond the page fails the test."""
    context, events, path = None, [], tmp_path / "page.html"

    def opened(*words, code=0, **options):
        nonlocal context
        assert diligent("plan", *words, "--html", path).code == code
        context = browser.new_context(offline=True, **options)
        page = watched(context.new_page(), events, path.as_uri())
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
            assert float(page.inner_text(".shown .score")) == pytest.approx(
                plan["score"], abs=0.0051
            )
            shown = dict(
                zip(
                    *(page.locator(part).all_inner_texts() for part in (".name", ".course .marks")),
                    strict=True,
                )
            )
            assert {name: float(marks.split()[-1]) for name, marks in shown.items()} == {
                course["name"]: course["mark"] for course in plan["courses"] if course["open"]
            }
        else:
            assert page.inner_text(".shown .headline") == plan["reason"]
        assert page.locator(".prize").all_inner_texts() == [
            f"{prize['name']}: {prize['prize']}" for prize in plan.get("contests", [])
        ]
        page.keyboard.press("ArrowRight")
    curve = json.loads(diligent("curve", TERM, "--json").out)["points"]
    assert set(map(float, seen)) >= {point["budget"] for point in curve}
    page.click("#reset")
    assert page.inner_text(".shown .score") == "87.56"


def test_dragging_snaps_to_a_stop(visit):
    page = visit(TERM)
    page.click(
        "#slider", position={"x": page.locator("#slider").bounding_box()["width"] - 1, "y": 20}
    )
    assert page.inner_text(".shown .score") == "92.12"


def test_it_reads_without_javascript(visit):
    page = visit(TERM, "--target", 85, java_script_enabled=False)
    assert "Reaching 85 takes" in page.inner_text(".shown .headline")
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
    assert page.inner_text(".prize") == f"{HOSTILE}: <!--"
    assert page.locator("img").count() == 0


def test_chinese_on_a_phone(visit):
    phone = {"viewport": {"width": 320, "height": 640}, "color_scheme": "dark"}
    page = visit(BAOYAN, "--lang", "zh", **phone)
    assert not is_too_wide(page)
    assert barriers(page) == []
    words = set(re.findall(r"[a-z]{2,}", page.inner_text("body").lower()))
    assert words == {"diligent"}


def test_too_few_hours_start_at_the_best_effort(visit):
    page = visit(TERM, "--hours", 2, code=1)
    assert "5.1 more than the 2 available" in page.inner_text(".alarm")
    assert page.inner_text(".shown .score") == "76.79"


def test_a_term_with_nothing_open(visit, tmp_path):
    (tmp_path / "t.toml").write_text('hours = 9\n[[course]]\nname = "A"\ncredits = 1\nmark = 80')
    page = visit(tmp_path / "t.toml")
    assert page.inner_text(".shown .score") == "80.00"
    assert page.locator("#slider").count() == 0


def stops(page):
    """Moves the slider through every stop."""
    page.focus("#slider")
    page.keyboard.press("Home")
    for _ in range(page.locator("template").count()):
        yield page.inner_text("#reading")
        page.keyboard.press("ArrowRight")


def test_left_out_prizes_advice_and_title_follow_the_slider(visit):
    page = visit(BAOYAN, "--hours", 290)
    assert "数学建模竞赛" in page.inner_text(".dropped")
    page.fill("#slider", "200")
    assert "数学建模竞赛" in page.inner_text(".prizes")
    assert "数学建模竞赛: 省三等奖 is already won" not in page.inner_text("main")
    assert page.title().endswith("3.9089")
    page.emulate_media(media="print")
    assert "290" not in page.inner_text("header") + page.inner_text("#work")
    assert not page.is_visible("#advice")


@pytest.mark.parametrize(("flag", "value", "code"), [("--target", 92, 1), ("--hours", 500, 0)])
def test_a_value_off_the_scale_is_not_drawn_on_it(visit, flag, value, code):
    transcript = ROOT / "examples" / "transcript.xls", "--only=课程性质=必修课", "--unmarked=open"
    page = visit(*transcript, flag, value, code=code)
    assert page.locator(".chart :is(.target, .budget)").count() == 0
    assert re.search(rf"{value}( hours)? \(off the scale\)", page.inner_text(".legend"))


def test_a_lift_names_its_prize_and_what_is_at_stake(visit):
    lifted = visit(TERM).inner_text(".course:has-text('Algorithms')")
    assert "lifted from 58 by Programming contest: silver; without that prize" in lifted


@pytest.mark.parametrize("width", [320, 768])
def test_the_slider_stays_still_and_its_stops_differ(visit, width):
    page = visit(TERM, "--hours", 3, code=1, viewport={"width": width, "height": 1400})
    readings, tops = [], set()
    for reading in stops(page):
        readings.append(reading.partition(" →")[0])
        tops.add(page.locator("#slider").bounding_box()["y"])
        passes = float(reading.split()[0]) >= 7.1
        assert page.locator(".dot.here").count() == passes
    assert len(set(readings)) == len(readings)
    assert len(tops) == 1


def test_one_hour_and_a_long_name_on_a_phone(visit, tmp_path):
    name = "Probability Theory and Mathematical Statistics"
    (tmp_path / "t.toml").write_text(f'[[course]]\nname = "{name}"\ncredits = 1\nopen = true')
    page = visit(tmp_path / "t.toml", "--hours", 1, viewport={"width": 320, "height": 640})
    assert "your 1 hour." in page.inner_text(".shown")
    row, shown = (page.locator(part).bounding_box()["width"] for part in (".course", ".name"))
    assert shown == row


@pytest.mark.parametrize("name", ["term.toml", "notes.txt"])
def test_only_a_page_is_ever_replaced(diligent, tmp_path, name):
    for copy in "term.toml", "notes.txt":
        shutil.copy(TERM, tmp_path / copy)
    assert diligent("plan", tmp_path / "term.toml", "--html", tmp_path / name).code == 2
    assert (tmp_path / name).read_bytes() == TERM.read_bytes()


def test_every_stop_explains_its_own_score(visit):
    page = visit(FORMULA)
    for reading in stops(page):
        assert page.inner_text(".parts dt b") == reading.partition("→ ")[2]
    page.click("#reset")
    sums = [" ".join(text.split()) for text in page.locator(".parts dl div").all_inner_texts()]
    assert sums == SUMS[:-2]
    assert page.inner_text(".parts p") == " ".join(SUMS[-2:])
    assert page.inner_text(".course small") == "A-, 3.7 points"
    assert page.inner_text(".prizes small") == "2 × your share of 0.9"


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_sums_fit_a_phone(visit, scheme):
    page = visit(FORMULA, viewport={"width": 320, "height": 640}, color_scheme=scheme)
    assert not is_too_wide(page)
    assert barriers(page) == []


def test_a_groups_name_is_text(visit, tmp_path):
    course = '[[course]]\nname = "A"\ncredits = 1\nmark = 80'
    (tmp_path / "t.toml").write_text(f'[[group]]\nname = "{HOSTILE}"\nbase_score = 1\n{course}')
    page = visit(tmp_path / "t.toml")
    assert page.inner_text(".parts").count(HOSTILE) == 2


def test_a_dark_screen_prints_on_white(visit):
    page = visit(FORMULA, color_scheme="dark")
    page.emulate_media(media="print")
    assert page.evaluate("getComputedStyle(document.documentElement).colorScheme") == "light"
    assert page.is_visible(".parts .cut >> nth=0")


def test_the_calendar_has_every_day_and_steps_aside(visit):
    page = visit(*FINALS)
    days = page.locator(".week time").evaluate_all("all => all.map(each => each.dateTime)")
    assert days == [f"2100-01-{day:02}" for day in range(4, 22)]
    assert page.locator(".week").count() == 3
    assert page.inner_text("li:has([datetime='2100-01-15']) .event") == "Exam: Systems"
    assert page.inner_text("[aria-current] time") == "Mon 4 Jan"
    assert "57 free hours" in page.inner_text(".shown")
    assert barriers(page) == []
    page.fill("#slider", "30")
    assert "of your 30 hours" in page.inner_text(".shown")
    assert not page.is_visible(".calendar")
    assert page.is_visible(".finals")


def test_the_calendar_is_a_list_on_a_phone_and_a_grid_on_paper(visit):
    phone = {"viewport": {"width": 320, "height": 640}, "color_scheme": "dark"}
    page = visit(*FINALS, "--lang", "zh", "--scale", "us-4", **phone)

    def columns():
        return len({day.bounding_box()["x"] for day in page.locator(".week li").all()})

    assert columns() == 1
    assert not is_too_wide(page)
    assert barriers(page) == []
    page.set_viewport_size({"width": 680, "height": 1000})  # A4, within its margins
    page.emulate_media(media="print")
    assert columns() == 7


def test_names_are_text_in_the_calendar_and_the_finals(visit, tmp_path):
    (tmp_path / "t.toml").write_text(
        f'[[course]]\nname = "{HOSTILE}"\ncredits = 1\ndate = 2027-01-06\n'
        'coursework = [{ name = "labs", share = 50, mark = 80 }]'
    )
    page = visit(tmp_path / "t.toml", "--free", 2, "--today", "2027-01-04")
    for part in ".event", ".block", ".finals h3":
        assert HOSTILE in page.inner_text(part)
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_page_speaks_of_no_flag_and_prints_on_two_sheets(visit, language):
    page = visit(BAOYAN, "--hours", 290, "--lang", language)
    assert "--" not in page.inner_text("body")
    assert [len(PdfDocument(page.pdf(format=paper))) for paper in ("A4", "Letter")] == [2, 2]
