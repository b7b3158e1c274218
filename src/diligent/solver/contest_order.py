"""The order of the contests, and the room that the limits on bonuses leave after each one."""

from __future__ import annotations

from diligent.solver.problem import NO_PRIZE, Limits, Prize

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    from diligent.solver.problem import Contest

Chain: TypeAlias = list[Limits]  # that a contest is under, from the problem's own to its group
# For each of a chain's limits in turn: how many prizes may still count, then how much bonus.
Room: TypeAlias = tuple[int, ...]
Move: TypeAlias = tuple[Prize, int, Room]  # a prize, the bonus that counts, and the room after


def chain_of(group: Limits | None, overall: Limits) -> Chain:
    return [overall] if group is None else [*chain_of(group.within, overall), group]


class ContestOrder:
    """The contests in the order in which they are decided, so that each group's come together.

    A room is cut down to what the remaining contests could use. Sets of prizes that are far from
    every limit then have equal rooms.
    """

    def __init__(self, contests: Sequence[Contest], overall: Limits) -> None:
        first: dict[Limits, int] = {}

        def place(contest: Contest) -> list[int]:
            return [first.setdefault(each, len(first)) for each in chain_of(contest.group, overall)]

        self.contests = sorted(contests, key=place)
        self.chains = [chain_of(contest.group, overall) for contest in self.contests] + [[]]
        self._moves: dict[tuple[int, Room], list[Move]] = {}

        # The most room that can be of use before each contest, and after the last.
        self.useful: list[Room] = [()]
        offered = dict.fromkeys(first, (0, 0))  # by the later contests, before these limits cut it
        for contest, chain in zip(self.contests[::-1], self.chains[-2::-1]):
            more = 1, max([prize.bonus for prize in contest.prizes], default=0)
            room: Room = ()
            for limits in chain[::-1]:
                count, bonus = offered[limits]
                offered[limits] = count + more[0], bonus + more[1]
                before, after = _within(limits, count, bonus), _within(limits, *offered[limits])
                more, room = (after[0] - before[0], after[1] - before[1]), after + room
            self.useful.append(_nested(list(room)))
        self.useful.reverse()
        self.room = self.useful[0]

    def moves(self, depth: int, room: Room) -> list[Move]:
        """Return every decision that the room allows in one contest."""
        moves = self._moves.get((depth, room))
        if moves is None:
            contest = self.contests[depth]
            moves = [] if contest.required else [(NO_PRIZE, 0, self._carry(depth, room, 0, 0))]
            for prize in contest.prizes if room[-2] else ():
                counted = min(prize.bonus, room[-1])
                moves.append((prize, counted, self._carry(depth, room, 1, counted)))
            self._moves[depth, room] = moves
        return moves

    def _carry(self, depth: int, room: Room, count: int, bonus: int) -> Room:
        """Return the room that the next contest finds, once this one has used so much."""
        if not self.useful[depth + 1]:
            return ()
        left, at = list(self.useful[depth + 1]), 0
        for old, new in zip(self.chains[depth], self.chains[depth + 1]):
            if old is new:
                left[at] = min(left[at], room[at] - count)
                left[at + 1] = min(left[at + 1], room[at + 1] - bonus)
            at += 2
        return _nested(left)


def _nested(room: list[int]) -> Room:
    """Cut each group's room to that of the one around it, so a prize needs only the last pair."""
    for at in range(2, len(room)):
        if room[at] > room[at - 2]:
            room[at] = room[at - 2]
    return tuple(room)


def _within(limits: Limits, count: int, bonus: int) -> tuple[int, int]:
    return (
        count if limits.prizes is None else min(count, limits.prizes),
        bonus if limits.bonus is None else min(bonus, limits.bonus),
    )
