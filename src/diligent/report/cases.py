"""The plans behind a contest file's answers, as text or JSON."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from diligent.judge.answers import score_text, solve_each
from diligent.judge.limits import PRIZES
from diligent.judge.model import Plan
from diligent.judge.plans import best_plan, time_to_pass
from diligent.judge.reader import ROW

if TYPE_CHECKING:
    from diligent.judge.reader import Numbers


@dataclass(frozen=True, slots=True)
class Solved:
    """One case with its plan or, where there is none, the least time that would pass."""

    number: int
    answer: str
    budget: int
    weights: list[int]
    prize_times: list[int]
    plan: Plan | None
    time_to_pass: int | None

    def prizes(self) -> list[tuple[int, int, int]]:
        """Return the contest, points and time of each prize earned."""
        return [
            (contest + 1, points, self.prize_times[contest * PRIZES + points - 1])
            for contest, points in enumerate(self.plan.points if self.plan else ())
            if points
        ]

    def courses(self) -> list[tuple[int, int, int, int]]:
        """Return the weight, starting mark, final mark and time of each course."""
        if not (plan := self.plan):
            return []
        return list(zip(self.weights, plan.start_marks, plan.marks, plan.study_times, strict=True))


def solved_cases(source: bytes | str, name: str, printf: bool = False) -> Iterator[Solved]:
    def outcome(case: "Numbers") -> tuple[Plan | None, int | None]:
        plan = best_plan(case)
        return plan, None if plan else time_to_pass(case)

    for number, case, (plan, needed) in solve_each(source, name, outcome):
        budget, rows, prizes = case
        weights, answer = rows[::ROW], "Impossible"
        if plan:
            marks = sum(weight * mark for weight, mark in zip(weights, plan.marks, strict=True))
            answer = score_text(marks, sum(weights), sum(plan.points), printf)
        yield Solved(number, answer, budget, weights, [time for time, _ in prizes], plan, needed)


def explain(case: Solved) -> str:
    lines = [f"Case #{case.number}: {case.answer}"]
    if not case.plan:
        lines.append(
            f"  Passing every course takes at least {case.time_to_pass}; "
            f"the time available is {case.budget}."
        )
        return "\n".join(lines) + "\n"
    lines += [
        f"  Contest {contest}: the {points}-point prize, time {time}"
        for contest, points, time in case.prizes()
    ] or ["  No contest"]
    table: list[tuple[str, ...]] = [("Course", "Weight", "Start", "Mark", "Time")]
    table += [(str(n), *map(str, row)) for n, row in enumerate(case.courses(), 1)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines += ["  " + "  ".join(map(str.rjust, row, widths)) for row in table]
    lines.append(
        f"  Time used {case.plan.time} of {case.budget}, left {case.budget - case.plan.time}"
    )
    return "\n".join(lines) + "\n"


def as_json(cases: Iterable[Solved]) -> str:
    """Write one object, with each case on a line of its own."""
    return '{"cases": [' + ",".join("\n" + json.dumps(_entry(case)) for case in cases) + "\n]}\n"


def _entry(case: Solved) -> dict[str, object]:
    entry = {"case": case.number, "answer": case.answer, "feasible": bool(case.plan)}
    if not case.plan:
        return entry | {"budget": case.budget, "time_to_pass": case.time_to_pass}
    return entry | {
        "budget": case.budget,
        "score": float(case.plan.score),
        "score_exact": str(case.plan.score),
        "time": case.plan.time,
        "time_left": case.budget - case.plan.time,
        "prizes": [
            dict(zip(("contest", "points", "time"), row, strict=True)) for row in case.prizes()
        ],
        "courses": [
            dict(zip(("weight", "start", "mark", "time"), row, strict=True))
            for row in case.courses()
        ],
    }
