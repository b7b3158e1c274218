"""The guide's five questions, the days after them, and the end of a term, without a browser."""

import json
import re
import tomllib
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from diligent.planner import best_score, load
from tests.app.conftest import words_in

TABLES = Path(__file__).parents[1] / "data" / "tables"
TRANSCRIPT = "Name,Credits,Mark\nDone,10,80\nAlgebra,4,\nArt,2,\nLaw,4,\n"
ALGEBRA, ART, LAW = "course/1", "course/2", "course/3"
CUP = {"name": "Cup", "prizes": [{"name": "gold", "hours": "25", "bonus": "0.9"}]}


@pytest.fixture
def guided(tab):
    """Four weeks to the exams, from a Monday."""
    tab.today = "2027-03-01"
    tab.open(("t.csv", TRANSCRIPT))
    assert tab.do("accept")["go"] == "school"
    assert tab.edits("term", {ALGEBRA: "hard", ART: "easy"}, exams="2027-03-29") is None
    assert tab.edits("time", usual="10", could="14") is None
    return tab


def saved_term(tab):
    return load(("plan.toml", tab.saved().encode()), today=tab.today)


def usual(tab):
    return [tuple(course.usual) for course in saved_term(tab).courses if course.open]


def tick_all(tab, part="today"):
    for values in re.findall(r"data-on='([^']*)' data-off='[^']*'>", tab.shows("today")[part]):
        assert tab.edits("hours", json.loads(values)) is None


def follow_the_plan(tab, days):
    for _ in range(days):
        tick_all(tab)
        tab.today = str(date.fromisoformat(tab.today) + timedelta(1))


def press(tab, part, text):
    html = tab.shows("today")[part]
    edit, values = re.search(
        f"data-edit=\"([^\"]*)\" data-value='([^']*)'[^>]*>{text}", html
    ).groups()
    return lambda: tab.edits(edit, json.loads(values))


def test_the_answers_give_each_course_its_usual_effort_and_the_calendar(guided):
    assert usual(guided) == [(16, 75), (8, 85), (16, 80)]
    assert tomllib.loads(guided.saved())["calendar"] == {
        "free": 2,
        "start": "2027-03-01",
        "end": "2027-03-28",
    }


def test_every_question_can_be_skipped(tab):
    tab.open(("t.csv", TRANSCRIPT))
    tab.do("accept")
    assert [tab.edits(name) for name in ("nothing", "term", "time", "goal")] == [None] * 4
    assert "Exams start In 13 days" in tab.reads("today", "today")
    assert [course.mark for course in best_score(saved_term(tab)).courses] == pytest.approx(
        [80] * 4, abs=1
    )


def test_going_through_the_questions_again_changes_nothing(guided):
    follow_the_plan(guided, 3)
    guided.edits("goal", later="30")
    before = guided.saved()
    for name in "term", "time", "goal":
        html = guided.shows(f"{name}/alone")["guide"]
        shown = re.findall(r'name="([^"]*)" value="([^"]*)"(?: checked| autocomplete)', html)
        assert shown
        assert guided.edits(name, dict(shown)) is None
    assert guided.saved() == before


def test_the_usual_week_outlasts_another_date(guided):
    guided.edits("term", exams="2027-04-26")
    assert usual(guided) == [(32, 75), (16, 85), (32, 80)]


def test_an_exam_after_the_others_start_has_its_days(guided):
    guided.state["draft"]["course"][3]["date"] = "2027-04-05"
    guided.edits("term", exams="2027-03-29")
    term = saved_term(guided)
    assert [str(course.date) for course in term.courses[1:]] == ["2027-03-29"] * 2 + ["2027-04-05"]
    assert term.days.end == date(2027, 4, 4)


def test_a_timetable_takes_the_calendar_to_its_last_exam(guided):
    guided.open(("e.csv", "Course,Exam date\nAlgebra,2027-03-30\nLaw,2027-04-06\n"), added=None)
    assert guided.do("accept")["go"] == "today"
    assert saved_term(guided).days.end == date(2027, 4, 5)


