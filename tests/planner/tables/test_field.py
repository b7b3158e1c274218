"""The kinds of row and header that real transcripts have, in other spellings than the samples'."""

import shlex
from fractions import Fraction

import pytest

from diligent.planner import dumps, load

EN, ZH = "Course,Credits,Mark", "课程,学分,成绩"
ROWS = "A,2,80\nB,3,70\n"
COURSES = [("A", 2, 80), ("B", 3, 70)]


@pytest.mark.parametrize(
    ("header", "first", "second", "whole"),
    [
        ("成绩分项", "平时(30%)", "上机", "总评"),
        ("项目", "平时成绩", "期末成绩", "总评成绩（100%）"),
        ("考核环节", "过程性考核", "终结性考核", "总评"),
        ("Assessment", "Essay", "Talk", "Module Result"),
        ("Item", "Essay", "Exam", "Overall"),
        ("Type", "Midterm", "Final", "Course Total"),
    ],
)
def test_the_parts_of_a_mark_are_no_attempts(read, marks, header, first, second, whole):
    table = f"{ZH},{header}\nA,2,99,{first}\nA,2,60,{second}\nA,2,80,{whole}\nB,3,70,{whole}\n"
    assert marks(table) == COURSES
    assert [row.name for row in read(table).left_out] == ["A", "A"]


def test_parts_with_no_whole_are_no_mark(read):
    term = read(f"{ZH},成绩分项\nA,2,80,总评\nB,3,99,平时(30%)\nC,1,70,期末(100%)\n")
    assert [course.name for course in term.courses] == ["A", "C"]
    assert "no row has the whole" in term.left_out[0].reason


def test_a_resit_among_parts_is_an_attempt(marks):
    table = f"{ZH},成绩分项\nA,2,99,平时\nA,2,50,总评\nA,2,65,补考\n"
    assert marks(table, retakes="best") == [("A", 2, 65)]


def test_the_parts_of_a_resit_are_no_attempts(marks):
    table = f"{ZH},成绩分项\nA,2,48,总评\nA,2,95,补考期末(70%)\nA,2,60,补考总评\n"
    assert marks(table, retakes="best") == [("A", 2, 60)]


@pytest.mark.parametrize(
    "rows", ["A,2,99,平时\n,,60,期末\n,,80,总评", "A,2,99,平时\nA,2,60,期末\nA,2,80,"]
)
def test_a_course_named_once_or_a_whole_with_no_label(marks, rows):
    assert marks(f"{ZH},成绩分项\n{rows}\nB,3,70,总评\n") == COURSES


def test_parts_under_any_header_are_no_retakes(marks):
    table = f"{ZH},成绩类型\n{ROWS}C,1,99,平时成绩\nC,1,60,期末成绩\n"
    assert marks(table, retakes="best") == COURSES


def test_a_kind_of_exam_is_no_part(marks):
    assert marks(f"{EN},Assessment\nA,2,80,Exam\nB,3,70,Overall\n") == COURSES
    table = f"{ZH},教学班\nA,2,50,实验班\nA,2,80,期末重修班\nB,3,70,\n"
    assert marks(table, retakes="best") == COURSES
    assert marks(f"{ZH},考试性质\nA,2,80,期末考试\nB,3,70,实验考试\n") == COURSES


