import os
import subprocess
import sys
from pathlib import Path

import pytest

from diligent.kit import stress

DATA = Path(__file__).parents[1] / "data" / "judge"
SAMPLE, ANSWERS = DATA / "sample.in", DATA / "sample.ans"
KIT = [sys.executable, "-m", "diligent", "kit"]


@pytest.fixture
def kit(diligent, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: diligent("kit", *words)


def test_validate_gives_every_file_its_verdict(kit):
    assert kit("validate", SAMPLE).code == 0
    outcome = kit("validate", DATA / "edges.in", SAMPLE)
    assert outcome.code == 1
    assert "edges.in, line " in outcome.out
    outcome = kit("validate", "none.in", DATA / "edges.in", SAMPLE)
    assert (outcome.code, outcome.out.count("\n")) == (2, 2)
    assert "none.in: no such file" in outcome.err


def test_generate_pipes_into_validate(kit):
    text = kit("generate").out
    assert text == kit("generate", "random", "--seed", 1).out != kit("generate", "--seed", 2).out
    done = subprocess.run([*KIT, "validate", "-"], input=text.encode(), capture_output=True)
    assert (done.returncode, done.stdout.strip()) == (0, b"standard input: valid")


def test_check(kit):
    Path("mine").write_text(ANSWERS.read_text().replace("Impossible", "0.00"))
    assert kit("check", SAMPLE, ANSWERS).code == kit("check", SAMPLE, ANSWERS, ANSWERS).code == 0
    outcome = kit("check", SAMPLE, "mine", ANSWERS)
    assert outcome.code == 1
    assert outcome.out == 'mine, case 2: expected "Case #2: Impossible", found "Case #2: 0.00"\n'


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["generate", "huge"], "choose from smallest, sample"),
        (["generate", "--seed", "-1"], "whole number"),
        (["check", SAMPLE, "none"], "no such file"),
        (["check", "-", "-"], "only one file"),
        (["check", ANSWERS, ANSWERS], "line 1"),
        (["check", SAMPLE, ANSWERS, DATA / "ties.ans"], "the answer file is wrong"),
        (["stress", "--", "./none"], "no such program"),
        (["stress", "--time-limit", "nan", "--", "x"], "seconds above 0"),
        (["stress", "--out", SAMPLE, "--", "x"], "this is a file"),
        (["stress", "--out", SAMPLE / "below", "--", "x"], "choose another"),
        (["package", "--format", "hydro", "--out", SAMPLE], "--force"),
    ],
)
def test_bad_usage(kit, words, complaint):
    outcome = kit(*words)
    assert (outcome.code, outcome.out, os.listdir()) == (2, "", [])
    assert complaint in outcome.err


def test_stress_tries_every_family_and_passes_the_bundle(kit):
    Path("main.py").write_text(kit("bundle").out)
    outcome = kit("stress", "--duration", 0.01, "--time-limit", 30, "--", sys.executable, "main.py")
    assert (outcome.code, outcome.err, os.listdir()) == (0, "", ["main.py"])
    assert f"in {len(stress.ROUND)} runs" in outcome.out


def test_stress_saves_and_explains_a_wrong_answer(kit):
    outcome = kit("stress", "--out", "a/b", "--", sys.executable, "-c", "print('Case #1: 0.00')")
    assert outcome.code == 1
    assert "1 case and 1 course" in outcome.out
    assert "The best plan:" in outcome.out or "No plan passes:" in outcome.out
    assert kit("validate", "a/b/failing.in").code == 0
    assert kit("check", "a/b/failing.in", "a/b/failing.ans").code == 0


@pytest.mark.parametrize(
    ("script", "limit", "report"),
    [
        ("raise SystemExit('\\x1b[2J')", 30, "code 1\n\nIts standard error ends with:\n  \\x1b[2J"),
        ("import os; os.abort()", 30, "Crash: "),
        ("while True: pass", 0.2, "Time-out: still running after 0.2 s"),
        ("while True: print('x' * 999)", 30, "Too much output"),
    ],
)
def test_stress_names_other_failures_and_caps_shrinking(kit, monkeypatch, script, limit, report):
    monkeypatch.setattr(stress, "SHRINK_SECONDS", 0.5)
    outcome = kit("stress", "--time-limit", limit, "--", sys.executable, "-c", script)
    assert outcome.code == 1
    assert report in outcome.out
    assert kit("validate", "failing.in").code == 0


def test_ctrl_c_while_shrinking_keeps_the_failure(kit, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(stress, "shrink", interrupted)
    assert kit("stress", "--", sys.executable, "-c", "").code == 130
    assert kit("check", "failing.in", "failing.ans").code == 0


def test_a_package_is_the_same_from_another_process(kit):
    assert kit("package", "--format", "hydro", "--out", "a.zip").code == 0
    subprocess.run([*KIT, "package", "--format", "hydro", "--out", "b.zip"], check=True)
    assert Path("a.zip").read_bytes() == Path("b.zip").read_bytes()


def test_parsing_arguments_loads_none_of_the_kits_work():
    script = "import sys, diligent.cli.kit; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert [x for x in loaded.split() if x.startswith("diligent.kit.")] == ["diligent.kit.contest"]
