"""Finals, dates, changes of mind and risk, as a student reads them."""

import json
import random
import re
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest
from rich.cells import cell_len
from rich.text import Text

from diligent.model.timetable import Block, Day
from diligent.planner import best_score, load
from diligent.report.agenda import minutes_of
from diligent.text.numerals import as_mark, percent_above
from diligent.text.spoken_dates import lasting, spoken
from diligent.text.voice import Voice

ROOT = Path(__file__).parents[2]
DATA, EXAMPLE = ROOT / "tests" / "data" / "term", ROOT / "examples" / "finals.toml"
DATES = DATA / "dates.toml", "--today", "2027-01-04"
COURSE = '[[course]]\nname = "A"\ncredits = 1\n'
CONTEST = '[[contest]]\nname = "C"\nprizes = [{ name = "first", hours = 5, bonus = 1 }]\n'
OPEN = COURSE + "mark = 70\nstudy = [{ mark = 80, hours = 20 }]\n"


@pytest.fixture
def plan(diligent, tmp_path):
    """What a plan file's text prints, with single spaces."""

    def run(text, *words):
        (tmp_path / "t.toml").write_text(text, encoding="utf-8")
        return re.sub(" +", " ", diligent("plan", tmp_path / "t.toml", *words).out)

    return run


def with_labs(share, mark):
    return (
        f'{COURSE}mark = 70\ncoursework = [{{ name = "labs", share = {share}, mark = {mark} }}]\n'
    )


def test_the_manual_shows_what_the_example_prints(diligent, monkeypatch):
    monkeypatch.chdir(ROOT)
    manual = (ROOT / "docs" / "reference" / "dates.md").read_text(encoding="utf-8")
    shown = re.findall(r"```console\n\$ diligent (.*?)\n(.*?)```", manual, re.S)
    assert shown
    for command, text in shown:
        pattern = ".*".join(map(re.escape, text.split("…")))
        assert re.fullmatch(pattern, diligent(*command.split()).out, re.S), command


def test_the_example_is_the_same_on_any_earlier_day(diligent):
    early, late = (
        diligent("plan", EXAMPLE, "--json", "--today", f"{y}-01-04") for y in (2026, 2100)
    )
    assert (early.code, early.out) == (0, late.out)
    assert "\nFrom Mon 4 Jan 2100\n" in diligent("plan", EXAMPLE, "--today", "2026-01-04").out


def test_a_plain_term_shows_none_of_it(diligent):
    term = ROOT / "examples" / "term.toml"
    assert not re.search("(?i)final|date|week|free|done|left", diligent("plan", term).out)
    found = json.loads(diligent("plan", term, "--json").out)
    assert found["finals"] == []
    assert not {"schedule", "deadlines"} & set(found)
    assert "score_with_an_hour_a_day" not in found["advice"]
    assert not any("exam_mark" in course for course in found["courses"])
    assert [prize["new"] for prize in found["contests"]] == [True, False]
    assert [each["break_even_exact"] for each in found["advice"]["contests"]] == [
        "31/65",
        None,
        None,
    ]


@pytest.mark.parametrize(
    ("text", "flags", "needs"),
    [
        (with_labs(30, 88), "", "48 for a pass, 62.3 for 70, 76.6 for 80, 90.9 for 90"),
        (with_labs(80, 90), "", "70 is already safe, 40 for 80, 90 for 90"),
        (
            with_labs(80, 75),
            "",
            "a pass is already safe, 50 for 70, 100 for 80, 90 is out of reach",
        ),
        (with_labs(80, 40), "", "a pass is out of reach"),
        (
            with_labs(50, 60) + "min_mark = 75",
            "",
            "80 for 70, 90 for the minimum of 75, 100 for 80, 90 is out of reach",
        ),
        (
            with_labs(90, 90),
            "--scale us-4",
            "B- is already safe, 20 for B, 60 for B+, 90 for A-, A is out of reach",
        ),
        (
            with_labs(50, 40) + "min_mark = 55",
            "--scale india-10",
            "40 for a pass (P), 50 for C, 60 for B, 70 for the minimum of 55 (B+), 90 for A, "
            "A+ is out of reach",
        ),
        (
            with_labs(50, 30) + "min_mark = 64",
            "--scale china-4",
            "90 for a pass (1 point), 98 for the minimum of 64 (1.5 points), "
            "2 points is out of reach",
        ),
    ],
)
def test_what_the_final_needs(plan, text, flags, needs):
    assert f"%): {needs}\n" in plan(text, *flags.split())


