"""Slips and odd input get a question or a cure, and never a wrong score or lost work."""

import json
import re
import tomllib
from fractions import Fraction
from pathlib import Path
from urllib.parse import unquote

import pytest

from diligent.planner import best_score, load
from tests.app.conftest import words_in

ROOT = Path(__file__).parents[2]
DATES = ROOT / "tests" / "data" / "stored" / "version-1-dates.toml"
PLAN = """
hours = 40
course = [
  { name = "A", credits = 2, mark = 80 },
  { name = "B", credits = 2, mark = 50, study = [{ mark = 80, hours = 20 }] },
]
[[contest]]
name = "Cup"
prizes = [{ name = "gold", hours = 0, bonus = 3, lifts = { B = 55 } }]
"""


@pytest.fixture
def draft(tab):
    tab.open(("plan.toml", PLAN))
    return tab.state["draft"]


@pytest.fixture
def dated(tab):
    tab.today = "2100-01-04"
    tab.open(DATES)
    return tab


def saved_term(tab):
    return load(("plan.toml", tab.saved().encode()), today=tab.today)


def put(tab, path, value):
    node = tab.state
    *steps, last = (int(step) if step.isdigit() else unquote(step) for step in path.split("/"))
    for step in steps:
        node = node[step]
    node[last] = value


def answers(tab, path):
    """What each button of the question at a field would set."""
    asked = re.search(f'doubt" id="cure:{path}">(.*?)</p>', tab.shows("edit")["editor"])[1]
    found = re.findall("""data-set="(.*?)" data-value=['"](.*?)['"] data-reveal""", asked)
    return [(at, json.loads(value)) for at, value in found]


@pytest.mark.parametrize(
    ("path", "typed", "meant"),
    [
        ("rules/mean_factor", "85", "85%"),
        ("rules/mean_factor", "0.8%", "80%"),
        ("contest/0/share", "3", None),
        ("course/1/coursework/0/1", "0.15", "15"),
        ("course/1/credits", "350", None),
    ],
)
def test_an_unlikely_value_is_asked_about_and_can_be_kept(tab, draft, path, typed, meant):
    draft["course"][1]["coursework"] = [["Lab", "20", "90"], ["Quiz", "10", "90"]]
    put(tab, f"draft/{path}", typed)
    assert "result" not in tab.shows("plan")
    *others, keep = answers(tab, f"draft/{path}")
    assert others == ([(f"draft/{path}", meant)] if meant else [])
    put(tab, *keep)
    assert "result" in tab.shows("plan")


def test_a_mark_typed_as_a_gpa_is_asked_about(tab, draft):
    draft["rules"]["scale"], draft["course"][0]["points"] = "us-4", "85"
    assert answers(tab, "draft/course/0/points")


def test_the_values_of_a_file_are_taken_as_meant(tab):
    tab.open(("plan.toml", f"rules.mean_factor = 20\n{PLAN}"))
    assert "result" in tab.shows("plan")


@pytest.mark.parametrize(
    ("path", "typed", "written"),
    [
        ("rules/mean_factor", "85%", "mean_factor = 0.85"),
        ("contest/0/share", "50 ％", "share = 0.5"),
        ("course/0/credits", "2,5", "credits = 2.5"),
        ("course/0/mark", "79,25", "mark = 79.25"),
        ("hours", "1,200", 'hours = "1,200"'),  # it may be 1.2 or 1200, and so is refused
    ],
)
def test_a_number_may_be_typed_as_a_phone_types_it(tab, draft, path, typed, written):
    put(tab, f"draft/{path}", typed)
    assert written in tab.saved().splitlines()


def test_a_field_that_may_need_a_sign_has_the_whole_keyboard(tab, draft):
    form = tab.shows("edit")["editor"]
    padded = re.findall(r'<input id="draft/([^"]*)"[^>]*inputmode', form)
    assert "course/0/credits" in padded
    assert not {"rules/base_score", "rules/mean_factor", "contest/0/share"} & set(padded)


def test_a_contest_joins_the_group_for_prizes_or_is_asked_about(tab, draft):
    draft["group"] = [{"name": "Prizes", "factor": "0.1"}]
    (keep,) = answers(tab, "draft/contest/0/group")
    added = re.search(
        """data-add="draft/contest" data-value='(.*?)'""", tab.shows("edit")["editor"]
    )
    assert json.loads(added[1])["group"] == 0
    put(tab, *keep)
    assert "result" in tab.shows("plan")


def test_time_is_added_to_what_is_ticked(dated):
    dated.edits("hours", at="course/2", hours="7")
    dated.edits("more hours", at="course/2", hours="1")
    assert tomllib.loads(dated.saved())["course"][2]["studied"] == {"2100-01-04": 8}


def test_a_result_that_is_not_out_leaves_the_estimate(tab, draft):
    draft["calendar"]["free"]["any"], draft["course"][1]["date"] = "2", "2026-12-20"
    tab.edits("not out yet", at="course/1")
    assert tab.state["draft"]["course"][1]["mark"] == "50"
    tab.state["draft"]["course"][1] |= {"date": "2027-02-01", "awaited": ""}  # as its field does
    assert saved_term(tab).courses[1].mark == 50
    assert "not out yet" not in tab.reads("plan", "remarks")


