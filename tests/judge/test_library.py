import pytest

from diligent import judge
from diligent.judge import Case, Course, Prize

COURSE = Course(1, [1] * 10)
CONTESTS = [[Prize(1, [0])] * 3] * 2


def test_the_public_names():
    assert judge.__all__ == [
        "Case",
        "Course",
        "InputError",
        "Plan",
        "Prize",
        "TooMuchWorkError",
        "parse",
        "solve",
    ]
    assert all(getattr(judge, name).__name__ == name for name in judge.__all__)


def test_no_plan_is_a_result():
    assert judge.solve(Case(5, [COURSE], CONTESTS)) is None


def test_cases_are_values():
    assert {Case(5, [COURSE], CONTESTS)} == {Case(5, (Course(1, (1,) * 10),), CONTESTS)}


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda: Course(0, [1] * 10), "a weight to be 1 or more"),
        (lambda: Course(1.5, [1] * 10), "whole number"),
        (lambda: Course(True, [1] * 10), "whole number"),
        (lambda: Course(1, [1] * 9), "10 items"),
        (lambda: Course(1, 5), "a sequence"),
        (lambda: Prize(-1, [0]), "0 or more"),
        (lambda: Prize(10**5000, [0]), "100 digits"),
        (lambda: Prize(1, [11]), "from 0 to 10"),
        (lambda: Case(1, [], CONTESTS), "courses"),
        (lambda: Case(1, [COURSE] * 2, CONTESTS), "2 levels"),
        (lambda: Case(1, [COURSE], CONTESTS[:1]), "2 items"),
        (lambda: judge.solve([]), "one Case"),
        (lambda: judge.parse(None), "str or bytes"),
    ],
)
def test_bad_input_is_one_error(build, expected):
    with pytest.raises(judge.InputError, match=expected):
        build()
