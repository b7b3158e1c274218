"""What the solver is asked, and what it answers. Every number is whole."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.menu import Menu, Pick

    # What a course offers from each place where it can start: the (time, gain) of every end that
    # passes. The first menu is for no lift, and a higher start is never worse than a lower one.
    Course = Sequence[Menu]

    # Where each course starts, as an index of its menus. Below 0 stands for the first menu and
    # that much time on top, so lifts that stay under a pass need no menus of their own.
    Starts = Sequence[int]


class Prize:
    """`starts` are nowhere below the problem's own; None where the prize lifts nothing."""

    __slots__ = ("bonus", "starts", "time")

    def __init__(self, time: int, bonus: int, starts: Starts | None = None) -> None:
        self.time = time
        self.bonus = bonus
        self.starts = starts


class Limits:
    """How many prizes may count, and how much of their bonus. None is no limit."""

    __slots__ = ("bonus", "prizes")

    def __init__(self, prizes: int | None = None, bonus: int | None = None) -> None:
        self.prizes = prizes
        self.bonus = bonus


UNLIMITED = Limits()


class Contest:
    """At most one of the prizes is earned; exactly one if `required`.

    Contests with the same `group` object share its limits.
    """

    __slots__ = ("group", "prizes", "required")

    def __init__(
        self, prizes: Sequence[Prize], group: Limits = UNLIMITED, required: bool = False
    ) -> None:
        self.prizes = prizes
        self.group = group
        self.required = required


class Problem:
    """A plan's score is `unit` times the gain of its courses, plus its bonus within the limits.

    The unit keeps gains small however finely the bonuses are divided. No start is above 0.
    """

    __slots__ = ("contests", "courses", "limits", "starts", "unit")

    def __init__(
        self,
        courses: Sequence[Course],
        starts: Starts,
        contests: Sequence[Contest],
        unit: int = 1,
        limits: Limits = UNLIMITED,
    ) -> None:
        self.courses = courses
        self.starts = starts
        self.contests = contests
        self.unit = unit
        self.limits = limits


class Choice:
    """A plan: the prizes earned, and the option that each course takes."""

    __slots__ = ("picks", "prizes", "score", "time")

    def __init__(
        self, time: int, score: int, prizes: Sequence[Prize], picks: Sequence[Pick]
    ) -> None:
        self.time = time
        self.score = score
        self.prizes = prizes
        self.picks = picks