@pytest.mark.parametrize(
    "table",
    [
        f"{ZH},辅修标记\nA,2,80,0\nB,3,70,0\nC,1,60,2\n",
        f"{ZH},是否双学位\nA,2,80,否\nB,3,70,否\nC,1,60,是\n",
        f"{ZH},是否主修\nA,2,80,是\nB,3,70,是\nC,1,60,否\n",
        f"{ZH},修读方式\nA,2,80,主修\nB,3,70,非辅修\nC,1,60,第二专业\n",
        f"{EN},Plan\nA,2,80,Major\nB,3,70,Major\nC,1,60,Minor\n",
        f"{EN},Plan\nA,2,80,BSc\nB,3,70,BSc\nC,1,60,Minor - Law\n",
        f"{ZH}\n{ROWS}第二学士学位课程成绩\nC,1,60\n",
        f"{ZH},有效\nA,2,80,Y\nB,3,70,Y\nC,1,60,N\n",
        f"{ZH},辅修专业\nA,2,80,无\nB,3,70,\nC,1,60,法学\n",
        f"{ZH},辅修标记\n,-,-,-\nA,2,80,0\nB,3,70,0\nC,1,60,1\n",
        f"{ZH},主修/辅修\nA,2,80,主\nB,3,70,主\nC,1,60,辅\n",
        f"{ZH},是否参与学分绩计算\nA,2,80,是\nB,3,70,是\nC,1,60,否\n",
        f"{EN},Include in GPA\nA,2,80,Y\nB,3,70,Y\nC,1,60,N\n",
        f"{ZH},备注\n{ROWS}C,1,60,不计入绩点\n",
        f"{ZH}\n{ROWS}辅修专业,法学\nC,1,60\n",
        f"{ZH}\n{ROWS}\n辅修专业：法学,学位：无\n{ZH}\nC,1,60\n",
        f"{ZH}\n{ROWS}辅修课程\n第一学期\nC,1,60\n",
        f"法学（双学位）\n{ZH}\nC,1,60\n主修专业成绩\n{ZH}\n{ROWS}",
        f"{EN}\n{ROWS}\nMinor in Law\n{EN}\nC,1,60\n",
    ],
)
def test_a_second_programme_is_announced_with_its_filter(read, diligent, table):
    (warning,) = read(table).warnings
    assert ": C. " in warning
    chosen = warning.partition('exclude="')[2].removesuffix('".')
    assert diligent("init", "copy.csv", "--from", "1.csv").code == 0
    for file in "1.csv", "copy.csv":
        term = load(file, exclude=[chosen])
        assert ([course.name for course in term.courses], term.warnings) == (["A", "B"], ())


@pytest.mark.parametrize(
    "start", ["<h3>辅修课程</h3><table>", "<table><caption>辅修课程</caption>"]
)
@pytest.mark.parametrize("more", ["", "<td>备注"])
def test_a_web_pages_heading_may_name_a_minor(read, marks, start, more):
    header = "<tr><td>课程<td>学分<td>成绩"
    page = (
        f"<html><h1>成绩</h1>{start}{header}{more}<tr><td>C<td>1<td>60</table><h3>主修课程</h3>"
        f"<table>{header}<tr><td>A<td>2<td>80<tr><td>B<td>3<td>70</table></html>"
    )
    assert "辅修课程): C." in read(page, extension="html").warnings[0]
    assert marks(page, extension="html", exclude=["培养方案~辅修"]) == COURSES


def test_a_footnote_may_give_a_minor_its_sign(read):
    table = f"{ZH}\nA△,2,80\nB,3,70\nC*,1,60\n注：△为学位课；*为辅修课程。\n"
    assert "*为辅修课程): C*." in read(table).warnings[0]


def test_a_minor_in_a_name_is_announced(read, marks):
    table = f"{ZH}\n{ROWS}民法（辅修）,1,60\n"
    assert 'exclude="name~（辅修）"' in read(table).warnings[0]
    assert marks(table, exclude=["name~（辅修）"]) == COURSES


@pytest.mark.parametrize(
    "table",
    [
        f"Minor: Law\n{EN}\n{ROWS}",
        f"{EN}\nA,2,80\nMajor: Physics\nMinor: Law\nB,3,70\n",
        f"{ZH}\nA,2,80\n辅修专业：\n主修专业：数学\nB,3,70\n",
        f"{ZH}\nA,2,80\n辅修专业：无\nB,3,70\n",
        f"{ZH}\nA,2,80\n注：带*号的为辅修课程\n{ZH}\nB,3,70\n",
        f"{ZH},操作\nA,2,80,放弃成绩\nB,3,70,退课\n",
    ],
)
def test_details_footnotes_and_buttons_mark_no_course(read, table):
    term = read(table, f"{EN},Status\nC,1,60,open\n")
    assert (len(term.courses), term.warnings) == (3, ())


