"""A bound on every set of prizes, from the price that suited one of them."""

from itertools import pairwise
from operator import attrgetter, mul, sub

from diligent.solver.covering.layout import Layout
from diligent.solver.covering.lifts import sum_over
from diligent.solver.covering.linear_program import LinearProgram
from diligent.solver.covering.multipliers import PRICE_SCALE
from diligent.solver.cuts.bent_subproblem import BentSubproblems
from diligent.solver.cuts.bonus_graph import BonusGraph, BonusNode
from diligent.solver.cuts.dated_knapsack import DatePrices
from diligent.solver.goal import UNBOUNDED, Goal
from diligent.solver.menu import Menu
from diligent.solver.problem import Prize

STEPS_PER_NODE = 4


class Cut:
    """Measures what a path is worth at one set of prices, beyond the gain that it needs.

    `ahead` has the most that the rest of a path can add, from each node. `so_far` has the worth
    at each depth of the path that is being searched. Together they must reach `floor`.
    `per_rank` is the worth of one unit of what the goal ranks: time or gain.

    Each prize is credited with a share of the rungs that it covers, and the rest of each rung is
    granted. Any shares give a true bound. These are the best for a straight score of this `slope`.
    """

    def __init__(
        self,
        layout: Layout,
        program: LinearProgram,
        prices: DatePrices,
        slope: int,
        bent: BentSubproblems,
    ) -> None:
        self.source, self._layout, self._bent, dates = prices, layout, bent, bent.dates
        per_gain = prices.per_gain * PRICE_SCALE
        per_time = [each * PRICE_SCALE for each in prices.per_time]
        self.per_gain, self._per_time = per_gain, per_time[-1]
        self.per_rank = self._per_time if bent.goal.fastest else per_gain
        base, worths = layout.lifts.worths_at([(per_gain, per_time[due]) for due in dates.courses])
        multipliers = program.multipliers(
            bent.contests,
            per_gain if slope else 0,
            lambda prize: (slope or 1) * per_time[dates.due(prize)] * prize.time,
            [(slope or 1) * worth for worth in worths],
            bent.effort,
        )
        self._shares = [share // (slope or 1) for share in multipliers.shares]
        self._granted = list(map(sub, worths, self._shares))
        self._values = {
            way: sum_over(self._shares, layout.lifts.covers[way])
            - per_time[dates.due(way)] * way.time
            for ways in layout.ways
            for way in ways
        }
        # Each budget before the last is worth its time at the fall in price that follows it.
        base += sum(map(mul, dates.budgets, map(sub, per_time, per_time[1:])))
        self._steps: list[dict[tuple[Prize, int], int]] = [{} for _ in layout.ways]
        self.so_far = [base + sum_over(self._granted, layout.ahead[0])] * (len(layout.ways) + 1)
        self.ahead: dict[BonusNode, int] = {}
        self.floor = 0
        self.slope = slope

    def step(self, depth: int, prize: Prize, covered: int) -> int:
        """Return what a way through a contest adds, given which of its rungs are covered."""
        worth = self._steps[depth].get((prize, covered))
        if worth is None:
            layout, own = self._layout, self._layout.lifts.covers[prize]
            missed = layout.covers[depth] & ~(layout.ahead[depth + 1] | covered | own)
            lost = sum_over(self._shares, own & covered) + sum_over(self._granted, missed)
            worth = self._steps[depth][prize, covered] = self._values[prize] - lost
        return worth

    def as_menu(self, ways: list[Prize]) -> Menu:
        """Return a contest as a menu, whose gains are its bonuses and its shares of lifts."""
        covers, shares, gains = self._layout.lifts.covers, self._shares, {0: 0}
        for prize in sorted(ways, key=attrgetter("time")):
            gain = prize.bonus // self.slope + sum_over(shares, covers[prize]) // self.per_gain
            gains[prize.time] = max(gain, *gains.values())
        times = list(gains)
        menu = Menu(gains[times[-1]])
        for earlier, later in reversed(list(pairwise(times))):
            menu = Menu(gains[earlier], later - earlier, menu)
        return menu

    def trim(self, graph: BonusGraph) -> int:
        """Drop the edges that lie on no path worth enough. Return a rank that no plan beats."""
        goal, mean = self._bent.goal, self._bent.mean
        self._bent.effort.spend(STEPS_PER_NODE * sum(map(len, graph.layers)))
        values, per_gain, per_time = self._values, self.per_gain, self._per_time
        self.floor = floor = -per_time * goal.time
        self.ahead = ahead = {end: -per_gain * gain for end, gain in graph.needs.items()}
        for layer in reversed(graph.layers[:-1]):
            for node in layer:
                ahead[node] = max([values[prize] + ahead[child] for prize, child in node.edges])

        root, base = graph.root, self.so_far[0]
        before = {root: base} if root in ahead and base + ahead[root] >= floor else {}
        for depth in range(len(graph.layers) - 1):
            graph.layers[depth], earlier, before = list(before), before, {}
            for node, worth in earlier.items():
                kept = []
                for edge in node.edges:
                    prize, child = edge
                    if (total := worth + values[prize]) + ahead[child] >= floor:
                        kept.append(edge)
                        if child not in before or total > before[child]:
                            before[child] = total
                node.edges = kept
        graph.layers[-1] = list(before)
        graph.needs = {end: graph.needs[end] for end in before}

        def rank(end: BonusNode) -> int:
            rest = Goal(goal.time, graph.needs[end], goal.fastest)
            best = rest.best_rank(before[end], (per_gain, per_time))
            return best if goal.fastest or best is UNBOUNDED else -mean.score(-best) - end.bonus

        return min(map(rank, before), default=goal.rank() + 1)
