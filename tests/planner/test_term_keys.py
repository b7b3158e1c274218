"""The calendar, dates and coursework in plan files and flags."""

import re
from datetime import date
from pathlib import Path

import pytest

from diligent.plan_file.reading import read_plan_file
from diligent.plan_file.writing import record_text
from diligent.planner import dumps, load
from diligent.text.reading import Source

TODAY = "2027-01-04"
CALENDAR = "[calendar]\nfree = 3\n"
COURSE = '[[course]]\nname = "A"\ncredits = 2\nmark = 70\nopen = true\n'
DATED = f"{COURSE}date = 2027-01-12\n"


@pytest.mark.parametrize(
    "typed", ["2027-01-12", "2027-1-12", "2027/1/12", "2027年1月12日", "2027-01-12T09:00:00"]
)
@pytest.mark.parametrize("quote", ["", '"'])
def test_a_date_as_it_is_typed(read, typed, quote):
    day = f"{quote}{typed}{quote}"
    key = day.replace("T09:00:00", "")
    text = (
        f"{CALENDAR}except = {{ {key} = 0 }}\n{COURSE}date = {day}  # 1/2/3\nstudied = {{{key}=1}}"
    )
    term, expected = read(text, today=TODAY), date(2027, 1, 12)
    assert (term.courses[0].date, term.courses[0].studied) == (expected, ((expected, 1),))
    assert term.calendar.except_ == ((expected, 0),)


def test_a_time_with_no_seconds(read):
    assert read(f"{COURSE}date = 2027-01-12 9:00\n").courses[0].date == date(2027, 1, 12)


def test_coursework_with_a_sign_and_no_name(read):
    term = read(f'{COURSE}coursework = [{{ share = "20%", mark = 90 }}]\n')
    assert term.courses[0].final_share == 80


@pytest.mark.parametrize(
    ("text", "place", "cure"),
    [
        (f"{CALENDAR}{COURSE}date = 2027-02-30", 'course "A"', "no such day"),
        (f"{CALENDAR}{COURSE}date = 01/02/2027", 'course "A"', "year first"),
        (f"{CALENDAR}{DATED}min_mark = 101", 'course "A"', "0 to 100"),
        (f"{COURSE}studied = {{ 2027-01-01 = 25 }}", 'course "A"', "24 hours"),
        (COURSE + "coursework = [{ share = 100, mark = 9 }]", 'course "A"', "add up to 100"),
        (COURSE + "coursework = [{ share = 0.2, mark = 9 }]", 'course "A"', "a fifth as 20"),
        (
            COURSE.replace("true", "false") + "coursework = [{ share = 20, mark = 9 }]",
            'course "A"',
            "open = false",
        ),
        (f"[calendar]\nfree = 25\n{DATED}", "[calendar]", "24 hours"),
        (f"[calendar]\nfree = [1, 2]\n{DATED}", "[calendar]", "seven"),
        (f"[calendar]\nfree = 1, 2, 3, 4, 5, 6, 7\n{DATED}", "line 2", "[1, 2, 3, 4, 5, 6, 7]"),
        (f"[calendar]\n{DATED}", "[calendar]", "no free time"),
        (f"[calendar]\nend = 2027-02-01\n{COURSE}", "[calendar]", "no free time"),
        (CALENDAR + COURSE, "[calendar]", "no end"),
        (f"{CALENDAR}end = 2027-13-01\n{COURSE}", "[calendar]", "no such day"),
        (f"{CALENDAR}end = 2207-01-01\n{COURSE}", "[calendar]", "1,100 days"),
        (f"{CALENDAR}start = 2027-02-01\nend = 2027-01-09\n{COURSE}", "[calendar]", "before its"),
        (f"{CALENDAR}except = [2027-01-05]\n{DATED}", "[calendar]", "each day with its hours"),
        (f"{CALENDAR}today = 2027-01-05\n{DATED}", "[calendar]", "computer's date"),
        (f"{CALENDAR}margin = 3\n{DATED}", "[calendar]", "under [rules]"),
        (f"[rules]\nfree = 3\n{DATED}", "[rules]", "under [calendar]"),
        (f"[[calendar]]\nfree = 3\n{DATED}", "", "write [calendar] once"),
        (f"calendar = 3\n{DATED}", "", "write [calendar] once"),
    ],
)
def test_one_slip_is_one_problem(diligent, tmp_path, monkeypatch, text, place, cure):
    monkeypatch.chdir(tmp_path)
    Path("a.toml").write_text(text)
    outcome = diligent("plan", "a.toml", "--today", TODAY)
    assert outcome.code == 2
    assert "problems" not in outcome.err
    assert f"a.toml, {place}".rstrip(", ") in outcome.err
    assert cure in outcome.err


def test_one_bad_value_hides_no_other(refusal):
    contest = '[[contest]]\nname = "B"\nprizes = [{ hours = 1, bonus = 1, lifts = { Z = 70 } }]\n'
    message = refusal(f"[calendar]\nfree = 25\nstart = 1\n{COURSE}{contest}", today=TODAY)
    assert [word in message for word in ("24 hours", "year first", "no end", '"Z"')] == [True] * 4


@pytest.mark.parametrize("command", ["plan", "curve"])
@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(
    ("flag", "value"),
    [
        *[("--free", "25"), ("--except", "2027-01-05"), ("--except", "2027-01-05=25")],
        *[("--start", "2027-02-30"), ("--end", "soon"), ("--today", "1/4"), ("--margin", "x")],
    ],
)
def test_a_bad_flag(read, diligent, command, language, flag, value):
    read(DATED)
    words = "--lang", language, "--today", TODAY, "--free", "3", flag, value
    outcome = diligent(command, "1.toml", *words)
    assert outcome.code == 2
    assert flag in outcome.err
    assert outcome.err.count("\n") == 1


def test_keywords_beat_the_file(read):
    term = read(CALENDAR + DATED, free="1,1,1,1,1,2,2", except_={"2027-01-05": 0}, today=TODAY)
    assert term.budget == 9


def test_a_long_log_has_a_line_for_each_day_and_comments_stay(read):
    log = ", ".join(f"2027-01-0{day} = 1" for day in range(1, 5))
    text = f"# Mine\n{CALENDAR}end = 2027-02-01  # holidays\n{DATED}studied = {{ {log} }}\n"
    term = read(text, extension="toml", today=TODAY)
    assert "\nstudied.2027-01-02 = 1\n" in dumps(term)
    saved = record_text(read_plan_file(Source("a.toml", text.encode())))
    assert saved.startswith("# Mine\n# end: holidays\n[calendar]\nfree = 3\nend = 2027-02-01\n")
    assert read(saved, extension="toml", today=TODAY) == term


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_starter_s_dates_are_to_come(diligent, tmp_path, language):
    path = tmp_path / "plan.toml"
    diligent("init", path, "--lang", language)
    keys = r"\[calendar|(free|except|date|coursework|min_mark|studied|enter|margin) ="
    path.write_text(re.sub(f"(?m)^# (?={keys})", "", path.read_text("utf-8")), "utf-8")
    assert load(path).budget > 0
    assert diligent("plan", path).code == 0
