"""How long to study on one day, and what. Times are in ticks, and tasks and days are numbered."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate, islice

LONG_BLOCK = 3  # hours; a longer day is shared between subjects
REVISION = 2  # the most hours that a course keeps for its last days
LAST_DAYS = 2  # of those that have free time
IN_VIEW = 8  # a day chooses among so many tasks, those that are due first
# A light load is an hour on some days of the week. This is the order in which they join.
TURNS = (0, 4, 2, 5, 3, 1, 6)


class Backlog:
    """The work that is `left` of each task, to be done before the day at which it `ends`.

    The tasks are in that order, and those that are `revised` keep hours for their last days.
    `before` has the free time before each day.
    """

    def __init__(
        self, hour: int, before: list[int], left: list[int], ends: list[int], revised: list[bool]
    ) -> None:
        self.hour, self.before, self.left, self.ends = hour, before, left, ends
        self.unfinished = [task for task, time in enumerate(left) if time]
        self.by_end = dict.fromkeys(ends, 0)
        for end, time in zip(ends, left, strict=True):
            self.by_end[end] += time
        usable = [day for day in range(len(before) - 1) if before[day + 1] > before[day]] or [0]
        self.last_days_from = [
            usable[max(bisect_left(usable, end) - LAST_DAYS, 0)] if is_revised else 0
            for end, is_revised in zip(ends, revised, strict=True)
        ]

    def do(self, task: int, time: int) -> None:
        """Take time off a task. A negative time undoes work."""
        if not self.left[task]:
            self.unfinished.insert(bisect_left(self.unfinished, task), task)
        self.left[task] -= time
        self.by_end[self.ends[task]] -= time
        if not self.left[task]:
            self.unfinished.remove(task)


class StudyDay:
    """The day's load is its share of the work, at the lowest even pace that meets every date.

    For each date ahead, so much of today is `owed` to what is due by then, or it would no longer
    fit. That is a rule. So much is `wanted`, or the pace would have to rise. That is a wish.
    """

    def __init__(self, backlog: Backlog, number: int, when: date) -> None:
        self.backlog, self.number, self.hour = backlog, number, backlog.hour
        self.start, tomorrow = backlog.before[number : number + 2]
        self.spare = free = tomorrow - self.start
        self.taken: dict[int, int] = {}
        self.ends = [end for end, time in backlog.by_end.items() if time]
        self.due = list(accumulate(filter(None, backlog.by_end.values())))
        self.later = [backlog.before[end] - tomorrow for end in self.ends]

        self.work, self.time = 0, 1  # the pace, as a ratio
        self.owed: list[tuple[int, int]] = []
        for end, due, later in zip(self.ends, self.due, self.later, strict=True):
            if due * self.time > self.work * (later + free):
                self.work, self.time = due, later + free
            if due > later:
                self.owed.append((end, due - later))
        share = Fraction(free * self.work, self.time)
        self.load = self._rounded(share, when)

    def blocks(self) -> dict[int, int]:
        """Return the time for each task, which comes off the backlog."""
        rest = self.load
        while rest > 0 and (block := self._next_block(rest)):
            self._take(*block)
            rest -= _up(block[1], self.hour // 2)
        for end, owed in self.owed:
            while (short := owed - self._taken_by(end)) > 0:
                self._make_up(end, short)
        return self.taken

    def blocks_after(self, done: Sequence[int]) -> dict[int, int]:
        """Return what remains of the day's blocks. Work `done` on other things shortens them."""
        planned, remaining = self.blocks(), {}
        for task, time in planned.items():
            self.backlog.do(task, -time)
        for task, time in enumerate(done):
            if time:
                self.backlog.do(task, time)
        done_before = list(accumulate(done, initial=0))
        owed = (due - done_before[bisect_right(self.backlog.ends, end)] for end, due in self.owed)
        rest = max([sum(planned.values()) - sum(done), *owed])
        for task in sorted(planned):
            if (time := min(planned[task] - done[task], rest)) > 0:
                self.backlog.do(task, time)
                remaining[task] = time
                rest -= time
        return remaining

    def _rounded(self, share: Fraction, when: date) -> int:
        """Round to the half hour. A light share is an hour or nothing, by the day of the week."""
        hour, free = self.hour, self.spare
        if share < hour and 2 * share < free:
            block = min(hour, free)
            days_a_week = round(7 * share / block)
            return block if TURNS[when.weekday()] < days_a_week else 0
        if 4 * share > 4 * free - hour:  # a few minutes are not worth leaving
            return free
        return min(max(_nearest(int(4 * share), 2 * hour) // 4, hour), free)

    def _next_block(self, rest: int) -> tuple[int, int] | None:
        """Choose a new subject if there is one, then more of the same, and then hours kept back."""
        kept = min(self.load, REVISION * self.hour)
        choices = [(self._by_need(kept), kept), (iter(self.taken), kept)]
        if 2 * self.work > self.time:  # at a gentler pace, the last days can take more instead
            choices.append((self._by_need(0), 0))
        for tasks, keeping in choices:
            for task in tasks:
                if time := self._length(task, rest, keeping):
                    return task, time
        return None

    def _by_need(self, kept: int) -> Iterator[int]:
        """Yield first the tasks that need the largest part of the time before their dates."""
        backlog = self.backlog
        fresh = (t for t in backlog.unfinished if t not in self.taken and self._ready(t, kept))

        def need(task: int) -> int:
            time = backlog.before[backlog.ends[task]] - self.start
            return 1_000_000 * backlog.left[task] // time

        yield from sorted(islice(fresh, IN_VIEW), key=need, reverse=True)

    def _ready(self, task: int, kept: int) -> int:
        """Return the time that a task can have today, if a course keeps some for its last days."""
        left = self.backlog.left[task]
        if not kept or self.number >= self.backlog.last_days_from[task]:
            return left
        return _down(left - kept, self.hour // 2) if left - kept >= self.hour else 0

    def _length(self, task: int, rest: int, kept: int) -> int:
        """Return the length of a block that leaves no crumb of the task or of the day, or 0."""
        hour, half, left = self.hour, self.hour // 2, self.backlog.left[task]
        end, ready = self.backlog.ends[task], self._ready(task, kept)
        # Earlier dates have the first claim on the rest of the day.
        owed = max([0, *(time - self._taken_by(at) for at, time in self.owed if at < end)])
        room = rest - max(self._wanted_before(end), _up(owed, hour))
        subjects = -(-rest // (LONG_BLOCK * hour))
        even = _up(rest, subjects * half) // subjects
        time = min(even, room, ready)
        if time <= 0:
            return 0
        finishes = ready == left and left < time + hour  # worth running up to an hour over
        if finishes and left <= min(room + hour, self.spare - owed):
            return left
        if 0 < rest - time < hour <= rest - hour:  # leaves the next subject a whole hour
            time = rest - hour
        if 0 < left - time < hour:  # leaves this task a whole hour for another day
            time = _down(left - hour, half)
        shortest = 1 if task in self.taken else min(hour, self.load)
        return time if shortest <= time <= self.spare - owed else 0

    def _wanted_before(self, end: int) -> int:
        """Return, in whole hours, what the earlier dates still want of today."""
        wanted = 0
        for at, due, later in zip(self.ends, self.due, self.later, strict=True):
            if at >= end:
                break
            if (behind := (due * self.time - later * self.work) // self.time) > wanted:
                wanted = max(wanted, behind - self._taken_by(at))
        return _nearest(wanted, self.hour)

    def _make_up(self, end: int, short: int) -> None:
        """Lengthen a block if that is possible, and otherwise add one."""
        backlog = self.backlog
        begun = [task for task in self.taken if backlog.ends[task] <= end and backlog.left[task]]
        task = max(begun, key=backlog.left.__getitem__, default=backlog.unfinished[0])
        had, left = self.taken.get(task, 0), backlog.left[task]
        time = max(_up(had + short, self.hour // 2), self.hour) - had
        self._take(task, min(left if left < time + self.hour else time, self.spare))

    def _take(self, task: int, time: int) -> None:
        self.backlog.do(task, time)
        self.taken[task] = self.taken.get(task, 0) + time
        self.spare -= time

    def _taken_by(self, end: int) -> int:
        return sum(time for task, time in self.taken.items() if self.backlog.ends[task] <= end)


def _down(time: int, step: int) -> int:
    return time - time % step


def _up(time: int, step: int) -> int:
    return time + -time % step


def _nearest(time: int, step: int) -> int:
    return (2 * time + step) // (2 * step) * step
