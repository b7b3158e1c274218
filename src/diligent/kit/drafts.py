"""Cases as plain lists that generators may edit, and their text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from diligent.judge.reader import ROW, read_cases

if TYPE_CHECKING:
    from diligent.judge.reader import Numbers


@dataclass
class Draft:
    """A case, line by line."""

    budget: int
    courses: list[list[int]]  # a weight, then ten times
    prizes: list[list[int]]  # six lines, each with a time and then a level for each course

    def text(self) -> str:
        lines = [[len(self.courses), self.budget], *self.courses, *self.prizes]
        return "".join(" ".join(map(str, line)) + "\n" for line in lines)

    def numbers(self) -> "Numbers":
        rows = [number for course in self.courses for number in course]
        return self.budget, rows, [(prize[0], prize[1:]) for prize in self.prizes]


def file_text(drafts: Sequence[Draft]) -> str:
    return f"{len(drafts)}\n" + "".join(draft.text() for draft in drafts)


def read_drafts(text: str, name: str) -> list[Draft]:
    return [
        Draft(
            budget,
            [rows[at : at + ROW] for at in range(0, len(rows), ROW)],
            [[time, *levels] for time, levels in prizes],
        )
        for budget, rows, prizes in read_cases(text, name)
    ]
