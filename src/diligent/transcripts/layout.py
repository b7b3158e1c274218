"""Where the tables of a sheet are, and which of their rows are courses or prizes."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from diligent.model.limits import MAX_HEADERS
from diligent.model.remarks import Note
from diligent.sheets.sheet import Row, Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Step
from diligent.text.spelling import folded
from diligent.transcripts.cells import is_number
from diligent.transcripts.headers import (
    CONTEST_ROLES,
    MARKS,
    SHARED_ROLES,
    Column,
    Vocabulary,
    is_fallback,
    is_unit,
)
from diligent.transcripts.mark_parts import carried_course, with_parts_from_names
from diligent.transcripts.programmes import under_headings
from diligent.transcripts.split_credits import with_whole_credits
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import PATTERNS, fits, has, means

_KEYS = ("name", "credits", "contest")
_NOT_LETTERS = re.compile(r"\([^()]*\)|[\W\d_]")
_COUNT = re.compile(r"共?\d+(\.\d+|门|courses)?")
_CODE = re.compile(r"[A-Za-z]* ?[0-9]{3}[0-9A-Za-z]*")
_DECIMALS = ("0", "5", "25", "75")
_LONGEST_SUMMARY = 80


class Layout(NamedTuple):
    tables: list[Table]
    rows: list[TableRow]
    findings: list[Message]


def find_tables(sheet: Sheet, vocabulary: Vocabulary) -> Layout:
    """Find a sheet's tables, and their entries in reading order: left before right."""
    tables: dict[tuple[Column, ...], Table] = {}  # a repeated header goes on with its table
    sections: list[list[TableRow]] = []
    running: dict[Table, list[TableRow]] = {}
    findings: list[Message] = []
    rows = with_whole_credits([row for row in sheet.rows if row.cells], vocabulary)
    index = width = height = 0
    while index < len(rows):
        row = rows[index]
        columns, height = _header_at(rows, index, vocabulary, under_header=height > 0)
        started, place = [], (*sheet.place, Step("row", row.number))
        if height:
            width = max(row.width for row in rows[index : index + height])
            if max(len(columns), sum(len(table.columns) for table in running)) > MAX_HEADERS:
                raise InputError(Message("table.too_many_headers", place, limit=MAX_HEADERS))
            spans = [_span(block) for block in _blocks(columns)]
            running = {
                table: section
                for table, section in running.items()
                if not any(_overlap(_span(table.columns), span) for span in spans)
            }
            beside = {position for table in running for position in _span(table.columns)}
            for block in _blocks([c for c in columns if c.position not in beside]):
                of_contests = any(column.role == "contest" for column in block)
                started.append(tables.setdefault(block, Table(sheet.place, of_contests, block)))
        elif running and _starts_other_table(rows[index - 1], row, running, vocabulary):
            running = {}
            findings.append(Note("warning.other_table", place))
        elif running and _has_slipped(row, width):
            text = ", ".join(row.cells.values())
            findings.append(
                Message("table.slipped", place, text=text, count=row.width, width=width)
            )
        for table, section in running.items():
            for below in rows[index : index + max(height, 1)]:
                if not table.roles.keys().isdisjoint(below.cells.keys()):
                    section.append(TableRow(table, below.number, below.cells))
        for table in started:
            sections.append(running.setdefault(table, []))
        index += max(height, 1)
    return Layout(list(tables.values()), _filled_in(sheet, sections, vocabulary), findings)


def _filled_in(sheet: Sheet, sections: list[list[TableRow]], words: Vocabulary) -> list[TableRow]:
    """Give each table its entries and its other rows, and return all the entries."""
    entries: list[TableRow] = []
    for row in chain.from_iterable(sections):
        (entries if _is_entry(row) else row.table.asides).append(row)
    entries = with_parts_from_names(under_headings(sheet, entries, words))
    for at, row in enumerate(entries):
        if row.table.rows:
            carried = (_carried_contest if row.table.of_contests else carried_course)(row)
            entries[at] = row._replace(cells=row.cells | carried) if carried else row
        row.table.rows.append(entries[at])
    return entries


