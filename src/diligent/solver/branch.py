"""A branch of the search: the prizes chosen so far, and where they leave the courses."""

from __future__ import annotations

from diligent.solver.problem import menus_at, time_owed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.bonuses import Room
    from diligent.solver.knapsack import Relaxation
    from diligent.solver.menu import Menu
    from diligent.solver.outlook import Outlook
    from diligent.solver.problem import Course, Prize, Starts


class Standing:
    """Where the courses start with some prizes earned, and the time that they owe to pass.

    `menus` is None if every course is on its first menu. Such standings share one relaxation.
    """

    __slots__ = ("menus", "starts", "time_owed")

    def __init__(self, courses: Sequence[Course], starts: Starts) -> None:
        self.starts = starts
        self.menus: list[Menu] | None = None
        if starts and max(starts) > 0:
            self.menus = menus_at(courses, starts)
            self.time_owed = time_owed(starts)
        else:  # No start is above 0, so this quicker sum gives the same as `time_owed`.
            self.time_owed = -sum(starts)

    def lifted(self, courses: Sequence[Course], lifts: Starts) -> Standing:
        starts = [a if a > b else b for a, b in zip(self.starts, lifts)]
        return self if starts == self.starts else Standing(courses, starts)


class Branch:
    """A prize, or `STAY_AWAY`, for each of the first few contests.

    Most branches are never opened, so the last prize's lifts are applied to `standing` only when
    the branch leaves the queue. It is then `settled`.
    """

    __slots__ = (
        "bonus",
        "outlook",
        "priced",
        "prizes",
        "rank",
        "relaxation",
        "room",
        "settled",
        "standing",
        "time",
    )
    rank: int  # the best rank of any plan that begins with these prizes
    outlook: Outlook  # the outlook that gave that rank

    def __init__(
        self, prizes: tuple[Prize, ...], time: int, bonus: int, room: Room, standing: Standing
    ) -> None:
        self.prizes = prizes
        self.time = time
        self.bonus = bonus
        self.room = room
        self.standing = standing
        self.settled = not prizes
        self.priced = 0  # how many outlooks have been applied to the rank
        self.relaxation: Relaxation | None = None