@pytest.mark.parametrize(
    ("edit", "field", "typed", "cure", "can_be_meant"),
    [
        ("term", "exams", "2027-03-01", "Choose a day after today", False),
        ("time", "usual", "many", "Write a number", False),
        ("time", "could", "200", "Give the hours of one week", False),
        ("time", "usual", "2", "Are 2 hours those of a whole week?", True),
        ("goal", "later", "-1", "Write 0 or more", False),
        ("goal", "later", "3000", "3000 is very high", True),
    ],
)
def test_a_bad_answer_is_told_at_its_field(guided, edit, field, typed, cure, can_be_meant):
    before = guided.saved()
    assert guided.edits(edit, {field: typed})[field].startswith(cure)
    assert guided.saved() == before
    assert (guided.edits(edit, {field: typed}, again=True) is None) == can_be_meant


@pytest.mark.parametrize(
    ("language", "mean", "scale"),
    [
        ("en", "85,5", None),
        ("en", "3.6", "us-4"),
        ("zh", "3.6", "china-4"),
        ("en", "8.2", "india-10"),
    ],
)
def test_a_mean_and_its_credits_stand_for_a_transcript(tab, language, mean, scale):
    tab.language = language
    for typed in "70", mean:  # the student went back to mend it
        reply = tab.do("begin", edit="mean so far", values={"mean": typed, "credits": "60"})
        tab.state["draft"] = reply.get("draft", tab.state["draft"])
    term = saved_term(tab)
    assert (term.rules.scale, best_score(term).score) == (scale, Fraction(mean.replace(",", ".")))
    assert ("GPA" in tab.reads("plan", "result")) == (scale is not None and language == "en")


def test_the_interview_shows_the_score_as_a_sum(guided):
    guided.state["draft"]["contest"] = [
        {"name": "Cup", "prizes": [{"name": "a", "hours": "0", "bonus": "30"}]}
    ]
    guided.edits("own formula")
    draft = guided.state["draft"]
    draft["rules"]["mean_factor"], draft["group"][0]["factor"] = "80%", "20%"
    assert "Score 70.00 = mean 80 × 0.8 + Bonus 30 × 0.2" in guided.reads("school")
    draft["rules"]["bonus_cap"] = "5"
    assert "Your score so far 69.00" in guided.reads("school")
    guided.edits("school", school="xidian-2021")
    assert not re.search("Bonus|factor|cap", guided.saved())


def test_today_says_where_the_student_stands(guided):
    guided.state["draft"]["cutoff"] = "81"
    assert re.match(r"Likely 8\d.\d, between .* chance of 81", guided.reads("today", "standing"))
    assert "This week 0 of 14 h" in guided.reads("today", "week")
    follow_the_plan(guided, 2)
    parts = guided.shows("today")
    assert "This week 4 of 14 h" in words_in(parts["week"])
    assert not parts["news"].strip()
    assert parts["weeks"].count("<time") == 15
    guided.state["shown"] = 200
    assert guided.shows("today")["weeks"].count("<time") == 26


def test_missed_days_have_a_cost_and_a_cure(guided):
    score = best_score(saved_term(guided)).score
    guided.today = "2027-03-06"
    lower = best_score(saved_term(guided)).score
    assert guided.reads("today", "news").startswith(
        "Nothing is ticked for the last 5 days of study. "
        f"That takes the plan from {float(score):.2f} to {float(lower):.2f}. 30 more minutes a day"
    )
    term = saved_term(guided)
    assert best_score(evolve(term, calendar=evolve(term.calendar, free="2.25"))).score < score
    add_minutes = press(guided, "news", "Add 30")
    add_minutes()
    add_minutes()  # a second tap
    assert saved_term(guided).calendar.free == (Fraction(5, 2),) * 7
    assert best_score(saved_term(guided)).score >= score
    assert not guided.reads("today", "news")


def test_yesterday_can_still_be_ticked(guided):
    score = best_score(saved_term(guided)).score
    guided.today = "2027-03-02"
    assert "the last day of study" in guided.reads("today", "news")
    tick_all(guided, "week")
    assert not guided.reads("today", "news")
    assert best_score(saved_term(guided)).score == score


def test_days_that_were_studied_but_not_ticked_take_one_tap(guided):
    score = best_score(saved_term(guided)).score
    guided.today = "2027-03-06"
    press(guided, "news", "I did them")()
    assert "This week 10 of 14 h" in guided.reads("today", "week")
    assert not guided.reads("today", "news")
    assert best_score(saved_term(guided)).score == score


