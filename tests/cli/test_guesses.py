"""Whatever is guessed, or left out, is said."""

import json
from pathlib import Path

import pytest

from diligent.planner import Contest, Course, Prize, Rules, Term, best_score, fewest_hours, load

EXAMPLES = Path(__file__).parents[2] / "examples"
TERM = EXAMPLES / "term.toml"
TRANSCRIPT = EXAMPLES / "transcript.xls", "--only", "课程性质=必修课", "--unmarked", "open"


def kinds(messages):
    return [message.kind for message in messages]


def test_a_guessed_start_is_marked_in_the_terminal(diligent):
    text = diligent("plan", *TRANSCRIPT).out
    assert text.count("   start guessed, hours assumed\n") == 6
    assert "--usual-hours" in text
    assert "28 hours, at a guess" in diligent("plan", *TRANSCRIPT, "--pass-mark", 88).out
    assert "their start of 87 is a guess" in text.split("\n\n")[1]
    assert "their start of 87 is a guess" in diligent("curve", *TRANSCRIPT).out
    assert "guess" not in diligent("plan", TERM).out


def test_a_guessed_start_is_marked_in_json(diligent):
    found = json.loads(diligent("plan", *TRANSCRIPT, "--json").out)
    assert [c["start"] for c in found["courses"] if c["start_assumed"]] == [87] * 6
    assert "87 is a guess" in found["warnings"][0]
    own_marks = json.loads(diligent("plan", TERM, "--json").out)["courses"]
    assert [c["start_assumed"] for c in own_marks if c["assumed"]] == [False]


def test_a_guessed_start_is_marked_in_the_library():
    courses = [Course("Guessed", 1, open=True), Course("Known", 1, 65, open=True)]
    plan = fewest_hours(Term(courses))
    assert [(c.start, c.start_assumed) for c in plan.courses] == [(70, True), (65, False)]
    assert "Guessed: 70 (guessed) to 70" in str(plan)
    assert "Guessed has no mark yet, so its start of 70 is a guess." in plan.warnings[0]


def test_a_lifted_start_is_no_guess():
    contest = Contest("Cup", [Prize("gold", 0, 0, lifts={"A": 80})])
    [course] = fewest_hours(Term([Course("A", 1, open=True)], [contest])).courses
    assert (course.start, course.start_assumed) == (80, False)
    assert (course.lift.own_mark, course.lift.own_mark_assumed) == (70, True)


def test_a_target_past_the_assumed_curve(diligent):
    outcome = diligent("plan", *TRANSCRIPT, "--target", 89)
    assert outcome.code == 1
    assert "Assumed hours stop at a mark of 95" in outcome.out
    assert "An average of 95.98 in the courses to come would reach it" in outcome.out
    nearest = json.loads(diligent("plan", *TRANSCRIPT, "--target", 89, "--json").out)["nearest"]
    points = sum(
        c["credits"] * (nearest["average_needed"] if c["open"] else c["mark"])
        for c in nearest["courses"]
    )
    assert points / sum(c["credits"] for c in nearest["courses"]) == pytest.approx(89)


def test_an_average_that_no_marks_give_is_not_offered(diligent):
    text = diligent("plan", *TRANSCRIPT, "--target", 95).out
    assert "which no marks can give" in text
    assert "would reach it" not in text


def test_own_estimates_are_not_blamed_on_the_assumed_curve():
    result = fewest_hours(Term([Course("A", 1, 50, study={70: 9})]), 80)
    assert kinds(result.why.values["more"]) == ["note.marks_would_do"]
    assert result.nearest.average_needed == 80


def test_a_high_pass_mark_fails_no_finished_course(diligent):
    text = diligent("plan", *TRANSCRIPT, "--pass-mark", 85).out
    assert "recommendation" not in text
    assert "The pass mark of 85 applies only to open courses" in text


@pytest.mark.parametrize(
    ("pass_mark", "failed"), [(85, "60: A (45) and B (55)."), (50, "50: A (45).")]
)
def test_a_real_fail_is_still_warned_of(pass_mark, failed):
    courses = [Course("A", 1, 45), Course("B", 1, 55), Course("C", 1, 70)]
    warning = fewest_hours(Term(courses, rules=Rules(pass_mark=pass_mark))).warnings[0]
    assert warning.startswith(f"Finished below the pass mark of {failed}")


def test_pace_says_which_estimates_it_leaves_alone(diligent):
    note = "--pace scales only assumed hours, so your own estimates for Algorithms, Probability,"
    assert note in diligent("plan", TERM, "--pace", 2).out
    assert "note.pace_spares" not in kinds(best_score(load(TERM)).notes)
    assert "scales only" not in diligent("plan", *TRANSCRIPT, "--pace", 2).out


@pytest.mark.parametrize(
    ("line", "cure"),
    [("spent = 20", "the keys here are name, credits"), ("opne = 20", 'did you mean "open"?')],
)
def test_an_unknown_key_is_one_problem_with_no_far_fetched_hint(refusal, line, cure):
    [problem] = refusal(f'[[course]]\nname = "A"\ncredits = 1\nmark = 50\n{line}\n').splitlines()
    assert cure in problem


def test_the_nearest_plan_says_why_it_drops_a_won_prize(diligent):
    reason = "third is already won, but first counts for this contest instead"
    assert f"Left out: Modelling contest: {reason}" in diligent("plan", TERM, "--target", 99).out
    found = json.loads(diligent("plan", TERM, "--target", 99, "--json").out)
    assert found["left_out"] == [{"name": "Modelling contest", "reason": reason}]
    assert [row.reason for row in fewest_hours(load(TERM), 99).left_out] == [reason]
