"""What happens as a term goes by: hours are studied, and exams and contests have results."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction

from diligent.model.declaring import with_changes
from diligent.model.record import ContestEntry, CourseEntry, Record
from diligent.record.school_rules import with_setting

Entry = CourseEntry | ContestEntry


def entry_at(record: Record, at: str) -> Entry | None:
    """Return the course or the contest of a kind and an id, such as "course/3"."""
    kind, _, wanted = at.partition("/")
    entries: tuple[Entry, ...] = record.courses if kind == "course" else record.contests
    return next((entry for entry in entries if entry.id == int(wanted)), None)


def with_entry_changed(record: Record, entry: Entry, **changes: object) -> Record:
    """Give one of a record's entries values that are known to be valid."""
    return replace(
        record,
        courses=tuple(with_changes(e, **changes) if e is entry else e for e in record.courses),
        contests=tuple(with_changes(e, **changes) if e is entry else e for e in record.contests),
    )


def with_hours_logged(record: Record, entry: Entry, hours: Fraction, day: date) -> Record:
    """Set the hours that an entry has had on a day. They come off the record's from then on."""
    log = {when: had for when, had in entry.studied if when != day}
    if hours:
        log[day] = hours
    left, first = record.hours_left, record.settings.get("hours_from")
    if left is not None and not (first and first <= day):
        record = with_setting(record, "hours", left + record.logged_since(first := day))
    record = with_entry_changed(record, entry, studied=tuple(log.items()))
    is_counting = left is not None and first and record.logged_since(first)
    return with_setting(record, "hours_from", first if is_counting else None)


def results_due(record: Record, today: date) -> Iterator[Entry]:
    """Yield each exam and contest whose date has come, and whose result is not in the record.

    A course with no date of its own has its exam once the calendar has ended.
    """
    end = record.settings.get("end", today)
    for course in record.courses:
        is_unsettled = course.is_waiting if course.open else course.awaited
        is_over = course.date <= today if course.date else end < today and course.has_estimates
        if is_over and is_unsettled and course.counts is not False:
            yield course
    for contest in record.contests:
        # A student may follow the plan into a contest without ever saying that it is entered.
        was_tried = bool(contest.studied) if contest.enter is None else contest.enter
        is_unsettled = (was_tried or contest.awaited) and not (contest.won or contest.missed)
        if contest.date and contest.date <= today and is_unsettled:
            yield contest
