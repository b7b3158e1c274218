"""The solver's two questions, for a problem with so few sets of prizes that they can be listed.

The set with the best bound is always opened next, and only a set that stays the best after every
known price has been tried on it gets a knapsack.
"""

from __future__ import annotations

from diligent.solver.bonuses import STAY_AWAY, ContestOrder
from diligent.solver.goal import Effort, Goal
from diligent.solver.menu import FEW_CHANGES, Worths
from diligent.solver.study import PrizeSet, Standing, Study

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Price
    from diligent.solver.problem import Choice, Course, Problem


def highest_score(problem: Problem, budget: int, least: int = 0) -> Choice | None:
    """The plan of highest score within the budget; None if no plan scores `least` or more."""
    return _best_plan(problem, Goal(budget, least, fastest=False))


def least_time(problem: Problem, target: int, budget: int) -> Choice | None:
    """The quickest plan that scores `target` or more; None if there is none within the budget."""
    return _best_plan(problem, Goal(budget, target, fastest=True))


def _best_plan(problem: Problem, goal: Goal) -> Choice | None:
    study = Study(problem, goal, Effort())
    search_all(problem, study)
    return study.best


def search_all(problem: Problem, study: Study) -> None:
    goal = study.goal
    sets = _every_set(problem, goal.time)
    if not sets:
        return
    # The set that leaves the most time for study is a fair guess at the best, and at its price.
    first = min(sets, key=lambda chosen: chosen.time + chosen.standing.time_owed)
    own = {first: study.price_for(first)}
    bounds = {own[first]: _Bounds(own[first], first.standing)}
    # Each entry has a bound on the rank, the set's place, and how many prices were tried on it.
    queue = [
        (bounds[own[first]].rank(chosen, goal, study.unit), -index, 1)
        for index, chosen in enumerate(sets)
    ]
    queue.sort(reverse=True)
    while queue and queue[-1][0] <= goal.rank():
        rank, index, tried = queue.pop()
        study.bound = max(study.bound, rank)
        study.effort.spend(1)
        chosen = sets[-index]
        limit = min(goal.rank(), queue[-1][0]) if queue else goal.rank()
        for known in list(bounds.values())[tried:]:
            if rank <= limit:
                rank = max(rank, known.rank(chosen, goal, study.unit))
                tried += 1
        if rank <= limit and chosen not in own:
            price = own[chosen] = study.price_for(chosen)
            if price not in bounds:
                bounds[price] = _Bounds(price, chosen.standing)
                rank = max(rank, bounds[price].rank(chosen, goal, study.unit))
                tried += 1
        if rank <= limit:
            study.improve(chosen, own[chosen])
        else:
            queue.append((rank, index, tried))
            queue.sort(reverse=True)


def _every_set(problem: Problem, budget: int) -> list[PrizeSet]:
    """The sets of prizes that leave enough time to pass every course."""
    courses = problem.courses
    order = ContestOrder(problem.contests, problem.limits)
    unlifted = Standing(courses, problem.starts)
    sets = [(PrizeSet((), 0, 0, unlifted), order.room)]
    for depth, contest in enumerate(order.contests):
        alone = {
            prize: Standing(courses, prize.starts, unlifted)
            for prize in contest.prizes
            if prize.starts is not None and prize.time <= budget
        }
        earlier, sets = sets, []
        for chosen, room in earlier:
            for prize, bonus, after in order.moves(depth, room):
                time, standing = chosen.time + prize.time, chosen.standing
                if prize is STAY_AWAY:
                    sets.append((chosen, after))
                elif time <= budget:
                    if prize in alone:
                        standing = _joined(standing, alone[prize], courses, unlifted)
                    prizes = (*chosen.prizes, prize)
                    sets.append((PrizeSet(prizes, time, chosen.bonus + bonus, standing), after))
    return [chosen for chosen, _ in sets if chosen.time + chosen.standing.time_owed <= budget]


def _joined(
    one: Standing, other: Standing, courses: Sequence[Course], unlifted: Standing
) -> Standing:
    """Each course takes the higher of its two starts."""
    if one is unlifted:
        return other
    starts = [a if a > b else b for a, b in zip(one.starts, other.starts)]
    return Standing(courses, starts, unlifted, one.lifted | other.lifted)


class _Bounds:
    """Bounds at one price, which came from the relaxation of the `source`."""

    __slots__ = ("_price", "_source", "_worth", "_worth_of")

    def __init__(self, price: Price, source: Standing) -> None:
        self._price = price
        self._worth_of = Worths(price).__getitem__
        self._source = source
        self._worth = source.relaxation().worth(price)

    def rank(self, chosen: PrizeSet, goal: Goal, unit: int) -> int:
        """The best rank of a plan with these prizes, if it meets the goal."""
        standing = chosen.standing
        menus, source, worth_of = standing.menus, self._source, self._worth_of
        if FEW_CHANGES * (len(standing.lifted) + len(source.lifted)) > len(menus):
            worth = self._worth if standing is source else sum(map(worth_of, menus))
        else:
            # A course that neither standing lifts has the same menu in both.
            worth = self._worth
            for index in standing.lifted | source.lifted:
                worth += worth_of(menus[index]) - worth_of(source.menus[index])
        per_gain, per_time = self._price
        worth -= per_time * (chosen.time + standing.time_owed)
        # The courses' gain is whole, so both questions round it apart from the bonus.
        if goal.fastest:
            gain = -((chosen.bonus - goal.gain) // unit)
            return Goal(goal.time, gain, fastest=True).best_rank(worth, self._price)
        # Every set has time to pass, so gain always has a price.
        return -((worth + per_time * goal.time) // per_gain * unit + chosen.bonus)
