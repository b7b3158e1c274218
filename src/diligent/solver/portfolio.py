"""The solver's entry. It puts each question to the searches that accept the problem."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from time import monotonic
from typing import NamedTuple, Self

from diligent.solver import cuts, diagrams, highs, listing
from diligent.solver.goal import Effort, Goal, Incumbent, TooHardError
from diligent.solver.instance import Bend, Dates, Instance
from diligent.solver.interface import Search
from diligent.solver.problem import Choice, Contest, Problem

EXACT: tuple[Search, ...] = (listing, diagrams, cuts)
SEARCHES = (*EXACT, highs)  # in the order of their turns
# An exact search's turn, in steps for each course. It is shorter once HiGHS has been needed, and
# so is loaded, but longer for the least time, at which HiGHS is slow.
TURN, LATER_TURN, FASTEST_TURN = 25_000, 5_000, 50_000
FEW_COURSES = 15  # a term with fewer gets the turns of so many


class Outcome(NamedTuple):
    """The best plan that was found, if any.

    If the search was cut short, no plan has a higher score than `bound`, or for the `fastest` goal
    a lower time. It is None if the search came to its end, which proves the plan the best.
    That proof `is_numeric` if HiGHS gave it.
    """

    choice: Choice | None
    bound: int | None
    is_numeric: bool = False


class Deadline(Effort):
    """An effort that also ends at a moment on the `monotonic` clock."""

    def __init__(self, moment: float) -> None:
        super().__init__()
        self.moment = moment

    def seconds_left(self) -> float:
        return min(super().seconds_left(), max(self.moment - monotonic(), 0))

    def spend(self, steps: int) -> None:
        super().spend(steps)
        if monotonic() > self.moment:
            raise TooHardError("the time is up")


class _TurnOverError(Exception):
    pass


class _Turn(Effort):
    """Some of the steps of a `whole` effort."""

    def __init__(self, whole: Effort, steps: int) -> None:
        self._whole, self.left = whole, steps

    def spend(self, steps: int) -> None:
        if self.left < 0:  # Checking first lets a search finish the work that it has paid for.
            raise _TurnOverError
        self._whole.spend(steps)
        self.left -= steps


class Solver:
    """Answers many questions about one problem. What it learns from one speeds up the next."""

    def __init__(
        self,
        problem: Problem,
        bend: Bend | None = None,
        dates: Dates | None = None,
        searches: Sequence[Search] = SEARCHES,
    ) -> None:
        self.problem, self._bend, self._dates = problem, bend, dates
        self._instance = Instance(problem, bend, dates, original=None)
        self._searches = searches
        self._finishers: set[Search] = set()  # shared with its variants

    def narrowed(self, contests: Sequence[Contest]) -> Self:
        """Return a solver for the same contests. Each may offer fewer prizes, or be required."""
        old = self.problem
        problem = Problem(old.courses, old.starts, contests, old.unit, old.limits)
        return self._variant(problem, self._dates)

    def redated(self, dates: Dates | None) -> Self:
        """Return a solver for the same problem under other dates."""
        return self._variant(self.problem, dates)

    def solve(self, goal: Goal, effort: Effort, like: Choice | None = None) -> Outcome:
        """Return the best plan that meets the goal, which is tightened on the way.

        `like` is the proved answer to the same goal before the problem was narrowed.
        """
        incumbent = Incumbent(goal, like)
        try:
            is_numeric = self._take_turns(incumbent, effort) is highs
        except TooHardError:
            incumbent.raise_bound(0 if goal.fastest else -self._instance.score_ceiling())
            return Outcome(incumbent.best, None if incumbent.is_proved() else abs(incumbent.bound))
        return Outcome(incumbent.best, None, is_numeric)

    def _take_turns(self, incumbent: Incumbent, effort: Effort) -> Search:
        """Run the searches that accept the problem until one finishes, and return that one.

        Which is the quickest varies widely between terms, and cannot be told beforehand.
        """
        instance = self._instance
        *first, last = (each for each in self._searches if each.accepts(instance))
        steps = LATER_TURN if highs in self._finishers else TURN
        steps = FASTEST_TURN if incumbent.goal.fastest else steps
        for search in first:
            with suppress(_TurnOverError):
                turn = _Turn(effort, steps * max(len(instance.problem.courses), FEW_COURSES))
                search.run(instance, incumbent, turn)
                return search
        try:
            last.run(instance, incumbent, effort)
        except TooHardError:
            if not first or last is not highs:
                raise
            (last := first[0]).run(instance, incumbent, effort)  # with all the steps that are left
        self._finishers.add(last)
        return last

    def _variant(self, problem: Problem, dates: Dates | None) -> Self:
        made = copy(self)
        made.problem, made._dates = problem, dates
        made._instance = Instance(problem, self._bend, dates, self._instance.original)
        return made
