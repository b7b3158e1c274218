"""Sample files against answers that a separate exact method gave."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data"
SAMPLES = [
    pytest.param(listing.parent, sample, id=" ".join(sample["args"][1:]))
    for listing in sorted(DATA.glob("*/expected.json"))
    for sample in json.loads(listing.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize(("folder", "sample"), SAMPLES)
def test_sample(diligent, monkeypatch, folder, sample):
    monkeypatch.chdir(folder)
    outcome = diligent(*sample["args"], "--json")
    assert outcome.code in ([sample["exit"]] if "exit" in sample else [0, 2])
    found = json.loads(outcome.out) if outcome.code < 2 else {}
    for key in {"score_exact", "hours_exact"} & set(sample):
        assert found[key] == sample[key]
    for name in sample.get("left_out", []):
        assert name in [row["name"] for row in found["left_out"]]
    for text in sample.get("warns", []):
        assert text in " ".join(found["warnings"])
    reasons = [row["reason"] for row in found.get("left_out", [])]
    for text in sample.get("says", []):  # in a question, a warning or a reason for leaving out
        assert text in " ".join([outcome.err, *found.get("warnings", []), *reasons])
    for text in sample.get("mentions", []):
        assert text in (outcome.out or outcome.err)
