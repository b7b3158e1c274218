"""Turns the lines under a table's header into rows of cells."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median, mode

from diligent.sheets.cell_values import is_number, is_value
from diligent.sheets.pdf.fragments import (
    Fragment,
    TextLine,
    cell_text,
    has_value,
    is_full,
    joined,
    line_text,
    texts,
)
from diligent.sheets.text_kinds import MARKS, TERM, TOTALS, Role, is_header, unwrapped

Cells = dict[int, str]  # by column from 1; a line that is no part of a table is all in column 0
Columns = dict[int, TextLine]

_UNHEADED_NAMES = "Course"


class Header:
    """A table's header. `groups` stand over several columns, as Credits does over L, P and C."""

    def __init__(self, line: TextLine, role: Role) -> None:
        self.heads, self.role = list(line), role
        self.groups: dict[Fragment, str] = {}
        self.extents: dict[int, Fragment] = {}  # how far each column's cells are known to extend

    def take(self, line: TextLine) -> bool:
        """Add the line below if it goes on with the header, and tell whether it does."""
        first = self.heads[0]
        gap = (line[0].top - max(head.bottom for head in self.heads)) / first.size
        if any(is_value(fragment.text) or fragment.is_detail for fragment in line):
            return False
        if first.boxed:
            is_part = any((p.left, p.text) == (h.left, h.text) for p in line for h in self.heads)
        else:
            is_part = gap < 1 and len(line) > 1 and not is_header(texts(line), self.role)
        if not is_part:
            return False
        for head in list(self.heads):
            below = [fragment for fragment in line if fragment.overlap(head) > 1]
            line = [fragment for fragment in line if fragment not in below]
            if len(below) > 1:
                self.heads.remove(head)
                self.heads += below
                self.groups |= dict.fromkeys(below, head.text)
            elif below and below[0].text != head.text:
                text = unwrapped([head.text, below[0].text])
                self.heads[self.heads.index(head)] = joined([head, *below], text)
        self.heads = sorted(self.heads + line)
        return True

    def add_name_header(self, lines: list[TextLine]) -> None:
        """Give the names a header, since some transcripts have headers only over their numbers."""
        first, rows = self.heads[0], list(filter(has_value, lines))
        before = [[p for p in line if p.overlap(first) < 0 and p < first] for line in rows]
        longest = [max(fragments, key=lambda p: len(p.text)) for fragments in before if fragments]
        names = [fragment for fragment in longest if not is_number(fragment.text)]
        if 2 * len(names) > len(rows) and "name" not in map(self.role, texts(self.heads)):
            left = mode(round(name.left) for name in names)
            name = joined([name for name in names if round(name.left) == left], _UNHEADED_NAMES)
            self.heads.insert(0, name)

    def rows(self) -> Iterator[Cells]:
        if self.groups:
            yield {i: self.groups.get(head, head.text) for i, head in enumerate(self.heads, 1)}
        yield dict(enumerate(texts(self.heads), 1))

    def body_rows(self, lines: list[TextLine], *, leading: bool) -> Iterator[Cells]:
        """Yield the rows. `leading` lines stand above a header, as the student's details do."""
        self._learn_extents(lines)
        roles = [self.role(self.groups.get(h, "")) or self.role(h.text) for h in self.heads]
        values = {i for i, role in enumerate(roles, 1) if role in ("credits", *MARKS)}
        if "credits" not in roles:  # they may be under any of the unknown headers
            values |= {i for i, role in enumerate(roles, 1) if not role and i > 1}
        spans = [
            head if head.boxed else joined([head, self.extents.get(at, head)], "")
            for at, head in enumerate(self.heads)
        ]
        for columns in _join_wrapped_rows(
            [_in_columns(line, spans) for line in lines], values, spans
        ):
            line = sorted(fragment for fragments in columns.values() for fragment in fragments)
            cells = {column: cell_text(fragments) for column, fragments in sorted(columns.items())}
            filled = [cells[column] for column in values & cells.keys()]
            numbers = sum(is_value(text.split()[0]) and text.count(" ") < 2 for text in filled)
            labels = [fragment.text.endswith((":", "：")) for fragment in line]
            # A course has a value. So has "Credits: 20", but after a label.
            is_row = bool(numbers) and (not any(labels) or (numbers > 1 and not labels[0]))
            leading &= not is_row
            is_aside = leading or any(p.is_detail for p in line) or TERM.search(line[0].text)
            # Or it has a word such as Pass, where a value should be.
            is_row |= bool(filled) and not is_aside
            # A key to the grades is ruled too, but in columns of its own.
            is_row &= numbers > 1 or all(map(self._is_in_a_column, line))
            yield cells if is_row and len(cells) > 1 else {0: line_text(line)}

    def _is_in_a_column(self, fragment: Fragment) -> bool:
        if not (fragment.boxed and self.heads[0].boxed):
            return True
        return any(abs(head.left - fragment.left) < fragment.size for head in self.heads)

    def _learn_extents(self, lines: list[TextLine]) -> None:
        """Learn where each column's cells are, from the lines that fill every column.

        A cell may miss its header, as a number on the right does one on the left.
        """
        heads = self.heads
        for line in lines:
            is_whole = len(line) == len(heads) and has_value(line)
            if is_whole and all(
                a.right <= next_head.left + 1 and head.right <= b.left + 1
                for (a, b), (head, next_head) in zip(pairwise(line), pairwise(heads), strict=True)
            ):
                for at, fragment in enumerate(line):
                    self.extents[at] = joined([self.extents.get(at, fragment), fragment], "")


