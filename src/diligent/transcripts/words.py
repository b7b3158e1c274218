"""The known headers and words."""

import re
import tomllib
from functools import lru_cache
from importlib.resources import files

from diligent.text.spelling import folded

_LONGEST = 200  # no label is longer
_DATA = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))
HEADERS = {
    folded(header): (role, rank)
    for role, headers in _DATA["headers"].items()
    for rank, header in enumerate(headers)
}
FALLBACK = 100  # from this rank on, a header gives way to any other of its role
HEADERS |= {
    folded(header): (role, rank)
    for role, headers in _DATA["fallbacks"].items()
    for rank, header in enumerate(headers, FALLBACK)
}
BESIDE = {
    folded(header): (role, needed)
    for needed, roles in _DATA["beside"].items()
    for role, headers in roles.items()
    for header in headers
}
_WORDS = {kind: set(map(folded, words)) for kind, words in _DATA["cells"].items()}
_WORDS["passed"] |= _WORDS["exempt"]
_WORDS["not_taken"] |= _WORDS["deferred"]
_PHRASES = {kind: re.compile(pattern) for kind, pattern in _DATA["phrases"].items()}
_PHRASES["passed"] = _PHRASES["exempt"]
PATTERNS: dict[str, re.Pattern[str]] = {
    name: re.compile(pattern) for name, pattern in _DATA["patterns"].items()
}


@lru_cache(maxsize=4096)
def means(text: str, *kinds: str) -> bool:
    """Say whether a cell is one of the words of these kinds."""
    word = folded(text)
    return any(
        word in _WORDS[kind] or (kind in _PHRASES and _PHRASES[kind].fullmatch(word))
        for kind in kinds
    )


@lru_cache(maxsize=4096)
def has(text: str, pattern: str) -> bool:
    """Say whether part of a text fits the pattern of this name."""
    return bool(PATTERNS[pattern].search(folded(text[:_LONGEST])))


@lru_cache(maxsize=4096)
def fits(text: str, pattern: str) -> bool:
    """Say whether the whole of a text fits the pattern of this name."""
    return bool(PATTERNS[pattern].fullmatch(folded(text[:_LONGEST])))
