"""Reads copied text with one cell to a line, where only counting says which column each is in."""

from collections.abc import Iterator, Sequence

from diligent.sheets.cell_values import is_number, is_value
from diligent.sheets.sheet import CellCounter, Row, Sheet, tidy
from diligent.sheets.text_kinds import HEADING, MARKS, TOTALS, YEAR, Role, is_header
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step

Cell = tuple[int, str]  # its line's number, and its text

_LINES_SEARCHED = 200
_MOST_HEADERS = 30
_MOST_UNKNOWN = 6  # headers before the first known one, or after the last


def read_cell_per_line(lines: Sequence[str], place: Place, role: Role) -> Sheet | None:
    """Return the table, or None for other text. The headers may be on one line, or one to each."""
    cells = [
        (number, tidy(line)) for number, line in enumerate(lines, 1) if line.strip(" ") != "\t"
    ]
    tries = []
    for headers, first, last in _headers(lines[:_LINES_SEARCHED], role):
        below = [cell for cell in cells if cell[0] > last]
        if any("\t" in lines[number - 1].strip() for number, _ in below[: len(headers)]):
            return None
        if not any(is_number(text) for _, text in below[: 4 * len(headers)]):
            continue
        # An empty line is an empty cell in some copies, and only spacing in others.
        for body in [cell for cell in below if cell[1]], below:
            rows, rest = _rows(body, headers, role)
            above = [Row(number, {0: text}) for number, text in cells if text and number < first]
            tries.append((rest, [*above, Row(first, dict(enumerate(headers, 1))), *rows], headers))
    if not tries:
        return None
    rest, rows, headers = min(tries, key=lambda found: sum(bool(text) for _, text in found[0]))
    if any(is_number(text) for _, text in rest):
        number, text = next(cell for cell in rest if cell[1])
        here = (*place, Step("line", number))
        raise InputError(Message("pdf.uneven_cells", here, text=text, headers=headers))
    CellCounter(place).add(rows=len(rows), cells=len(rows) * len(headers))
    return Sheet(place, rows + [Row(number, {0: text}) for number, text in rest if text])


def _headers(lines: Sequence[str], role: Role) -> Iterator[tuple[list[str], int, int]]:
    """Yield each way to take the header, with the numbers of its first and last line."""
    for number, line in enumerate(lines, 1):
        if is_header(headers := [tidy(text) for text in line.strip().split("\t")], role):
            yield headers, number, number
            return
    cells = [(number, tidy(line)) for number, line in enumerate(lines, 1) if tidy(line)]
    texts = [text for _, text in cells]
    for at in (at for at, text in enumerate(texts) if role(text)):
        run = texts[at : at + _MOST_HEADERS]
        run = run[: next((i for i, text in enumerate(run) if is_number(text)), len(run))]
        if is_header(run, role):
            after = at + max(i for i, text in enumerate(run) if role(text)) + 1
            # The title above may be a known word too, such as Marks.
            later = [at + 1] if role(run[0]) in map(role, run[1:]) else []
            for start in *range(at, max(at - _MOST_UNKNOWN, 0) - 1, -1), *later:
                for end in range(after, min(after + _MOST_UNKNOWN, at + len(run)) + 1):
                    yield texts[start:end], cells[start][0], cells[end - 1][0]
            return


def _rows(body: list[Cell], headers: list[str], role: Role) -> tuple[list[Row], list[Cell]]:
    """Return the rows that fit the header, and the cells from the first one that does not."""
    roles, width = [role(header) for header in headers], len(headers)
    rows: list[Row] = []
    at = 0
    while at < len(body):
        number, first = body[at]
        texts = [text for _, text in body[at : at + width]]
        if texts == headers:
            at += width
        elif len(texts) == width and all(map(_suits, roles, texts)):
            rows.append(Row(number, {i: text for i, text in enumerate(texts, 1) if text}))
            at += width
        elif TOTALS.search(first) and any(map(is_number, texts[1:2])):
            rows.append(Row(number, {0: f"{first} {texts[1]}"}))
            at += 2
        elif first == " ".join(headers) or _is_heading(first):
            rows.append(Row(number, {0: first}))
            at += 1
        else:
            break
    return rows, body[at:]


def _suits(role: object, text: str) -> bool:
    if role == "name":
        return bool(text) and not is_number(text)
    if role == "credits":
        return is_value(text) or text == "-"
    return role not in MARKS or not TOTALS.search(text)


def _is_heading(text: str) -> bool:
    kinds = (YEAR, HEADING, TOTALS)
    return (
        any(map(str.isalnum, text)) and not is_number(text) and any(k.search(text) for k in kinds)
    )
