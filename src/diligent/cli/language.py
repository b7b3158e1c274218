"""Which language the command speaks, and how it spells settings."""

import argparse
import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

from diligent.text.voice import LANGUAGES, Voice, entries

_FLAGS = {"grades": "--grade"}  # each flag gives one


def flag(key: str) -> str:
    return _FLAGS.get(key) or "--" + key.replace("_", "-")


def as_flags(key: str, values: Sequence[str]) -> str:
    return " ".join(f"{flag(key)} {shell_word(value)}" for value in values) or flag(key)


def shell_word(word: str) -> str:
    """Quote a word only where a shell needs it, which Chinese alone does not."""
    if re.fullmatch(r"[\w+./:-][\w+./:=-]*", word):
        return word
    return '"{}"'.format(word.replace('"', '""')) if os.name == "nt" else shlex.quote(word)


def voice_for(words: Sequence[str]) -> Voice:
    """Choose the voice before parsing, since the help and the parser's errors need `--lang`."""
    options = words[: words.index("--")] if "--" in words else words
    asked = [
        language
        for before, word in pairwise(["", *options])
        for language in LANGUAGES
        if word == f"--lang={language}" or (before, word) == ("--lang", language)
    ]
    return Voice(asked[-1] if asked else _system_language(), as_flags)


def _system_language() -> str:
    names = [os.environ.get(key, "") for key in ("LC_ALL", "LC_MESSAGES", "LANG")]
    name = next(filter(None, names), "")
    if name.partition(".")[0] not in ("C", "POSIX"):  # as in gettext, these ignore LANGUAGE
        name = os.environ.get("LANGUAGE") or name
    if not name and sys.platform == "win32":
        import ctypes
        import locale

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "zh" if name.lower().startswith("zh") else "en"


@contextmanager
def argparse_speaking(voice: Voice) -> Iterator[None]:
    """Translate argparse's own phrases, which it passes through `_`.

    Python ships no translations.
    """
    if voice.language == "en":
        yield
        return
    phrases = {phrase["en"]: phrase[voice.language] for phrase in entries("argparse").values()}
    original = vars(argparse)["_"]
    vars(argparse)["_"] = lambda phrase: phrases.get(phrase, phrase)
    try:
        yield
    finally:
        vars(argparse)["_"] = original


class WideHelp(argparse.HelpFormatter):
    """For Chinese, whose characters take two columns: help goes under its flag, not beside it."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=8)

    def _split_lines(self, text: str, width: int) -> list[str]:
        from rich.cells import chop_cells

        return chop_cells(text, width)
