"""Good sets of prizes, found without proof. The better the plan in hand, the shorter the proof."""

from collections.abc import Iterator, Sequence
from functools import partial

from diligent.solver.covering.layout import Assignment, Layout
from diligent.solver.covering.lifts import sum_over
from diligent.solver.goal import Effort
from diligent.solver.memo import Memo
from diligent.solver.problem import NO_PRIZE, Prize

SIDEWAYS = 6
STEPS_PER_TRADE = 2


def rearranged(ways: Assignment, layout: Layout, worths: list[int], effort: Effort) -> Assignment:
    """Let contests of one group trade equal prizes, for as long as that lifts the courses more.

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
    worth_of = Memo(partial(sum_over, worths))

    def loss(covered: int) -> int:
        return worth_of[wanted & ~covered]

    while True:
        once = twice = thrice = 0  # the rungs that at least so many of the prizes cover
        for prize in ways:
            thrice |= twice & covers[prize]
            twice |= once & covers[prize]
            once |= covers[prize]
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
    return None if way is NO_PRIZE else (way.time, way.bonus)


def _trades(
    ways: Assignment, by_kind: list[dict[tuple[int, int] | None, Prize]], group_end: list[int]
) -> Iterator[tuple[int, int, Prize, Prize]]:
    """Yield each two contests that offer each other's kind of prize, and the ways that they get."""
    kinds = list(map(_kind, ways))
    for one, kind in enumerate(kinds):
        for other in range(one + 1, group_end[one]):
            if kind != kinds[other] and kind in by_kind[other] and kinds[other] in by_kind[one]:
                yield one, other, by_kind[one][kinds[other]], by_kind[other][kind]


def neighbours(hint: Sequence[Prize], layout: Layout) -> Iterator[Assignment]:
    """Yield the sets that differ from a hint in a prize or two. Some may break a limit."""
    ways = [next((p for p in offered if p in hint), NO_PRIZE) for offered in layout.ways]
    contests = layout.order.contests
    empty = [depth for depth, way in enumerate(ways) if way is NO_PRIZE]
    if required := [depth for depth in empty if contests[depth].required]:
        for prize in contests[required[0]].prizes:
            added = _with(ways, required[0], prize)
            yield added
            yield from (_with(added, at, NO_PRIZE) for at in range(len(ways)) if at not in empty)
    else:
        times = {prize.time for prize in hint if prize not in ways}
        yield ways
        yield from (
            _with(ways, at, p) for at in empty for p in contests[at].prizes if p.time in times
        )


def _with(ways: Assignment, depth: int, prize: Prize) -> Assignment:
    return [*ways[:depth], prize, *ways[depth + 1 :]]
