"""Updating one's marks in the app, without a browser."""

import json
import re
import tomllib
from fractions import Fraction
from html import unescape
from pathlib import Path

import pytest

from diligent.planner import best_score, load

DATA = Path(__file__).parents[1] / "data"
PLAN, NEWER = DATA / "update" / "plan.toml", DATA / "update" / "newer.csv"
HEADER = "学号,学期,课程名称,课程性质,学分,成绩\n"
FIRST = f"""{HEADER}\
20220101,2025-1,高等数学,必修,5,52
20220101,2025-1,体育,必修,1,优秀
20220101,2025-1,电影,任选,2,95
20220101,2025-1,音乐,必修,1,70
20220101,2025-2,高等数学,必修,5,
20220101,2025-2,物理,必修,4,
"""
SECOND = FIRST.replace("5,\n", "5,81\n").replace("4,\n", "4,优秀\n") + (
    "20220101,2025-2,书法,任选,2,99\n20220101,2026-1,算法,必修,3,\n"
)


def text(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def saved_term(tab):
    return load(("plan.toml", tab.saved().encode()))


def marks(tab):
    return [(c.name, None if c.open else c.mark) for c in saved_term(tab).courses]


def update(tab, table):
    """Returns what the check said."""
    tab.open(table if isinstance(table, Path) else ("张三.csv", table), added=True)
    said = text(tab.parts()["check"])
    assert tab.do("accept")
    return said


@pytest.fixture
def first_term(tab):
    tab.open(("张三.csv", FIRST))
    checking = tab.state["checking"]
    checking["answers"] |= {"grades": {"优秀": "95"}, "retakes": "best"}
    checking["kinds"], checking["rows"] = {"课程性质=任选": False}, {"张三.csv 5 5": False}
    assert "What changes" not in tab.parts()["check"]
    tab.do("accept")
    return tab.state["draft"]


def test_a_course_in_progress_takes_its_mark_and_keeps_its_estimates(tab):
    tab.open(PLAN)
    assert "Finished 数据结构 (2025-2): finished with 91" in update(tab, NEWER)
    assert best_score(saved_term(tab)).score == Fraction(1289, 15)
    course = next(c for c in tomllib.loads(tab.saved())["course"] if c["name"] == "数据结构")
    assert (course["mark"], course["studied"], course["result"]) == (70, 24, 91)
    assert course["study"] == [{"mark": 85, "hours": 30}]
    assert 'class="entry open' not in tab.parts()["editor"]


def test_twice_equals_once(tab):
    tab.open(PLAN)
    update(tab, NEWER)
    once = tab.saved()
    assert "No course changes." in update(tab, NEWER)
    assert tab.saved() == once


def test_every_answer_is_remembered_and_the_rest_of_the_plan_stays(tab, first_term):
    first_term |= {"target": "88", "ask": "target"}
    prize = {"name": "gold", "hours": "9", "bonus": "1", "lifts": [[5, "80"]]}
    first_term["contest"].append({"name": "Cup", "prizes": [prize]})
    update(tab, SECOND)
    assert marks(tab) == [("体育", 95), ("高等数学", 81), ("物理", 95), ("算法", None)]
    term = saved_term(tab)
    assert (term.target, term.contests[0].prizes[0].lifts) == (88, (("物理", 80),))
    assert not re.search("张三|20220101", json.dumps(tab.state, ensure_ascii=False))
    assert "Not counted: you switched it off" in tab.parts()["editor"]


def test_a_kind_that_was_switched_off_can_be_switched_on_again(tab, first_term):
    tab.open(("t.csv", SECOND), added=True)
    switch = re.search('<input[^>]*id="checking/kinds/[^"]*%E4%BB%BB[^>]*>', tab.parts()["check"])
    assert "checked" not in switch[0]
    tab.state["checking"]["kinds"]["课程性质=任选"] = True
    tab.do("accept")
    assert {("电影", 95), ("书法", 99)} < set(marks(tab))


def test_a_changed_mark_is_shown_as_a_correction(tab, first_term):
    said = update(tab, f"{HEADER}20220101,2025-1,体育,必修,1,88\n")
    assert "Corrections 体育 (2025-1): corrected from 优秀 to 88" in said
    assert marks(tab) == [("体育", 88), ("高等数学", None), ("物理", None)]


def test_an_earlier_attempt_goes_in_between_and_references_follow(tab):
    tab.open(("t.csv", "Term,Name,Credits,Mark\n2025-2,A,1,70\n2025-2,B,1,\n"))
    tab.state["checking"]["answers"]["retakes"] = "last"
    tab.do("accept")
    prize = {"name": "gold", "hours": "9", "bonus": "1", "lifts": [[1, "80"]]}
    tab.state["draft"]["contest"].append({"name": "Cup", "prizes": [prize]})
    tab.state["draft"]["course"].append({"name": "Half typed"})
    update(tab, "Term,Name,Credits,Mark\n2025-1,A,1,50\n")
    courses = tab.state["draft"]["course"]
    assert [(c["mark"], c["id"]) for c in courses] == [("50", 3), ("70", 0), ("", 1), ("", 2)]
    courses[3] = None
    assert marks(tab) == [("A", 70), ("B", None)]
    assert saved_term(tab).contests[0].prizes[0].lifts == (("B", 80),)


@pytest.mark.parametrize(("answer", "found"), [(0, [90, None]), (1, [None, 90])])
def test_a_row_that_could_be_two_courses_is_asked_about(tab, answer, found):
    tab.open(("t.csv", "Code,Name,Credits,Mark\nL1,Lab,1,\nL2,Lab,2,\n"))
    tab.do("accept")
    tab.open(("t.csv", "Name,Credits,Mark\nLab,1,90\n"), added=True)
    said = text(tab.parts()["check"])
    assert re.search(r'Which course of your plan is "Lab"\?.*L1.*L2.*new course', said)
    assert tab.do("accept") == {}
    tab.state["checking"]["answers"]["match"]["t.csv:2"] = answer
    assert "Which course of your plan" in tab.parts()["check"]
    tab.do("accept")
    assert [mark for _, mark in marks(tab)] == found


def test_a_plan_file_and_rules_and_a_table_open_together(tab):
    rules = '# Ours\n[rules]\nready_made = true\nbonus_cap = 0.5\n[[group]]\nname = "G"\n'
    tab.open(PLAN, ("rules.toml", rules), NEWER)
    tab.do("accept")
    term = saved_term(tab)
    assert best_score(term).score == Fraction(1289, 15) - Fraction(1, 2)
    assert [group.name for group in term.groups] == ["G"]
    assert "# Ours" in tab.saved()


def test_work_of_version_1_takes_a_newer_transcript(tab):
    tab.restores((DATA / "stored" / "version-1-results.json").read_text(encoding="utf-8"))
    update(tab, "课程,学分,成绩\n英语,2,86\n概率统计,4,77\n操作系统,4,90\n计算机网络,3,82\n")
    assert marks(tab) == [("英语", 86), ("概率统计", 77), ("操作系统", 90), ("计算机网络", 82)]
    assert not saved_term(tab).warnings


def test_a_saved_plan_is_no_transcript(tab, first_term):
    refusal = tab.open(("plan.toml", tab.saved()), added=True)["parts"]["refusal"]
    assert "plan.toml: this is a plan, and yours has some of its courses" in refusal
    tab.open(("more.toml", 'course = [{ name = "B", credits = 1, mark = 70 }]'), added=True)
    assert "B: added with 70" in tab.parts()["check"]


def test_a_passed_course_that_comes_again_may_be_one_of_every_term(tab, first_term):
    tab.open(("t.csv", f"{HEADER}20220101,2025-2,体育,必修,1,\n"), added=True)
    assert re.findall('I take "(.*?)" anew', text(tab.parts()["check"])) == ["体育"]
    tab.state["checking"]["answers"]["repeats"]["体育"] = True
    assert re.search("answers/repeats/[^>]* checked", tab.parts()["check"])
    tab.do("accept")
    assert [mark for name, mark in marks(tab) if name == "体育"] == [95, None]


def test_with_no_terms_a_correction_may_be_another_attempt(tab):
    tab.open(("t.csv", "Name,Credits,Mark\nA,3,80\nB,3,70\nSport,1,85\n"))
    tab.do("accept")
    tab.open(("t.csv", "Name,Credits,Mark\nSport,1,70\n"), added=True)
    assert 'I took "Sport" again' in text(tab.parts()["check"])
    answers = tab.state["checking"]["answers"]
    answers["match"]["t.csv:2"] = None
    assert 'I take "Sport" anew' in text(tab.parts()["check"])
    answers["repeats"]["Sport"] = True
    tab.do("accept")
    assert marks(tab)[2:] == [("Sport", 85), ("Sport", 70)]


@pytest.mark.parametrize("earlier", ["", "2025-1,A,2,50\n2025-1,B,2,80\n"])
def test_a_retake_that_is_added_by_hand_takes_its_own_row(tab, earlier):
    header = "学期,课程,学分,成绩\n"
    tab.open(("t.csv", f"{header}2025-1,A,2,50\n2025-1,B,2,80\n"))
    tab.state["checking"]["answers"]["retakes"] = "first"
    tab.do("accept")
    retake = re.search(
        "add:draft/course:draft/course/0.*?data-value='(.*?)'", tab.parts()["editor"]
    )
    tab.state["draft"]["course"].append(json.loads(retake[1]) | {"mark": "65"})
    update(tab, f"{header}{earlier}2025-2,A,2,90\n")
    found = [(c["mark"], c["result"]) for c in tab.state["draft"]["course"]]
    assert found == [("50", ""), ("80", ""), ("65", "90")]
    assert marks(tab) == [("A", 50), ("B", 80)]


def test_what_only_the_form_can_mend_does_not_stop_an_update(tab):
    tab.open(("t.csv", "Term,Name,Credits,Mark\n2026-1,A,2,\n"))
    tab.do("accept")
    tab.state["draft"]["calendar"]["free"]["any"] = "3"
    tab.state["draft"]["course"][0]["date"] = "2027-01-10"
    update(tab, "Term,Name,Credits,Mark\n2026-1,A,2,40\n2026-2,A,2,\n")
    assert 'id="cure:draft/calendar/end"' in tab.parts()["editor"]


def test_a_course_that_was_renamed_is_pointed_out_and_joined_with_a_tick(tab, first_term):
    first_term["course"][5] |= {"name": "物", "mark": "70"}
    tab.open(("t.csv", SECOND), added=True)
    assert '"物理" is the course that I call "物"' in text(tab.parts()["check"])
    tab.state["checking"]["answers"]["match"]["t.csv:7"] = 5
    assert re.search('id="checking/answers/match/[^>]* checked', tab.parts()["check"])
    tab.do("accept")
    assert marks(tab) == [("体育", 95), ("高等数学", 81), ("物理", 95), ("算法", None)]
