"""Walks the bonus graph depth first. Each set that is tried gives a cut, which rules out more."""

from operator import le, sub

from diligent.solver.contest_order import chain_of
from diligent.solver.covering.layout import Assignment, Layout
from diligent.solver.covering.warm_start import WarmStart
from diligent.solver.cuts.bent_subproblem import BentSubproblems
from diligent.solver.cuts.bonus_graph import BonusGraph, BonusNode
from diligent.solver.cuts.cut import Cut
from diligent.solver.cuts.dated_knapsack import DatedKnapsack, DatePrices
from diligent.solver.goal import Effort, Goal, Incumbent
from diligent.solver.instance import Instance
from diligent.solver.problem import NO_PRIZE, Prize
from diligent.solver.subproblem import PrizeSet

Used = tuple[int, ...]  # the time of the prizes that are due by each date

MOST_CUTS = 24
PATIENCE = 10_000  # steps before the prizes first get a say in the prices
STEPS_PER_EDGE = 4
STEPS_PER_COURSE = 10  # of each set that is tried


def _capped_last(instance: Instance, effort: Effort) -> Layout:
    """Return a layout in which the contests outside a cap are decided before those under it."""
    problem, warm_start = instance.problem, instance.original.cached(WarmStart, effort)
    capped = {each for limits in instance.bend.caps for each in chain_of(limits, problem.limits)}
    contests = sorted(
        (problem.contests[index] for index in warm_start.order),
        key=lambda contest: len(capped.intersection(chain_of(contest.group, problem.limits))),
    )
    return Layout(contests, problem.limits, warm_start.lifts)


