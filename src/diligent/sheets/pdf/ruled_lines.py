"""The ruled lines of a page, and the cells that they enclose."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from diligent.sheets.cell_values import is_number
from diligent.sheets.pdf.fragments import Fragment, cell_text, in_lines, line_text

Span = tuple[float, float]
_SLACK = 2  # points by which lines that are meant to meet may miss


class RuledLines:
    """Lines in one direction, each given as its position and its two ends."""

    def __init__(self, lines: Iterable[tuple[float, float, float]]) -> None:
        self.positions: list[float] = []
        found: list[list[Span]] = []
        for position, *ends in sorted(lines):
            if not found or position > self.positions[-1] + _SLACK:
                self.positions.append(position)
                found.append([])
            found[-1].append((min(ends), max(ends)))
        self.spans = [list(_merged_spans(spans)) for spans in found]

    def around(self, position: float, along: float) -> Span | None:
        """Return the nearest line on either side of a point."""
        at = bisect(self.positions, position)
        before = self._first(range(at - 1, -1, -1), along)
        after = self._first(range(at, len(self.positions)), along)
        return None if before is None or after is None else (before, after)

    def separate(self, one: float, other: float, along: float) -> bool:
        between = range(bisect(self.positions, one), bisect(self.positions, other))
        return self._first(between, along) is not None

    def _first(self, indexes: range, along: float) -> float | None:
        for index in indexes:
            if any(start <= along <= end for start, end in self.spans[index]):
                return self.positions[index]
        return None


def _merged_spans(spans: list[Span]) -> Iterator[Span]:
    start, end = min(spans)
    for low, high in sorted(spans):
        if low > end + 2 * _SLACK:
            yield start, end
            start = low
        end = max(end, high)
    yield start, end


def join_ruled_cells(
    words: list[Fragment], upright: RuledLines, level: RuledLines
) -> list[Fragment]:
    """Return the words of each ruled cell as one fragment, and all other words as they were."""
    bands: dict[Span, dict[Span, list[Fragment]]] = defaultdict(lambda: defaultdict(list))
    fragments = []
    for word in words:
        x = min((word.left + word.right) / 2, word.left + word.size)  # a long name may spill over
        sides, band = upright.around(x, word.middle), level.around(word.middle, x)
        if sides and band and upright.around(x, band[0] + 2 * _SLACK) == sides:  # a closed box
            bands[band][sides].append(word)
        else:
            fragments.append(word)
    single = {band for band, boxes in bands.items() if _is_one_row(boxes.values())}
    rows = sorted(band for band in single if len(bands[band]) > 1)
    for band, boxes in bands.items():
        if band in single and (len(boxes) > 1 or _rows_in(band, rows)):
            fragments += (
                Fragment(*sides, *band, box[0].size, cell_text(box), box[0].order, boxed=True)
                for sides, box in boxes.items()
            )
        else:
            fragments += (word for box in boxes.values() for word in box)
    return fragments


def place_on_rows(cells: list[Fragment]) -> Iterator[Fragment]:
    """Yield each of a table's ruled cells at the middle of its row, or of each row it spans."""
    counts = Counter((cell.top, cell.bottom) for cell in cells)
    rows = sorted(band for band, count in counts.items() if count > 1)
    inner = {band: _rows_in(band, rows) or [band] for band in counts}
    for cell in cells:
        for top, bottom in inner[cell.top, cell.bottom]:
            y, core = (top + bottom) / 2, cell.size / 4
            yield cell._replace(top=y - core, bottom=y + core)


def _rows_in(band: Span, rows: list[Span]) -> list[Span]:
    """Return the rows that a cell is merged over. `rows` are sorted."""
    top, bottom = band
    inner = rows[bisect(rows, (top,)) : bisect(rows, (bottom,))]
    inner = [row for row in inner if row[1] <= bottom and row != band]
    return inner if inner and (inner[0][0] == top or inner[-1][1] == bottom) else []


def _is_one_row(boxes: Iterable[list[Fragment]]) -> bool:
    """Tell whether boxes hold one row. Many tables rule only their columns, or only a frame."""
    counts = []
    for box in boxes:
        lines = in_lines(box)
        if sum(len(line) > 2 and any(is_number(w.text) for w in line[1:]) for line in lines) > 2:
            return False
        counts.append(sum(is_number(line_text(line)) for line in lines))
    return max(counts) < 3 and counts.count(2) < max(counts.count(1), 1)
