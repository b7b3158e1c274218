"""What a column holds, going by its cells, where its header is not known."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from diligent.model.limits import MAX_HEADERS
from diligent.model.row_rules import Pair
from diligent.sheets.cell_dates import resembles_date
from diligent.sheets.sheet import Row, Sheet
from diligent.sheets.text_kinds import TERM, TOTALS
from diligent.transcripts.cells import is_number, number_in
from diligent.transcripts.headers import ROW_NUMBER, Vocabulary
from diligent.transcripts.words import fits, has, means

ROWS_SEARCHED = 50  # for a header
_ROWS_SAMPLED = 200
_MOST = Fraction(3, 4)  # of a column's cells; the others may be totals and headings
_MOST_CREDITS = 60
_USUAL_MARK = 40  # at least, for half of the courses
_CLASS_HOURS = (8, 18)  # come in multiples of one of these
_CODE = re.compile(r"[A-Za-z]{0,5}[ -]?\d[\w.-]*", re.A)
GRADE = re.compile(r"[A-FOS][-+0]?|优秀?|良好?|中等?|不?及格")

Cells = Sequence[str]


class Heading(NamedTuple):
    """A sheet's likeliest header, and what is filled in under each of its cells."""

    row: Row
    below: dict[int, Cells]

    def candidates(self, role: str, vocabulary: Vocabulary) -> list[str]:
        """Return the unknown headers whose cells could be names, or credits."""
        checks = (_are_titles, _are_codes) if role == "name" else (_are_credits,)
        unknown = {
            header: self.below[at]
            for at, header in self.row.cells.items()
            if not vocabulary.role(header) and may_be_guessed(header)
        }
        found = ([header for header in unknown if check(unknown[header])] for check in checks)
        return next(filter(None, found), [])


def likeliest_heading(sheet: Sheet, vocabulary: Vocabulary) -> Heading | None:
    """Find the row with the most known headers, or else the most cells."""

    def merit(at: int) -> tuple[int, int]:
        texts = rows[at].cells.values()
        return len(set(filter(None, map(vocabulary.role, texts)))), len(set(texts))

    rows = [row for row in sheet.rows[: ROWS_SEARCHED + _ROWS_SAMPLED] if row.cells]
    at = max(range(min(len(rows), ROWS_SEARCHED)), key=merit, default=None)
    if at is None:
        return None
    head = rows[at].cells
    body = [row.cells for row in rows[at + 1 :] if len(row.cells) > 1 and row.cells != head]
    if len(head) > MAX_HEADERS or any(map(is_number, head.values())):
        body = []  # it is no header
    below = {column: filled([cells.get(column, "") for cells in body]) for column in head}
    return Heading(rows[at], below)


def guessed_headers(heading: Heading, vocabulary: Vocabulary) -> Iterator[Pair]:
    """Yield the one column that can hold the names, and the credits, where no header says."""
    roles = {at: vocabulary.role(header) for at, header in heading.row.cells.items()}
    for role in "name", "credits":
        known = [at for at in roles if roles[at] == role]
        numbering = [at for at in known if role == "name" and _are_row_numbers(heading.below[at])]
        if any(vocabulary.is_named(heading.row.cells[at]) for at in known):
            continue
        found = heading.candidates(role, vocabulary) if known == numbering else []
        if len(found) == 1 or known != numbering:
            yield from (Pair(role, header) for header in found)
            yield from (Pair(ROW_NUMBER, heading.row.cells[at]) for at in numbering)


def may_be_guessed(header: str) -> bool:
    return not (has(header, "describing") or has(header, "other_numbers"))


def filled(cells: Iterable[str]) -> Cells:
    return [text for text in cells if not means(text, "blank", "unmarked")]


def are_marks(cells: Cells) -> bool:
    """Say whether cells are like marks out of 100, and unlike class hours."""
    texts = [text for text in cells if not means(text, "passed", "not_taken")]
    marks = sorted(mark for text in texts if (mark := number_in(text, "mark")) is not None)
    return (
        bool(marks)
        and len(marks) == sum(map(is_number, texts))
        and len(marks) + len(list(filter(GRADE.fullmatch, texts))) >= _MOST * len(texts)
        and marks[len(marks) // 2] >= _USUAL_MARK
        and all(any(mark % step for mark in marks) for step in _CLASS_HOURS)
        and set(marks) != {100}
    )


def are_grades(cells: Cells) -> bool:
    """Say whether cells are letter grades, and not just the names of a class or two."""
    grades = set(filter(GRADE.fullmatch, cells))
    is_telling = len(grades) > 2 or any(len(grade) > 1 for grade in grades)
    return is_telling and _mostly(cells, lambda text: text in grades or means(text, "passed"))


def _are_credits(cells: Cells) -> bool:
    def is_credits(text: str) -> bool:
        credits = number_in(text, "credits")
        return credits is not None and credits <= _MOST_CREDITS and not (4 * credits) % 1

    return _mostly(cells, is_credits) and not _are_row_numbers(cells)


def _are_row_numbers(cells: Cells) -> bool:
    """Say whether cells count up by one. Each group of rows may start again."""
    numbers = [int(text) for text in cells if text.isdecimal() and len(text) < 6]
    steps = zip([0, *numbers], numbers, strict=False)
    is_counting = all(number in (1, before + 1) for before, number in steps)
    return is_counting and 2 in numbers and 2 * len(numbers) >= len(cells)


def _are_codes(cells: Cells) -> bool:
    return _are_distinct(cells) and _mostly(cells, _is_code)


def _is_code(text: str) -> bool:
    return bool(_CODE.fullmatch(text)) and len(text) > 3 and not is_number(text)


def _are_titles(cells: Cells) -> bool:
    def is_title(text: str) -> bool:
        return any(map(str.isalpha, text)) and not (
            _CODE.fullmatch(text)
            or GRADE.fullmatch(text)
            or is_number(text)
            or TERM.search(text)
            or resembles_date(text)
            or fits(text, "verdict")
            or has(text, "compulsory")
            or has(text, "elective")
        )

    titles = [text for text in cells if not TOTALS.search(text)]
    return _are_distinct(titles) and _mostly(titles, is_title)


def _are_distinct(cells: Cells) -> bool:
    return 2 * len(set(cells)) > len(cells)


def _mostly(cells: Cells, check: Callable[[str], bool]) -> bool:
    return bool(cells) and sum(map(check, cells)) >= _MOST * len(cells)
