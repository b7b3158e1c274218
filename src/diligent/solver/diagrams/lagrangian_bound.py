"""The most that the undecided contests can add, at one price of time and its multipliers."""

from collections.abc import Iterator
from functools import partial
from operator import getitem

from diligent.solver.contest_order import Chain, Room
from diligent.solver.covering.layout import Layout
from diligent.solver.covering.lifts import sum_over
from diligent.solver.covering.linear_program import RelaxedPlan
from diligent.solver.memo import Memo
from diligent.solver.menu import Price
from diligent.solver.problem import Limits, Prize

SWEEPS = 4


class LagrangianBound:
    """Bounds the worth of every way to finish a partial set of prizes.

    The courses are worth `base` with no lift, and each rung adds its part of `worths`.
    `ways` has a table for each contest. Given which of the contest's rungs are covered already, it
    says what each way through adds, and how much that lowers the bound.
    """

    def __init__(self, layout: Layout, price: Price, relaxed: RelaxedPlan) -> None:
        self.layout, self.price, self._multipliers = layout, price, relaxed.multipliers
        self.base, self.worths, self.shares = relaxed.base, relaxed.worths, self._multipliers.shares
        depths = range(len(layout.ways))
        self._values = [self._values_at(depth) for depth in depths]
        if not relaxed.has_best_shares:
            self._improve_shares()
        self.ways = [Memo(partial(self._ways, depth)) for depth in depths]
        self._bests = [Memo(partial(self._best, depth)) for depth in depths]
        self._payouts = [Memo(partial(self._payout, depth)) for depth in depths]
        # What the room pays, under all the limits whose first contest is at this depth or later.
        self._later = {len(layout.ways): 0}
        order = layout.order
        for depth in reversed(depths):
            begun = order.chains[depth - 1] if depth else []
            rooms = _levels(order.chains[depth], order.useful[depth])
            paid = sum([self._multipliers.for_room(*at) for at in rooms if at[0] not in begun])
            self._later[depth] = self._later[depth + 1] + paid

    def futures(self, depth: int, places: list[tuple[int, Room]]) -> list[int]:
        """Return the bound for each place: the rungs that are covered, and the room left."""
        if depth == len(self.layout.ways):
            return [0] * len(places)
        payouts, found = self._payouts[depth], []
        for covered, room in places:
            paid, bests, covers = payouts[room]
            found.append(paid + sum(map(getitem, bests, map(covered.__and__, covers))))
        return found

    def _values_at(self, depth: int) -> list[int]:
        """Return what each way through a contest is credited with, including all its shares."""
        contest, per_time = self.layout.order.contests[depth], self.price[1]
        chain, for_prize = self.layout.order.chains[depth], self._multipliers.for_prize
        values = [0, *(for_prize(chain, p.bonus) - per_time * p.time for p in contest.prizes)]
        if contest.required:  # staying away must then be no better than any prize
            values[0] = min(values)
        for _, rung, places in self.layout.rungs[depth]:
            for place in places:
                values[place] += self.shares[rung]
        return values

    def _improve_shares(self) -> None:
        """Set each share in turn so that one contest wants its rung, and a second does not."""
        offers: dict[int, list[tuple[list[int], list[int], list[int]]]] = {}
        for values, rungs in zip(self._values, self.layout.rungs, strict=True):
            for _, rung, places in rungs:
                others = [place for place in range(len(values)) if place not in places]
                offers.setdefault(rung, []).append((values, places, others))
        contested = [rung for rung in offers if len(offers[rung]) > 1 and self.worths[rung]]
        for rung in contested * SWEEPS:
            share, worth = self.shares[rung], self.worths[rung]
            asks = [
                share + max([values[at] for at in others]) - max([values[at] for at in places])
                for values, places, others in offers[rung]
            ]
            self.shares[rung] = sum([min(max(ask, 0), worth) for ask in sorted(asks)[:2]]) // 2
            for values, places, _ in offers[rung]:
                for place in places:
                    values[place] += self.shares[rung] - share

    def _less_shares(self, depth: int, covered: int) -> list[int]:
        """Return the ways' values without their shares of the rungs that are covered already."""
        values = self._values[depth]
        if covered:
            values = values.copy()
            for bit, rung, places in self.layout.rungs[depth]:
                if covered & bit:
                    for place in places:
                        values[place] -= self.shares[rung]
        return values

    def _ways(self, depth: int, covered: int) -> dict[Prize, tuple[int, int]]:
        ways, values = self.layout.ways[depth], self._less_shares(depth, covered)
        added = [-self.price[1] * prize.time for prize in ways]
        for bit, rung, places in self.layout.rungs[depth]:
            if not covered & bit:
                for place in places:
                    added[place] += self.worths[rung]
        best = max(values)
        return {
            prize: (adds, best - value)
            for prize, adds, value in zip(ways, added, values, strict=True)
        }

    def _best(self, depth: int, covered: int) -> int:
        """Return a contest's best value, plus the grant for rungs that no later contest covers."""
        best, layout = max(self._less_shares(depth, covered)), self.layout
        if last := layout.covers[depth] & ~layout.ahead[depth + 1] & ~covered:
            best += sum_over(self.worths, last) - sum_over(self.shares, last)
        return best

    def _payout(self, depth: int, room: Room) -> tuple[int, list[Memo[int, int]], list[int]]:
        """Return what the room pays, and the tables and rungs of the contests that stay open."""
        layout, paid, first, later = self.layout, 0, depth, depth + 1
        for limits, count, bonus in _levels(layout.order.chains[depth], room):
            if not count:
                first = later = layout.ends[limits]
                break
            paid += self._multipliers.for_room(limits, count, bonus)
        return paid + self._later[later], self._bests[first:], layout.covers[first:]


def _levels(chain: Chain, room: Room) -> Iterator[tuple[Limits, int, int]]:
    return zip(chain, room[::2], room[1::2], strict=True)
