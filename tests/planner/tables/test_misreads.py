"""Ordinary tables that are easy to read wrongly without a word."""

import pytest

from diligent.planner import load

EN, ZH = "Course,Credits,Mark", "课程,学分,成绩"


@pytest.mark.parametrize("header", ["Score,Total Marks", "Marks Obtained,Total Marks"])
def test_what_a_mark_is_out_of_is_not_the_mark(marks, header):
    assert marks(f"Course,Credits,{header}\nA,4,72,100\nB,2,,100\n") == [("A", 4, 72)]


def test_final_beside_a_midterm_may_be_an_exam(refusal):
    table = "Course,Credits,Midterm Score,Final Score,Total Score\nA,4,70,90,82\n"
    assert 'column="mark=HEADER"' in refusal(table)


def test_the_column_that_is_not_read_is_named(read):
    assert "成绩, not 最高成绩" in read(f"{ZH},最高成绩\nA,4,65,80\n").warnings[0]


@pytest.mark.parametrize(
    ("header", "kinds", "flags"),
    [
        ("类别", "必修 选修", "--only 类别=必修."),
        ("主辅修", "主修 辅修", "--exclude 主辅修=辅修."),
        ("R", "Required Elective", "--only R=Required."),
        ("课程性质", "选修 选修 必修", "--only 课程性质=必修."),
        (
            "课程性质",
            "公共必修 专业必修 任选",
            "--only 课程性质=公共必修 --only 课程性质=专业必修.",
        ),
    ],
)
def test_electives_are_announced_with_the_right_flags(read, diligent, header, kinds, flags):
    rows = "".join(f"C{n},2,80,{kind}\n" for n, kind in enumerate(kinds.split()))
    (warning,) = read(f"{ZH},{header}\n{rows}").warnings
    assert "--" not in warning
    assert diligent("plan", "1.csv").out.rstrip().endswith(flags)


def test_electives_that_a_filter_misses_are_announced(read):
    files = (
        f"{ZH},课程性质,课程类别\nA,2,90,必修,公共必修\nB,2,90,必修,专业必修\n",
        f"{ZH},性质\nC,2,60,选修\n",
    )
    (warning,) = read(*files, only=["课程性质=必修"]).warnings
    assert 'exclude="性质=选修"' in warning


@pytest.mark.parametrize(
    "name",
    [
        "2023-2024学年第一学期",
        "2024年秋季学期",
        "加权成绩",
        "必修课小结",
        "Cumulative",
        "Semester 1",
    ],
)
def test_subtotals_are_not_courses(marks, name):
    table = f"{ZH}\n学年论文,4,90\nTerm Paper,2,60\n{name},6,80\n"
    assert marks(table) == [("学年论文", 4, 90), ("Term Paper", 2, 60)]


@pytest.mark.parametrize(
    "table",
    [
        f"{ZH},考试性质\nA,4,85,补考一\nA,4,50,正常考试\n",
        f"{ZH},是否重修\nA,4,85,是\nA,4,50,否\n",
        f"{ZH}\nA（重修）,4,85\nA,4,50\n",
        f"{ZH}\nA,4,50\nA*,4,85\n",
        f"{ZH},补考,重修\nA,4,50,85,\n",
        f"{EN},Resit Mark\nA,4,50,85\n",
    ],
)
def test_a_resit_is_the_later_attempt(marks, refusal, table):
    assert "`retakes`" in refusal(table)
    assert [row[2] for row in marks(table, retakes="first")] == [50]
    assert [row[2] for row in marks(table, retakes="best", retake_mark=60)] == [60]


def test_a_lone_resit_is_cut(marks):
    assert marks(f"{ZH},考试性质\nA,4,90,重修\n", retake_mark=60) == [("A", 4, 60)]


def test_terms_that_run_backwards_draw_a_warning(read):
    newer, older = "2024-2025,1,A,4,85\n", "2023-2024,2,A,4,50\n"
    assert "other way" in read(f"学年,学期,{ZH}\n{newer}{older}", retakes="last").warnings[0]
    assert not read(f"学年,学期,{ZH}\n{older}{newer}", retakes="last").warnings


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("备注", "0,缓考"),
        ("Grade", "0,W"),
        ("Grade", "0.0,P"),
        ("是否作废", "30,是"),
        ("状态", "30,退课"),
    ],
)
def test_a_row_that_was_not_sat_is_left_out(read, diligent, header, cells):
    term = read(f"{ZH},{header}\nA,4,90,\nB,2,{cells}\n")
    assert diligent("init", "copy.csv", "--from", "1.csv").code == 0
    for found in term, load("copy.csv"):
        assert [course.name for course in found.courses] == ["A"]
        assert [row.name for row in found.left_out] == ["B"]


def test_a_deferred_exam_that_was_sat_counts(marks):
    assert marks(f"{ZH},备注\nA,4,80,缓考\n") == [("A", 4, 80)]


def test_a_grade_gives_an_excused_nought_its_mark(marks):
    assert marks(f"{EN},Grade\nA,4,0,P\n", grades={"P": 75}) == [("A", 4, 75)]


@pytest.mark.parametrize(
    "below",
    [
        "等级考试\n考试名称,考试时间,成绩\nCET4,2023-06,520\n",
        "\n课程类别,要求学分,已修\n必修,60,30\n",
    ],
)
def test_another_kind_of_table_is_passed_over(read, below):
    term = read(f"{ZH}\nA,4,90\n{below}\n{ZH}\nB,2,80\n")
    assert [course.name for course in term.courses] == ["A", "B"]
    assert "not of courses" in term.warnings[0]


def test_a_term_in_place_of_the_name_header_does_not_end_the_table(marks):
    assert marks(f"{ZH}\nA,4,90\n\n第二学期,学分,成绩\nB,2,80\n") == [("A", 4, 90), ("B", 2, 80)]


def test_a_students_name_is_not_a_courses(marks, refusal):
    assert marks("Name,Course,Credits,Mark\nX,A,4,90\nX,B,4,70\n") == [("A", 4, 90), ("B", 4, 70)]
    assert 'only="姓名=NAME"' in refusal(f"姓名,{ZH}\n甲,A,4,90\n乙,A,4,60\n")


def test_a_weight_that_looks_like_something_else_draws_a_warning(read):
    assert "unusually large" in read(f"{EN},Weight\nA,4,90,360\n").warnings[0]


def test_hidden_text_and_footnotes_are_not_digits(marks, refusal):
    page = "<table><tr><td>课程<td>学分<td>成绩<tr><td>A<td>4<td>{}</table>"
    hidden = page.format('9<span style="display: none">1</span>')
    assert marks(hidden, extension="xls") == [("A", 4, 9)]
    assert '"8 1"' in refusal(page.format("8<sup>1</sup>"), extension="xls")
