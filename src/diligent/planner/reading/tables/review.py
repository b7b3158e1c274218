"""A table file that the student has gone through row by row."""

from collections.abc import Callable

from diligent.planner.reading.tables.table import Line
from diligent.sheets.sheet import Sheet
from diligent.text.messages import Message
from diligent.text.reading import Source

# True counts a row whatever the rules say, a message says why it is left out, and None leaves it
# to the rules.
Decision = Callable[[Line], Message | bool | None]


class Reviewed(Source):
    """Its `sheets` hold the student's corrections, and are read in place of its bytes."""

    def __init__(self, name: str, sheets: list[Sheet], decide: Decision) -> None:
        super().__init__(name, b"")
        self.sheets = sheets
        self.decide = decide
