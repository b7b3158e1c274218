"""Lifts as bits, so that a set of prizes lifts the courses by the OR of its prizes.

A *rung* is one step up from a course's start to the next start that a prize offers. A prize
*covers* every rung up to its lift, and a rung adds its worth once, however many prizes cover it.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import pairwise
from operator import or_

from diligent.solver.menu import Menu, Picks, Price, Worths
from diligent.solver.problem import NO_PRIZE, Contest, Prize, Problem
from diligent.solver.subproblem import Baseline

MOST_REMEMBERED = 100_000  # courses, over all baselines


def rungs_in(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def sum_over(amounts: list[int], rungs: int) -> int:
    """Return the sum of the amounts whose bits are set in `rungs`."""
    return sum([amounts[rung] for rung in rungs_in(rungs)])


class Lifts:
    """Numbers the rungs. `places` has each course's menu and time owed at each start, in order."""

    def __init__(self, problem: Problem) -> None:
        self.unit, self._courses = problem.unit, problem.courses
        self._baselines: dict[int, Baseline] = {}
        prizes = [prize for contest in problem.contests for prize in contest.prizes]
        lifting = [prize for prize in prizes if prize.starts is not None]
        self.covers = dict.fromkeys([NO_PRIZE, *prizes], 0)
        self.places: list[list[tuple[Menu, int]]] = []
        self._ladders: list[tuple[int, int, list[int]]] = []  # first rung, mask, starts
        first = 0
        columns = zip(problem.starts, *(prize.starts or () for prize in lifting), strict=True)
        for course, (own, *lifted) in zip(problem.courses, columns, strict=True):
            starts = sorted({own, *lifted})
            for prize, start in zip(lifting, lifted, strict=True):
                if start != own:
                    self.covers[prize] |= (1 << starts.index(start)) - 1 << first
            self.places.append([(course[max(start, 0)], max(-start, 0)) for start in starts])
            self._ladders.append((first, (1 << len(starts) - 1) - 1, starts))
            first += len(starts) - 1

    def baseline(self, covered: int) -> Baseline:
        if covered not in self._baselines:
            if len(self._baselines) * len(self.places) > MOST_REMEMBERED:
                self._baselines.clear()
            starts = [each[(covered >> at & mask).bit_length()] for at, mask, each in self._ladders]
            self._baselines[covered] = Baseline(self._courses, starts)
        return self._baselines[covered]

    def of(self, prizes: Iterable[Prize]) -> int:
        """Return the rungs that any of the prizes covers."""
        return reduce(or_, map(self.covers.__getitem__, prizes), 0)

    def contested(self, contests: Iterable[Contest]) -> int:
        """Return the rungs that more than one of the contests can cover."""
        once = twice = 0
        for contest in contests:
            covers = self.of(contest.prizes)
            once, twice = once | covers, twice | once & covers
        return twice

    def study_price(self, price: Price) -> Price:
        """Convert a price of the score to the price of the courses' gain with the same worth."""
        return price[0] * self.unit, price[1]

    def greedy(self, price: Price) -> tuple[tuple[int, list[int]], tuple[int, list[int]]]:
        """Return the time and the score of the greedy plan: with no lift, and for each rung."""
        picks = Picks(self.study_price(price))
        times = [[picks[menu][0] + owed for menu, owed in each] for each in self.places]
        scores = [[picks[menu][1] * self.unit for menu, _ in each] for each in self.places]
        return by_rung(times), by_rung(scores)

    def worths(self, price: Price) -> tuple[int, list[int]]:
        """Return the most that the courses are worth with no lift, and what each rung adds."""
        return self.worths_at([self.study_price(price)] * len(self.places))

    def worths_at(self, prices: Sequence[Price]) -> tuple[int, list[int]]:
        """Return the same as `worths`, given a price of gain for each course."""
        known = {price: Worths(price) for price in set(prices)}
        courses = zip(map(known.__getitem__, prices), self.places, strict=True)
        return by_rung([[of[m] - of.price[1] * owed for m, owed in each] for of, each in courses])


def by_rung(amounts: Sequence[Sequence[int]]) -> tuple[int, list[int]]:
    """Split an amount for each of `places` into the sum with no lift, and each rung's change."""
    changes = [high - low for each in amounts for low, high in pairwise(each)]
    return sum([each[0] for each in amounts]), changes