def test_a_prize_that_is_won_meanwhile_does_not_hide_the_cost(guided):
    guided.state["draft"]["contest"] = [CUP | {"date": "2027-03-03", "won": "gold"}]
    guided.today = "2027-03-06"
    assert "takes the plan from" in guided.reads("today", "news")


def test_when_exams_start_those_to_come_can_still_be_planned(guided):
    follow_the_plan(guided, 28)
    assert "Exams have started" in guided.reads("today", "today")
    assert not guided.reads("today", "passed")
    assert 'value="2027-04-05"' in guided.shows("term/alone")["guide"]
    guided.state["draft"]["course"][3]["date"] = "2027-04-02"
    guided.edits("term", exams="2027-03-30")
    assert "Exam: Algebra and Art Tomorrow" in guided.reads("today", "today")
    assert "Still to do" in guided.reads("today", "today")


def test_a_course_can_end_with_a_bare_pass(guided):
    guided.today = "2027-04-20"
    assert guided.edits("marks", {ALGEBRA: "合格"}) is None
    press(guided, "passed", "Passed, with no mark")()
    assert [course.name for course in saved_term(guided).courses] == ["Done", "Law"]


def test_hours_that_were_given_become_the_calendar(tab):
    tab.open(("t.csv", TRANSCRIPT))
    tab.do("accept")
    tab.state["draft"]["hours"] = "56"
    tab.edits("term", exams="2027-01-25")
    assert saved_term(tab).calendar.free == (2,) * 7


def test_a_term_that_is_far_ahead_can_be_left(tab):
    tab.open(Path(__file__).parents[2] / "examples" / "finals.toml")
    assert tab.edits("term") is None


def test_with_could_emptied_it_is_the_usual_week_again(guided):
    guided.edits("time", usual="10", could="")
    assert sum(saved_term(guided).calendar.free) == 10


@pytest.mark.parametrize(("cutoff", "is_asked"), [("3.5", True), ("86", False), ("860", True)])
def test_a_goal_on_another_scale_is_questioned(guided, cutoff, is_asked):
    guided.state["draft"]["cutoff"] = cutoff
    assert "So far you have 80.00" in guided.reads("goal")
    assert ("same scale?" in guided.reads("goal")) == is_asked


def test_letters_stay_letters(tab):
    tab.open(("t.csv", "Course,Credits,Grade\nArt,3,A-\nLaw,3,B+\nLogic,3,\n"))
    tab.state["checking"]["answers"]["scale"] = "us-4"
    assert re.findall('aria-label="Count (.*?)"', tab.shows("check")["check"]) == []
    tab.do("accept")
    tab.edits("term", exams="2027-01-25")
    tab.today = "2027-01-26"
    tab.edits("marks", {"course/2": "B"})
    assert re.search(r"Logic [AB][+-]? B ", tab.reads("review"))


def test_the_plan_says_when_it_gives_up_a_prize(guided):
    guided.state["draft"]["contest"] = [CUP | {"date": "2027-03-15"}]
    guided.state["draft"]["contest"][0]["prizes"][0]["bonus"] = "5"
    assert not guided.reads("today", "news")
    guided.today = "2027-03-05"
    assert "no longer goes for Cup: gold" in guided.reads("today", "news")


def test_an_exam_at_risk_is_marked_and_the_rest_is_planned(guided):
    algebra = guided.state["draft"]["course"][1]
    algebra |= {"usual": ["", ""], "mark": "20", "study": [["60", "90"]], "date": "2027-03-08"}
    parts = guided.shows("today")
    assert "Algebra at risk" in words_in(parts["today"])
    assert 'href="#/time/alone"' in parts["today"]
    assert "Law" in parts["weeks"]


def test_only_the_nearest_three_grades_are_shown(guided):
    guided.state["draft"]["rules"]["scale"] = "us-4"
    guided.state["draft"]["course"][3]["coursework"] = [["Essay", "30", "85"]]
    aim = best_score(saved_term(guided)).courses[3].letter
    grades = re.findall("<dt>(.*?)</dt>", guided.shows("today")["finals"])
    assert len(grades) == 3
    assert grades[1].endswith(aim)


