from pathlib import Path

import pytest

from diligent.kit.validator import first_violation

DATA = Path(__file__).parents[1] / "data" / "judge"
COURSE = "1 1 1 1 1 1 1 1 1 1 1\n"
CASE = "1 9\n" + COURSE + "4 2\n" * 6
GOOD = "1\n" + CASE


def violation(text):
    return first_violation(text.encode())


def test_accepts_the_contests_files_and_no_more():
    assert first_violation((DATA / "sample.in").read_bytes()) is None
    assert first_violation((DATA / "large.in").read_bytes()) is None
    assert "must be from 1 to" in first_violation((DATA / "edges.in").read_bytes())


@pytest.mark.parametrize(
    ("make", "least", "most", "line"),
    [
        (lambda x: f"{x}\n" + CASE * x, 1, 30, 1),
        (lambda x: f"1\n{x} 9\n" + COURSE * x + ("4" + " 2" * x + "\n") * 6, 1, 100, 2),
        (lambda x: GOOD.replace("1 9", f"1 {x}"), 1, 1000, 2),
        (lambda x: GOOD.replace(COURSE, f"{x}{COURSE[1:]}"), 1, 5, 3),
        (lambda x: GOOD.replace(COURSE, f"{COURSE[:-2]}{x}\n"), 1, 5, 3),
        (lambda x: f"{GOOD[:-4]}{x} 2\n", 1, 1000, 9),
        (lambda x: f"{GOOD[:-4]}4 {x}\n", 0, 10, 9),
    ],
)
def test_each_limit_at_both_ends(make, least, most, line):
    assert violation(make(least)) is violation(make(most)) is None
    assert violation(make(least - 1)).startswith(f"line {line}: ")
    assert f"from {least} to {most}" in violation(make(most + 1))


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        ("", 1, "the file ends"),
        (GOOD[:-4], 9, "ends before prize 3 of contest 2 in case 1"),
        (GOOD[:-1], 9, "no line feed"),
        (GOOD + "\n", 10, "found an empty line"),
        (GOOD + "\x1b[2J", 10, r'found "\x1b[2J"'),
        ("\ufeff" + GOOD, 1, "byte order mark"),
        ("1\0\n\0", 1, "not plain text"),
        (GOOD.replace("\n", "\r\n"), 1, "carriage return"),
        (GOOD.replace("1 9", "\n1 9"), 2, "empty line"),
        (GOOD.replace("1 9", "1 9 "), 2, "white space"),
        (GOOD.replace("1 9", "1  9"), 2, "one space"),
        (GOOD.replace("1 9", "1\t9"), 2, "one space"),
        (GOOD.replace("1 9\n", "1 9 "), 2, "expected 2 numbers"),
        (GOOD.replace("9", "9" * 5000), 2, "from 1 to 1000"),
        *[(GOOD.replace("9", odd), 2, "digits") for odd in ["09", "+9", "9.0", "９", "1_0"]],
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_layout_is_strict(text, line, reason):
    assert violation(text).startswith(f"line {line}: ")
    assert reason in violation(text)
