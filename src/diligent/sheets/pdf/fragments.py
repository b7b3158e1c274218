"""Fragments of text at positions. A page is turned upright; x runs right and y down."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from diligent.sheets.cell_values import is_value
from diligent.sheets.text_kinds import is_wide, unwrapped


class Fragment(NamedTuple):
    """A word, a phrase or a cell. `top` and `bottom` hold only the core of its lines.

    `order` is when it was drawn. A `spaced` word follows the last as in a sentence, and a `boxed`
    fragment is a whole ruled cell, which fills its box until `place_on_rows` moves it.
    """

    left: float
    right: float
    top: float
    bottom: float
    size: float
    text: str
    order: int
    spaced: bool = False
    boxed: bool = False

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def is_detail(self) -> bool:
        """Tell whether it is a label or a detail, such as "Name: Ann", which no header is."""
        return ":" in self.text or "：" in self.text

    def overlap(self, other: "Fragment") -> float:
        """Return the width that the two share. If negative, it is the gap between them."""
        return min(self.right, other.right) - max(self.left, other.left)


TextLine = list[Fragment]  # level with each other, from the left


class Page(NamedTuple):
    fragments: list[Fragment]
    has_picture: bool  # large enough to be a scan


def joined(fragments: Sequence[Fragment], text: str) -> Fragment:
    lefts, rights, tops, bottoms, *_ = zip(*fragments, strict=True)
    return fragments[0]._replace(
        left=min(lefts), right=max(rights), top=min(tops), bottom=max(bottoms), text=text
    )


def in_lines(fragments: Iterable[Fragment]) -> list[TextLine]:
    """Group the fragments that stand level with each other, from the top and from the left."""
    lines: list[TextLine] = []
    bottom = 0.0
    for fragment in sorted(fragments, key=lambda fragment: fragment.top):
        if not lines or fragment.top > bottom:
            lines.append([])
            bottom = fragment.bottom
        lines[-1].append(fragment)
        bottom = max(bottom, fragment.bottom)
    return [sorted(line) for line in lines]


def line_text(fragments: Iterable[Fragment]) -> str:
    return " ".join(fragment.text for fragment in fragments)


def cell_text(fragments: Iterable[Fragment]) -> str:
    return unwrapped(map(line_text, in_lines(fragments)))


def texts(line: TextLine) -> list[str]:
    return [fragment.text for fragment in line]


def has_value(line: TextLine) -> bool:
    return len(line) > 1 and any(is_value(fragment.text) for fragment in line)


def is_full(upper: Fragment, lower: Fragment, edge: float) -> bool:
    """Tell whether the next word would not have fitted before `edge`, so the line was wrapped."""
    letters = 1 if is_wide(lower.text[0]) else len(lower.text.split()[0])
    word = (lower.right - lower.left) * letters / len(lower.text)
    return upper.right + word + 3 * upper.size >= edge