def test_finals_are_there_with_no_plan(plan, read):
    text = with_labs(80, 40)
    found = json.loads(plan(text, "--json"))
    assert not found["feasible"]
    assert found["finals"][0]["needs"][0] == {
        "mark": 60,
        "exam_mark": 140,
        "exam_mark_exact": "140",
    }
    assert "On the final of A: a pass is out of reach" in str(best_score(read(text)))


def test_marks_and_chances_are_rounded_to_the_safe_side(plan):
    marks = "77.35", "233/3", "59.999", "80"
    assert [as_mark(Fraction(mark)) for mark in marks] == ["77.35", "77.66", "59.99", "80"]
    chances = "31/65", "0.48", "0.4801", "0.9991"
    assert [percent_above(Fraction(each)) for each in chances] == ["48", "48", "49", "99.91"]
    assert "A 1 73.33 73.33 70 0" in plan(with_labs('"100/3"', 80), "--hours", 0)


def test_dates_and_times_read_naturally():
    friday = date(2027, 1, 8)
    said = spoken(friday, date(2026, 12, 1)), spoken(friday, date(2026, 1, 8))
    said += tuple(map(lasting, (0, 45, 120, 100)))
    assert list(map(str, said)) == ["Fri 8 Jan", "Fri 8 Jan 2027", "<1m", "45m", "2h", "1h 40m"]
    assert list(map(Voice("zh").tell, said[:2])) == ["1月8日周五", "2027年1月8日周五"]


def test_the_blocks_shown_add_up_to_the_day():
    dice = random.Random(1)
    for _ in range(200):
        hours = [Fraction(dice.randint(1, 30), dice.choice([7, 10, 12, 13])) for _ in range(4)]
        shown = minutes_of(Day(date.min, Fraction(24), tuple(Block(None, h) for h in hours)))
        assert 0 <= sum(shown) - 60 * sum(hours) < 1
        assert all(abs(m - 60 * h) < 1 for m, h in zip(shown, hours, strict=True))


def test_a_calendar_speaks_of_free_hours_and_days(diligent):
    out = re.sub(" +", " ", diligent("plan", *DATES).out)
    assert "Best score: 77.27, using 41 of your 52 free hours." in out
    assert "\nStatistics Fri 8 Jan 5 58 67 9\n" in out
    week = out.partition("The coming week\n")[2].partition("\n\n")[0].splitlines()
    assert [line.split()[1] for line in week[:7]] == [str(day) for day in range(4, 11)]
    assert week[2] == "Wed 6 Jan no study"
    assert "Exam: Statistics" in week[4]
    assert "\nThe time before Fri 8 Jan and Fri 15 Jan is all used." in out
    assert "With one more hour a day" in out
    assert "10 more hours" not in out


def test_hours_are_a_second_limit(diligent):
    out = diligent("plan", *DATES, "--hours", 20).out
    assert "of your 20 hours." in out
    assert "With one more hour a day" in out
    assert "With 10 more hours" in out


def test_hours_past_the_free_time_are_said_to_be(diligent):
    only = "hours. Your calendar has only 52 free hours.\n"
    assert only in diligent("plan", *DATES, "--hours", 53).out
    assert only not in diligent("plan", *DATES, "--hours", 52).out


def test_what_is_asked_beyond_a_pass_is_not_called_passing(plan):
    wish, dated = OPEN + "min_mark = 75\n", ("--free", 1, "--today", "2027-01-04")
    out = plan(wish)
    assert "Passing every course and meeting your minimums takes 10 hours" in out
    assert "just to pass" not in out
    assert "minimum" not in plan(OPEN + "min_mark = 60")
    cure = " That is for your own minimum in A, which you could lower."
    assert f"than the 2 available.{cure}\n" in plan(wish, "--hours", 2)
    entered = f"date = 2027-01-08\n{CONTEST}date = 2027-01-08\nenter = true"
    assert plan(wish + entered, *dated).startswith(
        "Not everything fits: Fri 2027-01-08 is short by 11 hours. A and C must get at least "
        f"15 hours before it, and your free hours come to 4.{cure} That includes 5 hours for C,"
    )


def test_with_nothing_to_plan_the_score_is_just_told(plan):
    assert plan(COURSE + "mark = 81").startswith("Your score is 81.00.\n")
    entered = f"{COURSE}mark = 81\n{CONTEST}enter = true"
    assert "takes 5 hours; the score is then 82.00" in plan(entered)


