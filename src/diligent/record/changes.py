"""What a newer row changes in a course's entry, and the list of all that an update changed."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from diligent.model.courses import Course
from diligent.model.declaring import settings_of, with_changes
from diligent.model.record import CourseEntry, Record
from diligent.record.joining import has_same_result
from diligent.record.terms import Reading
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message

_OF_A_RESULT = ("name", "mark", "points", "open")
_OF_A_PLAN = ("studied", "min_mark", "date")
_ESTIMATES = ("mark", "study", "coursework", *_OF_A_PLAN)


def with_row(entry: CourseEntry, row: CourseEntry, rules: RulesInForce) -> CourseEntry:
    """Return the entry with what its row says. It keeps its name, estimates and mark."""
    settings = settings_of(CourseEntry)
    given = {key: getattr(row, key) for key in (*settings_of(Course), "code", "term", "counts")}
    changes = {key: value for key, value in given.items() if value != settings[key].default}
    changes |= {"cells": tuple((dict(entry.cells) | dict(row.cells)).items())}
    changes |= {"imported": True, "source": row.source}
    if entry.is_waiting and row.is_waiting:
        return with_changes(entry, **changes | {"name": entry.name, "resit": row.resit})
    changes = {key: value for key, value in changes.items() if key not in _OF_A_RESULT}
    if row.is_waiting:  # and the estimates of a course that is finished are out of date
        return with_changes(entry, **{k: changes[k] for k in changes if k not in _ESTIMATES})
    changes["resit"] = row.resit
    if not has_same_result(entry, row, rules):
        changes |= _result_for(entry, row)
    return with_changes(entry, **changes)


def _result_for(entry: CourseEntry, row: CourseEntry) -> dict[str, Any]:
    """Put a row's result beside the entry's estimates or, with none, in the place of its mark."""
    mark, points = _result(row)
    changes: dict[str, Any] = {"status": row.status, "awaited": False}
    if row.status:
        return changes | ({} if _was_planned(entry) else {"open": False})
    if _was_planned(entry):
        return changes | {"result": mark, "result_points": points}
    return changes | {"mark": mark, "points": points, "open": False}


def _was_planned(entry: CourseEntry) -> bool:
    has_plan = any(getattr(entry, key) for key in _OF_A_PLAN) or entry.ceiling != 100
    return entry.has_result or entry.has_estimates or (entry.open and has_plan)


def _result(entry: CourseEntry) -> tuple[Fraction | None, Fraction | None]:
    return (entry.result, entry.result_points) if entry.has_result else (entry.mark, entry.points)


def changes_between(old: Record, new: Record, reading: Reading) -> Iterator[Message]:
    """Yield a message for each course or contest that is new, finished or corrected."""
    before = {entry.id: entry for entry in old.courses}
    reasons = {row.why.place: row.why.at(()) for row in reading.findings.left_out}
    counted = {course.id for _, course in reading.counted}
    for entry in new.courses:
        was, now = before.get(entry.id), _shown(entry)
        named = {"name": entry.name, "course": _named(entry)}
        if was is None and entry.id not in counted and entry.origin in reasons:
            yield Message("update.left_out", why=reasons[entry.origin], **named)
        elif was is None:
            yield Message("update.added" if now else "update.opened", result=now, **named)
        elif was.is_waiting and now:
            yield Message("update.finished", result=now, **named)
        elif (then := _shown(was)) != now:
            yield Message("update.corrected", before=then, result=now, **named)
        if was and was.credits != entry.credits:
            yield Message("update.credits", before=was.credits, credits=entry.credits, **named)
        if was and was.is_waiting and not now and _estimates(was) != _estimates(entry):
            yield Message("update.estimates", **named)
    for contest in new.contests[len(old.contests) :]:
        yield Message("update.contest", name=contest.name)


def _estimates(entry: CourseEntry) -> list[object]:
    return [getattr(entry, key) for key in _ESTIMATES]


def _named(entry: CourseEntry) -> Message | str:
    return Message("common.aside", text=entry.name, aside=entry.term) if entry.term else entry.name


def _shown(entry: CourseEntry) -> Message | None:
    """Return an entry's result as a student would say it, or None while there is none."""
    if entry.is_waiting:
        return None
    mark, points = _result(entry)
    if entry.status or mark is not None:
        return Message("common.text", text=entry.status or mark)
    if points is None:
        return Message("explain.on_the_final", mark=entry.exam_result)
    return Message("explain.earns", count=points)
