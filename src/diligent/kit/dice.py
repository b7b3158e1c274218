"""Random choices that are the same on every Python version."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Python keeps only `Random.random` stable, so everything is built on that."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed).random

    def roll(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int(self._random() * (high - low + 1))

    def rolls(self, count: int, low: int, high: int) -> list[int]:
        return [self.roll(low, high) for _ in range(count)]

    def pick(self, items: Sequence[T]) -> T:
        return items[self.roll(0, len(items) - 1)]
