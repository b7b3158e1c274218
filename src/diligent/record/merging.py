"""Puts a transcript's rows into a record's courses: each into the entry that it is, or as new."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from diligent.model import values
from diligent.model.checks import Checks, CureError, argument
from diligent.model.courses import OF_A_PLAN, Course
from diligent.model.declaring import settings_of, with_changes
from diligent.model.names import course_key, term_numbers
from diligent.model.record import CourseEntry, Record, next_id
from diligent.model.remarks import Note
from diligent.record.changes import ESTIMATES, shown_result
from diligent.record.earlier_answers import earlier_attempts
from diligent.record.joining import Joined, has_same_result, join
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message, Place, Question
from diligent.transcripts.row_filters import RowFilters
from diligent.transcripts.selection import Selection
from diligent.transcripts.table import TableRow

Matches = Mapping[str, int | None]  # by a row's label: its course's id, or None if it is new

NEW = "new"  # in an answer, in place of a course's number
_MOST_PAIRS = 100_000  # of names to compare; no student's plan comes near it
_FROM_A_ROW = (*settings_of(Course).keys() - {"name"}, "code", "term", "counts")
_OF_A_RESULT = ("mark", "points", "open", "later")


class Merged(NamedTuple):
    """The courses, the `rows` behind them by their ids, and the `findings` on unclear rows."""

    courses: tuple[CourseEntry, ...]
    rows: dict[int, TableRow]
    findings: list[Message]


def merge_rows(
    record: Record, selection: Selection, rules: RulesInForce, filters: RowFilters, matches: Matches
) -> Merged:
    """Merge each file's rows in turn. A row that could be either of two courses is asked about."""

    def claim(row: CourseEntry) -> tuple[bool, list[int], int]:
        """Rank a row. A course in progress is most likely the latest of the rows that count."""
        counts = not row.status and not filters.row_left_out(selection.rows[row.id])
        return counts, term_numbers(row.term), row.id

    courses, table_rows, checks = list(record.courses), dict[int, TableRow](), Checks()
    labels = {row_label(row.place) for row in selection.rows.values()} if matches else set()
    for label in sorted(matches.keys() - labels):
        checks.key("match").add("update.no_such_row", row=label)
    for rows in selection.courses:
        told = _of_earlier_attempts(record, rows) | _answered(matches, courses, rows, checks)
        joined = Joined({}, {}, {})
        with checks:
            joined = join(courses, sorted(rows, key=claim, reverse=True), rules, told)
        checks.problems += _which_courses(rows, joined)
        table_rows |= {joined.same.get(row.id, row).id: selection.rows[row.id] for row in rows}
        clear = [row for row in rows if row.id not in joined.unclear]
        courses = _with_rows(courses, clear, joined, rules)
    first_new = next_id(record.courses)
    unlisted = [entry for entry in courses if entry.id not in table_rows]
    added = [entry for entry in courses if entry.id >= first_new]
    notes = *_like_names(unlisted, added), *_sums_of_courses(unlisted, added)
    notes += tuple(_later_blocks(unlisted, added))
    return Merged(tuple(courses), table_rows, [*checks.problems, *notes])


def row_label(place: Place) -> str:
    """Return the name by which an answer refers to a row, such as "marks.csv:7"."""
    return ":".join(str(step.name) for step in place if step.kind != "course")


def checked_matches(texts: Sequence[str]) -> Matches:
    """Check answers such as "marks.csv:7=3", in which courses are numbered from 1."""

    def match(text: object) -> tuple[str, int | None]:
        row, _, course = str(text).rpartition("=")
        if not row or not (course == NEW or course.isdecimal()):
            raise CureError("cure.form", form=Message("setting.match_form"))
        return row, None if course == NEW else values.count(course) - 1

    return dict(argument(lambda given: values.each("match", match, given), "match", texts) or ())


