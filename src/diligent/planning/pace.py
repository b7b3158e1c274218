"""How long to study on one day, and how much of that each date claims.

Wishes are reckoned in floats, but only from exact ratios, so the size of a tick changes nothing.
"""

from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

from diligent.planning.backlog import Backlog

# A light load is an hour on some days of the week. This is the order in which they join.
TURNS = (0, 4, 2, 5, 3, 1, 6)

# From tomorrow to a date: the number after the date's last task, the work, and the free time.
Stretch = tuple[int, int, int]


class Claim(NamedTuple):
    """The loose time that some `tasks` ask of today.

    So much is `wanted`, or the pace would rise. So much is `needed`, even if the day runs over.
    """

    tasks: range
    wanted: int
    needed: int


class Pace:
    """The day's `goal` of loose time, at the lowest even pace that meets every date.

    The `claims` are wishes, in the order in which to grant them. What is `owed` is a rule: the
    tasks before each of these numbers must have so much today, or they would no longer fit.
    """

    def __init__(self, backlog: Backlog, day: int) -> None:
        self._backlog, self._load, self._day = backlog, backlog.load, day
        self._free = self._load.free[day]
        self._fixed = self._free - backlog.spare[day]
        late, is_open = self._load.first_late(day), backlog.is_open[day]
        spare = list(accumulate(backlog.spare[day + 1 :], initial=0))
        every = self._stretches(0, spare, self._load.before)
        self.owed = [(stop, work - time) for stop, work, time in every if work > time]

        late_only, both = self._late_stretches(late, every)
        paced = every + late_only + both if is_open else every[: len(every) - len(late_only)]
        self._pace = max([(w + self._fixed) / (t + self._free) for _, w, t in paced], default=0)
        self.goal = self._rounded() - self._fixed

        self.claims = [
            Claim(range(late, stop), self._wanted(work, time) if is_open else 0, work - time)
            for stop, work, time in late_only
        ]
        late_need = max([0, *(claim.needed for claim in self.claims)])
        shared_need = {stop: work - time - late_need for stop, work, time in both}
        allowed = len(backlog.loose) if is_open else late
        for stop, work, time in every:
            wanted = self._wanted(work, time) if stop <= allowed else 0
            needed = max(work - time, shared_need.get(stop, 0))
            if wanted > 0 or needed > 0:
                self.claims.append(Claim(range(min(stop, allowed)), wanted, needed))
        self.claims.append(Claim(range(allowed), self.goal, 0))

    def _late_stretches(
        self, late: int, every: list[Stretch]
    ) -> tuple[list[Stretch], list[Stretch]]:
        """Return the late tasks' own, in open time, and the tightest plus each earlier date's."""
        backlog, tomorrow = self._backlog, self._day + 1
        if backlog.unfinished[-1] < late:
            return [], []
        spare = list(accumulate(backlog.open_spare[tomorrow:], initial=0))
        late_only = self._stretches(late, spare, backlog.open_before)
        _, late_work, late_time = max(late_only, key=lambda each: each[1] / (each[2] + self._free))
        both = []
        for stop, work, time in every[: -len(late_only)]:
            # The open days before this date are in both stretches, and must count once.
            end = self._load.ends[stop - 1]
            shared = backlog.open_before[end] - backlog.open_before[tomorrow]
            fixed = shared - spare[end - tomorrow]
            both.append((stop, work + late_work - fixed, time + late_time - shared))
        return late_only, both

    def _stretches(self, first: int, spare: list[int], before: list[int]) -> list[Stretch]:
        """Return one for each date, with the loose work from task `first` on, and all fixed work.

        `spare` sums the time that counts from tomorrow on, and `before` from the first day.
        """
        backlog, ends, tomorrow = self._backlog, self._load.ends, self._day + 1
        due, stretches = list(accumulate(backlog.loose, initial=0)), []
        for stop in backlog.stops[bisect_right(backlog.stops, first) :]:
            end = ends[stop - 1]
            time = before[end] - before[tomorrow]
            stretches.append((stop, due[stop] - due[first] + time - spare[end - tomorrow], time))
        return stretches

    def _wanted(self, work: int, time: int) -> int:
        """Return the whole goal for the date that sets the pace, and whole hours for another."""
        hour = self._load.hour
        if (work + self._fixed) / (time + self._free) == self._pace:
            return self.goal
        return int(work / hour - self._pace * (time / hour) + 0.5) * hour

    def _rounded(self) -> int:
        """Round to the half hour. A light share is an hour or nothing, by the day of the week."""
        hour, free = self._load.hour, self._free
        share = self._pace * (free / hour)
        if share < 1 and self._pace < 0.5:
            block = min(hour, free)
            days_a_week = round(7 * share / (block / hour))
            return block if TURNS[self._load.dates[self._day].weekday()] < days_a_week else 0
        if share > free / hour - 0.25:  # a few minutes are not worth leaving
            return free
        return min(max(int(2 * share + 0.5) * (hour // 2), hour), free)
