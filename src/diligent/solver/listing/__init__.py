"""The search for a problem with so few sets of prizes that they can be listed.

The set with the best bound is always opened next, and only a set that stays the best after every
known price has been tried on it gets a knapsack.

`diligent solve` calls `highest_score` directly, since it cannot wait for the portfolio's imports.
"""

from __future__ import annotations

from diligent.solver.contest_order import ContestOrder
from diligent.solver.goal import Effort, Goal, Incumbent
from diligent.solver.menu import FEW_CHANGES, Worths
from diligent.solver.problem import NO_PRIZE
from diligent.solver.subproblem import Baseline, PrizeSet, Subproblems

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.instance import Instance
    from diligent.solver.menu import Price
    from diligent.solver.problem import Choice, Course, Problem


def accepts(instance: Instance) -> bool:
    return instance.is_plain and instance.has_few_sets


def run(instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
    _best_first(instance.problem, incumbent, effort)


def highest_score(problem: Problem, budget: int) -> Choice | None:
    """Return the plan of highest score within the budget, if any plan fits."""
    return _best_first(problem, Incumbent(Goal(budget, 0, fastest=False)), Effort())


def least_time(problem: Problem, target: int, budget: int) -> Choice | None:
    """Return the quickest plan that scores `target` or more, if one fits the budget."""
    return _best_first(problem, Incumbent(Goal(budget, target, fastest=True)), Effort())


def _best_first(problem: Problem, incumbent: Incumbent, effort: Effort) -> Choice | None:
    goal, subproblems = incumbent.goal, Subproblems(problem.unit, incumbent, effort)
    sets = _every_set(problem, goal.time)
    if not sets:
        return None
    # The set that leaves the most time for study is a fair guess at the best, and at its price.
    first = min(sets, key=lambda chosen: chosen.time + chosen.baseline.time_owed)
    own = {first: subproblems.price_for(first)}
    bounds = {own[first]: _Bounds(own[first], first.baseline)}
    # Each entry has a bound on the rank, the set's place, and how many prices were tried on it.
    queue = [
        (bounds[own[first]].rank(chosen, goal, problem.unit), -index, 1)
        for index, chosen in enumerate(sets)
    ]
    queue.sort(reverse=True)
    while queue and queue[-1][0] <= goal.rank():
        rank, index, tried = queue.pop()
        incumbent.raise_bound(rank)
        effort.spend(1)
        chosen = sets[-index]
        limit = min(goal.rank(), queue[-1][0]) if queue else goal.rank()
        for known in list(bounds.values())[tried:]:
            if rank <= limit:
                rank = max(rank, known.rank(chosen, goal, problem.unit))
                tried += 1
        if rank <= limit and chosen not in own:
            price = own[chosen] = subproblems.price_for(chosen)
            if price not in bounds:
                bounds[price] = _Bounds(price, chosen.baseline)
                rank = max(rank, bounds[price].rank(chosen, goal, problem.unit))
                tried += 1
        if rank <= limit:
            subproblems.improve(chosen, own[chosen])
        else:
            queue.append((rank, index, tried))
            queue.sort(reverse=True)
    return incumbent.best


def _every_set(problem: Problem, budget: int) -> list[PrizeSet]:
    """Return the sets of prizes that leave enough time to pass every course."""
    courses = problem.courses
    order = ContestOrder(problem.contests, problem.limits)
    unlifted = Baseline(courses, problem.starts)
    sets = [(PrizeSet((), 0, 0, unlifted), order.room)]
    for depth, contest in enumerate(order.contests):
        alone = {
            prize: Baseline(courses, prize.starts, unlifted)
            for prize in contest.prizes
            if prize.starts is not None and prize.time <= budget
        }
        earlier, sets = sets, []
        for chosen, room in earlier:
            for prize, bonus, after in order.moves(depth, room):
                time, baseline = chosen.time + prize.time, chosen.baseline
                if prize is NO_PRIZE:
                    sets.append((chosen, after))
                elif time <= budget:
                    if prize in alone:
                        baseline = _joined(baseline, alone[prize], courses, unlifted)
                    prizes = (*chosen.prizes, prize)
                    sets.append((PrizeSet(prizes, time, chosen.bonus + bonus, baseline), after))
    return [chosen for chosen, _ in sets if chosen.time + chosen.baseline.time_owed <= budget]


def _joined(
    one: Baseline, other: Baseline, courses: Sequence[Course], unlifted: Baseline
) -> Baseline:
    """Return the baseline in which each course has the higher of its two starts."""
    if one is unlifted:
        return other
    starts = [a if a > b else b for a, b in zip(one.starts, other.starts)]
    return Baseline(courses, starts, unlifted, one.lifted | other.lifted)


class _Bounds:
    """Bounds at one price, which came from the relaxation of the `source`."""

    __slots__ = ("_price", "_source", "_worth", "_worth_of")

    def __init__(self, price: Price, source: Baseline) -> None:
        self._price = price
        self._worth_of = Worths(price).__getitem__
        self._source = source
        self._worth = source.relaxation().worth(price)

    def rank(self, chosen: PrizeSet, goal: Goal, unit: int) -> int:
        """Return the best rank of a plan with these prizes, if it meets the goal."""
        baseline = chosen.baseline
        menus, source, worth_of = baseline.menus, self._source, self._worth_of
        if FEW_CHANGES * (len(baseline.lifted) + len(source.lifted)) > len(menus):
            worth = self._worth if baseline is source else sum(map(worth_of, menus))
        else:
            # A course that neither baseline lifts has the same menu in both.
            worth = self._worth
            for index in baseline.lifted | source.lifted:
                worth += worth_of(menus[index]) - worth_of(source.menus[index])
        per_gain, per_time = self._price
        worth -= per_time * (chosen.time + baseline.time_owed)
        # The courses' gain is whole, so both questions round it apart from the bonus.
        if goal.fastest:
            gain = -((chosen.bonus - goal.gain) // unit)
            return Goal(goal.time, gain, fastest=True).best_rank(worth, self._price)
        # Every set has time to pass, so gain always has a price.
        return -((worth + per_time * goal.time) // per_gain * unit + chosen.bonus)
