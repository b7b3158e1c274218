"""Plans that were saved before rows were kept: they hold only what counted, and remarks."""

from pathlib import Path

import pytest

from diligent.planner import dumps, load, update
from tests.record.degrees import Degree
from tests.record.test_properties import SCHOOLS, answers, score_within

DATA = Path(__file__).parents[1] / "data"
STORED = sorted((DATA / "stored").glob("*.toml"))
TODAY = "2100-01-04"


def term_of(new):
    return load(("new.toml", new.text.encode()), today=TODAY)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_stored_plan_takes_a_new_course_and_is_otherwise_as_it_was(path):
    new = update(path, ("new.csv", "课程,学分,成绩\n新课,2,80\n".encode()), today=TODAY)
    old, term = load(path, today=TODAY), term_of(new)
    assert list(map(str, new.changes)) == ["新课: added with 80"]
    assert term.courses[:-1] == old.courses
    for key in "contests", "groups", "rules", "calendar", "hours", "left_out":
        assert getattr(term, key) == getattr(old, key)


def test_the_transcript_behind_a_stored_plan_changes_nothing():
    path = DATA / "stored" / "version-1-import.toml"
    new = update(path, DATA / "update" / "earlier.csv", grades={"优秀": 95})
    assert new.changes == ()
    counted = [[(c.name, c.mark, c.open) for c in t.courses] for t in (term_of(new), load(path))]
    assert counted[0] == counted[1]
    assert "[[warning]]" not in new.text  # the rules now say it


def test_a_mark_that_stood_in_gives_way_with_its_warning():
    table = "new.csv", "课程,学分,成绩\n概率统计,4,81\n".encode()
    term = term_of(update(DATA / "stored" / "version-1-results.toml", table, today=TODAY))
    assert (term.courses[1].mark, term.warnings) == (81, ())


@pytest.mark.parametrize("school", SCHOOLS)
def test_a_dumped_term_is_brought_up_to_date(school):
    for seed in range(SCHOOLS.index(school), 32, 5):
        degree = Degree(seed)
        settings = answers(school, degree)
        saved = dumps(load(degree.transcript(1), **settings))
        new = update(("plan.toml", saved.encode()), degree.whole(), **settings)
        whole = load(degree.whole(), **settings)
        assert score_within(term_of(new), 0) == score_within(whole, 0), seed
        assert "update.corrected" not in [change.kind for change in new.changes], seed
