"""A minor or a second programme seldom counts for the mean, so it never does unannounced.

Nor does a course that the file keeps out of some average, or sets apart by a sign or a remark.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from diligent.model.courses import Course
from diligent.model.remarks import Note
from diligent.sheets.sheet import Row, Sheet
from diligent.text.voice import Voice
from diligent.transcripts.cell_notes import noted
from diligent.transcripts.cells import is_number
from diligent.transcripts.headers import MARKS, Column, Vocabulary
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import fits, has, means

_COLON = re.compile("[:：]")
_ASIDE = re.compile(r"[(（\[【][^()（）\[\]【】]{1,20}[)）\]】]")
_SIGN = re.compile("[*＊#＃△▲☆★◇◆※†]")
_CLAUSE = re.compile("[^,;，；。]+")
_MAY_DOUBT = ("", "type", "category", "group", "status", "name", "credits", *MARKS)
_HEADING = -1  # the position of the column that is made of headings


class Doubt(NamedTuple):
    """A cell that speaks against counting its row. `filter` selects the rows like it."""

    warning: str
    header: str
    text: str
    filter: str


def under_headings(sheet: Sheet, rows: list[TableRow], vocabulary: Vocabulary) -> list[TableRow]:
    """Make a column of the headings that name a second programme, so that filters can use them."""
    entries = {row.number for row in rows}
    names = [str(step.name) for step in sheet.place if step.kind == "sheet"]
    changes = {0: next((name for name in names if has(name, "minor")), "")}
    for at, text in sheet.headings.items():
        changes |= _programmes_named([Row(at, {0: text})], vocabulary)
    for are_entries, run in groupby(sheet.rows, lambda row: row.number in entries):
        if not are_entries:
            changes |= _programmes_named(list(run), vocabulary)
    signs = _signs_of_minor(row for row in sheet.rows if row.number not in entries)
    if not (any(changes.values()) or signs):
        return rows
    starts = sorted(changes)

    def headed(row: TableRow) -> TableRow:
        text = changes[starts[bisect_right(starts, row.number) - 1]]
        name = "".join(map(row.under, row.table.having("name")))
        text = text or next((note for sign, note in signs.items() if sign in name), "")
        if not text or row.table.of_contests:
            return row
        if _HEADING not in row.table.roles:
            row.table.set_columns([_heading_column(text), *row.table.columns])
        return row._replace(cells=row.cells | {_HEADING: text})

    return list(map(headed, rows))


def _heading_column(heading: str) -> Column:
    headers = [Voice(language).say("starter.programme") for language in ("en", "zh")]
    labels = frozenset(header.lower() for header in headers)
    return Column(_HEADING, headers[not heading.isascii()], labels, "", 0, named=False)


def _signs_of_minor(rows: Iterable[Row]) -> dict[str, str]:
    """Return each sign that a footnote gives to a minor's courses, with the words that say so."""
    clauses = (c for row in rows for text in row.cells.values() for c in _CLAUSE.findall(text))
    return {
        signs[0]: clause.strip()
        for clause in clauses
        if len(signs := _SIGN.findall(clause)) == 1 and has(clause, "minor")
    }


def _programmes_named(rows: list[Row], vocabulary: Vocabulary) -> dict[int, str]:
    """Return the programmes that rows between two courses name. The first programme's is empty."""
    named = [
        (row.number, text)
        for row in rows
        for text in _headings(row, vocabulary)
        if has(text, "minor") or has(text, "major")
    ]
    # "Major: Physics" beside "Minor: Law" is about the student, and not about what follows.
    if any(_COLON.search(text) and not has(text, "minor") for _, text in named):
        titles = [(at, text) for at, text in named if not _COLON.search(text)]
        named = titles or [(named[-1][0], "")]
    return {at: text if has(text, "minor") else "" for at, text in named}


def _headings(row: Row, vocabulary: Vocabulary) -> Iterator[str]:
    """Yield a row's headings. A header, a footnote, a total or 辅修专业：无 is none."""
    texts = list(dict.fromkeys(row.cells.values()))
    if any(vocabulary.role(text) == "credits" or has(text, "footnote") for text in texts):
        return
    for text, after in zip_longest(texts, texts[1:]):
        label, *values = _COLON.split(text)
        if value := "".join(values[-1:]).strip():
            yield from () if _says_none(value) else [text]
        elif after is None:
            yield text
        elif not _says_none(after):
            yield f"{label}: {after}"


def _says_none(text: str) -> bool:
    return means(text, "blank", "no") or is_number(text) or text.lower() == "none"


def doubtful_columns(table: Table) -> list[Column]:
    """Return the columns that say of some course that it may not count."""
    return [
        column
        for column in table.having(*_MAY_DOUBT)
        if any(_doubt(column, text) for text in set(table.written(column)))
    ]


def _doubt(column: Column, text: str) -> Doubt | None:
    header = column.header
    if column.role == "name":  # as in 民法（辅修）
        aside = next((aside for aside in _ASIDE.findall(text) if has(aside, "minor")), "")
        return Doubt("second_programme", header, f"…{aside}", f"name~{aside}") if aside else None
    shown, chosen = text, f"{header}={text}"
    if column.role in ("credits", *MARKS):  # as in (3.0), 55* or 80(辅修)
        text = noted(column, text).note
        shown, chosen = "(…)" if text == "(" else f"…{text}", f"{header}~{text}"
        if text and not text[0].isalpha():
            return Doubt("set_apart", header, shown, chosen)
    if _says_minor(header, text):
        return Doubt("second_programme", header, shown, chosen)
    if fits(text, "uncounted") or (fits(header, "counted") and means(text, "no")):
        return Doubt("uncounted", header, shown, chosen)
    if has(text, "set_apart") and not fits(header, "buttons"):
        return Doubt("set_apart", header, shown, chosen)
    return None


def _says_minor(header: str, text: str) -> bool:
    if not has(header, "minor") or has(text, "minor"):
        return has(text, "minor") or (has(header, "major") and means(text, "no"))
    if is_number(text):  # some systems number the kinds of second programme
        return bool(text.strip("0.")) and not has(header, "major")
    is_denied = means(text, "blank", "no", "not_entering", "ordinary") or text.startswith("非")
    return not (is_denied or has(text, "major"))


def notes_on_programmes(counted: Sequence[tuple[TableRow, Course]]) -> Iterator[Note]:
    """Name the doubtful courses that count, unless every finished one is of that programme."""
    marked: dict[Doubt, list[Course]] = defaultdict(list)
    for row, course in counted:
        doubts = (_doubt(column, row.under(column)) for column in row.table.chosen["doubt"])
        if doubt := next(filter(None, doubts), None):
            marked[doubt].append(course)
    finished = sum(course.is_finished for _, course in counted)
    for (warning, header, text, chosen), courses in marked.items():
        is_meant = finished and finished == sum(course.is_finished for course in courses)
        if len(courses) < len(counted) and not is_meant:
            names = [course.name for course in courses]
            yield Note(
                f"warning.{warning}", names=names, header=header, text=text, filters=[chosen]
            )
