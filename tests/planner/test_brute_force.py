"""Every rule, in combination, against the oracle."""

from fractions import Fraction
from functools import partial
from random import Random

import pytest

from diligent.planner import advise, best_score, curve, dumps, fewest_hours, load
from diligent.planning import planner
from diligent.solver import highs, instance
from diligent.solver.portfolio import Solver
from tests.oracles.planner import Model, is_finished, is_open, to_toml, weight
from tests.planner.small_terms import TODAY, small_term

RULES = {
    "plain": {},
    "formula": {"formula": True},
    "lived": {"lived": True},
    "both": {"formula": True, "lived": True},
    "forecast": {"lived": True, "forecast": True},
    "all": {"formula": True, "lived": True, "forecast": True},
    "bent": {"formula": True, "bent": True},
    "bent and all": {"formula": True, "lived": True, "forecast": True, "bent": True},
}
ORACLES = {}  # All the searches are asked about the same terms, so the oracle's work is kept.


@pytest.fixture(params=["listed", "diagrams", "highs"])
def either_search(request, monkeypatch):
    if request.param == "diagrams":
        monkeypatch.setattr(instance, "FEW_SETS", 0)
    elif request.param == "highs":
        monkeypatch.setattr(planner, "Solver", partial(Solver, searches=[highs]))


def best_for_budget(plans, budget):
    return max(((s, -h) for h, s, _ in plans if h <= budget), default=None)


def best_for_target(plans, target):
    return max(((-h, s) for h, s, _ in plans if target is None or s >= target), default=None)


def small_terms(random, count, rules):
    """Each term that can be planned, with the oracle's model of it and every way to pass."""
    for _ in range(count):
        written = small_term(random, **RULES[rules])
        text = to_toml(written)
        if text not in ORACLES:
            model = Model(written, TODAY)
            ORACLES[text] = model, list(model.every_way())
        model, ways = ORACLES[text]
        term = load(("term.toml", text.encode()), today=TODAY)
        yield model, term, ways


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("seed", range(3))
def test_both_questions(seed, rules, either_search):
    random = Random(seed)
    for model, term, ways in small_terms(random, 40, rules):
        plans = model.plans(ways)
        hours, score, *_ = random.choice(ways or [(5, 90)])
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
        if model.calendar and plans:
            unlimited = best_score(term)
            assert (unlimited.score, -unlimited.hours) == best_for_budget(plans, 1000)
        elif any("min_mean" in group for group in model.groups.values()):
            assert plans or plan.best_effort
        elif model.calendar and (works := [way[3] for way in ways if model.obeys(way[2])]):
            check_shortfall(model, works, plan.why.values)
        assert load(("saved.toml", dumps(term).encode()), today=TODAY) == term


def check_shortfall(model, works, told):
    for when in sorted({model.due(thing) for work in works for _, thing in work}):
        if (least := min(model.excess(work, when) for work in works)) > 0:
            break
        works = [work for work in works if model.excess(work, when) <= 0]
    assert (told["date"], told["missing"]) == (str(when), least)


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("seed", range(2))
def test_advice_and_curve(seed, rules, either_search):
    random = Random(seed)
    for model, term, ways in small_terms(random, 25, rules):
        if not (plans := model.plans(ways)):
            continue
        budget, target, _ = random.choice(plans)
        by_budget, by_target = advise(term, hours=budget), advise(term, target=target)
        plan = by_budget.plan

        assert by_budget.hours_to_pass == min(hours for hours, _, _ in plans)
        assert by_budget.score_with_ten_more_hours == best_for_budget(plans, budget + 10)[0]
        for score, marks in (
            (by_budget.score_without_new_prizes, model.marks(plan)),
            (by_budget.score_now, list(map(model.now, model.courses))),
        ):
            assert score == max(model.score(marks, won) for won in model.won_sets())
        check_average(model, target, by_target.average_needed)
        check_risk(model, by_budget)
        if model.calendar:
            longer = best_for_budget(model.plans(ways, more=1), 1000)[0]
            assert advise(term).score_with_an_hour_a_day == longer
        for index, worths in enumerate(zip(by_budget.contests, by_target.contests, strict=True)):
            either = model.plans(ways, but=index)
            for new, side in (False, "without"), (True, "with_new_prize"):
                some = [p for p in either if bool(p[2][index] and p[2][index]["hours"]) == new]
                highest, quickest = best_for_budget(some, budget), best_for_target(some, target)
                assert getattr(worths[0], side) == (highest and highest[0])
                assert getattr(worths[1], side) == (quickest and -quickest[0])

        hours, scores = zip(*curve(term, step=3).points, strict=True)
        best = [best_for_budget(plans, budget) for budget in hours]
        assert list(scores) == [found and found[0] for found in best]
        assert scores.index(max(score for _, score, _ in plans)) == len(hours) - 1


def check_risk(model, advice):
    plan, picked = advice.plan, model.picked(advice.plan)
    marks = model.marks(plan)
    short = [m - 2 if is_open(c) else m for c, m in zip(model.courses, marks, strict=True)]
    assert advice.score_if_short == model.score(short, picked)
    opened = [(c, mark) for c, mark in zip(model.courses, short, strict=True) if is_open(c)]
    assert list(advice.failing_if_short) == [c["name"] for c, m in opened if m < model.pass_mark(c)]
    for index, worth in enumerate(advice.contests):
        win, without = worth.with_new_prize, worth.without
        if win is None or without is None or win <= without:
            assert worth.break_even is None
        elif model.contests[index].get("enter") is False:
            continue
        elif picked[index].get("chance", 1) < 1:
            assert worth.break_even is None
        else:
            missed = [*picked[:index], None, *picked[index + 1 :]]
            instead = [
                [*missed[:at], prize, *missed[at + 1 :]]
                for at, contest in enumerate(model.contests)
                for prize in contest["prizes"]
                if not missed[at] and not prize["hours"]
            ]
            lose = max(
                model.score(marks, each) for each in [missed, *instead] if model.allows(each)
            )
            chance = max(0, (without - lose) / (win - lose)) if win > lose else None
            assert worth.break_even == chance


def check_average(model, target, average):
    def score(common):
        values = [
            model.value(c, c.get("mark")) if is_finished(c) else common for c in model.courses
        ]
        return max(model.total(values, won) for won in model.won_sets())

    if average is None:
        assert score(10**6) < target or all(is_finished(c) or not weight(c) for c in model.courses)
    else:
        assert score(average) >= target
        assert average <= 0 or score(average - Fraction(1, 10**9)) < target
