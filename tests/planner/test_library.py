"""Named bytes in; problems, questions, advice and curves out."""

import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from diligent import judge
from diligent.planner import (
    Advice,
    Contest,
    Course,
    InputError,
    Message,
    NoPlan,
    Prize,
    Question,
    Term,
    TooMuchWorkError,
    advise,
    best_score,
    curve,
    fewest_hours,
    load,
)
from diligent.solver import goal

ROOT = Path(__file__).parents[2]
TABLES = ROOT / "tests" / "data" / "tables"
EXAMPLE = ROOT / "examples" / "term.toml"
TERM = Term(
    [Course("Done", 1, 80), Course("Open", 1, 50, study={60: 10, 80: 30})],
    [Contest("Cup", [Prize("gold", 10, 6)])],
    hours=20,
)


def problems(*files, **settings):
    with pytest.raises(InputError) as caught:
        load(*((name, text.encode()) for name, text in files), **settings)
    assert str(caught.value) == "\n".join(map(str, caught.value.problems))
    return caught.value.problems


def steps(message):
    return [(step.kind, step.name) for step in message.place]


@pytest.mark.parametrize(
    "path",
    [EXAMPLE, *(TABLES / name for name in ["export-gbk.csv", "web-page.xls", "workbook.xlsx"])],
    ids=lambda path: path.name,
)
def test_named_bytes_read_as_the_file_does_with_no_process(path, monkeypatch):
    expected = load(path)
    monkeypatch.delattr(subprocess, "Popen")
    assert load((str(path), path.read_bytes())) == expected


def test_paths_and_bytes_mix_and_a_name_is_never_opened():
    term = load(EXAMPLE, (str(TABLES / "clean.csv"), bytearray(b"Name,Credits,Mark\nZ,1,80\n")))
    assert term.courses == (*load(EXAMPLE).courses, Course("Z", 1, 80))


@pytest.mark.parametrize(
    ("file", "kind"),
    [
        (("a.toml", bytes(3 << 20)), "file.too_large"),
        (("a.csv", b""), "file.empty"),
        (("a.xlsx", b"PK\x03\x04 and no more"), "file.damaged_workbook"),
        (("a.xlsx", (TABLES / "encrypted.xlsx").read_bytes()), "file.encrypted"),
        (("a.csv", "text, not bytes"), "file.none"),
        (b"bytes with no name", "file.none"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_bytes(file, kind):
    with pytest.raises(InputError) as caught:
        load(file)
    assert [problem.kind for problem in caught.value.problems] == [kind]


def test_a_problem_has_a_kind_a_place_and_values():
    [cell] = problems(("a.csv", "Name,Credits,Mark\nA,2,850\n"))
    assert (type(cell), cell.kind, cell.values["subject"]) == (Message, "cure.mark", "Mark")
    assert steps(cell) == [("file", "a.csv"), ("row", 2), ("column", "C")]
    [key] = problems(("a.toml", '[[course]]\nname = "A"\ncredits = -2\nmark = 80\n'))
    assert (key.kind, key.values["found"]) == ("cure.amount", "-2")
    assert steps(key) == [("file", "a.toml"), ("course", "A"), ("key", "credits")]


@pytest.mark.parametrize(
    ("table", "setting", "choices"),
    [
        ("Name,Credits,Mark\nA,2,50\nA,2,70\n", "retakes", ("best", "last", "first", "all")),
        ("Name,Credits,Mark,Score\nA,2,50,70\n", "column", ("mark=Mark", "mark=Score")),
        ("学号,课程,学分,成绩\n1,A,2,80\n2,A,2,60\n", "only", ("学号=1", "学号=2")),
        ("Code,Name,Credits,Mark\n1,PE,1,70\n2,PE,1,80\n,PE,1,90\n", "repeats", ("PE",)),
    ],
)
def test_each_choice_of_a_question_answers_it(table, setting, choices):
    [question] = problems(("a.csv", table))
    assert (type(question), question.setting, question.choices) == (Question, setting, choices)
    assert "--" not in str(question)
    for choice in choices:
        assert load(("a.csv", table.encode()), **{setting: choice}).courses


def test_a_question_whose_answer_is_a_number_has_no_choices():
    [question] = problems(("a.csv", "Name,Credits,Mark\nA,2,优秀\n"))
    assert (question.setting, question.choices, question.values) == ("grades", (), {"word": "优秀"})


def test_warnings_and_rows_left_out_are_data_and_english(read):
    plan = best_score(read("Name,Credits,Mark,Status\nA,2,70,open\nB,1,\n"), 1)
    [note], [row] = plan.notes, plan.left_out
    assert (note.kind, note.values) == ("note.assumed_hours", {"names": ["A"]})
    assert plan.warnings[0].endswith("scale them with `pace`.")
    assert (row.why.kind, steps(row.why)) == ("left_out.no_mark", [("file", "1.csv"), ("row", 3)])
    assert row.reason == 'it has no mark; unmarked="open" plans for it'


@pytest.mark.parametrize("question", [best_score, fewest_hours, advise, curve])
def test_too_much_work_is_its_own_input_error(monkeypatch, question):
    monkeypatch.setattr(goal, "MAX_STEPS", 1)
    with pytest.raises(InputError) as caught:
        question(load(EXAMPLE.with_name("baoyan.toml")))
    assert type(caught.value) is TooMuchWorkError is judge.TooMuchWorkError
    assert [(p.kind, p.values) for p in caught.value.problems] == [
        ("model.too_much_work", {"limit": 1})
    ]


def test_advice_for_the_terms_own_hours():
    advice = advise(TERM)
    assert isinstance(advice, Advice)
    assert (advice.plan, advice.plan.score) == (best_score(TERM), 76)
    assert (advice.score_now, advice.score_without_new_prizes) == (65, 70)
    assert (advice.hours_to_pass, advice.score_with_ten_more_hours) == (10, 81)
    assert [(each.without, each.with_new_prize) for each in advice.contests] == [(75, 76)]
    assert advice.average_needed is None


def test_advice_for_a_target_is_in_hours():
    advice = advise(TERM, target=78)
    assert (advice.plan, advice.average_needed) == (fewest_hours(TERM, 78), 76)
    assert [(each.without, each.with_new_prize) for each in advice.contests] == [(26, 24)]


def test_the_curve_ends_at_the_best_plan():
    found = curve(TERM, step="12.5")
    scores = [None, 71, Fraction("78.5"), Fraction("84.5"), 86]
    assert found.points == tuple((Fraction("12.5") * n, s) for n, s in enumerate(scores))
    assert (found.best.score, found.best.hours) == (86, 40)


def test_no_plan_is_a_result_for_advice_and_the_curve_too():
    assert advise(TERM, hours=1) == best_score(TERM, 1)
    hopeless = curve(Term([Course("A", 1, 10, study={20: 1})]))
    assert isinstance(hopeless, NoPlan)
    assert hopeless.why.kind == "note.cannot_pass"


@pytest.mark.parametrize(
    ("ask", "expected"),
    [
        (lambda: advise(TERM, hours=1, target=2), "`hours` or `target`, not both"),
        (lambda: advise(TERM, target="high"), '`target` is "high"'),
        (lambda: advise(None), "term is missing; give a Term"),
        (lambda: curve(TERM, 0), "`step` is 0"),
        (lambda: curve(TERM, "0.001"), 'use step="0.021" or more'),
        (lambda: load(EXAMPLE, only="core"), '`only` is "core"'),
    ],
)
def test_a_bad_argument_is_named_by_its_keyword(ask, expected):
    with pytest.raises(InputError, match=expected):
        ask()
