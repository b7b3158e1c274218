"""A group of options of which exactly one is taken, and what a price of time makes of it."""

from __future__ import annotations

from math import gcd

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.goal import Price

    Step = tuple[int, int]  # more time, more gain
    Pick = tuple[int, int, "Menu"]  # an option's time and gain in all, and its menu
    Swap = tuple[int, int, int]  # to another option: the worth lost, more time, more gain

# Picks and swaps are plain tuples for speed. These name a field where unpacking is not possible.
MENU = 2  # of a Pick
LOSS = 0  # of a Swap


class Menu:
    """The options of one group: stop now with `gain`, or spend `time` and go on to `rest`.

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
        if not time:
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
        while hull and gain * hull[0][0] <= hull[0][1] * time:
            time += hull[0][0]
            gain += hull[0][1]
            hull = hull[1:]
        self.hull = ((time, gain), *hull) if gain else ()


class Worths(dict["Menu", int]):
    """What the best option of each menu is worth at one price, found when first asked."""

    __slots__ = ("price",)

    def __init__(self, price: Price) -> None:
        self.price = price

    def __missing__(self, menu: Menu) -> int:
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
    """The quickest of each menu's best options at one price, found when first asked."""

    __slots__ = ("price", "swaps", "tied")

    def __init__(self, price: Price) -> None:
        self.price = price
        self.tied: set[Menu] = set()  # those with more than one best option
        self.swaps = SwapsFrom(price)

    def __missing__(self, menu: Menu) -> Pick:
        per_gain, per_time = self.price
        time, gain = 0, menu.gain
        for more_time, more_gain in menu.hull:
            profit = per_gain * more_gain - per_time * more_time
            if profit <= 0:
                if not profit:
                    self.tied.add(menu)
                break
            time += more_time
            gain += more_gain
        pick = self[menu] = (time, gain, menu)
        return pick


class SwapsFrom(dict["Pick", "list[Swap]"]):
    """The swaps from a best option at one price, the least loss first, found when first asked."""

    __slots__ = ("price",)

    def __init__(self, price: Price) -> None:
        self.price = price

    def __missing__(self, pick: Pick) -> list[Swap]:
        per_gain, per_time = self.price
        menu = pick[2]
        time, gain = -pick[0], menu.gain - pick[1]
        swaps = self[pick] = [(per_time * time - per_gain * gain, time, gain)] if gain else []
        for more_time, more_gain in menu.steps:
            time += more_time
            gain += more_gain
            if gain:
                swaps.append((per_time * time - per_gain * gain, time, gain))
        swaps.sort()
        return swaps
