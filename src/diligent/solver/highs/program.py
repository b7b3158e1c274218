"""A mixed-integer program, and its solution by HiGHS."""

from collections.abc import Mapping
from typing import NamedTuple

Sum = Mapping[int, float]  # a factor for each column

# Objectives are whole, so HiGHS stops only once its bound is less than 1 from its plan.
OPTIONS = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.9, "mip_feasibility_tolerance": 1e-8}


class Solution(NamedTuple):
    """The best `values` that were found, if any. Unless it `is_proved`, none beats the `bound`."""

    values: list[float] | None
    is_proved: bool
    bound: float


class Program:
    """Columns from 0 up to their `tops`, some of them `whole`, and rows that limit sums of them."""

    def __init__(self) -> None:
        self.tops: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[tuple[Sum, float]] = []

    def column(self, top: float = 1, whole: bool = True) -> int:
        self.tops.append(top)
        self.whole.append(whole)
        return len(self.tops) - 1

    def at_most(self, most: float, terms: Sum) -> None:
        self.rows.append((terms, most))

    def maximise(self, objective: Sum, seconds: float) -> Solution:
        import highspy

        highs, count = highspy.Highs(), len(self.tops)
        for name, value in {"output_flag": False, **OPTIONS, "time_limit": seconds}.items():
            highs.setOptionValue(name, value)
        highs.addVars(count, [0.0] * count, self.tops)
        highs.changeColsIntegrality(count, list(range(count)), list(map(int, self.whole)))
        highs.changeColsCost(
            len(objective), list(objective), [-each for each in objective.values()]
        )
        for terms, most in self.rows:
            highs.addRow(-highs.inf, most, len(terms), list(terms), list(terms.values()))
        highs.run()
        status, info = highs.getModelStatus().name, highs.getInfo()
        has_plan = info.primal_solution_status == highspy.kSolutionStatusFeasible
        values = list(highs.getSolution().col_value) if has_plan else None
        return Solution(values, status in ("kOptimal", "kInfeasible"), -info.mip_dual_bound)
