"""Two exact searches through the swaps that `swaps` could not rule out.

Both take the menus in order of rate. From each menu on, time over the goal can only be given back
at its rate or worse, and time under the goal is spent at that rate or worse, or is wasted.
"""

from __future__ import annotations

from operator import itemgetter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.goal import Effort, Goal, Price
    from diligent.solver.menu import Swap
    from diligent.solver.swaps import Candidate, Swaps

    Trail = tuple[int, Swap, "Trail"] | tuple[()]

# Work is counted in steps, which bound memory as well as time.
BITS_PER_STEP = 128
STEPS_PER_STATE = 4
WORTH_TRIMMING = 2048  # bits


def _spare(goal: Goal, unit: int, price: Price) -> int:
    """The loss that a plan can still afford, given that gains move in whole units."""
    goal.gain += -goal.gain % unit
    return -goal.worth(price)


def _between(bits: int, lowest: int, highest: int) -> int:
    if highest < bits.bit_length():
        bits &= (1 << highest + 1) - 1 if highest >= 0 else 0
    return bits >> lowest << lowest if lowest > 0 else bits


def by_bit_sets(
    candidates: list[Candidate], shift: int, unit: int, price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """For small gains and many ties: for each total loss, one bit for each reachable gain."""
    per_gain, per_time = price
    per_bit = per_gain * unit
    origin = 0  # the bit that stands for no change in gain
    layers = {0: 1}
    history = []
    best = None
    spare = _spare(goal, unit, price)
    idle: set[Swap] = set()  # swaps that lead from these states to no new one
    for rate, index, swaps in candidates:
        if not layers or spare < 0:
            break
        swaps = [swap for swap in swaps if swap[0] <= spare and swap not in idle]
        if not swaps:
            continue
        history.append((index, swaps, origin, layers))
        drop = max(0, -min([gain for _, _, gain in swaps]) // unit)
        origin += drop
        before = {loss: bits << drop for loss, bits in layers.items()}
        grown = before.copy()
        for more_loss, _, more_gain in swaps:
            move = drop + more_gain // unit
            for loss, bits in layers.items():
                loss += more_loss
                if loss > spare:
                    break
                grown[loss] = grown.get(loss, 0) | bits << move

        reached = 0
        layers = {}
        rate = min(rate, per_time << shift) * per_bit
        for loss in sorted(grown):
            # Of two ways to one gain, the one with less loss takes less time.
            bits = grown[loss] & ~reached
            if not bits or loss > spare:
                continue
            reached |= bits
            highest = (per_time * goal.time - loss) // per_bit + origin  # the last bit in time
            lowest = goal.gain // unit + origin
            hits = _between(bits, lowest, highest) if lowest <= highest else 0
            if hits:
                gain = ((hits & -hits if goal.fastest else hits).bit_length() - 1 - origin) * unit
                goal.accept((per_gain * gain + loss) // per_time, gain)
                spare = _spare(goal, unit, price)
                best = len(history), loss, gain
            elif rate:
                reach = ((spare - loss) * per_time << shift) // rate + 1
                bits = _between(bits, highest - reach, highest + reach)
            if bits:
                layers[loss] = bits
        if any(bits & ~before.get(loss, 0) for loss, bits in layers.items()):
            idle.clear()
        else:
            idle.update(swaps)
        effort.spend(len(grown) * (len(swaps) + reached.bit_length() // BITS_PER_STEP))
        if rate and layers and origin > WORTH_TRIMMING:
            unused = min([(bits & -bits).bit_length() for bits in layers.values()]) - 1
            layers = {loss: bits >> unused for loss, bits in layers.items()}
            origin -= unused

    if best is None:
        return []
    depth, loss, gain = best
    chosen = []
    for index, swaps, origin, layers in reversed(history[:depth]):
        for swap in [(0, 0, 0), *swaps]:
            bit = (gain - swap[2]) // unit + origin
            if bit >= 0 and layers.get(loss - swap[0], 0) >> bit & 1:
                break
        if swap[2]:
            chosen.append((index, swap))
            loss -= swap[0]
            gain -= swap[2]
    return chosen


def by_states(
    candidates: list[Candidate], shift: int, unit: int, price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """For numbers of any size: a list of the (time, gain) states that no other state beats."""
    per_time = price[1]
    states: list[tuple[int, int, int, Trail]] = [(0, 0, 0, ())]  # time, loss, gain, trail
    best: Trail = ()
    spare = _spare(goal, unit, price)
    for rate, index, swaps in candidates:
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
        grown.sort(key=itemgetter(0, 1))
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
