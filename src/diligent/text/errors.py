"""The errors that users' input can cause."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LONGEST_QUOTE = 40


class InputError(ValueError):
    """Input that cannot be used. Each of its `problems` names the file, the place and the cure.

    The planner's problems are `Message`s. The contest format and the kit speak only English, so
    theirs may be plain text.
    """

    @property
    def problems(self) -> list[Any]:
        return list(self.args)

    def __str__(self) -> str:
        return "\n".join(map(str, self.args))


class TooMuchWorkError(InputError):
    """The input is valid, but proving its best plan is past the limit on search steps."""


def printable(text: str) -> str:
    """Spell out control characters, so that users' text cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        char if char.isprintable() or char in "\xa0\u3000\u200d" else ascii(char)[1:-1]
        for char in text
    )


def shortened(text: str) -> str:
    """Shorten users' text as a message shows it."""
    return printable(text[:LONGEST_QUOTE] + "..." if len(text) > LONGEST_QUOTE else text)


def quoted(text: str) -> str:
    return f'"{shortened(text)}"'
