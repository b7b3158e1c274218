"""What a newer transcript does to a plan."""

import tomllib
from fractions import Fraction
from pathlib import Path

import pytest

from diligent.planner import InputError, Question, best_score, dumps, load, update

DATA = Path(__file__).parents[1] / "data"
BARE, DATED = "Name,Credits,Mark\n", "Term,Name,Credits,Mark\n"
PLANNED = """
[[course]]
name = "Algebra"
credits = 4
mark = 62
study = [{ mark = 85, hours = 30 }]
studied = { 2027-01-04 = 2, earlier = 10 }
"""


def course(name, mark, credits=2, more=""):
    return f'[[course]]\nname = "{name}"\ncredits = {credits}\nmark = {mark}\n{more}\n'


def updated(plan, *tables, **settings):
    files = [(f"{number}.csv", table.encode()) for number, table in enumerate(tables, 1)]
    return update(("plan.toml", plan.encode()), *files, **settings)


def in_turn(plan, *tables, **settings):
    """The last update, where only the first is given the settings."""
    for table in tables:
        new = updated(plan, table, **settings)
        plan, settings = new.text, {}
    return new


def term_of(new, **settings):
    return load(("new.toml", new.text.encode()), **settings)


def marks(new):
    return [(c.name, "open" if c.open else c.mark) for c in term_of(new).courses]


def said(new):
    return list(map(str, new.changes))


def problems(*arguments, **settings):
    with pytest.raises(InputError) as caught:
        updated(*arguments, **settings)
    return caught.value.problems


def test_the_sample():
    new = update(DATA / "update" / "plan.toml", DATA / "update" / "newer.csv")
    plan = best_score(term_of(new))
    assert (plan.score, plan.hours) == (Fraction(1289, 15), 0)
    assert [(each.kind, each.values["name"]) for each in new.changes] == [
        ("update.finished", "数据结构"),
        ("update.added", "形势与政策"),
        ("update.left_out", "电影赏析"),
    ]


def test_a_course_in_progress_takes_its_mark_and_keeps_its_estimates_and_hours():
    new = updated(PLANNED, BARE + "algebra ,4,91\n")
    assert (said(new), marks(new)) == (["Algebra: finished with 91"], [("Algebra", 91)])
    (entry,) = tomllib.loads(new.text)["course"]
    assert (entry["mark"], entry["result"]) == (62, 91)
    assert entry["study"] == [{"mark": 85, "hours": 30}]
    assert entry["studied"] == {"earlier": 10, "2027-01-04": 2}


def test_a_course_may_end_just_where_it_was_estimated():
    assert marks(updated(PLANNED, BARE + "Algebra,4,62\n")) == [("Algebra", 62)]


@pytest.mark.parametrize("header", [BARE, DATED])
def test_a_new_course_is_added_once(header):
    table = header + "2025-1," * (header == DATED) + "Optics,2,80\n"
    for new in updated(PLANNED, table, table), in_turn(PLANNED, table, table):
        assert marks(new) == [("Algebra", "open"), ("Optics", 80)]


@pytest.mark.parametrize("plan", [course("Algebra", 70, 4), PLANNED + "result = 70\n"])
def test_a_changed_mark_is_a_correction(plan):
    new = updated(plan, BARE + "Algebra,3,75\n")
    assert said(new) == [
        "Algebra: corrected from 70 to 75",
        "Algebra: corrected from 4 to 3 credits",
    ]
    assert marks(new) == [("Algebra", 75)]


def test_a_fail_is_corrected_where_the_file_shows_that_it_is_no_retake():
    new = in_turn("", DATED + "1,A,2,50\n", DATED + "1,A,2,65\n")
    assert said(new) == ["A (1): corrected from 50 to 65"]
    new = in_turn("", BARE + "A,2,50\nB,2,70\n", BARE + "A,2,65\nB,2,70\n")
    assert said(new) == ["A: corrected from 50 to 65"]


def test_changed_points_are_a_correction():
    header = "Name,Credits,Mark,Points To Count\n"
    new = in_turn("", header + "A,2,85,3.3\n", header + "A,2,85,3.7\n", scale="us-4")
    assert [each.kind for each in new.changes] == ["update.corrected"]
    assert best_score(term_of(new)).score == Fraction("3.7")


