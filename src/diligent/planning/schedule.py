"""A plan's hours, laid out day by day.

Each day is chosen from the work and the time that are left, and from nothing in the past. So a
student who follows the schedule and plans again finds the rest of it as it was.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate
from math import lcm

from diligent.model.timetable import Block, Day, Task
from diligent.planning.study_day import Backlog, StudyDay


def schedule(
    free: Mapping[date, Fraction],
    tasks: Sequence[Task],
    logged: Mapping[Task, Fraction] | None = None,
) -> tuple[Day, ...]:
    """Lay out a day for each of `free`, in order. The tasks must fit: the plan has seen to that.

    The hours `logged` on the first day have already come off its free time and off their tasks.
    """
    dates, logged = list(free), logged or {}
    tasks = sorted((t for t in tasks if dates and t.due > dates[0]), key=lambda task: task.due)
    amounts = [*free.values(), *(task.hours for task in tasks), *logged.values()]
    hour = lcm(2, *(amount.denominator for amount in amounts))

    def ticks(hours: Fraction | int) -> int:
        return hours.numerator * (hour // hours.denominator)

    # The first day is laid out as it was in the morning, so that what is done is not replaced.
    done = [ticks(logged.get(task, 0)) for task in tasks]
    times = [ticks(hours) + (0 if day else sum(done)) for day, hours in enumerate(free.values())]
    backlog = Backlog(
        hour,
        list(accumulate(times, initial=0)),
        [ticks(task.hours) + had for task, had in zip(tasks, done, strict=True)],
        [bisect_left(dates, task.due) for task in tasks],
        [not task.is_contest for task in tasks],
    )
    days = []
    for number, when in enumerate(dates):
        today = StudyDay(backlog, number, when)
        taken = today.blocks() if number or not any(done) else today.blocks_after(done)
        blocks = (Block(tasks[task], Fraction(taken[task], hour)) for task in sorted(taken))
        days.append(Day(when, free[when], tuple(blocks)))
    return tuple(days)
