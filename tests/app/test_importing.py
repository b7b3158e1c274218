"""Checking an import, without a browser."""

import json
import re
import tomllib
from html import unescape
from pathlib import Path

import pytest

from diligent.app.words import path as state_path
from diligent.planner import InputError, load, update

ROOT = Path(__file__).parents[2]
TABLES = ROOT / "tests" / "data" / "tables"
CLASS = """成绩单 张三
学号,姓名,课程名称,课程性质,学分,成绩
20220101,张三,高等数学,必修,5,52
20220101,张三,高等数学,必修,5,78
20220101,张三,体育,必修,1,优秀
20220101,张三,电影,任选,2,95
20220101,张三,算法,必修,四,
20220102,李四,化学,必修,3,良好
"""
PLAN = '[[course]]\nname = "A"\ncredits = 1\nmark = 70\n'


def control(*steps):
    return state_path("checking", *steps)


def cured(html):
    return re.findall(r'id="cure:([^"]*)', html)


def accepted(tab):
    assert tab.do("accept")["state"]["checking"] is None
    return load(("plan.toml", tab.saved().encode()))


def marks(term):
    return [(course.name, course.mark) for course in term.courses]


def text(html):
    return unescape(re.sub(r"<[^>]*>", " ", html))


@pytest.mark.parametrize("path", sorted(TABLES.glob("*.*[!n]")), ids=lambda path: path.name)
def test_a_table_gives_the_librarys_term_or_says_why_not(tab, path):
    refusal = tab.open(path).get("parts", {}).get("refusal")
    try:
        expected = load(path, unmarked="open")
    except InputError:
        assert refusal or 'data-do="next problem"' in tab.parts()["check"]
        assert refusal or tab.do("accept") == {}
        return
    assert 'data-do="accept"' in tab.parts()["check"]
    term = accepted(tab)
    assert (term.courses, term.contests, term.left_out) == (
        expected.courses,
        expected.contests,
        expected.left_out,
    )


@pytest.fixture
def answered(tab):
    tab.open(("张三.csv", CLASS))
    checking = tab.state["checking"]
    checking["answers"] |= {
        "only": {"学号": "学号=20220101"},
        "retakes": "best",
        "grades": {"优秀": "95"},
    }
    checking["cells"]["张三.csv 7 4"] = "4"
    return checking


def test_questions_are_controls_that_stay_once_answered(tab, answered):
    html = tab.parts()["check"]
    for control in "only/%E5%AD%A6%E5%8F%B7", "retakes", "grades/%E4%BC%98%E7%A7%80":
        assert f'id="checking/answers/{control}"' in html
    assert "--" not in text(html)
    assert "化学" not in html
    assert "Mean so far  84.38" in text(html)
    assert marks(accepted(tab)) == [("高等数学", 78), ("体育", 95), ("电影", 95), ("算法", None)]


def test_nothing_that_names_a_student_is_kept(tab, answered):
    accepted(tab)
    assert not re.search("张三|李四|202201|化学", json.dumps(tab.state, ensure_ascii=False))


def test_a_row_beats_its_kind(tab, answered):
    answered["kinds"] = {"课程性质=必修": False}
    answered["rows"] = {"张三.csv 3 5": True, "张三.csv 4 5": True, "张三.csv 6 5": False}
    term = accepted(tab)
    assert marks(term) == [("高等数学", 52), ("高等数学", 78)]
    assert [row.name for row in term.left_out] == ["体育", "电影", "算法"]


def test_a_bad_answer_and_a_bad_cell_are_marked_where_they_are(tab, answered):
    answered["answers"] |= {"retake_mark": "x", "grades": {"优秀": "950"}}
    answered["cells"]["张三.csv 6 5"] = "195"
    assert sorted(cured(tab.parts()["check"])) == [
        control("answers", "grades", "优秀"),
        control("answers", "retake_mark"),
        control("cells", "张三.csv 6 5"),
    ]


def test_pointing_at_columns(tab):
    tab.open(("t.csv", "What,Worth,Got\nA,2,80\n"))
    assert "Which column has the course's name?" in text(tab.parts()["check"])
    tab.state["checking"]["answers"]["column"] = {
        "name": "What",
        "credits": "Worth",
        "mark": "Got",
    }
    assert marks(accepted(tab)) == [("A", 80)]


