"""Usual effort, even plans, chances, later terms, the cut-off and logged hours."""

from datetime import date, timedelta
from fractions import Fraction
from random import Random

import pytest

from diligent.planner import (
    Calendar,
    Contest,
    Course,
    Coursework,
    Prize,
    Rules,
    Term,
    advise,
    best_score,
    dumps,
    load,
)
from tests.oracles.planner import to_toml
from tests.planner.small_terms import TODAY, small_term

DONE = Course("Done", 100, 85)


def like(count, **keys):
    return [Course(f"C{number}", 4, **keys) for number in range(count)]


def aims(plan):
    return [course.mark for course in plan.courses if course.open]


@pytest.mark.parametrize(
    ("hours", "expected"), [(0, {70}), (120, {80}), (240, {85}), (480, {90}), (9999, {94})]
)
def test_a_usual_85_is_70_with_no_study_and_90_with_twice_as_much(hours, expected):
    assert set(aims(best_score(Term([DONE, *like(6, usual={"hours": 40})]), hours))) == expected


def test_usual_effort_does_not_depend_on_the_size_of_a_credit():
    scores = {
        best_score(Term([Course("A", credits, usual={"hours": 50, "mark": 65})]), 70).score
        for credits in (3, 20)
    }
    assert scores == {70}


@pytest.mark.parametrize(
    ("others", "keys", "mark"),
    [
        ([Course("Done", 1, "84.9")], {}, 84),
        ([], {"coursework": [Coursework("labs", 10, 90), Coursework("essay", 30, 70)]}, 75),
        ([], {}, 70),
        ([Course("Next", 9, 50, later=True)], {}, 70),
        ([DONE], {"mark": 90}, 91),
        ([Course("Done", 1, 100)], {}, 99),
    ],
)
def test_the_default_usual_mark(others, keys, mark):
    plan = best_score(Term([Course("A", 1, usual={"hours": 10}, **keys), *others]))
    assert (plan.courses[0].usual.mark, plan.hours) == (mark, 10)


def test_the_usual_hours_that_are_left_are_the_default_budget():
    term = Term([DONE, *like(2, usual={"hours": 40}, studied=10)])
    assert (best_score(term).hours, aims(best_score(term))) == (60, [85, 85])


def test_like_courses_end_within_one_aim():
    plan = best_score(Term([DONE, *like(6, open=True)]), "128")
    assert sorted(aims(plan)) == [88, 88, 88, 88, 89, 89]


def test_work_is_spread_by_credits_and_within_the_dates():
    def course(name, credits, **keys):
        return Course(name, credits, 70, study={90: 20 * credits}, **keys)

    assert aims(best_score(Term([course("A", 2), course("B", 3), course("C", 5)]), 100)) == [80] * 3
    soon, late = (TODAY + timedelta(days) for days in (2, 30))
    courses = [course("A", 1, date=soon), course("B", 1, date=late), course("C", 1, date=late)]
    plan = best_score(Term(courses, calendar=Calendar(2), today=TODAY), 30)
    assert aims(plan) == [74, 83, 83]


@pytest.mark.parametrize("seed", range(20))
def test_like_courses_are_even_whatever_the_budget(seed):
    random = Random(seed)
    term = Term([DONE, *like(random.randint(2, 9), mark=random.randint(55, 85), open=True)])
    marks = aims(best_score(term, random.randint(80, 400)))
    assert max(marks) - min(marks) <= 1


def test_a_prize_adds_its_expected_bonus_and_needs_no_break_even():
    prizes = [Prize("provincial", 30, 1, chance="60%"), Prize("national", 60, 3, chance=0.1)]
    term = Term([DONE], [Contest("Cup", prizes)])
    assert [best_score(term, hours).bonus for hours in (30, 60)] == [
        Fraction("0.6"),
        Fraction("0.8"),
    ]
    assert advise(term, hours=60).contests[0].break_even is None
    assert "prizes (expected) 0.8" in str(best_score(term, 60))


def test_a_prize_that_may_be_missed_is_never_needed(diligent, tmp_path):
    prize = Prize("gold", 30, 4, chance=0.5)
    (file := tmp_path / "plan.toml").write_text(
        dumps(Term([DONE, Course("A", 1, 60, study={70: 5})], [Contest("Cup", [prize])]))
    )
    assert "may be missed" in (english := diligent("plan", file, "--target", 86).out)
    assert "is needed" not in english
    assert "必须" not in diligent("plan", file, "--target", 86, "--lang", "zh").out


def test_a_result_replaces_the_chance(read):
    text = """[[course]]\nname = "A"\ncredits = 1\nmark = 80\n[[contest]]\nname = "Cup"\n"""
    text += 'prizes = [{ name = "gold", hours = 0, bonus = 2, chance = 0.25 }]\n'
    bonuses = [
        best_score(read(text + more)).bonus for more in ("", 'won = "gold"', "missed = true")
    ]
    assert bonuses == [Fraction(1, 2), 2, 0]


