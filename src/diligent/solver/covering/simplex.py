"""A small linear program in floats. It only ever chooses among true bounds."""

from diligent.solver.goal import Effort

TINY = 1e-9
MOST_PIVOTS = 20  # for each row; rounding errors could otherwise keep it going round
ENTRIES_PER_STEP = 8


class Simplex:
    """Maximises costs over `columns` that are 0 or more, and whose sum in each row is limited.

    Variable `j` is column `j`, and variable `len(columns) + i` is the slack of row `i`. Only the
    costs ever change, so each solve goes on from the last.
    """

    def __init__(self, columns: list[dict[int, float]], limits: list[float]) -> None:
        self._table = [[column.get(row, 0.0) for column in columns] for row in range(len(limits))]
        # A different small nudge for each row keeps ties from stalling the pivots.
        self._levels = [limit + 1e-5 * (1 + row * 0.618 % 1) for row, limit in enumerate(limits)]
        self._true_levels = list(limits)
        self._free = list(range(len(columns)))
        self._basic = [len(columns) + row for row in range(len(limits))]

    def losses(self, costs: list[float], effort: Effort) -> dict[int, float]:
        """Solve for these costs, and return what one more of each variable at 0 would lose."""
        losses = [-costs[variable] for variable in self._free]
        for variable, row in zip(self._basic, self._table, strict=True):
            if cost := costs[variable]:
                losses = [loss + cost * entry for loss, entry in zip(losses, row, strict=True)]
        effort.spend(len(losses) * len(self._table) // ENTRIES_PER_STEP)
        for _ in range(MOST_PIVOTS * len(self._table)):
            least = min(losses, default=0)
            if least > -TINY or not self._pivot(losses.index(least), losses, effort):
                break
        return dict(zip(self._free, losses, strict=True))

    def levels(self) -> dict[int, float]:
        """Return the value of each variable that may be above 0."""
        return dict(zip(self._basic, self._true_levels, strict=True))

    def _pivot(self, column: int, losses: list[float], effort: Effort) -> bool:
        levels, true_levels = self._levels, self._true_levels
        touched = [
            (at, row, row[column])
            for at, row in enumerate(self._table)
            if not -TINY < row[column] < TINY
        ]
        ratios = [(levels[at] / entry, at) for at, _, entry in touched if entry > 1e-7]
        if not ratios:
            return False
        level, leaving = min(ratios)
        pivot = self._table[leaving]
        scale, pivot[column] = pivot[column], 1.0
        pivot[:] = [0.0 if -TINY < entry < TINY else entry / scale for entry in pivot]
        true_level = true_levels[leaving] / scale
        entries = [(at, entry) for at, entry in enumerate(pivot) if entry]
        for at, row, factor in [*touched, (-1, losses, losses[column])]:
            if row is not pivot:
                row[column] = 0.0
                for place, entry in entries:
                    row[place] -= factor * entry
                if row is not losses:
                    levels[at] -= factor * level
                    true_levels[at] -= factor * true_level
        levels[leaving], true_levels[leaving] = level, true_level
        self._free[column], self._basic[leaving] = self._basic[leaving], self._free[column]
        effort.spend((len(touched) * len(entries) + 2 * len(pivot)) // ENTRIES_PER_STEP)
        return True
