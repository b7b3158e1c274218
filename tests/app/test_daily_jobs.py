"""A term lived in Chromium, on a phone whose clock is faked and whose day is not UTC's."""

import re
import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.app.student import on_server_only
from tests.chromium import barriers, browser, is_too_wide  # noqa: F401

DATES = Path(__file__).parents[1] / "data" / "stored" / "version-1-dates.toml"
_TEXT = DATES.read_text(encoding="utf-8").replace("2100-", "2027-")
PLAN = {"name": "plan.toml", "mimeType": "application/toml", "buffer": _TEXT.encode()}
PHONE = {"viewport": {"width": 360, "height": 740}}
EAST, WEST = {"timezone_id": "Asia/Shanghai"}, {"timezone_id": "America/Los_Angeles"}


def blocks(student, ticked=False):
    rows = student.page.locator(
        f"#today .ticks li:has(input{':checked' if ticked else ':not(:checked)'})"
    )
    return {
        row.locator("span").inner_text(): hours_in(row.locator("b").inner_text())
        for row in rows.all()
    }


def hours_in(text):
    parts = re.findall(r"(\d+)\s*(h|m)", text)
    return pytest.approx(sum(int(n) / (1 if unit == "h" else 60) for n, unit in parts), abs=1 / 60)


def sees_the_plan_of(today, student, planned):
    """Today's blocks and the score are those that the saved file gives on the command line."""
    found = planned(student.saves(), "--today", today)
    expect(student.page.locator("#today time")).to_have_attribute("datetime", today)
    assert found["schedule"][0]["date"] == today
    assert blocks(student) == {b["name"]: b["hours"] for b in found["schedule"][0]["blocks"]}
    score = student.page.inner_text("#brief").split()[0]
    assert float(score) == pytest.approx(found["score"], abs=0.0051)
    assert not is_too_wide(student.page)
    assert student.page.locator("#brief").bounding_box()["height"] < 30  # on one line
    return found


def test_ticking_coming_back_and_saving_the_calendar(arrive, planned):
    student = arrive(time="2027-01-04T07:00+08:00", **PHONE, **EAST)
    page = student.page
    student.opens_plan(PLAN, "today")
    morning = sees_the_plan_of("2027-01-04", student, planned)
    to_do = blocks(student)
    assert not barriers(page)

    page.evaluate("document.querySelectorAll('#today .ticks input').forEach((box) => box.click())")
    expect(page.locator("#progress")).to_contain_text("That is all for today.")
    student.waits()
    assert (blocks(student), blocks(student, ticked=True).keys()) == ({}, to_do.keys())
    assert sees_the_plan_of("2027-01-04", student, planned)["score"] == morning["score"]
    spent = sum(block["hours"] for block in morning["schedule"][0]["blocks"])
    student.goes_to("plan")
    assert float(student.field("draft/hours").input_value()) == pytest.approx(70 - spent)
    student.goes_to("today")

    page.clock.set_fixed_time("2027-01-05T00:00:01+08:00")
    expect(page.locator("#today time")).to_have_attribute("datetime", "2027-01-05")
    student.waits()
    assert not blocks(student, ticked=True)
    sees_the_plan_of("2027-01-05", student, planned)

    page.clock.set_fixed_time("2027-01-13T07:00+08:00")
    page.reload()
    page.get_by_label("Your mark on the final").fill("71")
    assert not barriers(page)
    page.keyboard.press("Enter")
    expect(page.get_by_role("group", name="概率统计")).to_have_count(0)
    student.taps_on(page.get_by_role("group", name="操作系统").get_by_text("Not out yet"))
    student.presses("二等奖")
    found = sees_the_plan_of("2027-01-13", student, planned)
    assert (found["courses"][1]["mark"], found["contests"][0]["new"]) == (76.1, False)
    assert "2027-01-04" in student.saves().read_text(encoding="utf-8")

    with page.expect_download() as download:
        student.presses("Save a calendar file")
    text = download.value.path().read_bytes().decode()
    assert download.value.suggested_filename == "plan.ics"
    assert "\r\nDTSTAMP:20270112T230000Z\r\n" in text
    for day in found["schedule"]:
        assert f"DTSTART;VALUE=DATE:{day['date'].replace('-', '')}" in text
    assert "SUMMARY:计算机网络" in text


@on_server_only
def test_another_amount_is_logged_and_taken_back(arrive, planned):
    student = arrive(time="2027-01-04T20:00-08:00", **PHONE, **WEST)
    page = student.page
    student.opens_plan(PLAN, "today")
    before = blocks(student)
    page.get_by_text("Add time").click()
    student.field("log:at").select_option(label="计算机网络")
    student.field("log:hours").fill("30")
    student.presses("Add")
    expect(student.field("cure:log:hours")).to_contain_text("24 hours")
    student.field("log:hours").fill("0.5")
    student.presses("Add")
    expect(student.field("cure:log:hours")).to_be_hidden()
    assert blocks(student, ticked=True) == {"计算机网络": 0.5}
    sees_the_plan_of("2027-01-04", student, planned)
    assert not barriers(page)
    student.taps_on(page.locator("#today .ticks input:checked"))
    assert (blocks(student), blocks(student, ticked=True)) == (before, {})

    student.taps_on(page.locator("#today .ticks input").first)
    student.goes_to("plan")
    student.types("draft/hours", "50")
    assert student.field("draft/hours").input_value() == "50"
    assert "hours_from" not in student.saves().read_text(encoding="utf-8")


@on_server_only
def test_a_date_leads_to_the_free_time_and_to_today(arrive, planned):
    student = arrive(time="2027-01-04T07:00+08:00", **PHONE, **EAST)
    page = student.page
    student.starts_the_form()
    for key, text in ("name", "Algebra"), ("credits", "3"), ("mark", "55"):
        student.types(f"draft/course/0/{key}", text)
    student.field("fold:draft/course/0").locator("summary").click()
    student.field("draft/course/0/date").focus()
    student.keys_in("01122027", delay=120)
    student.presses("Add a mark so far")
    student.keys_in("labs\t30\t90")
    student.presses("Give my free time")
    student.keys_in("2")
    student.types("draft/calendar/free/sunday", "5")
    assert not barriers(page)
    saved = tomllib.loads(student.saves().read_text(encoding="utf-8"))
    assert saved["calendar"] == {"free": [2, 2, 2, 2, 2, 2, 5]}
    assert str(saved["course"][0]["date"]) == "2027-01-12"
    assert saved["course"][0]["coursework"] == [{"name": "labs", "share": 30, "mark": 90}]
    student.goes_to("today")
    sees_the_plan_of("2027-01-04", student, planned)
    student.goes_to("plan")
    expect(page.locator("#finals")).to_contain_text("Algebra")
