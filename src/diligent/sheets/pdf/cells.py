"""Joins a page's words into cells."""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise, takewhile

from diligent.sheets.cell_values import is_value
from diligent.sheets.pdf.fragments import (
    Fragment,
    TextLine,
    has_value,
    in_lines,
    is_full,
    joined,
    line_text,
    texts,
)
from diligent.sheets.pdf.ruled_lines import place_on_rows
from diligent.sheets.text_kinds import MARKS, TERM, Role, is_header, is_wide, unwrapped

_TYPED_RULE = re.compile(r"[-*_=.·—─━]{6,}")
_VALUES = ("credits", *MARKS)


def phrases_of(page: list[Fragment], role: Role) -> list[Fragment]:
    """Join the words that are in no ruled box, by their spacing."""
    loose = [word for word in page if not (word.boxed or _TYPED_RULE.fullmatch(word.text))]
    heads = [fragment for fragment in page if role(fragment.text) == "credits"][:20]
    phrases: list[list[Fragment]] = []
    for word in sorted(loose, key=lambda word: word.order):
        last = phrases[-1][-1] if phrases else None
        if last and word.order == last.order + 1 and _continues_phrase(last, word, heads, role):
            phrases[-1].append(word)
        else:
            phrases.append([word])
    return [joined(words, line_text(words)) for words in phrases] + [p for p in page if p.boxed]


def _continues_phrase(
    last: Fragment, word: Fragment, heads: Sequence[Fragment], role: Role
) -> bool:
    """Tell whether a word goes on from the last. Typewritten columns may be one space apart."""
    if not word.spaced or last.text[-1] in ":：":
        return word.spaced
    if role(last.text) in _VALUES and role(word.text) in _VALUES:
        return bool(role(line_text([last, word])))
    if is_value(last.text) and is_value(word.text):
        return False
    credits = [fragment for fragment in (last, word) if is_value(fragment.text)]
    return not any(head.top < p.top and p.overlap(head) > 0 for p in credits for head in heads)


def cells_of(phrases: list[Fragment], role: Role) -> list[TextLine]:
    """Return the lines of one table's cells."""
    cells = _join_wrapped_cells([fragment for fragment in phrases if not fragment.boxed], role)
    cells += place_on_rows([fragment for fragment in phrases if fragment.boxed])
    lines: list[TextLine] = []
    for line in in_lines(cells):
        lines.append(_join_spread_header(line, role))
        if len(lines) > 1 and (header := _as_one_header(lines[-2], lines[-1], role)):
            lines[-2:] = [header]
    return lines


def _as_one_header(upper: TextLine, lower: TextLine, role: Role) -> TextLine | None:
    """Join two lines if the longer headers begin on the upper, as Credit does over Points."""
    if len(upper) > len(lower) or is_header(texts(upper), role):
        return None
    if any(
        fragment.boxed or fragment.is_detail or is_value(fragment.text)
        for fragment in upper + lower
    ):
        return None
    header = list(lower)
    for fragment in upper:
        at = bisect(lower, (fragment.right,)) - 1
        if at < 0 or not _is_under(fragment, lower[at]):
            return None
        header[at] = joined([fragment, lower[at]], unwrapped([fragment.text, lower[at].text]))
    is_better = any(role(text) for text in set(texts(header)) - set(texts(lower)))
    return header if is_better and is_header(texts(header), role) else None


def _join_wrapped_cells(phrases: list[Fragment], role: Role) -> list[Fragment]:
    """Join the lines of each wrapped cell, which are mostly drawn one after the other."""
    lines = in_lines(phrases)
    at = {fragment.order: number for number, line in enumerate(lines) for fragment in line}
    valued = {number for number, line in enumerate(lines) if has_value(line)}
    rows = valued | {
        n for n, line in enumerate(lines) if sum(map(bool, map(role, texts(line)))) > 1
    }
    stacks = [[fragment] for fragment in phrases[:1]]
    for upper, lower in pairwise(phrases):
        taken, here, below = (
            {at[p.order] for p in stacks[-1][-9:]},
            at[upper.order],
            at[lower.order],
        )
        # A cell never reaches from one row with values into another.
        wraps = _is_under(upper, lower) and not (
            (below in valued and taken & rows) or (below in rows and taken & valued)
        )
        if wraps and role(lower.text) and not role(upper.text + lower.text):
            # A header goes on from a row of words, and not from a title or a detail.
            wraps = len(lines[here]) > 1 and not upper.is_detail
        elif wraps and len(taken) == len(lines[here]) == 1 and not role(upper.text + lower.text):
            wraps = _starts_cell(
                upper, lower, lines[here - 1] if here - 1 in valued else [], lines[below]
            )
        elif wraps and here in valued and upper == lines[here][-1]:
            # The next thing drawn after a row's last cell may be a heading or the next row.
            wraps = not TERM.search(lower.text) and is_value(upper.text) == is_value(lower.text)
        if wraps:
            stacks[-1].append(lower)
        else:
            stacks.append([lower])
    return [joined(stack, unwrapped(texts(stack))) for stack in stacks]


def _is_under(upper: Fragment, lower: Fragment) -> bool:
    """Tell whether `lower` stands as the next line of the same text would, left or centred."""
    left, right = lower.left - upper.left, lower.right - upper.right
    return (
        0.8 < (lower.middle - upper.middle) / lower.size < 1.7
        and abs(upper.size - lower.size) < 0.5
        and upper.overlap(lower) > 0
        and min(abs(left), abs(left + right)) < 2 * lower.size
    )


def _starts_cell(upper: Fragment, lower: Fragment, above: TextLine, below: TextLine) -> bool:
    """Tell whether text alone on its line starts a cell, and is no heading or end of a row."""
    beside = next((fragment.left for fragment in below if fragment.left > lower.left), None)
    if TERM.search(upper.text) or beside is None:
        return not TERM.search(upper.text)
    return is_full(upper, lower, beside) and not any(
        _is_under(fragment, upper)
        and is_full(fragment, upper, beside)
        and upper.middle - fragment.middle < lower.middle - upper.middle + 0.1
        for fragment in above
    )


def _join_spread_header(line: TextLine, role: Role) -> TextLine:
    """Join a Chinese header that is spread over its column, as in 课 程 名 称."""
    cells, at = [], 0
    while at < len(line):
        run = list(takewhile(lambda p: len(p.text) == 1 and is_wide(p.text), line[at : at + 6]))
        while len(run) > 1 and not role(line_text(run)):
            run.pop()
        cells.append(joined(run, line_text(run).replace(" ", "")) if run else line[at])
        at += len(run) or 1
    return cells
