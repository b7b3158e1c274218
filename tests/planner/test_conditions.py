"""Means that must be reached, and formulas that only HiGHS takes."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from benchmarks import schools
from diligent.planner import Course, Group, Term, best_score, fewest_hours, load
from diligent.solver.highs import program
from tests.oracles.planner import Model, to_toml
from tests.planner.small_terms import TODAY, small_term

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data" / "formulas"


def test_the_answer_says_how_far_a_mean_clears_its_bar(diligent):
    assert (
        "81.00, which clears the minimum of 80 by 1." in diligent("plan", DATA / "floor.toml").out
    )
    found = json.loads(diligent("plan", DATA / "floor.toml", "--json").out)
    assert (found["parts"][0]["min_mean"], found["proof"]) == (80, "exact")


def test_the_reason_says_by_how_much_a_mean_is_short():
    result = best_score(load(DATA / "floor.toml"), 60)
    assert "must reach 80, and can come to 79.80, which is 0.2 short" in result.reason
    assert (result.nearest.hours, result.best_effort.mean) == (Fraction(200, 3), Fraction("79.8"))
    assert (result.best_effort.proved, result.best_effort.proof) == (False, None)


def test_a_mean_that_no_course_can_move_leaves_the_others_a_plan():
    courses = [Course("Old", 1, 70, group="Core"), Course("New", 1, 50, study={80: 30})]
    result = fewest_hours(Term(courses, groups=[Group("Core", mean_factor=1, min_mean=75)]))
    assert "the mean of Core must reach 75, and can come to 70.00" in result.reason
    assert (result.nearest, result.best_effort.courses[1].mark) == (None, 60)


@pytest.mark.parametrize("seed", range(2))
def test_the_best_effort_comes_as_near_as_any_plan(seed):
    random, seen = Random(seed), 0
    for _ in range(60):
        written = small_term(random, lived=True)
        written["rules"].pop("points", None)
        model, budget = Model(written, TODAY), random.randint(0, 12)
        marks = [
            way[1] - model.part(None, [0] * len(model.courses), way[2])["bonus"]
            for way in model.every_way()
            if way[0] <= budget and model.plans([way])
        ]
        if not marks:
            continue
        most = (max(marks) - model.rules["base_score"]) / model.rules["mean_factor"]
        written["rules"]["min_mean"] = min(most // 1 + 1, 100)
        result = best_score(load(("t.toml", to_toml(written).encode()), today=TODAY), budget)
        assert (result.best_effort.mean, result.best_effort.at_risk) == (most, ())
        seen += 1
    assert seen > 20


COURSE = '[[course]]\nname = "A"\ncredits = 1\nmark = 85\n'


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f'{COURSE}[[group]]\nname = "G"\nmin_mean = 80', "min_mean"),
        (
            f'[rules]\nmin_mean = 80\n{COURSE}group = "G"\n[[group]]\nname = "G"\nmean_factor = 1',
            "put it in the group",
        ),
        (f'[rules]\nmin_mean = 80\nscale = "us-4"\n{COURSE}', "give it in grade points"),
        (f"[rules]\nmin_mean = 3.0\n{COURSE}", "give it as a mark"),
        (f"[rules]\nmin_mean = 180\n{COURSE}", "from 0 to 100"),
    ],
)
def test_a_bar_with_no_mean_or_off_its_scale_is_refused(refusal, text, said):
    told = refusal(text)
    assert told.startswith("1.toml")
    assert said in told


def test_a_proof_by_highs_is_called_numeric(diligent):
    found = json.loads(diligent("plan", DATA / "two-caps.toml", "--json").out)
    assert (found["proved"], found["proof"]) == (True, "numeric")


def test_work_is_evened_only_within_a_mean():
    courses = [Course(n, 1, 70, study={90: 20}, group=g) for n, g in zip("ABC", "GGH", strict=True)]
    groups = [Group("G", mean_factor=2), Group("H", mean_factor=1, score_cap=72)]
    plan = best_score(Term(courses, groups=groups), 30)
    first, second, capped = (course.mark for course in plan.courses)
    assert (plan.score, abs(first - second) <= 1, capped <= 72) == (240, True, True)


def test_an_unfinished_search_by_highs_gives_a_true_bound(monkeypatch):
    term = load(("t.toml", to_toml(schools.term("groups, two bends", 3)).encode()))
    best = best_score(term)
    monkeypatch.setitem(program.OPTIONS, "mip_max_improving_sols", 1)
    plan = best_score(term, time_limit=60)
    assert plan.score <= best.score <= plan.score_bound
    assert plan.proof is None


@pytest.mark.parametrize(
    "words",
    [
        "examples/usual.toml",
        "tests/data/formulas/floor.toml",
        "examples/finals.toml --today 2100-01-04",
    ],
)
def test_a_usual_term_does_not_load_highs(words):
    code = "import sys, diligent.cli as c; c.main(); sys.exit('highspy' in sys.modules)"
    command = [sys.executable, "-c", code, "plan", *words.split()]
    assert subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0
