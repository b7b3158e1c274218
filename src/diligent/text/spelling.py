"""Comparing words as people type them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from diligent.text.messages import Message
from diligent.text.translated import Translated, english_of

_UNSEEN = re.compile(r"[\s\u200b-\u200f\u2060\ufeff]")
_DASHES = str.maketrans("‐‑‒–—―−", "-------")
_LIKENESS = 0.75  # two swapped letters in a word of four, and nothing further off


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Remove the differences of case, spacing and width."""
    return _UNSEEN.sub("", unicodedata.normalize("NFKC", text)).casefold().translate(_DASHES)


def as_known(word: str, known: Iterable[str]) -> str:
    """Return the known name that a word is, or else the one whose English it is, or the word."""
    names = list(known)
    in_english = (
        n for n in names if isinstance(n, Translated) and folded(n.english) == folded(word)
    )
    return names[names.index(word)] if word in names else next(in_english, word)


def closest(word: str, known: Iterable[str]) -> str | None:
    """Return what a misspelt word was probably meant to be."""
    from difflib import get_close_matches

    spellings = {folded(each): name for name in known for each in (english_of(name), name)}
    close = get_close_matches(folded(word), spellings, 1, _LIKENESS)
    return spellings[close[0]] if close else None


def hint(word: str, known: Iterable[str], otherwise: str = "cure.correct_it") -> Message:
    """Return the cure for a word that is not known."""
    meant = closest(word, known)
    return Message("cure.did_you_mean", meant=meant) if meant else Message(otherwise)
