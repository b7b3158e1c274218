"""The time and the work that a schedule starts from, as whole numbers."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from itertools import accumulate

from diligent.model.timetable import Task

MOST_SUBJECTS = 3  # in a day
WEEK = 7


class Workload:
    """The `free` time of each day, and the `work` of each task, in ticks: `hour` to the hour.

    Days and tasks go by their numbers, and the tasks are in the order of their dates. Each is to be
    done before the day at which it `ends`. A *late* task is due after the last exam.
    """

    def __init__(
        self, hour: int, dates: list[date], free: list[int], tasks: Sequence[Task], work: list[int]
    ) -> None:
        self.hour, self.dates, self.free, self.tasks, self.work = hour, dates, free, tasks, work
        self.before = list(accumulate(free, initial=0))
        self.ends = [bisect_left(dates, task.due) for task in tasks]
        exams = [task.due.toordinal() for task in tasks if task.is_exam]
        exam_weeks = {exam - back for exam in set(exams) for back in range(1, WEEK + 1)}
        self.in_exam_week = [when.toordinal() in exam_weeks for when in dates]
        self._last_exam = max(exams, default=0)
        self._first_late = sum(task.due.toordinal() <= self._last_exam for task in tasks)

    def first_late(self, day: int) -> int:
        """Return the number from which tasks are late. None is, once the exams are over."""
        exams_ahead = self.dates[day].toordinal() < self._last_exam
        return self._first_late if exams_ahead else len(self.tasks)
