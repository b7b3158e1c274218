"""The order of the contests, and the room that the limits on bonuses leave after each one."""

from __future__ import annotations

from math import gcd

from diligent.solver.problem import UNLIMITED, Prize

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from diligent.solver.problem import Contest, Limits

    # How many prizes and how much bonus may still count overall, then the same two in the group.
    Room = tuple[int, int, int, int]
    Move = tuple[Prize, int, Room]  # a prize, the part of its bonus that counts, the room after

STAY_AWAY = Prize(0, 0)  # This stands for earning no prize in a contest.

# Bounds round the bonus in a room up to one of about this many amounts, so that rooms are few.
# The first number applies under one cap, and the second where a group's cap applies as well.
ROUGH_AMOUNTS = (50, 16)


class ContestOrder:
    """The contests in the order in which they are decided, group by group.

    A room is cut down to what the remaining contests could use. Branches that are far from every
    limit then have equal rooms, and share their bounds.
    """

    def __init__(self, contests: Sequence[Contest], limits: Limits, budget: int) -> None:
        groups: dict[Limits, list[Contest]] = {}
        for contest in contests:
            groups.setdefault(contest.group, []).append(contest)
        self.contests = [contest for group in groups.values() for contest in group]
        self.prizes = [
            [prize for prize in contest.prizes if prize.time <= budget] for contest in self.contests
        ]
        self._limits = limits
        self._is_unlimited = limits is UNLIMITED and all(group is UNLIMITED for group in groups)
        self._moves: dict[tuple[int, Room, bool], list[Move]] = {}

        # The most room that can be of use before each contest, and after the last.
        self._useful: list[Room] = [(0, 0, 0, 0)]
        self._step = count = bonus = group_count = group_bonus = 0
        for depth in reversed(range(len(self.contests))):
            if self._ends_group(depth):
                group_count = group_bonus = 0
            largest = 0
            for prize in self.prizes[depth]:
                largest = max(largest, prize.bonus)
                self._step = gcd(self._step, prize.bonus)
            count, group_count = count + 1, group_count + 1
            bonus, group_bonus = bonus + largest, group_bonus + largest
            self._useful.append(
                _within(limits, count, bonus)
                + _within(self.contests[depth].group, group_count, group_bonus)
            )
        self._useful.reverse()
        self.room = self._useful[0]

    def moves(self, depth: int, room: Room, rough: bool = False) -> list[Move]:
        """Every way through one contest. `rough` rounds the rooms up, so that they are few."""
        moves = self._moves.get((depth, room, rough))
        if moves is None:
            moves = self._moves[depth, room, rough] = []
            count, bonus, group_count, group_bonus = room
            if not self.contests[depth].required:
                moves.append((STAY_AWAY, 0, self._carry(depth, room, rough)))
            for prize in self.prizes[depth] if count and group_count else ():
                counted = min(prize.bonus, bonus, group_bonus)
                after = (count - 1, bonus - counted, group_count - 1, group_bonus - counted)
                moves.append((prize, counted, self._carry(depth, after, rough)))
        return moves

    def _ends_group(self, depth: int) -> bool:
        contests = self.contests
        return depth + 1 == len(contests) or contests[depth + 1].group is not contests[depth].group

    def _carry(self, depth: int, room: Room, rough: bool) -> Room:
        """The room that the next contest finds."""
        useful = self._useful[depth + 1]
        if self._is_unlimited:  # A shortcut for the usual case, in which room never runs short.
            return useful
        most_count, most_bonus, most_group_count, most_group_bonus = useful
        count, bonus, group_count, group_bonus = room
        if self._ends_group(depth):
            group_count, group_bonus = most_group_count, most_group_bonus
        group_is_open = group_count == most_group_count and group_bonus == most_group_bonus
        if count >= most_count and bonus >= most_bonus and group_is_open:
            return useful
        if rough:
            cap, group_cap = self._limits.bonus, self.contests[depth].group.bonus
            amounts = ROUGH_AMOUNTS[bool(cap and group_cap)]
            bonus = self._rounded(bonus, cap, amounts)
            group_bonus = self._rounded(group_bonus, group_cap, amounts)
        return (
            min(count, most_count),
            min(bonus, most_bonus),
            min(group_count, most_group_count),
            min(group_bonus, most_group_bonus),
        )

    def _rounded(self, bonus: int, cap: int | None, amounts: int) -> int:
        """Round up to one of about `amounts` values, which are evenly spaced down from the cap."""
        if not cap or not bonus or cap <= amounts * self._step or not self._step:
            return bonus
        grain = self._step * -(-cap // (amounts * self._step))
        return bonus + (cap - bonus) % grain


def _within(limits: Limits, count: int, bonus: int) -> tuple[int, int]:
    return (
        count if limits.prizes is None else min(count, limits.prizes),
        bonus if limits.bonus is None else min(bonus, limits.bonus),
    )
