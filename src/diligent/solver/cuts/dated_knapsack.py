"""The multiple-choice knapsack under a chain of budgets.

As with one budget, a relaxation prices time, and the losses of a plan that meets the goal add up to
at most the spare. Here each date has its own price, and time left unused before a date is a loss.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from operator import itemgetter, mul
from typing import NamedTuple

from diligent.solver.dynamic_programs import STEPS_PER_STATE
from diligent.solver.goal import Effort, Goal
from diligent.solver.menu import Menu, Pick, Worths, options_of

Trail = tuple[int, Pick, "Trail"] | tuple[()]  # a menu's index, its pick, the earlier picks
State = tuple[int, int, Trail]  # time, minus the gain, and the picks that lead there
# A menu's index and the time before its date. Then what the later menus can gain from what is left
# of that time, as lines: where each starts, the gain there, and its slope.
Ahead = tuple[int, int, Sequence[int], Sequence[int], Sequence[int]]

PLACES = 16  # Prices are in fixed point. Rounding them loosens a bound by 2 ** -PLACES gains.
FIRST_SPARE = 256  # The first search has this part of the largest step's worth to spare.
WIDENING = 3
_time_then_gain = itemgetter(0, 1)


class DatePrices(NamedTuple):
    """The rate for gain, and the price of the time that is due at each date, which never rises."""

    per_gain: int
    per_time: tuple[int, ...]


class DatedKnapsack:
    """Takes one option from each menu, within the `budgets` by each date and the goal's time."""

    def __init__(
        self, menus: Sequence[Menu], dues: Sequence[int], budgets: Sequence[int], goal: Goal
    ) -> None:
        self._menus, self._dues, self._goal = menus, dues, goal
        self._budgets = [*budgets, goal.time]
        self._shift = max(self._budgets).bit_length() + PLACES
        # Each has a hull step's price, time and gain, and its menu's index; the steepest first.
        self._steps = [
            ((gain << self._shift) // time, time, gain, index)
            for index, menu in enumerate(menus)
            for time, gain in menu.hull
        ]
        self._steps.sort(key=itemgetter(0), reverse=True)
        self._needed = goal.gain - sum([menu.gain for menu in menus])
        self.prices = self._relax()

    def _relax(self) -> DatePrices:
        """Return the prices, by taking each step as far as every budget from its date on allows.

        The step that fills a budget sets the price up to that date.
        """
        left, count = self._budgets.copy(), len(self._budgets)
        if (least := min(left)) < 0:  # Nothing fits, and the time up to that date shows it.
            dates = left.index(least) + 1
            return DatePrices(0, (1,) * dates + (0,) * (count - dates))
        needed, fastest = self._needed << self._shift, self._goal.fastest
        if fastest and needed <= 0:  # No study is needed, so only time counts.
            return DatePrices(0, (1,) * count)
        prices: list[int] = []  # of the dates that are full so far, which are the first few
        for price, time, _, index in self._steps:
            if (due := self._dues[index]) < len(prices):
                continue
            taken = min(time, *left[due:])
            needed -= taken * (price + 1)  # the price was rounded down
            if fastest and needed <= 0:
                prices += [max(price, 1)] * (count - len(prices))
                break
            left[due:] = [each - taken for each in left[due:]]
            if taken < time:
                last_full = max(date for date in range(count) if not left[date])
                prices += [price] * (last_full + 1 - len(prices))
        return DatePrices(1 << self._shift, (*prices, *[0] * (count - len(prices))))

    def greedy(self) -> list[Pick] | None:
        """Return a plan that fits, with no proof, or None if there is none."""
        left, needed, stuck = self._budgets.copy(), self._needed, set()
        picks = [(0, menu.gain, menu) for menu in self._menus]
        for _, time, gain, index in self._steps:
            if self._goal.fastest and needed <= 0:
                break
            if index in stuck or time > min(left[(due := self._dues[index]) :]):
                stuck.add(index)
            else:
                left[due:] = [each - time for each in left[due:]]
                picks[index] = picks[index][0] + time, picks[index][1] + gain, picks[index][2]
                needed -= gain
        return picks if min(left) >= 0 else None

    def best(self, effort: Effort) -> list[Pick] | None:
        """Return the best plan that meets the goal, if any."""
        goal, (per_gain, prices) = self._goal, self.prices
        if not per_gain:  # nothing fits, or no study is needed
            return self.greedy()
        worth_at = {price: Worths((per_gain, price)) for price in prices}
        worths = [worth_at[prices[due]][m] for m, due in zip(self._menus, self._dues, strict=True)]
        falls = [price - later for price, later in zip(prices, [*prices[1:], 0], strict=True)]
        spare = sum(worths) - per_gain * goal.gain
        spare += sum([fall * budget for fall, budget in zip(falls, self._budgets, strict=True)])
        if spare < 0:
            return None

        # A narrow search for a harder goal is far quicker, and any plan that it finds is the best.
        options = [self._options(at, worth, spare) for at, worth in enumerate(worths)]
        rate = prices[-1] if goal.fastest else per_gain
        narrow = (
            per_gain * max([gain for _, _, gain, _ in self._steps], default=1) // FIRST_SPARE + 1
        )
        while True:
            harder = max(0, spare - narrow) // rate if rate else 0
            time = goal.time - harder if goal.fastest else goal.time
            gain = goal.gain if goal.fastest else goal.gain + harder
            states = self._states(options, Goal(time, gain, False), spare - harder * rate, effort)
            if meeting := [trail for t, minus, trail in states if -minus >= gain and t <= time]:
                return self._unwound(meeting[0 if goal.fastest else -1])
            if not harder:
                return None
            narrow *= WIDENING

    def _options(self, index: int, worth: int, spare: int) -> list[tuple[int, Pick]]:
        """Return a menu's options within the spare, each with its loss, the least first."""
        menu, per_gain = self._menus[index], self.prices.per_gain
        per_time = self.prices.per_time[self._dues[index]]
        options, most = [], -1
        for time, gain in options_of(menu):
            if gain > most and (loss := worth - per_gain * gain + per_time * time) <= spare:
                options.append((loss, (time, gain, menu)))
            most = gain
        return sorted(options, key=itemgetter(0))

    def _states(
        self, options: list[list[tuple[int, Pick]]], goal: Goal, spare: int, effort: Effort
    ) -> list[State]:
        """Return the states that gain more than every quicker one, taking the menus by date."""
        states: list[State] = [(0, 0, ())]
        for index, room, times, gains, prices in self._still_to_gain(goal.time, effort):
            grown: list[State] = []
            for loss, pick in options[index]:
                if loss > spare:
                    break
                effort.spend(STEPS_PER_STATE * len(states))
                more_time, gain, _ = pick
                grown += [
                    (t + more_time, minus - gain, (index, pick, on)) for t, minus, on in states
                ]
            grown.sort(key=_time_then_gain)
            states, least = [], 1
            for state in grown:
                if state[1] < least and (left := room - state[0]) >= 0:
                    least, at = state[1], bisect_right(times, left) - 1
                    ahead = (gains[at] + prices[at] * (left - times[at])) >> self._shift
                    if ahead - least >= goal.gain:
                        states.append(state)
            if not states:
                break
        return states

    def _still_to_gain(self, last: int, effort: Effort) -> list[Ahead]:
        """Relax the menus after each one. Time that only they can use is spent first."""
        budgets, gain, room = [*self._budgets[:-1], last], 0, last
        steps: list[tuple[int, int]] = []  # each has a price and a time; the steepest is last
        found: list[Ahead] = []
        for index in sorted(range(len(self._menus)), key=self._dues.__getitem__, reverse=True):
            later, room = room, min(budgets[self._dues[index] :])
            while steps and later > room:
                price, time = steps.pop()
                taken = min(time, later - room)
                gain, later = gain + price * taken, later - taken
                steps += [(price, time - taken)] * (taken < time)
            effort.spend(len(steps) // 4)
            prices, times = zip(*reversed(steps), (0, 0), strict=True)
            gains = list(accumulate(map(mul, prices, times), initial=gain))
            found.append((index, room, list(accumulate(times[:-1], initial=0)), gains, prices))
            gain += self._menus[index].gain << self._shift
            steps += [
                ((more << self._shift) // time + 1, time) for time, more in self._menus[index].hull
            ]
            steps.sort()
        return found[::-1]

    def _unwound(self, trail: Trail) -> list[Pick]:
        picks = {}
        while trail:
            index, pick, trail = trail
            picks[index] = pick
        return [picks[index] for index in range(len(picks))]
