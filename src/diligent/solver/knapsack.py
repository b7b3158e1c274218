"""One option from each menu, within a goal: the multiple-choice knapsack.

A relaxation puts a price on time. At that price every menu has a best option, and taking those
gives a plan that is nearly the best. `swaps` then searches the few changes that could improve it.
"""

from __future__ import annotations

from math import gcd

from diligent.solver.goal import ONLY_GAIN, ONLY_TIME, Goal
from diligent.solver.swaps import best_swaps, within_reach

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Effort, Price
    from diligent.solver.menu import Menu, Pick, Picks, Step


class Relaxation:
    """The easier problem in which a part of a hull step may be taken."""

    __slots__ = ("gain", "steps")

    def __init__(self, menus: Sequence[Menu]) -> None:
        gain = 0
        counts: dict[Step, int] = {}
        for menu in menus:
            gain += menu.gain
            for step in menu.hull:
                counts[step] = counts.get(step, 0) + 1
        self.gain = gain
        # Unequal fractions differ by at least 1 / longest², so this whole-number key sorts exactly.
        shift = 2 * max(counts)[0].bit_length() if counts else 0
        self.steps = sorted(
            [((g << shift) // t, t * count, g * count) for (t, g), count in counts.items()],
            reverse=True,
        )

    def price(self, goal: Goal) -> Price:
        """The price that gives the tightest bound: that of the step at which the goal is met."""
        left = goal.gain - self.gain - 1 if goal.fastest else goal.time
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
        total = per_gain * self.gain
        for _, time, gain in self.steps:
            profit = per_gain * gain - per_time * time
            if profit <= 0:
                break
            total += profit
        return total


def pack(menus: Sequence[Menu], best: Picks, goal: Goal, effort: Effort) -> list[Pick] | None:
    """The best plan that meets the goal, if any. `best` is at the relaxation's price for it."""
    picks = list(map(best.__getitem__, menus))
    time = sum([pick[0] for pick in picks])
    gain = sum([pick[1] for pick in picks])
    rest = Goal(goal.time - time, goal.gain - gain, goal.fastest)
    if not all(best.price):  # time is free, or nothing else counts
        return picks if rest.accept(0, 0) else None

    tied = [index for index, menu in enumerate(menus) if menu in best.tied]
    if not within_reach(picks, tied, best.swaps, rest):
        return None

    # Options that tie with a pick lose nothing, so take them for as long as they fit.
    for index in tied:
        axis, left = (2, rest.gain) if goal.fastest else (1, rest.time)
        if not left:
            break
        time = gain = 0
        for swap in best.swaps[picks[index]]:
            if swap[0] or swap[axis] > left:
                if goal.fastest and not swap[0]:  # this one reaches the gain, so none may be slower
                    rest.time = min(rest.time, swap[1])
                break
            _, time, gain = swap
        if gain:
            _move(picks, index, time, gain)
            rest.time -= time
            rest.gain -= gain
    found = rest.accept(0, 0)
    if found and not within_reach(picks, tied, best.swaps, rest):
        return picks

    swaps = best_swaps(picks, best.swaps, rest, effort)
    for index, (_, time, gain) in swaps:
        _move(picks, index, time, gain)
    return picks if found or swaps else None


def _move(picks: list[Pick], index: int, more_time: int, more_gain: int) -> None:
    time, gain, menu = picks[index]
    picks[index] = (time + more_time, gain + more_gain, menu)
