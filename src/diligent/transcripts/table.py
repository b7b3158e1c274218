"""A table of courses or of prizes, and one row of it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from diligent.model.checks import Checks, CureError, shown
from diligent.model.limits import MAX_NAME_LENGTH
from diligent.model.names import RETAKE_SIGN
from diligent.model.row_rules import OPEN_COLUMNS
from diligent.model.values import WITH_EXTRA_CREDIT
from diligent.sheets.limits import MAX_COLUMNS
from diligent.sheets.sheet import letters
from diligent.text.errors import shortened
from diligent.text.messages import Message, Place, Step
from diligent.text.spelling import folded
from diligent.transcripts.cell_notes import noted, without_note
from diligent.transcripts.cells import is_number, number, number_in
from diligent.transcripts.headers import MARKS, ROW_NUMBER, Column, Vocabulary
from diligent.transcripts.words import PATTERNS, fits, has, means

_STAND_FOR_ROLES = ("name", "code", "type")  # in a selector, whatever the header
_EXEMPT_AT = 60  # some systems must have a number for an exemption, and enter the pass mark
_IN_BRACKETS = re.compile(r"[(（]([^()（）]{1,20})[)）]")
_RENAMED = ("name", "code", "credits", "mark", "status", "weight")  # by `init --from`


@dataclass(eq=False)
class Table:
    """Of the columns that share a role, `chosen` has those that are read, the best first.

    `asides` are the rows under its header that are no entries, such as totals.
    """

    place: Place
    of_contests: bool
    columns: tuple[Column, ...]
    rows: list["TableRow"] = field(default_factory=list)
    asides: list["TableRow"] = field(default_factory=list)
    chosen: dict[str, list[Column]] = field(default_factory=lambda: defaultdict(list))

    def set_columns(self, columns: Iterable[Column]) -> None:
        self.columns = tuple(columns)
        for stale in "roles", "remarking", "flags", "dating", "is_curriculum":
            vars(self).pop(stale, None)

    def set_role(self, column: Column, role: str) -> None:
        self.set_columns(c._replace(role=role) if c == column else c for c in self.columns)

    @property
    def likeliest_name(self) -> Column:
        """By the headers alone, for before the columns are chosen."""
        return min(self.having("name"), key=lambda column: (not column.named, column.rank))

    def written(self, column: Column) -> tuple[str, ...]:
        return tuple(row.cells.get(column.position, "") for row in self.rows)

    def texts(self, column: Column) -> tuple[str, ...]:
        """Return each row's value, without any note beside it."""
        written = self.written(column)
        values = {text: without_note(column, text) for text in set(written)}
        return tuple(map(values.__getitem__, written))

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def labelled(self, label: str) -> list[Column]:
        return [column for column in self.columns if label in column.labels]

    def answering(self, header: str) -> list[Column]:
        """Return the columns that a selector with this header looks at."""
        if (label := folded(header)) in _STAND_FOR_ROLES:
            return self.chosen.get(label, [])
        if columns := self.labelled(label):
            return columns
        role = Vocabulary(()).role(header)
        role = "mark" if role in MARKS else role
        return self.chosen.get(role, [])[:1] if role in _RENAMED else []

    @cached_property
    def roles(self) -> dict[int, str]:
        return {column.position: column.role for column in self.columns}

    @cached_property
    def remarking(self) -> set[int]:
        """The positions of the columns that may say something about a mark in words."""
        columns = self.having("", "status", "type", "category", "later", "points", *MARKS)
        return {column.position for column in columns if not fits(column.header, "buttons")}

    @cached_property
    def dating(self) -> list[Column]:
        """The columns that say in which year or term a course was taken."""
        columns = (c for c in self.having("") if has(c.header, "when"))
        others = "midterm", "like_mark", "suggested"
        return [c for c in columns if not any(has(c.header, pattern) for pattern in others)]

    @cached_property
    def personal(self) -> list[Column]:
        """The columns that say who a student is, such as a bare Name that is not the course's."""
        names = [
            c for c in self.labelled("name") if c.role == "name" and c not in self.chosen["name"]
        ]
        return self.having("student", "person") + names

    @cached_property
    def numbering(self) -> int:
        """The position of the rows' numbers, or one that no cell has."""
        columns = (c for c in self.columns if c.role == ROW_NUMBER or fits(c.header, "row_number"))
        return next((column.position for column in columns), MAX_COLUMNS + 1)

    @cached_property
    def maximums(self) -> dict[int, str]:
        """The maximum in each header such as "Marks (out of 50)", by its position."""
        found = {
            c.position: PATTERNS["out_of"].search(folded(c.header[-50:])) for c in self.columns
        }
        return {position: most[1] for position, most in found.items() if most}

    @cached_property
    def is_curriculum(self) -> bool:
        """Whether it only lists courses, with no column for how they went."""
        return not (self.of_contests or self.has_estimates or self.having("points", *MARKS))

    @cached_property
    def has_estimates(self) -> bool:
        """Whether it has headers of ours that no export has, and so is the student's own."""
        return bool(self.study_columns) or any(not c.named for c in self.having(*OPEN_COLUMNS))

    @cached_property
    def verdicts(self) -> list[Column]:
        """The columns that say of some course whether it is passed."""
        return [
            column
            for column in self.having("", "status", *MARKS)
            if fits(column.header, "is_passed")
            or any(fits(text, "verdict") for text in set(self.written(column)))
        ]

    @cached_property
    def flags(self) -> dict[Column, str]:
        """The word that a yes stands for in each unknown column, such as 免修 under 是否免修."""
        words = {c: PATTERNS["flag"].sub("", folded(c.header)) for c in self.having("")}
        return {column: word for column, word in words.items() if len(word) > 1}

    @cached_property
    def study_columns(self) -> list[tuple[str, str]]:
        """The roles of each target and its hours. Hours with no target may be class hours."""
        parts = [column.role.partition(" ") for column in self.columns]
        numbers = {f" {n}".rstrip() for role, _, n in parts if n or role == "target"}
        return [(f"target{n}", f"hours{n}") for n in sorted(numbers, key=lambda n: (len(n), n))]


