"""`diligent update`."""

import io
import json
import shlex
import shutil
import sys
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data" / "update"
FILES = ["earlier.csv", "newer.csv", "plan.toml"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_it_lists_the_changes_and_writes_the_new_plan(diligent):
    outcome = diligent("update", "plan.toml", "newer.csv", "--out", "new.toml")
    assert (outcome.code, outcome.err) == (0, "")
    assert outcome.out == (
        "Finished\n  数据结构 (2025-2): finished with 91\n\n"
        "New\n  形势与政策 (2025-2): added with 80\n\n"
        "New, and left out\n  电影赏析 (2025-2): 课程性质 is 任选, which --only leaves out\n\n"
        "Wrote new.toml. Next, run: diligent plan new.toml\n"
    )
    result = json.loads(diligent("plan", "new.toml", "--json").out)
    assert (result["score_exact"], result["hours_exact"]) == ("1289/15", "0")
    assert diligent("update", "new.toml", "newer.csv").out.startswith("No course changes.")


def test_it_speaks_chinese(diligent):
    outcome = diligent("update", "plan.toml", "newer.csv", "--out", "新.toml", "--lang", "zh")
    assert outcome.out.startswith("已出成绩\n  数据结构（2025-2）：成绩为 91\n")
    assert outcome.out.endswith("已写入 新.toml。接下来请运行：diligent plan 新.toml\n")


def test_it_gives_json(diligent):
    found = json.loads(diligent("update", "plan.toml", "newer.csv", "--json").out)
    kinds = [(change["kind"], change["name"]) for change in found["changes"]]
    assert kinds == [("finished", "数据结构"), ("added", "形势与政策"), ("left_out", "电影赏析")]


def test_with_no_output_it_writes_nothing_and_says_how_to(diligent):
    before = contents()
    assert "add --out new.toml" in diligent("update", "plan.toml", "newer.csv").out
    assert contents() == before


@pytest.mark.parametrize("out", [*FILES, "./plan.toml"])
def test_it_replaces_no_file(diligent, out):
    before = contents()
    outcome = diligent("update", "plan.toml", "newer.csv", "--out", out)
    assert (outcome.code, outcome.out) == (2, "")
    assert "give --out a new name" in outcome.err
    assert contents() == before


def test_a_plan_may_hold_only_rules_and_flags_are_kept(diligent):
    Path("rules.toml").write_text('[rules]\nschool = "nwpu-2019"\n')
    diligent("update", "rules.toml", "earlier.csv", "--unmarked", "open", "--out", "new.toml")
    flags = ["--school", "nwpu-2019", "--unmarked", "open", "--hours", "40", "--json"]
    whole = json.loads(diligent("plan", "earlier.csv", *flags).out)
    result = json.loads(diligent("plan", "new.toml", "--hours", "40", "--json").out)
    assert (result["courses"], result["score"]) == (whole["courses"], whole["score"])


def test_a_transcript_may_be_pasted(diligent, monkeypatch):
    text = (DATA / "newer.csv").read_bytes().replace(b",", b"\t")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
    assert "finished with 91" in diligent("update", "plan.toml", "-").out


def test_an_unclear_row_gets_a_question_whose_command_works(diligent):
    course = '[[course]]\nname = "实验"\ncode = "{}"\ncredits = 1\nopen = true\n'
    Path("labs.toml").write_text(course.format("P1") + course.format("C1"), encoding="utf-8")
    Path("my marks.csv").write_text("课程,学分,成绩\n实验,1,90\n", encoding="utf-8")
    outcome = diligent("update", "labs.toml", "my marks.csv", "--out", "new.toml")
    assert (outcome.code, outcome.out) == (2, "")
    assert all(text in outcome.err for text in ("my marks.csv, row 2", "P1", "C1"))
    assert not Path("new.toml").exists()
    _, *words = shlex.split(outcome.err.splitlines()[-1].replace("NUMBER", "2"))
    assert "finished with 90" in diligent(*words).out


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("newer.csv plan.toml", "give them in that order"),
        ("none.toml newer.csv", "none.toml: no such file"),
        ("plan.toml newer.csv --out nowhere/new.toml", "nowhere/new.toml"),
        ("plan.toml newer.csv --only 课程性质=选修", "任选"),
        ("plan.toml newer.csv --repeats 体育", "体育"),
    ],
)
def test_bad_input_is_refused(diligent, words, told):
    outcome = diligent("update", *words.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert told in outcome.err
    assert sorted(contents()) == FILES
