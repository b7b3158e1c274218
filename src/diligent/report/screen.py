"""Lines and tables as the text for standard output."""

import os
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rich.cells import cell_len

from diligent.text.errors import printable

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

PIPE_WIDTH = 2000  # a pipe's reader does its own wrapping
GAP = 3  # between a table's columns
PLAIN_SIGNS = {"×": "x", "−": "-", "≈": "~", "→": "->"}  # for an encoding that lacks them
_AS_A_TERMINAL = ("FORCE_COLOR", "TTY_COMPATIBLE")  # rich obeys these


class Line(NamedTuple):
    text: str
    style: str = ""


class Grid(NamedTuple):
    """A table. `sides` has l or r for each column. One that is `summed` has its total last."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    sides: str
    unwrapped: Sequence[int] = ()
    summed: bool = False
    last_style: str = ""


Block = list[Line] | Grid


class Screen:
    """Standard output. A pipe that takes UTF-8 needs no styles or wrapping, so rich is spared."""

    def __init__(self) -> None:
        self.width, self.encoding = PIPE_WIDTH, (sys.stdout.encoding or "utf-8").lower()
        self._console: Console | None = None
        is_terminal = sys.stdout.isatty() or any(name in os.environ for name in _AS_A_TERMINAL)
        if is_terminal or not self.encoding.startswith("utf"):
            import rich.console

            self._console = rich.console.Console(markup=False, emoji=False, highlight=False)
            if not self._console.is_terminal:
                self._console.width = PIPE_WIDTH
            self.width = self._console.width

    def show(self, blocks: Iterable[Block]) -> None:
        """Print the blocks that are not empty, with a blank line between them."""
        lines = (_styled(b, self._console) if self._console else _plain(b) for b in blocks if b)
        text = "\n".join("".join(line.rstrip() + "\n" for line in block) for block in lines)
        for sign, stand_in in PLAIN_SIGNS.items():
            if not sign.encode(self.encoding, "ignore"):
                text = text.replace(sign, stand_in)
        if self._console and self._console.legacy_windows and self._console.is_terminal:
            from rich.text import Text

            # A classic console knows no escape codes, so rich sets its colours by system calls.
            self._console.print(Text.from_ansi(text.rstrip("\n")), soft_wrap=True)
        else:
            sys.stdout.write(text)


def _plain(block: Block) -> list[str]:
    if not isinstance(block, Grid):
        return [printable(line.text) for line in block]
    rows = [list(map(printable, row)) for row in (block.headings, *block.rows) if row]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    gap = " " * (GAP if block.headings else GAP - 1)

    def padded(text: str, width: int, side: str) -> str:
        spaces = " " * (width - cell_len(text))
        return spaces + text if side == "r" else text + spaces

    lines = [gap.join(map(padded, row, widths, block.sides)) for row in rows]
    if block.headings:
        lines.insert(1, "─" * cell_len(lines[0]))
    return lines


def _styled(block: Block, console: "Console") -> list[str]:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    shown: RenderableType
    if isinstance(block, Grid):
        rule, headings = box.SIMPLE_HEAD if block.headings else None, block.headings
        shown = Table(box=rule, show_header=bool(rule), show_edge=False, pad_edge=False)
        for at, side in enumerate(block.sides):
            shown.add_column(
                Text(headings[at] if headings else ""),
                justify="right" if side == "r" else "left",
                overflow="fold",
                no_wrap=at in block.unwrapped,
            )
        for *cells, last in ([printable(cell) for cell in row] for row in block.rows):
            shown.add_row(*map(Text, cells), Text(last, block.last_style))
        if block.summed:
            shown.rows[-1].style = "bold"
    else:
        shown = Text("\n").join(Text(printable(text), style) for text, style in block)
    with console.capture() as capture:
        console.print(shown, soft_wrap=isinstance(shown, Text) and not console.is_terminal)
    return capture.get().splitlines()
