"""The Lagrange multipliers by which a bound lets each contest take its best way alone.

Contests depend on each other through rungs and limits. A bound cuts those ties:

- A rung counts only once. So every prize that covers it is credited with a *share* of its worth,
  and the rest is granted for free.
- Under a limit on contests, every prize pays a *fee*, and each place that is left pays it back.
- Under a cap, a prize gets only some *credit* for its bonus, and the room that is left pays the
  rest.

Any multipliers give a true bound. The tightest are the dual values of the linear relaxation.
"""

from diligent.solver.contest_order import Chain
from diligent.solver.problem import Limits

Lump = tuple[int, int]  # a size of bonus, and how much of each such lump is credited
WHOLE = (1, 1)
PRICE_SCALE = 1 << 10  # Prices are scaled up, so that whole numbers can hold parts of a worth.


def in_lumps(bonus: int, lump: Lump) -> int:
    """Return the part of a bonus that is credited. Splitting a bonus never makes this less.

    Prizes of 1.2 cannot fill a cap of 2: one falls short, and the second adds only 0.8. Crediting
    just 0.8 of each 1.2 lets a bound see that.
    """
    size, credited = lump
    return bonus // size * credited + min(bonus % size, credited)


class Multipliers:
    """A share for each rung, a fee and a tax on bonus for all limits, and each group's credits."""

    def __init__(self, shares: list[int]) -> None:
        self.shares = shares
        self.fees: dict[Limits, int] = {}
        self.taxes: dict[Limits, int] = {}
        self.credits: dict[Limits, list[tuple[Lump, int]]] = {}

    def for_prize(self, chain: Chain, bonus: int) -> int:
        return self._credit(chain[-1], bonus) - sum(map(self.fees.__getitem__, chain))

    def for_room(self, limits: Limits, count: int, bonus: int) -> int:
        return self.fees[limits] * count + self.taxes[limits] * bonus - self._credit(limits, bonus)

    def _credit(self, limits: Limits, bonus: int) -> int:
        return sum([rate * in_lumps(bonus, lump) for lump, rate in self.credits.get(limits, ())])