def test_a_term_is_reviewed_and_the_next_is_started(guided):
    guided.edits("goal", later="30")
    aims = best_score(saved_term(guided)).courses
    follow_the_plan(guided, 14)
    assert "Start next term" not in guided.reads("review")
    guided.today = "2027-04-10"
    guided.open(("new.csv", "Name,Credits,Mark\nAlgebra,4,71\nArt,2,90\nLogic,6,\n"), added=None)
    assert guided.do("accept")["go"] == "review"
    review = guided.reads("review")
    assert re.search(rf"Algebra {aims[1].mark} 71 {float(aims[1].hours):g} [1-9]", review)
    assert re.search(rf"Law {aims[3].mark} — ", review)
    assert "Logic" not in review
    assert "You logged 7 hours a week" in review

    reply = guided.do("edit", edit="next term")
    guided.state["draft"] = reply["draft"]
    assert reply["typed"] == {"time:usual": "7"}
    assert re.findall("<b>(.*?)</b>", guided.shows("term")["guide"]) == ["Logic"]
    guided.edits("term", exams="2027-06-19")
    guided.edits("time", usual="7")
    term = saved_term(guided)
    assert {c.name: c.credits for c in term.courses if c.later} == {"Later terms": 24}
    assert [course.usual.hours for course in term.courses if course.name == "Logic"] == [70]
    assert "Logic" in guided.reads("today", "today")
    assert "Results to come 1" in guided.reads("today", "passed")
    assert "Algebra" not in guided.reads("review").partition("Results to come")[0]
    assert "2027-03-01" in guided.saved()


@pytest.mark.parametrize(("plan", "is_added"), [("own", True), ("example", False), ("none", False)])
def test_a_table_updates_the_students_own_plan_first(guided, plan, is_added):
    if plan != "own":
        guided.do("example" if plan == "example" else "new")
    guided.open(("t.csv", TRANSCRIPT), added=None)
    assert guided.state["checking"]["added"] == is_added
    assert 'data-path="checking/added"' in guided.shows("check")["check"]


def test_the_check_lists_only_the_rows_in_doubt(tab):
    tab.open(("t.csv", TRANSCRIPT + "Sport,1,Pass\nMusic,x,70\n"))
    assert re.findall('aria-label="Count (.*?)"', tab.shows("check")["check"]) == ["Sport", "Music"]
    tab.state["checking"]["all"] = True
    assert tab.shows("check")["check"].count('aria-label="Count ') == 6


@pytest.mark.parametrize("path", sorted(TABLES.glob("*.*[!n]")), ids=lambda path: path.name)
def test_what_is_kept_of_a_check_gives_the_same_plan(tab, path):
    if "state" not in tab.open(path) or not (kept := tab.shows("check")["kept"]):
        assert not tab.state["checking"] or tab.do("accept") == {}
        return
    replies = [
        tab.do("accept", state=tab.state | {"checking": each})
        for each in (tab.state["checking"], kept)
    ]
    drafts = [reply.get("state", {}).get("draft") for reply in replies]
    assert drafts[0] == drafts[1]


def test_what_is_kept_of_a_check_has_its_answers_and_names_nobody(tab):
    rows = ["2022001,张三,Z3,高数,5,52", "2022001,张三,Z3,体育,x,80", "2022002,李四,L4,化学,3,70"]
    text = "\n".join(
        ["张三的成绩单 2022001", "学号,姓名,Who,课程名称,学分,成绩", *rows, "张三签名"]
    )
    tab.open(("张三.csv", text))
    assert tab.shows("check")["kept"] is None
    checking = tab.state["checking"]
    checking["answers"]["only"] = {"学号": "学号=2022001"}
    checking["cells"]["张三.csv 4 4"], checking["rows"]["张三.csv 3 5"] = "1", False
    tab.state["checking"] = kept = tab.shows("check")["kept"]
    readable = json.dumps([kept, json.loads(kept["files"][0]["sheets"])], ensure_ascii=False)
    assert not re.search("张三|李四|2022|Z3|化学", readable)
    tab.do("accept")
    assert [(course.name, course.credits) for course in saved_term(tab).courses] == [("体育", 1)]


def test_a_files_name_is_not_kept_with_a_row_that_is_left_out(tab):
    tab.open(("张三.csv", "课程,学分,成绩\n高数,5,80\n军训,,合格\n"))
    tab.do("accept")
    assert "军训" in tab.saved()
    assert "张三" not in tab.saved() + json.dumps(tab.state, ensure_ascii=False)
