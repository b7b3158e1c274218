"""What one question about a problem leaves behind for the next."""

from collections.abc import Sequence

from diligent.solver.covering.layout import narrow_order
from diligent.solver.covering.lifts import Lifts
from diligent.solver.covering.linear_program import LinearProgram
from diligent.solver.goal import Effort
from diligent.solver.instance import Instance
from diligent.solver.menu import Price
from diligent.solver.problem import Prize

STEPS_PER_RUNG = 10  # of each prize


class WarmStart:
    """Built once for an original instance, and shared by every search over its variants."""

    def __init__(self, original: Instance, effort: Effort) -> None:
        self.lifts = lifts = Lifts(original.problem)
        effort.spend(STEPS_PER_RUNG * sum(map(int.bit_count, lifts.covers.values())))
        self.order = narrow_order(original.problem.contests, lifts)
        self.program = LinearProgram(original.problem, lifts)
        self.price: Price | None = None  # of the latest question that the diagrams priced
        self.prizes: Sequence[Prize] = ()  # of the latest best plan that the cuts found
