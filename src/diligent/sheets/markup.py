"""Reads a web page, a web archive or Excel 2003's XML, all of which get saved as .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from diligent.sheets.displayed_values import (
    UNSAVED,
    number_text,
)
from diligent.sheets.sheet import CellCounter, Row, Sheet, tidy
from diligent.sheets.text_kinds import MARKS, Role
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step
from diligent.text.reading import text_of

_CELLS = ("td", "th", "cell")
_ROWS = ("tr", "row")
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption", "legend")
_PHONETIC = ("rt", "rp", "phonetictext")  # pinyin or kana above a name
_NEVER_SHOWN = ("script", "style", "comment", *_PHONETIC)
_WRAPPERS = ("div", "p", "a", "font", "label", "b", "i", "em", "strong", "small")
_BREAKS = ("br", "p", "div", "sup")  # a footnote's number is no digit of the mark
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
_EXCEL = re.compile(r"Excel\.Sheet|Microsoft Excel", re.I)
_DOUBLE = re.compile(r"-?\d+(\.\d+)?(E[-+]?\d\d?)?", re.I)
_SPACES = re.compile(r"[ \t\r\n]+")


def read_web_archive(data: bytes, place: Place, role: Role) -> list[Sheet]:
    import email

    parts = email.message_from_bytes(data).walk()
    pages = [
        part.get_payload(decode=True) for part in parts if part.get_content_subtype() == "html"
    ]
    text = "".join(text_of(page, place) for page in pages if isinstance(page, bytes))
    return read_markup(text, place, role)


def read_markup(text: str, place: Place, role: Role) -> list[Sheet]:
    page = _TableParser(CellCounter(place))
    try:
        page.feed(text)  # close() is never called: it is quadratic in unfinished tags
    except InputError:
        raise
    except (AssertionError, ValueError):
        raise InputError(Message("file.damaged_page", place)) from None
    if page.open and not re.search(r"</(body|html)>", text[-1000:], re.I):
        raise InputError(Message("file.cut_page", place))
    while page.open:
        page.handle_endtag("table")

    grids, sheets = _joined_across(_joined_down(page.grids, role), role), []
    for number, grid in enumerate(grids, 1):
        step = Step("sheet", grid.name) if grid.name else Step("table", number)
        here = (*place, step) if grid.name or len(grids) > 1 else place
        sheets.append(Sheet(here, grid.rows, headings=grid.headings))
    return sheets


def _joined_down(parts: "list[_Grid]", role: Role) -> "list[_Grid]":
    """Join the tables of a scrolling list, with its header in one and its rows in the next."""
    grids: list[_Grid] = []
    for grid in parts:
        above = grids[-1] if grids and not grid.name else None
        if above and grid.width == above.width and not _goes_beside(above, grid, role):
            above.rows += [Row(above.number + row.number, row.cells) for row in grid.rows]
            above.headings |= {above.number + at: text for at, text in grid.headings.items()}
            above.number += grid.number
        elif grid.rows:
            grids.append(grid)
    return grids


def _joined_across(parts: "list[_Grid]", role: Role) -> "list[_Grid]":
    """Join frozen columns to the others, which are drawn as a table of their own."""
    grids: list[_Grid] = []
    for grid in parts:
        left = grids[-1] if grids and not grid.name else None
        if left and left.number == grid.number and _goes_beside(left, grid, role):
            cells = {row.number: row.cells for row in left.rows}
            for row in grid.rows:
                cells.setdefault(row.number, {}).update(
                    {left.width + at: text for at, text in row.cells.items()}
                )
            left.rows = [Row(*each) for each in sorted(cells.items())]
            left.width += grid.width
        else:
            grids.append(grid)
    return grids


def _goes_beside(left: "_Grid", right: "_Grid", role: Role) -> bool:
    """Tell whether one table has the headers that another lacks, and no names of its own."""
    ours, theirs = (
        {role(text) for row in g.rows[:1] for text in row.cells.values()} for g in (left, right)
    )
    return "name" in ours - theirs and not (theirs - ours).isdisjoint(["credits", *MARKS])


@dataclass
class _Grid:
    """One table as it is read. `tall` has the (last row, width, text) of cells that span rows."""

    name: str
    counter: CellCounter
    headings: dict[int, str]
    rows: list[Row] = field(default_factory=list)
    number: int = 0
    column: int = 0
    width: int = 0
    cells: dict[int, str] | None = None
    tall: dict[int, tuple[int, int, str]] = field(default_factory=dict)
    text: list[str] | None = None
    span: tuple[int, int] = (1, 1)
    formula: bool = False
    saved_as: str = ""  # the type of the cell's value, in Excel 2003's XML

    def start_row(self, number: int = 0) -> None:
        self.end_row()
        self.number, self.column = number or self.number + 1, 0
        self.tall = {column: cell for column, cell in self.tall.items() if cell[0] >= self.number}
        self.counter.add(cells=len(self.tall))
        self.cells = {column: text for column, (_, _, text) in self.tall.items() if text}

    def end_row(self) -> None:
        self.end_cell()
        if self.cells:
            self.counter.add(rows=1)
            self.rows.append(Row(self.number, dict(sorted(self.cells.items()))))
        self.cells = None

    def start_cell(self, column: int, height: int, width: int, formula: bool) -> None:
        self.end_cell()
        if self.cells is None:
            self.start_row()
        self.column = column - 1 if column else self.column
        while self.column in self.tall:
            self.column += self.tall[self.column][1]
        self.text, self.span, self.formula, self.saved_as = [], (height, width), formula, ""

    def end_cell(self) -> None:
        if self.text is None or self.cells is None:
            return
        text, (height, width) = tidy(_SPACES.sub(" ", "".join(self.text))), self.span
        if self.saved_as == "Number" and _DOUBLE.fullmatch(text):
            text = number_text(float(text))
        elif self.formula and not text and self.saved_as != "String":
            text = UNSAVED
        if text:
            self.counter.add(cells=1, width=self.column)
            self.cells[self.column] = text
        if height > 1:
            self.tall[self.column] = (self.number + height - 1, width, text)
        self.column += width
        self.width, self.text = max(self.width, self.column), None


@dataclass
class _HiddenElement:
    """An element whose text is not read."""

    tag: str
    tables: int  # how many are open around it
    depth: int = 1


class _TableParser(HTMLParser):
    def __init__(self, counter: CellCounter) -> None:
        super().__init__()
        self.counter = counter
        self.grids: list[_Grid] = []
        self.open: list[_Grid] = []
        self.sheet_name = ""
        self.heading: list[str] | None = None
        self.headings: dict[int, str] = {}  # for the next table
        self.by_excel = False
        self.hidden: _HiddenElement | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {key.removeprefix("ss:"): (value or "").strip() for key, value in attrs}

        def count(key: str) -> int:
            return int(given[key][:9]) if given.get(key, "").isdecimal() else 0

        self.track_hidden(tag, 1)
        if not self.hidden and self.hides(tag, given):
            self.hidden = _HiddenElement(tag, len(self.open))
        elif tag == "meta" and given.get("name", "").lower() in ("progid", "generator"):
            self.by_excel |= bool(_EXCEL.match(given.get("content", "")))
        elif tag == "data" and self.open and not self.hidden:
            self.open[-1].saved_as = given.get("type", "")
        elif tag == "worksheet":
            self.sheet_name = given.get("name", "")
        elif tag == "table":
            self.counter.add(rows=1)
            self.open.append(_Grid(self.sheet_name, self.counter, self.headings))
            self.grids.append(self.open[-1])
            self.heading, self.headings = None, {}
        elif tag in _HEADINGS:
            self.heading = []
        elif tag in _BREAKS:
            self.handle_data(" ")
        elif self.open and tag in _ROWS:
            self.open[-1].start_row(count("index"))
        elif self.open and tag in _CELLS:
            height = count("rowspan") or count("mergedown") + 1
            width = count("colspan") or count("mergeacross") + 1
            column, formula = (count("index"), given.get("formula")) if tag == "cell" else (0, "")
            self.open[-1].start_cell(column, height, width, bool(formula))

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        self.track_hidden(tag, -1)
        if tag in _HEADINGS and self.heading is not None:
            headings = self.open[-1].headings if self.open and tag == "caption" else self.headings
            text = tidy(_SPACES.sub(" ", "".join(self.heading)))
            headings[1], self.heading = f"{headings.get(1, '')[-200:]} {text}".strip(), None
        elif self.open and tag == "table":
            self.open.pop().end_row()
        elif self.open and tag in _ROWS:
            self.open[-1].end_row()
        elif self.open and tag in _CELLS:
            self.open[-1].end_cell()

    def hides(self, tag: str, given: dict[str, str]) -> bool:
        style = given.get("style", "")
        if self.by_excel and tag == "span" and len(given) == 1 and _HIDDEN.fullmatch(style):
            return False  # so Excel saves the ends of a text that its column is too narrow for
        hidden = "hidden" in given or bool(_HIDDEN.search(style))
        return tag in _NEVER_SHOWN or (hidden and (tag == "span" or tag in _WRAPPERS))

    def track_hidden(self, tag: str, step: int) -> None:
        """Note where the hidden element ends. `step` is 1 at a start tag, and -1 at an end tag."""
        if not (hidden := self.hidden):
            return
        hidden.depth += step * (tag == hidden.tag)
        # Pages leave tags open, and fold whole tables away in tabs. Neither may lose a course.
        cell_ends = len(self.open) == hidden.tables and tag in _CELLS + _ROWS
        folded = tag == "table" and hidden.tag in _WRAPPERS
        if not hidden.depth or cell_ends or folded or (tag == "ruby" and hidden.tag in _PHONETIC):
            self.hidden = None

    def handle_data(self, data: str) -> None:
        if self.heading is not None and not self.hidden:
            self.heading.append(data)
        if self.open and not self.hidden and self.open[-1].text is not None:
            self.open[-1].text.append(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))
