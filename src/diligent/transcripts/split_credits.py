"""Credits that a header splits over several columns, made into one column."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from diligent.sheets.sheet import Row
from diligent.text.numerals import plain
from diligent.text.spelling import folded
from diligent.transcripts.cells import is_number, number_in
from diligent.transcripts.headers import Vocabulary
from diligent.transcripts.words import PATTERNS, fits, means


def with_whole_credits(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """Give the header to the parts' total or, with none, put their sum in the first column."""
    rows = list(rows)
    to_add: list[list[int]] = []
    for index, row in enumerate(rows):
        if any(map(is_number, row.cells.values())):
            for positions in to_add:
                rows[index] = _added_up(rows[index], positions)
            continue
        keys = [at for at, text in row.cells.items() if vocabulary.role(text) == "credits"]
        if keys and index + 2 < len(rows):
            rows[index : index + 2] = _realigned(row, rows[index + 1], rows[index + 2], keys[0])
            to_add = list(_rename(rows, index, keys, vocabulary))
        elif not keys and (total := _total_after_parts(row, vocabulary)):
            rows[index] = row._replace(cells=row.cells | {total: "Credits"})
        elif not keys and (parts := _named_parts(row, vocabulary)):
            unit = next(iter(parts.values()))
            rows[index] = row._replace(cells=row.cells | {min(parts): unit})
            to_add = [list(parts)]
    return [row for row in rows if row.cells]


def _total_after_parts(row: Row, vocabulary: Vocabulary) -> int | None:
    """Return the position of C, where L, T, P and C have no Credits above them."""
    if "name" not in map(vocabulary.role, row.cells.values()):
        return None
    parts = {at for at, text in row.cells.items() if fits(text, "some_credits")}
    totals = (at for at, text in row.cells.items() if folded(text).rstrip(".") in ("c", "cr"))
    return next((at for at in totals if {at - 2, at - 1} <= parts), None)


def _named_parts(row: Row, vocabulary: Vocabulary) -> dict[int, str]:
    """Return the word for credits in each header of a part, as in 理论学分 and 实践学分."""
    matches = {at: PATTERNS["some_credits"].fullmatch(folded(t)) for at, t in row.cells.items()}
    parts = {at: found["unit"].title() for at, found in matches.items() if found and found["unit"]}
    has_name = len(parts) > 1 and "name" in map(vocabulary.role, row.cells.values())
    return parts if has_name and not vocabulary.is_named(*map(row.cells.__getitem__, parts)) else {}


def _realigned(upper: Row, lower: Row, first: Row, at: int) -> tuple[Row, Row]:
    """Move the parts' headers back, which pasted text leaves at the start of their line."""
    parts = list(lower.cells.values())
    extra = len(parts) - 1
    if not (
        at
        and list(lower.cells) == list(range(len(parts)))
        and first.width > upper.width
        and all(map(_is_part_or_total, parts))
        and all(is_number(first.cells.get(at + step, "")) for step in range(len(parts)))
    ):
        return upper, lower
    moved = {p + extra if p > at else p: text for p, text in upper.cells.items()}
    return (
        Row(upper.number, moved, upper.width + extra),
        lower._replace(cells=dict(enumerate(parts, at))),
    )


def _is_part_or_total(text: str) -> bool:
    return fits(text, "some_credits") or fits(text, "all_credits")


def _rename(
    rows: list[Row], index: int, keys: list[int], vocabulary: Vocabulary
) -> Iterator[list[int]]:
    """Give each part a header of its own, and yield the positions of any that need adding up."""
    upper, lower = dict(rows[index].cells), dict(rows[index + 1].cells)
    for start in keys:
        header, end = upper[start], start
        while end in lower and upper.get(end, header) == header and not is_number(lower[end]):
            end += 1
        parts = {at: lower[at] for at in range(start, end)}
        named = [at for at, text in parts.items() if vocabulary.is_named(text, f"{header} {text}")]
        totals = [at for at, text in parts.items() if fits(text, "all_credits")]
        if len(parts) < 2 or not (totals or all(map(_is_part_or_total, parts.values()))) or named:
            continue
        upper |= {at: f"{header} {lower.pop(at)}" for at in parts}
        upper[totals[-1] if totals else start] = header
        if not totals:
            yield list(parts)
    rows[index] = rows[index]._replace(cells=dict(sorted(upper.items())))
    rows[index + 1] = rows[index + 1]._replace(cells=lower)


def _added_up(row: Row, positions: list[int]) -> Row:
    """Add up a row's parts. One that is no number takes the sum's place, so that it is refused."""
    texts = [row.cells[at] for at in positions if not means(row.cells.get(at, ""), "blank")]
    parts = {text: number_in(text, "credits") for text in texts}
    total = plain(sum((parts[text] or 0 for text in texts), Fraction(0)))
    shown = next((text for text in texts if parts[text] is None), total)
    return row._replace(cells=row.cells | {positions[0]: shown}) if texts else row
