"""Two dynamic programs for the best set of swaps. `swaps.best_swaps` chooses between them.

Both take one menu at a time and keep *states*: the totals that the swaps so far can reach.

The menus come in order of *rate*, their least loss for each unit of time moved. So a state that is
over the goal's time must lose at least the current rate on each unit that it gives back. A state
that is under it loses that rate on each unit that it spends, or the price on each unit left unused.
A state is dropped once that further loss is more than it can afford.

Rates are in fixed point, with `shift` binary places. `unit` divides the gain of every swap.
"""

from __future__ import annotations

from operator import itemgetter

from diligent.solver.menu import LOSS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.goal import Effort, Goal
    from diligent.solver.menu import Price, Swap

    Candidate = tuple[int, int, list[Swap]]  # a menu's rate, index and swaps
    Swaps = list[tuple[int, Swap]]  # at most one for each menu's index

    # For each total loss, from the least up, an integer with one bit for each reachable gain.
    Layers = dict[int, int]
    # A menu's index and swaps, then the origin and the layers from before that menu.
    Stage = tuple[int, list[Swap], int, Layers]

    Trail = tuple[int, Swap, "Trail"] | tuple[()]  # a menu's index, its swap, the earlier swaps
    State = tuple[int, int, int, Trail]  # time, loss, gain, and the swaps that lead there

# These turn work into the steps that `Effort` counts, so that its limit bounds memory too.
BITS_PER_STEP = 128
STEPS_PER_STATE = 4
WORTH_TRIMMING = 2048  # Bit sets narrower than this are too cheap to be worth trimming.

NO_SWAP = (0, 0, 0)
_time_then_loss = itemgetter(0, 1)  # of a State