@pytest.mark.parametrize(
    ("language", "said"),
    [("en", ["second programme", "as 9", "is read"]), ("zh", ["第二专业", "是 9", "未读取"])],
)
def test_doubts_about_rows_are_said_without_flags(tab, language, said):
    tab.language = language
    table = "课程,学分,成绩,目标1,小时1,难度\nA,2,80\nB,3,60,80,9,高\n辅修课程\nC,1,60\n合计,9\n"
    tab.open(("t.csv", table))
    html = tab.parts()["check"]
    assert all(words in text(html) for words in said)
    assert not re.search("--|exclude", text(html))
    assert f'id="{control("kinds", "培养方案=辅修课程")}"' in html
    tab.state["checking"]["kinds"] = {"培养方案=辅修课程": False}
    assert said[0] not in text(tab.parts()["check"])
    assert marks(accepted(tab)) == [("A", 80), ("B", 60)]


def test_points_past_the_scale_wait_for_another_column(tab):
    tab.open(("t.csv", "Name,Credits,Mark,Quality,Own\nA,3,88,9.9,3.3\n"))
    answers = tab.state["checking"]["answers"]
    answers |= {"scale": "us-4", "column": {"points": "Quality"}}
    assert "Choose another column of grade points" in text(tab.parts()["check"])
    assert tab.do("accept") == {}
    answers["column"] = {"points": "Own"}
    assert str(accepted(tab).courses[0].points) == "33/10"


def test_a_table_joins_the_plan_with_its_comments(tab):
    plan, table = ROOT / "examples" / "baoyan.toml", TABLES / "clean.csv"
    tab.open(plan)
    tab.open(table, added=True)
    tab.state["checking"]["answers"]["retakes"] = "best"
    expected = update(plan, table, retakes="best", unmarked="open").text
    assert accepted(tab) == load(("new.toml", expected.encode()))
    assert "学位课按 1.2 倍计" in tab.saved()


@pytest.mark.parametrize("name", ["合计", "课程", "2023-2024学年", "姓名："])
def test_no_correction_makes_a_row_a_total_or_a_header(tab, name):
    tab.open(("t.csv", "课程,学分,成绩\n甲,1,80\n乙,2,\n"))
    cells = tab.state["checking"]["cells"]
    cells |= {"t.csv 3 0": name, "t.csv 3 1": "学分"}
    tab.state["checking"]["all"] = True
    assert tab.parts()["check"].count('id="row:') == 2
    cells["t.csv 3 1"] = "2"
    assert marks(accepted(tab)) == [("甲", 80), (name, None)]


def test_an_emptied_cell_is_empty_and_stays_on_screen(tab):
    tab.open(("t.csv", "课程,学分,成绩,补考成绩\n甲,1,50,70\n乙,2,80,\n"))
    tab.state["checking"]["cells"] |= {"t.csv 2 3": "", "t.csv 3 0": " "}
    html = tab.parts()["check"]
    assert f'id="{control("cells", "t.csv 2 3")}"' in html
    assert cured(html) == [control("cells", "t.csv 3 0")]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"rows": {"t.csv 3 2": False}}, [("A", 80)]),
        ({"cells": {"t.csv 3 1": "2", "t.csv 3 2": "70"}}, [("A", 80), ("B", 70)]),
    ],
)
def test_a_row_that_was_split_wrongly_can_be_settled(tab, change, expected):
    tab.open(("t.csv", "Name,Credits,Mark\nA,1,80\nB,1,2,70\n"))
    assert cured(tab.parts()["check"]) == [control("rows", "t.csv 3 2")]
    tab.state["checking"] |= change
    assert marks(accepted(tab)) == expected


def test_a_bad_lift_is_marked_at_its_own_prize_and_can_be_retyped(tab):
    tab.open(("t.toml", PLAN))
    sheet = "Contest,Prize,Hours,Bonus,Lifts\nCup,gold,9,2,A=80\n,silver,5,1,Z=70\n"
    tab.open(("c.csv", sheet), added=True)
    html = tab.parts()["check"]
    assert cured(html) == [control("rows", "c.csv 3 4")]
    assert f'id="{control("cells", "c.csv 3 4")}"' in html
    tab.state["checking"]["cells"]["c.csv 3 4"] = "A=70"
    assert accepted(tab).contests[0].prizes[1].lifts == (("A", 70),)


def test_only_a_mark_that_changes_is_remarked_on(tab):
    tab.open(("t.csv", "Name,Credits,Mark\nA,2,80.0\nB,2,Good\nC,1,70\n"))
    tab.state["checking"]["answers"]["grades"]["Good"] = "85"
    assert re.findall('"outcome">([^<]*)', tab.parts()["check"]) == ["Counts as 85"]


def test_a_wrong_column_can_be_taken_back(tab):
    tab.open(("t.csv", "Name,Credits,Mark,Note,Room\nA,2,80,,\n"))
    tab.state["checking"]["answers"]["column"] = {
        "name": "Note",
        "credits": "Room",
        "mark": "Room",
    }
    assert 'id="checking/answers/column/name"' in tab.parts()["check"]


