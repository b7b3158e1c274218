"""Chooses among a line's readings, by how much each looks like the table's other lines."""

from collections import Counter
from collections.abc import Iterator

from diligent.sheets.cell_values import is_number
from diligent.sheets.copied.line_readings import (
    CODE,
    EMPTY,
    Columns,
    CopiedLine,
    Reading,
    bare,
    whole_part,
)
from diligent.sheets.text_kinds import TOTALS

Shapes = tuple[str, ...]  # one for each column


def likeliest_readings(lines: list[CopiedLine], columns: Columns) -> Iterator[CopiedLine]:
    """Yield each line with the readings that remain, one for each set of credits and marks."""
    rows = [line for line in lines if not TOTALS.search(line.text)] or lines
    usual = _usual_shapes(rows, columns)
    for line in lines:
        oddness = {one: _oddness(one, usual, columns) for one in line.readings}
        least = min(oddness.values(), default=(0, 0))
        left = [one for one in line.readings if oddness[one] == least]
        # Leaving a cell empty is no likelier than an unusual value in it.
        if least[1] and columns.gaps(left[0]) > columns.gaps(line.readings[0]):
            left += _fullest(line, columns)
        if least != (0, 0) and line not in rows:  # it speaks of totals, and is unlike a course
            left = []
        by_values: dict[Reading, Reading] = {}
        for one in sorted(left, key=lambda one: _words_outside_name(one, columns)):
            by_values.setdefault(tuple(one[at] for at in columns.values), one)
        yield line._replace(readings=list(by_values.values()))


def _usual_shapes(rows: list[CopiedLine], columns: Columns) -> list[Shapes]:
    """Return the shapes that most lines have when they fill the most columns."""
    votes, possible = Counter[Shapes](), Counter[Shapes]()
    for line in rows:
        votes.update({_shapes(one, columns) for one in _fullest(line, columns)})
        possible.update({_shapes(one, columns) for one in line.readings})
    most = max(((count, possible[shapes]) for shapes, count in votes.items()), default=None)
    return sorted(s for s, count in votes.items() if (count, possible[s]) == most)[:50]


def _fullest(line: CopiedLine, columns: Columns) -> list[Reading]:
    return [one for one in line.readings if columns.gaps(one) == columns.gaps(line.readings[0])]


def _shapes(reading: Reading, columns: Columns) -> Shapes:
    return tuple(map(_shape, columns.kinds, reading))


def _shape(kind: str, text: str) -> str:
    """Return what the cells of one column usually have in common."""
    text = bare(kind, text)
    if kind == "name" or text in EMPTY:
        return ""
    if not is_number(text):
        return "code" if CODE.fullmatch(text) else "word"
    if whole_part(text) > 10:
        return "large"
    return "small" if text.isdigit() or kind == "credits" else "decimal"


def _oddness(reading: Reading, usual: list[Shapes], columns: Columns) -> tuple[int, int]:
    """Count the cells that differ in shape from the usual line's, and those that are missing."""
    shapes = _shapes(reading, columns)

    def against(other: Shapes) -> tuple[int, int]:
        differing = [
            shape
            for kind, shape, expected in zip(columns.kinds, shapes, other, strict=True)
            if shape != expected and (kind, shape) != ("mark", "word")
        ]
        return len(differing) - differing.count(""), differing.count("")

    return min(map(against, usual), default=(0, 0))


def _words_outside_name(reading: Reading, columns: Columns) -> int:
    """Count the spare words in other cells, since they most likely belong to the name."""
    pairs = zip(columns.kinds, reading, strict=True)
    return sum(text.count(" ") for kind, text in pairs if kind not in ("name", "code"))
