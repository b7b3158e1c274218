"""Updating term by term equals reading the whole transcript, and twice equals once."""

from collections import Counter

import pytest

from diligent.planner import best_score, load, update
from diligent.schools.listing import school_names
from tests.record.degrees import EVERY_TERM, WORDS, Degree

SCHOOLS = [None, *school_names()]
EXPORTS = 16  # the lowest bits of a seed choose the columns


def answers(school, degree):
    """What the student says at the first update, and never again."""
    random = degree.random
    found = {"school": school, "repeats": EVERY_TERM, "grades": WORDS}
    found["unmarked"] = random.choice(["open", "open", "omit"])
    if school in (None, "ysu", "sufe-cs-2025"):
        found["retakes"] = random.choice(["best", "last", "first", "all"])
    if not school:
        found |= {"only": ["课程性质=必修"], "retake_mark": random.choice([None, 60])}
    if school == "jxufe-2025":
        found["courses"] = ["主干课程:name~数学"]
    return found


def what_counts(term):
    keys = ("name", "credits", "mark", "points", "open", "weight", "ceiling", "points_ceiling")
    pairs = zip(term.courses, term.course_groups, strict=True)
    return Counter((*(getattr(course, key) for key in keys), group) for course, group in pairs)


def score_within(term, hours):
    """The score of the plan that is shown, whether or not it meets the school's conditions."""
    result = best_score(term, hours)
    return bool(result), (result or result.nearest or result.best_effort).score


def check_degree(school, seed, is_cumulative):
    degree = Degree(seed)
    settings = answers(school, degree)
    whole, plan = load(degree.whole(), **settings), ("plan.toml", b"")
    for transcript in degree.in_turn(is_cumulative):
        once = update(plan, transcript, **settings)
        plan, settings = ("plan.toml", once.text.encode()), {}
        twice = update(plan, transcript)
        assert (twice.changes, twice.text) == ((), once.text)
    assert what_counts(load(plan)) == what_counts(whole)
    assert score_within(load(plan), 1000) == score_within(whole, 1000)
    assert "王小明" not in once.text
    assert "2023110042" not in once.text


@pytest.mark.parametrize("is_cumulative", [True, False], ids=["cumulative", "one term"])
@pytest.mark.parametrize("school", SCHOOLS)
def test_in_turn_equals_the_whole_and_twice_equals_once(school, is_cumulative):
    number = SCHOOLS.index(school)
    with_codes = (number + is_cumulative) % 2  # a school's two tests have every export between them
    for seed in range(EXPORTS * number + with_codes, EXPORTS * (number + 1), 2):
        check_degree(school, seed, is_cumulative)