@pytest.mark.parametrize("blank", ["", "-", "未录入"])
@pytest.mark.parametrize("unmarked", ["open", "omit"])
def test_a_blank_row_erases_nothing(blank, unmarked):
    table = BARE + f"Algebra,4,{blank}\nOptics,2,{blank}\n"
    plan = PLANNED + course("Optics", 80)
    new = updated(plan, table, unmarked=unmarked)
    assert new.changes == ()
    assert term_of(new).courses == load(("plan.toml", plan.encode())).courses


def test_a_file_of_one_term_deletes_nothing():
    new = in_turn("", DATED + "1,A,2,80\n1,B,2,70\n", DATED + "2,C,2,90\n")
    assert marks(new) == [("A", 80), ("B", 70), ("C", 90)]


def test_a_course_that_is_taken_every_term_counts_each_time_even_with_one_mark():
    new = in_turn("", DATED + "1,PE,1,90\n", DATED + "2,PE,1,90\n", repeats=["PE"])
    assert marks(new) == [("PE", 90)] * 2
    new = in_turn("", BARE + "PE,1,90\nA,2,70\n", BARE + "PE,1,90\nB,2,70\n", repeats=["PE"])
    assert marks(new) == [("PE", 90), ("A", 70), ("PE", 90), ("B", 70)]


@pytest.mark.parametrize(("retakes", "counted"), [("last", [70, 90]), (None, [50, 70, 90])])
def test_a_resit_of_such_a_course_joins_its_attempt(retakes, counted):
    table = "学期,课程,学分,成绩,考试性质\n1,体育,1,50,\n1,体育,1,70,补考\n2,体育,1,90,\n"
    new = updated("", table, repeats=["体育"], retakes=retakes)
    assert [mark for _, mark in marks(new)] == counted


def test_a_retake_is_asked_about_once_and_says_what_it_replaces():
    first, second = BARE + "A,2,50\nB,2,40\nC,2,80\n", BARE + "A,2,75\n"
    plan = updated("", first).text
    (question,) = problems(plan, second)
    assert (type(question), question.setting) == (Question, "retakes")
    new = updated(plan, second, retakes="last", retake_mark=60)
    assert said(new) == ["A: the attempt with 50 gives way to the last one", "A: added with 75"]
    assert marks(updated(new.text, BARE + "B,2,90\n")) == [("C", 80), ("A", 60), ("B", 60)]


def test_a_resit_that_appears_on_its_course_s_row():
    header = "课程,学分,成绩,补考成绩\n"
    tables = [header + "高数,4,50,\n英语,2,80,\n", *[header + "高数,4,50,72\n英语,2,80,\n"] * 2]
    assert marks(in_turn("", *tables, retakes="last")) == [("英语", 80), ("高数", 72)]


def test_a_retake_in_progress_is_not_finished_by_the_attempt_that_was_failed():
    plan = PLANNED.replace("62", "50") + course("B", 80)
    table = DATED + "1,Algebra,4,50\n1,B,2,80\n2,Algebra,4,\n"
    assert dict(marks(updated(plan, table))) == {"Algebra": "open", "B": 80}
    new = in_turn(plan, table, table.replace("4,\n", "4,77\n"), retakes="last")
    assert dict(marks(new)) == {"Algebra": 77, "B": 80}


@pytest.mark.parametrize("terms", [("1", "1"), ("1", "2"), ("", "")])
def test_a_deferred_exam_stays_to_come_and_then_takes_its_mark(terms):
    deferred = DATED + f"{terms[0]},Algebra,4,缓考\n{terms[0]},B,2,80\n"
    later = DATED + f"{terms[1]},Algebra,4,77\n"
    new = updated(PLANNED, deferred)
    assert marks(new) == [("Algebra", "open"), ("B", 80)]
    assert updated(new.text, deferred).text == new.text
    listed = DATED + f"{terms[0]},Algebra,4,\n", deferred
    for plan in new.text, in_turn(PLANNED, *listed).text:
        for table in later, deferred + later.removeprefix(DATED):
            done = updated(plan, table)
            assert marks(done) == [("Algebra", 77), ("B", 80)]
            assert "result = 77" in done.text


