"""How a student's own rules lie over ready-made ones."""

from fractions import Fraction

import pytest

from diligent.planner import InputError, best_score

COURSE = '[[course]]\nname = "A"\ncredits = 1\nmark = 80\n'
TABLE = "课程名称,学分,成绩,课程类别\n高数,4,90,必修\n电影,2,70,通识课\n日语,2,60,任选\n"
READY = """[rules]
ready_made = true
mean_factor = 0.5
exclude = ["课程类别=通识课", "课程类别=没有"]
[[group]]
name = "G"
bonus_cap = 1
max_contests = 2
"""


def test_a_keyword_beats_a_file_which_beats_the_school(read):
    plan = f'[rules]\nschool = "xmu-informatics-2025"\nmean_factor = 1\n{COURSE}'
    assert (read(plan).rules.mean_factor, read(plan).rules.bonus_cap) == (1, 20)
    assert read(plan, mean_factor=2).rules.mean_factor == 2
    assert read(plan, school="YSU").rules.bonus_cap == Fraction(1, 2)


def test_a_scale_beats_the_schools_points_and_pass_mark(read):
    rules = read(COURSE, school="ysu", scale="india-10").rules
    assert (rules.points, rules.pass_mark, rules.grading.value(80)) == (None, 40, 9)
    assert read(COURSE, school="ysu", scale=100).rules.grading.value(80) == 3


def test_words_merge_one_by_one(read):
    plan = f'[rules.grade_points]\n"良好" = 3.5\n"Good" = 3\n{COURSE}'
    words = dict(read(plan, school="nwpu-2019", grade_points=["及格=1"]).rules.grade_points)
    assert words == {"优秀": 4, "良好": 3.5, "中等": 2, "及格": 1, "不及格": 0, "Good": 3}
    term = read("课程名称,学分,成绩\n甲,1,优\n乙,1,良\n", school="dlufl-2026", grades={"良": 85})
    assert [course.mark for course in term.courses] == [95, 85]


def test_files_must_agree_on_a_word(refusal):
    one, other = (f"[rules.grade_points]\nGood = {points}\n" for points in (3, 4))
    assert "is 3 in 1.toml but 4 in 2.toml" in refusal(one + COURSE, other, scale="us-4")


def test_exclusions_and_reminders_add_up(read):
    term = read(TABLE, school="sit-2025", exclude=["课程类别=任选"], reminders=["Mine"])
    assert [course.name for course in term.courses] == ["高数"]
    assert term.rules.reminders[:-1] == read(TABLE, school="sit-2025").rules.reminders
    assert term.rules.reminders[-1] == "Mine"


def test_only_a_ready_made_selector_may_match_nothing(read, refusal):
    assert len(read(TABLE, school="dlufl-2026").courses) == 3
    assert "课程类别=任远" in refusal(TABLE, school="sit-2025", exclude=["课程类别=任远"])
    warnings = read("课程名称,学分,成绩\n高数,4,90\n", school="sit-2025").warnings
    assert len(warnings) == 1
    assert "课程类别" in warnings[0]


def test_groups_merge_by_name_key_by_key(read):
    own = '[[group]]\nname = "Mine"\n[[group]]\nname = "体育"\ndefault_mean = 75\n'
    groups = {group.name: group for group in read(COURSE, own, school="sit-2025").groups}
    assert list(groups) == ["德育", "智育", "体育", "美育", "劳育", "附加分", "Mine"]
    assert (groups["体育"].default_mean, groups["体育"].factor) == (75, Fraction(1, 10))


def test_a_group_is_checked_whole_at_the_students_place(refusal):
    own = '[[group]]\nname = "德育"\ncourses = ["name~思政"]\n'
    assert refusal(COURSE + own, school="sit-2025").startswith('1.toml, group "德育": ')
    twice = '[[group]]\nname = "德育"\n' * 2
    assert "2 groups" in refusal(COURSE + twice, school="sit-2025")


def test_an_unknown_school_draws_the_choices_and_no_false_problem(read):
    with pytest.raises(InputError) as caught:
        read(f'[rules]\nschool = "xmu"\n{COURSE}group = "智育"\n')
    (problem,) = caught.value.problems
    assert str(problem).startswith('1.toml: school is "xmu"; the choices are buaa-software-2025, ')


def test_a_lone_plan_file_lists_just_what_counts(read):
    names = ["Algebra", "Algebra*", "毕业实习"]
    plan = "".join(COURSE.replace('"A"', f'"{name}"') for name in names) + 'group = "主干课程"\n'
    term = read(plan, school="jxufe-2025")
    assert [course.name for course in term.courses] == names
    assert not term.left_out


def test_any_file_can_be_ready_made(read, refusal):
    own = '[rules]\nmean_factor = 1\n[[group]]\nname = "G"\nbonus_cap = 3\n'
    term = read(own, READY, TABLE, exclude=["课程类别=任选"])
    assert best_score(term, 0).score == 90
    assert [(group.bonus_cap, group.max_contests) for group in term.groups] == [(3, 2)]
    assert "课程类别=没有" in refusal(READY, TABLE, ready_made=False)


def test_a_ready_made_file_can_build_on_a_school(read):
    rules = read(READY.replace("[rules]", '[rules]\nschool = "ysu"'), COURSE).rules
    assert (rules.mean_factor, rules.pass_mark) == (0.5, 59.5)


def test_rules_that_do_not_go_together_are_told_with_the_other_problems(read):
    plan = '[rules]\nlinear_points = true\npass_mark = "B"\n' + COURSE.replace("= 1", "= -1")
    with pytest.raises(InputError) as caught:
        read(plan)
    places = [[step.name for step in problem.place] for problem in caught.value.problems]
    assert places == [
        ["1.toml", "A", "credits"],
        ["1.toml", "linear_points"],
        ["1.toml", "pass_mark"],
    ]


def test_an_unknown_letter_given_outright_is_named_as_a_setting(refusal):
    assert refusal(COURSE, scale="us-4", pass_mark="E").startswith('`pass_mark` is "E"; ')
