"""What Diligent has to say, as data. A `Voice` makes words of it."""

import errno
from collections.abc import Iterable
from copy import copy
from fractions import Fraction
from typing import Any, Self

from diligent.text.numerals import plain
from diligent.text.translated import Translated, translated
from diligent.text.voice import Place as Place
from diligent.text.voice import Sentence
from diligent.text.voice import Step as Step


class Message(Sentence):
    """An error, a warning or a reason, with its `kind`, its `place` and its `values`."""

    def __repr__(self) -> str:
        parts = ", ".join(f"{key}={value!r}" for key, value in vars(self).items())
        return f"{type(self).__name__}({parts})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.kind, self.place))

    def at(self, place: Place) -> Self:
        moved = copy(self)
        moved.place = place
        return moved


class Question(Message):
    """A problem that the student settles by giving `setting` a value, such as one of `choices`.

    There are no choices where the answer is a number. Where no choice is likelier than another, it
    has the form of an `answer` to fill in. `given` are the values that a setting which takes a list
    has already; an answer is added to them.
    """

    def __init__(
        self,
        kind: str,
        place: Place = (),
        /,
        *,
        setting: str,
        choices: Iterable[str] = (),
        **values: Any,
    ) -> None:
        self.answer: Message | None = values.pop("answer", None)
        super().__init__(kind, place, **values)
        self.setting = setting
        self.choices = tuple(choices)
        self.given: tuple[str, ...] = ()


def in_file(name: str) -> Place:
    return (Step("file", name),)


def cause_of(error: OSError) -> Message | str | None:
    """Return an error's cause: a usual one in every language, any other in the system's words."""
    if isinstance(error, PermissionError):
        return Message("file.denied")
    return Message("file.disk_full") if error.errno == errno.ENOSPC else error.strerror


def as_message(text: Message | str) -> Message:
    """Wrap text that is already worded, which is shown as it is in every language."""
    return text if isinstance(text, Message) else Message("common.text", text=text)


def to_data(value: Any) -> Any:
    """Convert a message, or one of its values, to what JSON or TOML can hold."""
    if isinstance(value, Message):
        parts = {"kind": value.kind, "place": value.place, "values": value.values}
        return {key: to_data(part) for key, part in parts.items() if part}
    if isinstance(value, Translated):
        return {"name": str(value), "english": value.english}
    if isinstance(value, dict):
        return {key: to_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_data(item) for item in (value[:2] if isinstance(value, Step) else value)]
    return plain(value) if isinstance(value, Fraction) else value


def from_data(value: Any) -> Any:
    """Return a message that reads as the one which was given to `to_data`."""
    if isinstance(value, dict) and "english" in value:
        return translated(str(value["name"]), str(value["english"]))
    if isinstance(value, dict):
        place = tuple(Step(*from_data(step)) for step in value.get("place", ()))
        values = {key: from_data(item) for key, item in value.get("values", {}).items()}
        return Message(value["kind"], place, **values)
    if isinstance(value, list):
        return list(map(from_data, value))
    if not isinstance(value, str | int | None):  # an edited file may hold inf, for example
        raise TypeError(f"no message holds a {type(value).__name__}")
    return value
