from fractions import Fraction
from pathlib import Path

import pytest

from diligent.planner import InputError, best_score, load

RULES = (Path(__file__).parents[1] / "data" / "plans" / "rules.toml").read_text(encoding="utf-8")
COURSE = '[[course]]\nname = "Calculus"\ncredits = 5\nmark = 55\n'
OPEN = COURSE + "study = [{ mark = 70, hours = 20 }]\n"
CONTEST = '[[contest]]\nname = "Cup"\nprizes = [{{ name = "gold", hours = 9, bonus = 1, {} }}]\n'


@pytest.fixture
def read(tmp_path):
    def through_a_file(content):
        (tmp_path / "t.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / "t.toml")

    return through_a_file


def problems(read, content):
    with pytest.raises(InputError) as caught:
        read(content)
    found = list(map(str, caught.value.problems))
    assert all("t.toml" in problem for problem in found)
    return found


@pytest.mark.parametrize(
    "saved",
    [
        *(RULES.encode(encoding) for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "gbk"]),
        RULES.replace("\n", "\r\n").encode("gbk"),
        RULES.replace("\n", "\r"),
        RULES.replace(" = ", "\u3000=\xa0"),
    ],
    ids=["BOM", "UTF-16", "UTF-16 with no BOM", "GBK", "CRLF", "CR", "odd spaces"],
)
def test_ways_of_saving_read_the_same(read, saved):
    assert read(saved) == read(RULES)


def test_numbers_are_exact_as_typed(read):
    term = read('hours = 0.1\n[rules]\nbonus_cap = "2/3"\nbase_score = -1_0.5e-1\n' + COURSE)
    assert (term.hours, term.rules.bonus_cap) == (Fraction(1, 10), Fraction(2, 3))
    assert term.rules.base_score == Fraction(-21, 20)


FAULTS = {
    "misspelt key": (COURSE.replace("credits", "credtis"), 'did you mean "credits"'),
    "misspelt table": (COURSE.replace("course", "courses"), 'did you mean "course"'),
    "misspelt rule": ("[rules]\npassmark = 50\n" + COURSE, 'did you mean "pass_mark"'),
    "misspelt study key": (OPEN.replace("hours", "hour"), 'did you mean "hours"'),
    "rule at the top": ("pass_mark = 50\n" + COURSE, "move it under [rules]"),
    "hours at the end": (COURSE + "hours = 5\n", "top of the file"),
    "lift of no course": (OPEN + CONTEST.format("lifts = { Calculas = 65 }"), '"Calculus"?'),
    "lift too high": (OPEN + CONTEST.format("lifts = { Calculus = 165 }"), "from 0 to 100"),
    "no such group": (OPEN + CONTEST.format("lifts = {}") + 'group = "G"', "[[group]]"),
    "no bonus": (OPEN + '[[contest]]\nname = "C"\nprizes = [{ hours = 1 }]', "bonus is missing"),
    "two of one name": (COURSE * 2, 'course "Calculus": another course has this name'),
    "nan": (COURSE.replace("55", "nan"), "mark is NaN"),
    "inf": ("hours = inf\n" + COURSE, "hours is Infinity"),
    "huge": (COURSE.replace("= 5\n", "= 1e999999\n"), "credits is 1E+999999"),
    "tiny": (COURSE.replace("= 5\n", '= "1e-999999999"\n'), "credits is"),
    "huger": (COURSE.replace("= 5\n", f"= 1e{'9' * 30}\n"), "credits is"),
    "long": (COURSE.replace("55", "5" * 9000), "digits"),
    "long in hex": (COURSE.replace("55", "0x" + "f" * 9000), "mark is too long"),
    "true": (COURSE.replace("= 5\n", "= true\n"), "credits is true"),
    "date": (COURSE.replace("55", "2025-01-02"), "mark is 2025-01-02"),
    "over nought": (COURSE.replace("55", '"1/0"'), "over 0"),
    "negative": (OPEN.replace("20", "-20"), "0 or more"),
    "falling hours": (OPEN.replace("}]", "}, { mark = 80, hours = 10 }]"), "fall as marks rise"),
    "study below the mark": (OPEN.replace("70", "50"), "not above"),
    "study with no mark": (OPEN.replace("mark = 55", ""), "mark is missing"),
    "study but not open": (OPEN + "open = false", "remove one"),
    "falling points": ("[rules]\npoints = [[90, 1], [60, 4]]\n" + COURSE, "points fall"),
    "half a contest": ("[rules]\nmax_contests = 1.5\n" + COURSE, "whole number"),
    "no credits": (COURSE.replace("= 5\n", "= 0\n"), "no course has credits"),
    "empty": ("", "no course counts"),
    "one bracket": (COURSE.replace("[[course]]", "[course]"), "[[course]]"),
    "deep brackets": ("a = " + "[" * 100_000, "nest"),
    "deep keys": ("a." * 100_000 + "a = 1", "nest"),
    "unclosed": (COURSE + "study = [{ mark = 70, hours = 20 }\n", "line 5"),
}


@pytest.mark.parametrize("kind", FAULTS)
def test_one_fault_is_one_problem(read, kind):
    content, expected = FAULTS[kind]
    (problem,) = problems(read, content)
    assert expected in problem


