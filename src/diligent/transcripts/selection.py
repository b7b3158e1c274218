"""The courses and contests in transcripts, by the student's rules and answers."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain, count
from typing import NamedTuple

from diligent.model.checks import Checks
from diligent.model.declaring import with_changes
from diligent.model.group_tree import Tree
from diligent.model.names import CourseNames
from diligent.model.record import ContestEntry, CourseEntry, Record, next_id
from diligent.model.remarks import Finding, Findings, Note
from diligent.model.row_rules import NO_MARKS
from diligent.model.rules import Group
from diligent.model.selectors import Selector
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message
from diligent.text.spelling import folded
from diligent.transcripts.contests import read_contests
from diligent.transcripts.courses import CourseReader, notes_on_rows
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.row_filters import RowFilters, known_headers
from diligent.transcripts.row_sorting import sort_rows
from diligent.transcripts.statuses import notes_on_statuses
from diligent.transcripts.table import TableRow
from diligent.transcripts.timetable import read_exams
from diligent.transcripts.transcript import Transcript
from diligent.transcripts.weighted_points import Graded, are_times_credits, which_points

_NEXT_SCALE = 1.25  # a school's own scale may reach 4.3 or 5 where a common one has 4


class Selection(NamedTuple):
    """What transcripts add to a record. `courses` has each file's entries, and `rows` their rows.

    `groups` are those that its contests name, and that nothing declares. `exams` are a timetable's.
    """

    courses: list[list[CourseEntry]]
    rows: dict[int, TableRow]
    contests: tuple[ContestEntry, ...]
    groups: list[Group]
    exams: list[CourseEntry]
    findings: Findings


def select(
    transcripts: Sequence[Transcript],
    record: Record,
    rules: RulesInForce,
    filters: RowFilters,
    today: date | None,
    stored: Sequence[Selector] | None = None,
) -> Selection:
    """Make entries of the rows that count, with ids that follow the record's own.

    For a record that is to last, give the selectors whose cells are to be `stored`. The rows that
    rules leave out then give entries too, since rules can change.
    """
    decisions = {place: on for each in transcripts for place, on in each.decisions.items()}
    rows = [row for transcript in transcripts for row in transcript.rows]
    counting, aside, of_sorting = sort_rows(rows, decisions, rules, filters)
    findings: list[Finding] = [*unknown_columns(transcripts, rules), *of_sorting]
    is_lasting, is_counting = stored is not None, set(map(id, counting))
    # An unclear date matters only with a calendar, which a lasting record may get later.
    dates = DateReader(rules.rows.date_order, today, is_lasting or rules.has_calendar)
    idle_dates = DateReader(None, today, are_used=False)
    reader = CourseReader(rules, filters.groups, count(next_id(record.courses)), stored)

    def entries_of(row: TableRow) -> list[CourseEntry]:
        decision = decisions.get(row.place) if decisions else None
        if id(row) in is_counting:
            entries, found = reader.read(row, dates, decision)
            findings.extend(found)
            return entries
        if id(row) in aside and (is_lasting or aside[id(row)]):
            return reader.read(row, idle_dates, decision, status=aside[id(row)])[0]
        return []

    files = [
        [
            (entry, row)
            for row in each.rows
            if not row.table.of_contests
            for entry in entries_of(row)
        ]
        for each in transcripts
    ]
    every = list(chain.from_iterable(files))
    of_courses = [row for row in counting if not row.table.of_contests]
    findings += (*notes_on_rows(of_courses), *notes_on_statuses(of_courses))
    findings += _check_points([pair for pair in every if id(pair[1]) in is_counting], rules)

    names = CourseNames([*record.names, *(row.name for row in rows if not row.table.of_contests)])
    prizes, checks = [row for row in counting if row.table.of_contests], Checks()
    contests, groups = read_contests(
        prizes, names, Tree(rules.rules, filters.groups), dates, checks
    )
    sittings = [row for each in transcripts for row in each.exams]
    if rules.rows.unmarked == "omit":
        # A timetable with credits then opens no course, but still gives its dates.
        sittings += (r for r in of_courses if r.table.is_curriculum and r.table.chosen["date"])
    exams = list(read_exams(sittings, dates, checks))
    numbered = enumerate(contests, next_id(record.contests))
    return Selection(
        courses=[[entry for entry, _ in pairs] for pairs in files],
        rows={entry.id: row for entry, row in every},
        contests=tuple(with_changes(contest, id=number) for number, contest in numbered),
        groups=groups,
        exams=exams,
        findings=Findings([*findings, *checks.problems, *dates.notes()]),
    )


def unknown_columns(transcripts: Sequence[Transcript], rules: RulesInForce) -> Iterator[Message]:
    """Refuse each header that the setting `column` names in vain."""
    tables = [
        table
        for transcript in transcripts
        for table in (*transcript.tables, *transcript.timetables)
    ]
    checks = Checks().key("column")
    for header in dict.fromkeys(pair.value for pair in rules.rows.column if pair != NO_MARKS):
        if "column" not in rules.standing and not any(t.labelled(folded(header)) for t in tables):
            cure = known_headers(tables)
            checks.add("table.no_such_header", key="column", header=header, cure=cure)
    yield from checks.problems


def _check_points(
    courses: Sequence[tuple[CourseEntry, TableRow]], rules: RulesInForce
) -> Iterator[Message]:
    """Check for the wrong scale, or a pass mark in points, where a table gives grade points."""
    graded = [
        Graded(row, entry.credits, points)
        for entry, row in courses
        if (points := entry.points or entry.result_points) and row.text("points")
    ]
    if not graded:
        return
    (row, _, most), top = max(graded, key=lambda each: each.points), rules.grading.top_points
    if top and most > top * _NEXT_SCALE:
        yield which_points("question.points_past_scale", row, top=top)
    elif are_times_credits(graded):
        yield which_points("question.points_times_credits", row)
    elif top:
        if most > top:
            yield Note("warning.points_past_scale", points=most, top=top)
        if 0 < (mark := rules.rules.pass_mark) <= top:
            yield Note("warning.pass_in_points", mark=mark, meant=rules.grading.mark_for(mark))
