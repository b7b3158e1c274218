"""The problem as a mixed-integer program, for HiGHS. It shares no code with the package.

There is one binary for each prize, and one for each start and end of a course.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from time import perf_counter

import highspy


@dataclass(frozen=True)
class Prize:
    contest: Hashable
    time: Real
    bonus: Real
    lifts: Mapping[int, Real]  # for a course's index, the start that it gives
    group: str | None = None


@dataclass(frozen=True)
class Limit:
    prizes: int | None = None
    bonus: Real | None = None


@dataclass
class Program:
    # For each course and each start, the lowest first: the (time, score) of every end that passes.
    courses: Sequence[Mapping[Real, Sequence[tuple[Real, Real]]]]
    prizes: Sequence[Prize]
    budget: Real
    overall: Limit = field(default_factory=Limit)
    groups: Mapping[str, Limit] = field(default_factory=dict)


def highest_score(program: Program, scale: Real = 1) -> tuple[Real | None, float]:
    """The exact score of HiGHS's plan, and the seconds that the solve alone took.

    `scale` multiplies the objective, to keep its differences well above HiGHS's tolerances.
    """
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("threads", 1)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def column(score: Real = 0, most: Real | None = 1, whole: bool = True) -> int:
        highs.addCol(float(score * scale), 0, highs.inf if most is None else float(most), 0, [], [])
        if whole:
            highs.changeColIntegrality(highs.getNumCol() - 1, highspy.HighsVarType.kInteger)
        return highs.getNumCol() - 1

    def at_most(most: Real | None, terms: Mapping[int, Real], least: float = -highs.inf) -> None:
        if most is not None:
            highs.addRow(least, float(most), len(terms), list(terms), [*map(float, terms.values())])

    capped = any(limit.bonus is not None for limit in (program.overall, *program.groups.values()))
    prizes = {column(0 if capped else prize.bonus): prize for prize in program.prizes}
    times = {at: prize.time for at, prize in prizes.items()}
    contests, groups, lifters = defaultdict(list), defaultdict(list), defaultdict(list)
    for at, prize in prizes.items():
        contests[prize.contest].append(at)
        groups[prize.group].append(at)
        for lift in prize.lifts.items():
            lifters[lift].append(at)

    scores = {}
    for index, starts in enumerate(program.courses):
        ways = {}
        for number, (start, ends) in enumerate(starts.items()):
            from_here = {}
            for time, score in ends:
                at = column(score)
                from_here[at], times[at], scores[at] = 1, time, score
            if number:
                at_most(0, from_here | dict.fromkeys(lifters[index, start], -1))
            ways |= from_here
        at_most(1, ways, least=1)

    at_most(program.budget, times)
    at_most(program.overall.prizes, dict.fromkeys(prizes, 1))
    for members in contests.values():
        at_most(1, dict.fromkeys(members, 1))
    for name, members in groups.items():
        at_most(program.groups.get(name, Limit()).prizes, dict.fromkeys(members, 1))
    if capped:
        total = {column(1, program.overall.bonus, whole=False): 1}
        for name, members in groups.items():
            part = column(0, program.groups.get(name, Limit()).bonus, whole=False)
            at_most(0, {part: 1} | {at: -prizes[at].bonus for at in members})
            total[part] = -1
        at_most(0, total)

    began = perf_counter()
    highs.run()
    seconds = perf_counter() - began
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None, seconds
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    taken = {at for at, value in enumerate(highs.getSolution().col_value) if value > 0.5}
    assert sum(times.get(at, 0) for at in taken) <= program.budget
    bonus = sum(
        _cut(sum(prizes[at].bonus for at in members if at in taken), program.groups.get(name))
        for name, members in groups.items()
    )
    return sum(scores.get(at, 0) for at in taken) + _cut(bonus, program.overall), seconds


def _cut(bonus: Real, limit: Limit | None) -> Real:
    return bonus if limit is None or limit.bonus is None else min(bonus, limit.bonus)
