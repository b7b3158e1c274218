"""The solver's two questions, for a problem with so few sets of prizes that they can be listed.

The set with the best bound is always opened next, and only a set that stays the best after every
known price has been tried on it gets a knapsack.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from diligent.solver.bonuses import STAY_AWAY, ContestOrder
from diligent.solver.goal import Effort, Goal
from diligent.solver.menu import Worths
from diligent.solver.study import PrizeSet, Standing, Study

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.bonuses import Room
    from diligent.solver.goal import Price
    from diligent.solver.problem import Choice, Prize, Problem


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
    goal, unit, courses = study.goal, problem.unit, problem.courses
    unlifted = Standing(courses, problem.starts)
    alone = {
        prize: Standing(courses, prize.starts, unlifted)
        for contest in problem.contests
        for prize in contest.prizes
        if prize.starts is not None and prize.time <= goal.time
    }
    first = unlifted.relaxation().price(study.goal_for(PrizeSet((), 0, 0, unlifted)))
    prices = [_Priced(first if all(first) else _middling(unlifted), unit, unlifted, goal)]

    # At first each prize is credited with all that its lifts would add alone. That is never too
    # little, and saves working out where most sets leave the courses.
    priced = prices[0]
    base = priced.study(unlifted)
    credit = {prize: priced.study(standing) - base for prize, standing in alone.items()}
    sets = _every_set(problem, goal.time)
    queue = [
        (priced.rank(base + sum([credit.get(p, 0) for p in prizes]), time, bonus), -index)
        for index, (prizes, time, bonus, _) in enumerate(sets)
    ]
    heapify(queue)
    opened: dict[int, PrizeSet] = {}
    while queue and queue[0][0] <= goal.rank():
        rank, index = heappop(queue)
        study.bound = max(study.bound, rank)
        study.effort.spend(1)
        if index not in opened:
            prizes, time, bonus, _ = sets[-index]
            standing = _standing([alone[p] for p in prizes if p in alone], problem, unlifted)
            opened[index] = PrizeSet(prizes, time, bonus, standing)
        chosen = opened[index]
        limit = min(goal.rank(), queue[0][0]) if queue else goal.rank()
        for priced in prices:
            if rank <= limit:
                rank = max(
                    rank, priced.rank(priced.study(chosen.standing), chosen.time, chosen.bonus)
                )
        if rank <= limit:
            relaxation = chosen.standing.relaxation()
            price = relaxation.price(study.goal_for(chosen))
            if price not in [priced.price for priced in prices]:
                priced = _Priced(price, unit, unlifted, goal)
                prices.append(priced)
                worth = priced.study(chosen.standing, relaxation.worth(price))
                rank = max(rank, priced.rank(worth, chosen.time, chosen.bonus))
        if rank <= limit:
            study.improve(chosen)
        else:
            heappush(queue, (rank, index))


def _every_set(problem: Problem, budget: int) -> list[tuple[tuple[Prize, ...], int, int, Room]]:
    """Each with its time, its bonus, and the room that it leaves."""
    order = ContestOrder(problem.contests, problem.limits)
    sets: list[tuple[tuple[Prize, ...], int, int, Room]] = [((), 0, 0, order.room)]
    for depth in range(len(order.contests)):
        sets = [
            (
                prizes if prize is STAY_AWAY else (*prizes, prize),
                time + prize.time,
                bonus + counted,
                after,
            )
            for prizes, time, bonus, room in sets
            for prize, counted, after in order.moves(depth, room)
            if time + prize.time <= budget
        ]
    return sets


def _standing(lifts: list[Standing], problem: Problem, unlifted: Standing) -> Standing:
    if len(lifts) < 2:
        return lifts[0] if lifts else unlifted
    starts = lifts[0].starts
    for other in lifts[1:]:
        starts = [a if a > b else b for a, b in zip(starts, other.starts)]
    return Standing(problem.courses, starts, unlifted)


def _middling(unlifted: Standing) -> Price:
    """A first price for when the relaxation's own price ignores either time or gain."""
    hull = unlifted.relaxation().hull
    return hull[len(hull) // 2] if hull else (1, 1)


class _Priced:
    """Bounds at one price."""

    __slots__ = ("_goal", "_studies", "_unit", "_unlifted", "_worth_of", "price")

    def __init__(self, price: Price, unit: int, unlifted: Standing, goal: Goal) -> None:
        self.price = price
        self._unit = unit
        self._unlifted = unlifted
        self._goal = goal
        self._worth_of = Worths(price).__getitem__
        self._studies: dict[Standing, int] = {}

    def study(self, standing: Standing, menus: int | None = None) -> int:
        """The most that the courses are worth. `menus` is their menus' part, if that is known."""
        if standing not in self._studies:
            if menus is None and standing.menus is self._unlifted.menus:
                menus = self._worth_of(standing.relaxation())
            elif menus is None:
                menus = sum(map(self._worth_of, standing.menus))
            self._studies[standing] = menus - self.price[1] * standing.time_owed
        return self._studies[standing]

    def rank(self, study: int, time: int, bonus: int) -> int:
        """The best rank of a plan whose prizes take `time` and whose courses are worth `study`."""
        per_gain, per_time = self.price
        worth = (study - per_time * time) * self._unit + per_gain * bonus
        return self._goal.best_rank(worth, (per_gain, per_time * self._unit))
