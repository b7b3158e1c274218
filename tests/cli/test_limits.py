"""What a student gets when the search is cut short, by its steps or by the clock."""

import json
import re
from fractions import Fraction
from itertools import count

import pytest

from benchmarks import schools
from diligent.planner import TooMuchWorkError, best_score, fewest_hours, load
from diligent.planning import planner as planning
from diligent.solver import goal, portfolio
from tests.app.conftest import Tab
from tests.oracles.planner import Model, to_toml

WRITTEN = schools.term("groups", 2)


@pytest.fixture
def term(tmp_path):
    (tmp_path / "term.toml").write_text(to_toml(WRITTEN))
    return tmp_path / "term.toml"


@pytest.fixture
def clock(monkeypatch):
    """Each look at it takes a millisecond, so that no test depends on the machine's speed."""
    ticks = count()
    for module in portfolio, planning:
        monkeypatch.setattr(module, "monotonic", lambda: next(ticks) / 1000)
    return ticks


@pytest.fixture
def few_steps(monkeypatch, term):
    """Gives the proved plan, and then leaves enough steps to find a plan but not to prove it."""
    best = best_score(load(term))
    monkeypatch.setattr(goal, "MAX_STEPS", 75_000)
    return best


def test_past_the_step_limit_people_get_a_plan_and_a_bound(diligent, term, few_steps):
    page, tab = term.with_suffix(".html"), Tab()
    done = diligent("plan", term, "--html", page)
    tab.open(term)
    assert done.code == 0
    for text in done.out, page.read_text(encoding="utf-8"), "".join(tab.parts().values()):
        assert "Score found:" in text
        assert "Best score" not in text
        assert Fraction(re.search(r"none scores more than ([\d.]+)\.", text)[1]) >= few_steps.score
        assert "There is no advice" in text
    assert "There is no curve" in page.read_text(encoding="utf-8")


def test_programs_get_a_proof_unless_they_set_a_time_limit(diligent, term, few_steps):
    assert diligent("plan", term, "--json").code == 2
    with pytest.raises(TooMuchWorkError):
        best_score(load(term))
    found = json.loads(diligent("plan", term, "--json", "--time-limit", 600).out)
    assert (found["feasible"], found["proved"]) == (True, False)
    assert Fraction(found["score_exact"]) <= few_steps.score <= Fraction(found["score_bound_exact"])


def test_a_time_limit_gives_a_real_plan_and_a_true_bound(term, clock):
    loaded = load(term)
    best = best_score(loaded)
    quickest = fewest_hours(loaded, best.score - 1)
    for limit in "0.001", "0.2":  # within the first, no plan is found, and so the search goes on
        began = next(clock)
        plan = best_score(loaded, time_limit=limit)
        assert next(clock) - began < 1000 * float(limit) + 500
        Model(WRITTEN).replay(plan)
        assert plan.score <= best.score <= (plan.score_bound or plan.score)
        fast = fewest_hours(loaded, best.score - 1, time_limit=limit)
        assert fast.hours_bound <= quickest.hours <= fast.hours
    assert not plan.proved
    assert "may exist" in str(plan)
    assert best_score(loaded, time_limit=10**6) == best


def test_advice_that_runs_out_of_time_does_not_cost_the_plan(diligent, term, clock):
    found = json.loads(diligent("plan", term, "--json", "--time-limit", 5).out)
    assert found["proved"]
    assert Fraction(found["score_exact"]) == best_score(load(term)).score
    assert "advice" not in found
    assert "There is no advice" in found["warnings"][-1]


def test_a_nearest_plan_that_is_not_proved_is_not_called_the_highest(
    diligent, term, few_steps, monkeypatch
):
    stopped = planning.Planner.within
    monkeypatch.setattr(
        planning.Planner, "best", property(lambda self: stopped(self, Fraction(WRITTEN["hours"])))
    )
    done = diligent("plan", term, "--target", 200)
    assert done.code == 1
    assert done.out.startswith("No plan reaches 200 on these estimates.\n")
    assert "may exist" in done.out


def test_a_bad_time_limit_is_named(diligent, term):
    assert (
        '--time-limit is "0"; write a number above 0'
        in diligent("plan", term, "--time-limit", 0).err
    )
