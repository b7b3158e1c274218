"""Messages in words: the one place where the catalogue is read. Its README gives the format."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from diligent.text.errors import printable, shortened
from diligent.text.numerals import plain, rounded_up
from diligent.text.translated import english_of

LANGUAGES = ("en", "zh")
CATALOGUE = os.path.join(os.path.dirname(__file__), "catalogue")  # pathlib is slow to import
MOST_LISTED = 30

# How a front end names a setting, alone or with values: as a keyword, a flag or a control.
Spelling = Callable[[str, Sequence[str]], str]

_GAP = re.compile(r"\{(?P<name>\w+)(?::(?P<form>\w+))?\}|`(?P<key>[^`=]+)(?:=(?P<value>[^`]+))?`")
# The sentence itself says which key is meant. These steps let a form point at the field.
_UNSPOKEN = ("key", "item")


class Step(NamedTuple):
    """One part of a place, such as the file "a.csv", the row 3 or the course "Calculus".

    `position` tells apart things that may share a name. It counts from 0.
    """

    kind: str
    name: str | int
    position: int | None = None


Place = tuple[Step, ...]


class Sentence:
    """Something to say: `kind` names a sentence of the catalogue, and `values` fill its gaps."""

    def __init__(self, kind: str, place: Place = (), /, **values: Any) -> None:
        self.kind = kind
        self.place = place
        self.values = values

    def __str__(self) -> str:
        return Voice().tell(self)


def as_keyword(key: str, values: Sequence[str]) -> str:
    """Spell a setting as in Python. A bare `only` or `hours` would read as part of the sentence."""
    spelt = [value if value.isdigit() else f'"{value}"' for value in values]
    if len(spelt) > 1:
        return f"{key}=[{', '.join(spelt)}]"
    return f"{key}={spelt[0]}" if spelt else f"`{key}`"


@cache
def areas() -> set[str]:
    return {name.removesuffix(".toml") for name in os.listdir(CATALOGUE) if name.endswith(".toml")}


@cache
def _entry_texts(area: str) -> dict[str, str]:
    """Return the TOML of each entry in a file, by the entry's name."""
    with open(os.path.join(CATALOGUE, f"{area}.toml"), encoding="utf-8") as file:
        _, *parts = re.split(r"(?m)^(\w+)(?=\.(?:en|zh|one|alarm) = )", file.read())
    texts: dict[str, str] = {}
    for name, rest in zip(parts[::2], parts[1::2], strict=True):
        texts[name] = texts.get(name, "") + rest[1:]
    return texts


@cache
def entry(kind: str) -> dict[str, str]:
    """Return the sentences of one kind by language, or none. A run parses only those it needs."""
    import tomllib

    area, _, name = kind.partition(".")
    return tomllib.loads(_entry_texts(area).get(name, "")) if area in areas() else {}


def entries(area: str) -> dict[str, dict[str, str]]:
    return {name: entry(f"{area}.{name}") for name in _entry_texts(area)}


class Voice:
    """Speaks one language, for one front end."""

    def __init__(self, language: str = "en", spelling: Spelling = as_keyword) -> None:
        self.language = language
        self.spelling = spelling

    def say(self, kind: str, /, **values: Any) -> str:
        sentences = entry(kind)
        singular = self.language == "en" and values.get("count") in (1, "1") and "one" in sentences
        return self._filled(sentences["one" if singular else self.language], values)

    def tell(self, message: Sentence) -> str:
        """Say the whole of a message, with its place."""
        place, text = self.place(message.place), self.text(message)
        return self._joined("common.placed", place, text) if place else text

    def text(self, message: Sentence) -> str:
        """Say a message without its place. One that refuses a value first says what was found."""
        text, values = self.say(message.kind, **message.values), message.values
        if "subject" not in values:
            return text
        subject = values["subject"]
        if "row_name" in values:
            subject = Sentence("table.cell_of", header=subject, name=values["row_name"])
        found = self.say("common.found", subject=subject, found=values["found"])
        return self._joined("common.cured", found, text)

    def place(self, place: Place) -> str:
        steps = (step for step in place if step[0] not in _UNSPOKEN)
        spoken = (self.say(f"place.{step[0]}", name=step[1]) for step in steps)
        return self.say("common.comma").join(spoken)

    def listed(self, texts: Iterable[str]) -> str:
        """Join names as a phrase, with a count standing for any past `MOST_LISTED`."""
        *first, last = texts = list(texts) or [""]
        comma = self.say("common.list_comma")
        if len(texts) > MOST_LISTED:
            shown = comma.join(texts[:MOST_LISTED])
            return self.say("common.and_more", shown=shown, count=len(texts) - MOST_LISTED)
        return self.say("common.and").join([comma.join(first), last]) if first else last

    def own(self, text: str) -> str:
        """Pick this language from text that is written in Chinese and then in English, if it is.

        >>> Voice("en").own("请核对 | Please check"), Voice("en").own("A | B")
        ('Please check', 'A | B')
        """
        halves = text.split(" | ")
        has_chinese = any("\u4e00" <= letter <= "\u9fff" for letter in halves[0])
        if len(halves) == 2 and has_chinese and re.search("[a-z]{2}", halves[1]):
            return halves[self.language == "en"]
        return text

    def name(self, name: str) -> str:
        """Return the name of a group, a prize or a share in this language, if it has one."""
        return english_of(name) if self.language == "en" else name

    def _joined(self, kind: str, *texts: str) -> str:
        return self.say(kind).join(texts)

    def _filled(self, sentence: str, values: Mapping[str, Any]) -> str:
        def fill(gap: re.Match[str]) -> str:
            if gap["name"]:
                return self._value(values[gap["name"]], gap["form"])
            key, value = self._filled(gap["key"], values), gap["value"]
            several = values.get(value[1:-1]) if value and _GAP.fullmatch(value) else None
            if isinstance(several, list | tuple):
                return self.spelling(key, list(map(printable, several)))
            return self.spelling(key, [self._filled(value, values)] if value else [])

        return _GAP.sub(fill, sentence)

    def _value(self, value: Any, form: str | None) -> str:
        if isinstance(value, Sentence):
            return self.tell(value)
        if form == "place":
            return self.place(value)
        if form == "sentences":
            return "".join(self.say("common.space") + self.tell(more) for more in value)
        if isinstance(value, list | tuple):
            return self.listed(self._value(item, form) for item in value)
        if form == "hours":
            return self.say("common.hours", count=rounded_up(value))
        if form == "thousands":
            return f"{value:,}"
        text = plain(value) if isinstance(value, Fraction) else str(self.name(value))
        if form == "quoted":
            return self.say("common.quoted", text=shortened(text))
        return printable(self.own(text) if form == "own" else text)


def as_labels(language: str) -> Callable[[str, Sequence[str]], str]:
    """Return a way to spell settings for readers who have no command line: by their labels."""

    def spelled(key: str, _values: Sequence[str]) -> str:
        say = Voice(language).say
        return say("common.quoted", text=say(f"label.{key}") if entry(f"label.{key}") else key)

    return spelled
