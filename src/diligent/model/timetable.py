"""The parts of a result that are about finals and days."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple


class Need(NamedTuple):
    """The course's `mark` takes `exam_mark` on the final, which may be below 0 or above 100."""

    mark: Fraction
    exam_mark: Fraction
    points: Fraction | None = None
    letter: str | None = None


class Final(NamedTuple):
    """What a course with coursework needs on its final, which counts for `share` percent.

    The course must reach its `pass_mark`, which may be a wish: it fails only under `fail_below`.
    """

    name: str
    share: Fraction
    pass_mark: Fraction
    fail_below: Fraction
    needs: tuple[Need, ...]


class Task(NamedTuple):
    """Hours to spend before the day that they are `due`, on a course or a contest.

    `position` is its index among the term's courses or contests. One that is not `dated` is due
    at the calendar's end.
    """

    name: str
    is_contest: bool
    position: int
    hours: Fraction
    due: date
    dated: bool = True

    @property
    def is_exam(self) -> bool:
        return self.dated and not self.is_contest


class Block(NamedTuple):
    task: Task
    hours: Fraction

    @property
    def name(self) -> str:
        return self.task.name


class Day(NamedTuple):
    date: date
    free: Fraction
    blocks: tuple[Block, ...]


class Deadline(NamedTuple):
    """All that is due by this date takes `hours`, of the `free` ones before it.

    It `is_full` if what is left over would take none of those courses to its next aim.
    """

    date: date
    names: tuple[str, ...]
    hours: Fraction
    free: Fraction
    is_full: bool
