"""The order of the contests, and the room that the limits on bonuses leave after each one."""

from __future__ import annotations

from diligent.solver.problem import Prize

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.problem import Contest, Limits

    # How many prizes and how much bonus may still count overall, then the same two in the group.
    Room = tuple[int, int, int, int]
    Move = tuple[Prize, int, Room]  # a prize, the part of its bonus that counts, the room after

STAY_AWAY = Prize(0, 0)  # This stands for earning no prize in a contest.


class ContestOrder:
    """The contests in the order in which they are decided, group by group.

    A room is cut down to what the remaining contests could use. Sets of prizes that are far from
    every limit then have equal rooms.
    """

    def __init__(self, contests: Sequence[Contest], limits: Limits) -> None:
        groups: dict[Limits, list[Contest]] = {}
        for contest in contests:
            groups.setdefault(contest.group, []).append(contest)
        self.contests = [contest for group in groups.values() for contest in group]
        self._moves: dict[tuple[int, Room], list[Move]] = {}

        # The most room that can be of use before each contest, and after the last.
        self.useful: list[Room] = [(0, 0, 0, 0)]
        count = bonus = 0
        for group, members in reversed(list(groups.items())):
            group_count = group_bonus = 0
            for contest in reversed(members):
                largest = max([prize.bonus for prize in contest.prizes], default=0)
                group_count, group_bonus = _within(group, group_count + 1, group_bonus + largest)
                overall = _within(limits, count + group_count, bonus + group_bonus)
                self.useful.append((*overall, group_count, group_bonus))
            count, bonus = count + group_count, bonus + group_bonus
        self.useful.reverse()
        self.room = self.useful[0]

    def moves(self, depth: int, room: Room) -> list[Move]:
        """Every way through one contest."""
        moves = self._moves.get((depth, room))
        if moves is None:
            contest = self.contests[depth]
            count, bonus, group_count, group_bonus = room
            moves = [] if contest.required else [(STAY_AWAY, 0, self._carry(depth, room))]
            for prize in contest.prizes if count and group_count else ():
                counted = min(prize.bonus, bonus, group_bonus)
                after = (count - 1, bonus - counted, group_count - 1, group_bonus - counted)
                moves.append((prize, counted, self._carry(depth, after)))
            self._moves[depth, room] = moves
        return moves

    def ends_group(self, depth: int) -> bool:
        contests = self.contests
        return depth + 1 == len(contests) or contests[depth + 1].group is not contests[depth].group

    def _carry(self, depth: int, room: Room) -> Room:
        """The room that the next contest finds."""
        most_count, most_bonus, most_group_count, most_group_bonus = self.useful[depth + 1]
        count, bonus, group_count, group_bonus = room
        if self.ends_group(depth):
            group_count, group_bonus = most_group_count, most_group_bonus
        return (
            min(count, most_count),
            min(bonus, most_bonus),
            min(group_count, most_group_count),
            min(group_bonus, most_group_bonus),
        )


def _within(limits: Limits, count: int, bonus: int) -> tuple[int, int]:
    return (
        count if limits.prizes is None else min(count, limits.prizes),
        bonus if limits.bonus is None else min(bonus, limits.bonus),
    )
