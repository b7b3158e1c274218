import pytest

from diligent.planner import best_score

HEADER = "Code,Name,Credits,Mark,Target 1,Hours 1\n"
ROWS = f"{HEADER}K1,Algebra,2,52\nK1,Algebra (retake),2,75\n,algebra,2,61\n"
ONE_ROW = "课程,学分,成绩,补考成绩,重修成绩\nAlgebra,2,52,75,61\n"
FAILED = f"{HEADER}K1,Algebra,2,50\n"
RETAKING = '[[course]]\nname = "Algebra"\ncredits = 2\nopen = true\n'


@pytest.mark.parametrize("table", [ROWS, ONE_ROW])
@pytest.mark.parametrize(
    ("rule", "cut", "counted"),
    [
        ("best", None, [75]),
        ("last", None, [61]),
        ("first", None, [52]),
        ("all", None, [52, 75, 61]),
        ("best", 60, [60]),
        ("all", 65, [52, 65, 61]),
    ],
)
def test_the_rule_picks(read, table, rule, cut, counted):
    term = read(table, retakes=rule, retake_mark=cut)
    assert [course.mark for course in term.courses] == counted
    assert len(term.left_out) == 3 - len(counted)
    assert not any("below the pass mark" in warning for warning in best_score(term, 0).warnings)


@pytest.mark.parametrize("table", [ROWS, ONE_ROW])
def test_with_no_rule_it_is_asked(refusal, table):
    assert '"Algebra" (52, 75 and 61)' in refusal(table)


def test_attempts_go_by_file_and_the_first_is_never_cut(marks):
    files = f"{HEADER}007,Algebra,2,90\n", f"{HEADER}7,代数,2,70\n"
    assert marks(*files, retakes="last") == [("代数", 2, 70)]
    assert marks(*files, retakes="best", retake_mark=60) == [("Algebra", 2, 90)]


def test_a_lone_later_attempt_is_cut_unless_the_exam_was_deferred(marks):
    table = "课程,学分,成绩,补考成绩\nA,2,,80\nB,2,缓考,80\n"
    assert marks(table, retake_mark=60) == [("A", 2, 60), ("B", 2, 80)]


def test_two_fails_still_draw_the_warning(read):
    term = read(f"{FAILED}K1,Algebra,2,55\n", retakes="best")
    assert "below the pass mark" in best_score(term, 0).warnings[0]


def test_a_fail_made_up_by_a_bare_pass_is_announced(read):
    term = read(f"{FAILED}K1,Algebra,2,合格\n")
    assert [(course.mark, course.made_up) for course in term.courses] == [(50, True)]
    assert "counts as 50" in term.warnings[0]


def test_repeats(marks, refusal):
    table = f"{HEADER}X,形势与政策,0.5,90\nX,形势与政策,0.5,80\n"
    assert [mark for *_, mark in marks(table, repeats=["形势与政策"])] == [90, 80]
    assert 'did you mean "形势与政策"' in refusal(table, repeats=["形式与政策"])


def test_different_codes_may_share_a_name(marks, refusal):
    table = f"{HEADER}P1,体育,1,90\nP2,体育,1,80\n"
    assert len(marks(table)) == 2
    assert "has no code" in refusal(f"{table},体育,1,70\n")


@pytest.mark.parametrize("retake", [RETAKING, f"{HEADER}K1,Algebra,2,--\n"])
def test_an_open_row_stands_for_the_course(read, refusal, retake):
    term = read(FAILED, retake, unmarked="open")
    assert [(course.mark, course.open) for course in term.courses] == [(50, True)]
    assert "retake in progress" in term.left_out[0].reason
    assert "`retakes`" in refusal(ROWS, retake, unmarked="open")
    assert read(ROWS, retake, unmarked="open", retakes="last").courses[0].mark == 61


def test_an_open_row_with_a_mark_needs_no_rule(marks):
    assert marks(ROWS, f"{HEADER},Algebra,2,40,70,9\n") == [("Algebra", 2, 40)]


def test_estimates_replace_an_unmarked_row(read, refusal):
    estimates = f"{HEADER},Algebra,2,40,70,9\n"
    [course] = read(f"{HEADER}K1,Algebra,2,\n", estimates, unmarked="open").courses
    assert course.study == ((70, 9),)
    assert "is open in 1.csv, row 2 and 2.csv, row 2" in refusal(estimates, estimates)


@pytest.mark.parametrize(
    ("retake", "settings", "hours"),
    [
        (f"{HEADER},Algebra,2,40,80,20\n", {}, 10),
        (f"{HEADER},Algebra,2,40,80,20\n", {"interpolate": False}, 20),
        (f"{HEADER},Algebra,2,70,80,20\n", {}, 0),
        (RETAKING, {}, 4),  # ten marks of two credits, at 0.2 hours
        (RETAKING + "[[contest]]\nname = 'C'\n"
         "prizes = [{ name = 'won', hours = 0, bonus = 0, lifts = { Algebra = 90 } }]", {}, 0),
    ],
)  # fmt: skip
def test_an_open_retake_is_cut_too(read, retake, settings, hours):
    plan = best_score(read(FAILED, retake, retake_mark=60, **settings), 100)
    assert (plan.score, plan.hours) == (60, hours)
    assert plan.courses[0].assumed == any("assumed" in warning for warning in plan.warnings)


def test_the_question_shows_the_marks_before_any_cut(refusal):
    assert '"A" (50 and 80)' in refusal("Name,Credits,Mark\nA,2,50\nA,2,80\n", retake_mark=60)
