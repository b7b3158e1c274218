"""What a term or a result has to say besides its numbers.

Each holds messages, which a front end can word, and offers them in English as well.
"""

from collections.abc import Iterable

from attrs import field, frozen

from diligent.model.declaring import Record
from diligent.text.messages import Message, as_message


def messages(texts: Iterable[Message | str]) -> tuple[Message, ...]:
    return tuple(map(as_message, texts))


def in_english(notes: Iterable[Message]) -> tuple[str, ...]:
    return tuple(map(str, notes))


def _without_place(message: Message) -> str:
    return str(message.at(()))


@frozen(slots=False, repr=False)
class LeftOut(Record):
    """A row, or a prize already won, that does not count. The place of `why` is its row."""

    name: str
    why: Message = field(alias="reason", converter=as_message, eq=_without_place)

    @property
    def reason(self) -> str:
        return _without_place(self.why)


class Noted:
    """For a class with `notes`."""

    notes: tuple[Message, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return in_english(self.notes)
