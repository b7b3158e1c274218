"""The knapsack that is left once the prizes are chosen, where the score bends or work has dates."""

from operator import sub

from diligent.solver.cuts.dated_knapsack import DatedKnapsack, DatePrices
from diligent.solver.goal import Effort, Incumbent, TooHardError
from diligent.solver.instance import Instance
from diligent.solver.menu import Pick, totals
from diligent.solver.problem import Choice
from diligent.solver.subproblem import Baseline, PrizeSet, Subproblems


class BentSubproblems(Subproblems):
    def __init__(self, instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
        super().__init__(instance.problem.unit, incumbent, effort)
        self.mean, self.dates = instance.bend.means[0], instance.dates
        self.contests = instance.problem.contests

    def gain_needed(self, chosen: PrizeSet) -> int:
        return self._needed

    def score_of(self, chosen: PrizeSet, gain: int) -> int:
        score = self.mean.score(gain) + chosen.bonus
        return score if self._ceiling is None else min(score, self._ceiling)

    def plan_of(self, chosen: PrizeSet, picks: list[Pick] | None) -> Choice | None:
        is_short = picks is not None and totals(picks)[1] < self.mean.least  # a greedy plan may be
        return None if is_short else super().plan_of(chosen, picks)

    def attempt(
        self, chosen: PrizeSet, used: tuple[int, ...], needed: int, ceiling: int | None
    ) -> tuple[bool, DatePrices]:
        """Offer a set's best plan. Return whether it was kept, and the prices of its relaxation.

        Its prizes have `used` so much by each date. Its courses need this gain, and the caps allow
        it a score of `ceiling`.
        """
        self._needed, self._ceiling = needed, ceiling
        dates, baseline = self.dates, chosen.baseline
        if not dates.budgets:
            price = self.price_for(chosen)
            return self.improve(chosen, price), DatePrices(price[0], price[1:])
        left = list(map(sub, dates.budgets, self.with_owed(used, baseline)))
        knapsack = DatedKnapsack(baseline.menus, dates.courses, left, self.goal_for(chosen))
        try:
            picks = knapsack.best(self.effort)
        except TooHardError:  # A plan with no proof is better than none.
            self.incumbent.offer(self.plan_of(chosen, knapsack.greedy()))
            raise
        return self.incumbent.offer(self.plan_of(chosen, picks)), knapsack.prices

    def with_owed(self, used: tuple[int, ...], baseline: Baseline) -> tuple[int, ...]:
        """Return the time that is `used` by each date, plus what the courses need to pass."""
        for due, start in zip(self.dates.courses, baseline.starts, strict=True):
            used = self.dates.spent(used, due, max(0, -start))
        return used