def _answered(
    matches: Matches, courses: list[CourseEntry], rows: list[CourseEntry], checks: Checks
) -> dict[int, CourseEntry | None]:
    """Return the course that the student says each row is. No course can be two rows."""
    free = {course.id: course for course in courses}
    told: dict[int, CourseEntry | None] = {}
    # Of the attempts on one row, the last is the one that an answer is about.
    for label, row in {row_label(row.origin): row for row in rows if matches}.items():
        if label not in matches:
            continue
        number = matches[label]
        if number is None or number in free:
            told[row.id] = None if number is None else free.pop(number)
        else:
            checks.key("match").add("update.no_such_course", row=label, number=number + 1)
    return told


def _of_earlier_attempts(record: Record, rows: list[CourseEntry]) -> dict[int, CourseEntry | None]:
    """Mark as new each row of which the record has kept only a remark."""
    earlier, new = earlier_attempts(record), []
    for row in rows if earlier else ():
        attempt = course_key(row.name), row.mark or Fraction(0)
        if attempt in earlier:
            earlier.remove(attempt)
            new.append(row.id)
    return dict.fromkeys(new)


def _which_courses(rows: list[CourseEntry], joined: Joined) -> Iterator[Question]:
    for row in rows:
        if courses := joined.unclear.get(row.id):
            label, numbers = row_label(row.origin), [course.id + 1 for course in courses]
            yield Question(
                "question.which_course",
                row.origin,
                setting="match",
                choices=[f"{label}={number}" for number in (*numbers, NEW)],
                answer=Message("question.course_to_fill", row=label),
                name=row.name,
                row=label,
                courses=list(map(_described, courses)),
            )


def _like_names(unlisted: list[CourseEntry], added: list[CourseEntry]) -> Iterator[Note]:
    """Point out each new course that may be one to which the student gave another name."""
    for own, row in product(unlisted, added) if len(unlisted) * len(added) <= _MOST_PAIRS else ():
        if own.imported and not own.term == row.term != "":
            continue
        if own.is_waiting:
            is_like = _abbreviates(course_key(own.name), course_key(row.name))
        else:
            is_like = own.outcome == row.outcome and course_key(own.name) != course_key(row.name)
        if is_like and own.credits == row.credits:
            answer = f"{row_label(row.origin)}={own.id + 1}"
            yield Note("update.like_name", name=row.name, own=own.name, answer=answer)


def _sums_of_courses(unlisted: list[CourseEntry], added: list[CourseEntry]) -> Iterator[Note]:
    """Point out a "GPA so far", whose courses may now be listed one by one as well."""
    most = max((entry.credits for entry in added if not entry.is_waiting), default=None)
    for own in (entry for entry in unlisted if not entry.imported and entry.mark is None):
        if most and own.is_finished and own.points is not None and own.credits > most:
            yield Note("update.sum_of_courses", name=own.name, credits=own.credits)


def _later_blocks(unlisted: list[CourseEntry], added: list[CourseEntry]) -> Iterator[Note]:
    """Point out a block of later credits, of which the new courses may have been part."""
    credits = [entry.credits for entry in added]
    for own in unlisted if credits else ():
        if own.later and own.credits > max(credits):
            yield Note("update.later_block", name=own.name, credits=own.credits, added=sum(credits))


def _abbreviates(short: str, name: str) -> bool:
    """Say whether a name has all the letters of a shorter one in order, as 高等数学 has 高数's."""
    letters = iter(name)
    return len(short) < len(name) and all(letter in letters for letter in short)


def _described(entry: CourseEntry) -> Message:
    state = shown_result(entry) or Message("update.later" if entry.later else "update.in_progress")
    facts = [each for each in (entry.code, entry.term, state) if each]
    return Message(
        "update.course", number=entry.id + 1, name=entry.name, count=entry.credits, facts=facts
    )


