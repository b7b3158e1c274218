"""A partly decided set of prizes."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.bonuses import Room
    from diligent.solver.knapsack import Relaxation
    from diligent.solver.menu import Menu
    from diligent.solver.outlook import Outlook
    from diligent.solver.problem import Course, Prize, Starts


class Standing:
    """Where the courses start under some prizes. `menus` is None if each is on its first."""

    __slots__ = ("menus", "owed", "starts")

    def __init__(self, courses: Sequence[Course], starts: Starts) -> None:
        self.starts = starts
        self.menus: list[Menu] | None = None
        if starts and max(starts) > 0:
            self.menus = [course[at if at > 0 else 0] for course, at in zip(courses, starts)]
            self.owed = -sum([at for at in starts if at < 0])
        else:
            self.owed = -sum(starts)

    def lifted(self, courses: Sequence[Course], lifts: Starts) -> Standing:
        starts = [a if a > b else b for a, b in zip(self.starts, lifts)]
        return self if starts == self.starts else Standing(courses, starts)


class Branch:
    """The prizes of the first contests. `standing` lacks the last one's lifts until `settled`."""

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
    outlook: Outlook  # the one that gave that rank

    def __init__(
        self, prizes: tuple[Prize, ...], time: int, bonus: int, room: Room, standing: Standing
    ) -> None:
        self.prizes = prizes
        self.time = time
        self.bonus = bonus
        self.room = room
        self.standing = standing
        self.settled = not prizes
        self.priced = 0  # how many outlooks the rank has taken in
        self.relaxation: Relaxation | None = None
