"""What to study on one day, in blocks of a sensible length."""

from bisect import bisect, bisect_left
from collections.abc import Iterator
from itertools import accumulate

from diligent.planning.backlog import Backlog
from diligent.planning.pace import Claim, Pace
from diligent.planning.workload import MOST_SUBJECTS

LONG_BLOCK = 3  # hours; a longer day is shared between subjects
REVISION = 2  # the most loose hours that an exam keeps until its last fixed one
IN_VIEW = 24  # a block is chosen among so many tasks, those that are due first
GOLDEN = 0.6180339887498949  # the fractions of its multiples spread evenly, in any run of them


def study(backlog: Backlog, day: int) -> dict[int, int]:
    """Return the time for each task on the next day of a backlog, and take it off."""
    fixed = backlog.start(day)
    if backlog.spare[day] and backlog.unfinished:
        return StudyDay(backlog, day, fixed).filled()
    return fixed


class StudyDay:
    """A day's `blocks`: its fixed hours, and the loose time that is `added` to them."""

    def __init__(self, backlog: Backlog, day: int, fixed: dict[int, int]) -> None:
        self.backlog, self.load, self.day, self.hour = backlog, backlog.load, day, backlog.load.hour
        self.pace, self.spare = Pace(backlog, day), backlog.spare[day]
        self.blocks = dict(fixed)
        self.added: dict[int, int] = {}
        self.rest = self.pace.goal

    def filled(self) -> dict[int, int]:
        """Return the blocks, once the claims are granted and all that is owed is added."""
        for task in sorted(self.blocks):  # less than an hour would be a crumb on any other day
            if 0 < (loose := self.backlog.loose[task]) < self.hour and loose <= self._room(task):
                self._add(task, loose)
        for claim in self.pace.claims:
            self._grant(claim)
        for stop, owed in self.pace.owed:
            while self.spare and (short := owed - self._added_to(range(stop))) > 0:
                self._make_up(stop, short)
        return self.blocks

    def _grant(self, claim: Claim) -> None:
        """Add to the claim's tasks until it is met, or there is no good block for them."""
        while self.spare and (claim.needed > 0 or min(claim.wanted, self.rest) > 0):
            added = self._added_to(claim.tasks)
            short = max(min(claim.wanted - added, self.rest), claim.needed - added)
            if short <= 0:
                return
            # More for the earliest tasks hurts no date, but late ones take only what they claim.
            time = max(_up(short, self.hour // 2), 0 if claim.tasks.start else self.rest)
            if not (block := self._next_block(claim.tasks, min(time, self.spare))):
                return
            self._add(*block)

    def _next_block(self, tasks: range, time: int) -> tuple[int, int] | None:
        """Choose a block, or else lengthen the shortest. Hours kept for revision go last."""
        hour, unfinished, in_view = self.hour, self.backlog.unfinished, []
        if not self.blocks or (len(self.blocks) < MOST_SUBJECTS and time >= hour):
            first = bisect_left(unfinished, tasks.start)
            in_view = [task for task in unfinished[first : first + IN_VIEW] if task in tasks]
        parts = -(-time // (LONG_BLOCK * hour))
        even = min(_up(time, parts * hour // 2) // parts, time)
        begun = sorted(filter(tasks.__contains__, self.blocks), key=self.blocks.__getitem__)
        for kept in (max(min(REVISION * hour, self.pace.goal), 0), 0):
            for task in self._in_turn(in_view):
                most = min(even, LONG_BLOCK * hour - self.blocks.get(task, 0))
                if most > 0 and (length := self._length(task, most, kept)):
                    return task, length
            for task in begun:
                if length := self._length(task, min(time, hour), kept):
                    return task, length
        return None

    def _length(self, task: int, time: int, kept: int) -> int:
        """Return a length near `time` that is no crumb and leaves none of the task, or 0."""
        backlog, hour, room = self.backlog, self.hour, self._room(task)
        loose, is_new = backlog.loose[task], task not in self.blocks
        if is_new and (moved := backlog.movable(task, self.day)):
            return next((length for length in (moved + loose, moved) if length <= room), 0)
        shortest = min(hour, self.load.free[self.day]) if is_new else 1
        time = min(max(time, shortest), room)
        if kept and backlog.fixed.days[task] and self.load.tasks[task].is_exam:
            time = min(time, _down(loose - kept, hour // 2))
        elif loose < time + hour:  # worth running up to an hour over
            # Less than an hour waits for a fixed hour, if there is one that it can join.
            if loose <= room and all(backlog.spare[d] < loose for d in backlog.fixed.days[task]):
                return loose
            time = loose if loose <= room else min(time, _down(loose - hour, hour // 2))
        return time if time >= shortest else 0

    def _in_turn(self, tasks: list[int]) -> Iterator[int]:
        """Yield tasks in an order set by the date, so each leads in proportion to its pace."""
        backlog, load, day = self.backlog, self.load, self.day
        paces = {}
        for task in tasks:
            work = backlog.loose[task]
            if work < self.hour and backlog.movable(task, day):
                work += (len(backlog.fixed.days[task]) - 1) * self.hour
            if work:
                paces[task] = work / (load.before[load.ends[task]] - load.before[day])
        point = (load.dates[day].toordinal() * GOLDEN + len(self.blocks) / MOST_SUBJECTS) % 1
        while paces:
            sums = list(accumulate(paces.values()))
            task = list(paces)[bisect(sums, point * sums[-1], hi=len(sums) - 1)]
            yield task
            del paces[task]

    def _make_up(self, stop: int, short: int) -> None:
        """Lengthen a block if that is possible, and otherwise add one."""
        loose = self.backlog.loose
        if begun := [task for task in self.blocks if task < stop and loose[task]]:
            task = max(begun, key=loose.__getitem__)
        else:
            task = next(task for task in self.backlog.unfinished if loose[task])
        had = self.blocks.get(task, 0)
        time = max(_up(had + short, self.hour // 2), self.hour) - had
        self._add(task, min(loose[task] if loose[task] < time + self.hour else time, self.spare))

    def _room(self, task: int) -> int:
        """Return the spare time that is not owed to earlier dates."""
        room = self.spare
        for stop, owed in self.pace.owed:
            if stop > task:
                break
            room = min(room, self.spare - owed + self._added_to(range(stop)))
        return room

    def _added_to(self, tasks: range) -> int:
        return sum([time for task, time in self.added.items() if task in tasks])

    def _add(self, task: int, time: int) -> None:
        self.backlog.do(task, time)
        self.blocks[task] = self.blocks.get(task, 0) + time
        self.added[task] = self.added.get(task, 0) + time
        self.spare -= time
        self.rest -= time


def _down(time: int, step: int) -> int:
    return time - time % step


def _up(time: int, step: int) -> int:
    return time + -time % step
