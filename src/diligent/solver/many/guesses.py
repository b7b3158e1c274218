"""Good sets of prizes, found without proof. The better the plan in hand, the shorter the proof."""

from __future__ import annotations

from typing import TYPE_CHECKING

from diligent.solver.bonuses import STAY_AWAY
from diligent.solver.many.lifts import rungs_in

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from diligent.solver.goal import Effort
    from diligent.solver.many.layout import Layout, Ways
    from diligent.solver.problem import Prize

SIDEWAYS = 6
STEPS_PER_TRADE = 2


def rearranged(ways: Ways, layout: Layout, worths: list[int], effort: Effort) -> Ways:
    """Lets contests of one group trade equal prizes, for as long as that lifts the courses more.

    The time and the bonus stay the same. A few trades that change nothing are made too, since they
    often open the way to one that helps.
    """
    covers, ways, sideways = layout.lifts.covers, ways.copy(), SIDEWAYS
    seen: set[int] = set()
    by_kind = [
        {_kind(way): way for way in offered[contest.required :]}
        for offered, contest in zip(layout.ways, layout.order.contests, strict=True)
    ]
    wanted = sum([1 << rung for rung, worth in enumerate(worths) if worth]) & layout.ahead[0]
    lost: dict[int, int] = {}

    def loss(covered: int) -> int:
        if (missed := wanted & ~covered) not in lost:
            lost[missed] = sum([worths[rung] for rung in rungs_in(missed)])
        return lost[missed]

    while True:
        once = twice = thrice = 0  # the rungs that at least so many of the prizes cover
        for prize in ways:
            once, twice, thrice = (
                once | covers[prize],
                twice | once & covers[prize],
                thrice | twice & covers[prize],
            )
        seen.add(once)
        least, best = loss(once) + bool(sideways), None
        if not loss(once):
            return ways
        trades = list(_trades(ways, by_kind, layout.group_end))
        effort.spend(STEPS_PER_TRADE * len(trades))
        for one, other, mine, theirs in trades:
            old, other_old = covers[ways[one]], covers[ways[other]]
            kept = thrice | twice & ~(old & other_old) | once & ~(old | other_old)
            covered = kept | covers[mine] | covers[theirs]
            if covered & ~once and covered not in seen and loss(covered) < least:
                least, best = loss(covered), (one, other, mine, theirs)
        if best is None:
            return ways
        sideways -= least == loss(once)
        one, other, ways[one], ways[other] = best


def _kind(way: Prize) -> tuple[int, int] | None:
    return None if way is STAY_AWAY else (way.time, way.bonus)


def _trades(
    ways: Ways, by_kind: list[dict[tuple[int, int] | None, Prize]], group_end: list[int]
) -> Iterator[tuple[int, int, Prize, Prize]]:
    """Two contests of which each offers the other's kind of prize, and the ways that they get."""
    kinds = list(map(_kind, ways))
    for one, kind in enumerate(kinds):
        for other in range(one + 1, group_end[one]):
            if kind != kinds[other] and kind in by_kind[other] and kinds[other] in by_kind[one]:
                yield one, other, by_kind[one][kinds[other]], by_kind[other][kind]


def neighbours(like: Sequence[Prize], layout: Layout) -> Iterator[Ways]:
    """Sets that differ from one for a wider problem in a prize or two. Some may break a limit."""
    ways = [next((p for p in offered if p in like), STAY_AWAY) for offered in layout.ways]
    contests = layout.order.contests
    empty = [depth for depth, way in enumerate(ways) if way is STAY_AWAY]
    if required := [depth for depth in empty if contests[depth].required]:
        for prize in contests[required[0]].prizes:
            added = _with(ways, required[0], prize)
            yield added
            yield from (_with(added, at, STAY_AWAY) for at in range(len(ways)) if at not in empty)
    else:
        times = {prize.time for prize in like if prize not in ways}
        yield ways
        yield from (
            _with(ways, at, p) for at in empty for p in contests[at].prizes if p.time in times
        )


def _with(ways: Ways, depth: int, prize: Prize) -> Ways:
    return [*ways[:depth], prize, *ways[depth + 1 :]]