@pytest.mark.parametrize(
    ("header", "kept", "gone"),
    [
        ("状态", "正常", "已放弃"),
        ("备注", "替代", "被替代"),
        ("备注", "", "已被“数学分析”替代"),
        ("备注", "", "（放弃）"),
        ("备注", "未免修", "退伍免修"),
        ("备注", "", "免修（退伍）"),
        ("修读性质", "初修", "免修"),
        ("Note", "", "Replaced by MATH 102"),
        ("是否放弃", "否", "是"),
        ("作废标记", "0", "1"),
        ("Note", "Repeated - Included", "Repeated - Excluded"),
        ("Note", "", "Superseded"),
        ("R", "I", "E"),
        ("备注", "免听", "免修"),
        ("是否免修", "否", "是"),
        ("Remark", "", "Exempt"),
    ],
)
def test_a_mark_that_was_given_up_or_only_fills_the_cell(marks, header, kept, gone):
    assert marks(f"{ZH},{header}\nA,2,80,{kept}\nB,3,70,{kept}\nC,1,60,{gone}\n") == COURSES


def test_an_exemption_counts_if_it_is_given_a_mark(read, marks):
    assert marks(f"{ZH},备注\nA,2,60,免修\n", grades=["免修=75"]) == [("A", 2, 75)]
    term = read(f"{ZH},备注\nA,2,90,免修\n")
    assert term.courses[0].mark == 90
    assert "exempt" in term.warnings[0]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (f"{ZH}\n{ROWS}合计,8,\n", '"合计" as 8, but the finished courses that count have 5'),
        (f"{ZH}\n{ROWS}已获得学分：8  平均分：74\n", '"已获得学分" as 8'),
        (f"总学分,5,加权平均分,76.5\n{ZH}\n{ROWS}", "as 76.5, but the mean of the marks"),
        (f"{EN}\n{ROWS}Weighted average,,71.25\n", "count is 74.00"),
        ("成绩,学分,课程\n80,2,A\n70,3,B\n,8,合计\n", '"合计" as 8'),
        (f"{ZH}\n{ROWS}该生已获得 8 学分。\n", "as 8"),
        (f"{EN}\n{ROWS}Total Credits: 5  Average: 76.2\n", "as 76.2"),
        (f"{ZH},绩点\nA,2,80,3\nB,3,70,2\nGPA(4.0): 3.4\n", '"GPA" as 3.4'),
        (f"{EN}\nA,2,80\nTotal,2,\nB,3,70\nTotal,4,\n", "row 5"),
        (f"{ZH},绩点\nA,2,80,3\nB,3,70,2\n平均学分绩点：2.91\n", "count average 2.40"),
        (f"{EN},,,\n{ROWS}\n,,,Earned Hours,GPA Hours,GPA\nOverall:,,,9,9,3\n", "Earned Hours"),
        (f"{ZH},备注\nA,2,80,\nB,3,60,免修\n平均分：68\n", "count is 80.00"),
    ],
)
def test_a_printed_figure_that_differs_is_told(read, table, said):
    term = read(table)
    (warning,) = term.warnings
    assert said in warning
    assert read(dumps(term)).warnings == term.warnings


@pytest.mark.parametrize(
    ("table", "settings"),
    [
        (f"{ZH}\n{ROWS}合计,5,150\n平均分,,74\n", {}),
        (f"{ZH}\n{ROWS}平均分：75\n", {}),
        (f"{ZH}\nA,1,80\nB,2,90\n平均分：86.66\n", {}),
        (f"{ZH}\nA,1,80\nB,2,90\n平均分：87\n", {}),
        (f"{ZH},权重\nA,2,80,1.2\nB,3,70,1\n加权平均分,,74.44\n", {}),
        (f"{ZH},状态\nA,2,80,\nB,3,70,在修\n合计,5,\n平均分,,74\n", {}),
        ("课程,学分,,成绩\n,理论,实践,\nA,1,1,80\nB,3,-,70\n合计,4,1,\n", {}),
        (f"{ZH}\nA,2,80\n合计,2,\n平均分,,80\nB,3,70\n合计,3,\n平均分,,70\n", {}),
        (f"{ZH}\n第一学期 总学分：2\nA,2,80\n第二学期,总学分：3\nB,3,70\n总学分：5\n", {}),
        (f"{ZH}\n{ROWS}本学期学分：3,必修学分：2,应修学分：160\n", {}),
        (f"{ZH}\n{ROWS}C,1,合格\nD,2,40\nE,2,\n已获学分：6\n", {}),
        (f"{ZH}\n{ROWS}总学分：5,平均分：74\n", {"exclude": ["name=B"]}),
        (f"{ZH}\nA,2,80\nB,3,良\n平均分：83\n", {"exclude": ["name=B"]}),
        (f"{ZH}\nA,2,40\n{ROWS}总学分：5,平均分：74\n", {"retakes": "first"}),
        (f"{ZH}\n{ROWS}GPA：3.9\n", {"scale": "china-4"}),
        (f"{ZH},绩点\nA,2,80,3.5\nB,3,70,2.5\nGPA：2.9\n", {"scale": "china-4"}),
        (f"{EN}\nA,2,A\nB,3,B\nAverage: 91\n", {"scale": "us-4"}),
        (f"{ZH},{ZH}\nA,2,80,B,3,70\n合计,2,,合计,3,\n", {}),
    ],
)
def test_a_printed_figure_that_has_a_fair_reading_is_not(read, table, settings):
    assert read(table, **settings).warnings == ()


