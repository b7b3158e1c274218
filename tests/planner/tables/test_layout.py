"""Headers, and the rows that are not courses."""

import pytest

ROWS = "A,2,80\nB,3,70\n"
COURSES = [("A", 2, 80), ("B", 3, 70)]
LAYOUTS = {
    "spelling": f" COURSE  title ,ｃｒｅｄｉｔ hours,Total Marks\n{ROWS}",
    "units in the header": f"课程名称*,学 分,成绩（百分制）\n{ROWS}",
    "two languages in a cell": f'"课程名称\nCourse Name",学分/Credits,成绩 Score\n{ROWS}',
    "two languages in two rows": f"课程名称,学分,成绩\nCourse,Credits,Mark\n{ROWS}",
    "words over two rows": f"Course,Credit,Total\nTitle,Value,Marks\n{ROWS}",
    "no translation": "课程ID,课程Code,课程,学分,成绩\n7,x,A,2,80\n8,y,B,3,70\n",
    "a title like a header": "成绩\n序号,课程,学分,分数\n1,A,2,80\n2,B,3,70\n",
    "a row of units": f"Name,Credits,Mark\n,(ECTS),%\n{ROWS}",
    "parts of a mark": "课程,学分,成绩,,\n,,平时,期末,总评\nA,2,1,9,80\nB,3,2,8,70\n",
    "groups above": "课程信息,,平时,总评\n课程,学分,成绩,成绩\nA,2,9,80\nB,3,8,70\n",
    "half above": f"课程名称,,成绩\n,学分,\n{ROWS}",
    "details above": f"Name,Ann,Credits,120\n学号,2021\n\nName,Credits,Mark\n{ROWS}",
    "terms": "Name,Credits,Mark\nFall 2024\nA,2,80\n,,\n大一下,,\nName,Credits,Mark\nB,3,70\n",
    "a term in every cell": f"课程,学分,成绩\n第一学期,第一学期,第一学期\n{ROWS}",
    "a new order": "Name,Credits,Mark\nA,2,80\nMark,Credits,Name\n70,3,B\n",
    "a footer": f"课程,学分,成绩\n{ROWS}以下空白\n制表人：,教务处,日期：\n已修：,5\n",
    "a total in another column": "序号,课程,学分,成绩\n1,A,2,80\n2,B,3,70\n合计,2门,5,150\n",
    "the first of two names": "Name,Course Title,Credits,Mark\nAnn,A,2,80\nAnn,B,3,70\n",
    "side by side": "#,课程,学分,成绩,,#,课程,学分,成绩\n1,A,2,80,,2,B,3,70\n合计,,2,,,,,3,\n",
    "out of step": "课程,学分,成绩,课程,学分,成绩\nA,2,80,课程,学分,成绩\n,,,B,3,70\n",
    "numbers beat letters": "Name,Credits,Grade,Score,Grade Point\nA,2,B+,80,3\nB,3,C,70,2\n",
    "total beats plain": "课程,学分,成绩,总成绩\nA,2,9,80\nB,3,8,70\n",
    "final covers the rest": "课程,学分,总成绩,补考成绩,最终\nA,2,50,90,80\nB,3,70,,70\n",
    "an empty final": "课程,学分,总成绩,最终\nA,2,80,\nB,3,70,\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_same_courses(read, marks, layout):
    assert marks(LAYOUTS[layout], unmarked="open") == COURSES
    term = read(LAYOUTS[layout])
    assert term.left_out == ()
    assert all("marks are read from" in warning for warning in term.warnings)


@pytest.mark.parametrize(
    "name",
    ["合计", "总 计：", "小计（8门）", "第一学期平均分", "平均学分绩点：3.5", "已修学分", "TOTAL",
     "Average", "GPA", "Semester 1 GPA", "Total credits"],
)  # fmt: skip
def test_a_summary_is_no_course(marks, name):
    assert marks(f"Name,Credits,Mark\n{ROWS}{name},5,74\n") == COURSES


@pytest.mark.parametrize(
    "name",
    ["Total Quality Management", "组合计数", "Mean Field Theory", "Title", "2048", "无", "=SUM(1)"],
)
def test_a_course_that_sounds_like_something_else(marks, name):
    assert marks(f"Name,Credits,Mark\n{name},5,74\n") == [(name, 5, 74)]


def test_a_code_shows_that_a_row_is_a_course(marks):
    assert marks("Code,Name,Credits,Mark\nED101,Raising your GPA,1,90\n") == [
        ("Raising your GPA", 1, 90)
    ]


def test_a_course_just_under_the_header_is_not_part_of_it(refusal):
    assert 'Credits of "Art" is empty' in refusal(
        f"Name,Credits,Mark\nArt,,A\n{ROWS}", grades={"A": 90}
    )


def test_a_name_alone_is_listed(read):
    assert [row.name for row in read(f"Name,Credits,Mark\n{ROWS}Art\n").left_out] == ["Art"]


def test_an_empty_final_mark_gives_way_aloud(read):
    term = read("课程,学分,总成绩,最终\nA,2,80,\nB,3,50,60\n")
    assert [course.mark for course in term.courses] == [80, 60]
    assert "总成绩" in term.warnings[0]


@pytest.mark.parametrize(
    ("table", "answer"),
    [
        ("Name,Credits,Mark,Score\nA,2,9,80\nB,3,8,70\n", "mark=score"),
        ("Name,Credits,Grade,Out of 100\nA,2,3.7,80\nB,3,3,70\n", "mark=Out of 100"),
        (f"Name,Credits,Exam result\n{ROWS}", "mark=Exam result"),
        ("Name,Credits,Credit Hours,Mark\nA,2,32,80\nB,3,48,70\n", "credits=Credits"),
        (f"Topic,Credits,Mark\n{ROWS}", "name=Topic"),
    ],
)
def test_a_doubtful_column_is_asked_for(marks, refusal, table, answer):
    assert f'column="{answer.partition("=")[0]}=' in refusal(table, unmarked="open")
    assert marks(table, column=[answer]) == COURSES


def test_a_named_column_must_be_there(refusal):
    assert 'no table has the header "Exam"' in refusal(
        f"Name,Credits,Mark\n{ROWS}", column="mark=Exam"
    )


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("A,2,850", 'column C: Mark of "A" is "850"'),
        ("A,2,-5", 'is "-5"'),
        ("A,2,85/3.5", 'is "85/3.5"'),
        ("A,2,about 80", 'is "about 80"'),
        ("A,2,0.85", "percentage"),
        ("A,2,#REF!", "formula"),
        ("A,3/4,80", "date"),
        ("A,3月5日,80", "date"),
        ("A,45721,80", "limit"),
        ("A,1e999999,80", "Credits"),
        ("A,,80", 'column B: Credits of "A" is empty'),
        (",2,80", "column A: Name is empty"),
        ('A,2,50,70,"1,200"', "thousands"),
        ("A,2,50,high,9", 'Target 1 of "A" is "high"'),
        ("A,2,50,70,", "give Hours 1"),
        ("A,2,,70,10", "mark is missing"),
    ],
)
def test_a_cell_is_never_guessed(refusal, row, cell):
    message = refusal(f"Name,Credits,Mark,Target 1,Hours 1\nB,3,70\n{row}\n")
    assert message.startswith("1.csv, row 3")
    assert cell in message
