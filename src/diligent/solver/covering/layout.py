"""The contests in a good order, with what the search needs to know about their rungs."""

from collections.abc import Sequence
from functools import partial

from diligent.solver.contest_order import ContestOrder
from diligent.solver.covering.lifts import Lifts, rungs_in
from diligent.solver.problem import NO_PRIZE, Contest, Limits, Prize
from diligent.solver.subproblem import PrizeSet

Assignment = list[Prize]  # A prize, or `NO_PRIZE`, for each contest in order.
RungWays = tuple[int, int, list[int]]  # a rung's bit and number, and which ways cover it


def narrow_order(contests: Sequence[Contest], lifts: Lifts) -> list[int]:
    """Return the contests' indexes by group, with few rungs both behind and ahead of any point.

    Only those rungs tell partial sets of prizes apart, so this keeps the diagram narrow.
    """
    covers = [lifts.of(contest.prizes) for contest in contests]

    def widening(seen: int, contested: int, index: int) -> tuple[bool, int, int]:
        own = covers[index]
        opened, closed = own & contested & ~seen, own & ~contested & seen
        return not own, opened.bit_count() - closed.bit_count(), -(own & seen).bit_count()

    order: list[int] = []
    left, seen = list(range(len(contests))), 0
    while left:
        same_group = [i for i in left if order and contests[i].group is contests[order[-1]].group]
        contested = lifts.contested(contests[index] for index in left)
        order.append(min(same_group or left, key=partial(widening, seen, contested)))
        left.remove(order[-1])
        seen |= covers[order[-1]]
    return order


class Layout:
    """The contests in order, as lists by depth. A contest's `ways` begin with `NO_PRIZE`."""

    def __init__(self, contests: Sequence[Contest], limits: Limits, lifts: Lifts) -> None:
        self.lifts = lifts
        self.order = order = ContestOrder(contests, limits)
        self.ways = [[NO_PRIZE, *contest.prizes] for contest in order.contests]
        self.covers = list(map(lifts.of, self.ways))
        self.rungs: list[list[RungWays]] = [
            [(1 << rung, rung, self._covering(rung, ways)) for rung in rungs_in(covers)]
            for ways, covers in zip(self.ways, self.covers, strict=True)
        ]
        self.ahead = [0] * (len(contests) + 1)  # the rungs that can still be covered
        for depth in reversed(range(len(contests))):
            self.ahead[depth] = self.ahead[depth + 1] | self.covers[depth]
        # The depth that follows the last contest under each of the limits.
        self.ends = {each: at + 1 for at, chain in enumerate(order.chains) for each in chain}
        self.group_end = [self.ends[contest.group] for contest in order.contests]

    def _covering(self, rung: int, ways: list[Prize]) -> list[int]:
        return [at for at, way in enumerate(ways) if self.lifts.covers[way] >> rung & 1]

    def set_of(self, ways: Assignment, granted: int = 0) -> PrizeSet | None:
        """Return the set of these prizes, unless it breaks a limit or skips a required contest."""
        room, bonus = self.order.room, 0
        for depth, way in enumerate(ways):
            for prize, counted, after in self.order.moves(depth, room):
                if prize is way:
                    room, bonus = after, bonus + counted
                    break
            else:
                return None
        prizes = [way for way in ways if way is not NO_PRIZE]
        baseline = self.lifts.baseline(self.lifts.of(prizes) | granted)
        return PrizeSet(prizes, sum([prize.time for prize in prizes]), bonus, baseline)
