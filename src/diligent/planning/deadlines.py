"""A plan against the calendar."""

from collections.abc import Iterator, Mapping
from datetime import date
from fractions import Fraction

from diligent.model.days import Days
from diligent.model.results import Plan
from diligent.model.term import Term
from diligent.model.timetable import Deadline, Task
from diligent.planning.ladder import Ladder


def tasks_of(plan: Plan, days: Days) -> list[Task]:
    """Return the open courses, even those that take no hours, and the prizes still to win."""
    courses = [
        Task(course.name, False, at, course.hours, days.due(course.due), bool(course.due))
        for at, course in enumerate(plan.courses)
        if course.open
    ]
    return courses + [
        Task(prize.name, True, prize.id.contest, prize.hours, days.due(prize.due), bool(prize.due))
        for prize in plan.contests
        if not prize.won
    ]


def logged_today(tasks: list[Task], term: Term, days: Days) -> dict[Task, Fraction]:
    """Return the hours that each task has already had on the first of the days."""
    first = next(iter(days.free), None)
    return {
        task: hours
        for task in tasks
        for when, hours in (term.contests if task.is_contest else term.courses)[
            task.position
        ].studied
        if when and when == first
    }


def hours_due(tasks: list[Task], when: date) -> Fraction:
    return sum((task.hours for task in tasks if task.due <= when), Fraction(0))


def deadlines(
    plan: Plan, tasks: list[Task], days: Days, ladders: Mapping[int, Ladder]
) -> Iterator[Deadline]:
    """Yield a deadline for each date still to come."""
    hours = Fraction(0)
    next_steps: list[Fraction] = []  # the hours to the next aim of each course due so far
    for when in sorted({task.due for task in tasks}):
        due = [task for task in tasks if task.due == when]
        hours += sum(task.hours for task in due)
        for task in due:
            course = None if task.is_contest else plan.courses[task.position]
            if course and (step := ladders[task.position].next_step(course)):
                next_steps.append(step)
        if when > days.today:
            free = days.before(when)
            fitting = [step for step in next_steps if step <= free - hours]
            # With nothing left to aim for, a date is full only if the plan takes all of its time.
            is_full = not fitting if next_steps else 0 < free == hours
            next_steps = fitting  # what this date rules out is no use before a later one
            yield Deadline(when, tuple(task.name for task in due), hours, free, is_full)