def by_bit_sets(
    candidates: list[Candidate], shift: int, unit: int, price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """Search with one bit for each state. This is the quicker way for small gains and many ties."""
    states = _BitSets(shift, unit, price, goal)
    history: list[Stage] = []
    best = None
    idle: set[Swap] = set()  # These swaps are known to lead from the current states to no new one.
    for rate, index, swaps in candidates:
        spare = states.spare
        if not states.layers or spare < 0:
            break
        swaps = [swap for swap in swaps if swap[LOSS] <= spare and swap not in idle]
        if not swaps:
            continue
        history.append((index, swaps, states.origin, states.layers))
        before, grown = states.grow(swaps)
        found, width = states.prune(grown, rate)
        if found:
            best = len(history), found
        for loss, bits in states.layers.items():
            if bits & ~before.get(loss, 0):
                idle.clear()
                break
        else:
            idle.update(swaps)
        effort.spend(len(grown) * (len(swaps) + width // BITS_PER_STEP))
        if rate and states.layers and states.origin > WORTH_TRIMMING:
            states.trim()

    if best is None:
        return []
    depth, (loss, gain) = best
    return _trace_back(history[:depth], loss, gain, unit)


class _BitSets:
    """States as bits: bit `origin + gain // unit` of `layers[loss]` is set for each.

    A state's time is not stored, because its loss and gain determine it.
    """

    __slots__ = ("goal", "layers", "origin", "price", "shift", "spare", "unit")

    def __init__(self, shift: int, unit: int, price: Price, goal: Goal) -> None:
        self.shift = shift
        self.unit = unit
        self.price = price
        self.goal = goal
        self.origin = 0
        self.layers: Layers = {0: 1}
        goal.round_gain_up(unit)
        self.spare = goal.spare(price)

    def grow(self, swaps: list[Swap]) -> tuple[Layers, Layers]:
        """Try one menu's swaps on every state. Return the layers before and after that.

        The origin moves up to make room for swaps that lower the gain. Both results use the new
        origin, and `prune` must follow to bring `layers` up to date.
        """
        layers, unit, spare = self.layers, self.unit, self.spare
        lowest_gain = 0
        for _, _, gain in swaps:
            if gain < lowest_gain:
                lowest_gain = gain
        room = -lowest_gain // unit
        self.origin += room
        before = {loss: bits << room for loss, bits in layers.items()} if room else layers
        grown = before.copy()
        for more_loss, _, more_gain in swaps:
            move = room + more_gain // unit
            for loss, bits in layers.items():
                loss += more_loss
                if loss > spare:
                    break
                grown[loss] = grown.get(loss, 0) | bits << move
        return before, grown

    def prune(self, grown: Layers, rate: int) -> tuple[tuple[int, int] | None, int]:
        """Offer the new states to the goal, and keep those that may still lead to a better plan.

        Return the (loss, gain) of the best state that met the goal, if any, and the width in bits.
        """
        goal, unit, origin, shift, spare = self.goal, self.unit, self.origin, self.shift, self.spare
        per_gain, per_time = self.price
        per_bit = per_gain * unit
        rate = min(rate, per_time << shift) * per_bit
        layers = self.layers = {}
        found = None
        reached = 0
        for loss in sorted(grown):
            # Of two ways to the same gain, the one with less loss takes less time.
            bits = grown[loss] & ~reached
            if not bits or loss > spare:
                continue
            reached |= bits
            # Bits up to `highest` fit the goal's time, and bits from `lowest` reach its gain.
            highest = (per_time * goal.time - loss) // per_bit + origin
            lowest = goal.gain // unit + origin
            hits = _between(bits, lowest, highest) if lowest <= highest else 0
            if hits:
                # The lowest hit is the quickest, and the highest hit gains the most.
                gain = ((hits & -hits if goal.fastest else hits).bit_length() - 1 - origin) * unit
                goal.accept((per_gain * gain + loss) // per_time, gain)
                goal.round_gain_up(unit)
                spare = self.spare = goal.spare(self.price)
                found = loss, gain
            elif rate:
                # A state further than this from the goal's time cannot afford the way back.
                reach = ((spare - loss) * per_time << shift) // rate + 1
                bits = _between(bits, highest - reach, highest + reach)
            if bits:
                layers[loss] = bits
        return found, reached.bit_length()

    def trim(self) -> None:
        """Cut off the low bits that no layer uses, so that the integers stay short."""
        unused = min([(bits & -bits).bit_length() for bits in self.layers.values()]) - 1
        self.layers = {loss: bits >> unused for loss, bits in self.layers.items()}
        self.origin -= unused


def _between(bits: int, lowest: int, highest: int) -> int:
    """Return only the bits from place `lowest` to place `highest`. Either may be negative."""
    if highest < bits.bit_length():
        bits &= (1 << highest + 1) - 1 if highest >= 0 else 0
    return bits >> lowest << lowest if lowest > 0 else bits


def _trace_back(history: list[Stage], loss: int, gain: int, unit: int) -> Swaps:
    """Return the swaps that lead to a state. Undoing each must give a state of its stage."""
    chosen = []
    for index, swaps, origin, layers in reversed(history):
        for swap in [NO_SWAP, *swaps]:
            more_loss, _, more_gain = swap
            bit = (gain - more_gain) // unit + origin
            if bit >= 0 and layers.get(loss - more_loss, 0) >> bit & 1:
                break
        if swap is not NO_SWAP:
            chosen.append((index, swap))
            loss -= more_loss
            gain -= more_gain
    return chosen


def by_states(
    candidates: list[Candidate], shift: int, unit: int, price: Price, goal: Goal, effort: Effort
) -> Swaps:
    """Search with a list of states, sorted by time. This works for numbers of any size."""
    _, per_time = price
    states: list[State] = [(0, 0, 0, ())]
    best: Trail = ()
    goal.round_gain_up(unit)
    spare = goal.spare(price)
    for rate, index, swaps in candidates:
        # Time under the goal may also be left unused, which loses its price.
        rate_under = min(rate, per_time << shift)
        allowed, limit = spare << shift, goal.time
        states = [
            (time, loss, gain, trail)
            for time, loss, gain, trail in states
            if (loss << shift) + (time - limit) * (rate if time > limit else -rate_under) <= allowed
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

        # A state is worth keeping only if it gains more than every quicker one.
        grown.sort(key=_time_then_loss)
        states = []
        most = None
        for state in grown:
            time, _, gain, trail = state
            if most is None or gain > most:
                most = gain
                states.append(state)
                if gain >= goal.gain and goal.accept(time, gain):
                    best = trail
                    goal.round_gain_up(unit)
        spare = goal.spare(price)

    chosen = []
    while best:
        index, swap, best = best
        chosen.append((index, swap))
    return chosen
