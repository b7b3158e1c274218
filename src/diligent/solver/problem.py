"""What the solver is asked, and what it answers. Every number is whole."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.menu import Menu, Pick

    # A course has one menu for each place where it can start, from the lowest up. Every option
    # on a menu passes the course, and a higher start is never worse than a lower one.
    Course = Sequence[Menu]

    # Where each course starts. One number covers two cases, so that the higher start always wins:
    #    2   The course already passes, and chooses from its menu number 2.
    #   -7   The course owes 7 units of time to reach a pass, and then chooses from menu number 0.
    # Starts below a pass thus need no menus of their own. `Baseline` decodes them.
    Starts = Sequence[int]


class Prize:
    """A result in a contest, which takes `time`, adds `bonus`, and lifts the courses to `starts`.

    `starts` is None if the prize lifts nothing. No entry may be below the problem's own start.
    """

    __slots__ = ("bonus", "starts", "time")

    def __init__(self, time: int, bonus: int, starts: Starts | None = None) -> None:
        self.time = time
        self.bonus = bonus
        self.starts = starts


class Limits:
    """Limits on how many prizes count, and on how much of their bonus. None means no limit.

    What counts here also counts against the limits that these are `within`, and the problem's own.
    """

    __slots__ = ("bonus", "prizes", "within")

    def __init__(
        self, prizes: int | None = None, bonus: int | None = None, within: Limits | None = None
    ) -> None:
        self.prizes = prizes
        self.bonus = bonus
        self.within = within


UNLIMITED = Limits()
NO_PRIZE = Prize(0, 0)  # A search decides on this to stay out of a contest.


class Contest:
    """Prizes of which a plan earns at most one, or exactly one if the contest is `required`.

    Contests with the same `group` object share its limits. No other limits are within those.
    """

    __slots__ = ("group", "prizes", "required")

    def __init__(
        self, prizes: Sequence[Prize], group: Limits = UNLIMITED, required: bool = False
    ) -> None:
        self.prizes = prizes
        self.group = group
        self.required = required


class Problem:
    """Courses and contests. The score is `unit` times the gain, plus the bonus within the limits.

    The unit keeps gains small however finely the bonuses are divided. `starts` says where the
    courses stand with no prize. None of them is above 0, so each course is on its first menu.
    """

    __slots__ = ("contests", "courses", "limits", "starts", "unit")

    def __init__(
        self,
        courses: Sequence[Course],
        starts: Starts,
        contests: Sequence[Contest],
        unit: int = 1,
        limits: Limits | None = None,
    ) -> None:
        self.courses = courses
        self.starts = starts
        self.contests = contests
        self.unit = unit
        self.limits = limits or Limits()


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
