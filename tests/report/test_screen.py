"""A pipe's text is laid out without rich, and just as rich would do it."""

from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))


@pytest.mark.parametrize("words", ["plan", "plan --lang zh --target 999", "curve --step 20"])
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_both_layouts_agree(diligent, monkeypatch, path, words):
    command = *words.split(), path, "--today", "2027-01-04"
    plain = diligent(*command).out
    monkeypatch.setattr("diligent.report.screen._AS_A_TERMINAL", ["LC_ALL"])
    assert "─" in plain
    assert diligent(*command).out == plain
