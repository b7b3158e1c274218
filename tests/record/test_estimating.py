"""Usual hours and later credits, as single numbers and through updates."""

import pytest

from diligent.model.record import school_names
from diligent.planner import best_score, dumps, load, update

DONE = """课程名称,学分,成绩,课程性质,课程类别,是否学位课程
高等数学,5,88,必修,主干,是
线性代数,3,79,必修,主干,否
大学英语,4,92,必修,基础,否
体育,1,70,必修,基础,否
电影赏析,2,99,公共选修,通识课,否
"""
MARKS = DONE + "离散数学,4,,必修,主干,是\n大学物理,3,,必修,基础,否\n"
OWN = "Name,Credits,Mark,Status,Usual Hours,Usual Mark,Target 1,Hours 1\nA,2,80\n"
SCHOOLS = [
    {"school": name} | ({"courses": ["主干课程:课程类别=主干"]} if name == "jxufe-2025" else {})
    for name in school_names()
]
RULES = [
    *SCHOOLS,
    {},
    {"scale": "china-4"},
    {"only": ["课程性质=必修"]},
    {"only": ["name~数"]},
    {"exclude": ["name~学"]},
    {"weights": {"name~学": 2}},
]


def table(text):
    return "marks.csv", text.encode()


def saved(text):
    return "plan.toml", text.encode()


def in_turn(*tables, plan="[rules]", **settings):
    """The last update, where only the first is given the settings."""
    for text in tables:
        new = update(saved(plan), table(text), **settings)
        plan, settings = new.text, {}
    return new


def last_course(new):
    return load(saved(new.text)).courses[-1]


def answer(term):
    plan = best_score(term)
    return term.budget, plan.score, plan.hours


@pytest.mark.parametrize("rules", RULES, ids=str)
def test_later_credits_alone_leave_the_score_as_it_is(rules):
    score = best_score(load(table(DONE), **rules)).score
    kept = in_turn(DONE, later=60, **rules)
    for term in load(table(DONE), later=60, **rules), load(saved(kept.text)):
        assert [(c.credits, c.weight) for c in term.courses if c.later] == [(60, 1)]
        assert best_score(term).score == score


@pytest.mark.parametrize("school", SCHOOLS, ids=str)
def test_later_credits_join_the_main_mean(school):
    term = load(table(MARKS), later=60, **school)
    assert term.course_groups[-1] == term.course_groups[0]


@pytest.mark.parametrize("rules", [r for r in RULES if "exclude" not in r], ids=str)
def test_a_saved_plan_answers_as_the_flags_did_and_twice_equals_once(rules):
    flags = {"usual_hours": 100, "later": 60, **rules}
    term, once = load(table(MARKS), **flags), in_turn(MARKS, **flags)
    assert term.budget == 100
    for text in once.text, dumps(term):
        assert load(saved(text)).courses == term.courses
        assert answer(load(saved(text))) == answer(term)
    for again in flags, {}:
        twice = in_turn(MARKS, plan=once.text, **again)
        assert (twice.text, twice.changes) == (once.text, ())
        assert answer(load(saved(once.text), table(MARKS), **again)) == answer(term)


def test_usual_hours_go_to_the_courses_that_have_none():
    text = OWN + "B,3,,,40,85\nC,3\nD,1\nE,9,,later\n"
    for term in load(table(text), usual_hours=60), load(saved(in_turn(text, usual_hours=60).text)):
        assert [c.usual for c in term.courses] == [None, (40, 85), (45, 80), (15, 80), None]
        assert term.budget == 60


def test_an_exam_that_is_over_takes_no_share():
    text = "Name,Credits,Mark,My Exam Date\nA,2,80\nB,3,,2026-12-20\nC,3,,2027-01-20\n"
    term = load(table(text), usual_hours=60, free=3, today="2026-12-26")
    assert [course.usual for course in term.courses] == [None, None, (60, 80)]


def test_a_curve_stays_when_another_course_ends():
    new = in_turn(OWN + "B,3\nC,1\n", OWN + "B,3,95\nC,1\n", usual_hours=60)
    assert last_course(new).usual == (15, 80)


@pytest.mark.parametrize(("later", "blocks"), [(30, [30]), (0, []), (None, [60])])
def test_the_flag_replaces_a_block_and_without_it_new_courses_get_a_note(later, blocks):
    new = in_turn(MARKS, plan=in_turn(DONE, later=60).text, later=later)
    assert [c.credits for c in load(saved(new.text)).courses if c.later] == blocks
    assert ("update.later_block" in [note.kind for note in new.notes]) == (later is None)


@pytest.mark.parametrize(("text", "name"), [(DONE, "以后学期"), (OWN, "Later terms")])
def test_a_block_is_named_in_the_language_of_the_courses(text, name):
    assert load(table(text), later=60).courses[-1].name == name


@pytest.mark.parametrize(
    ("rows", "state", "change"),
    [
        (["85,later"], (True, False, 85), "added, for a later term"),
        (["85,later", ""], (False, True, None), "now in progress"),
        (["85,later", "91"], (False, False, 91), "finished with 91"),
        (["85,later", "", "40"], (False, False, 40), "finished with 40"),
        (["", ",later"], (True, False, None), "now counts, for a later term"),
        ([",later", "88,later"], (True, False, 88), "takes new estimates or a new date"),
        ([",later", "", "85,later"], (False, True, None), None),
        ([",later", "91", "85,later"], (False, False, 91), None),
    ],
)
def test_a_later_course_through_updates(rows, state, change):
    new = in_turn(*(f"{OWN}B,3,{row}\n" for row in rows))
    _, course = load(saved(new.text)).courses
    assert (course.later, course.open, course.mark) == state
    assert [str(each) for each in new.changes if each.values["name"] == "B"] == (
        [f"B: {change}"] if change else []
    )


@pytest.mark.parametrize(
    ("rows", "usual", "study"),
    [
        ([",,40,85"], (40, 85), ()),
        ([",,40,85", ""], (40, 85), ()),
        ([",,40,85", ",,50"], (50, 85), ()),
        ([",later", ",,40,85"], (40, 85), ()),
        (["55,,,,70,20", ",,40,85"], (40, 85), ()),
        ([",,40,85", "55,,,,70,20"], None, ((70, 20),)),
    ],
)
def test_a_rows_estimates_take_the_place_of_the_courses(rows, usual, study):
    course = last_course(in_turn(*(f"{OWN}B,3,{row}\n" for row in rows)))
    assert (course.open, course.usual, course.study) == (True, usual, study)


@pytest.mark.parametrize("row", ["91", "91,finished,40,85"])
def test_a_mark_above_the_usual_one_finishes_the_course(row):
    course = last_course(in_turn(OWN + "B,3,,,40,85\n", f"{OWN}B,3,{row}\n"))
    assert (course.is_finished, course.mark) == (True, 91)
