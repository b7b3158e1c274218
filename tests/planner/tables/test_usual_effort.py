"""Usual effort, later courses and chances in tables."""

import io
from fractions import Fraction

import pytest
from xlsxwriter import Workbook

from diligent.planner import best_score, dumps, load

OWN = "Name,Credits,Mark,Status,Usual Hours,Usual Mark,Target 1,Hours 1,My Exam Date\nA,2,80\n"
DONE = "Name,Credits,Mark\nA,2,80\n"


def prize(cell, header="Chance"):
    return f'Contest,Prize,Hours,Bonus,{header}\nCup,gold,10,2,"{cell}"\n'


@pytest.mark.parametrize(
    "headers",
    [
        "Usual Hours,Usual Mark",
        "my usual hours (h),MY USUAL MARK",
        "Usual Hours,Expected Mark",
        "照常投入的小时,照常能得的分数",
        "照常投入（小时）,预计成绩",
    ],
)
def test_usual_hours_open_a_row(read, headers):
    term = read(f"Name,Credits,Mark,{headers}\nA,2,80\nB,3,,40,85\nC,3,60,7.5h\n")
    found = [(course.open, course.mark, course.usual) for course in term.courses]
    assert found == [(False, 80, None), (True, None, (40, 85)), (True, 60, (7.5, None))]
    assert term.notes == ()


def test_a_usual_mark_may_be_a_letter(read):
    term = read(OWN + "B,3,,,40,A-\n", scale="us-4")
    assert term.courses[1].usual.mark == term.rules.grading.letters["a-"]


@pytest.mark.parametrize(
    "header",
    ["平时成绩", "学时", "Hours", "Usual Score", "Usual Mark", "平时成绩/Usual Mark", "获奖比例"],
)
def test_an_exports_own_columns_open_nothing(read, header):
    (course,) = read(f"Name,Credits,Mark,{header}\nA,2,80,90\n").courses
    assert (course.is_finished, course.mark) == (True, 80)


def test_a_column_that_is_pointed_at_counts_only_on_open_rows(read, diligent):
    table = "Name,Credits,Mark,学时\nA,2,80,32\nB,3,,48\n"
    term = read(table, column=["usual_hours=学时"], unmarked="open")
    assert [course.usual for course in term.courses] == [None, (48, None)]
    diligent("init", "copy.csv", "--from", "1.csv", "--column", "usual_hours=学时")
    assert load("copy.csv").courses == term.courses


def test_a_finished_row_may_keep_its_usual_effort(read):
    course = read(OWN + "B,3,91,finished,40,85\n").courses[1]
    assert (course.is_finished, course.mark, course.usual) == (True, 91, None)


@pytest.mark.parametrize("word", ["later", "Later Term", "以后", "后续学期"])
@pytest.mark.parametrize("name", ["B", "Year 3", "第五学期"])
def test_a_later_row(read, word, name):
    term = read(OWN + f"{name},6,,{word}\nC,2,90,{word}\n")
    assert [(c.later, c.mark) for c in term.courses] == [(False, 80), (True, None), (True, 90)]
    assert (term.mean_mark, best_score(term).score, term.notes) == (80, 82, ())


def test_later_rows_are_no_part_of_the_printed_totals(read):
    rows = "Name,Credits,Mark,Status\nA,2,80\nB,2,90\nC,6,70,later\n"
    assert read(rows + "Total,4\nAverage,,85\n").notes == ()
    assert [note.kind for note in read(rows + "Total,10\n").notes] == ["warning.printed_credits"]


def test_a_later_row_does_not_hide_that_a_whole_transcript_is_of_a_minor(read):
    table = "Name,Credits,Mark,Status,Remark\nA,2,80,,辅修\nB,2,90,,辅修\nC,6,,later\n"
    assert read(table).notes == ()