class TableRow(NamedTuple):
    """A row that stands for a course or a prize."""

    table: Table
    number: int
    cells: dict[int, str]

    @property
    def place(self) -> Place:
        """Tables side by side share rows, so the position is that of this one's last column."""
        return (*self.table.place, Step("row", self.number, self.table.columns[-1].position))

    @property
    def label(self) -> str:
        """Its name or, where it has none, the row's number."""
        return self.name or f"#{self.number}"

    @property
    def name(self) -> str:
        return self.text("contest" if self.table.of_contests else "name")

    @property
    def has_final_mark(self) -> bool:
        """A final mark already takes in any resit that is listed on the same row."""
        return any(column.role == "final" for column in self.filled("mark"))

    @property
    def remarks(self) -> list[str]:
        cells = [text for at, text in self.cells.items() if at in self.table.remarking]
        return cells + list(filter(None, map(self.note, self.table.chosen.get("mark", ()))))

    def marked(self, *kinds: str) -> str:
        """Return the first word of these kinds that a remark says, or a yes under it."""
        flags = (word for c, word in self.table.flags.items() if means(self.under(c), "yes"))
        return next((text for text in (*self.remarks, *flags) if means(text, *kinds)), "")

    @property
    def verdict(self) -> bool | None:
        """Whether the row says in words that its course is passed, or None if it does not say."""
        for column in self.table.verdicts:
            text = self.under(column)
            if found := PATTERNS["verdict"].fullmatch(folded(text[:MAX_NAME_LENGTH])):
                return bool(found["passed"])
            if fits(column.header, "is_passed") and means(text, "yes", "no"):
                return means(text, "yes")
        return None

    @property
    def excuse(self) -> str:
        """Where a mark of 0 or 60 only fills the cell, the word that says so, such as 缓考."""
        if not (mark := self.text("mark")) or any(self.filled("later")):
            return ""
        if not mark.strip("0.,"):
            return self.marked("not_taken", "passed")
        if number_in(mark, "mark") != _EXEMPT_AT:
            return ""
        in_name = (word for word in _IN_BRACKETS.findall(self.name) if means(word, "exempt"))
        return self.marked("exempt") or next(in_name, "")

    @property
    def is_later(self) -> bool:
        """Whether its Status puts it in a term to come."""
        return any(means(self.under(column), "later") for column in self.table.having("status"))

    @property
    def is_resit(self) -> bool:
        if any(means(self.under(column), "yes") for column in self.filled("resit")):
            return True
        again = RETAKE_SIGN.search(folded(self.name)[:MAX_NAME_LENGTH].rstrip("*△▲"))
        return bool(again) or any(PATTERNS["resit"].fullmatch(folded(t)) for t in self.remarks)

    @property
    def term(self) -> str:
        """Its year and term as they are written, if the table has them."""
        return " ".join(filter(None, map(self.under, self.table.dating)))[:MAX_NAME_LENGTH]

    @property
    def code(self) -> str:
        """Its code, unless a spreadsheet has made a number such as 1.23E+11 of that."""
        code = self.text("code")[:MAX_NAME_LENGTH]
        return "" if "e+" in folded(code) else code

    def under(self, column: Column) -> str:
        """Return a cell as it is written, which is what selectors match and messages quote."""
        return self.cells.get(column.position, "")

    def value(self, column: Column) -> str:
        return without_note(column, self.under(column))

    def note(self, column: Column) -> str:
        return noted(column, self.under(column)).note

    def out_of(self, column: Column) -> str:
        """Return the maximum that a mark's cell, row or header gives, unless that is 100."""
        if column.role not in (*MARKS, "later") or not is_number(self.value(column)):
            return ""
        most = noted(column, self.under(column)).out_of
        if not most and not has(column.header, "in_percent"):
            most = self.text("out_of")
        most = most or self.table.maximums.get(column.position, "")
        return "" if number_in(most, "bonus") == 100 else most

    def filled(self, role: str) -> Iterator[Column]:
        columns = self.table.chosen.get(role, ())
        return iter([c for c in columns if not means(self.under(c), "blank")] if columns else ())

    def text(self, role: str) -> str:
        """Return the value for a role. It is empty where the cell is, or has a dash or the like."""
        for column in self.table.chosen.get(role, ()):
            text = self.under(column)
            if text and (role == "name" or not means(text, "blank")):
                return without_note(column, text)
        return ""

    def refuse(self, column: Column, cure: CureError, checks: Checks) -> None:
        here = checks.within(*self.place, Step("column", letters(column.position), column.position))
        text = self.under(column)
        facts = {"found": shown(text) if text else Message("common.empty"), **cure.values}
        if self.name:  # a PDF or copied text shows no numbers of rows or letters of columns
            facts["row_name"] = self.name
        here.add(cure.kind, subject=shortened(column.header), **facts)

    def figure(self, column: Column, kind: str, checks: Checks) -> Fraction | None:
        """Return a cell's number of this kind, or None if the cell is refused."""
        text = self.value(column)
        if kind == "mark" and (most := self.out_of(column)) and "%" not in text:
            text = f"{text}/{most}"
        try:
            return number(text, kind, WITH_EXTRA_CREDIT if column.role == "coursework" else 100)
        except CureError as cure:
            self.refuse(column, cure, checks)
            return None
