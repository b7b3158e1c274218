"""Cuts a page into one strip for each table that stands beside another."""

from bisect import bisect
from collections import Counter

from diligent.sheets.cell_values import is_number
from diligent.sheets.pdf.fragments import Fragment, TextLine, has_value, texts
from diligent.sheets.text_kinds import Role, is_header

_WIDEST_HEADER = 40


def table_edges(lines: list[TextLine], role: Role) -> list[float] | None:
    """Return where one table ends and the next begins, or None if the page has no header."""
    headers = sorted(header for line in lines for header in _headers(line, role))
    if not headers:
        return None
    # Lines of details and footnotes run across the tables, and say nothing of their edges.
    rows = [line for line in lines if has_value(line) and not line[0].is_detail]
    body = [fragment for line in rows for fragment in line]
    starts, edges = headers[:1], []
    # Each table begins about as far before its header as the first one does.
    margins = sorted(line[0].left for line in rows) or [starts[0][0].left]
    lead = starts[0][0].left - margins[len(margins) // 4]
    for header in headers:
        last = [fragment for fragment in starts[-1] if role(fragment.text)][-1]
        if header[0].text == starts[0][0].text and header[0].left > last.right - 1:
            starts.append(header)
            edges.append(_gutter(body, last, header[0], header[0].left - lead))
    return edges


def _headers(line: TextLine, role: Role) -> list[TextLine]:
    """Return the headers on a line. Each starts at a known word, or at one that is repeated."""
    counts = Counter(texts(line))
    starts = [
        at for at, fragment in enumerate(line) if role(fragment.text) or counts[fragment.text] > 1
    ]
    runs = (_words_from(line, at) for at in starts)
    return [run for run in runs if is_header(texts(run), role)]


def _words_from(line: TextLine, start: int) -> TextLine:
    """Return the run of different words from here on."""
    run: dict[str, Fragment] = {}
    for fragment in line[start : start + _WIDEST_HEADER]:
        if is_number(fragment.text) or fragment.text in run:
            break
        run[fragment.text] = fragment
    return list(run.values())


def _gutter(body: list[Fragment], last: Fragment, head: Fragment, likely: float) -> float:
    """Return the edge near the likely one that table_edges through the fewest fragments."""
    low = last.right - 1
    near = [
        fragment for fragment in body if fragment.right > low and fragment.left <= head.left + 1
    ]
    edges: set[float] = {round(fragment.left) - 1 for fragment in near if fragment.left > low}
    return min(
        sorted(edges) or [min(max(likely, last.right), head.left) - 1],
        key=lambda x: (sum(p.left < x < p.right - 2 for p in near), abs(x - likely)),
    )


def keeps_edges(lines: list[TextLine], edges: list[float]) -> bool:
    """Tell whether a page with one header still has the last page's strips."""
    cells = (
        fragment for line in lines if has_value(line) for fragment in line if not fragment.is_detail
    )
    return bool(edges) and not any(c.left < x < c.right - 2 for c in cells for x in edges)


def strips(page: list[Fragment], edges: list[float]) -> list[list[Fragment]]:
    found: list[list[Fragment]] = [[] for _ in range(len(edges) + 1)]
    for fragment in page:
        found[
            bisect(
                edges, min((fragment.left + fragment.right) / 2, fragment.left + 4 * fragment.size)
            )
        ].append(fragment)
    return found
