"""The one error that users' input can cause."""

from __future__ import annotations

LONGEST_QUOTE = 40


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place and the cure."""


def printable(text: str) -> str:
    """Spell out control characters, so that users' text cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        char if char.isprintable() or char in "\xa0\u3000" else ascii(char)[1:-1] for char in text
    )


def quoted(text: str) -> str:
    """Users' text as a message shows it."""
    if len(text) > LONGEST_QUOTE:
        text = text[:LONGEST_QUOTE] + "..."
    return f'"{printable(text)}"'
