"""What goes from one device to another, with no browser: rules, backups, and the site's folder."""

import json
import tomllib
from pathlib import Path

import pytest

from diligent.app.as_text import squeezed, unsqueezed
from diligent.app.packing import pieces, site
from diligent.app.shared_rules import rules_named
from diligent.planner import best_score, load
from diligent.schools.listing import schools
from tests.app.conftest import Tab, words_in
from tests.app.host import files_in

ROOT = Path(__file__).parents[2]
TRANSCRIPT = ROOT / "examples" / "transcript.xls"
STORED = sorted((ROOT / "tests" / "data" / "stored").glob("*.json"))
OWN = """hours = 30
# My own note.
[rules]
mean_factor = 0.9
pace = 2
unmarked = "open"
only = ["学号=20220101", "Name=Zhang San", "考生号=23110101", "课程性质=必修课"]
[[course]]
name = "Law"
credits = 3
mark = 71
"""


def link_of(text):
    tab = Tab()
    tab.open(("plan.toml", text))
    return tab.do("rules link")["link"]


def takes(tab, link):
    reply = tab.do("take rules", edit="rules", values={"link": link.removeprefix("rules/")})
    tab.state["draft"], tab.rules = reply.get("draft"), reply.get("rules", "")


def test_nothing_of_the_student_goes_with_the_rules(tmp_path):
    (tmp_path / "own.toml").write_text(OWN, encoding="utf-8")
    texts = unsqueezed(link_of(OWN)[6:], 999), rules_named(str(tmp_path / "own.toml"))
    rules = {"ready_made": True, "mean_factor": 0.9, "only": ["课程性质=必修课"]}
    assert [tomllib.loads(text) for text in texts] == [{"rules": rules}] * 2
    assert "#" not in "".join(texts)


@pytest.mark.parametrize("school", schools(), ids=lambda school: school.name)
def test_a_school_travels_by_name_and_in_full(school):
    def taken(link):
        tab = Tab()
        tab.open(("p.toml", OWN.replace("only", "# only")))
        assert "Use these rules" in tab.reads(link, "link")
        takes(tab, link)
        document = tomllib.loads(tab.saved())
        assert (document["hours"], document["rules"].pop("pace")) == (30, 2)
        del document["rules"]["unmarked"]
        return {key: document[key] for key in document.keys() & {"rules", "group"}}

    by_name = f"[rules]\nschool = '{school.name}'"
    assert taken(link_of(by_name)) == tomllib.loads(by_name)
    copy = Tab()
    copy.open(("p.toml", by_name))
    copy.edits("adopt school")
    assert taken(link_of(school.text)) == tomllib.loads(copy.saved())


def test_a_first_plan_starts_with_the_rules(tab):
    tab.do("example")
    takes(tab, link_of(OWN))
    tab.open(TRANSCRIPT)
    tab.state["checking"] = tab.shows("check")["kept"]  # as after a reload
    tab.do("accept")
    assert "How does your school score?" in tab.reads("school")
    expected = load(TRANSCRIPT, only=["课程性质=必修课"], mean_factor=0.9, unmarked="open")
    assert best_score(load(("p.toml", tab.saved().encode()))).score == best_score(expected).score
    tab.open(("t.csv", "Name,Credits,Mark\nLaw,3,80\n"))  # it lacks the rule's column
    tab.do("accept")
    assert "Your score so far 72.00" in tab.reads("school")


@pytest.mark.parametrize(
    ("letters", "cause"),
    [
        ("", "damaged or cut short"),
        (squeezed(OWN)[:-5], "damaged or cut short"),
        ("%3Cb%3E", "damaged or cut short"),
        (squeezed("#" * 5_000_000), "damaged or cut short"),
        ("A" * 1_000_000, "longer than the limit of 16,000"),
        (squeezed("[rules]\nmean_factor = '<b>'"), "<b>"),
        (squeezed("[rules]\nschool = 'nowhere'"), "nowhere"),
        (squeezed("[rules"), "]"),
        (squeezed("hours = 3"), "no rules"),
    ],
    ids=range(9),
)
def test_a_bad_link_says_why_and_leads_on(tab, letters, cause):
    html = tab.shows(f"rules/{letters}")["link"]
    assert cause in words_in(html)
    assert "<b>" not in html
    assert "Go on without them" in html


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_backup_opens_as_a_chat_hands_it_on(tab, path):
    work, other = path.read_text(encoding="utf-8"), Tab()
    other.restores(work)
    text = f"diligent-backup:{squeezed(work)}"
    wrapped = "\r\n".join(text[at : at + 70] for at in range(0, len(text), 70))
    for each in text, f"我的备份：\n“{wrapped}”\nSent from my phone", json.dumps(json.loads(work)):
        assert tab.open(("pasted.txt", each), added=True)["isBackup"]
        assert tab.state == other.state


def backup_of(work):
    return f"diligent-backup:{squeezed(work)}"


WHOLE = backup_of(STORED[0].read_text(encoding="utf-8"))
NEWER, EMPTY = '{"version": 3}', '{"version":2,"states":[{"draft":null}]}'


@pytest.mark.parametrize(
    "text", [backup_of(NEWER), backup_of(EMPTY), WHOLE[:-20], WHOLE[200:]], ids=range(4)
)
def test_a_backup_that_cannot_be_read_changes_nothing(tab, text):
    reply = tab.open(("b.txt", text))
    assert "b.txt: this backup is cut short" in reply["parts"]["refusal"]
    assert "state" not in reply


@pytest.fixture
def building(diligent, monkeypatch, tmp_path):
    """Runs `diligent app` with stand-ins for what is slow to pack."""
    monkeypatch.chdir(tmp_path)
    made = {"first": b"1"}
    monkeypatch.setattr(pieces, "pack", lambda _: pieces.Packed(made, {}))
    monkeypatch.setattr(site, "bundled", lambda *_: "")
    return made, lambda *words: diligent("app", *words)


def test_a_site_replaces_only_an_earlier_one(building):
    made, run = building
    assert run("--site", "www", "--school", "Xidian-2021").out == "Wrote www.\n"
    assert "xidian-2021" in Path("www/index.html").read_text(encoding="utf-8")
    made["first"] = b"2"
    assert run("--site", "www").code == 0
    assert [path.read_bytes() for path in Path("www/pieces").iterdir()] == [b"2"]
    Path("www/CNAME").write_text("mine")
    before = files_in(Path("www"))
    assert '"CNAME", which Diligent did not write' in run("--site", "www").err
    assert files_in(Path("www")) == before


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--site", "."], "holds the current folder"),
        (["--site", "bad.toml"], "this is a file"),
        (["--site", "a/b"], "folder"),
        (["--site", "www", "--port", "1"], "no --port"),
        (["--site", "www", "--school", "nowhere"], "diligent schools"),
        (["--site", "www", "--school", "bad.toml"], "bad.toml"),
    ],
)
def test_a_bad_command_writes_nothing(building, words, cause):
    Path("bad.toml").write_text("[rules]\nbonus_cap = -1")
    assert cause in building[1](*words).err
    assert [path.name for path in Path().iterdir()] == ["bad.toml"]
