"""A plan's hours, laid out day by day.

Each day is chosen from the work and the time that are left, and from nothing in the past. So a
student who follows the schedule and plans again finds the rest of it as it was.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate
from math import lcm
from operator import add

from diligent.model.timetable import Block, Day, Task
from diligent.planning.backlog import Backlog
from diligent.planning.study_day import study
from diligent.planning.workload import Workload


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

    def day(when: date, taken: dict[int, int]) -> Day:
        blocks = (Block(tasks[task], Fraction(taken[task], hour)) for task in sorted(taken))
        return Day(when, free[when], tuple(blocks))

    times, work = list(map(ticks, free.values())), [ticks(task.hours) for task in tasks]
    load = Workload(hour, dates, times, tasks, work)
    done = [ticks(logged.get(task, 0)) for task in tasks]
    return tuple(map(day, dates, _days_after(load, done) if any(done) else _days(load)))


def _days(load: Workload) -> Iterator[dict[int, int]]:
    """Yield the time for each task on each day."""
    backlog = Backlog(load)
    return (study(backlog, day) for day in range(len(load.dates)))


def _days_after(load: Workload, done: list[int]) -> Iterator[dict[int, int]]:
    """Yield what remains of the morning's blocks, then the other days.

    Work that was `done` on other things shortens the blocks, as far as the dates allow.
    """
    hour, dates, tasks = load.hour, load.dates, load.tasks
    free, *later = load.free
    morning = Workload(hour, dates, [free + sum(done), *later], tasks, [*map(add, load.work, done)])
    planned = next(_days(morning))
    due = zip(accumulate(load.work), load.ends, strict=True)
    owed = max(work - (load.before[end] - free) for work, end in due)
    rest = max(sum(planned.values()) - sum(done), owed)
    remaining, left = {}, list(load.work)
    for task in sorted(planned):
        if (time := min(planned[task] - done[task], rest)) > 0:
            remaining[task] = time
            left[task] -= time
            rest -= time
    yield remaining
    yield from _days(Workload(hour, dates[1:], later, tasks, left))
