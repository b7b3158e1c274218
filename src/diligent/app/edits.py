"""Changes to a record that reach further than one field. A control names one in `data-edit`."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from fractions import Fraction

from diligent.app import guide_edits
from diligent.app.blocks import with_blocks_done
from diligent.app.given import Given
from diligent.app.shared_rules import from_link
from diligent.model import days, values
from diligent.model.declaring import with_changes
from diligent.model.record import CourseEntry, Record
from diligent.model.term import MOST_POINTS
from diligent.record.history import NO_RESULT, hours_logged
from diligent.record.own_formula import with_own_formula, with_rules_in_place, with_school_in_place
from diligent.record.progress import with_entry_changed, with_hours_logged
from diligent.record.results import is_bare_pass
from diligent.record.school_rules import with_school_adopted, with_school_restored
from diligent.record.weeks import with_days_given_up
from diligent.text.messages import Message

_LONG_SITTING = 12  # hours; more than that is likely to be minutes


def _marks_as_points(given: Given) -> Record:
    moved = (
        each if each.open or each.mark is None else with_changes(each, mark=None, points=each.mark)
        for each in given.record.courses
    )
    return replace(given.record, courses=tuple(moved))


def _day(given: Given) -> date:
    return given.optional("day", days.day) or given.today


def _hours(given: Given) -> Record:
    """Set a day's hours, as a tick does. Sent twice, it changes nothing more."""
    hours = given.needed("hours", days.hours_of_a_day)
    return with_hours_logged(given.record, given.entry(), hours, _day(given))


def _more_hours(given: Given) -> Record:
    entry, day = given.entry(), _day(given)
    had = hours_logged(entry, day, day)
    hours = given.needed("hours", lambda more: days.hours_of_a_day(had + values.positive(more)))
    if hours - had > _LONG_SITTING:
        given.doubt("hours", Message("today.hours_or_minutes", hours=hours - had))
    return with_hours_logged(given.record, entry, hours, day)


def _marks(given: Given) -> Record:
    """Finish each course with the mark of its final, or else with that of the `whole` course.

    A word such as Pass gives no mark. A field that is emptied takes its result back.
    """

    def on_the_scale(typed: str) -> Fraction:
        given.reading.rules.grading.mark_of(mark := values.grade(typed))
        return mark

    def finished(entry: CourseEntry) -> CourseEntry:
        if (name := f"course/{entry.id}") not in given.values:
            return entry
        word = given.values[name].strip()
        if is_bare_pass(passed := with_changes(entry, status=word, awaited=False, **NO_RESULT)):
            return passed
        mark = given.optional(name, on_the_scale)
        is_final = entry.coursework and not given.values.get(f"whole:{name}")
        results = (None, mark) if is_final else (mark, None)
        if results == (entry.result, entry.exam_result):
            return entry
        if isinstance(mark, Fraction) and 0 < mark <= MOST_POINTS:
            given.doubt(name, Message("today.mark_or_points", mark=mark))
        changes = dict(zip(("result", "exam_result"), results, strict=True))
        return with_changes(entry, awaited=False, result_points=None, **changes)

    return replace(given.record, courses=tuple(map(finished, given.record.courses)))


def _prize(given: Given) -> Record:
    """Settle a contest with the name of the `prize` that was won, or with none."""
    won = given.values["prize"]
    return with_entry_changed(given.record, given.entry(), won=won, missed=not won, awaited=False)


def _catch_up(given: Given) -> Record:
    first, more = given.needed("since", days.day), given.needed("minutes", values.amount) / 60
    missed = [first + number * days.ONE_DAY for number in range((given.today - first).days)]
    is_done = all(dict(given.record.settings.get("except", ())).get(day) == 0 for day in missed)
    return given.record if is_done else with_days_given_up(given.record, missed, more)


EDITS: dict[str, Callable[[Given], Record]] = {
    "school": lambda given: with_school_in_place(given.record, given.values["school"]),
    "own formula": lambda given: with_own_formula(given.record, given.voice.language),
    "rules": lambda given: with_rules_in_place(given.record, from_link(given.values["link"])),
    "restore school": lambda given: with_school_restored(given.record),
    "adopt school": lambda given: with_school_adopted(given.record),
    "marks as points": _marks_as_points,
    "hours": _hours,
    "more hours": _more_hours,
    "marks": _marks,
    "prize": _prize,
    "not out yet": lambda given: with_entry_changed(given.record, given.entry(), awaited=True),
    "catch up": _catch_up,
    "as planned": lambda given: with_blocks_done(given.record, given.values),
    "nothing": lambda given: given.record,
    "mean so far": guide_edits.mean_so_far,
    "term": guide_edits.term,
    "time": guide_edits.time,
    "goal": guide_edits.goal,
    "next term": guide_edits.next_term,
}
