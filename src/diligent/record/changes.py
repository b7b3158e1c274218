"""The list of what an update has changed, with a message for each change."""

from collections.abc import Iterator

from diligent.model.courses import MAKE_IT_OPEN, OF_A_PLAN
from diligent.model.names import course_key
from diligent.model.record import CourseEntry, Record
from diligent.record.results import is_deferred
from diligent.record.terms import Reading
from diligent.text.messages import Message

ESTIMATES = ("mark", *MAKE_IT_OPEN, *OF_A_PLAN)


def changes_between(old: Record, before: Reading, new: Record, after: Reading) -> list[Message]:
    """Compare two records, given what each comes to."""
    entries = {entry.id: entry for entry in old.courses}
    was_counted = {course.id for _, course in before.counted}
    marks = {course.id: course.mark for _, course in after.counted}
    reasons = {row.why.place: row.why.at(()) for row in after.findings.left_out}
    remarked = {course_key(row.name) for row in old.left_out}
    changes = []
    for entry in new.courses:
        was, result = entries.get(entry.id), shown_result(entry)
        why = None if entry.id in marks else reasons.get(entry.origin)
        if was is None and not why and result:
            changes.append(_about(entry, "update.added", result=result))
        elif was is None and not why:
            state = Message("update.added_later" if entry.later else "update.added_open")
            changes.append(_about(entry, "update.opened", state=state))
        elif was is None:
            if course_key(entry.name) not in remarked:
                changes.append(_about(entry, "update.left_out", why=why))
        else:
            # A plan that was saved without its rows has a retake's mark as the rules had cut it.
            is_uncut = not (was.imported or was.is_waiting) and was.mark == marks.get(entry.id, -1)
            is_dropped = why and entry.id in was_counted
            if not is_uncut and not (is_dropped and entry.status):  # whose reason gives the status
                changes += _of_result(was, entry)
            changes += _of_details(was, entry)
            if is_dropped:
                changes.append(_about(entry, "update.dropped", why=why))
    added = new.contests[len(old.contests) :]
    return changes + [Message("update.contest", name=contest.name) for contest in added]


def shown_result(entry: CourseEntry) -> Message | None:
    """Return an entry's result as a student would say it, or None while there is none."""
    if entry.is_waiting:
        return None
    mark, points = entry.outcome
    if entry.status or mark is not None:
        return Message("common.text", text=entry.status or mark)
    if points is None:
        return Message("explain.on_the_final", mark=entry.exam_result)
    return Message("explain.earns", count=points)


def _of_result(was: CourseEntry, entry: CourseEntry) -> Iterator[Message]:
    before, result = shown_result(was), shown_result(entry)
    if result and result != before and (not before or is_deferred(was)):
        yield _about(entry, "update.finished", result=result)
    elif result != before:
        yield _about(entry, "update.corrected", before=before, result=result)
    elif None not in (was.outcome[1], entry.outcome[1]) and was.outcome[1] != entry.outcome[1]:
        before, result = (Message("explain.earns", count=e.outcome[1]) for e in (was, entry))
        yield _about(entry, "update.corrected", before=before, result=result)


def _of_details(was: CourseEntry, entry: CourseEntry) -> Iterator[Message]:
    if was.name != entry.name:
        yield _about(entry, "update.renamed", before=was.name)
    if was.credits != entry.credits:
        yield _about(entry, "update.credits", before=was.credits, credits=entry.credits)
    if entry.is_waiting and was.later != entry.later:
        state = Message("update.now_later" if entry.later else "update.now_open")
        yield _about(entry, "update.opened", state=state)
    elif entry.is_waiting and any(getattr(was, key) != getattr(entry, key) for key in ESTIMATES):
        yield _about(entry, "update.estimates")


def _about(entry: CourseEntry, kind: str, **values: object) -> Message:
    course = Message("common.aside", text=entry.name, aside=entry.term) if entry.term else None
    return Message(kind, name=entry.name, course=course or entry.name, **values)
