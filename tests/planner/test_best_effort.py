"""Where not everything can pass, there is still something to do."""

import json
from datetime import date
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest

from diligent.planner import Calendar, Contest, Course, Prize, Term, best_score, fewest_hours, load
from tests.oracles.planner import Model, is_open, to_toml
from tests.planner.small_terms import TODAY, small_term

SHORT = Path(__file__).parents[1] / "data" / "forecast" / "short.toml"


def most_credits(model, budget):
    """The most credits that pass, over every set of prizes and every set of courses."""
    opened, best = [c for c in model.courses if is_open(c)], 0
    for picked in model.sets():
        if any(
            c.get("enter") is False and p and p["hours"]
            for c, p in zip(model.contests, picked, strict=True)
        ):
            continue
        options = []
        for course in model.courses:
            costs = (
                model.costs(course, model.start(course, list(filter(None, picked))))
                if course in opened
                else {}
            )
            passing = [hours for mark, hours in costs.items() if mark >= model.rules["pass_mark"]]
            options.append(
                [(0, 0)] + [(course["credits"], min(passing, default=0))] * bool(passing)
            )
        for chosen in product(*options):
            credits, hours = zip(*chosen, strict=True)
            work = model.work(picked, hours)
            if model.fits(work) and sum(each for each, _ in work) <= budget:
                best = max(best, sum(credits))
    return best


@pytest.mark.parametrize("seed", range(3))
def test_it_passes_the_most_credits_that_can_pass(seed):
    random, seen = Random(seed), 0
    for _ in range(80):
        written = small_term(random, lived=True, forecast=True)
        written["rules"]["pass_mark"], budget = random.randint(91, 95), random.randint(0, 9)
        model = Model(written, TODAY)
        result = best_score(load(("term.toml", to_toml(written).encode()), today=TODAY), budget)
        if result:
            continue
        plan, seen = result.best_effort, seen + 1
        pairs = [pair for pair in zip(model.courses, plan.courses, strict=True) if pair[1].open]
        passed = [p.credits for _, p in pairs if p.mark >= model.rules["pass_mark"]]
        assert sum(passed) == most_credits(model, budget)
        short = {p.name for course, p in pairs if p.mark < model.pass_mark(course)}
        assert short == set(plan.at_risk) - {c["name"] for c in model.contests if c.get("enter")}
        assert plan.hours <= budget
        assert not plan.proved
        assert plan.score == model.score(model.marks(plan), model.picked(plan))
        if model.calendar:
            model.replay_schedule(plan)
    assert seen > 25


def test_the_course_at_risk_gets_the_time_that_the_others_do_not_need(diligent):
    outcome = diligent("plan", SHORT, "--today", "2027-01-04", "--json")
    effort = json.loads(outcome.out)["best_effort"]
    assert (outcome.code, effort["at_risk"]) == (1, ["Analysis"])
    assert [(c["mark"], c["hours"]) for c in effort["courses"]] == [(60, 2), (49.5, 26), (80, 10)]
    assert sum(block["hours"] for day in effort["schedule"] for block in day["blocks"]) == 38


def test_the_terminal_the_page_and_the_calendar_file_show_it(diligent, tmp_path):
    page, events = tmp_path / "plan.html", tmp_path / "plan.ics"
    outcome = diligent("plan", SHORT, "--today", "2027-01-04", "--html", page, "--ics", events)
    assert outcome.code == 1
    for text in outcome.out, page.read_text(encoding="utf-8"):
        assert "is short by 14 hours" in text
        assert "Analysis falls short" in text
        assert "Tue 5 Jan" in text
        assert "ran out of time" not in text
    assert b"Analysis" in events.read_bytes()


def test_of_two_at_risk_the_one_nearer_a_pass_gets_the_time():
    exam = date(2027, 1, 14)
    courses = [Course(n, 3, 30, study={60: h}, date=exam) for n, h in [("A", 90), ("B", 30)]]
    plan = best_score(Term(courses, calendar=Calendar(2), today=TODAY)).best_effort
    assert [course.hours for course in plan.courses] == [0, 20]


def test_a_contest_is_given_up_before_a_pass_is():
    contest = Contest("Cup", [Prize("gold", 10, 3)], enter=True)
    plan = best_score(Term([Course("A", 3, 50, study={60: 10})], [contest]), 12).best_effort
    assert (plan.at_risk, plan.contests, plan.courses[0].mark) == (("Cup",), (), 60)


def test_a_target_out_of_reach_keeps_the_nearest_schedule(diligent, tmp_path):
    text = SHORT.read_text(encoding="utf-8").replace("hours = 40", "hours = 4")
    (file := tmp_path / "plan.toml").write_text(text, encoding="utf-8")
    words = "plan", file, "--today", "2027-01-04", "--target", "95"
    found = json.loads(diligent(*words, "--json").out)
    blocks = [block for day in found["nearest"]["schedule"] for block in day["blocks"]]
    assert found["best_effort"] is None
    assert sum(block["hours"] for block in blocks) == 20
    assert "The coming week" in diligent(*words).out


def test_a_course_that_no_hours_can_pass_leaves_the_others_a_plan():
    courses = [Course("A", 1, 40, study={50: 5}), Course("B", 1, 50, study={80: 30})]
    plan = fewest_hours(Term(courses), 60).best_effort
    assert (plan.at_risk, plan.score, plan.hours) == (("A",), 60, Fraction(25))
