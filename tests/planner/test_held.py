"""A course that is held at a pass may hide a better plan, so nothing is then claimed as proved."""

import json
import re
from pathlib import Path

import pytest

from diligent.planner import best_score, curve, fewest_hours, load

DATA = Path(__file__).parents[1] / "data" / "held"
CAPPED = DATA / "school-cap.toml"  # 85 can be reached, in 58 hours
LIFTED = DATA / "lift-to-pass.toml"  # a prize would pass the course that is held
CLAIMS = "Best score|highest score (?!found)|out of reach|cannot|No other plan|fewest"


def test_the_bounds_hold_for_the_plan_that_was_missed():
    plan, quick = best_score(load(CAPPED)), fewest_hours(load(CAPPED), 69)
    assert (plan.score, plan.proved, quick.proved) == (70, False, False)
    assert plan.score_bound >= 85
    assert quick.hours_bound <= quick.hours
    assert not curve(load(CAPPED)).best.proved


def test_a_target_is_not_called_out_of_reach():
    result = fewest_hours(load(CAPPED), 80)
    assert "one may exist" in result.reason
    assert not result.nearest.proved


def test_a_pass_is_not_called_out_of_reach():
    reason = best_score(load(LIFTED)).reason
    assert reason.startswith("No plan was found that passes in the time, but one may exist")
    assert "Calculus (58)" in reason.partition("Without them")[2]


@pytest.mark.parametrize("words", ["plan", "plan --target 69", "plan --target 80", "curve"])
def test_the_command_claims_no_more(diligent, words):
    command, *flags = words.split()
    assert not re.search(CLAIMS, diligent(command, CAPPED, *flags).out)
    found = json.loads(diligent(command, CAPPED, *flags, "--json").out)
    assert (found.get("nearest") or found)["proved"] is False
    assert not re.search(CLAIMS, found.get("reason", ""))


def test_with_nothing_held_the_plan_is_proved(read):
    text = CAPPED.read_text(encoding="utf-8").replace("study = [{ mark = 95, hours = 10 }]", "")
    assert best_score(read(text, extension="toml")).proved
