"""The calendar as the solver's chain of budgets."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction
from math import floor
from typing import NamedTuple

from diligent.model.days import Days
from diligent.solver.instance import Dates
from diligent.solver.problem import Prize


class Work(NamedTuple):
    """A course or a contest: when it is due, and the most time that it can take."""

    due: date
    most: int


class Budgets:
    """`dates` are those on which anything is due, in order."""

    def __init__(
        self,
        days: Days,
        ticks: int,
        courses: Sequence[Work],
        contests: Sequence[Work],
        prizes: Mapping[Prize, date],
    ) -> None:
        self._days, self._ticks, self._courses, self._prizes = days, ticks, courses, prizes
        self._work = [*courses, *contests]
        self.dates = sorted({each.due for each in self._work})

    def free(self, more_a_day: Fraction | int = 0) -> list[int]:
        """Return the time before each date."""
        return [floor(self._days.before(each, more_a_day) * self._ticks) for each in self.dates]

    def chain(self, free: Sequence[int]) -> tuple[Dates | None, int]:
        """Return the solver's dates and the most time, given the time before the first dates.

        A budget that cannot bind is left out, since the solver is quickest with none.
        """
        most = sum(each.most for each in self._work)
        most = min(most, free[-1]) if len(free) == len(self.dates) > 0 else most
        kept: dict[date, int] = {}
        later = most
        for when, budget in reversed(list(zip(self.dates, free, strict=False))):
            if budget < min(later, sum(each.most for each in self._work if each.due <= when)):
                kept = {when: budget} | kept
                later = budget
        if not kept:
            return None, most
        dates = list(kept)
        courses = [bisect_left(dates, each.due) for each in self._courses]
        prizes = {prize: bisect_left(dates, due) for prize, due in self._prizes.items()}
        return Dates(list(kept.values()), courses, prizes), most
