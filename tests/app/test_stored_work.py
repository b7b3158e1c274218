"""What a browser has stored is migrated, or left alone."""

import json
import re
from pathlib import Path

import pytest
from attrs import evolve

from diligent.planner import load

STORED = Path(__file__).parents[1] / "data" / "stored"


def stored(name):
    return json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))


def hours_shown(tab):
    return re.search('id="draft/hours"[^>]* value="([^"]*)', tab.parts()["question"])[1]


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.name)
def test_stored_work_opens_whole(tab, path):
    old = stored(path.stem)
    work = tab.restores(json.dumps(old))
    assert [len(work[key]) for key in work] == [len(old.get(key, ())) for key in work]
    assert evolve(load(("plan.toml", tab.saved().encode())), target=None) == evolve(
        load(path.with_suffix(".toml")), target=None
    )
    assert "result" in tab.parts()
    assert tab.restores(json.dumps({"version": 2, **work})) == work


def test_the_question_moves_into_the_draft(tab):
    tab.restores(json.dumps(stored("version-1-results")))
    drafts = tab.state["draft"], tab.state["pinned"]["draft"]
    assert [(each["ask"], each["target"]) for each in drafts] == [("hours", "80"), ("target", "70")]


def test_a_mark_that_was_not_out_is_still_asked_for(tab):
    tab.today = "2100-01-13"
    tab.restores(json.dumps(stored("version-1-results")))
    assert re.findall('id="passed:(.*?)"', tab.parts()["passed"]) == ["course/1"]
    assert "Results to come" in tab.parts()["passed"]
    tab.edits("marks", {"course/1": "77"})
    term = load(("plan.toml", tab.saved().encode()))
    assert (term.courses[1].mark, term.warnings) == (77, ())


def test_unticking_gives_back_no_hours_that_were_overdrawn(tab):
    tab.today, work = "2100-01-04", stored("version-1-results")
    work["states"][-1]["draft"] |= {"hours": "0", "overdrawn": "0.5"}
    tab.restores(json.dumps(work))
    assert hours_shown(tab) == "0"
    tab.edits("hours", at="course/2", hours="0")
    assert hours_shown(tab) == "1.5"


def test_a_switch_that_only_showed_the_schools_value_is_not_saved(tab):
    tab.restores(json.dumps(stored("version-1-school")))
    assert not re.search("interpolate|linear_points|ready_made", tab.saved())


@pytest.mark.parametrize(
    "text",
    [
        '{"version": 99, "states": [{"draft": null}]}',
        '{"version": 1, "sta',
        '{"version": 2, "states": []}',
        '{"version": 2, "states": [{"draft": {"course": 3}}]}',
        '{"version": 2, "states": [{"draft": {"course": [{"name": "A", "mark": {}}]}}]}',
        '{"version": 1, "states": [{"draft": {}}]}',
        "[" * 100_000,
        "null",
        '{"version": 2, "states": [{"draft": null}], "later": 1}',
        '{"version": 2, "states": [{"draft": null, "later": 1}]}',
        *(
            json.dumps({"version": 2, "states": [{"draft": draft}]})
            for draft in (
                {"later": 1},
                {"comment": 1},
                {"hours": 90},
                {"rules": {"later": "1"}},
                {"rules": {"school": None}},
                {"calendar": {"free": {"monday": 2}}},
                {"course": [{"name": "A", "teacher": "B"}]},
                {"course": [{"name": 1}]},
                {"course": [{"name": "A", "study": [["80", "10", "later"]]}]},
                {"contest": [{"prizes": [{"hours": []}]}]},
                {"warning": [{"text": 1}]},
            )
        ),
    ],
    ids=lambda text: text[-30:],
)
def test_work_that_cannot_be_read_is_not_guessed_at(tab, text):
    assert tab.restores(text) is None


@pytest.mark.parametrize("path", sorted(STORED.glob("*.txt")), ids=lambda path: path.name)
def test_a_backup_opens_whole(tab, path):
    tab.open(path)
    assert load(("plan.toml", tab.saved().encode())) == load(path.with_suffix(".toml"))
