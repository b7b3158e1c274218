"""Dates, coursework, minimums, logged hours and entries in tables."""

import io
import zipfile
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

import pytest
from xlsxwriter import Workbook

from diligent.planner import InputError, best_score, load

PLANNED = Path(__file__).parents[2] / "data/term/planned.csv"
DAYS = {"free": 3, "today": "2026-12-25"}
EXAM = date(2027, 1, 12)
PRIZES = "Contest,Prize,Hours,Bonus,My Contest Date,Hours Spent So Far,Am I Entering\n"
DONE = "Name,Credits,Mark\nEnglish,2,80\n"


def dated(*cells):
    rows = "".join(f'C{at},2,open,"{cell}"\n' for at, cell in enumerate(cells))
    return f"Name,Credits,Status,My Exam Date\n{rows}"


def dates(term):
    return [course.date for course in term.courses]


def test_every_column():
    english, systems, _, ethics = load(PLANNED, **DAYS).courses
    assert (english.open, ethics.open) == (False, True)
    assert (systems.date, systems.min_mark, systems.studied) == (EXAM, 75, ((None, 2.5),))
    assert systems.with_final(systems.mark) == 70


@pytest.mark.parametrize(
    "cell",
    [
        *["2027-01-12", "2027/1/12", "2027.1.12", "2027年1月12日", "27年1月12号", "20270112"],
        *["２０２７／１／１２", "46399", "46399.375", "2027-01-12 09:00:00", "2027-01-12T09:00"],
        *["2027-01-12(09:00-11:00)", "2027-01-12 9:00~11:00", "1月12日", "1月12日 周二 上午9点"],
        *["12 Jan 2027", "12-Jan-27", "12-Jan", "Jan 12", "January 12, 2027", "12th of January"],
        *["Tuesday, 12 January 2027 at 9am", "2027-Jan-12", "12JAN", "'2027-01-12"],
    ],
)
def test_a_date_as_it_is_typed(read, cell):
    assert dates(read(dated(cell), **DAYS)) == [EXAM]


def test_no_year_means_the_nearest_day(read):
    found = dates(read(dated("12月20日", "29 Feb", "3/15", "待定"), **DAYS))
    assert found == [date(2026, 12, 20), date(2028, 2, 29), date(2027, 3, 15), None]


@pytest.mark.parametrize("cell", ["01/02/2027", "1.2.27", "1/2", "1-2-2027 9:00"])
def test_an_ambiguous_date(read, cell):
    with pytest.raises(InputError) as caught:
        read(dated(cell, cell), **DAYS)
    (question,) = caught.value.problems
    assert (question.setting, question.choices) == ("date_order", ("dmy", "mdy"))
    assert dates(read(dated(cell), date_order="dmy", **DAYS)) == [date(2027, 2, 1)]
    assert dates(read(dated(cell), date_order="mdy", **DAYS)) == [date(2027, 1, 2)]


def test_another_date_settles_the_order(read, refusal):
    assert dates(read(dated("12/01/2027", "13/01/2027"), **DAYS))[0] == EXAM
    assert dates(read(dated("01/12/2027", "01/13/2027"), **DAYS))[0] == EXAM
    assert "date_order" in refusal(dated("12/01/2027", "2027-01-13"), **DAYS)
    assert "date_order" in refusal(dated("12/01/2027", "13/01/2027", "01/14/2027"), **DAYS)


@pytest.mark.parametrize("cell", ["2027-02-30", "week 18", "1.1", "12", "Jan 2027", "12 Foo"])
def test_a_bad_date_matters_only_with_a_calendar(read, refusal, cell):
    message = refusal(dated(cell), **DAYS)
    assert message.startswith("1.csv, row 2, column D")
    assert "no end" not in message
    assert "Dates are not used" in read(dated(cell), today="2026-12-25").warnings[0]


def test_dates_with_no_calendar_draw_the_note(diligent):
    assert "Dates are not used" in diligent("plan", PLANNED, "--hours", 40).out


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_date_cell_of_a_workbook(read, from_1904):
    data = io.BytesIO()
    with Workbook(data, {"in_memory": True, "date_1904": from_1904}) as book:
        sheet, shown = book.add_worksheet(), book.add_format({"num_format": "d/m/yy"})
        sheet.write_row(0, 0, ["Name", "Credits", "Status", "My Exam Date"])
        for row, when in enumerate([EXAM, datetime(2027, 1, 12, 9, 30)], 1):
            sheet.write_row(row, 0, [f"C{row}", 2, "open"])
            sheet.write_datetime(row, 3, when, shown)
    assert dates(read(data.getvalue(), extension="xlsx", **DAYS)) == [EXAM, EXAM]


def test_a_date_cell_of_an_open_document(read):
    def cells(*texts):
        form = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return "".join(map(form.format, texts))

    day = '<table:table-cell office:value-type="date" office:date-value="2027-01-12"/>'
    rows = cells("Name", "Credits", "Status", "My Exam Date"), cells("A", 2, "open") + day
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr("content.xml", f'<table:table table:name="S">{body}</table:table>')
    assert dates(read(data.getvalue(), extension="ods", **DAYS)) == [EXAM]


