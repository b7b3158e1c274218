"""Bounds on the best plan that a branch could lead to.

Every price and every grant gives a true bound, so choosing them well only affects the speed.
"""

from __future__ import annotations

from math import gcd

from diligent.solver.branch import Branch
from diligent.solver.outlook import Grant, Outlook

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.bonuses import ContestOrder
    from diligent.solver.goal import Effort, Goal, Price
    from diligent.solver.knapsack import Relaxation
    from diligent.solver.problem import Problem

MAX_OUTLOOKS = 48
# For each n in turn, tuning multiplies or divides the price by (n + 1) / n while that helps.
TUNING_STEPS = (1, 3, 8, 24)
MAX_TUNING_MOVES = 6
STEPS_PER_BOUND = 8


class Bounds:
    """Ranks branches by the tightest of a growing list of outlooks."""

    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        order: ContestOrder,
        unlifted: Relaxation,
        effort: Effort,
    ) -> None:
        self.problem = problem
        self.unit = problem.unit
        self.goal = goal
        self.order = order
        self.unlifted = unlifted
        self.effort = effort
        self.no_grant = self._grant = Grant(problem, order, problem.starts)
        self._terms: list[tuple[Price, Grant]] = []  # Their outlooks are built on first use.
        self._outlooks: dict[tuple[Price, Grant], Outlook] = {}

    def open(self, root: Branch, price: Price) -> bool:
        """Rank the root at a first price. False if the required contests cannot all be entered."""
        self.learn(price if all(price) else self._middling_price())
        root.outlook = outlook = self._outlook(self._terms[0])
        future = outlook.future(0, root.room)
        if future is not None:
            root.rank = self._best_rank = self._rank(outlook.so_far(root) + future, outlook.price)
        return future is not None

    def tune(self, root: Branch) -> None:
        """Look for the price and grant that bound the root most tightly.

        Every outlook that is tried stays on the list, since it may be the best for a later branch.
        """
        self._tune_grant(root)
        self._tune_price(root)
        self._tune_grant(root)

    def _tune_grant(self, root: Branch) -> None:
        """Where the bound counts on several lifts of one course, grant all but the highest."""
        for _ in range(MAX_TUNING_MOVES):
            last = root.outlook
            granted = last.grant.base.starts
            lifts = [p.starts for p in last.favourites(root.room) if p.starts is not None]
            # Take each course's second highest start. The grant is in twice, as a floor.
            starts = [sorted(course)[-2] for course in zip(granted, granted, *lifts)]
            if starts == list(granted):
                break
            self._grant = Grant(self.problem, self.order, starts)
            self.learn(last.price)
            self.tighten(root)
            self._grant = root.outlook.grant
            if root.outlook is last:
                break

    def _tune_price(self, root: Branch) -> None:
        for n in TUNING_STEPS:
            for up, down in (n + 1, n), (n, n + 1):
                first = root.outlook
                for _ in range(MAX_TUNING_MOVES):
                    last = root.outlook
                    per_gain, per_time = last.price
                    self.learn((per_gain * down, per_time * up))
                    self.tighten(root)
                    if root.outlook is last:
                        break
                if root.outlook is not first:
                    break

    def learn(self, price: Price) -> None:
        """Rank branches at this price too, from now on."""
        per_gain, per_time = price
        common = gcd(per_gain, per_time)
        terms = ((per_gain // common, per_time // common), self._grant)
        if len(self._terms) < MAX_OUTLOOKS and terms not in self._terms:
            self._terms.append(terms)

    def tighten(self, branch: Branch) -> None:
        """Apply to a settled branch the outlooks that it has not yet been ranked by."""
        worst = self.goal.rank()
        for terms in self._terms[branch.priced :]:
            if branch.rank > worst:
                break
            outlook = self._outlook(terms)
            future = outlook.future(len(branch.prizes), branch.room)
            assert future is not None  # `split` makes no branch that lacks a future.
            rank = self._rank(outlook.so_far(branch) + future, outlook.price)
            if rank > branch.rank:
                branch.rank = rank
                branch.outlook = outlook
            branch.priced += 1
            self.effort.spend(STEPS_PER_BOUND)

    def tighten_exactly(self, branch: Branch, price: Price, study: int) -> None:
        """Rank a fully decided branch at its own price, at which its menus are worth `study`."""
        per_gain, per_time = price
        time = branch.time + branch.standing.time_owed
        worth = (study - per_time * time) * self.unit + per_gain * branch.bonus
        branch.rank = max(branch.rank, self._rank(worth, price))

    def split(self, branch: Branch) -> list[Branch]:
        """A child for each way through the next contest, ranked by the branch's outlook alone."""
        outlook, depth = branch.outlook, len(branch.prizes)
        so_far = outlook.so_far(branch)
        children = []
        for prize, counted, room in self.order.moves(depth, branch.room):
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

    def _outlook(self, terms: tuple[Price, Grant]) -> Outlook:
        if terms not in self._outlooks:
            self._outlooks[terms] = Outlook(
                *terms, self.unit, self.unlifted, self.order, self.effort
            )
        return self._outlooks[terms]

    def _rank(self, worth: int, price: Price) -> int:
        """The best rank that a plan of no more than this worth can have."""
        goal = self.goal
        per_score, per_time = price
        per_time *= self.unit
        spare = worth - per_score * goal.gain + per_time * goal.time
        scale = per_time if goal.fastest else per_score
        if scale:
            return goal.rank() - spare // scale
        # This price ignores what is being ranked, so it can only show that the goal is missed.
        return goal.rank() + 1 if spare < 0 else self._best_rank

    def _middling_price(self) -> Price:
        """A first price for when the relaxation's own price ignores either time or gain."""
        hull = self.unlifted.hull
        if hull:
            time, gain = hull[len(hull) // 2]
            return time, gain
        time = sum([prize.time for prize in self.no_grant.alone])
        return self.unit * time + 1, sum([prize.bonus for prize in self.no_grant.alone]) + 1
