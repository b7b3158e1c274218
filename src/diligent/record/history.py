"""A record looked back on: as it stood on an earlier day, and with its term closed.

No plan is ever stored. An earlier one is made again from the record, less what has happened since.
"""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import Any

from diligent.model.days import ONE_DAY, Log, total
from diligent.model.declaring import with_changes
from diligent.model.record import ContestEntry, CourseEntry, Record
from diligent.record.estimating import is_later_block
from diligent.record.school_rules import with_setting

NO_RESULT: dict[str, Any] = dict.fromkeys(("result", "result_points", "exam_result"))


def logged_days(record: Record) -> list[date]:
    """Return the days of the present term that have hours logged, in order."""
    logs = [*(each.studied for each in record.courses), *(each.studied for each in record.contests)]
    start = record.settings.get("start", date.min)
    return sorted({day for log in logs for day, _ in log if day and day >= start})


def first_day(record: Record) -> date | None:
    """Return the day on which the present term began, if the record shows it."""
    start: date | None = record.settings.get("start")
    return start or next(iter(logged_days(record)), None)


def courses_of_the_term(record: Record) -> list[CourseEntry]:
    """Return the courses that the present term was planned for, with their results or without.

    A newer transcript may have brought the next term's too, which have no estimates yet.
    """
    start = record.settings.get("start", date.min)
    taken = [e for e in record.courses if e.open and not e.status and e.counts is not False]
    taken = [e for e in taken if not (e.date and e.date <= start)]
    return [e for e in taken if e.has_estimates or e.has_result or e.studied] or taken


def as_it_was(record: Record, day: date) -> Record:
    """Return the record as it stood on the morning of a day."""

    def before(log: Log) -> Log:
        return tuple((when, hours) for when, hours in log if not when or when < day)

    def course(entry: CourseEntry) -> CourseEntry:
        was_ahead = entry.id in of_the_term and not (entry.date and entry.date <= day)
        outcome = NO_RESULT | {"awaited": False} if was_ahead else {}
        return with_changes(entry, studied=before(entry.studied), **outcome)

    def contest(entry: ContestEntry) -> ContestEntry:
        was_ahead = entry.date and entry.date > day
        outcome = {"won": "", "missed": False, "awaited": False} if was_ahead else {}
        return with_changes(entry, studied=before(entry.studied), **outcome)

    of_the_term = {entry.id for entry in courses_of_the_term(record)}
    courses, contests = map(course, record.courses), map(contest, record.contests)
    return replace(record, courses=tuple(courses), contests=tuple(contests))


def logged_week(record: Record, today: date) -> Fraction:
    """Return the hours a week that were logged in the present term, to half an hour.

    It is 0 if under a quarter of the days have a log: the student stopped ticking, not studying.
    """
    if not (days := logged_days(record)):
        return Fraction(0)
    first, dates = first_day(record) or days[0], (e.date for e in courses_of_the_term(record))
    ends = [*(each - ONE_DAY for each in dates if each), record.settings.get("end", days[-1])]
    length = (max(min(max(ends), today), days[-1]) - first).days + 1
    hours = record.logged_since(first) if 4 * len(days) >= length else 0
    return Fraction(round(14 * hours / length), 2)


def with_next_term(record: Record, today: date) -> Record:
    """Close the present term. Its courses keep their estimates and logs, and a new one starts.

    The new term comes off the credits of later terms. Until it has courses, it is taken to have
    as many credits as the last.
    """
    closing = {entry.id: entry for entry in courses_of_the_term(record)}
    end = record.settings.get("end", today) + ONE_DAY
    coming = [e for e in record.courses if e.open and e.is_waiting and not e.date]
    coming = [e for e in coming if e.id not in closing]
    credits = sum(entry.credits for entry in coming or closing.values())

    def closed(entry: CourseEntry) -> CourseEntry:
        if entry.id in closing:
            day = min(entry.date or end, today)
            return with_changes(entry, date=day, awaited=entry.is_waiting)
        left = entry.credits - credits
        return with_changes(entry, credits=left) if is_later_block(entry) else entry

    courses = (closed(e) for e in record.courses if not is_later_block(e) or e.credits > credits)
    record = replace(record, courses=tuple(courses))
    for key in "end", "hours", "hours_from":
        record = with_setting(record, key, None)
    record = with_setting(record, "free", record.settings.get("free", (Fraction(0),) * 7))
    return with_setting(record, "start", today)


def hours_logged(entry: CourseEntry | ContestEntry, first: date, last: date) -> Fraction:
    return total((day, hours) for day, hours in entry.studied if day and first <= day <= last)
