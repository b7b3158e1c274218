"""Checking an import, without a browser."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

from diligent.planner import InputError, load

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
        "only 学号": "学号=20220101",
        "retakes": "best",
        "grades": {"优秀": "95"},
    }
    checking["cells"]["张三.csv 7 4"] = "4"
    return checking


def test_questions_are_controls_that_stay_once_answered(tab, answered):
    html = tab.parts()["check"]
    for control in "only%20%E5%AD%A6%E5%8F%B7", "retakes", "grades/%E4%BC%98%E7%A7%80":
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
    cured = re.findall(r'id="cure:checking/(\w+/\w*)', tab.parts()["check"])
    assert sorted(cured) == ["answers/grades", "answers/retake_mark", "cells/"]


def test_pointing_at_columns(tab):
    tab.open(("t.csv", "Subject,Worth,Got\nA,2,80\n"))
    assert "Which column has the course's name?" in text(tab.parts()["check"])
    tab.state["checking"]["answers"]["column"] = {
        "name": "Subject",
        "credits": "Worth",
        "mark": "Got",
    }
    assert marks(accepted(tab)) == [("A", 80)]


def test_a_table_joins_the_plan_with_its_comments(tab):
    plan, table = ROOT / "examples" / "baoyan.toml", TABLES / "clean.csv"
    tab.open(plan)
    tab.open(table, added=True)
    tab.state["checking"]["answers"]["retakes"] = "best"
    term, expected = accepted(tab), load(plan, table, retakes="best", unmarked="open")
    assert term == expected
    assert "学位课按 1.2 倍计" in tab.saved()


def test_a_contest_file_shows_its_answers_or_its_fault(tab):
    tab.open(ROOT / "examples" / "contest.in")
    answers = (ROOT / "tests" / "data" / "judge" / "sample.ans").read_text().splitlines()
    assert re.findall("<h2>(.*)</h2>", tab.parts()["cases"]) == answers
    assert "cut.txt" in tab.open(("cut.txt", "1\n1 9\n2 1"))["parts"]["refusal"]
