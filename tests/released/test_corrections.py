"""The wrong results of a release, and what has taken their place."""

import json

import pytest

from tests.released.calls import HERE, outcome

# 0a26e27 held 高等数学 at a pass. From 68, each of its marks adds 0.6 and takes 1.6 hours.
CORRECTIONS = {
    "plan tests/data/held/school-cap.toml": ("85", "58"),
    "plan tests/data/held/school-cap.toml --target 69": ("346/5", "16/5"),
    "plan tests/data/held/school-cap.toml --target 80": ("80", "32"),
}
RELEASED = json.loads((HERE / "0a26e27-wrong.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("command", CORRECTIONS)
def test_a_better_plan_is_found_and_has_the_same_keys(command):
    old, new = RELEASED[command]["json"], outcome(["command", *command.split()])["json"]
    assert (new["score_exact"], new["hours_exact"]) == CORRECTIONS[command]
    assert (old.get("score_exact"), old.get("hours_exact")) != CORRECTIONS[command]
    assert old.keys() - {"nearest"} <= new.keys()
