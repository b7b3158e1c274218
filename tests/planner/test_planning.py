from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from benchmarks import formulas, schools, terms
from diligent import judge
from diligent.planner import (
    Contest,
    Course,
    Prize,
    Rules,
    Term,
    advise,
    best_score,
    fewest_hours,
    load,
)
from diligent.schools.listing import school_names
from diligent.solver import goal
from tests.oracles.planner import Model, to_toml
from tests.planner.highs_scores import best_by_highs

DATA = Path(__file__).parents[1] / "data"


def loaded(written):
    return load(("term.toml", to_toml(written).encode()), today=terms.TODAY)


@pytest.mark.parametrize(("size", "seed"), [("usual", 0), ("usual", 1), ("usual", 2), ("large", 0)])
@pytest.mark.parametrize("every_rule", [False, True])
def test_full_size_matches_highs(size, seed, every_rule):
    written = terms.term(terms.SIZES[size], seed, limited=every_rule)
    if every_rule:
        written["rules"] |= {"mean_factor": Fraction(9, 10), "base_score": 2}
        written["group"] = [{"name": "G", "max_contests": 1}, {"name": "H", "bonus_cap": 1}]
        for contest, group in zip(written["contest"], "GHGHH", strict=False):
            contest["group"] = group
        written["contest"][1]["prizes"][0]["hours"] = 0
        written["course"][0]["weight"] = Fraction(3, 2)
        written["course"][-1] = {"name": "Assumed", "credits": 3, "open": True}
    plan = best_score(loaded(written))
    Model(written).replay(plan)
    assert plan.hours <= written["hours"]
    assert plan.score == best_by_highs(written)


@pytest.mark.parametrize(
    ("family", "seed"),
    [*product(schools.FAMILIES, [3, 4, 5, 6]), ("groups, points", 410)],  # too hard for diagrams
)
def test_one_prize_table_matches_highs(family, seed):
    written = schools.term(family, seed)
    plan = best_score(loaded(written))
    Model(written, terms.TODAY).replay(plan)
    assert "calendar" in written or plan.hours <= written["hours"]
    assert plan.score == best_by_highs(written)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("school", school_names())
def test_each_schools_formula_matches_highs(school, seed):
    written = formulas.term(school, seed)
    plan = best_score(loaded(written))
    Model(written).replay(plan)
    assert plan.hours <= written["hours"]
    assert plan.score == best_by_highs(written)


@pytest.mark.parametrize("seed", range(6))
def test_a_dated_term_matches_highs(seed):
    written = terms.dated(seed, limited=seed % 2)
    if seed > 3:
        written["rules"]["convert"] = [[60, 60], [78, 74], [100, 120]]
        written["contest"][0] |= {"enter": True, "studied": 5}
        written["course"][0] |= {"coursework": [{"name": "labs", "share": 30, "mark": 90}]}
        written["course"][1] |= {"studied": 12}
    plan = best_score(loaded(written))
    Model(written, terms.TODAY).replay(plan)
    assert plan.score == best_by_highs(written)
    assert any(deadline.is_full for deadline in plan.deadlines[:-1])


@pytest.mark.parametrize("name", ["sample", "edges", "large"])
def test_a_contest_case_as_a_term_gives_the_judges_answer(name):
    for case in judge.parse((DATA / "judge" / f"{name}.in").read_bytes()):
        courses = [
            Course(str(n), c.weight, 0, study={10 * x: sum(c.times[:x]) for x in range(1, 11)})
            for n, c in enumerate(case.courses)
        ]
        contests = [
            Contest(
                str(number),
                [
                    Prize(
                        "prize",
                        p.time,
                        points,
                        lifts={str(n): 10 * x for n, x in enumerate(p.levels)},
                    )
                    for points, p in enumerate(prizes, 1)
                ],
            )
            for number, prizes in enumerate(case.contests)
        ]
        plan = best_score(Term(courses, contests, rules=Rules(interpolate=False)), case.budget)
        expected = judge.solve(case)
        assert (plan.score if plan else None) == (expected and expected.score)


def test_the_average_that_a_target_needs():
    courses = [Course("Done", 3, 80), Course("Open", 1, 70, study={100: 30})]
    term = Term(courses, [Contest("Won", [Prize("gold", 0, 1)])], rules=Rules(mean_factor=0.5))
    assert advise(term, target=42).average_needed == 88


def test_each_reason_for_no_plan():
    steep = Course("Steep", 1, 40, study={70: 30})
    stuck = [Course(name, 1, 40, study={50: 5}) for name in ("One", "Two")]
    rescue = Contest("C", [Prize(c.name, 1, 0, lifts={c.name: 60}) for c in stuck])
    short, high = best_score(Term([steep]), 12.5), fewest_hours(Term([steep]), 71)
    assert "takes 20 hours, 7.5 more than" in short.reason
    assert short.nearest.score == 60
    assert "70.00, takes 30 hours" in high.reason
    assert "One (50) and Two (50)" in fewest_hours(Term([steep, *stuck])).reason
    assert "cannot all count" in fewest_hours(Term(stuck, [rescue])).reason


def test_an_unproved_plan_is_never_returned(monkeypatch):
    monkeypatch.setattr(goal, "MAX_STEPS", 500)
    with pytest.raises(judge.TooMuchWorkError, match="limit of 500 search steps"):
        best_score(loaded(terms.term(terms.SIZES["usual"], 0, limited=False)))
