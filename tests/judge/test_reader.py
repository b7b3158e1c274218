from pathlib import Path
from random import Random

import pytest

from diligent import judge
from diligent.judge import reader

SAMPLE = (Path(__file__).parents[1] / "data" / "judge" / "sample.in").read_text()
LINES = SAMPLE.splitlines()


def with_line(number, text):
    """The sample with one line replaced, or removed for None."""
    return "\n".join(LINES[: number - 1] + ([] if text is None else [text]) + LINES[number:])


def fault(source):
    with pytest.raises(judge.InputError) as caught:
        judge.parse(source, name="cases.in")
    return str(caught.value)


SAME = {
    "CRLF": SAMPLE.replace("\n", "\r\n").encode(),
    "CR": SAMPLE.replace("\n", "\r").encode(),
    "blank lines": SAMPLE.replace("\n", "\n \n\n").encode(),
    "one line": SAMPLE.replace("\n", "\t").encode(),
    "no last newline": SAMPLE.rstrip().encode(),
    "no-break spaces": SAMPLE.replace(" ", "\xa0").encode(),
    "no-break spaces, Western Windows": SAMPLE.replace(" ", "\xa0").encode("cp1252"),
    "full-width spaces": SAMPLE.replace(" ", "\u3000").encode(),
    "full-width spaces, Chinese Windows": SAMPLE.replace(" ", "\u3000").encode("gbk"),
    "full-width digits": SAMPLE.replace("2", "２").encode(),
    "zero-width spaces": SAMPLE.replace("\n", "\u200b\n").encode(),
    "signs and zeros": SAMPLE.replace(" 2", " +002").encode(),
    "end-of-file mark": SAMPLE.encode() + b"\x1a",
    **{e: SAMPLE.encode(e) for e in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]},
}


@pytest.mark.parametrize("kind", SAME)
def test_ways_of_saving_read_the_same(kind):
    assert judge.parse(SAME[kind]) == judge.parse(SAMPLE)


def test_a_number_may_straddle_two_chunks(monkeypatch):
    source = SAMPLE.replace(" ", " 000")
    for size in range(102, 120):
        monkeypatch.setattr(reader, "_CHUNK", size)
        assert judge.parse(source) == judge.parse(SAMPLE)


def test_no_cases():
    assert judge.parse("0") == []


FAULTS = {
    "empty": ("", "line 1: the file ends before the first line"),
    "cut at a line": ("\n".join(LINES[:12]), "line 12, case 2: the file ends before prize 2 of"),
    "cut in a line": (SAMPLE[:-3], "line 26, case 3: the file ends after 2 of the 3 numbers"),
    "word": (with_line(4, "4 two"), "line 4, case 1: in prize 1 of contest 1, expected a level"),
    "negative": (with_line(10, "1 -10"), "line 10, case 2: in the header, expected the time"),
    "decimal": (with_line(10, "1 1.5"), 'found "1.5"'),
    "underscore": (with_line(10, "1 1_0"), 'found "1_0"'),
    "level": (with_line(5, "5 11"), "line 5, case 1: in prize 2 of contest 1, expected a level, f"),
    "no weight": (with_line(3, "0" + " 1" * 10), "line 3, case 1: in course 1 of 1, expected a we"),
    "no courses": (with_line(2, "0 9"), "line 2, case 1: in the header, expected the number of c"),
    "data after": (SAMPLE + "7\n", "line 27, after case 3: expected the end of the file"),
    "too few cases": (with_line(1, "2"), "line 18, after case 2"),
    "short line": (with_line(3, "2" + " 1" * 9), "line 3, case 1: expected 11 numbers for course"),
    "short by two": (with_line(3, "2" + " 1" * 8), "line 3, case 1: expected 11 numbers"),
    "long line": (with_line(21, "6 1 2 3"), "line 21, case 3: expected 3 numbers for prize 1"),
    "long last line": (with_line(26, "15 5 4 4"), "line 26, case 3: expected 3 numbers"),
    "missing line": (with_line(20, None), "line 20, case 3: expected 11 numbers for course 2"),
    "one line, cut": (SAMPLE.replace("\n", " ")[:-3], "line 1, case 3: the file ends after 2"),
    "a number a line, cut": (SAMPLE.replace(" ", "\n")[:-3], "case 3: the file ends after 2"),
    "a billion courses": ("1\n1000000000 5\n", "from 1 to 2,000,000"),
    "a million digits": ("1\n1 " + "9" * 2_000_000, "at most 100 digits"),
    "escape code": (with_line(4, "4 \x1b[2J"), r'"\x1b[2J"'),
    "not text": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\xd8\xd8\xd8", "not text"),
}


@pytest.mark.parametrize("kind", FAULTS)
def test_faults_are_placed(kind):
    source, expected = FAULTS[kind]
    message = fault(source)
    assert message.startswith("cases.in")
    assert expected in message
    assert len(message) < 250


def test_any_line_that_is_one_short_or_long_is_named():
    for number, line in enumerate(LINES[1:], 2):
        for changed in line + " 1", line.rpartition(" ")[0]:
            assert f"line {number}," in fault(with_line(number, changed))


def test_damage_is_read_or_explained():
    random, refused = Random(0), 0
    for _ in range(2000):
        text = list(SAMPLE)
        for _ in range(random.randint(1, 3)):
            text[random.randrange(len(text))] = random.choice(["", *"0 9\n+-x²\x1c"])
        try:
            judge.parse("".join(text))
        except judge.InputError as error:
            refused += str(error).startswith("input, line ")
    assert 1000 < refused < 2000
