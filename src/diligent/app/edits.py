"""Changes to a record that reach further than one field.

A control names one in `data-edit`. One that tells what happened, as of today, is in `data-record`.
Its values have the course or contest that it is about, `at` a kind and an id such as "course/3".
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from diligent.app.form_to_record import checked
from diligent.model import days, values
from diligent.model.declaring import with_changes
from diligent.model.record import ContestEntry, Record
from diligent.record.progress import Entry, with_entry_changed, with_hours_logged
from diligent.record.school_rules import with_school, with_school_adopted, with_school_restored
from diligent.schools.overlay import rules_in_force
from diligent.text.errors import InputError
from diligent.text.messages import Message

Given = dict[str, str]


def entry_at(record: Record, at: str) -> Entry:
    kind, _, wanted = at.partition("/")
    for entry in record.courses if kind == "course" else record.contests:
        if entry.id == int(wanted):
            return entry
    raise InputError(Message("app.mend_first"))


def _marks_as_points(record: Record, _: str) -> Record:
    moved = (
        each if each.open or each.mark is None else with_changes(each, mark=None, points=each.mark)
        for each in record.courses
    )
    return replace(record, courses=tuple(moved))


def _hours(record: Record, entry: Entry, given: Given, today: date) -> Record:
    return with_hours_logged(record, entry, checked(days.hours_of_a_day, given["hours"]), today)


def _mark(record: Record, entry: Entry, given: Given, _: date) -> Record:
    """Finish a course with the mark of its final, or else with that of the `whole` course."""
    mark = checked(values.grade, given["mark"])
    checked(lambda _: rules_in_force(record).grading.mark_of(mark), "")
    is_final = getattr(entry, "coursework", ()) and not given.get("whole")
    key = "exam_result" if is_final else "result"
    return with_entry_changed(record, entry, awaited=False, **{key: mark})


def _prize(record: Record, entry: Entry, given: Given, _: date) -> Record:
    """Settle a contest with the name of the `prize` that was won, or with none."""
    assert isinstance(entry, ContestEntry)
    won = given["prize"]
    return with_entry_changed(record, entry, won=won, missed=not won, awaited=False)


EDITS: dict[str, Callable[[Record, str], Record]] = {
    "school": with_school,
    "restore school": lambda record, _: with_school_restored(record),
    "adopt school": lambda record, _: with_school_adopted(record),
    "marks as points": _marks_as_points,
}
EVENTS: dict[str, Callable[[Record, Entry, Given, date], Record]] = {
    "hours": _hours,
    "mark": _mark,
    "prize": _prize,
    "not out yet": lambda record, entry, *_: with_entry_changed(record, entry, awaited=True),
}
