"""Answers to what students ask next. Each edits the problem and asks the solver again."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from diligent.planner.plan import Plan
from diligent.planner.planning import Planner
from diligent.planner.study import value_of
from diligent.solver.problem import Contest

MORE_HOURS = 10

# Wraps a loop, to show how far it has come.
Progress = Callable[[Sequence[Any]], Iterable[Any]]


@dataclass(frozen=True)
class ContestWorth:
    """Scores for a budget, and otherwise hours; None where there is no such plan."""

    name: str
    without: Fraction | None
    with_new_prize: Fraction | None
    offers_new_prize: bool


@dataclass(frozen=True)
class Advice:
    score_now: Fraction
    hours_to_pass: Fraction
    score_with_more_hours: Fraction
    score_without_new_prizes: Fraction
    average_needed: Fraction | None  # for a target, where open courses have credits
    contests: tuple[ContestWorth, ...]


def advise(
    planner: Planner,
    plan: Plan,
    budget: Fraction | None,
    target: Fraction | None,
    progress: Progress = iter,
) -> Advice:
    units = planner.units
    contests = units.problem.contests
    won = planner.highest(0, problem=units.with_contests([*map(_won_only, contests)], study=False))
    passing = planner.quickest(0, units.time(plan.hours))
    more_hours = (plan.hours if budget is None else budget) + MORE_HOURS
    more = planner.highest(units.time(more_hours), units.target(plan.score))
    assert won and passing and more  # the plan itself shows that each exists
    score_now = units.score(won.score)

    def outcome(index: int, contest: Contest) -> Fraction | None:
        problem = units.with_contests([*contests[:index], contest, *contests[index + 1 :]])
        if budget is None:
            quickest = planner.quickest(units.target(target), units.horizon, problem)
            return units.hours(quickest.time) if quickest else None
        highest = planner.highest(units.time(budget), problem=problem)
        return units.score(highest.score) if highest else None

    # The plan already answers one side of each comparison.
    planned = plan.hours if budget is None else plan.score
    entered = {prize.name for prize in plan.contests if prize.hours}
    worths = []
    for index in progress(range(len(contests))):
        name, contest = planner.term.contests[index].name, contests[index]
        new = [prize for prize in contest.prizes if prize.time]
        if name in entered:
            worth = ContestWorth(name, outcome(index, _won_only(contest)), planned, True)
        else:
            forced = outcome(index, Contest(new, contest.group, required=True)) if new else None
            worth = ContestWorth(name, planned, forced, bool(new))
        worths.append(worth)

    return Advice(
        score_now=score_now,
        hours_to_pass=units.hours(passing.time),
        score_with_more_hours=units.score(more.score),
        score_without_new_prizes=plan.score - plan.bonus + score_now - units.floor,
        average_needed=None if target is None else _average_needed(planner, target - score_now),
        contests=tuple(worths),
    )


def _won_only(contest: Contest) -> Contest:
    return Contest([prize for prize in contest.prizes if not prize.time], contest.group)


def _average_needed(planner: Planner, missing: Fraction) -> Fraction | None:
    """The mean value of the open courses that adds `missing` to the score as it stands."""
    term, units = planner.term, planner.units
    credits = {i: term.courses[i].weight * term.courses[i].credits for i in units.ladders}
    if not any(credits.values()):
        return None
    now = sum(credits[i] * value_of(units.start(i), term.rules) for i in credits)
    return (now + missing * units.credits / term.rules.mean_factor) / sum(credits.values())
