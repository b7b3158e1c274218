"""The best that a partly decided set of prizes could do.

Any price of time gives a true bound, so prices are chosen for speed alone.
"""

from __future__ import annotations

from math import gcd

from diligent.solver.bonuses import STAY_AWAY
from diligent.solver.menu import Worths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.bonuses import Room, Schedule
    from diligent.solver.goal import Effort, Goal, Price
    from diligent.solver.knapsack import Relaxation
    from diligent.solver.menu import Menu
    from diligent.solver.problem import Course, Prize, Problem, Starts

MAX_PRICES = 40
# Tuning multiplies the price by each (n + 1) / n, or divides it, for as long as that helps.
TUNING_STEPS = (1, 3, 8, 24)
MAX_TUNING_MOVES = 6
STEPS_PER_BOUND = 8


class Standing:
    """Where the courses start under some prizes. `menus` is None if each is on its first."""

    __slots__ = ("menus", "owed", "starts")

    def __init__(self, courses: Sequence[Course], starts: Starts) -> None:
        self.starts = starts
        self.menus: list[Menu] | None = None
        if starts and max(starts) > 0:
            self.menus = [course[at if at > 0 else 0] for course, at in zip(courses, starts)]
            self.owed = -sum([at for at in starts if at < 0])
        else:
            self.owed = -sum(starts)


class Branch:
    """The prizes of the first contests. `standing` lacks the last one's lifts until `settled`."""

    __slots__ = (
        "bonus",
        "outlook",
        "priced",
        "prizes",
        "rank",
        "relaxation",
        "room",
        "settled",
        "standing",
        "time",
    )
    rank: int  # the best rank of any plan that begins with these prizes
    outlook: Outlook  # the one that gave that rank

    def __init__(
        self, prizes: tuple[Prize, ...], time: int, bonus: int, room: Room, standing: Standing
    ) -> None:
        self.prizes = prizes
        self.time = time
        self.bonus = bonus
        self.room = room
        self.standing = standing
        self.settled = not prizes
        self.priced = 0  # how many prices the rank has taken in
        self.relaxation: Relaxation | None = None


class Outlook:
    """What things are worth at one price: `per_score * score - per_time * time`."""

    def __init__(self, price: Price, bounds: Bounds) -> None:
        self.price = price
        self.per_score = price[0]
        self.per_time = price[1] * bounds.unit
        # Not `bounds` itself: a reference cycle would keep every finished search in memory.
        self._unit = bounds.unit
        self._schedule = bounds.schedule
        self._effort = bounds.effort
        self._alone = bounds.alone
        self._unlifted = bounds.unlifted.worth(price)
        self._worth_of = Worths(price).__getitem__
        self._studies: dict[Standing, int] = {}
        self._profits: dict[Prize, int] = {}
        self._futures: dict[tuple[int, Room], int | None] = {}

    def study(self, standing: Standing) -> int:
        """The most that the courses are worth."""
        if standing not in self._studies:
            menus = standing.menus
            worth = self._unlifted if menus is None else sum(map(self._worth_of, menus))
            self._studies[standing] = worth * self._unit - self.per_time * standing.owed
        return self._studies[standing]

    def profit(self, prize: Prize) -> int:
        """Its lifts less its time. Lifts do not add up, so it helps most when it is alone."""
        if prize not in self._profits:
            lifts = self.study(self._alone[prize]) - self.study(self._alone[STAY_AWAY])
            self._profits[prize] = lifts - self.per_time * prize.time
        return self._profits[prize]

    def so_far(self, branch: Branch) -> int:
        """The most that the courses and the decided contests are worth."""
        prizes = self.per_score * branch.bonus - self.per_time * branch.time
        return prizes + self.study(branch.standing)

    def future(self, depth: int, room: Room) -> int | None:
        """The most that the undecided contests add; None if a required one has no room."""
        if depth == len(self._schedule.contests):
            return 0
        if (depth, room) in self._futures:
            return self._futures[depth, room]
        moves = self._schedule.moves(depth, room, True)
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


