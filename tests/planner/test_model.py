from decimal import Decimal
from fractions import Fraction

import pytest

from diligent import planner
from diligent.planner import Contest, Course, InputError, Prize, Rules, Term, best_score

COURSE = Course("Calculus", 5, 55, study={70: 20})


def test_the_public_names():
    assert planner.__all__ == [
        *["Advice", "Calendar", "Contest", "Course", "Coursework", "Curve", "Group", "InputError"],
        *["Message", "NoPlan", "Plan", "Prize", "Question", "Rules", "Term", "TooMuchWorkError"],
        *["Update", "advise", "best_score", "curve", "dumps", "fewest_hours", "load", "update"],
    ]


@pytest.mark.parametrize("tenth", [0.1, "0.1", "1/10", Decimal("0.1"), Fraction(1, 10)])
def test_any_spelling_of_a_number_is_exact(tenth):
    assert Course("A", tenth, 80).credits == Fraction(1, 10)


def test_study_points_may_be_a_mapping_or_pairs_in_any_order():
    assert Course("A", 1, 0, study={70: 2, 60: 1}) == Course("A", 1, 0, study=[(60, 1), (70, 2)])


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda: Course("A", float("nan"), 80), "credits is nan"),
        (lambda: Course("A", 1), "mark is missing"),
        (lambda: Course("A", 1, 50, study=[70, 20]), "pairs"),
        (lambda: Contest("C", ["gold"]), "only Prize"),
        (lambda: Rules(interpolate="no"), "true or false"),
        (
            lambda: Term([COURSE] * 2, [Contest("C", [Prize("p", 1, 1, lifts={"Calculus": 9})])]),
            "2 open",
        ),
        (lambda: Term([Course("A", 1, open=True)] * 2001), "limit is 2,000"),
        (lambda: Term([COURSE], [Contest(str(n), []) for n in range(101)]), "limit is 100"),
        (lambda: best_score(Term([COURSE]), -1), "0 or more"),
        (lambda: best_score("term.toml"), "give a Term"),
    ],
)
def test_bad_input_is_one_error(build, expected):
    with pytest.raises(InputError, match=expected):
        build()
