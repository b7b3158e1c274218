"""Dates in a draft, today's ticks, and the results of exams and contests that have passed."""

import json
import re
import tomllib
from copy import deepcopy
from datetime import date, timedelta
from fractions import Fraction
from html import unescape
from pathlib import Path
from random import Random

import pytest

from diligent.planner import best_score, load

DATES = Path(__file__).parents[1] / "data" / "stored" / "version-1-dates.toml"
STATISTICS, SYSTEMS, MODELLING = "course/1", "course/2", "contest/0"


@pytest.fixture
def tab(tab):
    tab.today = "2100-01-04"
    tab.open(DATES)
    return tab


def saved_term(tab):
    return load(("plan.toml", tab.saved().encode()), today=tab.today)


def ticks(tab):
    """What each of today's boxes would record, and whether it is ticked."""
    found = re.findall(r"data-on='(.*?)' data-off='(.*?)'( checked)?", tab.parts()["today"])
    return [(json.loads(off if done else on), bool(done)) for on, off, done in found]


def asked_about(tab):
    """The entries with a new question, and those whose results are still to come."""
    new, _, awaited = tab.parts()["passed"].partition("fold:awaited")
    return [re.findall(r'id="passed:(.*?)"', html) for html in (new, awaited)]


@pytest.mark.parametrize(
    ("path", "typed", "cure"),
    [
        ("calendar/free/any", "25", "A day has 24 hours"),
        ("calendar/free/friday", "x", "Write a number"),
        ("calendar/except/0/0", "", "Choose a date"),
        ("calendar/except/0/1", "-1", "Write 0 or more"),
        ("calendar/end", "2099-01-01", "The calendar ends on"),
        ("calendar/start", "2100-02-30", "There is no such day"),
        ("course/1/date", "soon", "Choose a date"),
        ("course/1/coursework/0/1", "", "Write a number"),
        ("course/1/coursework/0/2", "151", "Write a mark"),
        ("course/1/studied/0/1", "x", "Write a number"),
        ("course/1/studied/1/1", "25", "A day has 24 hours"),
        ("course/3/min_mark", "x", "Write a mark"),
        ("contest/0/studied/0/1", "-2", "Write 0 or more"),
        ("rules/margin", "-1", "Write"),
    ],
)
def test_a_bad_value_is_marked_at_its_own_field(tab, path, typed, cure):
    node = tab.state["draft"]
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
    for step in steps:
        node = node[step]
    node[last] = typed
    found = re.findall(r'id="cure:draft/([^"]*)">([^<]*)', tab.parts()["editor"])
    assert [(at, text[: len(cure)]) for at, text in found] == [(path, cure)]


def test_a_calendar_with_no_free_time_asks_for_it(tab):
    tab.state["draft"]["calendar"]["free"] = {}
    assert 'id="cure:draft/calendar/free' in tab.parts()["editor"]


def test_a_date_with_no_calendar_leads_to_the_free_time(tab):
    del tab.state["draft"]["calendar"]
    tab.today = "2100-02-01"
    parts = tab.parts()
    assert 'data-reveal="draft/calendar/free/any"' in parts["editor"]
    assert [parts[name].strip() for name in ("weeks", "passed")] == ["", ""]
    assert "Plan my days" in parts["today"]


def test_with_no_hours_the_plan_is_the_best_that_fits_on_the_students_day(tab):
    tab.state["draft"]["hours"], scores = "", set()
    for tab.today in "2100-01-04", "2100-01-05", "2100-01-04":
        scores.add(score := tab.parts()["brief"].split()[0])
        assert float(score) == pytest.approx(best_score(saved_term(tab)).score, abs=0.0051)
    assert len(scores) == 2
    assert "today" not in tab.saved() + json.dumps(tab.state)


@pytest.mark.parametrize("hours", ["", "40", "70"])
def test_a_student_who_ticks_every_block_gets_no_new_ones_and_the_same_score(tab, hours):
    tab.state["draft"]["hours"] = hours
    score = best_score(saved_term(tab)).score
    for number in range(7):
        tab.today = str(date(2100, 1, 4) + timedelta(number))
        blocks = ticks(tab)
        assert blocks
        for count, (value, _) in enumerate(blocks, 1):
            tab.edits("hours", **value)
            assert [done for _, done in ticks(tab)] == [at < count for at in range(len(blocks))]
        assert best_score(saved_term(tab)).score == score


