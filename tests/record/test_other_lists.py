"""A timetable and a curriculum beside a transcript, read at once and as an update."""

from datetime import date

import pytest

from diligent.planner import InputError, load, update

TODAY = {"today": "2027-01-01"}
MARKS = "学期,课程代码,课程名称,学分,成绩\n2025-1,A1,高数,4,88\n2025-1,A2,军训,2,合格\n"
MARKS += "2025-2,A3,物理,3,50\n2026-1,B1,信号,3,\n"
CURRICULUM = "课程代码,课程名称,学分,建议修读学期\nA1,高数,4,1\nA2,军训,2,1\nA3,物理,3,2\n"
CURRICULUM += "B1,信号,3,3\nC1,通信,2,5\n"


def files(*texts):
    return [(f"{n}.{'toml' if t[0] == '[' else 'csv'}", t.encode()) for n, t in enumerate(texts)]


def at_once(*texts, **settings):
    return load(*files(*texts), **TODAY, **settings)


def in_turn(*texts, **settings):
    plan = "plan.toml", b""
    for file in files(*texts):
        plan = "plan.toml", update(plan, file, **TODAY, **settings).text.encode()
        assert update(plan, file, **TODAY).text.encode() == plan[1]
    return load(plan, **TODAY)


def states(term):
    return {c.name: "open" if c.open else "later" if c.later else c.mark for c in term.courses}


def dates(term):
    return {course.name: course.date for course in term.courses if course.date}


both_ways = pytest.mark.parametrize("reading", [at_once, in_turn])


@both_ways
@pytest.mark.parametrize("unmarked", ["open", "later"])
def test_a_curriculum_reopens_nothing_that_is_passed(reading, unmarked):
    term = reading(MARKS, CURRICULUM, unmarked=unmarked)
    assert states(term) == {"高数": 88, "物理": unmarked, "信号": "open", "通信": unmarked}


@both_ways
def test_the_curriculum_may_come_first(reading):
    term = reading(CURRICULUM, MARKS.replace("物理,3,50", "物理,3,70"), unmarked="later")
    assert states(term) == {"高数": 88, "物理": 70, "信号": "open", "通信": "later"}


def test_the_student_makes_one_course_later():
    own = '[[course]]\nname = "通信"\ncredits = 2\nlater = true\n'
    assert states(at_once(own, MARKS, CURRICULUM, unmarked="open"))["通信"] == "later"


@both_ways
@pytest.mark.parametrize(
    "timetable",
    [
        "课程名称,考试时间,考场\n信号,2027-01-12 10:15~12:15,A1\n",
        "考试安排\n课程代码,课程名称,考试时间,考试日期\nB1-02,信号,9:00-11:00,1月12日\n",
        "课程名称,期中考试时间,补考考试时间,期末考试时间\n信号,2026-11-02,2027-02-25,2027-01-12\n",
        "课程名称,考试时间,备注\n信号,2027-01-12 09:00—11:00,含期中考试前内容\n",
        "Course,Date\n信号,Jan 12 2027 9:00 a.m.\n",
        "Course Code,Date,Venue\nB1,12 Jan 2027,Hall\n",
        "Subject\tExam Date\n信号\tWeek 19, Tue 12 Jan 2027, periods 1-2\n",
        "课程名称,考试名称,考试时间\n信号,期末考试,2027-01-12\n信号,期中考试,2027-01-20\n",
        "课程名称,类型,考试时间\n信号,正考,2027-01-12\n信号,补考,2027-02-25\n",
        "课程名称,考试时间\n信号,第十九周 星期二 2027/1/12 第3-4节\n高数,2027-01-05\n",
        "课程名称,学分,考试名称,考试时间\n信号,3,期末考试,2027-01-12\n信号,3,期中考试,2026-11-02\n",
    ],
)
def test_a_timetable_dates_the_courses_in_progress(reading, timetable):
    term = reading(MARKS, timetable, unmarked="open")
    assert dates(term) == {"信号": date(2027, 1, 12)}
    assert states(term) == {"高数": 88, "物理": 50, "信号": "open"}


@both_ways
def test_a_timetable_with_credits_dates_a_course_of_the_students_own(reading):
    own = "Name,Credits,Status\n信号,3,open\n"
    term = reading(own, "课程名称,学分,考试时间\n信号,3,2027-01-12\n")
    assert dates(term) == {"信号": date(2027, 1, 12)}


@pytest.mark.parametrize("cell", ["to be announced", "TBA", "时间另行通知", "未安排", "（待定）"])
def test_a_date_to_be_announced(cell):
    timetable = f"课程名称,何时\n信号,{cell}\n"
    term = at_once(MARKS, timetable, unmarked="open", column="date=何时", free=2, end="2027-01-20")
    assert (dates(term), term.warnings) == ({}, ())


def test_what_a_timetable_cannot_settle_is_said():
    timetable = (
        "课程名称,考试时间\n信号,2027-01-08\n信号,2027-01-12\n化学,2027-01-09\n通信,第18周\n"
    )
    term = at_once(MARKS, CURRICULUM, timetable, unmarked="later", free=2)
    said = " ".join(term.warnings)
    assert "信号 is taken to be on 2027-01-12, and not on 2027-01-08" in said
    assert "exams in 化学, but no other file lists them" in said
    assert "The date is unclear for 通信" in said
    with pytest.raises(InputError, match="Add them, with their credits"):
        at_once(timetable)
    with pytest.raises(InputError, match=r"(?s)no end.*unclear for 信号"):
        at_once(MARKS, "课程名称,考试时间,考场\n信号,,A1\n", unmarked="open", free=2)


@both_ways
def test_an_exam_opens_a_later_course(reading):
    term = reading(MARKS, CURRICULUM, "课程名称,考试时间\n通信,2027-01-08\n", unmarked="later")
    assert (states(term)["通信"], dates(term)) == ("open", {"通信": date(2027, 1, 8)})
