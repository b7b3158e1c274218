"""The plan behind an answer."""

from fractions import Fraction

from diligent.judge.answers import translate
from diligent.judge.limits import LEVELS, MARKS_PER_LEVEL
from diligent.judge.model import Plan
from diligent.judge.reader import ROW
from diligent.solver.listing import highest_score, least_time
from diligent.solver.problem import Choice, Problem

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.judge.reader import Numbers


def best_plan(case: "Numbers") -> Plan | None:
    problem = translate(case)
    choice = highest_score(problem, case[0])
    return _plan(case, problem, choice) if choice else None


def time_to_pass(case: "Numbers") -> int:
    """The least budget for which the case is not impossible."""
    choice = least_time(translate(case), 0, sum(case[1]))
    assert choice is not None  # That budget is enough to pass by study alone.
    return choice.time


def _plan(case: "Numbers", problem: Problem, choice: Choice) -> Plan:
    _, rows, prize_rows = case
    weights = rows[::ROW]
    points = [0] * len(problem.contests)
    starts = [0] * len(weights)
    for number, contest in enumerate(problem.contests):
        for place, prize in enumerate(contest.prizes):
            if prize in choice.prizes:
                points[number] = place + 1
                _, levels = prize_rows[number * len(contest.prizes) + place]
                starts = list(map(max, starts, levels))
    ends = [gain // weight for weight, (_, gain, _) in zip(weights, choice.picks, strict=True)]
    steps = (rows[at + 1 : at + 1 + LEVELS] for at in range(0, len(rows), ROW))
    marks = MARKS_PER_LEVEL * sum(gain for _, gain, _ in choice.picks)
    return Plan(
        score=Fraction(marks, sum(weights)) + sum(points),
        time=choice.time,
        points=tuple(points),
        start_marks=tuple(MARKS_PER_LEVEL * level for level in starts),
        marks=tuple(MARKS_PER_LEVEL * level for level in ends),
        study_times=tuple(sum(t[a:b]) for t, a, b in zip(steps, starts, ends, strict=True)),
    )