def test_every_problem_comes_in_one_go(read):
    broken = OPEN.replace("= 5\n", "= -5\nwieght = 2\n").replace("[{", "【{").replace("}]", "}】")
    contest = CONTEST.format("lifts = { Calculus = 101, Algebra = 70 }")
    found = problems(read, "hours = nan\n[rules]\npace = 0\n" + broken + contest)
    expected = ["line 9", "wieght", "credits is -5", "is 101", "pace", "hours", '"Algebra"']
    assert len(found) == len(expected)
    assert all(any(text in problem for problem in found) for text in expected)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("lifts = { 高等数学 = 65 }", 'lifts = { "高等数学" = 65 }'),
        ("lifts = { Linear Algebra = 65 }", 'lifts = { "Linear Algebra" = 65 }'),
        ("study = [{ mark = 70，hours = 20 }]", "study = [{ mark = 70,hours = 20 }]"),
        ("name = “高数，上”", 'name = "高数，上"'),
        ('name = "高数”', 'name = "高数"'),
        ("name = 高等数学  # 必修", 'name = "高等数学"  # 必修'),
        ("mark：８５", "mark = 85"),
        ("bonus = 2/3", 'bonus = "2/3"'),
        ("credits = 2,5", "credits = 2.5"),
        ("credits = .5", "credits = 0.5"),
        ("mark = 85%", "mark = 85"),
        ("open = True", "open = true"),
    ],
)
def test_what_toml_refuses_is_shown_with_its_cure(read, typed, meant):
    first = problems(read, f"# a plan\n{typed}\n")[0]
    assert "line 2" in first
    assert first.endswith(f"{typed}\n  write it as\n    {meant}")


def test_a_lift_on_a_finished_course_is_noted(read):
    plan = best_score(read(COURSE + CONTEST.format("lifts = { Calculus = 90 }")), 9)
    assert plan.score == 56
    assert ["Calculus" in warning for warning in plan.warnings] == [True, True]


@pytest.mark.parametrize(
    ("section", "line", "told"),
    [
        ("[rules]", 'shcool = "ysu"', 'did you mean "school"'),
        ("[rules]", 'reminder = ["x"]', 'did you mean "reminders"'),
        ("[rules]", "grade_point = { A = 4 }", 'did you mean "grade_points"'),
        ("[rules]", 'school = ["ysu"]', "school is a list; the choices are"),
        ("[rules]", 'ready_made = "yes"', 'ready_made is "yes"'),
        ("[rules]", "reminders = [1]", "reminders is 1"),
        ("[rules]", "convert = [2.3, 74]", "convert is a list"),
        ("[rules]", "points = [[90, 4, 5]]", "is 5"),
        ("[rules]", "grade_points = 4", "grade_points is 4"),
        ("[rules]", "default_mean = 60", 'unknown key "default_mean"'),
        ('[[group]]\nname = "G"', "witin = 1", 'did you mean "within"'),
        ('[[group]]\nname = "G"', "bonus = { A = 1 }", 'did you mean "bonuses"'),
        ('[[group]]\nname = "G"', "mean_factr = 1\ndefault_mean = 1", 'did you mean "mean_factor"'),
        ('[[group]]\nname = "G"', "bonuses = [10, 7]", "bonuses is a list"),
        ('[[group]]\nname = "G"', 'bonuses = { A = "x" }', 'is "x"'),
        ('[[group]]\nname = "G"', 'mean_factor = 1\ncourses = ["体育"]', 'courses is "体育"'),
        ('[[group]]\nname = "G"', "factor = 0", "factor is 0"),
        ("[[group]]", "factor = 2", "name is missing"),
    ],
)
def test_a_slip_in_a_schools_formula_draws_one_problem(read, section, line, told):
    with pytest.raises(InputError) as caught:
        read(f'{section}\n{line}\n[[course]]\nname = "A"\ncredits = 1\nmark = 80\n')
    (problem,) = map(str, caught.value.problems)
    assert "t.toml" in problem
    assert told in problem


def test_a_plan_may_be_copied_with_its_fence(read):
    assert read(f"```toml\n{COURSE}\n```\n") == read(COURSE)


@pytest.mark.parametrize(
    "end", ["，", ",", "。", "；", ";", "、", "，  # a week", "小时，", "，，"]
)
@pytest.mark.parametrize("line", ["hours = 5", "hours：5", "hours = 2.5"])
def test_a_suggested_line_works(line, end):
    rest = '\n[[course]]\nname = "A"\ncredits = 1\nmark = 70\n'
    with pytest.raises(InputError) as caught:
        load(("a.toml", (line + end + rest).encode()))
    (problem,) = caught.value.problems
    assert load(("a.toml", (problem.values["meant"] + rest).encode())).hours in (5, 2.5)


def test_no_line_is_suggested_that_does_not_work():
    with pytest.raises(InputError) as caught:
        load(("a.toml", "hours = [5，".encode() + b" = ]\n"))
    assert [problem.kind for problem in caught.value.problems] == ["plan_file.not_toml"]


@pytest.mark.parametrize(
    ("line", "meant"),
    [("target = 2:1", 'target = "2:1"'), ("x = [9/10, 8.5/10]", 'x = ["9/10", "8.5/10"]')],
)
def test_a_class_and_points_get_their_quotes(line, meant):
    with pytest.raises(InputError) as caught:
        load(("a.toml", line.encode()))
    assert caught.value.problems[0].values["meant"] == meant
