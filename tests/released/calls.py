"""Calls that a program could make to a release, and what comes of each.

To record a release, install it and run, with its Python: python -m tests.released.calls COMMIT
"""

import dataclasses
import gzip
import inspect
import io
import json
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from datetime import date
from fractions import Fraction
from pathlib import Path
from unittest.mock import patch

from diligent import cli, judge, planner

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
SENTENCES = ("reason", "warnings")  # their wording may change, but they stay text
QUESTIONS = [[], ["--hours", "2"], ["--hours", "70"], ["--target", "85"], ["--target", "99"]]
FLAGS = [
    "--pass-mark 65 --pace 1.5 --max-contests 1 --bonus-cap 0.5 --mean-factor 0.9 --base-score 3",
    "--no-interpolate --lang zh --brief",
    "--interpolate false --unmarked open --retakes all --retake-mark 60 --grade 优秀=95",
    "--hours -1",
]
TRANSCRIPT = ["--only 课程性质=必修课", "--exclude 课程性质=必修课 --column mark=成绩"]
TODAY = "2027-01-04"  # a plan with a calendar depends on the day


def inputs():
    found = [*ROOT.glob("examples/*"), *ROOT.glob("tests/data/[fpst]*/*")]
    names = sorted(path.relative_to(ROOT).as_posix() for path in found)
    return [name for name in names if not name.endswith((".in", ".json"))]


def commands():
    for name in inputs():
        tails = QUESTIONS + [flags.split() for flags in FLAGS]
        for tail in tails if name.endswith(".toml") else tails[::7]:
            yield ["plan", name, "--today", TODAY, *tail]
        if name.endswith(".toml"):
            yield ["curve", name, "--today", TODAY, "--step", "25"]
    for school in sorted(ROOT.glob("src/**/schools/*.toml")):
        for name in (
            "examples/transcript.xls",
            "examples/term.toml",
            "tests/data/schools/retake.csv",
        ):
            yield ["plan", name, "--school", school.stem, "--unmarked=open", "--hours", "60"]
    for flags in TRANSCRIPT:
        for question in QUESTIONS:
            yield ["plan", "examples/transcript.xls", "--unmarked=open", *flags.split(), *question]
    yield ["plan", "examples/term.toml", "examples/transcript.xls"]
    for listing in sorted(ROOT.glob("tests/data/*/expected.json")):
        for sample in json.loads(listing.read_text(encoding="utf-8")):
            folder = listing.parent.relative_to(ROOT)
            yield [
                (folder / w).as_posix() if (ROOT / folder / w).exists() else w
                for w in sample["args"]
            ] + ["--today", TODAY] * ("--today" not in sample["args"])
    for name in "sample", "edges", "ties":
        yield ["solve", f"tests/data/judge/{name}.in"]


def as_data(thing):
    """Public attributes only, as JSON holds them."""
    if dataclasses.is_dataclass(thing):
        names = [field.name for field in dataclasses.fields(thing) if field.name[0] != "_"]
        return {name: getattr(thing, name) for name in names if name != "source"}
    assert isinstance(thing, Fraction | date)
    return f"{type(thing).__name__}({thing})"


def without_wording(found, key=""):
    if isinstance(found, dict):
        return {key: without_wording(value, key) for key, value in found.items()}
    if key == "warnings":
        return all(isinstance(warning, str) for warning in found)
    if isinstance(found, list):
        return [without_wording(item) for item in found]
    return isinstance(found, str) if key in SENTENCES else found


def command(*words):
    screen = io.TextIOWrapper(io.BytesIO(), write_through=True)
    with (
        patch.object(sys, "argv", ["diligent", *words, "--json"]),
        redirect_stdout(screen),
        redirect_stderr(io.StringIO()),
    ):
        code = cli.main()
    return {"exit": code, "json": json.loads(screen.buffer.getvalue() or "null")}


def library(name, today=None):
    try:
        term = planner.load(name, retakes="best", unmarked="open", today=today)
    except planner.InputError:
        return "InputError"
    shorter = dataclasses.replace(term, hours=40)
    plans = [planner.best_score(term), planner.best_score(shorter), planner.fewest_hours(term, 85)]
    return {"term": term, "plans": plans, "truth": list(map(bool, plans))}


def contest(name):
    return [judge.solve(case) for case in judge.parse(Path(name).read_bytes())]


def signature(module, name):
    """Each parameter's kind and whether it is needed, with its position if it may have one."""
    parameters = inspect.signature(getattr(globals()[module], name)).parameters.values()
    return {
        "*" if p.kind is p.VAR_POSITIONAL else p.name: [
            p.kind.name,
            p.default is p.empty,
            number if p.kind is p.POSITIONAL_OR_KEYWORD else None,
        ]
        for number, p in enumerate(parameters)
        if p.name[0] != "_"
    }


def outcome(call):
    kind, *arguments = call
    with chdir(ROOT):
        found = json.loads(json.dumps(globals()[kind](*arguments), default=as_data))
    return found if kind == "signature" else without_wording(found)


def record(commit):
    calls = [["command", *words] for words in commands()]
    calls += [["library", name, TODAY] for name in inputs()]
    calls += [["contest", f"tests/data/judge/{name}.in"] for name in ("sample", "edges", "large")]
    for module in "judge", "planner":
        names = [name for name in globals()[module].__all__ if not name.endswith("Error")]
        calls += [["signature", module, name] for name in names]
    text = "".join(json.dumps([call, outcome(call)], ensure_ascii=False) + "\n" for call in calls)
    (HERE / f"{commit}.jsonl.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    record(sys.argv[1])
