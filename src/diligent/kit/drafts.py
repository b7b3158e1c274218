"""Cases as plain lists that generators may edit, and their text."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass
class Draft:
    """A case, line by line."""

    budget: int
    courses: list[list[int]]  # a weight, then ten times
    prizes: list[list[int]]  # six of: a time, then a level for each course

    def text(self) -> str:
        lines = [[len(self.courses), self.budget], *self.courses, *self.prizes]
        return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def file_text(drafts: Sequence[Draft]) -> str:
    return f"{len(drafts)}\n" + "".join(draft.text() for draft in drafts)
