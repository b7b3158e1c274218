"""What a plan must achieve, the best plan so far, and how much work may go into finding one."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.solver.menu import Price
    from diligent.solver.problem import Choice

ONLY_GAIN = (1, 0)
ONLY_TIME = (0, 1)

UNBOUNDED = -(1 << 30_000)  # a rank below that of any plan

MAX_STEPS = 20_000_000
STEPS_A_SECOND = 1_000_000  # about


class TooHardError(Exception):
    """Raised when a search has used up its `Effort`."""


class Goal:
    """The most `time` and the least `gain` that a plan may have. Each plan found tightens one.

    That is the only difference between the two questions: the search for the highest gain
    raises `gain`, and the search for the `fastest` plan lowers `time`.
    """

    __slots__ = ("fastest", "gain", "time")

    def __init__(self, time: int, gain: int, fastest: bool) -> None:
        self.time = time
        self.gain = gain
        self.fastest = fastest

    def accept(self, time: int, gain: int) -> bool:
        """Return whether a plan meets the goal. If it does, only a better one will from now on."""
        if time > self.time or gain < self.gain:
            return False
        if self.fastest:
            self.time = time - 1
        else:
            self.gain = gain + 1
        return True

    def round_gain_up(self, unit: int) -> None:
        """Raise `gain` to a multiple of `unit`, for a search that can reach only such gains."""
        self.gain += -self.gain % unit

    def rank(self) -> int:
        """Return the worst rank that still meets the goal.

        A plan's rank is its time if `fastest`, and otherwise minus its gain, so lower is better.
        """
        return self.time if self.fastest else -self.gain

    def best_rank(self, worth: int, price: Price) -> int:
        """Return the best rank of a plan that meets the goal and has no more than this worth."""
        per_gain, per_time = price
        spare = worth - per_gain * self.gain + per_time * self.time
        scale = per_time if self.fastest else per_gain
        if scale:
            return self.rank() - spare // scale
        # This price ignores what is being ranked, so it can only show that the goal is missed.
        return self.rank() + 1 if spare < 0 else UNBOUNDED

    def worth(self, price: Price) -> int:
        """Return the least that a plan which meets the goal is worth."""
        per_gain, per_time = price
        return per_gain * self.gain - per_time * self.time

    def spare(self, price: Price) -> int:
        """Return the most worth that swaps may lose, for a goal measured from the greedy plan."""
        per_gain, per_time = price
        return per_time * self.time - per_gain * self.gain


class Incumbent:
    """The `best` plan that has met the goal so far, and a `bound`: a rank that no plan beats.

    A search keeps both up to date as it goes, since it may be cut short at any step. `hint` is the
    best plan from before the problem was narrowed. No plan beats it, but one like it may tie.
    """

    __slots__ = ("best", "bound", "goal", "hint")

    def __init__(self, goal: Goal, hint: Choice | None = None) -> None:
        self.goal = goal
        self.hint = hint
        self.best: Choice | None = None
        self.bound = UNBOUNDED
        if hint:
            self.bound = hint.time if goal.fastest else -hint.score

    def offer(self, plan: Choice | None) -> bool:
        """Keep a plan if it meets the goal, which it then tightens. Return whether it did."""
        if plan is None or not self.goal.accept(plan.time, plan.score):
            return False
        self.best = plan
        return True

    def raise_bound(self, rank: int) -> None:
        self.bound = max(self.bound, rank)

    def is_proved(self) -> bool:
        """Return whether the bound shows that nothing more can meet the goal."""
        return self.bound > self.goal.rank()


class Effort:
    """A limit on search steps, since even a small input can pose a hard subset-sum problem."""

    __slots__ = ("left",)

    def __init__(self) -> None:
        self.left = MAX_STEPS

    def seconds_left(self) -> float:
        """Return the limit for a search that cannot count its steps."""
        return max(self.left, 0) / STEPS_A_SECOND

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooHardError(
                f"proving the best plan takes more than the limit of {MAX_STEPS:,} search steps"
            )
