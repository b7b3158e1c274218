"""An open course as the solver's menus."""

from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction

from diligent.planner.model.parts import Course, Prize
from diligent.planner.model.scoring import Scoring
from diligent.planner.solving.study import Estimate
from diligent.solver.menu import Menu


def whole(number: Fraction, scale: int) -> int:
    """`number * scale`, where the scale is a multiple of its denominator."""
    return number.numerator * (scale // number.denominator)


class Ladder:
    """The marks at which an open course can start or end, with the hours and the gain of each.

    `start` is where it stands now, with the lifts of won prizes. `starts` adds those of new ones.
    """

    def __init__(
        self,
        course: Course,
        estimate: Estimate,
        lifts: Iterable[tuple[Prize, Fraction]],
        pass_mark: Fraction,
        scoring: Scoring,
    ) -> None:
        self.estimate = estimate
        self._pass_mark = pass_mark
        self._ceiling = course.ceiling
        self._lifts = sorted(
            ((prize, min(mark, course.ceiling)) for prize, mark in lifts),
            key=lambda lift: (-lift[1], not lift[0].won),
        )
        self.start, _ = self.start_with(())
        self.starts = sorted({self.start, *(self.lifted_to(mark) for _, mark in self._lifts)})
        self.aims = estimate.aims[bisect_right(estimate.aims, self.start) :]

        marks = [*self.starts, *self.aims]
        now = scoring.gain(course, self.start)
        self.hours = [estimate.hours(mark) for mark in marks]
        self.gains = [scoring.gain(course, mark) - now for mark in marks]

    @property
    def highest(self) -> Fraction:
        return max(self.starts[-1], self.estimate.top)

    def lifted_to(self, mark: Fraction) -> Fraction:
        """The start that one more lift gives."""
        return max(self.start, min(mark, self._ceiling))

    def start_with(self, prizes: Iterable[Prize]) -> tuple[Fraction, Prize | None]:
        """The start with these prizes and those already won, and the prize that gives it."""
        earned = set(map(id, prizes))  # two contests may offer equal prizes
        for prize, mark in self._lifts:
            if (prize.won or id(prize) in earned) and mark > self.estimate.mark:
                return mark, prize
        return self.estimate.mark, None

    def passes_unlifted(self, hours: Fraction) -> bool:
        """Whether so many hours of study pass the course if no new prize is won."""
        if self.start >= self._pass_mark:
            return True
        return bool(self.aims) and self.hours[len(self.starts)] - self.hours[0] <= hours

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
            else:  # the solver takes a start below 0 as the time that a pass still needs
                places[start] = times[at] - times[count] if self.aims else -never
        return menus, places

    def end(self, start: Fraction, more: Fraction) -> tuple[Fraction, Fraction]:
        """The mark and the hours of study, given `more` hours than it takes to pass."""
        spent = self.hours[self.starts.index(start)]
        aim_hours = self.hours[len(self.starts) :]
        total = more + (spent if start >= self._pass_mark else aim_hours[0])
        reached = bisect_right(aim_hours, total)
        return max(start, self.aims[reached - 1]) if reached else start, total - spent
