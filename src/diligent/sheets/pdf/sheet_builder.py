"""Joins the tables of all the pages into one sheet."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from diligent.sheets.cell_values import is_number
from diligent.sheets.pdf.cells import cells_of, phrases_of
from diligent.sheets.pdf.fragments import Fragment, TextLine, has_value, in_lines, line_text, texts
from diligent.sheets.pdf.header import Cells, Header
from diligent.sheets.pdf.side_by_side import keeps_edges, strips, table_edges
from diligent.sheets.sheet import CellCounter, Row, Sheet
from diligent.sheets.text_kinds import PAGE_NUMBER, Role, is_header, is_like_a_course
from diligent.text.messages import Place

Section = tuple[Header | None, list[TextLine]]


class PageCounts(NamedTuple):
    """The counts for one page. `strays` look like courses, but stand under no header."""

    rows: int
    strays: int


class SheetBuilder:
    """Collects the pages' rows. A page with no header goes on with the last page's columns."""

    def __init__(self, place: Place, role: Role) -> None:
        self.sheet, self._counter, self._role = Sheet(place), CellCounter(place), role
        self._edges: list[float] = []
        self._running: dict[int, Header] = {}

    def add_page(self, page: list[Fragment]) -> PageCounts:
        role, start = self._role, len(self.sheet.rows)
        phrases = _without_page_number(phrases_of(page, role))
        lines = cells_of(phrases, role)
        found = table_edges(lines, role)
        if found is not None and (found or not keeps_edges(lines, self._edges)):
            if len(found) != len(self._edges):
                self._running = {}
            self._edges = found
        for at, strip in enumerate(strips(phrases, self._edges)):
            own = cells_of(strip, role) if self._edges else lines
            self._add_strip(at, _sections(own, role, guess=found is None and not self._running))
        added = self.sheet.rows[start:]
        notes = [row.cells[0] for row in added if 0 in row.cells]
        return PageCounts(len(added) - len(notes), sum(map(is_like_a_course, notes)))

    def _add_strip(self, at: int, sections: list[Section]) -> None:
        header = self._running.get(at)
        if not header and at and len(sections) > 1:  # the courses flow on from the left
            header = sections[1][0]
        for own, lines in sections:
            if own:
                header = self._running[at] = own
                for number, row in enumerate(own.rows()):
                    self._add(row, apart=not number)
            rows: Iterable[Cells] = ({0: line_text(line)} for line in lines)
            if header:
                rows = header.body_rows(lines, leading=not own and len(sections) > 1)
            for row in rows:
                self._add(row, apart=0 in row or not any(map(is_number, row.values())))

    def _add(self, cells: Cells, *, apart: bool) -> None:
        """Add a row. One that is `apart` skips a number, so as not to pass for a header's part."""
        rows = self.sheet.rows
        self._counter.add(rows=1, cells=len(cells), width=max(cells))
        rows.append(Row(rows[-1].number + 1 + apart if rows else 1, cells))


def _sections(lines: list[TextLine], role: Role, *, guess: bool) -> list[Section]:
    """Return each header with the lines under it, after the lines above the first."""
    sections: list[Section] = [(None, [])]
    guessed = max(_likely_headers(lines), key=len, default=None) if guess else None
    for line in lines:
        header, body = sections[-1]
        if header and not body and header.take(line):
            continue
        if line is guessed or is_header(texts(line), role):
            sections.append((Header(line, role), []))
        else:
            body.append(line)
    for header, body in sections:
        if header:
            header.add_name_header(body)
    return sections


def _likely_headers(lines: list[TextLine]) -> Iterator[TextLine]:
    """Yield the lines that may be a header of unknown words, to ask the student about."""
    for at, line in enumerate(lines, 1):
        is_words = not any(is_number(fragment.text) or fragment.is_detail for fragment in line)
        below = [row for row in lines[at : at + 3] if len(row) > 2]
        if is_words and len(line) > 2 and below and has_value(below[0]):
            yield line


def _without_page_number(page: list[Fragment]) -> list[Fragment]:
    """Drop the line with the page's number, where a browser prints the address too."""
    lines, gone = in_lines(fragment for fragment in page if not fragment.boxed), set()
    for line in lines[:1] + lines[1:][-2:]:
        is_row = len(line) > 2 and any(is_number(fragment.text) for fragment in line)
        if not is_row and any(map(PAGE_NUMBER.fullmatch, [line_text(line), *texts(line)])):
            gone.update(line)
    return [fragment for fragment in page if fragment not in gone]
