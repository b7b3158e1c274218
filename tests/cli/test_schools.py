"""`diligent schools`, `--school` and `init --school`."""

import json
import re
from pathlib import Path

import pytest

from diligent.app.packing.contents import own_files
from diligent.planner import load
from diligent.schools.listing import school_names, schools
from diligent.text.voice import LANGUAGES, Voice

ROOT = Path(__file__).parents[2]
TRANSCRIPT = "课程名称,学分,成绩,课程性质\n高等数学,4,90,必修\n体育,1,80,必修\n电影,2,70,任选\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("marks.csv").write_text(TRANSCRIPT, encoding="utf-8")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_list(diligent, language):
    out = diligent("schools", "--lang", language).out
    for school in schools():
        assert f"\n{school.name}\n  {Voice(language).own(school.title)}\n" in out
    assert re.findall(r"^\w+-\d\d?$", out, re.M) == ["us-4", "india-10", "china-4", "china-5"]
    assert " | " not in out


def test_one_schools_prizes_and_shares(diligent):
    english, chinese = (diligent("schools", "bupt-2026", "--lang", each).out for each in LANGUAGES)
    assert re.search(r"Prizes in Contests\n +3 +Class S grand prize\n", english)
    assert re.search(r"竞赛的份额\n +1 +个人\n", chinese)
    assert "Groups: Contests, Research and" in diligent("schools", "--lang", "en").out
    assert diligent("schools", "bupt").code == 2


def test_names_are_shown_in_the_readers_language_and_stay_chinese_in_json(diligent):
    prize = '[[contest]]\nname = "Cup"\ngroup = "Moral"\nprizes = [{ name = "班长", hours = 0 }]\n'
    Path("own.toml").write_text(prize, encoding="utf-8")
    plan = "plan", "marks.csv", "own.toml", "--school", "sit-2025"
    english, chinese = (diligent(*plan, "--lang", each).out for each in LANGUAGES)
    assert ("Cup: Class monitor" in english, "Moral 78" in english) == (True, True)
    assert ("班长" in chinese, "德育 78" in chinese) == (True, True)
    assert ("德育" in english, "Moral" in chinese) == (False, False)
    result = json.loads(diligent(*plan, "--json", "--lang", "en").out)
    assert (result["contests"][0]["prize"], result["parts"][1]["name"]) == ("班长", "德育")


@pytest.mark.parametrize("command", [["plan", "marks.csv"], ["init"]])
def test_an_unknown_school(diligent, command):
    outcome = diligent(*command, "--school", "xmu")
    assert outcome.code == 2
    assert all(name in outcome.err for name in school_names())
    assert not Path("plan.toml").exists()


def test_a_result_reminds_in_the_readers_language(diligent):
    english, chinese = (
        "".join(diligent("plan", "marks.csv", "--school", "ysu", "--lang", each).out.split())
        for each in LANGUAGES
    )
    assert ("year'snotice" in english, "今年的通知" in english) == (True, False)
    assert ("year'snotice" in chinese, "今年的通知" in chinese) == (False, True)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", school_names())
def test_a_copy_works_alone_and_beside_a_transcript(diligent, name, language):
    assert diligent("init", "--school", name, "--lang", language).code == 0
    assert diligent("plan", "plan.toml").code == 0
    core = {"courses": ["主干课程:name~数学"]} if name == "jxufe-2025" else {}
    copied, named = load("plan.toml", "marks.csv", **core), load("marks.csv", school=name, **core)
    for key in "courses", "groups", "rules":
        assert getattr(copied, key) == getattr(named, key)
    assert "it is only an example" in [row.reason for row in copied.left_out]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_copys_hints_work_and_replace_its_examples(diligent, language):
    diligent("init", "--school", "sit-2025", "--lang", language)
    text = Path("plan.toml").read_text(encoding="utf-8")
    rules, examples, hints = text.partition("[[course]]")
    hints = re.sub(r"^# (?=\[\[|\w+ = )", "", hints, flags=re.M)
    Path("plan.toml").write_text(rules + examples + hints, encoding="utf-8")
    result = json.loads(diligent("plan", "plan.toml", "--hours", 60, "--json").out)
    assert result["score_exact"] == "396/5"  # 0.15 × 78 + 0.6 × 85 + 6 + 3.5 + 7
    assert len(result["courses"]) == 1


@pytest.mark.parametrize("more", [["plan.xlsx"], ["--from", "marks.csv"]])
def test_a_school_goes_only_into_a_plan_file(diligent, more):
    outcome = diligent("init", "--school", "ysu", *more)
    assert (outcome.code, ".toml" in outcome.err) == (2, True)


def test_the_manuals_school(diligent):
    manual = (ROOT / "docs" / "dev" / "recipes.md").read_text(encoding="utf-8")
    (text,) = re.findall(r"```toml\n(# title.*?)```", manual, re.S)
    Path("my-school.toml").write_text(text, encoding="utf-8")
    result = json.loads(diligent("plan", "my-school.toml", "marks.csv", "--json").out)
    assert result["score_exact"] == "396/5"  # 0.9 × 88
    assert any("this year's notice" in warning for warning in result["warnings"])


def test_the_one_file_has_every_school():
    paths = {f"diligent/schools/{name}.toml" for name in school_names()}
    assert paths <= set(own_files())
