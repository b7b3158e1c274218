"""Compares what was read with the file's own totals, which shows a misread of any kind.

A school's figure may cover the whole file or one term, and may leave out fails and earlier
attempts. Nothing is said if any such reading of it agrees with ours.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from diligent.model.checks import Checks
from diligent.model.courses import Course
from diligent.model.grading import Grading
from diligent.model.record import CourseEntry
from diligent.model.remarks import LeftOut, Note
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Step
from diligent.text.numerals import rounded
from diligent.text.spelling import folded
from diligent.transcripts.cells import number_in
from diligent.transcripts.printed_totals import Figure
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript
from diligent.transcripts.words import fits, has, means

_HIGHEST_GPA = 10
_MOST_WORK = 20_000  # figures times rows; no student's transcript comes near it
# The student chose to leave these rows out, so the school's figure may well have them.
_BY_CHOICE = ("filtered", "by_school", "switched_off", "omitted", "being_retaken")
_EARLIER = ("not_the_best", "not_the_last", "not_the_first")


class CountedRow(NamedTuple):
    """A row that counts: its attempt before any rule cut that, and the course that it comes to."""

    row: TableRow
    entry: CourseEntry
    course: Course


class RowNumbers(NamedTuple):
    """A row's numbers. It is `chosen` if it counts, or would but for the student's own choice."""

    row: TableRow
    credits: Fraction
    mark: Fraction | None
    points: Fraction | None
    weight: Fraction
    counts: bool
    chosen: bool
    failed: bool


def notes_on_totals(
    transcript: Transcript,
    counted: Sequence[CountedRow],
    left_out: Sequence[LeftOut],
    rules: RulesInForce,
) -> Iterator[Note]:
    """Name each kind of figure that a file prints, and that no reading of its rows gives."""
    figures = transcript.figures
    if not figures or len(figures) * len(transcript.rows) > _MOST_WORK:
        return
    entries = list(_entries(transcript.rows, counted, left_out, rules))
    marks = [entry.mark for entry in entries if entry.mark is not None]
    are_small = bool(marks) and max(marks) <= _HIGHEST_GPA
    kinds: dict[str, dict[object, list[Figure]]] = defaultdict(lambda: defaultdict(list))
    for figure in figures:
        is_gpa = figure.value <= _HIGHEST_GPA and not are_small
        kind = "credits" if figure.is_credits else "points" if is_gpa else "mark"
        kinds[kind][figure.label, figure.table].append(figure)
    for kind, series in kinds.items():
        odd = [_first_that_differs(alike, entries, kind) for alike in series.values()]
        if all(odd) and (found := odd[0]):
            figure, ours = found
            place = (*figure.sheet, Step("row", figure.row))
            shown = ours if figure.is_credits else rounded(ours, _decimals(figure))
            values = {"label": figure.label, "printed": figure.text, "ours": shown}
            yield Note(f"warning.printed_{kind}", place, **values)


def _decimals(figure: Figure) -> int:
    return min(max(len(figure.text.partition(".")[2]), 2), 6)


def _entries(
    rows: Sequence[TableRow],
    counted: Sequence[CountedRow],
    left_out: Sequence[LeftOut],
    rules: RulesInForce,
) -> Iterator[RowNumbers]:
    by_place = {each.row.place: each for each in counted}
    reasons = {row.why.place: row.why.kind.partition(".")[2] for row in left_out}
    grading = rules.rules.grading
    for row in rows:
        found, reason = by_place.get(row.place), reasons.get(row.place)
        if row.table.of_contests or row.is_later or reason in ("part", "only_part"):
            continue
        cell = next(row.filled("mark"), None)
        mark = known = cell and row.figure(cell, "mark", Checks())
        points, counts = _points(row, grading), bool(found and found.course.is_finished)
        if found and counts:
            known = found.entry.mark
            mark = mark if grading.bands else known  # a letter's band is no mark
        has_mark = not means(row.text("mark"), "blank", "unmarked", "passed", "not_taken")
        yield RowNumbers(
            row,
            number_in(row.text("credits"), "credits") or Fraction(0),
            mark,
            points,
            found.course.weight if found else Fraction(1),
            counts,
            chosen=counts or (has_mark and (bool(found) or reason in _BY_CHOICE + _EARLIER)),
            failed=known < rules.rules.fail_below if known is not None else points == 0,
        )


def _points(row: TableRow, grading: Grading) -> Fraction | None:
    """Return a row's points as the file gives them, since a school's GPA is on its own scale."""
    for column in row.table.columns:
        if column.role == "points" or fits(column.header, "own_points"):
            return number_in(row.under(column), "points")
    letter = folded(row.text("mark"))
    if grading.bands and letter in grading.letters:
        return grading.value(grading.letters[letter])
    return grading.words.get(letter)


def _first_that_differs(
    figures: Sequence[Figure], entries: Sequence[RowNumbers], kind: str
) -> tuple[Figure, Fraction] | None:
    """Find the first figure that no reading gives.

    Several with one label are of successive terms.
    """
    for at, figure in enumerate(figures):
        rows = [other.row if other.sheet == figure.sheet else None for other in figures]
        before = rows[at - 1] if at else None
        after = rows[at + 1] if at + 1 < len(rows) else None
        spans = list(filter(None, _spans(figure, entries, before, after)))
        pools = (pool for span in spans for pool in _pools(span, kind))
        results = (_result(rows, kind) for pool in pools for rows in _weighings(pool, kind))
        if any(result is None or figure.agrees_with(result) for result in results):
            continue
        meant = entries
        if spans and (before or after):
            so_far = [e for e in entries if e.row.number < figure.row]
            meant = so_far if has(figure.label, "so_far") else spans[0]
        if ours := _result([entry for entry in meant if entry.counts], kind):
            return figure, ours
    return None


def _spans(
    figure: Figure, entries: Sequence[RowNumbers], before: int | None, after: int | None
) -> Iterator[Sequence[RowNumbers]]:
    """Yield the rows that a figure may be about, those of its own term first."""
    sheet = [entry for entry in entries if entry.row.table.place == figure.sheet]
    for rows in sheet, [entry for entry in sheet if entry.row.table is figure.table]:
        for start, end in (before, figure.row), (figure.row, after), (None, figure.row):
            yield [
                entry
                for entry in rows
                if (start or 0) < entry.row.number and (end is None or entry.row.number < end)
            ]
    yield sheet
    yield entries


def _pools(span: Sequence[RowNumbers], kind: str) -> Iterator[list[RowNumbers]]:
    """Yield the sets of those rows that a school may have counted."""
    pools = [[entry for entry in span if entry.counts], [entry for entry in span if entry.chosen]]
    if kind == "credits":  # a row with no mark has credits all the same
        earned = [e for e in span if e.chosen or _is_pass(e.row)]
        pools += [earned, [entry for entry in span if entry.row.text("mark")], list(span)]
    for pool in pools:
        by_mark = sorted(pool, key=lambda entry: entry.mark or entry.points or 0)
        for rows in pool, *map(_once_each, (by_mark, pool, pool[::-1])):
            yield rows
            yield [entry for entry in rows if not entry.failed]


def _is_pass(row: TableRow) -> bool:
    return means(row.excuse or row.text("mark"), "passed", "credit_only")


def _once_each(entries: Sequence[RowNumbers]) -> list[RowNumbers]:
    """Return the last row of each course."""
    return list({entry.row.text("code") or entry.row.name: entry for entry in entries}.values())


def _result(entries: Sequence[RowNumbers], kind: str) -> Fraction | None:
    """Return the credits, or the mean of the marks or the points.

    None if a row lacks its number.
    """
    if kind == "credits":
        return sum((entry.credits for entry in entries), Fraction(0))
    if any(getattr(entry, kind) is None for entry in entries):
        return None
    total = sum(entry.credits * entry.weight for entry in entries)
    return Fraction(sum(e.credits * e.weight * getattr(e, kind) for e in entries), total or 1)


def _weighings(entries: list[RowNumbers], kind: str) -> Iterator[list[RowNumbers]]:
    """Yield the rows as a school may weigh them: as we do, without our weights, or all alike."""
    yield entries
    if kind != "credits":
        if any(entry.weight != 1 for entry in entries):
            yield [entry._replace(weight=Fraction(1)) for entry in entries]
        yield [entry._replace(weight=Fraction(1), credits=Fraction(1)) for entry in entries]
