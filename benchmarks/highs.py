"""A mixed-integer program for HiGHS. The peers that build one share no code with the package."""

from collections.abc import Mapping
from numbers import Real
from time import perf_counter

import highspy

Sum = Mapping[int, Real]  # a factor for each column


class Program:
    def __init__(self) -> None:
        self._highs = highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self.seconds = 0.0

    def column(self, least: Real | None = 0, most: Real | None = 1, whole: bool = True) -> int:
        highs = self._highs
        highs.addCol(0, _bound(least, -highs.inf), _bound(most, highs.inf), 0, [], [])
        if whole:
            highs.changeColIntegrality(highs.getNumCol() - 1, highspy.HighsVarType.kInteger)
        return highs.getNumCol() - 1

    def at_most(self, most: Real | None, terms: Sum, least: Real | None = None) -> None:
        if most is not None:
            low, factors = _bound(least, -self._highs.inf), [*map(float, terms.values())]
            self._highs.addRow(low, float(most), len(terms), list(terms), factors)

    def course(
        self, ends: Mapping[Real, int], lifters: Mapping[Real, list[int]]
    ) -> list[list[int]]:
        """A binary for each end from each start, of which one is taken.

        `ends` counts them, from the lowest start up. Any other start needs one of its `lifters`.
        """
        columns = [[self.column() for _ in range(count)] for count in ends.values()]
        for start, from_here in list(zip(ends, columns, strict=True))[1:]:
            self.at_most(0, dict.fromkeys(from_here, 1) | dict.fromkeys(lifters[start], -1))
        self.at_most(1, {at: 1 for from_here in columns for at in from_here}, least=1)
        return columns

    def best(self, score: Sum) -> set[int] | None:
        """The binaries that the best solution takes. `seconds` is then the time of the solve."""
        highs = self._highs
        highs.changeColsCost(len(score), list(score), [*map(float, score.values())])
        began = perf_counter()
        highs.run()
        self.seconds = perf_counter() - began
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return {at for at, value in enumerate(highs.getSolution().col_value) if value > 0.5}


def _bound(bound: Real | None, otherwise: float) -> float:
    return otherwise if bound is None else float(bound)
