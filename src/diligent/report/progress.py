"""Progress on standard error, for work that turns out to be long."""

import sys
from collections.abc import Callable, Iterator, Sequence
from threading import Timer
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:
    from rich.live import Live
    from rich.table import Table

PATIENCE = 0.5  # seconds


class Working:
    """Shows nothing for quick work, or where standard error is not a terminal."""

    def __init__(self, label: str) -> None:
        self._state: tuple[str, int, int | None] = (label, 0, None)
        self._live: Live | None = None
        self._timer = Timer(PATIENCE, self._show)

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()
        if self._timer.ident:
            self._timer.join()
        if self._live:
            self._live.stop()

    def stage(self, label: str) -> Callable[[Sequence[Any]], Iterator[Any]]:
        self._state = (label, 0, None)

        def counted(items: Sequence[Any]) -> Iterator[Any]:
            for done, item in enumerate(items):
                self._state = (label, done, len(items))
                yield item

        return counted

    def _show(self) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        def draw() -> "Table":
            label, done, total = self._state
            line = Table.grid(padding=1)
            line.add_row(label, ProgressBar(total, done, 20), f"{done}/{total}" if total else "")
            return line

        self._live = Live(
            console=Console(stderr=True), get_renderable=draw, transient=True, redirect_stdout=False
        )
        self._live.start(refresh=True)
