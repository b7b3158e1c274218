"""`plan --ics`, read back as a calendar would."""

from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import icalendar
import pytest

from diligent.planner import Calendar, Contest, Course, Prize, Term, best_score, load
from diligent.report.calendar_file import calendar_file
from diligent.text.voice import Voice

DATES = Path(__file__).parents[1] / "data" / "term" / "dates.toml"
PLAN = "plan", DATES, "--today", "2027-01-04", "--brief"
TODAY, EXAM = date(2027, 1, 4), date(2027, 1, 8)
NOW = datetime(2027, 1, 4, 8, tzinfo=UTC)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def events(data):
    found = icalendar.Calendar.from_ical(data).walk("VEVENT")
    assert len({event["uid"] for event in found}) == len(found)
    return {event["uid"]: event for event in found}


def titles(data):
    return [(event.start, event["summary"]) for event in events(data).values()]


def course(name="Networks", hours=8, date=EXAM):
    return Course(name, 3, 60, study=[(80, hours)], date=date)


def written(*courses, contests=(), today=TODAY, now=NOW, language="en"):
    term = Term(courses, contests, calendar=Calendar(4), today=today)
    return calendar_file(best_score(term), term, Voice(language), now)


def test_the_file_has_the_schedule_and_the_exams(diligent):
    outcome = diligent(*PLAN, "--ics", "a.ics")
    assert (outcome.code, outcome.err) == (0, "Wrote a.ics.\n")
    data = Path("a.ics").read_bytes()
    assert (EXAM, "Exam: Statistics") in titles(data)
    assert (date(2027, 1, 6), "No study planned") in titles(data)
    busy = [day for day in best_score(load(DATES, today=TODAY)).schedule if day.blocks]
    assert busy
    for day in busy:
        title = ", ".join(f"{block.name} {float(block.hours):g} h" for block in day.blocks)
        assert (day.date, title) in titles(data)
    for event in events(data).values():
        assert type(event.start) is date
        assert event.end - event.start == timedelta(1)
    assert b"TZID" not in data


def test_a_contest_has_its_date_in_the_readers_language():
    contest = Contest("建模", [Prize("二等奖", 2, 1)], date=date(2027, 1, 6))
    found = titles(written(course("网络"), contests=[contest], language="zh"))
    assert found[-2:] == [(EXAM, "考试：网络"), (date(2027, 1, 6), "竞赛：建模")]


def test_a_later_file_updates_every_event_that_is_still_ahead():
    old = events(written(course()))
    moved = course(hours=1, date=EXAM + timedelta(2))
    new = events(written(moved, today=TODAY + timedelta(1), now=NOW + timedelta(seconds=1)))
    assert [old[uid].start for uid in old.keys() - new.keys()] == [TODAY]
    changes = {(old[uid]["summary"], new[uid]["summary"]) for uid in old.keys() & new.keys()}
    assert changes == {("Networks 2 h", "No study planned"), ("Exam: Networks", "Exam: Networks")}
    for uid in old.keys() & new.keys():
        assert old[uid]["sequence"] < new[uid]["sequence"] < 2**31
        assert old[uid]["dtstamp"].dt < new[uid]["dtstamp"].dt


def test_ids_are_the_same_in_every_language_and_release():
    ids = list(events(written(course())))
    assert ids == list(events(written(course(), language="zh")))
    assert ids[0] == "6ed91cb7-65bf-53e1-a782-e09f1998a31e"


def test_courses_of_one_name_have_an_exam_each():
    assert titles(written(course(), course())).count((EXAM, "Exam: Networks")) == 2


@pytest.mark.parametrize(
    "name",
    [
        'a, b; c: "d"',
        "<b>x</b> &amp; %2C {name} `free`",
        r"C:\new\New\, \\",
        "毛泽东思想和中国特色社会主义理论体系概论😀" * 4,
    ],
)
def test_a_name_stays_text(name):
    data = written(course(name))
    assert titles(data)[-1][1].replace("\u2060", "") == f"Exam: {name}"
    assert all(len(line) <= 75 and line.decode() for line in data.split(b"\r\n")[:-1])


def test_line_breaks_and_control_characters_add_nothing():
    data = written(course("a\r\nEND:VEVENT\nBEGIN:VEVENT\x1b\x00\u2028b"))
    assert len(events(data)) == len(events(written(course())))
    assert all(line.isprintable() for line in data.decode().split("\r\n"))


def test_with_no_calendar_it_names_the_cure(diligent):
    Path("a.toml").write_text('[[course]]\nname = "A"\ncredits = 1\nmark = 70\n')
    outcome = diligent("plan", "a.toml", "--ics", "a.ics")
    assert outcome.code == 2
    assert "--free 3" in outcome.err
    assert not Path("a.ics").exists()


@pytest.mark.parametrize("question", [("--hours", 0), ("--target", 99)])
def test_with_no_plan_an_earlier_file_is_kept(diligent, question):
    Path("a.ics").write_bytes(earlier := written(course()))
    outcome = diligent(*PLAN, *question, "--ics", "a.ics")
    assert outcome.code == 1
    assert "a.ics was not written" in outcome.err
    assert Path("a.ics").read_bytes() == earlier


@pytest.mark.parametrize("is_empty", [False, True])
def test_an_earlier_file_is_replaced(diligent, is_empty):
    Path("a.ics").write_bytes(b"" if is_empty else written(course()))
    assert diligent(*PLAN, "--ics", "a.ics").code == 0
    assert b"Statistics" in Path("a.ics").read_bytes()


@pytest.mark.parametrize("data", [b"notes", b"BEGIN:VCALENDAR\r\nPRODID:-//School//Timetable\r\n"])
def test_no_other_file_is_replaced(diligent, data):
    Path("a.ics").write_bytes(data)
    outcome = diligent(*PLAN, "--ics", "a.ics")
    assert (outcome.code, Path("a.ics").read_bytes()) == (2, data)
    assert "another name" in outcome.err


def test_neither_an_input_nor_the_page_is_replaced(diligent):
    Path("a.toml").write_bytes(DATES.read_bytes())
    assert "is an input" in diligent("plan", "a.toml", "--ics", "./a.toml").err
    assert "same file" in diligent(*PLAN, "--ics", "b", "--html", "./b").err
    assert Path("a.toml").read_bytes() == DATES.read_bytes()
    assert not Path("b").exists()


def test_another_plan_has_other_ids():
    assert not events(written(course())).keys() & events(written(course("Law"))).keys()
