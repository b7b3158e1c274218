"""A first visit, and a term lived through, on a phone in Chromium."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.app.student import on_server_only
from tests.app.test_daily_jobs import EAST, PHONE, PLAN, blocks, sees_the_plan_of
from tests.chromium import barriers, browser, is_too_wide  # noqa: F401

ROOT = Path(__file__).parents[2]
TRANSCRIPT = ROOT / "examples" / "transcript.xls"
NAMED = "学号,姓名,课程名称,学分,成绩\n" + "".join(
    f"20220101,张三,{row}\n" for row in ("高数,5,88", "英语,三,70", "算法,4,", "物理,3,")
)


@pytest.fixture
def student(arrive):
    return arrive(time="2026-11-02T09:00+08:00", **PHONE, **EAST)


def is_usable(student):
    student.waits()
    return barriers(student.page) == [] and not is_too_wide(student.page)


def choose_file(student, file=TRANSCRIPT):
    student.opens(file)
    student.is_at("check")
    student.taps = student.typed = 0


def answer_the_rest(student):
    assert is_usable(student)
    student.presses("Next")
    student.types("term:exams", "2027-01-11")
    student.taps_on(student.page.locator(".choice label", has_text="Hard").first)
    student.taps_on(student.page.locator(".choice label", has_text="Easy").nth(1))
    assert is_usable(student)
    student.presses("Next")
    student.types("time:usual", "15")
    student.types("time:could", "20")
    assert is_usable(student)
    student.presses("Next")
    student.types("draft/cutoff", "88")
    student.types("goal:later", "30")
    student.presses("See my plan")
    student.is_at("today")
    assert blocks(student)
    assert is_usable(student)


def test_from_a_transcript_to_today_and_on_to_the_next_term(student, planned):
    page = student.page
    choose_file(student)
    student.presses("Next")
    student.presses("Xidian")
    answer_the_rest(student)
    assert (student.taps, student.typed) == (8, 5)
    expect(page.locator("#standing")).to_contain_text("chance of 88")
    first = sees_the_plan_of("2026-11-02", student, planned)
    for _ in blocks(student):
        student.taps_on(page.locator("#today .ticks input:not(:checked)").first)
    expect(page.locator("#progress")).to_contain_text("That is all for today.")
    page.get_by_text("Add time").click()
    student.types("log:hours", "7,5")
    student.presses("Add")

    page.clock.set_fixed_time("2026-11-16T09:00+08:00")
    page.goto(page.url.partition("#")[0])
    student.is_at("today")
    expect(page.locator("#news")).to_contain_text("the last 13 days")
    assert is_usable(student)
    student.presses("minutes a day")
    assert sees_the_plan_of("2026-11-16", student, planned)["score"] >= first["score"]

    page.clock.set_fixed_time("2027-01-25T09:00+08:00")
    page.reload()
    student.presses("Review the term")
    for field in page.locator("#review input").all():
        field.fill("90")
    student.presses("Save the marks")
    expect(page.locator("#aims tbody tr").first).to_contain_text("90")
    assert is_usable(student)
    student.presses("Start next term")
    student.presses("Add a course")
    student.keys_in("Databases\t3")
    student.presses("Next")
    expect(student.field("time:usual")).to_be_empty()  # one day of ticks says nothing of a week
    student.types("time:usual", "12")
    student.presses("Next")
    student.presses("See my plan")
    found = sees_the_plan_of("2027-01-25", student, planned)
    assert [course["name"] for course in found["courses"] if course["open"]] == ["Databases"]
    assert "xidian-2021" in student.saves().read_text(encoding="utf-8")


def test_a_school_that_is_not_listed_takes_one_short_interview(student, planned):
    choose_file(student)
    student.presses("Next")
    student.presses("My school is not listed")
    student.taps_on(student.page.get_by_label("通识选修课"))
    student.types("draft/rules/mean_factor", "90")
    student.types("draft/group/0/factor", "10")
    student.types("draft/rules/bonus_cap", "5")
    so_far = planned(TRANSCRIPT, "--exclude", "课程性质=通识选修课", "--mean-factor", "0.9")
    expect(student.page.locator("#so-far-score")).to_contain_text(f"{so_far['score']:.2f}")
    answer_the_rest(student)
    assert (student.taps, student.typed) == (9, 8)

    student.goes_to("contests")
    student.presses("Add a contest")
    student.keys_in("Cup")
    for key, text in ("name", "gold"), ("hours", "5"), ("bonus", "20"):
        student.types(f"draft/contest/0/prizes/0/{key}", text)
    student.page.get_by_label("Chance").select_option(label="Even")
    assert is_usable(student)
    student.presses("Done")
    assert sees_the_plan_of("2026-11-02", student, planned)["bonus"] == 1


def test_five_finals_with_no_transcript(student, planned):
    student.presses("just plan my finals")
    for at in range(5):
        if at:
            student.presses("Add a course")
        for key, text in ("name", f"Course {at}"), ("credits", "3"), ("date", f"2026-11-2{3 + at}"):
            student.types(f"draft/course/{at}/{key}", text)
        student.taps_on(student.field(f"add:draft/course/{at}/coursework"))
        student.types(f"draft/course/{at}/coursework/0/1", "40")
        student.types(f"draft/course/{at}/coursework/0/2", f"7{at}")
    assert is_usable(student)
    student.presses("Next")
    student.types("time:usual", "15")
    student.types("time:could", "25")
    student.presses("Next")
    student.presses("See my plan")
    assert student.typed == 27
    assert len(sees_the_plan_of("2026-11-02", student, planned)["schedule"]) == 25
    expect(student.page.locator("#finals .needs div")).to_have_count(15)


def test_back_and_a_reload_lose_nothing_and_no_name_is_stored(student):
    page = student.page

    def reloads(address):
        student.waits()
        page.reload()
        student.is_at(address)
        stored = json.loads(page.evaluate("JSON.stringify([localStorage, sessionStorage])"))
        assert not re.search(r"张三|u5f20|20220101", json.dumps(stored, ensure_ascii=False))

    choose_file(student, {"name": "张三.csv", "mimeType": "text/csv", "buffer": NAMED.encode()})
    page.locator("[aria-invalid]").fill("3")
    reloads("check")
    expect(page.locator("#check-totals")).to_contain_text("81.25")
    student.presses("Next")
    reloads("school")
    student.presses("Skip")
    student.types("term:exams", "2027-01-11")
    student.taps_on(page.locator(".choice label", has_text="Hard").first)
    reloads("term")
    expect(student.field("term:exams")).to_have_value("2027-01-11")
    student.presses("Next")
    student.types("time:usual", "12")
    page.go_back()
    expect(page.get_by_role("radio", name="Hard").first).to_be_checked()
    page.go_forward()
    reloads("time")
    expect(student.field("time:usual")).to_have_value("12")
    for address in "term", "school", "start":
        student.presses("Back") if address != "start" else page.go_back()
        student.is_at(address)
    assert page.evaluate("localStorage['diligent.checking']") is None


@on_server_only
def test_a_mean_is_typed_while_python_starts(student):
    held = []
    student.page.route("**/ask?*", lambda route: held.append(route), times=1)
    student.page.reload()
    student.page.get_by_text("I only know my mean").click()
    student.field("so-far:mean").fill("850")
    student.field("so-far:credits").fill("60")
    student.page.keyboard.press("Enter")
    held[0].continue_()
    expect(student.field("so-far:mean")).to_have_accessible_description(re.compile("0 to 100"))
    student.types("so-far:mean", "85")
    student.presses("Next")
    student.is_at("school")


@pytest.fixture
def after_exams(arrive):
    student = arrive(time="2027-01-13T09:00+08:00", **PHONE, **EAST)
    student.opens_plan(PLAN, "today")
    return student


@on_server_only
def test_waiting_marks_stay_while_something_else_is_done(after_exams):
    student = after_exams
    student.types("marks:course/1", "71")
    student.types("marks:course/2", "x")
    student.taps_on(student.page.locator("#today .ticks input").first)
    student.presses("Save the marks")
    expect(student.field("marks:course/2")).to_be_focused()
    expect(student.field("marks:course/1")).to_have_value("71")
    student.types("marks:course/2", "80")
    student.presses("Save the marks")
    expect(student.page.locator("#marks input")).to_have_count(0)


@on_server_only
@pytest.mark.parametrize(
    ("screen", "button", "notice"),
    [
        ("edit", ".entry.open > .line > .remove", "removed"),
        ("today", ".exam button:last-child", "noted"),
    ],
)
def test_a_double_tap_is_one_action_that_can_be_undone(after_exams, screen, button, notice):
    student, buttons = after_exams, after_exams.page.locator(button)
    student.goes_to(screen)
    count = buttons.count()
    student.page.wait_for_timeout(400)
    buttons.first.dblclick(delay=60)
    student.waits()
    assert buttons.count() == count - 1
    student.taps_on(student.notice(notice).get_by_text("Undo"))
    assert buttons.count() == count
    expect(student.notice(notice)).to_be_hidden()


@on_server_only
def test_a_tick_that_cannot_be_kept_is_refused(arrive, serving):
    with serving() as at:
        student = arrive(at, time="2027-01-04T09:00+08:00", **PHONE, **EAST)
        student.opens_plan(PLAN, "today")
    student.taps_on(student.page.locator("#today .ticks input").first)
    expect(student.notice("no_server")).to_be_visible()
    assert not blocks(student, ticked=True)


@on_server_only
def test_what_is_typed_during_a_tick_is_kept(arrive):
    student, held = arrive(time="2027-01-04T09:00+08:00", **EAST), []
    student.opens_plan(PLAN)
    student.page.locator('[id="fold:school"] > summary').click()
    student.page.route("**/ask?*", lambda route: held.append(route), times=1)
    student.field("draft/rules/school").select_option('"xidian-2021"')
    student.field("draft/cutoff").fill("77")
    held[0].continue_()
    student.waits()
    assert {"cutoff = 77", 'school = "xidian-2021"'} <= set(student.saves().read_text().split("\n"))


@on_server_only
def test_an_edit_takes_over_from_a_slow_page(arrive):
    student = arrive()
    student.opens_plan()
    student.page.route("**/ask?*", lambda _: None, times=1)
    student.page.click("#menu summary")
    student.page.get_by_text("Save a page to share").click()
    student.page.clock.install()
    student.field("draft/hours").fill("50")
    student.page.clock.run_for(1500)
    expect(student.notice("gave_way")).to_be_visible()
    expect(student.page.locator("#result")).to_contain_text("of your 50 hours")


@on_server_only
def test_the_link_of_an_empty_group_leads_to_its_ticks(arrive):
    student = arrive(**PHONE)
    student.opens_plan()
    student.page.locator('[id="fold:school"] > summary').click()
    student.field("draft/rules/school").select_option('"jxufe-2025"')
    student.goes_to("plan")
    student.presses("Go there")
    expect(student.field("draft/group/0/members").locator("input").first).to_be_focused()
    expect(student.field("cure:draft/group/0/members")).to_be_in_viewport()


@on_server_only
def test_the_notice_of_a_replaced_plan_goes_with_its_screen(arrive):
    student = arrive()
    student.opens_plan()
    student.goes_to("start")
    student.presses("Try an example")
    expect(student.notice("replaced")).to_be_visible()
    student.goes_to("me")
    expect(student.notice("replaced")).to_be_hidden()