def test_hours_on_a_course_that_a_won_prize_lifts_come_off_what_it_needs(tab):
    def needed():
        return best_score(saved_term(tab)).courses[0].hours

    text = """
        calendar = { free = 3, end = 2100-02-01 }
        course = [{ name = "A", credits = 1, mark = 60, study = [{ mark = 90, hours = 20 }] }]
        [[contest]]
        name = "B"
        prizes = [{ name = "first", hours = 0, bonus = 1, lifts = { A = 70 } }]
    """
    tab.open(("lifted.toml", text))
    for hours in 2, 3, 0:
        tab.edits("hours", at="course/0", hours=str(hours))
        assert needed() == Fraction(40, 3) - hours


@pytest.mark.parametrize(("hours", "left"), [("70", "67.5"), ("", ""), ("1", "0"), ("x", "x")])
def test_logged_hours_come_off_those_left_and_go_back(tab, hours, left):
    tab.state["draft"]["hours"] = hours
    before = tab.saved()
    for typed in "4", "2。5":
        tab.edits("hours", at=SYSTEMS, hours=typed)
    assert re.search('id="draft/hours"[^>]* value="([^"]*)', tab.parts()["question"])[1] == left
    assert tomllib.loads(tab.saved())["course"][2]["studied"] == {"2100-01-04": 2.5}
    tab.edits("hours", at=SYSTEMS, hours="0")
    assert tab.saved() == before


@pytest.mark.parametrize(
    ("edit", "field", "typed", "cure"),
    [
        ("more hours", "hours", "25", "A day has 24 hours"),
        ("more hours", "hours", "", "Write a number"),
        ("more hours", "hours", "20", "20 hours is very long"),
        ("marks", SYSTEMS, "101", "Write a mark"),
        ("marks", SYSTEMS, "B", "Write a mark"),
        ("marks", SYSTEMS, "3.7", "3.7 is very low"),
    ],
)
def test_a_bad_record_is_told_in_its_form_and_changes_nothing(tab, edit, field, typed, cure):
    before = tab.saved()
    assert tab.edits(edit, {field: typed}, at=SYSTEMS)[field].startswith(cure)
    assert tab.saved() == before


def test_days_later_every_result_is_asked_for_and_can_be_given(tab):
    tab.today = "2100-01-13"
    tab.state["draft"]["course"][2]["ceiling"] = "85"
    assert asked_about(tab) == [[STATISTICS, SYSTEMS, MODELLING], []]
    tab.edits("marks", {STATISTICS: "71"})
    tab.edits("marks", {SYSTEMS: "90"})
    tab.edits("prize", at=MODELLING, prize="一等奖")
    assert asked_about(tab) == [[], []]
    plan = best_score(term := saved_term(tab))
    assert [(c.mark, c.open) for c in term.courses[1:3]] == [(Fraction("76.1"), False), (85, False)]
    assert term.courses[1].studied == load(DATES).courses[1].studied
    assert [(prize.prize, prize.won) for prize in plan.contests] == [("一等奖", True)]


def test_results_that_are_not_out_do_not_block_the_plan(tab):
    tab.today = "2100-01-13"
    for at in STATISTICS, SYSTEMS:
        assert tab.edits("not out yet", at=at) is None
    tab.edits("not out yet", at=MODELLING)
    assert asked_about(tab) == [[], [STATISTICS, SYSTEMS, MODELLING]]
    plan = best_score(saved_term(tab))
    assert [(c.mark, c.open) for c in plan.courses[1:3]] == [(60, False), (64, True)]
    assert "概率统计 is not out yet" in unescape(tab.parts()["remarks"])
    assert not plan.contests

    saved = tab.saved()
    tab.edits("marks", {STATISTICS: "71"})
    assert saved_term(tab).courses[1].mark == Fraction("76.1")
    assert "not out yet" not in tab.saved()
    tab.open(("plan.toml", saved))
    assert STATISTICS in asked_about(tab)[1]


