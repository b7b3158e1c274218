"""The knapsack that is left once the prizes are chosen. Every search over prizes ends here."""

from __future__ import annotations

from diligent.solver.goal import Goal, TooHardError
from diligent.solver.knapsack import Relaxation, is_price_of, solve_knapsack
from diligent.solver.menu import Picks, totals
from diligent.solver.problem import Choice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Effort, Incumbent
    from diligent.solver.menu import Menu, Pick, Price
    from diligent.solver.problem import Course, Prize, Starts


class Baseline:
    """The courses before any study, with some prizes earned: their menus, and the time they owe.

    `lifted` lists the courses that are past their first menu. Baselines with none of those share
    the menus of the `unlifted` one, and its relaxation.
    """

    __slots__ = ("_relaxation", "_shared", "lifted", "menus", "starts", "time_owed")

    def __init__(
        self,
        courses: Sequence[Course],
        starts: Starts,
        unlifted: Baseline | None = None,
        lifted: set[int] | None = None,
    ) -> None:
        if lifted is None:
            lifted = {index for index, start in enumerate(starts) if start > 0}
        menus: list[Menu]
        if unlifted:
            menus = unlifted.menus[:] if lifted else unlifted.menus
        else:
            menus = [course[0] for course in courses]
        owed = -sum(starts)
        for index in lifted:
            start = starts[index]
            menus[index] = courses[index][start]
            owed += start
        self.starts = starts
        self.lifted: set[int] = lifted
        self.menus: list[Menu] = menus
        self.time_owed: int = owed
        self._shared = None if lifted else unlifted
        self._relaxation: Relaxation | None = None

    def relaxation(self, like: Relaxation | None = None) -> Relaxation:
        if self._relaxation is None:
            shared = self._shared
            self._relaxation = shared.relaxation(like) if shared else Relaxation(self.menus, like)
        return self._relaxation


class PrizeSet:
    """Prizes that can count together, the `time` that they take, and their `bonus` after caps."""

    __slots__ = ("baseline", "bonus", "prizes", "time")

    def __init__(self, prizes: Sequence[Prize], time: int, bonus: int, baseline: Baseline) -> None:
        self.prizes = prizes
        self.time = time
        self.bonus = bonus
        self.baseline = baseline


class Subproblems:
    """Solves the knapsacks of the sets of prizes that one search tries, for one incumbent."""

    def __init__(self, unit: int, incumbent: Incumbent, effort: Effort) -> None:
        self.unit = unit
        self.incumbent = incumbent
        self.goal = incumbent.goal
        self.effort = effort
        self._relaxed: Relaxation | None = None  # the last that was priced
        self._picks: dict[Price, Picks] = {}

    def gain_needed(self, chosen: PrizeSet) -> int:
        """Return the least gain with which a set meets the goal."""
        return -((chosen.bonus - self.goal.gain) // self.unit)

    def score_of(self, chosen: PrizeSet, gain: int) -> int:
        return self.unit * gain + chosen.bonus

    def goal_for(self, chosen: PrizeSet) -> Goal:
        """Return what is left of the goal for the courses' menus."""
        goal = self.goal
        time = goal.time - chosen.time - chosen.baseline.time_owed
        return Goal(time, self.gain_needed(chosen), goal.fastest)

    def price_for(self, chosen: PrizeSet) -> Price:
        """Return the price of a set's relaxation. Sets often share it, so known ones come first."""
        baseline, goal = chosen.baseline, self.goal_for(chosen)
        if baseline.lifted:
            for price, picks in self._picks.items():
                if is_price_of(baseline.menus, picks, goal):
                    return price
        self._relaxed = baseline.relaxation(self._relaxed)
        return self._relaxed.price(goal)

    def best_plan(self, chosen: PrizeSet, price: Price | None = None) -> Choice | None:
        """Return the best plan with a set of prizes, or None if it does not meet the goal.

        `price` is the answer of `price_for`, if the caller has it.
        """
        baseline, goal = chosen.baseline, self.goal_for(chosen)
        if price is None:
            relaxation = baseline.relaxation()
            price = relaxation.price(goal)
            if relaxation.worth(price) < goal.worth(price):
                return None
        if price not in self._picks:
            self._picks[price] = Picks(price)
        picks = solve_knapsack(baseline.menus, self._picks[price], goal, self.effort)
        return self.plan_of(chosen, picks)

    def improve(self, chosen: PrizeSet, price: Price | None = None) -> bool:
        """Offer a set's best plan to the incumbent, and return whether it was kept."""
        try:
            return self.incumbent.offer(self.best_plan(chosen, price))
        except TooHardError:  # A plan with no proof is better than none.
            self.incumbent.offer(self._greedy_plan(chosen))
            raise

    def plan_of(self, chosen: PrizeSet, picks: list[Pick] | None) -> Choice | None:
        if picks is None:
            return None
        study_time, gain = totals(picks)
        time = chosen.time + chosen.baseline.time_owed + study_time
        return Choice(time, self.score_of(chosen, gain), chosen.prizes, picks)

    def _greedy_plan(self, chosen: PrizeSet) -> Choice | None:
        relaxation, goal = chosen.baseline.relaxation(), self.goal_for(chosen)
        per_gain, per_time = relaxation.price(goal)
        # A little more for gain takes the tied steps too, which a goal of gain needs.
        scale = 1 + sum([gain for _, gain in relaxation.hull]) * (1 + per_time)
        picks = Picks((per_gain * scale + goal.fastest, per_time * scale))
        return self.plan_of(chosen, [picks[menu] for menu in chosen.baseline.menus])
