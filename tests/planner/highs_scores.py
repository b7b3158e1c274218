"""HiGHS's best score for a term. Those that take it long are kept, by the term's text.

To work them out again: RECORD_HIGHS=1 pytest -n0 tests/planner/test_planning.py
"""

import json
import os
from fractions import Fraction
from hashlib import sha256
from pathlib import Path

from benchmarks.highs_term import by_highs
from tests.oracles.planner import to_toml

FILE = Path(__file__).with_suffix(".json")
LONG = 0.3  # seconds
KEPT = {} if "RECORD_HIGHS" in os.environ else json.loads(FILE.read_text(encoding="utf-8"))


def best_by_highs(written):
    key = sha256(to_toml(written).encode()).hexdigest()[:16]
    if key in KEPT:
        return Fraction(KEPT[key])
    score, seconds = by_highs(written)
    if "RECORD_HIGHS" in os.environ and seconds > LONG:
        KEPT[key] = str(score)
        FILE.write_text(json.dumps(KEPT, indent=2) + "\n", encoding="utf-8")
    return score
