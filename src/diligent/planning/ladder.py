"""An open course as the solver's menus."""

from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from diligent.model.contests import Prize
from diligent.model.courses import Course
from diligent.model.estimates import Estimate
from diligent.model.results import PlannedCourse
from diligent.model.scoring import Prizes, Scoring
from diligent.solver.menu import Menu


def whole(number: Fraction, scale: int) -> int:
    """Return `number * scale`, where the scale is a multiple of its denominator."""
    return number.numerator * (scale // number.denominator)


class Offer(NamedTuple):
    """A prize, in the contest of this index, lifts a course to the mark."""

    contest: int
    prize: Prize
    mark: Fraction


class Ladder:
    """The marks at which an open course can start or end, with the hours and the gain of each.

    `start` is where it stands now, with the lifts of won prizes. `starts` adds those of new ones.
    Gains are measured from the start.
    """

    def __init__(
        self,
        course: Course,
        estimate: Estimate,
        lifts: Iterable[Offer],
        scoring: Scoring,
    ) -> None:
        self.estimate = estimate
        self._pass_mark = estimate.pass_mark
        self._lifts = sorted(
            (Offer(contest, prize, estimate.lifted_to(mark)) for contest, prize, mark in lifts),
            key=lambda lift: (-lift.mark, not lift.prize.won),
        )
        self.start, _ = self.start_with({})
        self.starts = sorted({self.start, *(max(self.start, lift.mark) for lift in self._lifts)})
        above = bisect_right(estimate.aims, self.start)
        self.aims, costs = estimate.aims[above:], estimate.costs[above:]

        marks = [*self.starts, *self.aims]
        now = scoring.gain(course, self.start)
        self.hours = [*map(estimate.spent, self.starts), *costs]
        self.gains = [scoring.gain(course, mark) - now for mark in marks]

    @property
    def highest(self) -> Fraction:
        return max(self.starts[-1], self.estimate.top)

    @property
    def needs_a_prize(self) -> bool:
        """Whether study alone cannot pass it."""
        return max(self.start, self.estimate.top) < self._pass_mark

    @property
    def now(self) -> Fraction:
        """Its mark with no more study."""
        return self.estimate.bought(self.start)

    def start_with(self, prizes: Prizes) -> tuple[Fraction, Offer | None]:
        """Return the start with these prizes and those already won, and the lift that gives it."""
        for lift in self._lifts:
            is_earned = lift.prize.won or prizes.get(lift.contest) is lift.prize
            if is_earned and lift.mark > self.estimate.mark:
                return lift.mark, lift
        return self.estimate.mark, None

    def next_step(self, planned: PlannedCourse) -> Fraction | None:
        """Return the hours from a planned mark to the next aim that gains more, if there is one."""
        marks = [*self.starts, *self.aims]
        gain = self.gains[marks.index(planned.mark or Fraction(0))]
        spent = self.hours[marks.index(planned.start or Fraction(0))] + planned.hours
        aims = range(len(self.starts), len(marks))
        return next((self.hours[at] - spent for at in aims if self.gains[at] > gain), None)

    def passes_unlifted(self, hours: Fraction) -> bool:
        """Say whether so many hours of study pass the course if no new prize is won."""
        if self.start >= self._pass_mark:
            return True
        return bool(self.aims) and self.hours[len(self.starts)] - self.hours[0] <= hours

    def menus(
        self, ticks: int, gains: list[int], never: int
    ) -> tuple[list[Menu], dict[Fraction, int]]:
        """Return the solver's menus, and its start for each of `starts`.

        `gains` are its own, in the solver's units. `never` is more time than there is.
        """
        count = len(self.starts)
        times = [whole(hours, ticks) for hours in self.hours]

        from_aim: dict[int, Menu] = {}

        def menu(gain: int, spent: int, then: int) -> Menu:
            return (
                Menu(gain, times[then] - spent, from_aim[then]) if then in from_aim else Menu(gain)
            )

        for aim in reversed(range(count, len(times))):
            from_aim[aim] = menu(gains[aim], times[aim], aim + 1)
        menus: list[Menu] = []
        places = {}
        for at, start in enumerate(self.starts):
            above = count + bisect_right(self.aims, start)
            unpaid = bisect_right(times, times[at], above)  # the log may have paid for some aims
            if start >= self._pass_mark or unpaid > above:
                places[start] = len(menus)
                menus.append(menu(gains[unpaid - 1 if unpaid > above else at], times[at], unpaid))
            else:  # the solver takes a start below 0 as the time that a pass still needs
                menus = [from_aim.get(count, Menu(0))]
                places[start] = times[at] - times[count] if self.aims else -never
        return menus, places

    def end(self, start: Fraction, more: Fraction) -> tuple[Fraction, Fraction]:
        """Return the mark and the hours of study, given `more` hours than it takes to pass."""
        spent = self.hours[self.starts.index(start)]
        aim_hours = self.hours[len(self.starts) :]
        total = more + (spent if start >= self._pass_mark else max(spent, aim_hours[0]))
        reached = bisect_right(aim_hours, total)
        return max(start, self.aims[reached - 1]) if reached else start, total - spent
