"""The hour that each course keeps for its last days, and for every week before them.

These are chosen from the last day backwards, and no choice looks at an earlier day. So they stay
where they are as the days pass, and nobody needs to remember which course has had its week.
"""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from diligent.planning.workload import MOST_SUBJECTS, WEEK, Workload

LAST_DAYS = 3  # before an exam, for revision
WEEKS_COMPARED = 3  # a weekday is taken to have the most time that it has in so many later weeks


class FixedHours:
    """The time that is fixed `on` each day for each course, and the `days` of each, latest first.

    A course has a turn every week. One that runs out of hours, or whose hour an earlier date needs,
    has `skipped` that turn, and skips all before it.
    """

    def __init__(self, load: Workload) -> None:
        self._load = load
        self.on: list[dict[int, int]] = [{} for _ in load.dates]
        self.days: list[list[int]] = [[] for _ in load.tasks]
        self.skipped: dict[int, int] = {}
        self.unfixed = list(load.work)
        due = dict(zip(load.ends, accumulate(load.work), strict=True))
        self._ends = list(due)
        self._to_spare = [load.before[end] - work for end, work in due.items()]
        self._turns: dict[int, int] = {}  # the Monday of each course's next turn, in their order
        self._last_hour = len(load.dates)  # the nearest day that has a course's last hour

        courses = [n for n, task in enumerate(load.tasks) if load.work[n] and not task.is_contest]
        ending: list[int] = []
        for day in reversed(range(len(load.dates))):
            while courses and load.ends[courses[-1]] > day:
                ending.append(courses.pop())
            if load.free[day]:
                if ending:
                    self._fix_last_hours(day, ending)
                self._fix_weekly_hours(day)

    def _fix_last_hours(self, day: int, ending: list[int]) -> None:
        """Give the courses that have no hour yet their last one, and exams before the others."""
        load = self._load

        def is_revision(course: int) -> bool:
            task = load.tasks[course]
            return task.is_exam and (task.due - load.dates[day]).days <= LAST_DAYS

        for course in sorted(self._allowed(day, ending), key=is_revision, reverse=True):
            most = MOST_SUBJECTS if is_revision(course) else MOST_SUBJECTS - 1
            if len(self.on[day]) >= self._places(load.free[day], most):
                break
            ending.remove(course)
            if time := min(load.hour, load.free[day], self._room(day, course)):
                self._fix(day, course, time)
                self._turns[course], self._last_hour = self._monday(day), day

    def _fix_weekly_hours(self, day: int) -> None:
        """Give the day its share of the courses that have had no turn later in the week."""
        load, monday, free = self._load, self._monday(day), self._load.free[day]
        waiting = self._allowed(day, [c for c, turn in self._turns.items() if turn != monday])
        if not waiting:
            return
        # The earlier days may be past, so later weeks stand in. Monday is left for the overflow.
        earlier = [
            max(load.free[start : start + WEEKS_COMPARED * WEEK : WEEK], default=0)
            for start in range(day + WEEK + 1 - load.dates[day].weekday(), day + WEEK)
        ]
        usual = MOST_SUBJECTS - 1  # so that the day can still choose one
        # A course's last day is left to it if the week allows, and so is part of the day before.
        share = min(-(-len(waiting) * free // (free + sum(earlier))), usual, self._last_hour - day)
        overflow = len(waiting) - sum(self._places(time, usual) for time in earlier)
        count = min(max(share, overflow), self._places(free, MOST_SUBJECTS) - len(self.on[day]))
        late, time = load.first_late(day), min(load.hour, free)
        # Late courses go first, since the earlier days may be closed to them.
        for course in sorted(waiting, key=late.__gt__)[:count]:
            del self._turns[course]
            self._turns[course] = monday
            if course not in self.skipped and self._room(day, course) >= time:
                self._fix(day, course, time)
            else:
                self.skipped.setdefault(course, day)

    def _allowed(self, day: int, courses: list[int]) -> list[int]:
        late = self._load.first_late(day)
        return [c for c in courses if c < late] if self._load.in_exam_week[day] else courses

    def _places(self, free: int, most: int) -> int:
        return min(free // self._load.hour or bool(free), most)

    def _monday(self, day: int) -> int:
        when = self._load.dates[day]
        return when.toordinal() - when.weekday()

    def _dates_between(self, day: int, course: int) -> slice:
        ends = self._ends
        return slice(bisect_right(ends, day), bisect_left(ends, self._load.ends[course]))

    def _room(self, day: int, course: int) -> int:
        """Return the most that a course can have on a day, if the earlier dates are to be met."""
        return min([self.unfixed[course], *self._to_spare[self._dates_between(day, course)]])

    def _fix(self, day: int, course: int, time: int) -> None:
        between = self._dates_between(day, course)
        self._to_spare[between] = [spare - time for spare in self._to_spare[between]]
        self.on[day][course] = time
        self.days[course].append(day)
        self.unfixed[course] -= time
