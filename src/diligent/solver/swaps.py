"""The exact search for the best changes to a greedy plan.

A swap trades one menu's pick for another option. Its loss is the worth that this gives up, and
is never negative. A plan meets the goal only if its losses add up to at most `-goal.worth(price)`,
where the goal is measured from the greedy plan. docs/algorithm.md has the proofs.
"""

from __future__ import annotations

from math import gcd

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.goal import Effort, Goal, Price
    from diligent.solver.knapsack import Option

    Swap = tuple[int, int, int]  # loss, more time, more gain
    Candidate = tuple[list[Swap], int]  # a menu's swaps, the least loss first; the menu's index
    Swaps = list[tuple[int, Swap]]  # at most one for each index
    Trail = tuple[int, Swap, "Trail"] | tuple[()]

WIDEST_BIT_SET = 1 << 17
# Work is counted in steps, which bound memory as well as time.
BITS_PER_STEP = 128
STEPS_PER_STATE = 4


def best_swaps(
    offers: Sequence[list[Option]], picks: list[Option], price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """The best swaps that meet the goal; none if it cannot be met."""
    spare = -goal.worth(price)
    if spare < 0:
        return []
    candidates = _candidates(offers, picks, spare)
    kinds = {swap for swaps, _ in candidates for swap in swaps}
    if not kinds:
        return []
    unit = 0
    for _, _, gain in kinds:
        unit = gcd(unit, gain)
    largest = max([abs(gain) for _, _, gain in kinds]) // unit

    # Some best plan makes fewer than 2 * largest swaps, so no swap is needed more often.
    if len(candidates) > 8 * largest:
        candidates = _thinned(candidates, 2 * largest)
    losses_repeat = len({loss for loss, _, _ in kinds}) <= len(candidates)
    if losses_repeat and 2 * largest * len(candidates) <= WIDEST_BIT_SET:
        return _by_bit_sets(candidates, unit, price, goal, effort)
    return _by_states(candidates, unit, price, goal, effort)


def _candidates(offers: Sequence[list[Option]], picks: list[Option], spare: int) -> list[Candidate]:
    candidates = []
    for index, options in enumerate(offers):
        least, picked_time, picked_gain = picks[index]
        swaps = []
        for cost, time, gain in options:
            if cost - least > spare:
                break
            if time != picked_time and gain != picked_gain:
                swaps.append((cost - least, time - picked_time, gain - picked_gain))
        if swaps:
            candidates.append((swaps, index))
    return candidates


def _thinned(candidates: list[Candidate], copies: int) -> list[Candidate]:
    """Keep each swap in only the first `copies` menus that offer it."""
    seen: dict[Swap, int] = {}
    kept = []
    for swaps, index in candidates:
        rare = []
        for swap in swaps:
            count = seen[swap] = seen.get(swap, 0) + 1
            if count <= copies:
                rare.append(swap)
        if rare:
            kept.append((rare, index))
    return kept


def _spare(goal: Goal, unit: int, price: Price) -> int:
    """The loss that a plan can still afford, given that gains move in whole units."""
    goal.gain += -goal.gain % unit
    return -goal.worth(price)


def _by_bit_sets(
    candidates: list[Candidate], unit: int, price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """For small gains and many ties: for each total loss, one bit for each reachable gain."""
    per_gain, per_time = price
    candidates.sort()
    origin = 0  # the bit that stands for no change in gain
    layers = {0: 1}
    history = []
    best = None
    spare = _spare(goal, unit, price)
    for swaps, _ in candidates:
        if swaps[0][0] > spare:
            break
        history.append((origin, layers))
        drop = max(0, -min([gain for _, _, gain in swaps]) // unit)
        origin += drop
        grown = {loss: bits << drop for loss, bits in layers.items()}
        for more_loss, _, more_gain in swaps:
            shift = drop + more_gain // unit
            for loss, bits in layers.items():
                loss += more_loss
                if loss > spare:
                    break
                grown[loss] = grown.get(loss, 0) | bits << shift

        # Of two ways to one gain, the one with less loss takes less time.
        reached = 0
        layers = {}
        for loss in sorted(grown):
            bits = grown[loss] & ~reached
            if not bits:
                continue
            reached |= bits
            layers[loss] = bits
            lowest = max(0, goal.gain // unit + origin)
            highest = (per_time * goal.time - loss) // (per_gain * unit) + origin
            hits = bits >> lowest & (1 << highest - lowest + 1) - 1 if highest >= lowest else 0
            if hits:
                bit = lowest + (hits & -hits if goal.fastest else hits).bit_length() - 1
                gain = (bit - origin) * unit
                goal.accept((per_gain * gain + loss) // per_time, gain)
                spare = _spare(goal, unit, price)
                best = len(history), loss, gain
        effort.spend(len(grown) * (len(swaps) + reached.bit_length() // BITS_PER_STEP))

    if best is None:
        return []
    depth, loss, gain = best
    chosen = []
    for (swaps, index), (origin, layers) in zip(candidates[:depth][::-1], history[:depth][::-1]):
        for swap in [(0, 0, 0), *swaps]:
            bit = (gain - swap[2]) // unit + origin
            if bit >= 0 and layers.get(loss - swap[0], 0) >> bit & 1:
                break
        if swap[2]:
            chosen.append((index, swap))
            loss -= swap[0]
            gain -= swap[2]
    return chosen


def _by_states(
    candidates: list[Candidate], unit: int, price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """For numbers of any size: a list of the (time, gain) states that no other state beats."""
    per_time = price[1]
    # A menu's rate is its least loss for each unit of time moved, rounded down in fixed point.
    shift = max([abs(swap[1]) for swaps, _ in candidates for swap in swaps]).bit_length() + 8
    rated = sorted(
        (min([(loss << shift) // abs(time) for loss, time, _ in swaps]), index, swaps)
        for swaps, index in candidates
    )
    states: list[tuple[int, int, int, Trail]] = [(0, 0, 0, ())]  # time, loss, gain, trail
    best: Trail = ()
    spare = _spare(goal, unit, price)
    for rate, index, swaps in rated:
        # Time over the goal must be given back at this rate or worse; time under it is spent
        # at this rate or worse, or is wasted.
        wasted = min(rate, per_time << shift)
        allowed, limit = spare << shift, goal.time
        states = [
            state
            for state in states
            if (state[1] << shift) + max((state[0] - limit) * rate, (limit - state[0]) * wasted)
            <= allowed
        ]
        if not states:
            break
        effort.spend(len(states) * (len(swaps) + 1) * STEPS_PER_STATE)
        grown = states[:]
        for swap in swaps:
            more_loss, more_time, more_gain = swap
            grown += [
                (time + more_time, loss + more_loss, gain + more_gain, (index, swap, trail))
                for time, loss, gain, trail in states
                if loss + more_loss <= spare
            ]
        grown.sort(key=lambda state: state[:2])
        states = []
        most = grown[0][2] - 1
        for state in grown:
            if state[2] > most:
                most = state[2]
                states.append(state)
                if most >= goal.gain and goal.accept(state[0], most):
                    best = state[3]
        spare = _spare(goal, unit, price)

    chosen = []
    while best:
        index, swap, best = best
        chosen.append((index, swap))
    return chosen
