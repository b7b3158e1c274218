"""The exact search for the best changes to a greedy plan.

A swap trades one menu's pick for another option. Its loss is the worth that this gives up, and
is never negative. A plan meets the goal only if its losses add up to at most `goal.spare(price)`,
where the goal is measured from the greedy plan. docs/dev/algorithm.md has the proofs.
"""

from __future__ import annotations

from math import gcd

from diligent.solver.dynamic_programs import by_bit_sets, by_states
from diligent.solver.menu import LOSS, MENU

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.dynamic_programs import Swaps
    from diligent.solver.goal import Effort, Goal
    from diligent.solver.menu import Pick, Swap, SwapsFrom

    Kind = tuple[list[Swap], list[int]]  # swaps, and the indexes of the menus that offer them

# The grid is tried for few menus and a small spare, if its bits times its swaps are few as well.
MOST_GRID_MENUS = 400
MOST_GRID_WORK = 1 << 22
GRID_WORK_PER_STEP = 4096

# Bit sets are used if they stay narrow, and either many menus tie or the spare is small.
WIDEST_BIT_SET = 1 << 24
FEW_TIES = 4
SMALL_LOSS = 400

LARGEST_MODULUS = 64  # With more remainders than this, `remainders_allow` does not try.
SAMPLE = 7  # The modulus is guessed from at most this many tied menus.


def remainders_allow(picks: list[Pick], tied: list[int], swaps_from: SwapsFrom, goal: Goal) -> bool:
    """Test the goal on remainders. False proves that no swaps meet it; True proves nothing.

    Suppose that most ties change the gain by multiples of 5, and the goal needs 2 more. A search
    would try every mix of those ties in vain. This test looks only at the gain modulo 5, and asks
    whether the other swaps, or overshooting the gain, can make up the 2 within the spare.
    """
    per_gain, _ = swaps_from.price
    spare = goal.spare(swaps_from.price)
    if spare < 0:
        return False
    modulus = _usual_stride(picks, tied, swaps_from)
    if modulus > LARGEST_MODULUS or per_gain * (-goal.gain % modulus) <= spare:
        return True

    least = {0: 0}  # the least loss that leaves each remainder
    spent: set[Swap] = set()  # A swap that once added nothing to `least` never will.
    for pick in picks:
        if not pick[MENU].stride % modulus:
            continue
        fresh = []
        for swap in swaps_from[pick]:
            if swap[LOSS] > spare:
                break
            if swap not in spent:
                fresh.append(swap)
        if not fresh:
            continue
        before = least.copy()
        for more_loss, _, gain in fresh:
            for remainder, loss in before.items():
                remainder, loss = (remainder + gain) % modulus, loss + more_loss
                if loss < least.get(remainder, spare + 1):
                    least[remainder] = loss
                    if loss + per_gain * ((remainder - goal.gain) % modulus) <= spare:
                        return True
        if least == before:
            spent.update(fresh)
    return False


