"""The wrong results of a release, each with all that has changed in it. Nothing else may."""

import json

import pytest

from tests.released.calls import HERE, outcome
from tests.released.test_released import as_released

# 0a26e27 called a plan proved although it had held a course at a pass.
CORRECTIONS = {
    "plan tests/data/held/school-cap.toml": {"proved": False},
    "plan tests/data/held/school-cap.toml --target 69": {"proved": False},
    "plan tests/data/held/school-cap.toml --target 80": {"nearest.proved": False},
}
RELEASED = json.loads((HERE / "0a26e27-wrong.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("command", CORRECTIONS)
def test_only_the_wrong_part_has_changed(command):
    expected = RELEASED[command]
    for path, value in CORRECTIONS[command].items():
        *parents, key = path.split(".")
        part = expected["json"][parents[0]] if parents else expected["json"]
        assert part[key] != value
        part[key] = value
    assert as_released(outcome(["command", *command.split()]), expected) == expected
