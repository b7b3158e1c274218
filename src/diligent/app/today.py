"""Today's blocks to tick off, and the log that a tick writes to."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from diligent.app.draft import Written, checked, parsed
from diligent.app.fields import Draft, entries, entry_at, is_typed_in
from diligent.app.outcomes import as_open
from diligent.model import days, values
from diligent.model.contests import Contest
from diligent.model.courses import Course
from diligent.planning.planner import Planner
from diligent.report.wording import Answer
from diligent.text.numerals import plain


class Subject(NamedTuple):
    """A course or a contest, `at` a path of the draft, with today's hours `done` and `to_do`."""

    at: str
    name: str
    done: Fraction
    to_do: Fraction


def subjects(answer: Answer, written: Written) -> list[Subject]:
    """All that can still be studied, and whatever else has had hours today."""
    term = answer.term
    assert term.days
    today, schedule = term.days.today, (answer.plan.schedule if answer.plan else None) or ()
    to_do = {
        ("contest" if block.task.is_contest else "course", block.task.position): block.hours
        for day in schedule
        if day.date == today
        for block in day.blocks
    }
    found = []
    for kind, listed in ("course", term.courses), ("contest", term.contests):
        for index, each in enumerate[Course | Contest](listed):
            done = dict(each.studied).get(today, Fraction(0))
            if done or _is_ahead(each, today):
                left = to_do.get((kind, index), Fraction(0))
                found.append(Subject(written.path_of(kind, index), each.name, done, left))
    return found


def _is_ahead(work: Course | Contest, today: date) -> bool:
    is_open = work.open if isinstance(work, Course) else not all(p.won for p in work.prizes)
    return is_open and (work.date is None or work.date > today)


def log_hours(draft: Draft, given: dict[str, str], today: date) -> None:
    """Sets a subject's hours for today. The change comes off the hours that are left."""
    entry, hours = entry_at(draft, given["at"]), checked(days.hours_of_a_day, given["hours"])
    rows = list(filter(None, entry["studied"]))
    before = sum(parsed(values.amount, had) or 0 for day, had in rows if day == str(today))
    entry["studied"] = [row for row in rows if row[0] != str(today)]
    if hours:
        _log_won_lift(draft, given["at"], today)
        entry["studied"].append([str(today), plain(hours)])
    if (left := parsed(values.amount, draft["hours"])) is not None:
        # Hours cannot go below 0. What they would have is kept, so that unticking adds none.
        left = (left or -Fraction(draft.get("overdrawn", 0))) + before - hours
        draft["hours"], draft["overdrawn"] = (plain(max(h, Fraction(0))) for h in (left, -left))


def _log_won_lift(draft: Draft, path: str, today: date) -> None:
    """A log counts from the course's own mark, but today's work starts where a won lift put it."""
    entry = entry_at(draft, path)
    prizes = (
        prize for _, each in entries(draft, "contest") for _, prize in entries(each, "prizes")
    )
    if not entry.get("open") or not any(is_typed_in(prize["lifts"]) for prize in prizes):
        return
    term, index = as_open(draft, path, today)
    ladder = Planner(term).scaled.ladders[index]
    if unlogged := ladder.estimate.hours(ladder.start) - ladder.estimate.studied:
        earlier = dict(term.courses[index].studied).get(None, Fraction(0)) + unlogged
        by_day = [row for row in entry["studied"] if row[0] not in ("", days.EARLIER)]
        entry["studied"] = [["", plain(earlier)], *by_day]