BANNER = """Subject,Course,Level,Title,Grade,Credit Hours,Quality Points,R
COMM,101,UG,Speaking,B,3.000,9.00,
Term Totals,Attempt Hours,Passed Hours,Earned Hours,GPA Hours,Quality Points,GPA
Cumulative,3.000,3.000,3.000,3.000,9.00,3.00
Term: Spring 2023
College,Major,Academic Standing
Science,Physics,Good Standing
Student Type:,,,Continuing
Subject,Course,Level,Title,Grade,Credit Hours,Quality Points,R
CS,113,UG,Programming,C,4.000,8.00,
Term Totals,Attempt Hours,Passed Hours,Earned Hours,GPA Hours,Quality Points,GPA
Cumulative,7.000,7.000,7.000,7.000,17.00,2.43
"""
PEOPLESOFT = """Course,Description,Attempted,Earned,Grade,Points
COMM 101,Speaking,3.000,3.000,B,9.000
CS 113,Programming,4.000,4.000,C,8.000
,,Attempted,Earned,GPA Units,Points
Cum GPA,2.43,7.000,7.000,7.000,17.000
"""


@pytest.mark.parametrize("table", [BANNER, PEOPLESOFT])
def test_blocks_of_totals_are_compared_with_letters(read, table):
    term = read(table, scale="us-4")
    assert ([c.credits for c in term.courses], term.left_out, term.warnings) == ([3, 4], (), ())
    assert "count average 2.43" in read(table.replace("2.43", "2.9"), scale="us-4").warnings[0]


def test_numbers_on_unfinished_rows_alone_are_estimates(read):
    table = f"{ZH},状态,序号,考场,目标绩点,还需学时\nA,2,80,,1,101,,\nB,3,60,在修,2,102,4,30\n"
    assert 'the columns "目标绩点" and "还需学时" are not read' in read(table).warnings[0]


def test_a_column_beside_estimates_is_read_or_named(read):
    table = f"{ZH},目标1,小时1,学期,难度,空的,学位课,平时成绩\nA,2,60,80,20,秋,高,,是,90\n"
    (warning,) = read(table, weights={"学位课=是": 2}).warnings
    assert 'the columns "难度" and "平时成绩" are not read' in warning
    contests = "Contest,Prize,Hours,Bonus,获奖比例\nX,gold,5,1,30%\n"
    assert '"获奖比例" is not read' in read(f"{ZH}\n{ROWS}", contests).warnings[0]
    assert read(f"{ZH},难度\nA,2,80,高\n").warnings == ()


