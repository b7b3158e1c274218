"""Sentences that a student may read in English or in Chinese."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Self

from diligent.text.errors import quoted


class Sentence(str):
    """English text that knows its Chinese."""

    chinese: str

    def __new__(cls, english: str, chinese: str = "") -> Self:
        sentence = super().__new__(cls, english)
        sentence.chinese = chinese or english
        return sentence


def in_language(text: str, language: str) -> str:
    return text.chinese if language == "zh" and isinstance(text, Sentence) else str(text)


def listed(names: Iterable[str], most: int = 8) -> Sentence:
    """Names as a phrase, with a count standing for any past `most`."""
    names = list(names)
    if len(names) > most:
        shown, more = names[:most], len(names) - most
        return Sentence(
            f"{', '.join(shown)} and {more} more", f"{'、'.join(shown)}等 {len(names)} 项"
        )
    english = " and ".join([", ".join(names[:-1]), names[-1]] if len(names) > 1 else names)
    return Sentence(english, "、".join(names))


def closest(word: str, known: Iterable[str]) -> str | None:
    """What a misspelt word was probably meant to be."""
    folded = {name.casefold(): name for name in known}
    wanted = word.casefold()
    close = get_close_matches(wanted, folded, 1, 0.55) or [
        name for name in folded if wanted and (wanted in name or name in wanted)
    ]
    return folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The question to ask about a word that may be misspelt; empty if nothing is close."""
    meant = closest(word, known)
    return f"did you mean {quoted(meant)}?" if meant else ""