def test_a_mark_that_is_not_out_is_never_guessed_at_the_students_own_minimum(tab):
    tab.today, tab.state["draft"]["course"][2]["min_mark"] = "2100-01-11", "80"
    tab.edits("not out yet", at=SYSTEMS)
    assert (saved_term(tab).courses[2].mark, saved_term(tab).courses[2].open) == (64, False)


def test_an_undecided_contest_is_asked_about_only_if_it_has_had_hours(tab):
    tab.today, contest = "2100-01-12", tab.state["draft"]["contest"][0]
    contest["enter"] = ""
    assert MODELLING in asked_about(tab)[0]
    contest["studied"] = []
    assert MODELLING not in asked_about(tab)[0]


def test_the_mark_of_the_whole_course_will_do_too(tab):
    tab.edits("marks", {STATISTICS: "71", f"whole:{STATISTICS}": "on"})
    assert saved_term(tab).courses[1].mark == 71


def test_a_calendar_file_needs_a_schedule(tab):
    assert "DTSTART;VALUE=DATE:21000104" in tab.do("calendar file")["download"]["text"]
    tab.state["draft"]["hours"] = "0"
    assert "DTSTART;VALUE=DATE:21000104" in tab.do("calendar file")["download"]["text"]
    tab.state["draft"]["hours"] = "none"
    assert "no schedule" in tab.do("calendar file")["parts"]["refusal"]


def test_no_slip_in_a_date_or_a_log_breaks_the_screen(tab):
    random, sound = Random(0), tab.state["draft"]
    slips = ["", "x", "0", "1/3", "99", "0002-01-01", "2100-01-06", "2999-12-31", "earlier"]
    for _ in range(60):
        tab.state["draft"] = draft = deepcopy(sound)
        tab.today = f"2100-01-{random.randint(1, 31):02}"
        course, contest, calendar = draft["course"][1], draft["contest"][0], draft["calendar"]
        rows = [*course["studied"], *course["coursework"], *calendar["except"]]
        cells = [(row, at) for row in rows for at in range(len(row))]
        cells += [(course, "date"), (contest, "date"), (calendar, "start"), (calendar, "end")]
        cells += [(calendar["free"], day) for day in calendar["free"]]
        for holder, key in random.sample(cells, 2):
            holder[key] = random.choice(slips)
        for record in random.sample(["hours", "marks", "not out yet"], 2):
            tab.edits(record, {STATISTICS: "70"}, at=STATISTICS, hours="1")
            parts = tab.parts()
            assert "today" in parts or 'class="alarm"' in parts["blocked"]
        assert tomllib.loads(tab.saved())


TABLE = """\
Name,Credits,Mark,My Exam Date,My Coursework Mark,My Coursework Share (%),Lowest Mark I Accept,\
Hours Spent So Far
Done,2,80,,,,,
Algebra,3,,{},90,30,70,4
"""


@pytest.mark.parametrize(("cell", "order"), [("Feb 1", ""), ("01/02/2100", "dmy")])
@pytest.mark.parametrize("added", [False, True])
def test_an_import_keeps_the_columns_of_the_term(tab, cell, order, added):
    tab.open(("t.csv", TABLE.format(cell)), added=added)
    assert ('"dmy"\'>2100-02-01<' in tab.parts()["check"]) == bool(order)
    tab.state["checking"]["answers"]["date_order"] = order
    tab.do("accept")
    term = saved_term(tab)
    course = term.courses[-1]
    assert (course.date, course.min_mark, course.final_share) == (date(2100, 2, 1), 70, 70)
    assert course.studied == ((None, 4),)
    assert term.calendar == (load(DATES).calendar if added else None)
    assert term.contests == (load(DATES).contests if added else ())


def test_a_share_that_is_really_small_keeps_its_percent_sign(tab):
    tab.state["draft"]["course"][1]["coursework"][0][1] = "0.2"
    assert "really so small" in tab.parts()["editor"]
    tab.state["draft"]["course"][1]["coursework"][0][1] = "0.2%"
    tab.open(("plan.toml", tab.saved()))
    assert saved_term(tab).courses[1].final_share == Fraction("99.8")
