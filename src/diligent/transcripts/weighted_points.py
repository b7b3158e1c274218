"""Tells grade points from points times credits, which many exports list under a like header."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from diligent.text.messages import Question
from diligent.transcripts.cells import number_in
from diligent.transcripts.columns import HIGHEST_GRADE_POINT, HIGHEST_ON_A_SCALE
from diligent.transcripts.table import TableRow
from diligent.transcripts.words import fits, has


class Graded(NamedTuple):
    row: TableRow
    credits: Fraction
    points: Fraction


def are_times_credits(courses: Sequence[Graded]) -> bool:
    """Say whether points are too high for most scales, and make sense divided by the credits."""
    courses = [each for each in courses if each.credits]
    most = max((each.points for each in courses), default=0)
    if most <= HIGHEST_GRADE_POINT or all(each.credits == 1 for each in courses):
        return False
    if any(each.points > HIGHEST_ON_A_SCALE * each.credits for each in courses):
        return False
    if has(next(courses[0].row.filled("points")).header, "times_credits"):
        return True
    marked = [each for each in courses if each.row.text("mark")]
    return (
        len({each.credits for each in marked}) > 1
        and _follow_the_marks(marked, lambda each: round(each.points / each.credits, 1))
        and (most > HIGHEST_ON_A_SCALE or not _follow_the_marks(marked, lambda each: each.points))
        and _have_marks_to_go_by(marked)
    )


def _have_marks_to_go_by(courses: Sequence[Graded]) -> bool:
    """Say whether the marks show anything. Letters do only where one comes twice."""
    marks = [each.row.text("mark") for each in courses]
    return len(set(marks)) < len(marks) or all(number_in(m, "mark") is not None for m in marks)


def _follow_the_marks(courses: Sequence[Graded], value: Callable[[Graded], Fraction]) -> bool:
    """Say whether like marks have like values, and no higher mark has a lower one."""
    pairs = {(each.row.text("mark"), value(each)) for each in courses}
    numbers = sorted((n, v) for mark, v in pairs if (n := number_in(mark, "mark")) is not None)
    return len(pairs) == len(dict(pairs)) and all(a[1] <= b[1] for a, b in pairwise(numbers))


def which_points(kind: str, row: TableRow, **values: object) -> Question:
    """Ask about a row whose points cannot be grade points."""
    table, column = row.table, next(row.filled("points"))
    others = [c for c in table.columns if c != column and fits(c.header, "own_points")]
    return Question(
        kind,
        row.place,
        setting="column",
        choices=[f"points={other.header}" for other in others],
        instead_of=f"points={column.header}",
        role="points",
        header=column.header,
        name=row.name,
        points=row.under(column),
        **values,
    )