def test_a_calendar_in_json(diligent):
    found = json.loads(diligent("plan", *DATES, "--json").out)
    assert [(d["date"], d["hours"], d["free_exact"], d["full"]) for d in found["deadlines"]] == [
        ("2027-01-08", 9, "9", True),
        ("2027-01-15", 33, "35", True),
        ("2027-01-19", 41, "52", False),
    ]
    blocks = [block for day in found["schedule"] for block in day["blocks"]]
    for course in found["courses"]:
        own = (Fraction(b["hours_exact"]) for b in blocks if b["name"] == course["name"])
        assert sum(own) == Fraction(course["hours_exact"])
    assert found["advice"]["score_with_an_hour_a_day"] > found["score"]
    advice = json.loads(diligent("plan", *DATES, "--json", "--target", 75).out)["advice"]
    assert advice["score_with_an_hour_a_day_exact"] is None
    assert "break_even" not in advice["contests"][0]


def test_an_exam_that_has_come_is_a_warning(diligent):
    out = diligent("plan", EXAMPLE, "--today", "2100-01-09").out
    assert "Warning: The exam date of Statistics has come" in out
    assert "Exam: Statistics" not in out


def test_after_the_last_day_there_is_no_week(plan):
    out = plan(OPEN + "date = 2027-01-08", "--free", 2, "--today", "2027-02-01")
    assert "Best score: 70.00, using 0 of your 0 free hours." in out
    assert not re.search("week|full", out)


def test_logged_hours(plan):
    out = plan(OPEN + "studied = 8\n" + CONTEST + "studied = 6", "--hours", 12)
    assert "Hours left" in out
    assert "A 1 70 80 12 8 hours done\nC: first +1 0 6 hours done, still to win\n" in out
    assert "already won" not in out


@pytest.mark.parametrize(
    ("enter", "question", "verdict"),
    [
        ("true", "--hours 10", "entered: -2.00 with it"),
        ("true", "--hours 30", "entered: +1.00 with it"),
        ("false", "--hours 30", "ruled out: +1.00 with it"),
        ("false", "--hours 2", "ruled out: out of reach"),
        ("true", "--target 72", "entered: 3 hours more with it"),
    ],
)
def test_a_decision_gets_its_price_and_no_advice(plan, enter, question, verdict):
    out = plan(f"{OPEN}{CONTEST}enter = {enter}", *question.split())
    assert f" {verdict}\n" in out
    assert "skip" not in out


def test_who_is_at_risk(plan):
    courses = [("A", 61, ""), ("B", 76, "min_mark = 75"), ("C", 90, ""), ("D", 99, "")]
    text = "".join(
        f'[[course]]\nname = "{name}"\ncredits = 1\nopen = true\nmark = {mark}\n{more}\n'
        for name, mark, more in courses
    )
    out = plan(text, "--hours", 0, "--scale", "us-4")
    assert re.findall("short would (.*)", out) == [
        "fail A.",
        "miss your minimum in B.",
        "drop a band in C.",
    ]


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("width", [40, 60, 80])
def test_it_fits_a_terminal(diligent, monkeypatch, language, width):
    for name, value in ("FORCE_COLOR", "1"), ("TERM", "xterm"), ("COLUMNS", str(width)):
        monkeypatch.setenv(name, value)
    words = "--today", "2100-01-04", "--scale", "us-4", "--lang", language
    out = Text.from_ansi(diligent("plan", EXAMPLE, *words).out).plain
    assert max(map(cell_len, out.splitlines())) <= width
    assert "…" not in out
    assert {"en": "95.2 for A", "zh": "考 95.2 达到A"}[language] in out
    table = out.split("\n\n")[1]
    assert all(name in table for name in ("Networks", "Statistics", "Systems"))
    assert {"en": "Thu 21", "zh": "1月21日周四"}[language] in table


def test_a_printed_plan():
    lines = str(best_score(load(EXAMPLE, today="2100-01-04"))).splitlines()
    assert lines[1] == (
        "  Statistics (Fri 8 Jan 2100): 65.6 to 79.6 (76 on the final, 6 hours done), 10 hours"
    )
    assert "The time before Thu 21 Jan is all used." in lines
    assert any(line.startswith("  Fri 8 Jan: Exam: Statistics") for line in lines)