def test_the_mark_of_a_final_can_be_mended_and_taken_back(dated):
    dated.today = "2100-01-13"
    dated.edits("marks", {"course/1": "17"})
    assert 'name="course/1" value="17"' in dated.shows("review")["guide"]
    dated.edits("marks", {"course/1": "71"})
    assert saved_term(dated).courses[1].mark == Fraction("76.1")
    dated.edits("marks", {"course/1": ""})
    assert saved_term(dated).courses[1].open


def test_the_day_of_an_entered_contest_has_its_list(dated):
    dated.today = dated.state["draft"]["contest"][0]["date"]
    assert dated.state["draft"]["contest"][0]["enter"] is True
    parts = dated.shows("today")
    assert 'type="checkbox"' in parts["today"]
    assert "Which prize did you win?" in parts["passed"]
    assert saved_term(dated).contests[0].enter is None


def test_prizes_from_a_list_are_summed_under_their_own_names(tab, draft):
    draft["contest"] = []
    tab.edits("school", school="xmu-informatics-2025")
    names = []
    for at in 0, 1, 1:
        offers = re.findall(
            "data-value='([^']*)' data-focus=\"/prizes", tab.shows("edit")["editor"]
        )
        contest = json.loads(offers[at])
        contest["prizes"][0]["hours"] = "0"
        tab.state["draft"]["contest"].append(contest)
        names.append(contest["prizes"][0]["name"])
    sums = tab.reads("plan", "work").partition("How the score")[2]
    assert all(name in sums for name in (*names, f"{names[1]} #2"))


def test_letters_are_asked_about_as_a_scale(tab):
    tab.open(("pasted.txt", "Course\tCredits\tGrade\nAlgebra\t3\tA\nArt\t3\tB\nLaw\t3\t\n"))
    assert "These grades are letters. Which scale" in tab.reads("check", "check")
    tab.state["checking"]["answers"]["scale"] = "us-4"
    assert "GPA so far 3.5000" in tab.reads("check", "check")


@pytest.mark.parametrize("gap", ["\t", ",", " "])
def test_the_columns_of_a_table_with_no_header_can_be_named(tab, gap):
    rows = [("Art History", "2", "90"), ("Algebra", "3", "80"), ("Law", "5", "70")]
    tab.open(("pasted.txt", "\n".join(map(gap.join, rows))))
    html = tab.shows("check")["check"]
    options = dict(re.findall(r"<option value='([^']*)'>[^<]* · ([^<]*)<", html))
    headers = {cell: json.loads(header) for header, cell in options.items()}
    pointed = {"name": "Art History", "credits": "2", "mark": "90"}
    tab.state["checking"]["answers"]["column"] = {role: headers[c] for role, c in pointed.items()}
    tab.do("accept")
    assert best_score(saved_term(tab)).score == 77


def test_a_pin_goes_with_its_file(tab, draft):
    tab.state["pinned"] = {"draft": draft}
    tab.open(DATES)
    assert tab.state["pinned"] is None


def test_a_course_that_is_removed_takes_its_lifts_along(tab, draft):
    draft["course"][1] = None
    assert "/lifts/0" not in tab.shows("edit")["editor"]
    assert "lifts" not in tab.saved()


def test_a_schools_formula_takes_the_place_of_the_examples(tab):
    tab.do("example")
    tab.edits("school", school="jxufe-2025")
    assert "bonus_cap" not in tab.saved()


@pytest.mark.parametrize("typed", ["x", "-5"])
def test_a_bad_budget_that_is_hidden_is_not_saved(tab, draft, typed):
    draft |= {"ask": "target", "target": "80", "hours": typed}
    assert saved_term(tab).hours is None


@pytest.mark.parametrize("text", ["", "# to do\n"])
def test_an_empty_plan_file_replaces_nothing(tab, draft, text):
    assert "empty" in tab.open(("new.toml", text))["parts"]["refusal"]
    assert tab.state["draft"] is draft


@pytest.mark.parametrize("path", [*sorted((ROOT / "examples").glob("*.toml")), DATES], ids=str)
def test_a_shared_page_speaks_of_no_flag(tab, path):
    tab.open(path)
    page = re.sub(
        "(?s)<(style|script)>.*?</(style|script)>", "", tab.do("share")["download"]["text"]
    )
    assert not re.search(r"--[a-z]|`|\[\w+\]|\w_\w", words_in(page))


def test_a_calendar_file_keeps_what_was_done_today(dated):
    for values in re.findall("data-on='([^']*)'", dated.shows("today")["today"]):
        dated.edits("hours", json.loads(values))
    today = dated.do("calendar file")["download"]["text"].split("BEGIN:VEVENT")[1]
    assert "DATE:21000104" in today
    assert "(done)" in today.replace("\r\n ", "")
