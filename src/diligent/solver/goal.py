"""What a plan must achieve to be of interest, and how much work may go into finding it."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    # (per_gain, per_time): at this price a plan is worth per_gain * gain - per_time * time.
    Price = tuple[int, int]

ONLY_GAIN = (1, 0)
ONLY_TIME = (0, 1)

UNBOUNDED = -(1 << 30_000)  # a rank below that of any plan

MAX_STEPS = 20_000_000


class TooHardError(Exception):
    """Proving the best plan would take more than `MAX_STEPS` search steps."""


class Goal:
    """A plan must take at most `time` and reach at least `gain`. Each plan found tightens one.

    That is the only difference between the two questions: the search for the highest gain
    raises `gain`, and the search for the `fastest` plan lowers `time`.
    """

    __slots__ = ("fastest", "gain", "time")

    def __init__(self, time: int, gain: int, fastest: bool) -> None:
        self.time = time
        self.gain = gain
        self.fastest = fastest

    def accept(self, time: int, gain: int) -> bool:
        """Say whether a plan meets the goal. If it does, only a better one will from now on."""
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
        """The worst rank that still meets the goal.

        A plan's rank is its time if `fastest`, and otherwise minus its gain, so lower is better.
        """
        return self.time if self.fastest else -self.gain

    def best_rank(self, worth: int, price: Price) -> int:
        """The best rank that a plan of no more than this worth can have, if it meets the goal."""
        per_gain, per_time = price
        spare = worth - per_gain * self.gain + per_time * self.time
        scale = per_time if self.fastest else per_gain
        if scale:
            return self.rank() - spare // scale
        # This price ignores what is being ranked, so it can only show that the goal is missed.
        return self.rank() + 1 if spare < 0 else UNBOUNDED

    def worth(self, price: Price) -> int:
        """The least that a plan which meets the goal is worth."""
        per_gain, per_time = price
        return per_gain * self.gain - per_time * self.time

    def spare(self, price: Price) -> int:
        """The most worth that swaps may lose, for a goal that is measured from the greedy plan."""
        per_gain, per_time = price
        return per_time * self.time - per_gain * self.gain


class Effort:
    """Limits the search steps, because even a small input can pose a hard subset-sum problem."""

    __slots__ = ("left",)

    def __init__(self) -> None:
        self.left = MAX_STEPS

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooHardError(
                f"proving the best plan takes more than the limit of {MAX_STEPS:,} search steps"
            )
