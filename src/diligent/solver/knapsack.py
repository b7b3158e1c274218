"""The multiple-choice knapsack: take one option from each menu so as to meet a goal.

A relaxation puts a price on time. At that price every menu has a best option, and taking those
gives a plan that is nearly the best. `swaps` then searches the few changes that could improve it.
"""

from __future__ import annotations

from math import gcd
from operator import itemgetter

from diligent.solver.goal import ONLY_GAIN, ONLY_TIME, Goal
from diligent.solver.menu import FEW_CHANGES, GAIN, TIME, Worths, totals
from diligent.solver.swaps import best_swaps, remainders_allow, tighten_goal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Effort
    from diligent.solver.menu import Menu, Pick, Picks, Price, Step, SwapsFrom


class Relaxation:
    """The easier problem in which a fraction of a hull step may be taken.

    It acts as one large menu, whose `hull` has the hull steps of all menus, the steepest first.
    `like` is the relaxation of the same courses from other starts. It only saves time.
    """

    __slots__ = ("_counts", "_menus", "gain", "hull")
    _counts: dict[Step, int]
    _menus: Sequence[Menu]
    gain: int

    def __init__(self, menus: Sequence[Menu], like: Relaxation | None = None) -> None:
        self._menus = menus
        gain = 0
        counts: dict[Step, int] = {}
        if like:
            changed = [pair for pair in zip(like._menus, menus) if pair[0] is not pair[1]]
            if FEW_CHANGES * len(changed) <= len(menus):
                gain, counts = like.gain, like._counts.copy()
                for old, _ in changed:
                    gain -= old.gain
                    for step in old.hull:
                        counts[step] -= 1
                        if not counts[step]:
                            del counts[step]
                menus = [new for _, new in changed]
        for menu in menus:
            gain += menu.gain
            for step in menu.hull:
                counts[step] = counts.get(step, 0) + 1
        self.gain, self._counts = gain, counts
        # Unequal fractions differ by at least 1 / longest², so this whole-number key sorts exactly.
        longest, _ = max(counts) if counts else (0, 0)
        shift = 2 * longest.bit_length()
        by_slope = [((g << shift) // t, t * count, g * count) for (t, g), count in counts.items()]
        by_slope.sort(reverse=True)
        self.hull = [(time, gain) for _, time, gain in by_slope]

    def price(self, goal: Goal) -> Price:
        """Return the price with the tightest bound: the slope of the step that crosses the goal."""
        left = goal.gain - self.gain - 1 if goal.fastest else goal.time
        if left < 0:
            return ONLY_TIME
        for time, gain in self.hull:
            left -= gain if goal.fastest else time
            if left < 0:
                common = gcd(time, gain)
                return time // common, gain // common
        return ONLY_GAIN

    def worth(self, price: Price) -> int:
        """Return the most that any plan is worth."""
        return Worths(price)[self]


def is_price_of(menus: Sequence[Menu], best: Picks, goal: Goal) -> bool:
    """Return whether `best` has the relaxation's price: whether a tied step crosses the goal."""
    field = GAIN if goal.fastest else TIME
    amount = itemgetter(field)
    left = goal.gain - 1 if goal.fastest else goal.time
    left -= sum(map(amount, map(best.__getitem__, menus)))
    return 0 <= left < sum(map(amount, filter(None, map(best.tied.get, menus))))


def solve_knapsack(
    menus: Sequence[Menu], best: Picks, goal: Goal, effort: Effort
) -> list[Pick] | None:
    """Return the best plan that meets the goal, if any. `best` must have the relaxation's price."""
    picks = list(map(best.__getitem__, menus))
    time, gain = totals(picks)
    # From here on, times and gains are measured from the greedy plan.
    rest = Goal(goal.time - time, goal.gain - gain, goal.fastest)
    if not all(best.price):  # Only gain counts, or only time, so the greedy plan is the best.
        return picks if rest.accept(0, 0) else None

    tied = [index for index, menu in enumerate(menus) if menu in best.tied]
    if not remainders_allow(picks, tied, best.swaps, rest):
        return None

    _take_ties(picks, tied, best.swaps, rest)
    found = rest.accept(0, 0)
    if found and not remainders_allow(picks, tied, best.swaps, rest):
        return picks

    if not tighten_goal(picks, best.swaps, rest, effort):
        return picks if found else None

    swaps = best_swaps(picks, best.swaps, rest, effort)
    for index, (_, time, gain) in swaps:
        _move(picks, index, time, gain)
    return picks if found or swaps else None


def _take_ties(picks: list[Pick], tied: list[int], swaps_from: SwapsFrom, rest: Goal) -> None:
    """Make the swaps that lose nothing for as long as they fit, and take them off `rest`."""
    fastest = rest.fastest
    for index in tied:
        left = rest.gain if fastest else rest.time
        if not left:
            break
        time = gain = 0
        for loss, more_time, more_gain in swaps_from[picks[index]]:
            if loss:
                break
            if (more_gain if fastest else more_time) > left:
                if fastest:  # This swap would reach the gain, so the best plan is no slower.
                    rest.time = min(rest.time, more_time)
                break
            time, gain = more_time, more_gain
        if gain:
            _move(picks, index, time, gain)
            rest.time -= time
            rest.gain -= gain


def _move(picks: list[Pick], index: int, more_time: int, more_gain: int) -> None:
    time, gain, menu = picks[index]
    picks[index] = (time + more_time, gain + more_gain, menu)
