"""A table file that the student has gone through row by row."""

from collections.abc import Callable

from diligent.sheets.sheet import Sheet
from diligent.text.messages import Message
from diligent.text.reading import Source
from diligent.transcripts.table import Line

# True counts a row whatever the rules say, a message says why it is left out, and None leaves it
# to the rules.
Decision = Callable[[Line], Message | bool | None]


class Reviewed(Source):
    """Its `sheets` are read in place of its bytes.

    `correct` gives a line as the student has retyped it. The tables and their columns are found
    before that, so no correction can turn a course into a total or a header.
    """

    def __init__(
        self, name: str, sheets: list[Sheet], correct: Callable[[Line], Line], decide: Decision
    ) -> None:
        super().__init__(name, b"")
        self.sheets = sheets
        self.correct = correct
        self.decide = decide