@pytest.mark.parametrize(
    "table",
    [
        f"Subject,Credit points,Mark\n{ROWS}",
        f"TITLES OF COURSES,Units Taken,Grades\n{ROWS}",
        "Course,L-T-P-C,Mark\nA,1-0-2-2,80\nB,2:1:0:3,70\n",
        "Course,Credits (L T P C),Mark\nA,1 0 2 2,80\nB,2 1 0 3,70\n",
        "Course,L,T,P,C,Mark\nA,1,0,2,2,80\nB,2,1,0,3,70\n",
        "Course,Credits,Total Marks,Grades\nA,2,80,B\nB,3,70,C\nC,1,,D\n",
        f"Module,ECTS,Total\n{ROWS}",
        "Subject,Module,Units,Credits,Mark\nX,A,9,2,80\nX,B,9,3,70\n",
        "Name,Credits,Mark,Total\nA,2,80,90\nB,3,70,95\n",
        "课程,学分,成绩,百分制成绩\nA,2,80,80\nB,3,中等,70\nC,1,合格,60\n",
        "课程,学分,折算成绩,成绩\nA,2,80,80\nB,3,70,中\n",
        "课程,学分,,,成绩\n,理论,实践,合计,\nA,1,1,2,80\nB,3,0,3,70\n",
        "课程,学分,学分,成绩\n,理论,实验,\nA,1.5,0.5,80\nB,,3,70\n",
        "課程名稱,學分,成績\nA,2,80\nB,3,70\n",
        "Subject,Description,Units,Grade\nMATH,A,2,80\nMATH,B,3,70\n",
        "Module Code,Course,Credits,Mark\nM1,A,2,80\nM1,B,3,70\n",
        "课程,理论学分,实践学分,成绩\nA,1,1,80\nB,3,0,70\n",
        f"{EN}\nA,2,80 (15 Jan 2024)\nB,3,70（2024.01）\n",
        f"{EN}\n{ROWS}\nCategory,Attempted,Earned\nCore,12,12\n",
        f"{ZH}\n{ROWS}毕业要求总学分,160\n其中必修,5,平均学分绩点\n",
        "Name,Credits,Mark\nL,T,P,C\nA,1,0,2,2,80\nB,2,1,0,3,70\n",
        f"{EN}\nA,2,80 (2026-01-30)\nB,3,70 12.02.2026\nC,1,P - 1/2/26\n",
        "Subject,Course,Title,Grade,Credit Hours\nCS,1,A,80,2\n"
        ",Attempt Hours,Passed Hours,Earned Hours,GPA\nCurrent Term:,2.000,2.000,2.000,3.00\n"
        "CS,2,B,70,3\n",
    ],
)
def test_other_headers_and_layouts(marks, diligent, table):
    assert marks(table) == COURSES
    assert diligent("init", "copy.csv", "--from", "1.csv").code == 0
    assert [(c.name, c.credits, c.mark) for c in load("copy.csv").courses] == COURSES


def test_a_summary_of_credits_holds_no_open_courses(marks):
    assert marks(f"{EN}\n{ROWS}\nSubject,Units\nMaths,12\n", unmarked="open") == COURSES


def test_a_total_of_quality_points_is_no_mark(refusal):
    assert 'mark for "A"' in refusal("Name,Credits,Grade,Total\nX,4,A,16\nY,3,B,9\n")


def test_a_weight_may_be_a_fraction(read):
    assert read(f"{ZH},权重\nA,2,80,７／４\n").courses[0].weight == Fraction(7, 4)


@pytest.mark.parametrize("word", ["暂未公布", "请先完成评教", "待录入", "Not yet graded", "***"])
def test_words_for_no_mark_yet(read, word):
    assert read(f"{ZH}\n{ROWS}C,1,{word}\n", unmarked="open").courses[-1].open


@pytest.mark.parametrize("word", ["I", "IP", "CR", "AU", "NP", "U"])
def test_codes_with_no_grade_points_are_left_out(read, word):
    term = read(f"{EN}\nA,2,B+\nC,1,{word}\n", scale="us-4")
    assert [row.name for row in term.left_out] == ["C"]


def test_a_fail_is_asked_about_where_a_pass_has_points(refusal):
    assert 'mark for "U"' in refusal(f"{EN}\nA,2,O\nB,1,U\n", scale="india-10")


def test_credit_is_a_grade_among_its_like(refusal):
    assert 'mark for "CR"' in refusal(f"{EN}\nA,2,HD\nB,1,CR\nC,1,70\n", grades=["HD=85"])


def test_any_word_can_be_omitted(read, marks, refusal):
    table = f"{EN}\n{ROWS}C,1,ZZ\n"
    assert 'grades="ZZ=omit"' in refusal(table)
    assert marks(table, grades=["zz=Omit"]) == COURSES
    assert marks(table, '[rules.grades]\nZZ = "不计"') == COURSES
    term = read(f"{EN},GP\nA,1,O,10\nB,1,P,4\n", scale="india-10", grades={"P": "omit"},
                column=["points=GP"])  # fmt: skip
    assert [row.reason for row in term.left_out] == ["you chose to leave out its grade, P"]


