"""The price of time at which the linear relaxation just meets a goal."""

from __future__ import annotations

from bisect import bisect_right, insort
from math import gcd
from operator import attrgetter
from typing import TYPE_CHECKING

from diligent.solver.goal import ONLY_GAIN, ONLY_TIME
from diligent.solver.many.relaxed import PARTS

if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Effort, Goal, Price
    from diligent.solver.many.relaxed import Relaxed, RelaxedPlan
    from diligent.solver.problem import Contest

FINENESS = 1 << 10  # Prices are scaled up, so that whole numbers can hold parts of a worth.
MOST_TRIES = 16


class Prices:
    """The best relaxed plans lie on a concave curve of score against time.

    The slope between the known plans on either side of a goal is a first guess at the price. The
    best plan at that price either confirms it, or lies between them and gives a better guess.
    """

    def __init__(self, relaxed: Relaxed, contests: Sequence[Contest]) -> None:
        self._relaxed, self._contests = relaxed, contests
        self._plans: dict[Price, RelaxedPlan] = {}
        self._curve: list[RelaxedPlan] = []

    def at(self, price: Price, effort: Effort) -> RelaxedPlan:
        if price not in self._plans:
            plan = self._plans[price] = self._relaxed.solve(self._contests, price, effort)
            if not any(
                known.time <= plan.time and known.score >= plan.score for known in self._curve
            ):
                self._curve = [k for k in self._curve if k.time < plan.time or k.score > plan.score]
                insort(self._curve, plan, key=attrgetter("time"))
        return self._plans[price]

    def for_goal(self, goal: Goal, effort: Effort) -> tuple[Price, int]:
        """The price, and about how much time the prizes of the best plan will take."""
        for _ in range(MOST_TRIES):
            price, prize_time = self._guess(goal)
            if price in self._plans:
                break
            self.at(price, effort)
        return price, prize_time

    def lowest(self) -> Price | None:
        """The lowest price of time that is known to be above 0."""
        if len(self._curve) < 2:
            return None
        low, high = self._curve[-2:]
        return (high.time - low.time) * FINENESS, (high.score - low.score) * FINENESS

    def _guess(self, goal: Goal) -> tuple[Price, int]:
        curve = self._curve
        key, wanted = ("score", goal.gain - 1) if goal.fastest else ("time", goal.time)
        at = bisect_right(curve, wanted * PARTS, key=attrgetter(key))
        if at in (0, len(curve)):
            time, score = ONLY_GAIN if at == len(curve) else ONLY_TIME
            prize_time = curve[max(0, at - 1)].prize_time if curve else 0
        else:
            low, high = curve[at - 1 : at + 1]
            time, score = high.time - low.time, high.score - low.score
            done, span = wanted * PARTS - getattr(low, key), score if goal.fastest else time
            prize_time = low.prize_time + (high.prize_time - low.prize_time) * done // span
        common = gcd(time, score)
        return (time // common * FINENESS, score // common * FINENESS), prize_time // PARTS
