"""Runs HiGHS through `highspy`."""

from typing import Any

import highspy


def minimise(
    model: dict[str, Any], options: dict[str, Any]
) -> tuple[int, list[float] | None, float]:
    """Return HiGHS's status, the best values if it found any, and its bound."""
    highs, count = highspy.Highs(), len(model["tops"])
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.addVars(count, [0.0] * count, model["tops"])
    highs.changeColsIntegrality(count, list(range(count)), model["whole"])
    highs.changeColsCost(count, list(range(count)), model["costs"])
    for columns, factors, most in model["rows"]:
        highs.addRow(-highs.inf, most, len(columns), columns, factors)
    highs.run()
    info = highs.getInfo()
    has_plan = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = list(highs.getSolution().col_value) if has_plan else None
    return int(highs.getModelStatus()), values, info.mip_dual_bound
