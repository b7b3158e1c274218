from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from benchmarks import schools, terms
from diligent import judge
from diligent.planner import (
    Contest,
    Course,
    Prize,
    Rules,
    Term,
    advise,
    best_score,
    curve,
    fewest_hours,
    load,
)
from diligent.solver import goal
from diligent.solver.many import solver
from tests.oracles.planner import Model, to_toml

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture(params=["listed", "diagrams"])
def either_search(request, monkeypatch):
    if request.param == "diagrams":
        monkeypatch.setattr(solver, "FEW_SETS", 0)


@pytest.fixture
def loaded(tmp_path):
    def through_a_file(term):
        (tmp_path / "term.toml").write_text(to_toml(term))
        return load(tmp_path / "term.toml")

    return through_a_file


def small_term(random):
    """Every rule turns up now and then. Marks are near the top, so that the aims are few."""

    def number(low, high):
        over = random.choice([1, 1, 2, 3])
        return Fraction(random.randint(low * over, high * over), over)

    def some(chance=0.4, **keys):
        return {key: value for key, value in keys.items() if random.random() < chance}

    def limits():
        return some(max_contests=random.randint(0, 2), bonus_cap=number(0, 3))

    courses = [{"name": "Done", "credits": number(1, 4), "mark": number(88, 93)}]
    for name in ["A", "B", "C"][: random.randint(0, 3)]:
        course = {"name": name, "credits": number(0, 3), **some(weight=number(0, 2))}
        if random.random() < 0.25:
            course |= {"open": True, **some(mark=number(89, 96))}
        else:
            mark, hours, study = number(87, 92), 0, []
            course["mark"] = mark
            for _ in range(random.randint(1, 2)):
                mark, hours = mark + number(1, 3), hours + number(0, 6)
                study.insert(0, {"mark": mark, "hours": hours})
            course["study"] = study
        courses.append(course)
    contests = [
        {
            "name": f"Contest {contest}",
            **some(0.6, group=random.choice(["G", "H"])),
            "prizes": [
                {
                    "name": f"Prize {prize}",
                    "hours": random.choice([0, number(0, 8), number(0, 8)]),
                    "bonus": number(0, 2),
                    "lifts": some(0.3, **{course["name"]: number(87, 97) for course in courses}),
                }
                for prize in range(random.randint(1, 2))
            ],
        }
        for contest in range(random.randint(0, 3))
    ]
    rules = limits() | some(
        pass_mark=number(88, 93),
        mean_factor=number(1, 2) / 2,
        base_score=number(-3, 3),
        interpolate=False,
        pace=number(1, 2),
        points=[[94, number(3, 4)], [number(89, 92), number(1, 3)]],
    )
    groups = [{"name": name, **limits()} for name in "GH"]
    return {"rules": rules, "course": courses, "group": groups, "contest": contests}


def best_for_budget(plans, budget):
    return max(((s, -h) for h, s, _ in plans if h <= budget), default=None)


def best_for_target(plans, target):
    return max(((-h, s) for h, s, _ in plans if target is None or s >= target), default=None)


@pytest.mark.parametrize("seed", range(8))
def test_small_terms_match_brute_force(seed, loaded, either_search):
    random = Random(seed)
    for _ in range(40):
        written = small_term(random)
        model, term = Model(written), loaded(written)
        plans = list(model.every_plan())
        hours, score, _ = random.choice(plans or [(5, 90, ())])
        nudge = random.choice([0, 0, Fraction(1, 1000)])
        budget, target = max(0, hours - nudge), random.choice([None, score + nudge, score + 2])

        plan = best_score(term, budget)
        assert ((plan.score, -plan.hours) if plan else None) == best_for_budget(plans, budget)
        other = fewest_hours(term, target)
        assert ((-other.hours, other.score) if other else None) == best_for_target(plans, target)
        for result in plan, other:
            assert bool(result or result.nearest) == bool(plans)
            if plans:
                model.replay(result or result.nearest)


@pytest.mark.parametrize("seed", range(4))
def test_advice_and_curve_match_brute_force(seed, loaded, either_search):
    random = Random(seed)
    for _ in range(25):
        written = small_term(random)
        model, term = Model(written), loaded(written)
        if not (plans := list(model.every_plan())):
            continue
        budget, target, _ = random.choice(plans)
        by_budget, by_target = advise(term, hours=budget), advise(term, target=target)
        plan = by_budget.plan

        assert by_budget.hours_to_pass == min(hours for hours, _, _ in plans)
        assert by_budget.score_with_ten_more_hours == best_for_budget(plans, budget + 10)[0]
        won = model.best_won_bonus() + model.rules["base_score"]
        shares = [model.share(c, p.mark) for c, p in zip(model.courses, plan.courses, strict=True)]
        assert by_budget.score_without_new_prizes == won + sum(shares)
        assert by_budget.score_now == won + sum(
            model.share(c, model.start(c, [])) for c in model.courses
        )
        for index, (scored, timed) in enumerate(
            zip(by_budget.contests, by_target.contests, strict=True)
        ):
            for new, side in (False, "without"), (True, "with_new_prize"):
                some = [p for p in plans if bool(p[2][index] and p[2][index]["hours"]) == new]
                highest, quickest = best_for_budget(some, budget), best_for_target(some, target)
                assert getattr(scored, side) == (highest and highest[0])
                assert getattr(timed, side) == (quickest and -quickest[0])

        hours, scores = zip(*curve(term, step=3).points, strict=True)
        best = [best_for_budget(plans, budget) for budget in hours]
        assert list(scores) == [found and found[0] for found in best]
        assert scores.index(max(score for _, score, _ in plans)) == len(hours) - 1


@pytest.mark.parametrize(("size", "seed"), [("usual", 0), ("usual", 1), ("usual", 2), ("large", 0)])
@pytest.mark.parametrize("every_rule", [False, True])
def test_full_size_matches_highs(size, seed, every_rule, loaded):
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
    assert plan.score == terms.by_highs(written)[0]


@pytest.mark.parametrize("seed", [3, 4, 5, 6])
@pytest.mark.parametrize("family", schools.FAMILIES)
def test_one_prize_table_matches_highs(family, seed, loaded):
    written = schools.term(family, seed)
    plan = best_score(loaded(written))
    Model(written).replay(plan)
    assert plan.hours <= written["hours"]
    assert plan.score == terms.by_highs(written)[0]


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


def test_an_unproved_plan_is_never_returned(monkeypatch, loaded):
    monkeypatch.setattr(goal, "MAX_STEPS", 500)
    with pytest.raises(judge.TooMuchWorkError, match="limit of 500 search steps"):
        best_score(loaded(terms.term(terms.SIZES["usual"], 0, limited=False)))
