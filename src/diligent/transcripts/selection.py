"""The courses and contests in transcripts, by the student's rules and answers."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import count
from typing import NamedTuple

from diligent.model.checks import Checks, CureError
from diligent.model.declaring import with_changes
from diligent.model.grading import Grading
from diligent.model.group_tree import Tree
from diligent.model.names import CourseNames, code_key
from diligent.model.record import ContestEntry, CourseEntry, Record
from diligent.model.remarks import Finding, Findings, LeftOut, Note, leave_out
from diligent.model.rules import Group
from diligent.model.selectors import Selector
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message, Place, Question
from diligent.text.spelling import folded
from diligent.transcripts.columns import past_the_scale
from diligent.transcripts.contests import read_contests
from diligent.transcripts.courses import CourseReader, notes_on_rows
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.mark_parts import parts_of_marks
from diligent.transcripts.row_filters import RowFilters, known_headers
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript
from diligent.transcripts.words import fits, means

_NEXT_SCALE = 1.25  # a school's own scale may reach 4.3 or 5 where a common one has 4


class Selection(NamedTuple):
    """What transcripts add to a record. `courses` has each file's entries, and `rows` their rows.

    `groups` are those that its contests name, and that nothing declares.
    """

    courses: list[list[CourseEntry]]
    rows: dict[int, TableRow]
    contests: tuple[ContestEntry, ...]
    groups: list[Group]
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
    kept, aside, findings = _sorted_rows(rows, decisions, rules, filters)
    findings = [*unknown_columns(transcripts, rules), *findings]
    # An unclear date matters only with a calendar, which a lasting record may get later.
    dates = DateReader(rules.rows.date_order, today, stored is not None or rules.has_calendar)
    ids = count(max((entry.id for entry in record.courses), default=-1) + 1)
    reader = CourseReader(rules, filters.groups, ids, stored)
    counting, unused = set(map(id, kept)), DateReader(None, today, are_used=False)
    courses, rows_by_id = [], dict[int, TableRow]()
    for transcript in transcripts:
        courses.append(entries := list[CourseEntry]())
        for row in (row for row in transcript.rows if not row.table.of_contests):
            counts = decisions.get(row.place) if decisions else None
            if id(row) in counting:
                read, found = reader.read(row, dates, counts)
                findings += found
            elif id(row) in aside and (aside[id(row)] or stored is not None):
                read, _ = reader.read(row, unused, counts, status=aside[id(row)])
            else:
                continue
            entries += read
            rows_by_id |= {entry.id: row for entry in read}
    findings += notes_on_rows(row for row in kept if not row.table.of_contests)
    every = ((entry, rows_by_id[entry.id]) for entries in courses for entry in entries)
    findings += _points_past_the_scale([pair for pair in every if id(pair[1]) in counting], rules)

    known = CourseNames([*record.names, *(row.name for row in rows if not row.table.of_contests)])
    prizes, checks = [row for row in kept if row.table.of_contests], Checks()
    found_contests, groups = read_contests(
        prizes, known, Tree(rules.rules, filters.groups), dates, checks
    )
    first = max((entry.id for entry in record.contests), default=-1) + 1
    contests = tuple(with_changes(each, id=at) for at, each in enumerate(found_contests, first))
    findings += (*checks.problems, *dates.notes())
    return Selection(courses, rows_by_id, contests, groups, Findings(findings))


def _sorted_rows(
    rows: Sequence[TableRow],
    decisions: Mapping[Place, bool],
    rules: RulesInForce,
    filters: RowFilters,
) -> tuple[list[TableRow], dict[int, str], list[Finding]]:
    """Return the rows to read, the student's other attempts, and why each other row is left out.

    Those attempts are given by their rows' ids, each with any words by which the file voids it.
    """
    parts, checks = parts_of_marks(rows), Checks()
    kept, aside = [], {}
    filtered: list[Finding] = []
    others: list[Finding] = []
    for row in rows:
        decision = decisions.get(row.place) if decisions else None
        by_filter = None if decision else filters.row_left_out(row)
        is_read = decision is None and not by_filter and id(row) not in parts
        void = None if decision else _void(row, rules.grading, checks if is_read else Checks())
        if decision or (is_read and not void):
            kept.append(row)
            continue
        if id(row) not in parts and not filters.is_someone_elses(row):
            aside[id(row)] = void[0] if void and (is_read or rules.is_update) else ""
        if by_filter:
            filtered.append(by_filter)
        elif decision is False:
            others.append(leave_out(row.label, "left_out.switched_off", row.place))
        else:
            why = parts.get(id(row)) or (void and void[1])
            others.append(LeftOut(row.label, why.at(row.place)))  # type: ignore[union-attr]
    for role in "student", "person":
        kept, questions = _of_one_student(kept, role)
        checks.problems += questions
    return kept, aside, [*filtered, *others, *checks.problems]


def unknown_columns(transcripts: Sequence[Transcript], rules: RulesInForce) -> Iterator[Message]:
    """Refuse each header that the setting `column` names in vain."""
    tables = [table for transcript in transcripts for table in transcript.tables]
    checks = Checks().key("column")
    for header in dict.fromkeys(pair.value for pair in rules.rows.column):
        if "column" not in rules.standing and not any(t.labelled(folded(header)) for t in tables):
            cure = known_headers(tables)
            checks.add("table.no_such_header", key="column", header=header, cure=cure)
    yield from checks.problems


def _void(row: TableRow, grading: Grading, checks: Checks) -> tuple[str, Message] | None:
    """Return the words by which the file itself says that a row does not count, and the reason."""
    for role, voiding in ("void", "yes"), ("valid", "no"):
        for column in row.filled(role):
            if means(row.under(column), voiding):
                return _voiding_cell(row, column.header, row.under(column))
            if not means(row.under(column), "yes", "no"):
                row.refuse(column, CureError("cure.yes_or_no"), checks)
    for column in row.table.having(""):
        if fits(f"{column.header}={row.under(column)}", "void_cell"):
            return _voiding_cell(row, column.header, row.under(column))
    word = row.marked("void") or row.excuse
    if word and not grading.knows(word) and not row.table.of_contests:
        return word, Message("left_out.marked", row.place, word=word)
    return None


def _voiding_cell(row: TableRow, header: str, text: str) -> tuple[str, Message]:
    return f"{header}={text}", Message("left_out.void", row.place, header=header, text=text)


def _of_one_student(rows: list[TableRow], role: str) -> tuple[list[TableRow], list[Question]]:
    """Ask which student is meant. Reading goes on with the first, to find any other problems."""
    students: dict[str, TableRow] = {}
    for row in rows:
        students.setdefault(code_key(row.text(role)), row)
    students.pop("", None)
    if len(students) < 2:
        return rows, []
    key, first = next(iter(students.items()))
    header, found = first.table.chosen[role][0].header, [r.text(role) for r in students.values()]
    question = Question(
        f"question.which_{role}",
        first.table.place,
        setting="only",
        choices=[f"{header}={text}" for text in found],
        header=header,
        count=len(found),
        students=found,
        # The first student is no likelier than any other.
        answer=Message("question.student_to_fill", header=header),
    )
    return [row for row in rows if code_key(row.text(role)) in ("", key)], [question]


def _points_past_the_scale(
    courses: Sequence[tuple[CourseEntry, TableRow]], rules: RulesInForce
) -> Iterator[Message]:
    """Check for the wrong scale, or a pass mark in points, where a table gives grade points."""
    points = [(p, row) for entry, row in courses if (p := entry.points or entry.result_points)]
    points = [(each, row) for each, row in points if row.text("points")]
    if points and (top := rules.grading.top_points):
        most, row = max(points, key=lambda pair: pair[0])
        if most > top * _NEXT_SCALE:
            yield past_the_scale(row, top)
        elif most > top:
            yield Note("warning.points_past_scale", points=most, top=top)
        if 0 < (mark := rules.rules.pass_mark) <= top:
            yield Note("warning.pass_in_points", mark=mark, meant=rules.grading.mark_for(mark))