class DepthFirstSearch:
    """The search for one goal. `_path` and `_ways` are the nodes and prizes that it is on."""

    def __init__(self, instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
        self._incumbent, self._goal, self._effort = incumbent, incumbent.goal, effort
        self._bent = BentSubproblems(instance, incumbent, effort)
        self._warm_start = instance.original.cached(WarmStart, effort)
        self._hint = (incumbent.hint or self._warm_start).prizes
        self._layout = instance.cached(_capped_last, effort)
        self._graph = BonusGraph(self._layout, instance, self._goal, effort)
        self._cuts: list[Cut] = []
        self._path: list[BonusNode] = [self._graph.root]
        self._ways: Assignment = []
        self._quickest: dict[tuple[BonusNode, int, int | None], list[Used]] = {}
        self._unused = (0,) * (len(instance.dates.budgets) + 1)
        self._tried: set[tuple[Prize, ...]] = set()
        self._trim_at: int | None = None  # once the steps left are down to this
        self._reprice_at = effort.left - PATIENCE
        self._patience = PATIENCE

    def run(self) -> None:
        """Dive first, since a good plan and a few cuts leave far less to walk. Then walk."""
        incumbent = self._incumbent
        while self._graph.layers[0] and not incumbent.is_proved() and self._dive():
            self._trim_if_due(at_once=True)
        if self._graph.layers[0]:
            self._visit(0, self._unused)
        if incumbent.best and not incumbent.hint:
            self._warm_start.prizes = incumbent.best.prizes

    def _dive(self) -> bool:
        """Try the most promising path, and return whether that gave a plan or a cut."""
        covered, used = 0, self._unused
        while len(self._ways) < len(self._layout.ways) and (edges := self._ranked(covered, used)):
            if not self._cuts:
                edges.sort(key=lambda edge: edge[0] not in self._hint)
            prize, child, used = edges[0]
            self._weigh(prize, child, covered)
            self._path.append(child)
            self._ways.append(prize)
            covered |= self._layout.lifts.covers[prize]
        has_learnt = len(self._ways) == len(self._layout.ways) and self._try(covered, used)
        del self._path[1:], self._ways[:]
        return has_learnt

    def _visit(self, covered: int, used: Used) -> None:
        path, ways = self._path, self._ways
        known = self._quickest.setdefault((path[-1], covered, self._graph.ceiling(path)), [])
        self._effort.spend(len(known))
        if any(all(map(le, earlier, used)) for earlier in known):
            return
        known.append(used)
        if len(ways) == len(self._layout.ways):
            self._try(covered, used)
            return
        self._trim_if_due()
        if self._effort.left <= self._reprice_at:
            self._reprice()
        for prize, child, after in self._ranked(covered, used):
            if self._incumbent.is_proved():
                return
            if self._weigh(prize, child, covered) is not None:
                path.append(child)
                ways.append(prize)
                self._visit(covered | self._layout.lifts.covers[prize], after)
                del path[-1], ways[-1]

    def _ranked(self, covered: int, used: Used) -> list[tuple[Prize, BonusNode, Used]]:
        """Return the edges that may meet the goal, the most promising first."""
        edges = self._path[-1].edges
        self._effort.spend(len(edges) * (len(self._cuts) + STEPS_PER_EDGE))
        dates, fitting = self._bent.dates, []
        for prize, child in edges:
            if (spare := self._weigh(prize, child, covered)) is not None:
                after = dates.spent(used, dates.due(prize), prize.time)
                if after[-1] <= self._goal.time and all(map(le, after, dates.budgets)):
                    fitting.append((spare, (prize, child, after)))
        return [edge for _, edge in sorted(fitting, key=lambda pair: -pair[0])]

    def _weigh(self, prize: Prize, child: BonusNode, covered: int) -> int | None:
        """Return by how much gain or time an edge may beat the goal, or None if it cannot meet it.

        It leaves each cut's `so_far` ready for the path to go on along this edge.
        """
        depth, least = len(self._ways), None
        covered &= self._layout.covers[depth]
        for cut in self._cuts:
            ahead = cut.ahead.get(child)
            worth = cut.so_far[depth + 1] = cut.so_far[depth] + cut.step(depth, prize, covered)
            if ahead is None or (spare := worth + ahead - cut.floor) < 0:
                return None
            if (rate := cut.per_rank) and (least is None or spare // rate < least):
                least = spare // rate
        return least or 0

    def _try(self, covered: int, used: Used) -> bool:
        """Solve the set of this path, and return whether that gave a better plan or a new cut."""
        bonus, ways = self._path[-1].bonus, tuple(self._ways)
        needed = self._bent.mean.gain_for(self._goal.gain - bonus)
        if needed is None or ways in self._tried:
            return False
        self._tried.add(ways)
        baseline = self._layout.lifts.baseline(covered)
        self._effort.spend(STEPS_PER_COURSE * (len(baseline.menus) + 1))
        chosen = PrizeSet([way for way in ways if way is not NO_PRIZE], used[-1], bonus, baseline)
        ceiling = self._graph.ceiling(self._path)
        is_better, prices = self._bent.attempt(chosen, used, needed, ceiling)
        if is_better and self._trim_at is None:
            # Better plans come in runs, so the walk goes on for as long as a trim would take.
            size = sum(map(len, self._graph.layers))
            self._trim_at = self._effort.left - size * len(self._cuts)
        if is_new := all(cut.source != prices for cut in self._cuts):
            self._add_cut(prices, self._bent.mean.line_at(needed).slope)
        return is_better or is_new

    def _trim_if_due(self, at_once: bool = False) -> None:
        """Bring the graph and the cuts up to date with the goal."""
        if self._trim_at is not None and (at_once or self._effort.left <= self._trim_at):
            self._trim_at = None
            self._graph.aim_at(self._goal.gain)
            for cut in self._cuts:
                self._incumbent.raise_bound(cut.trim(self._graph))

    def _reprice(self) -> None:
        """Add a cut at which the prizes compete for time too, and not only a set's courses."""
        layout, best = self._layout, self._incumbent.best
        self._patience *= 2
        self._reprice_at = self._effort.left - self._patience
        cut = next((cut for cut in self._cuts if cut.slope and cut.per_gain), None)
        if cut:
            prizes = best.prizes if best else self._hint
            dates, baseline = self._bent.dates, layout.lifts.baseline(layout.lifts.of(prizes))
            menus = [*baseline.menus, *map(cut.as_menu, layout.ways)]
            dues = [*dates.courses, *(dates.due(ways[-1]) for ways in layout.ways)]
            *used, owed = self._bent.with_owed(self._unused, baseline)
            left = list(map(sub, dates.budgets, used))
            relaxed = DatedKnapsack(menus, dues, left, Goal(self._goal.time - owed, 0, False))
            if all(each.source != relaxed.prices for each in self._cuts):
                self._add_cut(relaxed.prices, cut.slope)

    def _add_cut(self, prices: DatePrices, slope: int) -> None:
        cut, covered = Cut(self._layout, self._warm_start.program, prices, slope, self._bent), 0
        for depth, prize in enumerate(self._ways):
            own = covered & self._layout.covers[depth]
            cut.so_far[depth + 1] = cut.so_far[depth] + cut.step(depth, prize, own)
            covered |= self._layout.lifts.covers[prize]
        self._cuts[:] = [cut, *self._cuts[: MOST_CUTS - 1]]
        self._incumbent.raise_bound(cut.trim(self._graph))
