"""Searches ever wider diagrams until one holds every set of prizes that could meet the goal.

A narrow diagram is quick to build and usually holds a good plan. Each plan that is found raises the
worth that a set needs, so that the next diagram has less to hold.
"""

from collections.abc import Sequence

from diligent.solver.covering.layout import Assignment, Layout
from diligent.solver.covering.warm_start import WarmStart
from diligent.solver.diagrams.diagram import Diagram
from diligent.solver.diagrams.lagrangian_bound import LagrangianBound
from diligent.solver.diagrams.local_search import neighbours, rearranged
from diligent.solver.diagrams.paths import promising_paths
from diligent.solver.diagrams.price_search import PriceSearch
from diligent.solver.goal import Effort, Incumbent
from diligent.solver.instance import Instance
from diligent.solver.menu import Price
from diligent.solver.problem import Prize
from diligent.solver.subproblem import PrizeSet, Subproblems

DIVE, NARROW, WIDENING = 2, 12, 5  # the first two widths, and the factor between later ones
COSTLY = 100  # A wider diagram than this is made to serve the tie-break too.
PATIENCE = 20  # partial paths for each unit of width, in a diagram that cannot give a proof
CHEAP_SHARE = 16  # A rung is easy to cover if its share is at most this part of its worth.
FEW_GRANTED = 4  # Granting no more than this part of all rungs makes no problem much easier.
STEPS_PER_COURSE = 10  # of each knapsack


class DiagramSearch:
    """Answers the questions about one instance, and keeps its bounds and best set between them."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        problem = instance.problem
        self._warm_start = warm_start = instance.original.cached(WarmStart, effort)
        ordered = [problem.contests[index] for index in warm_start.order]
        self._layout = Layout(ordered, problem.limits, warm_start.lifts)
        self._prices = PriceSearch(warm_start.program, problem.contests)
        self._bounds: dict[Price, LagrangianBound] = {}
        self._best: Assignment | None = None  # of the latest question
        self._costly: dict[bool, Diagram] = {}  # its last diagram, under the tie-break's `fastest`

    def run(self, incumbent: Incumbent, effort: Effort) -> None:
        self._incumbent, self._effort = incumbent, effort
        self._subproblems = Subproblems(self._layout.lifts.unit, incumbent, effort)
        self._tried: set[tuple[Prize, ...]] = set()
        self._lacked = 0  # the rungs that are not to be granted again
        goal, hint = incumbent.goal, incumbent.hint
        if self._best:
            self._attempt(self._best)
        earlier, self._costly = self._costly.get(goal.fastest), {}
        if earlier and self._settles(earlier, 0):
            return

        if hint and self._warm_start.price:
            price, pace = self._warm_start.price, sum([prize.time for prize in hint.prizes])
            self._start_from(hint.prizes, price)
        else:
            price, pace = self._prices.for_goal(goal, effort)
            self._warm_start.price = price
        if not (hint and incumbent.best) and self._round(price, DIVE, pace):
            return
        width = NARROW
        while not self._round(price, width, pace):
            price, pace = self._prices.for_goal(goal, effort)
            # A relaxed plan may have time to spare where no real one does. Time must then count.
            lowest = self._prices.lowest() if width > NARROW and not price[1] else None
            if lowest and self._round(lowest, width, pace):
                return
            bounds = self._bounds_at(price)
            if width == NARROW and self._is_proved_by_granting(bounds, width, pace):
                return
            width *= WIDENING
            if self._is_proved_by_granting(bounds, width, pace):
                return

    def _start_from(self, hint: Sequence[Prize], price: Price) -> None:
        for ways in neighbours(hint, self._layout):
            self._attempt(ways)
        if self._best and not self._incumbent.is_proved():
            _, worths = self._layout.lifts.worths(price)
            self._attempt(rearranged(self._best, self._layout, worths, self._effort))

    def _round(self, price: Price, width: int, pace: int) -> bool:
        """Search one diagram, and return whether that settles the question."""
        if self._incumbent.is_proved():
            return True
        goal, is_costly = self._incumbent.goal, width > COSTLY and all(price)
        floor = goal.worth(price) - (price[goal.fastest] if is_costly else 0)
        diagram = Diagram(self._bounds_at(price), floor, width, pace, self._effort)
        self._costly = {not goal.fastest: diagram} if is_costly else {}
        self._incumbent.raise_bound(goal.best_rank(diagram.upper_bound(), price))
        if ways := diagram.best_path():
            self._attempt(ways)
        return self._settles(diagram, PATIENCE * width if width > DIVE else 0)

    def _settles(self, diagram: Diagram, patience: int) -> bool:
        """Try a few paths, or all of an exact diagram. Return whether the search is over."""
        goal = self._incumbent.goal
        if patience and not diagram.is_exact(goal):
            for ways in promising_paths(diagram, goal, self._effort, patience):
                self._attempt(ways)
        if diagram.is_exact(goal) and not self._incumbent.is_proved():
            for ways in promising_paths(diagram, goal, self._effort):
                self._attempt(ways)
            return True
        return self._incumbent.is_proved()

    def _is_proved_by_granting(self, bounds: LagrangianBound, width: int, pace: int) -> bool:
        """Return whether nothing meets the goal even if the rungs that are easy to cover are free.

        That problem has a far smaller diagram. A plan that meets the goal there can often be
        rearranged into a real one. If not, the rungs that it lacks are no longer granted.
        """
        goal, effort = self._incumbent.goal, self._effort
        rungs = enumerate(zip(bounds.shares, bounds.worths, strict=True))
        granted = sum([1 << rung for rung, (share, worth) in rungs if share * CHEAP_SHARE <= worth])
        while (granted := granted & ~self._lacked).bit_count() * FEW_GRANTED > len(bounds.shares):
            easier = Diagram(bounds, goal.worth(bounds.price), width, pace, effort, granted)
            is_exact = easier.is_exact(goal)
            paths = promising_paths(easier, goal, effort, None if is_exact else PATIENCE * width)
            lacking = next(filter(None, (self._lacking(ways, easier) for ways in paths)), 0)
            if not lacking or not is_exact:
                return is_exact
            self._lacked |= lacking
        return self._incumbent.is_proved()

    def _lacking(self, ways: Assignment, easier: Diagram) -> int:
        """Return the granted rungs by which a set beats every real plan, or 0 if it does not."""
        layout, granted = self._layout, easier.granted
        helped = layout.set_of(ways, granted)
        assert helped  # the diagram keeps to the limits
        if not self._subproblems.best_plan(self._charged(helped)):
            return 0
        better = rearranged(ways, layout, easier.bounds.worths, self._effort)
        self._attempt(better)
        if not self._subproblems.best_plan(helped):
            return 0
        lacking = granted & ~layout.lifts.of(better) or granted & ~layout.lifts.of(ways)
        if not lacking:  # it needs no grant, so it is a real plan
            self._attempt(ways)
        return lacking

    def _attempt(self, ways: Assignment) -> None:
        if tuple(ways) not in self._tried and (chosen := self._layout.set_of(ways)):
            self._tried.add(tuple(ways))
            if self._subproblems.improve(self._charged(chosen)):
                self._best = ways

    def _charged(self, chosen: PrizeSet) -> PrizeSet:
        self._effort.spend(STEPS_PER_COURSE * (len(chosen.baseline.menus) + 1))
        return chosen

    def _bounds_at(self, price: Price) -> LagrangianBound:
        if price not in self._bounds:
            relaxed = self._prices.at(price, self._effort)
            self._bounds[price] = LagrangianBound(self._layout, price, relaxed)
        return self._bounds[price]
