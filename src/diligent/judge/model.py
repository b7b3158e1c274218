"""A case of the contest problem, and the plan that answers it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import index
from typing import TypeVar

from diligent.judge.limits import CONTESTS, LEVELS, MAX_COURSES, MAX_DIGITS, PRIZES
from diligent.text.errors import InputError
from diligent.text.rounding import half_up

T = TypeVar("T")
_TOO_LARGE = 10**MAX_DIGITS


@dataclass(frozen=True, slots=True)
class Course:
    """`times[x]` is the time from level `x` to level `x + 1`; there are ten."""

    weight: int
    times: Sequence[int]

    def __post_init__(self) -> None:
        times = _tuple("a course's times", self.times, LEVELS)
        _set(self, weight=_whole("a weight", self.weight, least=1))
        _set(self, times=tuple(_whole("a time", time) for time in times))


@dataclass(frozen=True, slots=True)
class Prize:
    """The time that a prize takes, and the level at which it lets each course start."""

    time: int
    levels: Sequence[int]

    def __post_init__(self) -> None:
        levels = _tuple("a prize's levels", self.levels)
        _set(self, time=_whole("a prize's time", self.time))
        _set(self, levels=tuple(_whole("a level", level, most=LEVELS) for level in levels))


@dataclass(frozen=True, slots=True)
class Case:
    """There are two contests, each with its prizes for 1, 2 and 3 points."""

    budget: int
    courses: Sequence[Course]
    contests: Sequence[Sequence[Prize]]

    def __post_init__(self) -> None:
        courses = _tuple("the courses", self.courses)
        if not 1 <= len(courses) <= MAX_COURSES or not all(isinstance(c, Course) for c in courses):
            raise InputError(f"expected 1 to {MAX_COURSES:,} courses, each a Course")
        contests = tuple(
            _tuple("a contest's prizes", prizes, PRIZES)
            for prizes in _tuple("the contests", self.contests, CONTESTS)
        )
        for prize in (prize for prizes in contests for prize in prizes):
            if not isinstance(prize, Prize) or len(prize.levels) != len(courses):
                raise InputError(f"expected each prize to be a Prize with {len(courses)} levels")
        _set(self, budget=_whole("the budget", self.budget), courses=courses, contests=contests)


@dataclass(frozen=True, slots=True)
class Plan:
    """`points` has an entry for each contest, which is 0 if no prize is earned there.

    `start_marks`, `marks` and `study_times` have an entry for each course.
    """

    score: Fraction
    time: int
    points: tuple[int, ...]
    start_marks: tuple[int, ...]
    marks: tuple[int, ...]
    study_times: tuple[int, ...]

    def __str__(self) -> str:
        return half_up(self.score.numerator, self.score.denominator)


def _set(frozen: object, **values: object) -> None:
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


def _tuple(what: str, items: Sequence[T], size: int | None = None) -> tuple[T, ...]:
    try:
        found = tuple(items)
    except TypeError:
        raise InputError(f"expected a sequence for {what}, found {type(items).__name__}") from None
    if size is not None and len(found) != size:
        raise InputError(f"expected {size} items for {what}, found {len(found)}")
    return found


def _whole(what: str, value: int, least: int = 0, most: int | None = None) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"expected a whole number for {what}, found {value!r}")
    value = index(value)  # A NumPy integer could overflow, so make it a Python one.
    if abs(value) >= _TOO_LARGE:
        raise InputError(f"expected at most {MAX_DIGITS} digits for {what}")
    if value < least or (most is not None and value > most):
        span = f"{least} or more" if most is None else f"from {least} to {most}"
        raise InputError(f"expected {what} to be {span}, found {value}")
    return value
