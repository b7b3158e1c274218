"""What a term or a result has to say besides its numbers.

Each holds messages, which a front end can word, and offers them in English as well.
"""

from collections.abc import Iterable
from typing import NamedTuple

from attrs import field, frozen

from diligent.model.declaring import DataclassLike
from diligent.text.messages import Message, Place, Question, as_message


def messages(texts: Iterable[Message | str]) -> tuple[Message, ...]:
    return tuple(map(as_message, texts))


def in_english(notes: Iterable[Message]) -> tuple[str, ...]:
    return tuple(map(str, notes))


def _without_place(message: Message) -> str:
    return str(message.at(()))


@frozen(slots=False, repr=False)
class LeftOut(DataclassLike):
    """A row, or a prize already won, that does not count. The place of `why` is its row."""

    name: str
    why: Message = field(alias="reason", converter=as_message, eq=_without_place)

    @property
    def reason(self) -> str:
        return _without_place(self.why)

    def at(self, place: Place) -> "LeftOut":
        return LeftOut(self.name, self.why.at(place))


def leave_out(name: str, kind: str, place: Place, /, **values: object) -> LeftOut:
    return LeftOut(name, Message(kind, place, **values))


class Note(Message):
    """A warning. Unlike any other message that reading gives, it is no problem."""


class Unread(NamedTuple):
    """A course that a problem kept from being read. What refers to it is not wrong for that."""

    name: str


Finding = Message | LeftOut | Unread


class Findings(tuple[Finding, ...]):
    """What a step of reading has to say, in order."""

    @property
    def problems(self) -> list[Message]:
        return [each for each in self if isinstance(each, Message) and type(each) is not Note]

    @property
    def questions(self) -> list[Question]:
        return [each for each in self if isinstance(each, Question)]

    @property
    def notes(self) -> list[Message]:
        return [each for each in self if isinstance(each, Note)]

    @property
    def left_out(self) -> list[LeftOut]:
        return [each for each in self if isinstance(each, LeftOut)]

    @property
    def unread(self) -> list[str]:
        return [each.name for each in self if isinstance(each, Unread)]


class Noted:
    """A base that offers a class's `notes` in English."""

    notes: tuple[Message, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return in_english(self.notes)
