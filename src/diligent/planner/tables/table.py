"""A table of courses or of prizes, and one row of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from diligent.planner.checks import Checks
from diligent.planner.limits import MAX_NAME_LENGTH
from diligent.planner.tables.cells import number
from diligent.planner.tables.folding import folded
from diligent.planner.tables.headers import MARKS, Column
from diligent.planner.tables.sheet import Row, letters
from diligent.planner.tables.words import PATTERNS, means
from diligent.text.errors import quoted


@dataclass(eq=False)
class Table:
    """Of the columns that share a role, `chosen` has those that are read, the best first."""

    place: str
    of_contests: bool
    columns: tuple[Column, ...]
    rows: list[Row] = field(default_factory=list)
    chosen: dict[str, list[Column]] = field(default_factory=dict)

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def labelled(self, label: str) -> list[Column]:
        return [column for column in self.columns if label in column.labels]

    @cached_property
    def roles(self) -> dict[int, str]:
        return {column.position: column.role for column in self.columns}

    @cached_property
    def study_columns(self) -> list[tuple[str, str]]:
        """The roles of each target and its hours. Bare hours may be a timetable's."""
        parts = [column.role.partition(" ") for column in self.columns]
        numbers = {f" {n}".rstrip() for role, _, n in parts if n or role == "target"}
        return [(f"target{n}", f"hours{n}") for n in sorted(numbers, key=lambda n: (len(n), n))]


class Line(NamedTuple):
    """A row that stands for a course or a prize."""

    table: Table
    row: Row

    @property
    def place(self) -> str:
        return f"{self.table.place}, row {self.row.number}"

    @property
    def name(self) -> str:
        return self.text("contest" if self.table.of_contests else "name")

    @property
    def has_final_mark(self) -> bool:
        """Which covers the later attempts on its row."""
        return any(column.role == "final" for column in self.filled("mark"))

    @property
    def remarks(self) -> list[str]:
        """The cells that may say something about the mark in words."""
        roles = ("", "status", "later", *MARKS)
        return [text for at, text in self.row.cells.items() if self.table.roles.get(at) in roles]

    @property
    def excuse(self) -> str:
        """The word, such as 缓考 or W, for which a mark of 0 only stands in."""
        if self.text("mark").strip("0.,") or not self.text("mark") or any(self.filled("later")):
            return ""
        return next((text for text in self.remarks if means(text, "not_taken", "passed")), "")

    @property
    def is_resit(self) -> bool:
        if any(means(self.under(column), "yes") for column in self.filled("resit")):
            return True
        again = PATTERNS["again"].search(folded(self.name)[:MAX_NAME_LENGTH].rstrip("*△▲"))
        return bool(again) or any(PATTERNS["resit"].fullmatch(folded(t)) for t in self.remarks)

    @property
    def when(self) -> list[int]:
        """The numbers of its year and term, if the table has them."""
        columns = (c for c in self.table.having("") if PATTERNS["when"].search(folded(c.header)))
        text = " ".join(map(self.under, columns)).translate(str.maketrans("一二三四", "1234"))
        return [int(digits) for digits in re.findall("[0-9]{1,8}", text)]

    def under(self, column: Column) -> str:
        return self.row.cells.get(column.position, "")

    def filled(self, role: str) -> Iterator[Column]:
        columns = self.table.chosen.get(role, ())
        return (column for column in columns if not means(self.under(column), "blank"))

    def text(self, role: str) -> str:
        """Empty where the cell is, or has a dash or the like."""
        for column in self.table.chosen.get(role, ()):
            text = self.under(column)
            if text and (role == "name" or not means(text, "blank")):
                return text
        return ""

    def refuse(self, column: Column, cure: str, checks: Checks) -> None:
        text = self.under(column)
        checks.add(
            f"{self.place}, column {letters(column.position)}: {quoted(column.header)[1:-1]} is "
            f"{quoted(text) if text else 'empty'}; {cure}"
        )

    def number(self, column: Column, kind: str, checks: Checks) -> Fraction:
        """A cell that is refused comes back as a stand-in."""
        try:
            return number(self.under(column), kind)
        except ValueError as cure:
            self.refuse(column, str(cure), checks)
            return Fraction(1)
