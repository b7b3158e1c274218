"""Menus of options, and which option of each is the best at a given price of time."""

from __future__ import annotations

from math import gcd
from operator import itemgetter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Final, Protocol, TypeAlias

    class HasHull(Protocol):
        """A menu, or a relaxation that acts as one."""

        @property
        def gain(self) -> int: ...
        @property
        def hull(self) -> Sequence[Step]: ...


# (per_gain, per_time): at this price a plan is worth per_gain * gain - per_time * time.
Price: TypeAlias = tuple[int, int]
Step: TypeAlias = tuple[int, int]  # more time, more gain
Pick: TypeAlias = tuple[int, int, "Menu"]  # an option's total time and total gain, and its menu
Swap: TypeAlias = tuple[int, int, int]  # the worth lost, the change in time, the change in gain

# Picks and swaps are plain tuples for speed. These name a field where unpacking is not possible.
TIME: Final = 0  # of a Pick or a Step
GAIN: Final = 1  # of a Pick or a Step
MENU: Final = 2  # of a Pick
LOSS: Final = 0  # of a Swap
_time_of, _gain_of = itemgetter(TIME), itemgetter(GAIN)

# Correcting a total over menus is quicker than a new one, if at most one in this many has changed.
FEW_CHANGES = 3


def totals(picks: list[Pick]) -> tuple[int, int]:
    """Return the time and the gain of all the picks together."""
    return sum(map(_time_of, picks)), sum(map(_gain_of, picks))


def options_of(menu: Menu) -> list[Step]:
    """Return the total time and the total gain of each option."""
    options = [(0, menu.gain)]
    for time, gain in menu.steps:
        options.append((options[-1][0] + time, options[-1][1] + gain))
    return options


class Menu:
    """Options of which exactly one is taken: stop with `gain`, or spend `time` and go on to `rest`.

    `steps` lead from each option to the next, and `hull` from each corner of their upper convex
    hull to the next. A menu shares both with its rest, so a course's menus are cheap to build.
    """

    __slots__ = ("gain", "hull", "steps", "stride")
    gain: int
    stride: int  # divides the gain of every step
    steps: tuple[Step, ...]
    hull: tuple[Step, ...]

    def __init__(self, gain: int, time: int = 0, rest: Menu | None = None) -> None:
        if rest is None:
            self.gain, self.stride, self.steps, self.hull = gain, 0, (), ()
            return
        if not time:  # Going on is free, so there is no reason to stop here.
            self.gain, self.stride, self.steps, self.hull = (
                rest.gain,
                rest.stride,
                rest.steps,
                rest.hull,
            )
            return
        self.gain = gain
        gain = rest.gain - gain
        self.stride = gcd(gain, rest.stride)
        self.steps = ((time, gain), *rest.steps)
        # A step that pays no better than the next is only worth taking together with it.
        hull = rest.hull
        while hull:
            next_time, next_gain = hull[0]
            if gain * next_time > next_gain * time:
                break
            time += next_time
            gain += next_gain
            hull = hull[1:]
        self.hull = ((time, gain), *hull) if gain else ()


# The three caches below fill themselves in `__missing__`, so that a hit costs no Python call.


class Worths(dict["HasHull", int]):
    """The worth of each menu's best option at one price."""

    __slots__ = ("price",)

    def __init__(self, price: Price) -> None:
        self.price = price

    def __missing__(self, menu: HasHull) -> int:
        # `Picks` climbs the hull in the same way. Sharing the loop would add a call for each menu
        # at each price, which measurably slows `diligent solve`.
        per_gain, per_time = self.price
        total = per_gain * menu.gain
        for time, gain in menu.hull:
            profit = per_gain * gain - per_time * time
            if profit <= 0:
                break
            total += profit
        self[menu] = total
        return total


class Picks(dict["Menu", "Pick"]):
    """The quickest of each menu's best options at one price."""

    __slots__ = ("price", "swaps", "tied")

    def __init__(self, price: Price) -> None:
        self.price = price
        self.tied: dict[Menu, Step] = {}  # the step to a menu's slowest best option, if it differs
        self.swaps = SwapsFrom(price)

    def __missing__(self, menu: Menu) -> Pick:
        per_gain, per_time = self.price
        time, gain = 0, menu.gain
        for more_time, more_gain in menu.hull:
            profit = per_gain * more_gain - per_time * more_time
            if profit <= 0:
                if not profit:
                    self.tied[menu] = (more_time, more_gain)
                break
            time += more_time
            gain += more_gain
        pick = self[menu] = (time, gain, menu)
        return pick


class SwapsFrom(dict["Pick", "list[Swap]"]):
    """The swaps from a pick to its menu's other options at one price, the least loss first."""

    __slots__ = ("price",)

    def __init__(self, price: Price) -> None:
        self.price = price

    def __missing__(self, pick: Pick) -> list[Swap]:
        per_gain, per_time = self.price
        picked_time, picked_gain, menu = pick
        # Start with the change back to the menu's first option, and walk up from there.
        time, gain = -picked_time, menu.gain - picked_gain
        swaps = self[pick] = [(per_time * time - per_gain * gain, time, gain)] if gain else []
        for more_time, more_gain in menu.steps:
            time += more_time
            gain += more_gain
            if gain:
                swaps.append((per_time * time - per_gain * gain, time, gain))
        swaps.sort()
        return swaps
