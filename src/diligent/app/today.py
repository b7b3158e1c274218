"""Today's blocks, to tick off."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from diligent.model.contests import Contest
from diligent.model.courses import Course
from diligent.report.wording import Answer


class Subject(NamedTuple):
    """A course or a contest, `at` a kind and an id, with today's hours `done` and `to_do`."""

    at: str
    name: str
    done: Fraction
    to_do: Fraction


def subjects(answer: Answer) -> list[Subject]:
    """List all that can still be studied, and whatever else has had hours today."""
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
                found.append(Subject(f"{kind}/{each.id}", each.name, done, left))
    return found


def _is_ahead(work: Course | Contest, today: date) -> bool:
    is_open = work.open if isinstance(work, Course) else not all(p.won for p in work.prizes)
    return is_open and (work.date is None or work.date > today)
