"""Coursework as a syllabus gives it, and the scales of the UK and of Germany."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from diligent.planner import (
    Course,
    Coursework,
    InputError,
    Rules,
    Term,
    best_score,
    dumps,
    fewest_hours,
    load,
    update,
)

COURSE = '[[course]]\nname = "A"\ncredits = 1\nmark = 70\nstudy = [{ mark = 100, hours = 30 }]\n'
GERMAN = (
    "Module,Grade,Status,ECTS\nA,5.0,failed,8\nA,1.7,passed,8\nA,2.7,passed,8\nB,2.3,passed,8\n"
)


def with_pieces(*pieces):
    return COURSE + f"coursework = [{', '.join('{ ' + each + ' }' for each in pieces)}]\n"


def saved_and_opened(term):
    return load(("again.toml", dumps(term).encode()))


@pytest.fixture
def planned(diligent, tmp_path):
    def run(text, *flags, name="a.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return " ".join(diligent("plan", tmp_path / name, *flags).out.split())

    return run


@pytest.mark.parametrize(
    ("typed", "mark"),
    [
        *(("43/50", 86), (" 43 / 50 ", 86), ("４３／５０", 86), ("8.5/10", 85), ("86%", 86)),
        *(("2/3", Fraction(200, 3)), ("250/3", Fraction(250, 3)), ("1/300", Fraction(1, 3))),
        ("0/5", 0),
    ],
)
def test_points_out_of_a_maximum_wherever_a_mark_is_typed(read, typed, mark):
    text = (
        f'[[course]]\nname = "A"\ncredits = 1\nmark = "{typed}"\n'
        f'[[course]]\nname = "B"\ncredits = 1\nmin_mark = "{typed}"\n'
        f'coursework = [{{ name = "q", share = 10, marks = ["{typed}"] }}]\n'
        '[[contest]]\nname = "C"\n'
        f'prizes = [{{ hours = 1, bonus = 0, lifts = {{ B = "{typed}" }} }}]\n'
    )
    first, second = (term := read(text, scale=100)).courses
    lift = term.contests[0].prizes[0].lifts[0][1]
    assert {first.mark, second.min_mark, second.coursework[0].marks[0], lift} == {mark}
    assert saved_and_opened(term) == term


def test_a_fraction_object_stays_a_number():
    assert Course("A", 1, Fraction(1, 2)).mark == Fraction(1, 2)


def test_a_category_counts_as_its_best_choice_of_items():
    dice = Random(21)
    for _ in range(200):
        marks = [dice.randint(0, 110) for _ in range(dice.randint(1, 5))]
        count = len(marks) + dice.randint(0, 3)
        drop = dice.randrange(count)
        items = marks + [Fraction(sum(marks), len(marks))] * (count - len(marks))
        best = max(map(sum, combinations(items, count - drop))) / Fraction(count - drop)
        piece = Coursework("q", 40, marks=marks, count=count, drop=drop)
        term = Term([Course("A", 1, 70, coursework=[piece])], rules=Rules(pass_mark=0))
        assert best_score(term, 0).score == best * Fraction(2, 5) + 42
        assert saved_and_opened(term) == term


def test_extra_credit_never_takes_a_course_past_100(read):
    term = read(with_pieces('share = 50, mark = "60/50"'))
    assert best_score(term, 0).score == 95
    assert (best_score(term, 99).score, best_score(term, 99).hours) == (100, 10)


def test_a_course_needs_no_exam(planned):
    text = with_pieces(
        'name = "quizzes", share = 40, marks = [90, 70], count = 4', 'name = "essay", share = 60'
    )
    out = planned(text, "--hours", 0)
    assert "Best score: 74.00" in out
    assert "What do I need on the rest of the course?" in out
    assert "(the rest is 60%, if the items to come go as guessed): 46.7 for a pass" in out
    assert "the 2 items of quizzes that are still to come are guessed at its mean so far, 80" in out
    assert "final" not in out.lower()


@pytest.mark.parametrize(
    ("pieces", "cure"),
    [
        (["share = 10, mark = 151"], "from 0 to 150"),
        (["share = 10, mark = 1, marks = [2]"], "keep one of the two"),
        (["share = 10, marks = [70, 80], count = 1"], "2 marks, but a count of 1"),
        (["share = 10, marks = [70, 80], drop = 2"], "leaves no item"),
        (["share = 10, marks = [70], count = 1000000"], "500"),
        (['share = 10, marks = [70, "B"]'], 'marks is "B"'),
        (["share = 60, mark = 70", "share = 50"], "add up to 110"),
        (["share = 100, marks = [70, 80]"], "a piece with no mark"),
    ],
)
def test_a_bad_piece(refusal, pieces, cure):
    assert cure in refusal(with_pieces(*pieces))


def test_where_categories_are_the_whole_course_their_items_to_come_are_planned(planned):
    text = with_pieces("share = 40, marks = [90, 20], count = 5, drop = 1", "share = 60, mark = 80")
    out = planned(text, "--hours", 10)
    assert "Best score: 81.00" in out  # 0.4 × (90 + 3 × 80) / 4 + 0.6 × 80
    assert "(the rest is 30%)" in out
    assert "guessed" not in out


def test_the_uk_scale(read, planned):
    text = '[rules]\nscale = "uk"\n[[course]]\nname = "B"\ncredits = 1\nmark = 45\n'
    text += with_pieces("share = 50, mark = 64")
    out = planned(text, "--target", "2:1")
    assert "the score is then 60.00. That mean is in the class Upper Second." in out
    assert "16 for a pass (Third), 36 for Lower Second, 56 for Upper Second, 76 for First" in out
    assert "For a class, write its name" in planned(text, "--target", 2.1)
    assert read(text).warnings == ()
    assert fewest_hours(read(text), "upper second").hours == 16
    assert read(text, cutoff="First").cutoff == 70


def test_where_lower_is_better_only_the_mean_is_given(read, planned):
    table = GERMAN + "C,,open,5\n"
    flags = "--column", "points=Grade", "--retakes", "best"
    for question in ("--hours", 50), ("--target", 1.5), ("--cutoff", 1.5):
        out = planned(table, *flags, *question, name="a.csv")
        assert out.startswith("Your GPA is 2.00. Warning: Lower grades are better here")
        assert "Planning is not offered" in out
    settings = {"column": "points=Grade", "retakes": "best"}
    term = read(table, **settings)
    assert "C" in [row.name for row in term.left_out]
    kept = update(("plan.toml", b""), "1.csv", **settings).text
    for again in saved_and_opened(term), load(("plan.toml", kept.encode())):
        assert fewest_hours(again, 1).score == 2


def test_lower_is_better_in_a_column_of_marks(read):
    assert best_score(read(GERMAN, column="mark=Grade", retakes="best")).score == 2


def test_lower_is_better_can_be_said_outright(read):
    term = read("Name,Credits,Mark\nA,1,3.0\nA,1,1.3\n", scale="lower-is-better", retakes="best")
    assert best_score(term, 9).score == Fraction("1.3")
    with pytest.raises(InputError, match="Planning is not offered"):
        Term([Course("A", 1, open=True)], rules=term.rules)
