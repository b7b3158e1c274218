"""Ordinary input that a school's formula was not made for."""

from fractions import Fraction

import pytest

from diligent.planner import Contest, Group, InputError, best_score

MARKS = "课程名称,学分,成绩,是否学位课程\n高数,4,90,是\n英语,2,80,否\n"
CONTEST = '[[contest]]\nname = "Cup"\n{}\nprizes = [{{ name = "{}", hours = 0{} }}]\n'


def kinds(term):
    return [note.kind for note in term.notes]


def test_a_course_of_every_term_is_not_taken_for_a_retake_in_silence(read):
    table = "课程名称,学分,成绩,备注\n体育,1,90,\n体育,1,85,{}\n"
    warning = "school.passed_and_taken_again"
    assert warning in kinds(read(table.format(""), school="nwpu-2019"))
    assert warning not in kinds(read(table.format("重修"), school="nwpu-2019"))
    assert warning not in kinds(read(table.format(""), school="nwpu-2019", repeats="体育"))


def test_a_prize_outside_the_schools_groups(read):
    prize = CONTEST.format("", "gold", ", bonus = 10")
    assert best_score(read(MARKS, prize, school="nwpu-2019")).bonus == 0
    assert "Extra" in " ".join(read(MARKS, prize, school="sit-2025").warnings)


def test_own_weights_and_bonuses_add_to_the_schools(read):
    term = read(MARKS, school="ysu", weights={"name=英语": 2})
    assert [course.weight for course in term.courses] == [Fraction("1.2"), 2]
    own = '[[group]]\nname = "德育"\nbonuses = { "献血" = 2 }\n'
    term = read(MARKS, own + CONTEST.format('group = "德育"', "班长", ""), school="sit-2025")
    assert best_score(term).bonus == Fraction("0.15") * 8


def test_an_own_selector_beats_the_schools(read):
    table = MARKS + "体育与健康,1,70,否\n"
    term = read(table, school="dlufl-2026", courses="文体:name=体育与健康")
    assert term.course_groups == ["学业", "学业", "文体"]


def test_points_typed_as_a_mark_are_refused(refusal):
    course = '[[course]]\nname = "So far"\ncredits = 90\nmark = 3.7\n'
    assert "points = 3.7" in refusal(course, school="xmu-informatics-2025")


def test_points_under_a_formula_for_marks_draw_a_warning(read):
    assert "school.other_scale" in kinds(read(MARKS, school="sit-2025", scale="us-4"))
    assert "school.other_scale" not in kinds(read(MARKS, school="ysu"))


def test_a_listed_prize_with_no_group_is_told_its_group(refusal):
    assert '"Moral"' in refusal(MARKS, CONTEST.format("", "班长", ""), school="sit-2025")


def test_a_share_in_percent_is_refused():
    for make in lambda: Contest("C", [], share=80), lambda: Group("G", share=80):
        with pytest.raises(InputError, match=r"such as 0\.8"):
            make()


def test_hours_go_to_courses_inside_and_outside_a_capped_group(diligent, tmp_path):
    table = "Name,Credits,Mark,Target 1,Hours 1\n高数,4,60,100,40\n体育1,1,60,100,10\n"
    (tmp_path / "t.csv").write_text(table, encoding="utf-8")
    prize = CONTEST.format('group = "体育"', "gold", ", bonus = 1")
    (tmp_path / "p.toml").write_text(prize, encoding="utf-8")
    out = diligent(
        "plan", tmp_path / "t.csv", tmp_path / "p.toml", "--school=sit-2025", "--hours=50"
    ).out
    assert "\nBest score: 91.00, using 49.8 of your 50 hours." in out


def test_a_list_of_courses_that_drops_the_schools_selectors(read):
    def dropped(courses):
        own = f'[[group]]\nname = "体育"\ncourses = {courses}\n'
        marks = "Name,Credits,Mark\n高数,4,90\n体育,1,70\n游泳,1,80\n"
        term = read(marks, own, school="sit-2025")
        return [warning for warning in term.warnings if "replaces the school's" in warning]

    (warning,) = dropped(["name=游泳"])
    assert '"PE" replaces the school\'s, and drops "name~体育"' in warning
    assert not dropped(["name=游泳", "name~体育"])
