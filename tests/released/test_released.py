"""What a release answered, main still answers. It may only add to it."""

import gzip
import json
from collections import Counter, defaultdict
from copy import deepcopy
from fractions import Fraction

import pytest

from tests.released.calls import HERE, outcome

AIM = {"mark", "points", "letter", "hours", "hours_exact"}
RECORDS = defaultdict(dict)  # what each release answered, by the call, which is made only once
for path in sorted(HERE.glob("*.jsonl.gz")):
    for call, expected in map(json.loads, gzip.decompress(path.read_bytes()).splitlines()):
        RECORDS[tuple(call)][path.name[:7]] = expected


def strain(courses):
    """Less for a plan that spreads the same hours more evenly."""
    numbers = [
        [
            Fraction(str(course[key]).removeprefix("Fraction").strip("()"))
            for key in ("hours", "credits")
        ]
        for course in courses
    ]
    return sum(hours**2 / credits for hours, credits in numbers if credits)


def as_released(found, released):
    """`found`, without the keys that have been added since.

    It may be a more even plan of the same score and hours.
    """
    if isinstance(released, dict) and isinstance(found, dict):
        if "courses" in released and isinstance(found.get("score"), str | int | float):
            pairs = list(zip(found["courses"], released["courses"], strict=True))
            if strain(found["courses"]) < strain(released["courses"]) - Fraction(1, 1000):
                courses = [new | {key: old[key] for key in AIM & old.keys()} for new, old in pairs]
                found = found | {"courses": courses}
        kept = {key: as_released(found.get(key, "missing"), released[key]) for key in released}
        if released.get("nearest"):  # the won prizes that the nearest plan drops come last
            kept["left_out"] = kept["left_out"][: len(released["left_out"])]
        return kept
    if isinstance(released, list) and isinstance(found, list) and len(found) == len(released):
        return list(map(as_released, found, released))
    return found


def without_layout(found, key=""):
    """`found`, with a schedule's days and each task's hours, but not which day has which."""
    if isinstance(found, dict):
        return {key: without_layout(value, key) for key, value in found.items()}
    if not isinstance(found, list):
        return found
    if key != "schedule":
        return list(map(without_layout, found))
    days, hours = [], Counter()
    for day in found:
        if isinstance(day, dict):  # a command's JSON
            days.append(day["date"])
            for block in day["blocks"]:
                assert block["hours"] == pytest.approx(Fraction(block["hours_exact"]))
                hours[block["name"]] += Fraction(block["hours_exact"])
        else:  # the library's tuples
            *when, blocks = day
            days.append(when)
            for task, time in blocks:
                hours[tuple(task[:5])] += Fraction(time.removeprefix("Fraction(")[:-1])
    return [days, sorted(hours.items())]


def as_signature(found, released):
    """`found`, which may have made optional what was needed, but may need nothing new."""
    found = deepcopy(found)
    for name in found.keys() & released.keys():
        found[name][1] |= released[name][1]
    assert not any(needed for name, (_, needed, _) in found.items() if name not in released)
    return found


@pytest.mark.parametrize("call", RECORDS, ids=" ".join)
def test_a_released_result_stands(call):
    now, records = outcome(call), RECORDS[call]
    if call[0] != "signature":
        now, records = without_layout([now, records])
    for release, expected in records.items():
        found = as_signature(now, expected) if call[0] == "signature" else now
        assert as_released(found, expected) == expected, release
