"""The planner's results."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from diligent.planner.term import LeftOut
from diligent.text.errors import printable
from diligent.text.numerals import plain, rounded, rounded_up


@dataclass(frozen=True)
class PlannedCourse:
    """A course goes from `start`, which includes lifts, to `mark`, in `hours` of study."""

    name: str
    credits: Fraction
    start: Fraction
    mark: Fraction
    hours: Fraction
    open: bool
    assumed: bool


@dataclass(frozen=True)
class PlannedPrize:
    """A prize that counts, with its own bonus before any cap. `name` is the contest's."""

    name: str
    prize: str
    hours: Fraction
    bonus: Fraction


@dataclass(frozen=True)
class Plan:
    """A plan that passes every open course. `bonus` is the part of the score from prizes."""

    score: Fraction
    hours: Fraction
    bonus: Fraction
    courses: tuple[PlannedCourse, ...]
    contests: tuple[PlannedPrize, ...]
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]
    _places: int = field(default=2, repr=False, compare=False)
    _target: Fraction | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        score = rounded(self.score, self._places, self._target)
        lines = [f"Score {score} in {rounded_up(self.hours)} hours"]
        lines += [
            f"  {course.name}: {plain(course.start)} to {plain(course.mark)}, "
            f"{rounded_up(course.hours)} hours{' (assumed)' * course.assumed}"
            for course in self.courses
            if course.open
        ]
        lines += [
            f"  {prize.name}: {prize.prize}, +{plain(prize.bonus)}, "
            + (f"{rounded_up(prize.hours)} hours" if prize.hours else "already won")
            for prize in self.contests
        ]
        return _with_notes(lines, self)


@dataclass(frozen=True)
class NoPlan:
    """Why no plan does what was asked, and the `nearest` one that passes, if any. It is false."""

    reason: str
    nearest: Plan | None
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]

    def __bool__(self) -> Literal[False]:
        return False

    def __str__(self) -> str:
        return _with_notes([self.reason], self)


def _with_notes(lines: list[str], result: Plan | NoPlan) -> str:
    lines += [f"Left out: {row.name}: {row.reason}" for row in result.left_out]
    return "\n".join(map(printable, [*lines, *result.warnings]))
