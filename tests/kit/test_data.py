"""The exported data sits on every boundary of the limits and the rules."""

from fractions import Fraction
from itertools import pairwise, product

import pytest

from diligent import judge
from diligent.kit.validator import first_violation


@pytest.fixture(scope="module")
def solved(data):
    return [(case, judge.solve(case)) for file in data for case in judge.parse(file.input)]


@pytest.fixture(scope="module")
def plans(solved):
    return [plan for _, plan in solved if plan]


def ends(numbers):
    numbers = set(numbers)
    return min(numbers), max(numbers)


def test_is_valid_and_has_no_ties(data, plans):
    assert {first_violation(file.input.encode()) for file in data} == {None}
    assert len({file.input for file in data}) == len(data)
    assert 2 not in {(plan.score * 100).denominator for plan in plans}


def test_reaches_both_ends_of_every_limit(data, solved):
    cases = [case for case, _ in solved]
    courses = [course for case in cases for course in case.courses]
    assert ends(file.answers.count("\n") for file in data) == (1, 30)
    assert ends(len(case.courses) for case in cases) == (1, 100)
    assert ends(case.budget for case in cases) == (1, 1000)
    assert ends(sum(course.weight for course in case.courses) for case in cases) == (1, 500)
    assert {ends(course.times[step] for course in courses) for step in range(10)} == {(1, 5)}
    for contest, place in product(range(2), range(3)):
        prizes = [case.contests[contest][place] for case in cases]
        assert ends(prize.time for prize in prizes) == (1, 1000)
        assert ends(level for prize in prizes for level in prize.levels) == (0, 10)


def test_every_choice_is_the_best_somewhere(plans):
    assert {plan.points for plan in plans} == set(product(range(4), repeat=2))
    climbs = {pair for plan in plans for pair in zip(plan.start_marks, plan.marks, strict=True)}
    marks = range(0, 101, 10)
    assert climbs == {(start, end) for start in marks for end in marks if end >= max(start, 60)}


def test_scores_reach_their_extremes_and_the_edges_of_rounding(plans):
    assert {60, 100, 106} <= {plan.score for plan in plans}
    hundredths = {plan.score * 100 % 1 - Fraction(1, 2) for plan in plans}
    assert {Fraction(-1, 986), Fraction(1, 986)} <= hundredths
    assert any(plan.score % 1 > Fraction(995, 1000) for plan in plans)


def test_one_unit_of_time_decides(solved):
    brinks = [
        (plan, worse)
        for (case, plan), (other, worse) in pairwise(solved)
        if case.courses == other.courses and case.budget == other.budget + 1 and plan
    ]
    assert sum(worse is None for _, worse in brinks) >= 30
    assert sum(worse is not None and worse.score < plan.score for plan, worse in brinks) >= 15
    all_on_prizes = [c.budget for c, p in solved if p and p.time - sum(p.study_times) == c.budget]
    assert ends(all_on_prizes) == (1, 1000)