@pytest.mark.parametrize("word", ["合格", "W"])
def test_a_word_with_no_mark_ends_a_course_and_says_that_it_no_longer_counts(word):
    new = updated(PLANNED + course("B", 80), BARE + f"Algebra,4,{word}\n")
    assert marks(new) == [("B", 80)]
    assert [each.kind for each in new.changes] == ["update.dropped"]
    assert word in said(new)[0]


def test_a_code_beats_a_name():
    header = "Code,Name,Credits,Mark\n"
    new = in_turn(
        "", header + "007,Maths,2,\n8,Lab,1,80\n", header + "7,Maths I,2,90\n9,Lab,1,70\n"
    )
    assert marks(new) == [("Maths", 90), ("Lab", 80), ("Lab", 70)]


def test_another_export_may_spell_its_terms_in_another_way():
    rows = "{0},A,2,80\n{0},B,2,70\n{1},C,2,{2}\n"
    tables = DATED + rows.format("2025-1", "2025-2", ""), DATED + rows.format("Fall", "Spring", 90)
    assert marks(in_turn("", *tables, unmarked="open")) == [("A", 80), ("B", 70), ("C", 90)]


def test_answers_are_remembered_even_where_a_file_has_no_use_for_them():
    header = "课程,学分,成绩,课程性质\n"
    tables = [header + "A,2,优秀,必修\nB,2,99,任选\n", header + "C,2,70,必修\n"]
    tables.append(header + "D,2,优秀,必修\nE,2,99,任选\n")
    new = in_turn("", *tables, grades={"优秀": 95}, exclude=["课程性质=任选"])
    assert marks(new) == [("A", 95), ("C", 70), ("D", 95)]


def test_a_named_column_is_remembered():
    header = "Name,Credits,Got\n"
    new = in_turn("", header + "A,2,80\n", header + "B,2,70\n", column=["mark=Got"])
    assert marks(new) == [("A", 80), ("B", 70)]


def test_a_rule_can_be_changed_later_since_every_attempt_is_kept():
    new = updated("", BARE + "A,2,80\nA,2,65\n", retakes="last")
    assert [c.mark for c in term_of(new, retakes="best").courses] == [80]


def test_contests_rules_the_target_and_comments_stay():
    plan = f"""# Mine
target = 85
[rules]
bonus_cap = 2
[calendar]
free = 3
end = 2100-01-20
start = 2100-01-01
{PLANNED}
[[group]]
name = "Science"
max_contests = 1

# Ask Ann
[[contest]]
name = "Cup"
group = "Science"
prizes = [{{ name = "gold", hours = 9, bonus = "2/3", lifts = {{ Algebra = 70 }} }}]
"""
    new = updated(plan, BARE + "Algebra,4,91\n")
    old, term = load(("plan.toml", plan.encode())), term_of(new)
    for key in "contests", "groups", "rules", "calendar", "target":
        assert getattr(term, key) == getattr(old, key)
    assert new.text.startswith("# Mine\ntarget = 85\n")
    assert "# Ask Ann\n[[contest]]" in new.text


def test_old_courses_are_not_taken_for_retakes_under_nwpu():
    first = BARE + "高等数学,5,90\n大学英语,3,82\n体育,2,78\n数据结构,4,\n"
    second = first.replace("4,\n", "4,95\n")
    saved = dumps(load(("1.csv", first.encode()), school="nwpu-2019", unmarked="open"))
    rules = '[rules]\nschool = "nwpu-2019"\nunmarked = "open"\n'
    for plan in saved, updated(rules, first).text:
        term = term_of(updated(plan, second))
        assert best_score(term).score == Fraction("51.8") / 14  # 19.5 + 9.9 + 6 + 16.4
        assert all(course.points_ceiling is None for course in term.courses)


def test_a_plan_with_rows_reads_a_table_beside_it_as_an_update():
    plan = updated("", DATED + "1,A,2,80\n2,B,2,\n").text
    term = load(("plan.toml", plan.encode()), ("2.csv", f"{DATED}1,A,2,80\n2,B,2,60\n".encode()))
    assert [c.mark for c in term.courses] == [80, 60]


