import gc
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from diligent.cli import solve
from diligent.judge.answers import answer_file

DATA = Path(__file__).parents[1] / "data" / "judge"
SAMPLE = DATA / "sample.in"
COMMAND = [sys.executable, "-m", "diligent", "solve"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


@pytest.mark.parametrize("words", [[], ["-"], [str(SAMPLE)]])
def test_prints_the_judges_output(words):
    done = subprocess.run(COMMAND + words, input=SAMPLE.read_text(), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (DATA / "sample.ans").read_text()


def test_explain(diligent):
    first, second, _ = diligent("solve", "--explain", SAMPLE).out.split("\n\n")
    assert first.splitlines() == [
        "Case #1: 73.00",
        "  Contest 2: the 3-point prize, time 6",
        "  Course  Weight  Start  Mark  Time",
        "       1       2     60    70     2",
        "  Time used 8 of 9, left 1",
    ]
    assert "takes at least 30; the time available is 10" in second


def test_json(diligent):
    first, second, _ = json.loads(diligent("solve", "--json", SAMPLE).out)["cases"]
    assert (first["answer"], first["score_exact"], first["time_left"]) == ("73.00", "73", 1)
    assert first["prizes"] == [{"contest": 2, "points": 3, "time": 6}]
    assert first["courses"] == [{"weight": 2, "start": 60, "mark": 70, "time": 2}]
    assert (second["feasible"], second["time_to_pass"]) == (False, 30)


@pytest.mark.parametrize("form", [[], ["--explain"]])
def test_printf_rounding(diligent, form):
    lines = diligent("solve", "--rounding", "printf", *form, DATA / "ties.in").out.splitlines()
    expected = (DATA / "ties.printf.ans").read_text().splitlines()
    assert [line for line in lines if line.startswith("Case")] == expected


def test_bad_files_get_one_message(diligent, tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "MAX_BYTES", 180)
    (tmp_path / "cut.in").write_text(SAMPLE.read_text()[:150])
    for path, expected in [
        (tmp_path / "cut.in", "cut off"),
        (tmp_path / "none.in", "no such file"),
        (SAMPLE, "larger than the limit"),
        (tmp_path, "folder"),
    ]:
        outcome = diligent("solve", path)
        assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
        assert str(path) in outcome.err
        assert expected in outcome.err


def test_the_fast_path_loads_nothing_slow():
    script = (
        "import sys; before = set(sys.modules); from diligent.cli import main; main();"
        "print(*set(sys.modules) - before, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script, "solve", SAMPLE], capture_output=True)
    loaded = done.stderr.decode().split()
    assert "diligent.solver.listing" in loaded
    assert not [name for name in loaded if name.endswith(("planner", "report", "kit", "faults"))]
    others = {name.strip("_") for name in loaded if not name.startswith("diligent")}
    assert others <= {"future", "gc", "heapq", "itertools", "math", "operator"}


def test_solving_leaves_nothing_for_the_garbage_collector():
    gc.collect()
    gc.disable()
    try:
        answer_file((DATA / "large.in").read_bytes(), "large")
        assert gc.collect() == 0
    finally:
        gc.enable()


@posix_only
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, SAMPLE], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@posix_only
def test_ctrl_c_ends_quietly():
    with subprocess.Popen(
        COMMAND,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b" " * 1_000_000)  # more than a pipe holds, so it is reading by now
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)