class Bounds:
    """Ranks branches by the tightest of a growing list of prices."""

    def __init__(
        self, problem: Problem, goal: Goal, schedule: Schedule, unlifted: Relaxation, effort: Effort
    ) -> None:
        self.unit = problem.unit
        self.goal = goal
        self.schedule = schedule
        self.unlifted = unlifted
        self.effort = effort
        self.root = Standing(problem.courses, problem.starts)
        self.alone = {STAY_AWAY: self.root}
        for prizes in schedule.prizes:
            for prize in prizes:
                lifts = prize.starts
                self.alone[prize] = self.root if lifts is None else Standing(problem.courses, lifts)
        self._prices: list[Price] = []
        self._outlooks: dict[Price, Outlook] = {}

    def open(self, root: Branch, price: Price) -> bool:
        """Rank the root at a first price. False if the required contests cannot all be entered."""
        if not all(price):
            price = self._middling_price()
        root.outlook = outlook = self._outlook(price)
        self._prices.append(price)
        future = outlook.future(0, root.room)
        if future is not None:
            root.rank = self._best_rank = self._rank(outlook.so_far(root) + future, price)
        return future is not None

    def tune(self, root: Branch) -> None:
        """Find the price that bounds the root best. Those met on the way suit its branches."""
        for n in TUNING_STEPS:
            for up, down in (n + 1, n), (n, n + 1):
                first = root.outlook
                for _ in range(MAX_TUNING_MOVES):
                    last = root.outlook
                    self.learn((last.price[0] * down, last.price[1] * up))
                    self.tighten(root)
                    if root.outlook is last:
                        break
                if root.outlook is not first:
                    break

    def learn(self, price: Price) -> None:
        """Rank branches at this price too, from now on."""
        common = gcd(*price)
        price = (price[0] // common, price[1] // common)
        if len(self._prices) < MAX_PRICES and price not in self._prices:
            self._prices.append(price)

    def tighten(self, branch: Branch) -> None:
        """Bring a settled branch's rank up to date with the prices."""
        worst = self.goal.rank()
        for price in self._prices[branch.priced :]:
            if branch.rank > worst:
                break
            outlook = self._outlook(price)
            future = outlook.future(len(branch.prizes), branch.room)
            assert future is not None  # or it would never have been split off
            rank = self._rank(outlook.so_far(branch) + future, price)
            if rank > branch.rank:
                branch.rank = rank
                branch.outlook = outlook
            branch.priced += 1
            self.effort.spend(STEPS_PER_BOUND)

    def tighten_exactly(self, branch: Branch, price: Price, study: int) -> None:
        """Rank a fully decided branch at its own price, at which its menus are worth `study`."""
        time = branch.time + branch.standing.owed
        worth = (study - price[1] * time) * self.unit + price[0] * branch.bonus
        branch.rank = max(branch.rank, self._rank(worth, price))

    def split(self, branch: Branch) -> list[Branch]:
        """The ways through the next contest, ranked at the branch's own price only."""
        outlook, depth = branch.outlook, len(branch.prizes)
        so_far = outlook.so_far(branch)
        children = []
        for prize, counted, room in self.schedule.moves(depth, branch.room):
            time = branch.time + prize.time
            future = outlook.future(depth + 1, room)
            if future is None or time > self.goal.time:
                continue
            prizes = (*branch.prizes, prize)
            child = Branch(prizes, time, branch.bonus + counted, room, branch.standing)
            worth = so_far + outlook.profit(prize) + outlook.per_score * counted + future
            child.rank = max(branch.rank, self._rank(worth, outlook.price))
            child.outlook = outlook
            children.append(child)
        return children

    def _outlook(self, price: Price) -> Outlook:
        if price not in self._outlooks:
            self._outlooks[price] = Outlook(price, self)
        return self._outlooks[price]

    def _rank(self, worth: int, price: Price) -> int:
        """The best rank that a plan of no more than this worth can have."""
        goal, per_score, per_time = self.goal, price[0], price[1] * self.unit
        spare = worth - per_score * goal.gain + per_time * goal.time
        scale = per_time if goal.fastest else per_score
        if scale:
            return goal.rank() - spare // scale
        # Such a price can only tell whether the goal is out of reach.
        return goal.rank() + 1 if spare < 0 else self._best_rank

    def _middling_price(self) -> Price:
        """For when time is too short or too plentiful for the courses alone to price it."""
        steps = self.unlifted.steps
        if steps:
            _, time, gain = steps[len(steps) // 2]
            return time, gain
        time = sum([prize.time for prize in self.alone])
        return self.unit * time + 1, sum([prize.bonus for prize in self.alone]) + 1