@pytest.mark.parametrize(("expected", "mark"), [("", 45), ("85", 60)])
def test_a_later_retake_is_cut_like_any_other(read, expected, mark):
    term = read(OWN + f"B,2,45\nB,2,{expected},later\n", retake_mark=60)
    assert [(c.later, c.mark) for c in term.courses] == [(False, 80), (True, mark)]
    assert best_score(term).score == Fraction(80 + mark, 2)


def test_a_retake_with_usual_effort_starts_from_the_earlier_mark(read):
    course = read(OWN + "B,2,45\nB,2,,,30,75\n").courses[1]
    assert (course.mark, course.usual) == (45, (30, 75))


@pytest.mark.parametrize(
    ("row", "place", "cure"),
    [
        ("B,3,55,,40,85,70,20", "row 3, column E", "keep those or the usual hours"),
        ("B,3,85,,40,85", "row 3", "raise the usual mark"),
        ("B,3,,,,85", "row 3, column F", "give My Usual Hours as well"),
        ("B,3,,,0,85", "row 3", "above 0"),
        ("B,3,,,40,100", "row 3", "below 100"),
        ("B,3,,,lots,85", "row 3, column E", "number"),
        ("B,3,,later,40", "row 3, column E", "set its Status to open"),
        ("B,3,,later,,,70,20", "row 3, column G", "set its Status to open"),
        ("B,3,,later,,,,,2027-01-12", "row 3, column I", "set its Status to open"),
    ],
)
def test_a_bad_row_gets_its_place_and_cure(refusal, row, place, cure):
    message = refusal(f"{OWN}{row}\n")
    assert place in message
    assert cure in message


@pytest.mark.parametrize(
    ("cell", "header"),
    [
        *[(cell, "Chance") for cell in ("0.3", "0,3", "30%", "３０％", "30 %", "3/10")],
        *[("30", "Chance (%)"), ("30", "把握（％）"), ("30%", "Chance (%)"), ("30", "Chance %")],
        *[("0.3", header) for header in ("获奖概率", "Probability", "概率")],
    ],
)
def test_a_chance_as_it_is_typed(read, cell, header):
    assert read(DONE, prize(cell, header)).contests[0].prizes[0].chance == Fraction(3, 10)


def test_a_percent_cell(read):
    with Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Contest", "Prize", "Hours", "Bonus", "Chance (%)"])
        sheet.write_row(1, 0, ["Cup", "gold", 10, 2])
        sheet.write(1, 4, 0.3, book.add_format({"num_format": "0%"}))
    assert read(DONE, data.getvalue()).contests[0].prizes[0].chance == Fraction(3, 10)


@pytest.mark.parametrize(("cell", "header"), [("", "Chance"), ("30%", "获奖比例")])
def test_a_prize_with_no_chance_of_its_own_is_certain(read, cell, header):
    assert read(DONE, prize(cell, header)).contests[0].prizes[0].chance == 1


@pytest.mark.parametrize(
    ("cell", "header", "cure"),
    [
        *[(cell, "Chance", "from 0 to 1") for cell in ("30", "1.5", "-0.1", "120%", "likely")],
        ("130", "Chance (%)", "from 0 to 1"),
        ("0.3", "Chance (%)", "0.3% or 30%"),
    ],
)
def test_a_bad_chance(refusal, cell, header, cure):
    message = refusal(DONE, prize(cell, header))
    assert "2.csv, row 2, column E" in message
    assert cure in message


def test_a_course_called_probability_is_no_header(read):
    assert [c.name for c in read(DONE + "Probability,3,70\n").courses] == ["A", "Probability"]


def test_a_saved_term_and_a_copy_are_the_same(read, diligent):
    term = read(OWN + "B,3,,,40,85\nC,2,60,,20\nD,30,,later\nE,2,88,later\n\n" + prize("30%"))
    diligent("init", "copy.xlsx", "--from", "1.csv")
    for again in load(("saved.toml", dumps(term).encode())), load("copy.xlsx"):
        assert (again.courses, again.contests) == (term.courses, term.contests)
