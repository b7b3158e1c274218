"""A mixed-integer program, and its solution by HiGHS."""

import sys
from collections.abc import Mapping
from math import inf
from typing import NamedTuple

Sum = Mapping[int, float]  # a factor for each column

# Objectives are whole, so HiGHS stops only once its bound is less than 1 from its plan.
OPTIONS = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.9, "mip_feasibility_tolerance": 1e-8}
# On programs as small as ours these double the time.
OPTIONS |= dict.fromkeys(
    [
        "mip_allow_restart",
        *(
            f"mip_heuristic_run_{each}"
            for each in ("feasibility_jump", "rens", "root_reduced_cost")
        ),
    ],
    False,
)

_OPTIMAL, _INFEASIBLE = 7, 8  # of HiGHS's model statuses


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
        # HiGHS is slow to load, and most terms never come here.
        if sys.platform == "emscripten":
            from diligent.solver.highs.browser import minimise
        else:
            from diligent.solver.highs.native import minimise

        model = {
            "tops": list(map(float, self.tops)),
            "whole": list(map(int, self.whole)),
            "costs": [-float(objective.get(column, 0)) for column in range(len(self.tops))],
            "rows": [
                (list(row), list(map(float, row.values())), float(most)) for row, most in self.rows
            ],
        }
        options = {"output_flag": False, **OPTIONS, "time_limit": max(float(seconds), 0.0)}
        status, values, least = minimise(model, options)
        bound = -least if any(self.whole) else inf  # without branching, HiGHS leaves it at 0
        return Solution(values, status in (_OPTIMAL, _INFEASIBLE), bound)
