"""The most that a branch can be worth, at one price of time."""

from __future__ import annotations

from diligent.solver.bonuses import STAY_AWAY
from diligent.solver.branch import Standing
from diligent.solver.menu import Worths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.bonuses import ContestOrder, Room
    from diligent.solver.branch import Branch
    from diligent.solver.goal import Effort, Price
    from diligent.solver.knapsack import Relaxation
    from diligent.solver.problem import Prize, Problem, Starts


class Grant:
    """Lifts that a bound treats as free. Each prize is credited only with what it adds on top.

    A course takes only its highest lift, so crediting every prize in full overrates several prizes
    that lift one course. A grant removes much of that overlap, and any grant gives a true bound.
    """

    def __init__(self, problem: Problem, order: ContestOrder, starts: Starts) -> None:
        self._courses = problem.courses
        self.base = base = Standing(problem.courses, starts)
        granted = starts is not problem.starts
        self.alone = {STAY_AWAY: base}  # the standing with the grant and just one prize
        for prizes in order.prizes:
            for prize in prizes:
                if prize.starts is None:
                    self.alone[prize] = base
                elif granted:
                    self.alone[prize] = base.lifted(problem.courses, prize.starts)
                else:
                    self.alone[prize] = Standing(problem.courses, prize.starts)

        # At each depth, grant no lift higher than the remaining prizes could give.
        self._left: list[Starts | None] = [None]
        best = problem.starts
        for prizes in reversed(order.prizes):
            for prize in prizes if granted else ():
                best = best if prize.starts is None else list(map(max, best, prize.starts))
            self._left.append(None if best is problem.starts else list(map(min, best, starts)))
        self._left.reverse()
        self._standings: dict[tuple[Standing, int], Standing] = {}

    def standing(self, branch: Branch) -> Standing:
        """The branch's standing, with the lifts that are still granted at its depth."""
        depth = len(branch.prizes)
        left = self._left[depth]
        if left is None:
            return branch.standing
        key = (branch.standing, depth)
        if key not in self._standings:
            self._standings[key] = branch.standing.lifted(self._courses, left)
        return self._standings[key]


class Outlook:
    """Bounds at one price and one grant. A plan is worth `per_score * score - per_time * time`."""

    def __init__(
        self,
        price: Price,
        grant: Grant,
        unit: int,
        unlifted: Relaxation,
        order: ContestOrder,
        effort: Effort,
    ) -> None:
        self.price = price
        self.grant = grant
        per_gain, per_time = price
        # A score counts each gain `unit` times, so time is scaled to match.
        self.per_score = per_gain
        self.per_time = per_time * unit
        self._unit = unit
        self._order = order
        self._effort = effort
        self._unlifted = unlifted.worth(price)
        self._worth_of = Worths(price).__getitem__
        self._studies: dict[Standing, int] = {}
        self._profits: dict[Prize, int] = {}
        self._futures: dict[tuple[int, Room], int | None] = {}

    def study(self, standing: Standing) -> int:
        """The most that the courses are worth."""
        if standing not in self._studies:
            menus = standing.menus
            worth = self._unlifted if menus is None else sum(map(self._worth_of, menus))
            self._studies[standing] = worth * self._unit - self.per_time * standing.time_owed
        return self._studies[standing]

    def profit(self, prize: Prize) -> int:
        """The most that a prize's lifts are worth, less the cost of its time."""
        if prize not in self._profits:
            lifts = self.study(self.grant.alone[prize]) - self.study(self.grant.base)
            self._profits[prize] = lifts - self.per_time * prize.time
        return self._profits[prize]

    def so_far(self, branch: Branch) -> int:
        """The most that the courses and the decided contests are worth."""
        prizes = self.per_score * branch.bonus - self.per_time * branch.time
        return prizes + self.study(self.grant.standing(branch))

    def future(self, depth: int, room: Room) -> int | None:
        """The most that the undecided contests add, or None if a required one has no room."""
        if depth == len(self._order.contests):
            return 0
        if (depth, room) in self._futures:
            return self._futures[depth, room]
        moves = self._order.moves(depth, room, True)
        self._effort.spend(len(moves))
        best = None
        for prize, counted, after in moves:
            worth = self.future(depth + 1, after)
            if worth is not None:
                worth += self.profit(prize) + self.per_score * counted
                if best is None or worth > best:
                    best = worth
        self._futures[depth, room] = best
        return best

    def favourites(self, room: Room) -> list[Prize]:
        """The prize in each contest with which `future` reaches its value."""
        prizes = []
        for depth in range(len(self._order.contests)):
            best = self.future(depth, room)
            for prize, counted, after in self._order.moves(depth, room, True):
                later = self.future(depth + 1, after)
                if (
                    later is not None
                    and later + self.profit(prize) + self.per_score * counted == best
                ):
                    break
            prizes.append(prize)
            room = after
        return prizes
