"""Letters and grade points, in cells, flags and plan files."""

import json
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from diligent.model.scoring import Scoring
from diligent.planner import dumps, load

TEN_POINT = Path(__file__).parents[2] / "data" / "scoring" / "ten-point.csv"
COURSE = '[[course]]\nname = "A"\ncredits = 1\n'
POINTS = {"column": ["points=绩点"]}


def values(term):
    return [Scoring(term).value(course, course.mark) for course in term.courses]


def test_letters_stand_in_marks_targets_and_lifts(read):
    courses = "Name,Credits,Grade,Target,Hours\nA,3,b＋\nB,3,P\nHistory: War,3,C,A−,20\n"
    contests = "Contest,Prize,Hours,Bonus,Lifts\nX,gold,5,1,History: War=B; A: 90\n"
    term = read(courses, contests, scale="us-4")
    assert [(c.mark, c.study) for c in term.courses] == [(87, ()), (73, ((90, 20),))]
    assert term.contests[0].prizes[0].lifts == (("History: War", 83), ("A", 90))


def test_a_letter_of_the_scale_is_a_grade_and_a_number_beats_it(marks):
    table = "Name,Credits,Grade,Marks\nA,1,P,\nB,1,O,93\n"
    assert marks(table, scale="india-10") == [("A", 1, 40), ("B", 1, 93)]


def test_your_grades_beat_the_scale_in_every_file(marks):
    table, plan = "Name,Credits,Grade\nB,1,X\nC,1,A\n", f'{COURSE}mark = "优"'
    found = marks(table, plan, scale="us-4", grades=["X=B+", "A=96", "优=A"])
    assert [mark for _, _, mark in found] == [87, 96, 93]


@pytest.mark.parametrize(
    ("cells", "settings", "said"),
    [
        ("B+", {}, "or choose a `scale` that has it: us-4 and india-10"),
        ("70,Z,5", {"scale": "us-4"}, 'row 2: schools differ on the mark for "Z"'),
        ("70", {"scale": "us-4", "grades": ["X=Z"]}, "one of the letters A, A+"),
        ("70", {"retake_mark": "D"}, "choose a `scale`"),
    ],
)
def test_an_unknown_letter_is_one_problem(refusal, cells, settings, said):
    message = refusal(f"Name,Credits,Grade,Target,Hours\nA,1,{cells}\n", **settings)
    assert said in message
    assert "\n" not in message


def test_letters_are_compared_and_cut_as_retakes(marks):
    files = f'{COURSE}mark = "F"', f'{COURSE}mark = "B"'
    assert marks(*files, scale="us-4", retakes="best", retake_mark="C") == [("A", 1, 73)]


def test_words_go_straight_to_points(read):
    table = "课程,学分,成绩\nA,1,优秀\nB,1,良好\nC,1,85\n"
    words = {"优秀": 3.9, "良好": 3}
    term = read(table, scale="china-4", grade_points=words, grades={"良好": 60})
    assert values(term) == [Fraction("3.9"), 1, Fraction("3.7")]
    assert read(dumps(term)) == term


def test_a_column_of_points(read):
    rows = "A,1,,3.5\nB,1,优秀,4\nC,1,50,0\nD,1,合格,0\nE,1,请评教,0.0\nF,1,,P\nG,1,85,\n"
    term = read(f"课程,学分,成绩,绩点\n{rows}合计,7,,3.1\n", scale="china-4", **POINTS)
    found = [(c.name, c.mark, c.points, c.open) for c in term.courses]
    assert found == [
        ("A", None, 3.5, False),
        ("B", None, 4, False),
        ("C", 50, 0, False),
        ("G", 85, None, False),
    ]
    assert [row.name for row in term.left_out] == ["D", "E", "F"]


@pytest.mark.parametrize(
    ("settings", "counted"),
    [
        ({"retakes": "best"}, [3]),
        ({"retakes": "last"}, [0.5]),
        ({"retakes": "best", "retake_points": 1}, [2]),
        ({"retakes": "all", "retake_points": 1}, [2, 1, 0.5]),
        ({"retakes": "all", "retake_mark": 60, "scale": "china-5"}, [2, 1, 0.5]),
    ],
)
def test_retakes_with_only_points(read, settings, counted):
    term = read("课程,学分,绩点\nA,1,2\nA,1,3\nA,1,0.5\n", **POINTS, **settings)
    assert values(term) == counted
    assert read(dumps(term)) == term


def test_an_open_retake_is_cut_too(read):
    table = "课程,学分,绩点,状态,备注\nA,1,2\nA,1,,在修\nB,1,,在修,重修\nC,1,,在修\n"
    term = read(table, scale="china-4", retake_points=1, **POINTS)
    assert [(c.mark, c.points_ceiling) for c in term.courses] == [(68, 1), (None, 1), (None, None)]


def test_a_plan_files_points_and_group_outlast_the_rules_for_retakes(read):
    plan = f'[[group]]\nname = "G"\nmean_factor = 1\n{COURSE}points = 3\ngroup = "G"'
    (course,) = read(plan, f"{COURSE}points = 2", retakes="best").courses
    assert (course.points, course.group) == (3, "G")


def test_points_are_not_taken_for_marks_on_a_scale(refusal):
    assert 'column="points=Grade"' in refusal("Name,Credits,Grade\nA,1,8\n", scale="us-4")
    assert "points = 8" in refusal(f"{COURSE}mark = 8", scale="india-10")


def test_following_the_questions_reads_ten_points(diligent):
    words = ["plan", str(TEN_POINT), "--json", "--hours", "60", "--pass-mark", "4"]
    for answer in ["--scale", "india-10"], ["--column", "points=Grade"]:
        assert shlex.split(diligent(*words).err.splitlines()[-1])[-2:] == answer
        words += answer
    found = json.loads(diligent(*words).out)
    assert Fraction(found["score_exact"]) == Fraction(4 * 8 + 3 * 9 + 2 * 7 + 4 * 9, 13)
    assert "--pass-mark 40" in " ".join(found["warnings"])


def test_init_keeps_letters_points_and_what_selectors_need(diligent, tmp_path):
    source, copy = tmp_path / "a.csv", tmp_path / "b.csv"
    rows = "1,A,1,88,B+,3.3,x\n2,B,2,,A,,x\n3,C,1,70,P,2,x\n4,D,1,71,C,2,y\n5,E,1,72,C,2,x\n"
    source.write_text(f"课程号,课程,学分,Marks,Grade,绩点,Kind\n{rows}", encoding="utf-8")
    assert diligent("init", copy, "--from", source, "--column", "points=绩点").code == 0
    settings = {"scale": "us-4", "exclude": ["Grade=P", "Kind~y", "课程号=5"]}
    courses = load(copy, **settings).courses
    assert courses == load(source, **settings, **POINTS).courses
    assert [(c.mark, c.points) for c in courses] == [(88, Fraction("3.3")), (93, None)]
