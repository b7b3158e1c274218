"""The catalogue against the code and the templates that use it."""

import argparse
import ast
import inspect
import re
import tomllib
from pathlib import Path

import pytest

import diligent
from diligent.model.record import SETTINGS
from diligent.text.voice import CATALOGUE, LANGUAGES, areas, entries

SOURCE = Path(diligent.__file__).parent
AREAS = sorted(areas())
ENTRIES = {f"{area}.{name}": entry for area in AREAS for name, entry in entries(area).items()}
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in SOURCE.rglob("*.py")}
TEMPLATES = [path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.html")]

KIND = rf"(?:{'|'.join(AREAS)})\.\w*"
FILE_ENDINGS = (".cpp", ".css", ".html", ".js", ".json", ".mjs", ".py", ".toml", ".zip")
TAKE_A_KIND = ("Message", "Note", "Question", "CureError", "say", "add", "refuse", "ask", "warn")
FORMS = ("", "quoted", "hours", "thousands", "place", "sentences", "own")


def text_of(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def kinds_in_code(tree):
    """The whole kinds, and the fixed starts of those that are built."""
    built = [
        node.values[0] if isinstance(node, ast.JoinedStr) else node.left
        for node in ast.walk(tree)
        if (isinstance(node, ast.JoinedStr) and node.values) or isinstance(node, ast.BinOp)
    ]
    found = [node for node in ast.walk(tree) if re.fullmatch(KIND, text_of(node))]
    return {n.value for n in found if n not in built}, {n.value for n in found if n in built}


def kinds_in_template(text):
    found = re.findall(rf"""['"]({KIND})['"]( *~)?""", text)
    return {kind for kind, tilde in found if not tilde}, {kind for kind, tilde in found if tilde}


FOUND = [*map(kinds_in_code, TREES.values()), *map(kinds_in_template, TEMPLATES)]
WHOLE, STARTS = (set().union(*each) for each in zip(*FOUND, strict=True))


def calls():
    """Each call that spells out a kind, with that kind. `Answer.say` leaves out "result."."""
    for path, tree in TREES.items():
        for call in ast.walk(tree):
            if isinstance(call, ast.Call) and call.args:
                name, kind = ast.unparse(call.func), text_of(call.args[0])
                if name.rpartition(".")[2] in TAKE_A_KIND and re.fullmatch(r"\w+\.\w+", kind):
                    yield call, kind
                elif name == "leave_out" and text_of(call.args[1]):
                    yield call, text_of(call.args[1])
                elif kind and name == ("self.say" if path.stem == "wording" else "answer.say"):
                    yield call, f"result.{kind}"


def gaps(sentence):
    return set(re.findall(r"\{(\w+)(?::(\w+))?\}", sentence))


def settings(sentence):
    return set(re.findall(r"`([^`=]+)(?:=[^`]+)?`", sentence))


def test_the_search_tells_whole_kinds_from_built_ones():
    code = 'say("file.a"), say(f"file.b_{x}"), say("file.c_" + x), "no.kind", "a file.d"'
    template = "{{ say('file.a') }} {{ say('file.b_' ~ x) }} {{ say(\"file.c_\"~x) }} {{ file.d }}"
    expected = {"file.a"}, {"file.b_", "file.c_"}
    assert kinds_in_code(ast.parse(code)) == kinds_in_template(template) == expected


def test_every_kind_in_use_has_an_entry():
    named = {kind for kind in WHOLE if not kind.endswith(FILE_ENDINGS)}
    assert (named | {kind for _, kind in calls()}) - set(ENTRIES) == set()
    assert [start for start in STARTS if not any(k.startswith(start) for k in ENTRIES)] == []


def test_every_call_fills_the_gaps():
    unfilled = [
        (kind, name)
        for call, kind in calls()
        if None not in (given := [keyword.arg for keyword in call.keywords])
        for name, _ in gaps(ENTRIES[kind]["en"])
        if name not in given
    ]
    assert unfilled == []


def test_every_entry_is_used():
    starts = (*STARTS, "argparse.")  # argparse's phrases are looked up by their English
    assert [kind for kind in ENTRIES if kind not in WHOLE and not kind.startswith(starts)] == []


@pytest.mark.parametrize("area", ["command", "common", "place", "result", "setting", "starter"])
def test_an_entry_whose_whole_name_is_built_is_named_somewhere(area):
    words = {text_of(node) for tree in TREES.values() for node in ast.walk(tree)} | set(SETTINGS)
    words |= {word for text in TEMPLATES for word in re.findall(r"'(\w+)'", text)}
    unused = [
        name
        for name in entries(area)
        if f"{area}.{name}" not in WHOLE
        and re.sub("_(form|number|numbered|unproved|gpa)$", "", name) not in words
    ]
    assert unused == []


def test_every_setting_is_described():
    assert set(SETTINGS) - set(entries("setting")) == set()


@pytest.mark.parametrize("area", AREAS)
def test_every_entry_says_the_same_in_each_language(area):
    for name, entry in entries(area).items():
        entry = dict(entry)
        assert entry.pop("alarm", True) is True, name
        assert set(entry) - {"one"} == set(LANGUAGES), name
        english = entry["en"]
        assert all(form in FORMS for _, form in gaps(english)), name
        for language, sentence in entry.items():
            excused = {gap for gap in gaps(english) if gap[0] == "count" and language == "one"}
            assert gaps(sentence) | excused == gaps(english), name
            assert settings(sentence) == settings(english), name


@pytest.mark.parametrize("area", AREAS)
def test_a_file_is_read_entry_by_entry_as_it_is_whole(area):
    text = (Path(CATALOGUE) / f"{area}.toml").read_text(encoding="utf-8")
    assert entries(area) == tomllib.loads(text)


def test_no_english_sentence_is_passed_off_as_chinese():
    copied = [
        kind
        for kind, entry in ENTRIES.items()
        if entry["zh"].isascii() and re.search("[a-z]+ [a-z]+", re.sub("{.*?}", "-", entry["zh"]))
    ]
    assert copied == []


def test_the_phrases_of_argparse_are_its_own():
    theirs = set(map(text_of, ast.walk(ast.parse(inspect.getsource(argparse)))))
    for phrase in entries("argparse").values():
        assert phrase["en"] in theirs
        english, chinese = (set(re.findall(r"%(?:\(\w+\))?\w", phrase[key])) for key in LANGUAGES)
        assert english == chinese
