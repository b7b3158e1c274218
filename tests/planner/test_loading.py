import subprocess
import sys
from pathlib import Path

import pytest

from diligent.planner import InputError, load

TABLE = "Name,Credits,Mark,Type\nA,2,优秀,core\nB,3,良好,core\nC,1,70,free\n"
GRADES = '[rules.grades]\n"优秀" = 95\n"良好" = 85\n'


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(contents):
        for name, text in contents.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return list(contents)

    return write


def marks(term):
    return {course.name: course.mark for course in term.courses}


def test_files_are_read_in_order(files):
    course = 'hours = 9\n[[course]]\nname = "Z"\ncredits = 1\nmark = 60\n'
    term = load(*files({"a.TOML": course, "b.ＣＳＶ": TABLE, "c.toml.txt": GRADES}))
    assert (list(marks(term).items()), term.hours) == (
        [("Z", 60), ("A", 95), ("B", 85), ("C", 70)],
        9,
    )


def test_an_argument_replaces_a_list_but_only_one_grade(files):
    names = files({"a.csv": TABLE, "b.toml": f'[rules]\nonly = ["Type=free"]\n{GRADES}'})
    assert marks(load(*names)) == {"C": 70}
    assert marks(load(*names, only=["Type=core"], grades={"良好": 80})) == {"A": 95, "B": 80}


@pytest.mark.parametrize(
    ("one", "other", "settled", "message"),
    [
        ("pass_mark = 60", "pass_mark = 50", {"pass_mark": 55}, "pass_mark is 60 in a.toml but 50"),
        ("retakes = 'best'", "retakes = 'last'", {"retakes": "all"}, 'retakes is "best" in a.toml'),
        ("grades = { A = 90 }", "grades = { a = 95 }", {"grades": {"A": 1}}, 'grade "a" is 90'),
    ],
)
def test_files_that_disagree(files, one, other, settled, message):
    rules = {"a.toml": f"[rules]\n{one}", "b.toml": f"[rules]\n{other}", "c.toml": GRADES}
    names = files(rules | {"d.csv": TABLE})
    with pytest.raises(InputError, match=message):
        load(*names)
    assert len(load(*names, **settled).courses) == 3


def test_every_problem_comes_in_one_go(files):
    rules = "[rules]\nretakes = 'worst'\nonly = ['core']\ncolumn = ['gpa=x']\nretake_mrak = 60\n"
    with pytest.raises(InputError) as caught:
        load(*files({"a.toml": rules, "b.csv": f"{TABLE}D,x,850,core\n"}), unmarkd="open")
    for text in (
        '"worst"',
        "HEADER=VALUE",
        '"gpa=x"',
        '"retake_mark"?',
        '"unmarked"?',
        '"x"',
        '"850"',
        "优秀",
    ):
        assert text in str(caught.value)


def test_a_missing_file_brings_no_false_problems(files):
    with pytest.raises(InputError, match=r"^gone\.csv: no such file[^\n]*$"):
        load("gone.csv", *files({"a.toml": "[rules]\nonly = ['Type=core']\n"}))


def test_text_loads_no_workbook_library(files):
    files({"a.csv": TABLE, "b.toml": GRADES})
    script = "import sys, diligent.planner as p; p.load('a.csv', 'b.toml'); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert loaded & {"csv", "python_calamine", "xlsxwriter", "html.parser"} == {"csv"}


def test_a_plan_file_alone_loads_no_reader_of_tables():
    example = Path(__file__).parents[2] / "examples" / "term.toml"
    script = f"import sys, diligent.planner as p; p.load({str(example)!r}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    slow = {"diligent.transcripts.words", "diligent.sheets.formats", "tomlkit", "rich"}
    assert slow.isdisjoint(loaded)
