from fractions import Fraction

import pytest

from diligent.text.numerals import plain, rounded, rounded_up


@pytest.mark.parametrize("text", ["0", "100", "2.5", "-0.125", "2/3"])
def test_plain_numbers_read_as_typed(text):
    assert plain(Fraction(text)) == text


@pytest.mark.parametrize(
    ("score", "target", "shown"),
    [
        ("60.625", None, "60.63"),
        ("-0.001", None, "0.00"),
        ("87.9996", "88", "87.9996"),
        ("88.0042", "88.004", "88.004"),
        ("1/3", "1/3", "1/3"),
    ],
)
def test_a_shown_score_never_crosses_the_target(score, target, shown):
    assert rounded(Fraction(score), 2, target and Fraction(target)) == shown


def test_hours_round_up_but_not_past_the_budget():
    assert rounded_up(Fraction("25.51")) == "25.6"
    assert rounded_up(Fraction("25.511"), budget=Fraction("25.55")) == "25.52"
