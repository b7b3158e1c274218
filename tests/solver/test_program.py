from math import inf

import pytest

from diligent.solver.highs.program import Program
from tests.solver.programs import hard, impossible, knapsack, solved


def test_only_whole_columns_stay_whole():
    program = Program()
    whole, part = program.column(5), program.column(5, whole=False)
    program.at_most(7, {whole: 3, part: 3})
    values, is_proved, _ = program.maximise({whole: 200, part: 100}, 60)
    assert (values, is_proved) == (pytest.approx([2, 1 / 3]), True)


def test_no_values_can_be_proved_too():
    assert solved(impossible(), 60)[:2] == (None, True)


@pytest.mark.parametrize("posed", [hard(), knapsack(0, 500, 60, whole=False)])
@pytest.mark.parametrize("seconds", [0, -1])
def test_with_no_time_there_is_no_bound(posed, seconds):
    assert solved(posed, seconds)[1:] == (False, inf)
