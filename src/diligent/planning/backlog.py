"""The work and the time that are left, as a schedule goes from day to day."""

from itertools import accumulate

from diligent.planning.fixed_hours import FixedHours
from diligent.planning.workload import MOST_SUBJECTS, Workload


class Backlog:
    """Each task's work is either `fixed` on a day or `loose`. A day's other time is `spare`.

    Late tasks keep to the days outside exam weeks, which are *open*.
    """

    def __init__(self, load: Workload) -> None:
        self.load, self.fixed = load, FixedHours(load)
        self.loose = self.fixed.unfixed
        self.unfinished = [task for task, work in enumerate(load.work) if work]
        self.stops: list[int] = []  # for each date, the number after its last unfinished task
        self.spare = [
            free - sum(fixed.values()) for free, fixed in zip(load.free, self.fixed.on, strict=True)
        ]
        self.is_open = [not closed for closed in load.in_exam_week]
        open_free = (free * is_open for free, is_open in zip(load.free, self.is_open, strict=True))
        self.open_before = list(accumulate(open_free, initial=0))
        self.open_spare = [self._open_spare(day) for day in range(len(load.dates))]

    def start(self, day: int) -> dict[int, int]:
        """Return the fixed hours of a day, which count as done from here on."""
        days = self.fixed.days
        left = [task for task in self.unfinished if self.loose[task] or days[task]]
        if left != self.unfinished or not day:
            self.unfinished = left
            self.stops = list({self.load.tasks[task].due: task + 1 for task in left}.values())
        for course in self.fixed.on[day]:
            days[course].pop()
        return self.fixed.on[day]

    def movable(self, course: int, day: int) -> int:
        """Return the length of a course's next fixed hour, if this day may have it instead.

        A course with too few hours for every week would otherwise wait for its last weeks.
        """
        days = self.fixed.days[course]
        if len(days) < 2 or self.fixed.skipped.get(course, -1) < day:
            return 0
        time = self.fixed.on[days[-1]][course]
        return time if self.loose[course] < time else 0

    def do(self, task: int, time: int) -> None:
        """Take time off a task's loose work, and if that is too little, its next fixed hour too."""
        if time > self.loose[task]:
            self.fixed.skipped[task] = day = self.fixed.days[task].pop()
            moved = self.fixed.on[day].pop(task)
            self.loose[task] += moved
            self.spare[day] += moved
            self.open_spare[day] = self._open_spare(day)
        self.loose[task] -= time

    def _open_spare(self, day: int) -> int:
        """Return the spare time of an open day, if one more subject would have a block in it."""
        spare, subjects = self.spare[day], len(self.fixed.on[day])
        fits = not subjects or (subjects < MOST_SUBJECTS and spare >= self.load.hour)
        return spare if fits and self.is_open[day] else 0
