import hashlib
from pathlib import Path

import pytest

from diligent.kit.drafts import file_text
from diligent.kit.families import FAMILIES, generate
from diligent.kit.speed_families import SPEED_FAMILIES
from diligent.kit.validator import first_violation
from tests.kit.tools import cpython, output_of
from tests.oracles.contest import by_table

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_valid_and_documented(family):
    texts = [file_text(generate(family, seed)) for seed in (0, 7)]
    assert [first_violation(text.encode()) for text in texts] == [None, None]
    assert (texts[0] == texts[1]) == (family in ("sample", "edges"))
    assert f"`{family}`" in (ROOT / "docs" / "reference" / "kit.md").read_text(encoding="utf-8")


def test_a_seed_keeps_its_bytes():
    text = "".join(file_text(generate(name, 3)) for name in FAMILIES if name not in SPEED_FAMILIES)
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "1e473ae0083cd252"


def test_another_python_gives_the_same_bytes():
    script = (
        "from diligent.kit import drafts, families\n"
        "for name in families.FAMILIES: print(end=drafts.file_text(families.generate(name, 3)))"
    )
    theirs = output_of([cpython("3.13"), "-B", "-c", script], cwd=ROOT / "src")
    assert theirs == "".join(file_text(generate(name, 3)) for name in FAMILIES)


def test_ties_are_ties():
    scores = [by_table(d.budget, d.courses, d.prizes) for d in generate("ties", 1)]
    assert {(score * 100).denominator for score in scores} == {2}


def test_the_sample_is_the_contests():
    assert file_text(generate("sample", 1)) == (ROOT / "examples" / "contest.in").read_text()
