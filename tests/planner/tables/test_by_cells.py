"""What the cells show, where the lists of words do not."""

from fractions import Fraction

import pytest

from diligent.planner import best_score

TWO = [("Logic", 15, 82), ("World History", 30, 71)]


def kinds(term):
    return [note.kind for note in term.notes]


@pytest.mark.parametrize(
    "table",
    [
        "Ref,Fach,LP,Ergebnis\nAB101,Logic,15,82\nAB102,World History,30,71\n",
        "My results\nNr,Fach,LP,Ergebnis\n1,Logic,15,82\n2,World History,30,71\nTotal,,45,\n",
        "Name,Credits,Pct,Contact\nLogic,15,82,48\nWorld History,30,71,64\n",
        "Course,What,Credits,Mark\n1,Logic,15,82\n2,World History,30,71\n",
        "Art,Fach,Credits,Mark\nCompulsory,Logic,15,82\nCore,World History,30,71\n",
    ],
)
def test_the_only_column_that_could_be_is_taken_and_named(read, marks, table):
    assert marks(table) == TWO
    assert "as no other column could be" in read(table).warnings[0]


def test_a_code_is_a_name_where_there_is_no_title(marks):
    assert marks("Ref,Credits,Mark\nAB101,15,82\n") == [("AB101", 15, 82)]


@pytest.mark.parametrize(
    ("table", "headers"),
    [
        ("Fach,Dozent,Credits,Mark\nLogic,Staff,15,82\n", '"Fach" and "Dozent"'),
        ("Name,LP,SWS,Mark\nLogic,6,4,82\n", '"LP" and "SWS"'),
        ("Name,Credits,Erst,Zweit\nLogic,6,55,82\n", '"Erst" (column C) and "Zweit"'),
    ],
)
def test_where_two_columns_could_be_the_student_is_asked(refusal, table, headers):
    assert headers in refusal(table)


@pytest.mark.parametrize(
    ("header", "cells", "column"),
    [
        ("Contact", "48 64", ()),
        ("课容量", "60 45", ()),
        ("X", "150 75", ()),
        ("X", "60 45", "mark="),
    ],
)
def test_other_numbers_are_no_marks(marks, header, cells, column):
    table = "Name,Credits,{}\nA,3,{}\nB,4,{}\n".format(header, *cells.split())
    assert marks(table, unmarked="open", column=column) == [("A", 3, None), ("B", 4, None)]


@pytest.mark.parametrize(
    "table",
    [
        "Name,Credits,Mark (2024/25)\nA,1,68\n",
        "Name,Credits,满分,百分制成绩\nA,1,150,68\n",
        "Name,Credits,Mark,Min,Max\nA,1,68,30,91\n",
        "课程名称,考试时间,分值,考分\nA,2026-01-12,1,68\n",
    ],
)
def test_a_mark_out_of_100_stays_as_it_is(marks, table):
    assert marks(table) == [("A", 1, 68)]


def test_words_in_place_of_a_rows_number_head_a_group(marks):
    table = "序号,课程名称,学分,成绩\n一 通识,一 通识,10,\n1,高数,4,80\n二 专业,,8,\n1,电路,3,\n"
    assert marks(table, unmarked="open") == [("高数", 4, 80), ("电路", 3, None)]


@pytest.mark.parametrize(
    "table",
    [
        "Name,Credits,Mark\nA,1,43/50\nB,1,120/150\n",
        "课程名称,学分,满分,成绩\nA,1,50,43\nB,1,150,120\n",
        "Name,Credits,Total Marks,Marks Obtained\nA,1,50,43\nB,1,150,120\n",
        "Name,Credits,Out Of,Score\nA,1,,86\nB,1,5,4\n",
        "Name,Credits,Marks (out of 50)\nA,1,43\nB,1,40\n",
        "课程名称,学分,成绩（满分150）\nA,1,129\nB,1,120\n",
    ],
)
def test_a_maximum_scales_its_marks(marks, diligent, table):
    assert marks(table) == [("A", 1, 86), ("B", 1, 80)]
    for copy in "copy.csv", "copy.xlsx":
        assert diligent("init", copy, "--from", "1.csv").code == 0
        assert "Your score is 83.00" in diligent("plan", copy).out


def test_a_fraction_in_a_transcript_is_named_and_never_passes_its_maximum(read, refusal):
    assert "A (55/60)" in read("Name,Credits,Mark\nA,1,55/60\nB,1,80/100\n").warnings[0]
    assert "do not pass" in refusal("Name,Credits,Max,Mark\nA,1,50,51\n")


def test_own_columns_take_points_and_extra_credit(read):
    table = "Name,Credits,Mark,My Coursework Mark,My Coursework Share,Target 1,Hours 1\n"
    (course,) = read(table + "A,1,70,53/50,30,9/10,5\n").courses
    assert (course.coursework[0].mark, course.study) == (106, ((90, 5),))


