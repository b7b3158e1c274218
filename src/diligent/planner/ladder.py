"""An open course as the solver's menus."""

from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction

from diligent.planner.model import Course, Prize, Rules
from diligent.planner.study import Estimate, value_of
from diligent.solver.menu import Menu


def whole(number: Fraction, scale: int) -> int:
    """`number * scale`, where the scale is a multiple of its denominator."""
    return number.numerator * (scale // number.denominator)


class Ladder:
    """An open course's marks that matter, with the hours and the gain of each."""

    def __init__(
        self, course: Course, estimate: Estimate, lifts: list[tuple[Prize, Fraction]], rules: Rules
    ) -> None:
        self.estimate = estimate
        lifts = [(prize, min(mark, course.ceiling)) for prize, mark in lifts]
        self.start = max([estimate.mark] + [mark for prize, mark in lifts if not prize.hours])
        self.lifts: dict[int, Fraction] = {}  # by id, as a prize's hash reads all its lifts
        for prize, mark in lifts:
            if mark > self.lifts.get(id(prize), self.start):
                self.lifts[id(prize)] = mark
        self.starts = sorted({self.start, *self.lifts.values()})
        self.aims = estimate.aims[bisect_right(estimate.aims, self.start) :]
        self._pass_mark = rules.pass_mark

        marks = [*self.starts, *self.aims]
        credits, least = course.weight * course.credits, value_of(self.start, rules)
        self.hours = [estimate.hours(mark) for mark in marks]
        self.gains = [credits * (value_of(mark, rules) - least) for mark in marks]

    @property
    def highest(self) -> Fraction:
        return max(self.starts[-1], self.estimate.top)

    def menus(
        self, ticks: int, scale: int, step: int, never: int
    ) -> tuple[list[Menu], dict[Fraction, int]]:
        """The solver's menus, and its start for each of `starts`.

        Gains are multiplied by `scale` and divided by `step`. `never` is more time than there is.
        """
        count = len(self.starts)
        times = [whole(hours, ticks) for hours in self.hours]
        gains = [whole(gain, scale) // step for gain in self.gains]

        from_aim: dict[int, Menu] = {}

        def menu(here: int, then: int) -> Menu:
            if then == len(times):
                return Menu(gains[here])
            return Menu(gains[here], times[then] - times[here], from_aim[then])

        for aim in reversed(range(count, len(times))):
            from_aim[aim] = menu(aim, aim + 1)
        menus = [] if self.start >= self._pass_mark else [from_aim.get(count, Menu(0))]
        places = {}
        for at, start in enumerate(self.starts):
            if start >= self._pass_mark:
                places[start] = len(menus)
                menus.append(menu(at, count + bisect_right(self.aims, start)))
            else:
                places[start] = times[at] - times[count] if self.aims else -never
        return menus, places

    def end(self, prizes: Iterable[Prize], more: Fraction) -> tuple[Fraction, Fraction, Fraction]:
        """The start, mark and hours, with these prizes and `more` hours than it takes to pass."""
        start = max([self.start] + [self.lifts.get(id(prize), self.start) for prize in prizes])
        spent = self.hours[self.starts.index(start)]
        aim_hours = self.hours[len(self.starts) :]
        total = more + (spent if start >= self._pass_mark else aim_hours[0])
        reached = bisect_right(aim_hours, total)
        return start, max(start, self.aims[reached - 1]) if reached else start, total - spent