def _is_line_of_totals(text: str) -> bool:
    return bool(TOTALS.search(text)) and any(map(str.isdigit, text))


def _in_columns(line: TextLine, spans: TextLine) -> Columns:
    columns: Columns = defaultdict(list)
    for fragment in line:
        overlaps = [fragment.overlap(span) for span in spans]
        under = [at for at, overlap in enumerate(overlaps) if overlap > fragment.size / 3]
        spills = under and not is_number(fragment.text)  # text does, to the right
        columns[1 + (under[0] if spills else overlaps.index(max(overlaps)))].append(fragment)
    return columns


def _join_wrapped_rows(lines: list[Columns], values: set[int], spans: TextLine) -> list[Columns]:
    """Join a line with no credits or mark to the row that it is a part of.

    It either stands much nearer to that row than rows do to each other, or goes on a full line.
    """
    wholes = [
        joined([fragment for cell in line.values() for fragment in cell], "") for line in lines
    ]
    # For each line, the line of the row that it belongs to.
    rows = {at: at for at, line in enumerate(lines) if len(line) > 1 and values & line.keys()}
    if not rows:
        return lines
    pitch = median([wholes[b].middle - wholes[a].middle for a, b in pairwise(rows)] or [0])

    def distance(one: int, other: int) -> float:
        """Measure from the last line of text in one to the first in the other."""
        upper, lower = wholes[min(one, other)], wholes[max(one, other)]
        return lower.top - upper.bottom + lower.size / 2

    def belongs(at: int, to: int) -> bool:
        line, other = lines[at], lines[to]
        column, fragments = next(iter(line.items()))
        fragment = joined(fragments, line_text(fragments))
        gap = distance(at, to)
        if fragment.boxed or wholes[to].boxed:
            return False
        if gap > 1.7 * fragment.size or values & line.keys():
            return False
        if TERM.search(fragment.text) or fragment.text.endswith((":", "：")):
            return False
        if _is_line_of_totals(line_text([p for cell in line.values() for p in cell])):
            return False
        if column not in other:
            return gap < fragment.size
        if gap < 0.55 * pitch and to == rows[to]:
            others = (distance(at, n) for n in (at - 1, at + 1) if rows.get(n) == n)
            if gap < min(others) + 0.5:
                return True
        cell = joined(other[column], line_text(other[column]))
        upper, lower = (cell, fragment) if to < at else (fragment, cell)
        edge = spans[column].left if column < len(spans) else upper.right
        is_within = fragment.right < edge and upper.overlap(lower) > 0
        return is_within and is_full(upper, lower, edge)

    for order, step in (range(len(lines)), -1), (reversed(range(len(lines))), 1):
        for at in order:
            if at not in rows and at + step in rows and belongs(at, at + step):
                rows[at] = rows[at + step]
    for at, row in rows.items():
        for column, fragments in lines[at].items() if at != row else ():
            lines[row][column] += fragments
    return [line for at, line in enumerate(lines) if rows.get(at, at) == at]
