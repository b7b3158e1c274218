import csv
import json
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest

from diligent.planner import load

TABLES = Path(__file__).parents[1] / "data" / "tables"
NAMES = [
    "=1+1",
    "+A",
    "-B",
    "@SUM(1)",
    '="x"',
    "'=C",
    "{=D}",
    "007",
    "<r>E</r>",
    "_x0041_",
    'a,"b"',
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["plan.toml", "plan.xlsx", "plan.CSV"])
def test_it_runs_as_it_is_and_is_never_overwritten(diligent, name):
    assert diligent("init", name).code == 0
    found = json.loads(diligent("plan", name, "--hours", 100, "--json").out)
    assert (len(found["courses"]), len(found["contests"])) == (4, 1)
    Path(name).write_text("mine")
    assert diligent("init", name).code == 2
    assert Path(name).read_text() == "mine"


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", ["plan.toml", "plan.xlsx", "plan.csv"])
def test_it_shows_usual_effort_a_chance_and_a_block_that_the_flag_replaces(
    diligent, name, language
):
    diligent("init", name, "--lang", language)
    term = load(name, later=45)
    assert (term.courses[1].usual, term.notes) == ((40, 85), ())
    assert [course.credits for course in term.courses if course.later] == [45]
    assert term.contests[0].prizes[1].chance == Fraction(2, 5)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
@pytest.mark.parametrize(
    ("transcript", "settings"),
    [
        ("export-gbk.csv", {}),
        ("side-by-side.csv", {}),
        ("workbook.xlsx", {}),
        ("make-up.csv", {}),
        ("no-mark.csv", {"unmarked": "open"}),
        ("retake.csv", {"retakes": "last"}),
        ("electives.csv", {"only": "课程性质=必修课"}),
        ("word-grades.csv", {"grades": {"优秀": 95, "良好": 85}}),
    ],
)
def test_a_copy_gives_the_same_term(diligent, name, transcript, settings):
    assert diligent("init", name, "--from", TABLES / transcript).code == 0
    copy, original = load(name, **settings), load(TABLES / transcript, **settings)
    assert (copy.courses, copy.contests) == (original.courses, original.contests)
    assert copy.left_out == original.left_out


def test_names_stay_text_and_come_back_unchanged(diligent):
    rows = "".join(f"<tr><td>{name.replace('<', '&lt;')}<td>1<td>80" for name in NAMES)
    Path("a.html").write_text(f"<table><tr><td>Name<td>Credits<td>Mark{rows}</table>")
    for name in "plan.xlsx", "plan.csv":
        diligent("init", name, "--from", "a.html")
        assert [course.name for course in load(name).courses] == NAMES
    with open("plan.csv", encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(file) for cell in row)
    with zipfile.ZipFile("plan.xlsx") as book:
        assert b"<f" not in book.read("xl/worksheets/sheet1.xml")


def test_a_named_column_is_copied_under_our_header(diligent):
    Path("a.csv").write_text("Name,Credits,Mark,Score\nA,2,9,80\n")
    assert diligent("init", "--from", "a.csv").err.endswith("--column mark=Mark\n")
    assert diligent("init", "--from", "a.csv", "--column", "mark=Score").code == 0
    assert load("plan.xlsx").courses[0].mark == 80


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["plan.xls"], ".toml, .xlsx or .csv"),
        (["plan.toml", "--from", TABLES / "clean.csv"], ".xlsx or .csv"),
        (["plan.csv", "--from", "gone.csv"], "no such file"),
        (["plan.csv", "--from", TABLES / "bad-cells.csv"], "850"),
        (["plan.csv", "--column", "mark=A"], "--from"),
    ],
)
def test_a_refusal_writes_nothing(diligent, words, cause):
    outcome = diligent("init", *words)
    assert (outcome.code, list(Path().iterdir())) == (2, [])
    assert cause in outcome.err
