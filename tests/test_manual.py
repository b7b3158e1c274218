import re
import shlex
from pathlib import Path

import pytest

from diligent.model.declaring import settings_of
from diligent.model.record import SETTINGS, ContestEntry, CourseEntry
from diligent.model.rules import Group
from diligent.planner import load
from diligent.text.voice import entries

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def links(page):
    """Yield the file and the anchor of each link within the project."""
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", read(page)):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    prose = re.sub(r"```.*?```", "", read(page), flags=re.S)
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def blocks(language, pages=PAGES):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.S | re.M)
    return [block for page in pages for block in pattern.findall(read(page))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchor in anchors(target), (target, anchor)


def test_the_index_lists_every_page():
    listed = {target for target, _ in links(DOCS / "README.md")}
    assert listed == {page.resolve() for page in PAGES if page.name != "README.md"}


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.split("\n")[0])
def test_a_command_prints_what_is_shown(block, diligent, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, shown = block.removeprefix("$ diligent ").split("\n", 1)
    pattern = ".*".join(map(re.escape, shown.split("…")))
    assert re.fullmatch(pattern, diligent(*shlex.split(command)).out, re.S)


@pytest.mark.parametrize("name", ["plan-file.md", "scoring.md", "forecast.md"])
def test_the_example_of_a_plan_file_loads(name):
    (text,) = blocks("toml", [DOCS / "reference" / name])
    assert load(("plan.toml", text.encode())).courses


def test_the_reference_names_every_key():
    text = "".join(map(read, (DOCS / "reference").glob("*.md")))
    named = set(re.findall(r"`(?:--)?([a-z][a-z_-]*)", text))
    entries = (key for kind in (CourseEntry, ContestEntry, Group) for key in settings_of(kind))
    keys = {*SETTINGS, *entries} - {"ready_made"}  # the recipe for a school has that one
    assert keys <= {name.replace("-", "_") for name in named}


def test_the_two_guides_have_the_same_outline():
    english, chinese = (
        re.findall(r"^(#+|-|\d\.|!)", read(DOCS / "guide" / name), re.M)
        for name in ("guide.md", "guide.zh.md")
    )
    assert english == chinese


@pytest.mark.parametrize(("name", "language"), [("guide.md", "en"), ("guide.zh.md", "zh")])
def test_the_guide_calls_controls_what_the_app_does(name, language):
    said = (entries(area).values() for area in ("app", "guide", "today", "backup", "link"))
    controls = re.findall(r"\*\*(.+?)\*\*", read(DOCS / "guide" / name))
    assert set(controls) <= {entry[language] for area in said for entry in area}