def _starts_other_table(
    before: Row, row: Row, running: Iterable[Table], vocabulary: Vocabulary
) -> bool:
    """Say whether a row is a header after a gap or a title, as that of a summary of credits is."""
    texts = row.cells.values()
    if (before.number + 1 == row.number and len(before.cells) > 1) or any(map(is_number, texts)):
        return False
    credits = [(row.cells.get(c.position, ""), c) for t in running for c in t.having("credits")]
    if all(
        means(text, "blank")
        or text == column.header
        or (vocabulary.role(text) == "credits" and not is_fallback(text))
        for text, column in credits
    ):
        return False  # the courses go on
    is_details = ":" in folded("".join(texts))
    return len(set(texts)) > 2 and any(map(vocabulary.role, texts)) and not is_details


def _carried_contest(row: TableRow) -> dict[int, str]:
    """Return the cell that a row takes from above: a contest is often named only once."""
    position = row.table.having("contest")[0].position
    name = row.table.rows[-1].cells.get(position)
    return {position: name} if name and position not in row.cells else {}


def _header_at(
    rows: Sequence[Row], index: int, vocabulary: Vocabulary, *, under_header: bool
) -> tuple[list[Column], int]:
    """Return the columns of a header that starts here, and its height, which is 0 if none does."""
    cells = rows[index].cells
    keys = [position for position, text in cells.items() if vocabulary.role(text) in _KEYS]
    # "Name, Ann, Credits, 120" is a line of details about the student.
    details = (p for p in keys if vocabulary.role(cells[p]) == "credits")
    if not keys or any(is_number(cells.get(p + 1, "")) for p in details):
        return [], 0
    above, below = (_wordy(rows, index, step) for step in (-1, 1))
    if under_header or max(above, default=0) <= min(cells):  # a title names no group of columns
        above = {}
    alone = vocabulary.columns(above, cells, upper_is_header=False)
    if below:
        together = vocabulary.columns(cells, below, upper_is_header=True)
        # A second whole header joins the first only if it says the same in another language.
        if _blocks(vocabulary.columns({}, below, upper_is_header=False)):
            joined = bool(_blocks(alone)) and all(
                vocabulary.role(below.get(p, "")) in _KEYS for p in keys
            )
        else:
            joined = all(_continues(cells[p], below.get(p, ""), vocabulary) for p in keys)
        if joined and _blocks(together):
            return together, 2
    return (alone, 1) if _blocks(alone) else ([], 0)


def _wordy(rows: Sequence[Row], index: int, step: int) -> dict[int, str]:
    """Return the row just above or below, if it has no number and so may belong to a header."""
    if 0 <= index + step < len(rows):
        row = rows[index + step]
        if row.number == rows[index].number + step and not any(map(is_number, row.cells.values())):
            return row.cells
    return {}


def _continues(above: str, below: str, vocabulary: Vocabulary) -> bool:
    return (
        below in ("", above)
        or is_unit(below)
        or bool(vocabulary.role(above + below) or vocabulary.role(below))
    )


def _blocks(columns: Sequence[Column]) -> list[tuple[Column, ...]]:
    """Return the columns of each table under one header."""
    roles = {column.role for column in columns}
    of_courses = {"name", "credits"} <= roles
    if "contest" not in roles or not roles & {"prize", "bonus"}:
        columns = [c._replace(role="") if c.role == "contest" else c for c in columns]
        return _side_by_side(columns, "name", "credits") if of_courses else []
    if not of_courses:
        columns = [
            c if c.role in CONTEST_ROLES + SHARED_ROLES else c._replace(role="") for c in columns
        ]
        return _side_by_side(columns, "contest", "prize")
    prizes = tuple(c for c in columns if _owner(c, columns).role in CONTEST_ROLES)
    return [*_side_by_side([c for c in columns if c not in prizes], "name", "credits"), prizes]


def _owner(column: Column, columns: Sequence[Column]) -> Column:
    """Return the column that decides a shared one's table: the known column before it."""
    if column.role not in SHARED_ROLES:
        return column
    known = [other for other in columns if other.role not in ("", *SHARED_ROLES)]
    return next((c for c in reversed(known) if c.position < column.position), known[0])


