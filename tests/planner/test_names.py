"""One rule says when two names are the same course's."""

import pytest

from diligent.planner import InputError, best_score, load

ALIKE = ["linear algebra", "LinearAlgebra", "Ｌinear Algebra", "Linear Algebra*"]
ALIKE += ["Linear Algebra（重修）", "Linear Algebra (Retake)"]
HEADER = "Name,Credits,Mark,Status\n"
OPEN = f"{HEADER}Linear Algebra,2,50,open\n"


def course(name, more=""):
    return f'[[course]]\nname = "{name}"\ncredits = 2\nmark = 50\n{more}\n'


def won_lift(name):
    prize = f'{{ hours = 0, bonus = 0, lifts = {{ "{name}" = 80 }} }}'
    return f'[[contest]]\nname = "Cup"\nprizes = [{prize}]\n'


@pytest.mark.parametrize("name", ALIKE)
def test_attempts_lifts_and_repeats_agree(read, marks, name):
    table = f"{HEADER}Linear Algebra,2,50\n{name},2,70\n"
    assert [mark for *_, mark in marks(table, retakes="best")] == [70]
    assert [mark for *_, mark in marks(table, repeats=[name])] == [50, 70]
    for lift in won_lift(name), f"Contest,Prize,Hours,Bonus,Lifts\nCup,gold,0,0,{name}=80\n":
        assert best_score(read(OPEN, lift), 0).score == 80
    assert best_score(read(course("Linear Algebra", "open = true") + won_lift(name)), 0).score == 80


@pytest.mark.parametrize("name", ["Linear Algebra 2", "Linear Algebra (II)", "Linear"])
def test_other_names_are_other_courses(marks, refusal, name):
    assert len(marks(f"{HEADER}Linear Algebra,2,50\n{name},2,70\n")) == 2
    assert "which is no course" in refusal(OPEN, won_lift(name))


def test_a_lift_reaches_the_retake_of_the_course_that_it_names(read):
    term = read(f"{HEADER}高数,2,50\n高数（重修）,2,,open\n", won_lift("高数"))
    assert best_score(term, 0).score == 80


@pytest.mark.parametrize("name", ALIKE)
def test_a_lone_plan_file_counts_each_course_and_lifts_the_one_spelt(read, name):
    courses = course("Linear Algebra", "open = true") + course(name, "open = true")
    term = read(courses + won_lift(name))
    assert [planned.start for planned in best_score(term, 100).courses] == [50, 80]
    assert "look like one course, but each counts" in term.warnings[0]


def test_a_lift_that_fits_two_open_courses_is_refused(refusal):
    courses = course("Algebra", "open = true") + course("algebra", "open = true")
    assert "names 2 open courses" in refusal(courses + won_lift("ALGEBRA"))


@pytest.mark.parametrize(
    ("others", "settings"),
    [([], {"retakes": "best"}), (["[rules]\n"], {}), ([f"{HEADER}Art,1,P\n"], {})],
)
def test_with_a_row_rule_or_another_file_they_are_attempts(read, others, settings):
    term = read(course("Algebra") + course("Algebra*", "open = true"), *others, **settings)
    assert [each.name for each in term.courses] == ["Algebra*"]


def test_a_plan_file_may_repeat_a_name_that_it_lists_in_repeats():
    twice = course("PE") * 2
    with pytest.raises(InputError, match="list it in `repeats`"):
        load(("a.toml", twice.encode()))
    assert len(load(("a.toml", f'[rules]\nrepeats = ["pe"]\n{twice}'.encode())).courses) == 2