def _usual_stride(picks: list[Pick], tied: list[int], swaps_from: SwapsFrom) -> int:
    """Guess what most ties change the gain by, from the two best swaps of a few tied menus."""
    strides = []
    for index in tied[:: len(tied) // SAMPLE + 1]:
        stride = 0
        for _, _, gain in swaps_from[picks[index]][:2]:
            stride = gcd(stride, gain)
        strides.append(stride)
    return max(strides, key=strides.count, default=1)


def tighten_goal(picks: list[Pick], swaps_from: SwapsFrom, goal: Goal, effort: Effort) -> bool:
    """Tighten the goal to the best that swaps can do, if that is quick. False if none meet it.

    The states form a grid in one integer, with a row of bits for each amount of spare that is left
    and a column for each gain. A swap is one shift, and a state that loses too much falls off.
    """
    per_gain, per_time = swaps_from.price
    spare = goal.spare(swaps_from.price)
    if len(picks) > MOST_GRID_MENUS or not 0 <= spare <= SMALL_LOSS:
        return True
    offers = []
    down = up = reach = 0
    for index, pick in enumerate(picks):
        for loss, _, gain in swaps_from[pick]:
            if loss > spare:
                break
            offers.append((index, loss, gain))
            if loss:
                if abs(gain) * spare > reach * loss:
                    reach = abs(gain) * spare // loss + 1
            elif gain < 0:
                down += gain
            else:
                up += gain
    # Beyond the ties, the whole spare moves the gain by at most `reach`. The rows have room for
    # one more swap than that, so that a state which loses too much cannot land in the last row.
    down, up = down - reach, up + reach
    width = up - down + reach + 1
    work = (spare + 1) * width * len(offers)
    if work > MOST_GRID_WORK:
        return True
    effort.spend(len(offers) + work // GRID_WORK_PER_STEP)

    start = spare * width - down
    states = before = 1 << start
    menu = None
    for index, loss, gain in offers:
        if index != menu:
            menu, before = index, states
        move = loss * width - gain
        states |= before >> move if move > 0 else before << -move

    found = False
    for loss in range(spare + 1):
        lowest, highest = max(goal.gain, down), min((per_time * goal.time - loss) // per_gain, up)
        if highest < lowest:
            break
        hits = (states >> start - loss * width + lowest) & ((2 << highest - lowest) - 1)
        if hits:
            found = True
            # The lowest hit is the quickest, and the highest hit gains the most.
            if goal.fastest:
                gain = lowest + (hits & -hits).bit_length() - 1
                goal.time = (per_gain * gain + loss) // per_time
            else:
                goal.gain = lowest + hits.bit_length() - 1
    return found


def best_swaps(picks: list[Pick], swaps_from: SwapsFrom, goal: Goal, effort: Effort) -> Swaps:
    """Return the best swaps that meet the goal, or an empty list if it cannot be met."""
    price = swaps_from.price
    spare = goal.spare(price)
    # Equal picks have the same swaps, so they are handled together, as one kind.
    places: dict[Pick, list[int]] = {}
    for index, pick in enumerate(picks):
        places.setdefault(pick, []).append(index)
    kinds = [
        ([swap for swap in swaps if swap[LOSS] <= spare], indexes)
        for swaps, indexes in zip(map(swaps_from.__getitem__, places), places.values())
        if swaps and swaps[0][LOSS] <= spare
    ]
    if not kinds:
        return []
    distinct = {swap for swaps, _ in kinds for swap in swaps}
    unit = 0
    for _, _, gain in distinct:
        unit = gcd(unit, gain)
    largest = max([abs(gain) for _, _, gain in distinct]) // unit

    # Some best plan makes fewer than 2 * largest swaps, so no swap is needed more often. With
    # thousands of like courses, dropping the extra copies keeps the search far below its limit.
    if len(distinct) * largest < sum([len(swaps) * len(indexes) for swaps, indexes in kinds]) // 2:
        kinds = _without_extra_copies(kinds, 2 * largest)
    # A menu's rate is its least loss for each unit of time moved, rounded down in fixed point.
    shift = max([abs(time) for _, time, _ in distinct]).bit_length() + 8
    rates = {(loss, time, gain): (loss << shift) // abs(time) for loss, time, gain in distinct}
    candidates = []
    for swaps, indexes in kinds:
        rate = min(map(rates.__getitem__, swaps))
        candidates += [(rate, index, swaps) for index in indexes]
    candidates.sort()

    many_ties = [rate for rate, _, _ in candidates[: FEW_TIES + 1]].count(0) > FEW_TIES
    narrow = 2 * largest * len(candidates) <= WIDEST_BIT_SET
    program = by_bit_sets if narrow and (many_ties or spare <= SMALL_LOSS) else by_states
    return program(candidates, shift, unit, price, goal, effort)


def _without_extra_copies(kinds: list[Kind], copies: int) -> list[Kind]:
    """Keep each menu only while one of its swaps has been kept fewer than `copies` times."""
    kept: dict[Swap, int] = {}
    thinned = []
    for swaps, indexes in kinds:
        wanted = copies - min([kept.get(swap, 0) for swap in swaps])
        if wanted > 0:
            thinned.append((swaps, indexes[:wanted]))
            for swap in swaps:
                kept[swap] = kept.get(swap, 0) + min(wanted, len(indexes))
    return thinned
