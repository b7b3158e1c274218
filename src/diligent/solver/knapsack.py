"""One option from each menu, within a goal: the multiple-choice knapsack.

A relaxation puts a price on time. At that price every menu has a best option, and taking those
gives a plan that is nearly the best. `swaps` then searches the few changes that could improve it.
"""

from __future__ import annotations

from math import gcd

from diligent.solver.goal import ONLY_GAIN, ONLY_TIME, Effort, Goal
from diligent.solver.memo import Memo
from diligent.solver.swaps import best_swaps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Price

    Step = tuple[int, int]  # further time, further gain
    Option = tuple[int, int, int]  # minus its worth at some price, time, gain


class Menu:
    """The options of one group: the quickest, and steps from each to the next. None is negative."""

    __slots__ = ("gain", "hull", "steps", "time")

    def __init__(self, time: int, gain: int, steps: Sequence[Step]) -> None:
        while steps and not steps[0][0]:
            gain += steps[0][1]
            steps = steps[1:]
        self.time = time
        self.gain = gain
        self.steps = steps

        # A step that pays at least as well as the one before is only ever taken together with it.
        hull: list[Step] = []
        for time, gain in steps:
            while hull and gain * hull[-1][0] >= hull[-1][1] * time:
                earlier_time, earlier_gain = hull.pop()
                time += earlier_time
                gain += earlier_gain
            hull.append((time, gain))
        if hull and not hull[-1][1]:
            hull.pop()
        self.hull = hull


def worths_at(price: Price) -> Memo[Menu, int]:
    """What the best option of each menu is worth."""
    per_gain, per_time = price

    def worth(menu: Menu) -> int:
        total = per_gain * menu.gain - per_time * menu.time
        for time, gain in menu.hull:
            profit = per_gain * gain - per_time * time
            if profit <= 0:
                break
            total += profit
        return total

    return Memo(worth)


def options_at(price: Price) -> Memo[Menu, list[Option]]:
    """The options of each menu, the best first and the quicker first among equals."""
    per_gain, per_time = price

    def options(menu: Menu) -> list[Option]:
        time, gain = menu.time, menu.gain
        found = [(per_time * time - per_gain * gain, time, gain)]
        for more_time, more_gain in menu.steps:
            time += more_time
            gain += more_gain
            found.append((per_time * time - per_gain * gain, time, gain))
        found.sort()
        return found

    return Memo(options)


class Relaxation:
    """The easier problem in which a part of a hull step may be taken."""

    __slots__ = ("gain", "steps", "time")

    def __init__(self, menus: Sequence[Menu]) -> None:
        time = gain = 0
        counts: dict[Step, int] = {}
        for menu in menus:
            time += menu.time
            gain += menu.gain
            for step in menu.hull:
                counts[step] = counts.get(step, 0) + 1
        self.time = time
        self.gain = gain
        # Unequal fractions differ by at least 1 / longest², so this whole-number key sorts exactly.
        shift = 2 * max(counts)[0].bit_length() if counts else 0
        self.steps = sorted(
            [((g << shift) // t, t * count, g * count) for (t, g), count in counts.items()],
            reverse=True,
        )

    def price(self, goal: Goal) -> Price:
        """The price that gives the tightest bound: that of the step at which the goal is met."""
        left = goal.gain - self.gain - 1 if goal.fastest else goal.time - self.time
        if left < 0:
            return ONLY_TIME
        for _, time, gain in self.steps:
            left -= gain if goal.fastest else time
            if left < 0:
                common = gcd(time, gain)
                return time // common, gain // common
        return ONLY_GAIN

    def worth(self, price: Price) -> int:
        """The most that any plan is worth."""
        per_gain, per_time = price
        total = per_gain * self.gain - per_time * self.time
        for _, time, gain in self.steps:
            profit = per_gain * gain - per_time * time
            if profit <= 0:
                break
            total += profit
        return total


def pack(
    offers: Sequence[list[Option]], price: Price, goal: Goal, effort: Effort
) -> list[Option] | None:
    """The best plan that meets the goal, as one option from each offer; None if there is none.

    `price` is the relaxation's price for this goal, and `offers` are the menus' options at it.
    """
    picks = [options[0] for options in offers]
    time = sum([pick[1] for pick in picks])
    gain = sum([pick[2] for pick in picks])
    if price in (ONLY_GAIN, ONLY_TIME):
        return picks if goal.accept(time, gain) else None

    # Options that tie with the best lose nothing, so take them for as long as they fit.
    axis, left = (2, goal.gain - gain) if goal.fastest else (1, goal.time - time)
    for index, options in enumerate(offers):
        if len(options) > 1 and options[1][0] == options[0][0]:
            first = pick = options[0]
            for option in options:
                if option[0] != first[0] or option[axis] - first[axis] > left:
                    break
                pick = option
            picks[index] = pick
            left -= pick[axis] - first[axis]
            time += pick[1] - first[1]
            gain += pick[2] - first[2]
    found = goal.accept(time, gain)

    beyond = Goal(goal.time - time, goal.gain - gain, goal.fastest)
    swaps = best_swaps(offers, picks, price, beyond, effort)
    for index, (loss, more_time, more_gain) in swaps:
        cost, time, gain = picks[index]
        picks[index] = (cost + loss, time + more_time, gain + more_gain)
    return picks if found or swaps else None
