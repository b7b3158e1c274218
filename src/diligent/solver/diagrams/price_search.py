"""The price of time at which the linear relaxation just meets a goal."""

from bisect import bisect_right, insort
from collections.abc import Sequence
from math import gcd
from operator import attrgetter

from diligent.solver.covering.linear_program import PARTS, LinearProgram, RelaxedPlan
from diligent.solver.covering.multipliers import PRICE_SCALE
from diligent.solver.goal import ONLY_GAIN, ONLY_TIME, Effort, Goal
from diligent.solver.menu import Price
from diligent.solver.problem import Contest

MOST_TRIES = 16


class PriceSearch:
    """Finds prices along the concave curve of score against time on which relaxed plans lie.

    The slope between the known plans on either side of a goal is a first guess at the price. The
    best plan at that price either confirms it, or lies between them and gives a better guess.
    """

    def __init__(self, program: LinearProgram, contests: Sequence[Contest]) -> None:
        self._program, self._contests = program, contests
        self._plans: dict[Price, RelaxedPlan] = {}
        self._curve: list[RelaxedPlan] = []

    def at(self, price: Price, effort: Effort) -> RelaxedPlan:
        if price not in self._plans:
            plan = self._plans[price] = self._program.solve(self._contests, price, effort)
            if not any(
                known.time <= plan.time and known.score >= plan.score for known in self._curve
            ):
                self._curve = [k for k in self._curve if k.time < plan.time or k.score > plan.score]
                insort(self._curve, plan, key=attrgetter("time"))
        return self._plans[price]

    def for_goal(self, goal: Goal, effort: Effort) -> tuple[Price, int]:
        """Return the price, and about how much time the prizes of the best plan will take."""
        for _ in range(MOST_TRIES):
            price, prize_time = self._guess(goal)
            if price in self._plans:
                break
            self.at(price, effort)
        return price, prize_time

    def lowest(self) -> Price | None:
        """Return the lowest price of time that is known to be above 0."""
        if len(self._curve) < 2:
            return None
        low, high = self._curve[-2:]
        return (high.time - low.time) * PRICE_SCALE, (high.score - low.score) * PRICE_SCALE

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
        return (time // common * PRICE_SCALE, score // common * PRICE_SCALE), prize_time // PARTS