EXPORT = """课程名称,学分,成绩,最低分,平时成绩,平时比例,考试日期,Date
英语,2,80,41,90,30%,去年,x
代数,3,,75,85,40%,2027-01-12,y
"""
NAMED = ["date=考试日期", "coursework=平时成绩", "coursework_share=平时比例"]


def test_an_export_s_own_columns_are_not_read(read):
    plain = "课程名称,学分,成绩\n英语,2,80\n代数,3,\n"
    assert read(EXPORT, unmarked="open").courses == read(plain, unmarked="open").courses


def test_named_columns_count_only_on_open_rows(read):
    english, algebra = read(EXPORT, unmarked="open", column=NAMED, **DAYS).courses
    assert (english.open, english.coursework, english.date) == (False, (), None)
    assert (algebra.date, algebra.final_share, algebra.min_mark) == (EXAM, 60, None)


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_copy_opens_no_finished_course(read, diligent, name):
    original = read(EXPORT, unmarked="open", column=NAMED, **DAYS)
    assert diligent("init", name, "--from", "1.csv", *(f"--column={c}" for c in NAMED)).code == 0
    copy = load(name, unmarked="open", **DAYS)
    assert [(c.open, c.date, c.final_share) for c in copy.courses] == [
        (c.open, c.date, c.final_share) for c in original.courses
    ]
    assert best_score(copy).score == best_score(original).score


@pytest.mark.parametrize(
    ("cells", "cure"),
    [
        ("80,100", "below 100"),
        ("80,120%", "below 100"),
        ("80,0.3", "out of 100"),
        ("80,", "My Coursework Share (%) as well"),
        (",30", "My Coursework Mark as well"),
    ],
)
def test_bad_coursework(refusal, cells, cure):
    header = "Name,Credits,Status,My Coursework Mark,My Coursework Share\n"
    message = refusal(f"{header}A,2,open,{cells}\n")
    assert message.startswith("1.csv, row 2")
    assert cure in message


def test_a_finished_row_ignores_its_coursework(read):
    table = "Name,Credits,Mark,Status,我的平时成绩,我的平时成绩占比\nA,2,80,finished,90,30\n"
    assert not read(table).courses[0].open


@pytest.mark.parametrize(
    "own",
    [
        "Name,Credits,Mark,Status,Lowest Mark I Accept\n代数,3,60,open,70\n",
        '[[course]]\nname = "代数"\ncredits = 3\nmark = 60\nopen = true\nmin_mark = 70\n',
    ],
)
def test_a_transcript_s_row_completes_the_student_s_own(read, own):
    failed = "课程名称,学分,成绩\n代数,3,40\n"
    for files in (EXPORT, own), (own, EXPORT), (failed, EXPORT, own):
        term = read(*files, unmarked="open", column=NAMED, **DAYS)
        (algebra,) = (course for course in term.courses if course.open)
        assert (algebra.mark, algebra.min_mark) == (60, 70)
        assert (algebra.date, algebra.final_share) == (EXAM, 60)


def test_a_contest_s_columns(read):
    rows = "A,third,5,1,12 Jan,,\n,first,20,2,2027-01-12,2.5h,是\nB,won,0,1,x,x,x\nC,a,9,1,,,no\n"
    found = [(c.date, c.studied, c.enter) for c in read(DONE, PRIZES + rows, **DAYS).contests]
    assert found == [(EXAM, ((None, Fraction(5, 2)),), True), (None, (), None), (None, (), False)]


@pytest.mark.parametrize(
    ("rows", "cure"),
    [
        ("A,a,5,1,12 Jan,,\n,b,9,2,13 Jan,,\n", "keep one"),
        ("A,a,5,1,12 Jan,,perhaps\n", "yes or no"),
        ("A,a,5,1,32 Dec,,yes\n", "no such day"),
    ],
)
def test_a_contest_s_bad_cells(refusal, rows, cure):
    (line,) = refusal(DONE, PRIZES + rows, **DAYS).splitlines()
    assert line.startswith("2.csv, row 2")
    assert cure in line


def test_courses_and_contests_side_by_side(read):
    header = "Name,Credits,Status,My Exam Date,,Contest,Prize,Hours,Bonus,My Contest Date\n"
    term = read(f"{header}A,2,open,12 Jan,,B,first,5,1,8 Jan\n", **DAYS)
    assert (term.courses[0].date, term.contests[0].date) == (EXAM, date(2027, 1, 8))


def test_a_school_s_rules_say_what_counts(read):
    table = "Name,Credits,Mark,Type\nA,2,80,Compulsory\nB,2,90,Elective\n"
    assert "Most schools" in read(table).warnings[0]
    assert read("[rules]\nready_made = true\n", table).warnings == ()
