import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from rich.cells import cell_len
from rich.text import Text

ROOT = Path(__file__).parents[2]
PLANS = ROOT / "tests" / "data" / "plans"
TERM, CHINESE = ROOT / "examples" / "term.toml", ROOT / "examples" / "baoyan.toml"


def test_json_holds_the_advice_unless_brief(diligent):
    full = json.loads(diligent("plan", PLANS / "term.toml", "--json").out)
    brief = json.loads(diligent("plan", PLANS / "term.toml", "--json", "--brief").out)
    advice = full.pop("advice")
    assert full == brief
    assert advice["hours_to_pass_exact"] == "56/3"
    assert advice["contests"][0]["score_with_exact"] == full["score_exact"]
    assert [course["name"] for course in full["courses"]][:3] == ["English", "Physics", "Calculus"]
    assert sum(course["hours"] for course in full["courses"] + full["contests"]) == pytest.approx(
        full["hours"]
    )


def test_a_target_ignores_the_files_hours_and_weighs_contests_in_hours(diligent):
    found = json.loads(diligent("plan", PLANS / "term.toml", "--json", "--target", 89).out)
    assert found["hours"] > 120
    assert found["advice"]["contests"][0]["hours_without_exact"] is None
    assert found["advice"]["contests"][0]["hours_with_exact"] == found["hours_exact"]


def test_no_plan_gives_the_reason_and_a_best_effort(diligent):
    outcome = diligent("plan", TERM, "--hours", 2)
    assert outcome.code == 1
    assert outcome.out.startswith("Passing every course takes 7.1 hours, 5.1 more than the 2")
    assert "Algorithms and Probability fall short" in outcome.out


def test_assumed_hours_are_labelled_in_every_output(diligent):
    for words in ["plan"], ["plan", "--json"], ["curve"], ["curve", "--json"]:
        assert "The hours for Databases are assumed" in diligent(*words, TERM).out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("plan --hours 1 --target 2", "--target: not allowed with argument --hours"),
        ("plan --hours -1", '--hours is "-1"; write 0 or more'),
        ("plan --target high", '--target is "high"; write a number'),
        ("plan --pass-mark 101", '--pass-mark is "101"; write a mark from 0 to 100'),
        ("plan --only core", '--only is "core"; write it as HEADER=VALUE'),
        ("plan --grade A", '--grade is "A"; write it as WORD=MARK'),
        ("curve --step 0", '--step is "0"; write a number above 0'),
        ("curve --step 0.01", "use --step 0.174 or more"),
    ],
)
def test_bad_flags(diligent, words, cause):
    outcome = diligent(*words.split(), TERM)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


def test_files_may_follow_flags(diligent, tmp_path):
    (tmp_path / "more.toml").write_text("[rules]\nbase_score = 100")
    assert "187.56" in diligent("plan", TERM, "--brief", tmp_path / "more.toml").out


def test_curve(diligent):
    points = json.loads(diligent("curve", PLANS / "term.toml", "--step", 30, "--json").out)[
        "points"
    ]
    assert [point["budget"] for point in points] == list(range(0, 211, 30))
    assert [points[at]["score_exact"] for at in (0, 1, 4, 7)] == [
        None,
        "22703/310",
        "13339/155",
        "2783/31",
    ]
    default = json.loads(diligent("curve", PLANS / "term.toml", "--json").out)["points"]
    assert (default[1]["budget"], len(default)) == (5, 38)
    assert diligent("curve", PLANS / "cannot-pass.toml").code == 1


def test_names_are_text(diligent, tmp_path):
    name = r"[bold]x[/] :smile: \u001b[2J\u009b"
    (tmp_path / "t.toml").write_text(f'[[course]]\nname = "{name}"\ncredits = 1\nopen = true')
    text, dumped = (diligent("plan", tmp_path / "t.toml", *form).out for form in ([], ["--json"]))
    assert r"[bold]x[/] :smile: \x1b[2J\x9b" in text
    assert not {"\x1b", "\x9b"} & set(text + dumped)
    assert json.loads(dumped)["courses"][0]["name"] == json.loads(f'"{name}"')


def test_chinese_names_line_up(diligent):
    table = diligent("plan", CHINESE).out.split("\n\n")[1].splitlines()
    assert any(not row.isascii() and row.endswith("hours assumed") for row in table)
    rows = [row.removesuffix("   already won").removesuffix("   hours assumed") for row in table]
    assert len({cell_len(row) for row in rows if "─" not in row}) == 1


def test_a_chinese_table_lines_up(diligent):
    table = diligent("plan", CHINESE, "--lang", "zh").out.split("\n\n")[1].splitlines()
    rows = [row.removesuffix("   已获得").removesuffix("   用时为假设") for row in table]
    assert len(rows) == 10
    assert len({cell_len(row) for row in rows if "─" not in row}) == 1


@pytest.mark.parametrize("command", ["plan", "curve"])
def test_a_narrow_terminal_loses_nothing(diligent, monkeypatch, command):
    for name, value in {"FORCE_COLOR": "1", "COLUMNS": "36", "TERM": "xterm"}.items():
        monkeypatch.setenv(name, value)
    text = Text.from_ansi(diligent(command, CHINESE).out).plain
    assert max(map(cell_len, text.splitlines())) <= 36
    assert "…" not in text


def test_a_terminal_that_lacks_chinese_gets_no_traceback():
    command = [sys.executable, "-m", "diligent", "plan", CHINESE]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    for form in [], ["--json"]:
        done = subprocess.run([*command, *form], capture_output=True, env=environment)
        assert (done.returncode, done.stderr) == (0, b"")
    assert json.loads(done.stdout)["courses"][0]["name"] == "高等数学"
