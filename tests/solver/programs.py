"""Programs for HiGHS. A browser runs this text too, so it imports nothing of the tests."""

from random import Random

from diligent.solver.highs.program import Program


def knapsack(seed, columns=10, rows=2, whole=True):
    random, program = Random(seed), Program()
    made = [program.column(1, whole and n % 5 > 0) for n in range(columns)]
    for _ in range(rows):
        program.at_most(columns / 5, {column: random.random() for column in made})
    return program, {column: random.randrange(10**6) for column in made}


def hard():
    return knapsack(0, columns=500, rows=60)


def impossible():
    program, objective = knapsack(0)
    program.at_most(-0.5, {1: -1, 2: -1})
    program.at_most(0.75, {1: 1, 2: 1})
    return program, objective


def solved(posed, seconds):
    program, objective = posed
    return program.maximise(objective, seconds)


def outcomes():
    """For each of some programs, whether it is proved, and then its bound or its values."""
    posed = [*map(knapsack, range(10)), knapsack(0, whole=False), impossible()]
    found = [*(solved(each, 60) for each in posed), solved(hard(), 0), solved(hard(), -1)]
    return [[proved, *(values or []), 0 if proved else bound] for values, proved, bound in found]