def test_adding_a_table_keeps_what_is_half_typed(tab):
    tab.open(ROOT / "examples" / "baoyan.toml")
    draft = tab.state["draft"]
    draft["hours"] = draft["rules"]["bonus_cap"] = draft["course"][5]["credits"] = "x"
    draft["course"][1]["name"] = draft["contest"][0]["prizes"][0]["hours"] = ""
    draft["course"][1]["comment"], draft["group"][0]["max_contests"] = "Ask", "1.5"
    draft["rules"] |= {"grades": [["Good", "85"]], "retakes": "best"}
    draft["contest"][1]["prizes"][0]["lifts"] = [["New", "70"], ["Later", "70"]]
    before = tomllib.loads(tab.saved())
    tab.open(("t.csv", "Name,Credits,Mark\nNew,2,\nOld,1,Good\n"), added=True)
    assert "7 entries of your plan need mending" in tab.parts()["check"]
    tab.do("accept")
    after = tomllib.loads(tab.saved())
    assert [course["name"] for course in after["course"][-2:]] == ["New", "Old"]
    del after["course"][-2:]
    assert after["rules"].pop("unmarked") == "open"
    assert after == before
    assert "# Ask\n[[course]]\ncredits" in tab.saved()


def test_an_answer_adds_to_the_plans_own_rules(tab):
    tab.open(("t.toml", f'[rules]\nonly = ["课程性质=任选"]\nunmarked = "open"\n{PLAN}'))
    tab.open(("t.csv", CLASS.replace("化学,必修", "化学,任选")), added=True)
    tab.state["checking"]["answers"]["only"] = {"学号": "学号=20220101"}
    tab.state["checking"]["all"] = True
    assert re.search(r'answers/unmarked"[^>]* checked', tab.parts()["check"])
    assert marks(accepted(tab)) == [("A", 70), ("电影", 95)]


@pytest.mark.parametrize(
    ("name", "contents", "opens_as"),
    [
        ("marks", "Name,Credits,Mark\nA,2,80\n", "checking"),
        ("marks.et", "Name,Credits,Mark\nA,2,80\n", "checking"),
        ("pasted.txt", PLAN, "draft"),
        ("plan.toml.1", PLAN, "draft"),
    ],
)
def test_contents_say_what_a_file_is(tab, name, contents, opens_as):
    assert tab.open((name, contents))["state"][opens_as]


@pytest.mark.parametrize("file", [("a.pdf", "%PDF-1.4"), ("a.docx", "PK\x03\x04")])
def test_what_is_no_table_is_refused_with_no_word_of_toml(tab, file):
    refusal = tab.open(file)["parts"]["refusal"]
    assert file[0] in refusal
    assert "TOML" not in refusal


def test_a_contest_file_shows_its_answers_or_its_fault(tab):
    tab.open(ROOT / "examples" / "contest.in")
    answers = (ROOT / "tests" / "data" / "judge" / "sample.ans").read_text().splitlines()
    assert re.findall("<h2>(.*)</h2>", tab.parts()["cases"]) == answers
    assert "cut.txt" in tab.open(("cut.txt", "1\n1 9\n2 1"))["parts"]["refusal"]


REPORTS = ROOT / "tests" / "data" / "reports"


def test_a_name_passed_in_several_terms_offers_both_answers(tab):
    tab.open(REPORTS / "every-term.csv")
    html = tab.parts()["check"]
    assert text(html).count("is passed in several terms") == 1
    assert 'id="checking/answers/retakes"' in html
    tab.state["checking"]["answers"]["repeats"]["大学英语"] = True
    assert len(accepted(tab).courses) == 4


def test_a_curriculum_for_later_and_then_a_timetable(tab):
    tab.open(REPORTS / "curriculum-marks.csv", REPORTS / "curriculum-list.csv")
    assert 'id="curriculum-is-later"' in tab.parts()["check"]
    tab.state["checking"]["answers"]["unmarked"] = "later"
    assert [course.later for course in accepted(tab).courses] == [False, False, True]
    tab.open(REPORTS / "timetable-exams.html", added=True)
    assert "信号处理" in text(tab.parts()["check"])
    last = accepted(tab).courses[-1]
    assert (last.open, str(last.date)) == (True, "2027-01-12")


def test_a_syllabus_goes_through_the_form(tab):
    tab.open(REPORTS / "syllabus.toml")
    quizzes = tab.state["draft"]["course"][0]["coursework"][0]
    assert quizzes == ["quizzes", "20", "", "9/10, 5/10, 8/10, 10/10", "5", "1"]
    quizzes[3] = "9 / 10，50 8/10、100"
    assert load(("plan.toml", tab.saved().encode())) == load(REPORTS / "syllabus.toml")