def test_a_row_that_could_be_two_courses_is_asked_about():
    plan = "".join(
        course("Lab", 70, credits, f'code = "{code}"\nopen = true')
        for code, credits in (("P1", 1), ("C1", 2))
    )
    (question,) = problems(plan, BARE + "Lab,2,90\n")
    assert all(
        text in str(question) for text in ("1.csv, row 2", "course 1", "P1", "course 2", "C1")
    )
    assert question.choices == ("1.csv:2=1", "1.csv:2=2", "1.csv:2=new")
    new = updated(plan, BARE + "Lab,2,90\n", match=["1.csv:2=2"])
    assert marks(new) == [("Lab", "open"), ("Lab", 90)]
    assert updated(new.text, BARE + "Lab,2,90\n").changes == ()
    new = updated(plan, BARE + "Lab,2,90\n", match=["1.csv:2=new"], repeats=["Lab"])
    assert marks(new) == [("Lab", "open"), ("Lab", "open"), ("Lab", 90)]


@pytest.mark.parametrize(
    ("match", "told"),
    [
        (["1.csv:9=1"], "no course's row"),
        (["1.csv:2=5"], "which the plan lacks"),
        (["1.csv:2=1", "1.csv:3=1"], "another row has"),
        (["1.csv:2"], "FILE:ROW=NUMBER"),
    ],
)
def test_a_bad_answer_is_refused(match, told):
    (problem,) = problems(course("A", 70), BARE + "A,2,80\nB,2,80\n", match=match)
    assert told in str(problem)


def test_a_course_that_was_typed_under_a_shorter_name_is_pointed_out_and_can_be_joined():
    prizes = "prizes = [{ hours = 5, bonus = 1, lifts = { Algebra = 70 } }]"
    plan, table = f'{PLANNED}[[contest]]\nname = "Cup"\n{prizes}', BARE + "Linear Algebra I,4,91\n"
    (note,) = updated(plan, table).warnings
    assert note.endswith('update with match="1.csv:2=1".')
    new = updated(plan, table, match=["1.csv:2=1"])
    assert (marks(new), new.warnings) == ([("Linear Algebra I", 91)], ())
    assert term_of(new).contests[0].prizes[0].lifts == (("Linear Algebra I", 70),)
    assert updated(new.text, table).changes == ()


@pytest.mark.parametrize("only", ["学号=2023110042", "姓名=王小明"])
def test_nothing_says_who_the_student_is(only):
    table = """王小明的成绩单,学号：2023110042

学号,姓名,课程名称,学分,成绩,备注
2023110042,王小明,高数,4,90,
2023110042,王小明,四级,,520,
2023110042,王小明,英语,2,80,作废
2023110043,李小红,物理,3,70,
"""
    file = "2023110042王小明.csv", table.encode()
    new = update(("plan.toml", b""), file, only=[only])
    assert marks(new) == [("高数", 90)]
    assert not [text for text in ("王小明", "李小红", "20231100", "物理") if text in new.text]


@pytest.mark.parametrize(
    ("plan", "table", "told"),
    [
        ("hours = -1\n", BARE + "A,2,80\n", "plan.toml: hours is -1"),
        (course("A", 170), BARE + "B,2,80\n", 'plan.toml, course "A": mark is 170'),
        ("", BARE + "A,2,800\nB,2,80\n", "1.csv, row 2, column C"),
        (course("A", 70), BARE, "1.csv: there is no course under the header"),
        ("", "just words\n", "1.csv"),
        ("", "[rules]\npace = 2\n", "one plan file, and then"),
        ('[rules]\nschool = "xmu"\n', BARE + "A,2,80\n", "the choices are"),
    ],
)
def test_bad_input_is_refused_with_its_place(plan, table, told):
    assert told in str(problems(plan, table)[0])


def test_a_fault_of_the_old_plan_that_loses_nothing_is_only_noted():
    plan = course("A", 70, more='group = "Core"')
    new = updated(plan, BARE + "B,2,80\n")
    assert 'group = "Core"' in new.text
    assert 'there is no group "Core"' in new.warnings[0]