@pytest.mark.parametrize(
    ("header", "failed", "passed"),
    [("Result", "Fail", "Pass"), ("状态", "不及格", "及格"), ("是否通过", "否", "是")],
)
def test_the_files_word_beats_the_size_of_a_mark(read, header, failed, passed):
    table = f"Name,Credits,Mark,{header}\nA,1,65,{failed}\nA,1,45,{passed}\nB,1,50,{passed}\n"
    plan = best_score(read(table, retakes="best"))
    assert (plan.score, plan.warnings) == (Fraction(95, 2), ())


@pytest.mark.parametrize("word", ["覆盖", "已覆蓋", "棄修", "停修", "Withdrew", "Superseded"])
def test_a_withdrawn_or_replaced_mark_does_not_count(marks, word):
    for row in f"A,1,48,{word}", f"A,1,{word},":
        assert marks(f"Name,Credits,Mark,备注\n{row}\nB,1,80,\n") == [("B", 1, 80)]


@pytest.mark.parametrize("header", ["Status", "成绩状态"])
def test_only_a_rare_status_is_named(read, header):
    (warning,) = read(f"Name,Credits,Mark,{header}\nA,1,48,XZ\nB,1,80,OK\nC,1,70,OK\n").warnings
    assert f"{header} is XZ, which is not known: A." in warning


def test_a_fail_in_words_is_named_and_a_grade_is_no_status(read):
    (warning,) = read("Name,Credits,Mark,Result\nA,1,65,Fail\nB,1,80,A\nC,1,70,Merit\n").warnings
    assert warning == "A counts at 65, but its row says that it is failed."


@pytest.mark.parametrize("cell", ["-999", "-999.0", "-888", "-1", "999"])
def test_a_number_that_only_fills_the_cell(marks, cell):
    table = f"Name,Credits,Mark\nA,1,{cell}\nB,1,80\n"
    assert marks(table, unmarked="open") == [("A", 1, None), ("B", 1, 80)]


@pytest.mark.parametrize(
    "rows", ["A,4,A,16\nB,3,A,12\nC,3,B,9\n", "A,1,95,4\nB,2,85,7.4\nC,2,70,4\n"]
)
def test_points_times_credits_under_any_header(refusal, rows):
    assert "points times credits" in refusal("Name,Credits,Mark,P\n" + rows, column="points=P")


@pytest.mark.parametrize("rows", ["A,6,,28\nB,9,,30\n", "A,4,A,8\nB,3,A,8\nC,3,O,10\n"])
def test_a_large_scale_is_not_points_times_credits(read, rows):
    assert best_score(read("Name,Credits,Mark,P\n" + rows, column="points=P")).score > 8


def test_a_no_pass_counts_where_a_pass_earns_points(read):
    table = "Name,Credits,Grade,GP\nA,1,A,8\nB,1,U,0\nC,1,P,{}\n"
    assert best_score(read(table.format(0), column="points=GP")).score == 8
    assert best_score(read(table.format(4), column="points=GP")).score == 4


@pytest.mark.parametrize("form", ["{}（{}）", "{}-{}", "{}_{}", "{} [{}]"])
def test_parts_in_a_name(marks, form):
    parts = ("平时", 95), ("实验", 90), ("期末考试", 70), ("总评", 80)
    rows = "".join(f"{form.format('高数(上)', part)},5,{mark}\n" for part, mark in parts)
    assert marks(f"课程名称,学分,成绩\n{rows}英语,2,87\n") == [("高数(上)", 5, 80), ("英语", 2, 87)]


def test_a_lab_is_a_course_of_its_own(marks):
    table = "Name,Credits,Mark\nPhysics,3,80\nPhysics (Lab),1,90\n物理(实验),1,70\n"
    table += "Law (Exam),1,80\nLaw (Coursework),1,60\nArt,3,60\nArt - Coursework,2,70\n"
    assert len(marks(table)) == 7


def test_frozen_columns_of_the_same_width(marks):
    parts = ["代码|课程名称"], ["A1|高数", "A2|英语"], ["学分|成绩"], ["4|80", "2|90"]
    rows = ("".join(f"<tr><td>{row.replace('|', '<td>')}" for row in part) for part in parts)
    page = "".join(f"<table>{each}</table>" for each in rows)
    assert marks(page) == [("高数", 4, 80), ("英语", 2, 90)]


def test_a_name_passed_in_several_terms(read, refusal):
    table = "Term,Name,Credits,Mark\n1,PE,1,80\n2,PE,1,90\n1,Law,1,50\n2,Law,1,70\n"
    asked = refusal(table)
    assert 'repeats="PE"' in asked
    assert 'more than once: "Law"' in asked
    assert best_score(read(table, repeats="PE", retakes="best")).score == 80
    assert kinds(read(table, retakes="best")) == ["school.passed_and_taken_again"]