def test_points_are_not_taken_for_marks_under_a_school(refusal):
    assert 'column="points=Mark"' in refusal(f"{EN}\nA,2,8\nB,3,9\n", school="nwpu-2019")


@pytest.mark.parametrize("header", ["Grade Point", "Other"])
def test_points_far_past_the_scale_are_asked_about(read, diligent, header):
    read(f"{EN},{header},Quality Points\nA,3,88,3.3,9.9\nB,3,95,4,12\n")
    asked = diligent("plan", "1.csv", "--scale", "us-4", "--column", "points=Quality Points")
    assert asked.code == 2
    answered = diligent(*shlex.split(asked.err.splitlines()[-1].partition("diligent ")[2]))
    assert "3.65" in answered.out


def test_an_unknown_group_is_shown_the_groups(read, refusal):
    table, school = "竞赛,奖项,小时,加分,类别\nX,一等奖,5,{},竞赛\n", "xmu-informatics-2025"
    warnings = read(f"{ZH}\n{ROWS}", table.format(1), school=school).warnings
    for said in " ".join(warnings), refusal(f"{ZH}\n{ROWS}", table.format(""), school=school):
        assert 'did you mean "Contests"? The groups are "Specialty"' in said


def test_too_many_courses_are_refused_before_they_are_read(monkeypatch, refusal, marks):
    monkeypatch.setattr("diligent.transcripts.size.MAX_COURSES", 2)
    table = f"{EN}\n{ROWS}C,1,60\n"
    for many in (
        table,
        f"{EN}\nA,1,B+\nB,1,A\nC,1,C\n",
        f"Code,{EN}\n1,A,1,60\n2,A,1,60\n3,A,1,60\n",
        f"{EN},{EN}\nA,1,60,B,1,60\nC,1,60\n",
        f"{EN},Status\n{ROWS}C,1,,open\n",
    ):
        assert "past the limit of 2 courses" in refusal(many)
    assert marks(table, exclude=["name=C"]) == marks(f"{EN}\n{ROWS}C,1,\n") == COURSES


@pytest.mark.parametrize(
    "row", ["CET-4,0,515", "CET-4,,515", "CET-4,-,515.5", "CET-4,0.0,良好", "CET-4,-,80"]
)
def test_a_test_with_no_credits_is_left_out(read, row):
    term = read(f"{ZH}\n{ROWS}{row}\n")
    assert len(term.courses) == 2
    assert [(row.name, "no credits" in row.reason) for row in term.left_out] == [("CET-4", True)]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("C,1,515", 'Mark of "C" is "515"'),
        ("C,-,40", "credits that were not earned"),
        ("C,-,70(重修)", "credits that were not earned"),
        ("C,3.0/2.0,70", "attempted and earned"),
        ("C,3/48,70", "credits and hours"),
        ("C,3,55(补考65)", "one number"),
        ("C,3,80(3.0)", "one number"),
    ],
)
def test_a_cell_with_two_meanings_is_refused_by_its_course(refusal, row, said):
    message = refusal(f"{EN}\n{ROWS}{row}\n")
    assert said in message
    assert 'of "C"' in message


@pytest.mark.parametrize(
    "row",
    [
        "B,3.00/3.00,70",
        "B,0/3,70",
        "B,3.0 / 0.0,70",
        "B,3,70/100",
        "B,3,70（中等）",
        "B,3,C (70)",
        "B,3,70 on 12/01/2024",
        "B,3,70\nC,1,60(免修)",
        "B,3,70\nC（免修）,1,60",
        "B,3,70\nC,1,0【缓考】",
        "B,3,70\nC,1,90(作废)",
        "B,3,70\nC,1,--EXEMPTED--",
        "B,3,70\nC,1,Qualified",
        "B,3,70\nC,1,合格(60)",
        "B,3,70\n平时成绩,,95\nExam (60%),,60",
        "B,3,70\n学分总数,5",
    ],
)
def test_a_cell_may_hold_more_than_its_value(read, marks, diligent, row):
    table = f"{ZH}\nA,2,80\n{row}\n"
    assert (marks(table, unmarked="open"), read(table).warnings) == (COURSES, ())
    assert diligent("init", "copy.csv", "--from", "1.csv").code == 0
    assert [(c.name, c.credits, c.mark) for c in load("copy.csv").courses] == COURSES