def test_a_cutoff_is_spread_over_the_courses_to_come_and_changes_no_plan():
    courses = [Course("Done", 60, 85), Course("A", 20, usual={"hours": 200})]
    alone = advise(Term(courses, cutoff=90))
    whole = advise(Term([*courses, Course("Next", 60, later=True)], cutoff=90))
    assert (alone.plan.score, alone.average_needed) == (85, 105)
    assert (whole.plan.score, whole.average_needed) == (85, Fraction(375, 4))
    assert any("more terms" in note for note in alone.plan.warnings)
    assert not any("more terms" in note for note in whole.plan.warnings)


def test_later_credits_leave_a_mean_of_grade_points_as_it_is():
    courses, rules = [Course("A", 3, 95), Course("B", 2, 71)], Rules(scale="us-4")
    with_later = Term([*courses, Course("Next", 60, later=True)], rules=rules)
    assert best_score(with_later).score == best_score(Term(courses, rules=rules)).score


def test_a_won_prize_does_not_lift_an_exam_that_was_sat_before_its_contest():
    exams = {"Before": date(2027, 1, 1), "After": date(2027, 1, 9)}
    courses = [Course(name, 1, 70, open=True, date=when) for name, when in exams.items()]
    prize = Prize("gold", 0, 1, lifts=dict.fromkeys(exams, 90))
    contest = Contest("Cup", [prize], date=date(2027, 1, 2))
    plan = best_score(Term(courses, [contest], calendar=Calendar(0), today=TODAY))
    assert aims(plan) == [70, 90]


@pytest.mark.parametrize("seed", range(3))
def test_following_the_plan_never_costs_score(seed):
    """Each day's blocks are logged, and each contest's planned prize is won on its day."""
    random, lived = Random(seed), 0
    for _ in range(40):
        written = small_term(random, formula=True, lived=True, forecast=True, bent=bool(seed))
        for contest in written["contest"]:
            if "date" in contest:  # a prize cannot have been won before its contest
                contest["prizes"] = [p | {"hours": p["hours"] or 1} for p in contest["prizes"]]
        if "calendar" not in written:
            continue
        things = {each["name"]: each for each in [*written["course"], *written["contest"]]}
        plan = None
        for today in (TODAY + timedelta(days) for days in range(8)):
            for prize in plan.contests if plan else ():
                if not prize.won and things[prize.name].get("date") == today:
                    things[prize.name]["won"] = prize.prize
            before, plan = (
                plan,
                best_score(load(("t.toml", to_toml(written).encode()), today=today)),
            )
            if before is None and not plan:
                break
            assert plan, to_toml(written)
            assert not before or plan.score >= before.score, to_toml(written)
            for block in (b for day in plan.schedule if day.date == today for b in day.blocks):
                log = things[block.name].get("studied", {})
                log = log if isinstance(log, dict) else {"earlier": log}
                things[block.name]["studied"] = log | {
                    str(today): log.get(str(today), 0) + block.hours
                }
                lived += 1
    assert lived > 10


COURSE = '[[course]]\nname = "A"\ncredits = 1\n'
CONTEST = (
    COURSE
    + 'mark = 80\n[[contest]]\nname = "Cup"\nprizes = [{ hours = 1, bonus = 1, chance = %s }]'
)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (CONTEST % "30", 'chance is 30; write a chance from 0 to 1, such as 0.3 or "30%"'),
        (CONTEST % "-0.1", "write a chance from 0 to 1"),
        (CONTEST % '"130%"', "write a chance from 0 to 1"),
        (COURSE + "mark = 50\nusual = { hours = 5 }\nstudy = [{ mark = 70, hours = 9 }]", "both"),
        (COURSE + "mark = 80\nusual = { hours = 5, mark = 80 }", "80 is not above the mark 80"),
        (COURSE + "usual = { mark = 80 }", "usual hours is missing"),
        (COURSE + "usual = {}", "usual hours is missing"),
        (COURSE + "usual = { hours = 0 }", "write a number above 0"),
        (COURSE + "usual = { hour = 5 }", 'did you mean "hours"'),
        (COURSE + "usual = { hours = 5, mark = 100 }", "above 0 and below 100"),
        (COURSE + "usual = 56", "write it as { hours = 56, mark = 85 }"),
        (COURSE + "usual = { hours = 5 }\nopen = false", "remove one or the other"),
        (COURSE + "later = true\ndate = 2027-01-05", "a later term takes no date"),
        (COURSE + "later = true\nusual = { hours = 5 }", "a later term takes no usual"),
        (COURSE + "later = true\nmark = 50\nstudy = [{ mark = 70, hours = 9 }]", "takes no study"),
    ],
)
def test_bad_input_gets_the_place_and_the_cure(refusal, text, said):
    told = refusal(text)
    assert told.startswith("1.toml, co")
    assert said in told
    assert "\n" not in told