def _side_by_side(columns: Sequence[Column], key: str, other: str) -> list[tuple[Column, ...]]:
    first = min((c for c in columns if c.role == key), key=lambda c: (not c.named, c.rank))
    keys = [i for i, c in enumerate(columns) if c.role == key and c.rank == first.rank]
    if len(keys) < 2 or sum(column.role == other for column in columns) < len(keys):
        return [tuple(columns)]
    lead = 0  # how many columns each table has before its key
    while lead < min(keys[0], keys[1] - keys[0] - 1) and (
        columns[keys[0] - lead - 1].labels & columns[keys[1] - lead - 1].labels
    ):
        lead += 1
    edges = [key - lead for key in keys] + [len(columns)]
    shared = columns[: edges[0]]
    blocks = [(*shared, *columns[start:end]) for start, end in pairwise(edges)]
    whole = all({key, other} <= {column.role for column in block} for block in blocks)
    return blocks if whole else [tuple(columns)]


def _span(columns: Iterable[Column]) -> range:
    known = [column.position for column in columns if column.role]
    return range(min(known), max(known) + 1)


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _has_slipped(row: Row, width: int) -> bool:
    """Say whether a separator with no quotes around it has pushed cells to the right."""
    texts = list(row.cells.values())
    if row.width <= width or not any(map(is_number, texts)):
        return False
    halves = sum(a.isdigit() and b in _DECIMALS for a, b in pairwise(texts))
    return max(row.cells) >= width or min(halves, row.width - width) > 1


def _is_entry(row: TableRow) -> bool:
    """Say whether a row is a course or a prize, and not a total, a heading or a signature."""
    cells = [(c.role, row.value(c)) for c in row.table.columns if c.position in row.cells]
    names = [text for role, text in cells if role in ("name", "contest")]
    if row.table.of_contests:
        prizes = [text for role, text in cells if role in ("prize", "hours", "bonus")]
        return bool(prizes) and not any(map(_is_summary, names + prizes))
    if _heads_a_group(row, names):
        return False
    if names and row.is_later:  # a block of credits may well be called Year 3
        return True
    values = [text for role, text in cells if role in ("credits", "later", "points", *MARKS)]
    numbers = sum(map(is_number, values))
    if not numbers and sum(map(_is_summary, {text for _, text in cells})) > 2:
        return False  # the header of a block of totals
    if any(_is_summary(text) and not means(text, "bands") for text in values if text[0].isalpha()):
        return False  # labels and their figures, side by side
    if not values and _is_about_student(row):
        return False
    if all(_COUNT.fullmatch(folded(name)) for name in names):  # the label may be in another column
        coded = bool(values) and any(role == "code" for role, _ in cells)
        return bool(numbers or coded) and not any(map(_is_summary, row.cells.values()))
    name = folded(names[0])
    if numbers and any(role == "code" and _CODE.fullmatch(text) for role, text in cells):
        return True
    if _is_summary(name) or (name.endswith(":") and numbers < 2):
        return False
    if numbers or has(name, "minor"):
        return bool(numbers)
    # A heading stands alone on its row, or is repeated across cells that were once merged.
    if all(text == names[0] or means(text, "blank") for _, text in cells):
        return not (PATTERNS["heading"].search(name) or has(name, "major"))
    return not any(":" in folded(text) for text in values)  # "Printed: 1 May, Registrar:"


def _heads_a_group(row: TableRow, names: list[str]) -> bool:
    """Say whether a row has words in place of its number, and no other name."""
    text = row.cells.get(row.table.numbering, "0")
    return not is_number(text) and all(name == text for name in names) and not _CODE.fullmatch(text)


def _is_about_student(row: TableRow) -> bool:
    """Say whether a row is like "Major:, Physics", or has only words and no course's name."""
    cells, names = row.cells, row.table.having("name")
    title = row.table.likeliest_name
    has_label = next(iter(cells.values())).endswith((":", "："))
    has_digits = any(letter.isdigit() for text in cells.values() for letter in text)
    return not has_digits and (has_label or (len(names) > 1 and title.position not in cells))


def _is_summary(text: str) -> bool:
    label, _, rest = folded(text[:_LONGEST_SUMMARY]).partition(":")
    if re.match("[a-z]", rest) or re.match(r"[-=+@]\w", label):  # a subtitle, or a formula
        return False
    label = _NOT_LETTERS.sub("", label)
    return fits(label, "summary") or fits(label, "printed_credits")