@pytest.mark.parametrize(
    "row", ["C,(1.0),50", "C,1,50*", "C,1,△50", "C,1,50(辅修)", "C,1,50,已替代"]
)
def test_a_row_that_is_set_apart_counts_under_a_warning(read, marks, diligent, row):
    table = f"{ZH},备注\n{ROWS}{row}\n"
    assert marks(table) == [*COURSES, ("C", 1, 50)]
    (warning,) = read(table).warnings
    chosen = warning.partition('exclude="')[2].removesuffix('".')
    assert diligent("init", "copy.csv", "--from", "1.csv").code == 0
    for file in "1.csv", "copy.csv":
        assert [course.name for course in load(file, exclude=[chosen]).courses] == ["A", "B"]


def test_a_note_beside_a_mark_may_make_it_a_retake(marks):
    assert marks(f"{ZH}\nA,2,85(重修)\nA,2,50\n", retakes="last") == [("A", 2, 85)]


def test_the_students_grade_may_be_the_whole_cell(marks):
    assert marks(f"{ZH}\nA,2,85(优秀)\n", grades={"85(优秀)": 95}) == [("A", 2, 95)]


def test_a_modules_code_is_a_code_where_it_has_one_course(marks):
    table = f"Module Code,{EN}\nM1,A,2,80\nM2,A,3,70\nM3,B,1,60\n"
    assert marks(table, exclude=["code=M3"]) == [("A", 2, 80), ("A", 3, 70)]


def test_a_whole_mark_may_be_repeated_on_each_part(marks):
    assert marks("课程,学分,成绩分项,总评成绩\nA,2,平时,80\nA,2,期末,80\nB,3,期末,70\n") == COURSES


def test_one_split_course_does_not_make_parts_of_the_others(marks):
    assert marks(f"{EN},Assessment\nA,2,80,Exam\nB,3,70,Exam\nC,1,9,Exam\nC,1,9,Essay\n") == COURSES


def test_a_retake_that_is_examined_in_another_way_is_no_part(marks):
    table = f"{EN},Assessment,Year\nA,2,40,Exam,2023\nA,2,80,Essay,2024\nB,3,70,Exam,2024\n"
    assert marks(table, retakes="best") == COURSES


@pytest.mark.parametrize("rows", ["", "A,2,P\n", "A,0,515\n"])
@pytest.mark.parametrize("totals", ["合计,20,\n平均分,,85\n", "总学分：20 GPA: 3.2\n"])
def test_totals_with_no_course_to_compare(refusal, rows, totals):
    assert "no course counts" in refusal(f"{ZH}\n{rows}{totals}")


OWN = f"{ZH},状态,目标1,小时1,我的平时成绩,我的平时成绩占比,我的考试日期,我已投入的小时\n"


@pytest.mark.parametrize("status", ["已结", "已考完", "结课", "Finished"])
def test_a_finished_row_is_finished_whatever_else_it_holds(read, status):
    term = read(f"{OWN}A,2,80,{status},90,20,88,30,2027-01-05,12\nB,3,70,{status},90,,88,,第18周\n")
    assert (term.courses, term.warnings) == (read(f"{ZH}\n{ROWS}").courses, ())


def test_a_finished_row_with_no_mark_is_planned_for_only_on_request(read):
    table = f"{OWN}A,2,80\nB,3,,已结,90,20\n"
    assert [row.reason for row in read(table).left_out] == ["it is finished, but has no mark yet"]
    assert [course.open for course in read(table, unmarked="open").courses] == [False, True]


def test_an_older_transcript_does_not_reopen_a_finished_course(read):
    (course,) = read(f"{ZH}\nA,2,\n", f"{OWN}A,2,80,已结,90,20\n", unmarked="open").courses
    assert (course.open, course.mark) == (False, 80)
    (retake,) = read(f"{OWN}A,2,50,已修\nA,2,\n", unmarked="open").courses
    assert retake.open


def test_an_unknown_status_beside_estimates_is_told(read):
    assert "does not finish" in read(f"{OWN}A,2,80,搞定,90,20\n").warnings[0]
