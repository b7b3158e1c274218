"""What the kit exports, run through the tools that judges use."""

import subprocess
import sys

import pytest

from diligent.kit import marking
from diligent.kit.bundle import bundle, submission
from diligent.kit.contest import SECONDS
from diligent.kit.export import export
from diligent.kit.solutions import solutions
from diligent.kit.verdicts import Verdict
from tests.kit.tools import cpython, output_of, tool

INTERPRETERS = {"PyPy": lambda: tool("pypy3"), "CPython 3.6": lambda: cpython("3.6")}


# From Hydro's setting.yaml and DOMjudge's cpp/run. verifyproblem brings Kattis's own.
HYDRO = ["-Wall", "-std=c++14"]
DOMJUDGE = ["-Wall", "-O2", "-static", "-pipe"]
STRICT = ["-std=c++11", "-O2", "-Wall", "-Werror"]
CPP = {s.file.removesuffix(".cpp"): s for s in solutions() if s.file.endswith(".cpp")}


def compiled(name, folder, flags=STRICT):
    output_of([tool("g++"), *flags, "-xc++", "-", "-o", folder / name], CPP[name].source)
    return folder / name


@pytest.mark.parametrize("flags", [HYDRO, STRICT], ids=["Hydro", "C++11"])
def test_the_cpp_solution_confirms_every_answer(data, tmp_path, flags):
    table = compiled("table", tmp_path, flags)
    assert [output_of([table], file.input) for file in data] == [file.answers for file in data]


@pytest.mark.skipif(sys.platform != "linux", reason="DOMjudge links statically, on Linux")
@pytest.mark.parametrize("name", CPP)
def test_each_solution_gets_its_verdict_with_domjudges_flags(data, tmp_path, monkeypatch, name):
    monkeypatch.setattr(marking, "each_data_file", lambda: data)
    verdict, seconds = {
        "accepted": (None, 600),
        "wrong_answer": (Verdict.WRONG, 600),
        "time_limit_exceeded": (Verdict.SLOW, SECONDS),  # It would need years.
    }[CPP[name].verdict]
    results = marking.mark([compiled(name, tmp_path, DOMJUDGE).as_posix()], seconds)
    assert next((marked.fault.verdict for marked in results if marked.fault), None) is verdict


@pytest.mark.parametrize("interpreter", INTERPRETERS)
def test_the_bundle_passes_on_old_judges(data, tmp_path, interpreter):
    command = [INTERPRETERS[interpreter](), tmp_path / "main.py"]
    command[1].write_text(submission())
    assert [output_of(command, file.input) for file in data] == [file.answers for file in data]


def test_the_bundled_validator_speaks_kattis(data):
    command = [sys.executable, "-I", "-S", "-c", bundle("diligent.kit.validator")]
    texts = [data[0].input, data[0].input + "\n"]
    assert [subprocess.run(command, input=text.encode()).returncode for text in texts] == [42, 43]


@pytest.mark.parametrize("name", ["greedy", "second_lift_replaces", "truncates"])
def test_stress_shrinks_a_wrong_solution(diligent, tmp_path, name):
    outcome = diligent("kit", "stress", "--out", tmp_path, "--", compiled(name, tmp_path))
    cases, courses = (tmp_path / "failing.in").read_text().split()[:2]
    assert (outcome.code, cases) == (1, "1")
    assert int(courses) <= 3


def test_verifyproblem_passes_the_package_and_every_verdict(tmp_path):
    verifyproblem, *_ = map(tool, ["verifyproblem", "g++", "pypy3"])
    export("kattis", tmp_path / "diligent", overwrite=False)
    parts = ["config", "data", "validators", "submissions"]
    # With -j it would run each wrong solution on every file, and not stop at the first failure.
    report = output_of([verifyproblem, tmp_path / "diligent", "-p", *parts])
    assert "diligent tested: 0 errors" in report
    assert "No validator rejects" not in report  # junk that gets through is only a warning
    verdicts = {"accepted": "AC", "wrong_answer": "WA", "time_limit_exceeded": "TLE"}
    for solution in solutions():
        (line,) = [x for x in report.splitlines() if f"  {solution.verdict}/{solution.file} " in x]
        assert f"OK: {verdicts[solution.verdict]}" in line
