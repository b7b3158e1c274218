"""All that a search is given: a problem, the shape of its score, and its dates."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from diligent.solver.goal import Effort
from diligent.solver.problem import Limits, Prize, Problem

FEW_SETS = 64  # With this many sets of prizes or fewer, it is quickest to list them.

T = TypeVar("T")


class Line(NamedTuple):
    """A straight piece of a bend, which starts at a `gain` that scores `score`."""

    gain: int
    score: int
    slope: int


class Mean(NamedTuple):
    """Some `courses`, or with None all, whose gain must be at `least` so much.

    It scores along `lines`, which start at a gain of 0 and never fall, and counts under `limits`.
    """

    lines: list[Line]
    least: int = 0
    courses: Sequence[int] | None = None
    limits: Limits | None = None

    def score(self, gain: int) -> int:
        line = self.line_at(gain)
        return line.score + line.slope * (gain - line.gain)

    def line_at(self, gain: int) -> Line:
        return self.lines[max(0, bisect_right(self.lines, gain, key=itemgetter(0)) - 1)]

    def gain_for(self, score: int) -> int | None:
        """Return the least gain that is allowed and scores so much, if any does."""
        found = None
        for gain, start, slope in reversed(self.lines):
            if start < score:
                needed = gain - (start - score) // slope if slope else None
                found = min(filter(None, (needed, found)), default=None)
                break
            found = gain
        return None if found is None else max(found, self.least)


class Bend(NamedTuple):
    """A score that is piecewise linear in the gains of some `means`, and may be capped.

    Each of the `caps` is the most that the means and the prizes under those limits add together.
    With one mean of all the courses, it lies under every cap, and a plan scores the least of:

    - the score of its courses, plus its bonus;
    - for each cap, that cap plus the bonus of the prizes outside its limits.
    """

    means: Sequence[Mean]
    caps: Mapping[Limits, int]


class Dates(NamedTuple):
    """A chain of budgets: all that is due by date `j` may take `budgets[j]`.

    The goal's time is one more, the last. `courses` and `prizes` give the date when each is due.
    """

    budgets: Sequence[int]
    courses: Sequence[int]
    prizes: Mapping[Prize, int]

    def due(self, prize: Prize) -> int:
        return self.prizes.get(prize, len(self.budgets))

    def spent(self, used: tuple[int, ...], due: int, time: int) -> tuple[int, ...]:
        """Return the time that is `used` by each date, with more `time` due at one of them."""
        return used[:due] + tuple([each + time for each in used[due:]]) if time else used


class Instance:
    """A problem with its bend and its dates. It `is_plain` if it was given neither.

    A `bend` gives the score in place of the problem's `unit`. `original` is the instance that this
    one was narrowed or redated from. It has the same courses and contests, with every prize.
    """

    def __init__(
        self, problem: Problem, bend: Bend | None, dates: Dates | None, original: Instance | None
    ) -> None:
        self.problem = problem
        self.bend = bend or Bend([Mean([Line(0, 0, problem.unit)])], {})
        self.dates = dates or Dates([], [0] * len(problem.courses), {})
        self.original: Instance = original or self
        self.is_plain = not bend and not dates
        self.has_few_sets = prod(len(each.prizes) + 1 for each in problem.contests) <= FEW_SETS
        self._cache: dict[object, Any] = {}

    def cached(self, build: Callable[[Instance, Effort], T], effort: Effort) -> T:
        """Return what `build` makes of this instance. It is built once, for all questions."""
        if build not in self._cache:
            self._cache[build] = build(self, effort)
        made: T = self._cache[build]
        return made

    def score_ceiling(self) -> int:
        """Return a score that no plan beats, for a search that had no time to find a lower one."""
        courses, contests = self.problem.courses, self.problem.contests
        gain = sum(c[-1].gain + sum(more for _, more in c[-1].hull) for c in courses)
        bonus = sum(max((prize.bonus for prize in c.prizes), default=0) for c in contests)
        return sum(mean.score(gain) for mean in self.bend.means) + bonus