def test_too_many_entries_of_one_name_are_refused():
    table = BARE + "PE,1,80\n" * 201
    (problem,) = problems("", table, table, repeats=["PE"])
    assert "limit of 200" in str(problem)


def test_a_typed_course_with_a_new_one_s_credits_and_mark_is_pointed_out():
    new = updated(course("Maths", 83) + course("Art", 70), BARE + "Calculus,2,83\nOptics,3,70\n")
    assert [(note.values["name"], note.values["own"]) for note in new.notes] == [
        ("Calculus", "Maths")
    ]


def test_a_remark_that_an_update_wrote_is_not_made_into_a_rule():
    table = "Course,Credits,Mark,Assessment\nA,2,99,Essay\nA,2,80,Total\nB,3,70,Total\n"
    once = updated("", table, exclude=["name~A"])
    assert "[[left_out]]" in once.text
    assert updated(once.text, table).text == once.text


def test_a_whole_transcript_is_known_by_its_fails_where_nothing_was_passed():
    first = BARE + "A,2,50\nB,2,40\n"
    new = in_turn("", first, first + "A,2,70\n", retakes="all")
    assert marks(new) == [("A", 50), ("B", 40), ("A", 70)]


def test_a_new_attempt_has_its_course_s_group_and_weight():
    plan = '[[group]]\nname = "Core"\nmean_factor = 1\n'
    plan += course("A", 50, more='group = "Core"\nweight = 2\nterm = "2025-1"')
    (counted,) = term_of(updated(plan, f"{DATED}2025-2,A,2,90\n", retakes="best")).courses
    assert (counted.mark, counted.group, counted.weight) == (90, "Core", 2)


@pytest.mark.parametrize("earlier", ["", "2025-1,A,2,50\n2025-1,B,2,80\n"])
def test_an_attempt_that_a_dumped_retake_replaced_can_count_again(earlier):
    first = f"{DATED}2025-1,A,2,50\n2025-1,B,2,80\n2025-2,A,2,\n"
    plan = dumps(load(("first.csv", first.encode()), unmarked="open"))
    new = updated(plan, f"{DATED}{earlier}2025-2,A,2,90\n", retakes="first")
    assert sorted(marks(new)) == [("A", 50), ("B", 80)]


def test_a_mark_that_was_worked_out_from_the_final_gives_way_to_the_official_one():
    more = 'coursework = [{ name = "labs", share = 30, mark = 80 }]\nexam_result = 51'
    new = updated(course("B", 80) + course("A", 70, more=more), f"{BARE}A,2,60\n")
    assert marks(new) == [("B", 80), ("A", 60)]


@pytest.mark.parametrize(("hours", "lifts"), [(0, ()), (5, (("Sport", 95),))])
def test_a_won_prize_does_not_lift_next_term_s_course(hours, lifts):
    plan = '[rules]\nrepeats = ["Sport"]\nunmarked = "open"\n'
    plan += course("Sport", 70, more='open = true\nterm = "2025-2"')
    plan += '[[contest]]\nname = "Cup"\n'
    plan += f"prizes = [{{ hours = {hours}, bonus = 1, lifts = {{ Sport = 95 }} }}]\n"
    new = updated(plan, f"{DATED}2025-2,Sport,2,95\n2026-1,Sport,2,\n")
    assert term_of(new).contests[0].prizes[0].lifts == lifts


def test_a_gpa_so_far_is_pointed_out_when_finished_courses_are_added():
    plan = 'rules.scale = "china-4"\ncourse = [{ name = "So far", credits = 10, points = 3 }]'
    (note,) = updated(plan, f"{BARE}A,5,80\nB,5,80\n").warnings
    assert '"So far" stands for 10 credits' in note
    assert not updated(plan, f"{BARE}A,5,\n", unmarked="open").warnings


def test_a_contest_whose_result_is_awaited_takes_no_more_hours():
    contest = '[[contest]]\nname = "Cup"\nawaited = true\nprizes = [{ hours = 1, bonus = 5 }]\n'
    assert not best_score(load(("plan.toml", (course("A", 80) + contest).encode())), 9).contests
