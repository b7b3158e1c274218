"""Warnings of whatever in a transcript may count, or not count, against the student's intent."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from diligent.model.courses import Course
from diligent.model.record import CourseEntry
from diligent.model.remarks import Findings, Note
from diligent.schools.overlay import RulesInForce
from diligent.transcripts.cross_check import CountedRow, notes_on_totals
from diligent.transcripts.electives import notes_on_types
from diligent.transcripts.programmes import notes_on_programmes
from diligent.transcripts.row_filters import RowFilters
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript
from diligent.transcripts.unread import notes_on_unread


def doubts(
    transcripts: Sequence[Transcript],
    rows: Mapping[int, TableRow],
    courses: Sequence[tuple[CourseEntry, Course]],
    rules: RulesInForce,
    filters: RowFilters,
    findings: Findings,
) -> Iterator[Note]:
    """Check the `courses` that count against their `rows`, given all the findings so far."""
    counted = [CountedRow(rows[e.id], e, course) for e, course in courses if e.id in rows]
    yield from notes_on_programmes([(row, course) for row, _, course in counted])
    if not rules.has_school:  # whose rules say what counts
        credits = ((row, course.credits) for row, _, course in counted)
        yield from notes_on_types(credits, cache(filters.deciding_columns))
    opened = defaultdict(set)
    for row, entry, _ in counted:
        if not entry.is_finished:
            opened[row.table].add(row.number)
    for transcript in transcripts:
        for table in transcript.tables:
            selected = {c for chosen in filters.selectors for c in table.answering(chosen.header)}
            yield from notes_on_unread(table, opened[table], selected)
    for transcript in () if findings.problems else transcripts:
        yield from notes_on_totals(transcript, counted, findings.left_out, rules)