def _with_rows(
    courses: list[CourseEntry], rows: list[CourseEntry], joined: Joined, rules: RulesInForce
) -> list[CourseEntry]:
    """Put each row into its entry, or add it: last, unless its course has a later attempt."""
    row_of = {joined.same[row.id].id: row for row in rows if row.id in joined.same}

    def is_later(entry: CourseEntry, row: CourseEntry) -> bool:
        if entry.id in row_of:  # the file lists both, so its order holds
            return row_of[entry.id].id > row.id
        return term_numbers(entry.term) > term_numbers(row.term) > []

    added_before: dict[int | None, list[CourseEntry]] = defaultdict(list)
    for row in rows:
        if row.id not in joined.same:
            attempts = joined.related.get(row.id, [])
            later = (entry.id for entry in attempts if is_later(entry, row))
            added_before[next(later, None)].append(_like_its_course(row, attempts))
    merged = []
    for entry in courses:
        merged += added_before[entry.id]
        merged.append(_with_row(entry, row_of[entry.id], rules) if entry.id in row_of else entry)
    return merged + added_before[None]


def _like_its_course(row: CourseEntry, attempts: list[CourseEntry]) -> CourseEntry:
    """Give a new attempt the group and the weight of the last one, unless its row has its own."""
    lacking = (key for key in ("group", "weight") if attempts and getattr(row, key) is None)
    changes = {key: getattr(attempts[-1], key) for key in lacking}
    return with_changes(row, **changes) if changes else row


def _with_row(entry: CourseEntry, row: CourseEntry, rules: RulesInForce) -> CourseEntry:
    """Return the entry with what its row says. A blank erases nothing."""
    declared = settings_of(CourseEntry)
    changes = {k: getattr(row, k) for k in _FROM_A_ROW if getattr(row, k) != declared[k].default}
    cells = dict(entry.cells) | dict(row.cells)
    changes |= {"cells": tuple(cells.items()), "imported": True, "source": row.source}
    if not row.code and course_key(row.name) != course_key(entry.name):
        changes["name"] = row.name  # the student has matched them, and the next row must match too
    if entry.is_waiting and row.is_waiting:
        return with_changes(entry, **_while_waiting(entry, row, changes), resit=row.resit)
    # The estimates for a course that is finished are out of date.
    for key in (*_OF_A_RESULT, *ESTIMATES) if row.is_waiting else _OF_A_RESULT:
        changes.pop(key, None)
    if not row.is_waiting:
        changes |= {"resit": row.resit, "passed": row.passed}
        if not has_same_result(entry, row, rules):
            changes |= _result_for(entry, row)
    return with_changes(entry, **changes)


def _while_waiting(entry: CourseEntry, row: CourseEntry, changes: dict[str, Any]) -> dict[str, Any]:
    """Fit a row's changes to a course that has no result yet."""
    if row.later and entry.open:  # the row is out of date
        return {key: value for key, value in changes.items() if key not in _OF_A_RESULT}
    if entry.later and (not row.later or row.outcome != (None, None)):
        # What was expected of it gives way, and is no start for a course whose term has come.
        return {"later": row.later, "open": not row.later, "mark": None, "points": None} | changes
    if row.usual and entry.usual and row.usual.mark is None:
        return changes | {"usual": entry.usual._replace(hours=row.usual.hours)}
    # A course has one kind of estimate or the other.
    return changes | {"study": row.study, "usual": row.usual} if row.study or row.usual else changes


def _result_for(entry: CourseEntry, row: CourseEntry) -> dict[str, Any]:
    """Put a row's result beside the entry's estimates or, with none, in the place of its mark."""
    has_plan = any(getattr(entry, key) for key in OF_A_PLAN) or entry.ceiling != 100
    was_planned = entry.has_result or entry.has_estimates or (entry.open and has_plan)
    mark, points = row.outcome
    changes: dict[str, Any] = {"status": row.status, "awaited": False, "later": False}
    if not was_planned:
        changes["open"] = False
    if row.status:
        return changes | {"mark": None, "points": None} if entry.later else changes
    if was_planned:
        return changes | {"result": mark, "result_points": points}
    return changes | {"mark": mark, "points": points}
