"""Chinese wherever a student reads, and English wherever a program does."""

import argparse
import re
import shlex
from pathlib import Path

import pytest

from diligent.planner import InputError, best_score, load

ROOT = Path(__file__).parents[2]
TABLES = ROOT / "tests" / "data" / "tables"
BAOYAN, TRANSCRIPT = ROOT / "examples" / "baoyan.toml", ROOT / "examples" / "transcript.xls"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def chinese_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "zh_CN.UTF-8")


def english_in(text):
    """Runs of English words. Flags, values and commands to type are no such runs."""
    text = re.sub(r"diligent \w+( \S+)?|--?[\w-]+|\S*/\S*", "·", text)
    return re.findall(r"[A-Za-z]+ [a-z]+", text)


@pytest.mark.parametrize(
    ("environment", "words", "chinese"),
    [
        ({}, [], False),
        ({"LANG": "zh_CN.UTF-8"}, [], True),
        ({"LANG": "zh_TW.UTF-8"}, [], True),
        ({"LANG": "de_DE.UTF-8"}, [], False),
        ({"LANG": "zh_CN.UTF-8", "LC_ALL": "C"}, [], False),
        ({"LANG": "en_US.UTF-8", "LC_MESSAGES": "zh_CN.UTF-8"}, [], True),
        ({"LANG": "en_US.UTF-8", "LANGUAGE": "zh_CN:en"}, [], True),
        ({"LANG": "C.UTF-8", "LANGUAGE": "zh_CN"}, [], False),
        ({"LANG": "zh_CN.UTF-8"}, ["--lang", "en"], False),
        ({"LANG": "en_US.UTF-8"}, ["--lang=zh"], True),
        ({}, ["--lang", "zh", "--lang", "en"], False),
        ({}, ["--repeats", "a --lang zh"], False),
        ({}, ["--", "--lang=zh"], False),
    ],
)
def test_which_language(diligent, monkeypatch, environment, words, chinese):
    for name in "LC_ALL", "LC_MESSAGES", "LANG":
        monkeypatch.delenv(name, raising=False)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    expected = "找不到这个文件" if chinese else "no such file"
    assert expected in diligent("plan", "gone.toml", *words).err


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["--help"], 0),
        (["plan", "--help"], 0),
        (["curve", "--help"], 0),
        (["init", "--help"], 0),
        (["init"], 0),
        (["init", "--from", TRANSCRIPT], 0),
        (["plan", BAOYAN, "--html", "page.html", "--pace", "2", "--pass-mark", "70"], 0),
        (["plan", BAOYAN, "--hours", "1"], 1),
        (["plan", TRANSCRIPT, "--unmarked", "open", "--target", "90"], 1),
        (["curve", BAOYAN, "--step", "50"], 0),
        ([], 2),
        (["plan"], 2),
        (["plan", BAOYAN, "--hours"], 2),
        (["plan", BAOYAN, "--what"], 2),
        (["plan", BAOYAN, "--brief=1"], 2),
        (["plan", BAOYAN, "--interpolate", "maybe"], 2),
        (["plan", BAOYAN, "--hours", "1", "--target", "2"], 2),
        (["plan", BAOYAN, "--hours", "x", "--retakes", "y", "--only", "z"], 2),
        (["plan", TABLES / "retake.csv"], 2),
        (["plan", TABLES / "word-grades.csv"], 2),
        (["plan", TABLES / "faulty.xlsx"], 2),
        (["plan", TABLES / "encrypted.xlsx"], 2),
        (["curve", BAOYAN, "--step", "0.001"], 2),
        (["init", "plan.doc"], 2),
    ],
    ids=lambda words: " ".join(Path(w).name for w in words) if isinstance(words, list) else "",
)
def test_a_student_reads_no_english(diligent, chinese_locale, words, code):
    outcome = diligent(*words)
    text = outcome.out + outcome.err
    assert (outcome.code, english_in(text)) == (code, [])
    assert re.search("[一-鿿]", text)


def test_english_would_be_noticed(diligent):
    assert english_in(diligent("plan", BAOYAN, "--hours").err)


@pytest.mark.parametrize("name", ["plan.toml", "plan.csv", "plan.xlsx"])
def test_init_writes_the_same_plan_in_each_language(diligent, name):
    for language in "en", "zh":
        assert diligent("init", language + name, "--lang", language).code == 0
    english, chinese = load(f"en{name}"), load(f"zh{name}")
    assert [c.name for c in chinese.courses] == ["大学英语", "编译原理", "高等数学", "以后学期"]
    assert best_score(chinese, 100).score == best_score(english, 100).score > 86


def test_the_starters_comments_and_headers_are_chinese(diligent, chinese_locale):
    diligent("init")
    assert english_in(Path("plan.toml").read_text(encoding="utf-8")) == []
    Path("a.csv").write_text("Name,Credits,Mark\nA,2,80\n")
    diligent("init", "copy.csv", "--from", "a.csv")
    assert Path("copy.csv").read_text(encoding="utf-8-sig").startswith("课程名称,学分,成绩,状态")


def test_the_command_to_run_again_works_in_chinese(diligent):
    asked = diligent("plan", TABLES / "word-grades.csv", "--lang", "zh").err
    _, *words = shlex.split(asked.splitlines()[-1].replace("=分数", "=90"))
    assert "\n全部及格最少需要" in diligent(*words).out


@pytest.mark.parametrize("words", [["plan"], ["plan", "--target", "99"], ["curve"]], ids=" ".join)
def test_json_is_english(diligent, chinese_locale, words):
    words = *words, TRANSCRIPT, "--unmarked", "open", "--json"
    found = diligent(*words).out
    assert found == diligent(*words, "--lang", "en").out
    assert "is not a mark" in found


def test_the_library_is_english(chinese_locale):
    assert "are assumed" in str(best_score(load(BAOYAN)))
    with pytest.raises(InputError, match="no such file"):
        load("gone.toml")


def test_the_contest_commands_are_english(diligent, chinese_locale):
    assert "no such file" in diligent("solve", "gone.in").err
    assert diligent("kit", "--help").out.startswith("usage: ")


def test_argparse_is_left_as_it_was(diligent):
    assert diligent("plan", "--lang", "zh", "--help").out.startswith("用法：")
    assert argparse.ArgumentParser("other").format_usage().startswith("usage: ")
