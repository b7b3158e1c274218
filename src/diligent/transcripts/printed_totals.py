"""The totals and averages that a transcript prints about itself."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from diligent.sheets.sheet import Row, Sheet
from diligent.text.messages import Place
from diligent.transcripts.cells import is_number
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import fits

_NUMBER = re.compile(r"\d{1,4}(?:[.,]\d{1,15})?", re.A)
# A label and its number, in one cell or in two. A number with more joined to it is a date or code.
_LABELLED = re.compile(
    rf"(?<![^\d\t,;。|])([^\d\t,;。|]{{2,60}}+)\t?({_NUMBER.pattern})(?![\d.-])(?: ?(学分))?",
    re.A,
)
_ASIDE = re.compile(r"\([^()]*\)")
_NOT_LETTERS = re.compile(rf"{_ASIDE.pattern}|[\W_]|[为是]\W*$|^\s*分")
_LONGEST_ROW = 1_000


class Figure(NamedTuple):
    """A number of credits or a mean. It has a `table` if it stands in one's own column."""

    sheet: Place
    row: int
    label: str
    text: str
    is_credits: bool
    table: Table | None = None

    @property
    def value(self) -> Fraction:
        return Fraction(self.text)

    def agrees_with(self, ours: Fraction) -> bool:
        """Compare it with our figure. A mean may be rounded or cut at its last digit."""
        if self.is_credits:
            return ours == self.value
        return abs(ours - self.value) < Fraction(1, 10 ** min(len(self.text.partition(".")[2]), 6))


def printed_figures(
    sheet: Sheet, tables: Sequence[Table], rows: Sequence[TableRow]
) -> list[Figure]:
    """Find the figures whose label speaks of all the rows, and not of one term or type."""
    owners = defaultdict(list)
    for table in tables:
        for aside in () if table.of_contests else table.asides:
            owners[aside.number].append(aside)
    entries = {row.number for row in rows if len(row.cells) > 1}
    figures: list[Figure] = []
    above: dict[int, str] = {}
    for row in sheet.rows:
        if row.number in entries:
            above = {}
            continue
        found = list(_under_labels(sheet.place, row, above))
        if sum(map(_is_label, above.values())) < 2:  # a block of totals has columns of its own
            found += (figure for aside in owners[row.number] for figure in _in_columns(aside))
        figures += found or _after_labels(sheet.place, row)
        if not any(map(is_number, row.cells.values())):
            above = row.cells
    return sorted((figure for figure in figures if figure.value), key=lambda figure: figure.row)


def _is(label: str, pattern: str) -> bool:
    return fits(_NOT_LETTERS.sub("", unicodedata.normalize("NFKC", label)), pattern)


def _is_label(text: str) -> bool:
    return _is(text, "printed_credits") or _is(text, "printed_mean")


def _figure(sheet: Place, row: Row, label: str, text: str) -> Iterator[Figure]:
    if _NUMBER.fullmatch(text) and _is_label(label):
        is_credits = _is(label, "printed_credits")
        yield Figure(sheet, row.number, label.strip(" :："), text.replace(",", "."), is_credits)


def _in_columns(row: TableRow) -> Iterator[Figure]:
    """Yield the number that 合计 has under the credits, or 平均分 under the marks."""
    table = row.table
    label = next((t for at, t in row.cells.items() if at in table.roles and not is_number(t)), "")
    for role, pattern in ("credits", "printed_total"), ("mark", "printed_mean"):
        for column in table.chosen.get(role, [])[:1]:
            text = row.cells.get(column.position, "")
            if _is(label, pattern) and _NUMBER.fullmatch(text) and _has_few_numbers(table, row):
                number = text.replace(",", ".")
                yield Figure(table.place, row.number, label, number, role == "credits", table)


def _has_few_numbers(table: Table, row: TableRow) -> bool:
    """Say whether a row has no more numbers than a course has, and none under the name."""
    numbers = {at for at, text in row.cells.items() if is_number(text) and at in table.roles}
    return all(table.roles[at] != "name" for at in numbers) and len(numbers) <= 4


def _after_labels(sheet: Place, row: Row) -> Iterator[Figure]:
    text = unicodedata.normalize("NFKC", "\t".join(row.cells.values())[:_LONGEST_ROW])
    for label, number, unit in _LABELLED.findall(_ASIDE.sub("", text)):
        yield from _figure(sheet, row, label if _is_label(label) else label.strip() + unit, number)


def _under_labels(sheet: Place, row: Row, above: dict[int, str]) -> Iterator[Figure]:
    words = [text for text in row.cells.values() if not is_number(text)]
    if not words or _is(words[0], "printed_total"):
        for at, text in row.cells.items():
            for figure in _figure(sheet, row, above.get(at, ""), text):
                yield figure._replace(label=" ".join([*words[:1], figure.label]))
