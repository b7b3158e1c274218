"""Answers to what students ask next. Each edits the problem and asks the solver again."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from attrs import evolve

from diligent.model.results import (
    MARKS_SHORT,
    MORE_HOURS,
    Advice,
    ContestWorth,
    Plan,
)
from diligent.model.scoring import Marks, prizes_in
from diligent.model.term import PlanRequest
from diligent.planning.bonuses import best_won, has_room
from diligent.planning.outlook import outlook
from diligent.planning.planner import Planner
from diligent.text.errors import TooMuchWorkError
from diligent.text.messages import Message

# Wraps a loop, to show how far it has come.
Progress = Callable[[Sequence[Any]], Iterable[Any]]


def with_advice(
    planner: Planner, plan: Plan, request: PlanRequest, progress: Progress = iter
) -> tuple[Plan, Advice | None]:
    """Return a plan with its advice. If a lenient planner cannot finish that, a note says so."""
    try:
        return plan, advice_for(planner, plan, request, progress)
    except TooMuchWorkError:
        if not planner.lenient:
            raise
        return evolve(plan, warnings=(*plan.notes, Message("note.no_advice"))), None


def advice_for(
    planner: Planner, plan: Plan, request: PlanRequest, progress: Progress = iter
) -> Advice:
    """Work out the advice on a plan, which is the planner's answer to the request."""
    contests = progress(range(len(planner.term.contests)))
    return advice_from_worths(
        planner, plan, request, [worth(planner, plan, request.budget, at) for at in contests]
    )


def advice_from_worths(
    planner: Planner, plan: Plan, request: PlanRequest, worths: Iterable[ContestWorth]
) -> Advice:
    """Complete the advice, for a caller that has weighed the contests itself, one at a time."""
    scaled, plan = planner.scaled, planner.searched_fully(plan)
    passing = planner.quickest(0, scaled.time(plan.hours))
    more_hours = (plan.hours if request.budget is None else request.budget) + MORE_HOURS
    more = planner.highest(scaled.time(more_hours), scaled.target(plan.score))
    assert passing and more  # the plan itself shows that each exists
    marks = planner.plans.marks_of(plan.courses)
    short = {
        at: each.estimate.short_of(marks[at], MARKS_SHORT) for at, each in scaled.ladders.items()
    }
    failing, dropping = _at_risk(planner, marks, short)
    return Advice(
        plan=plan,
        score_now=planner.with_no_new_prize({at: each.now for at, each in scaled.ladders.items()}),
        hours_to_pass=scaled.hours(passing.time),
        score_with_ten_more_hours=scaled.score(more.score),
        score_without_new_prizes=planner.with_no_new_prize(marks),
        contests=tuple(worths),
        score_if_short=planner.scoring.score(
            planner.scoring.sums(short), prizes_in(plan, planner.term)
        ).total,
        failing_if_short=failing,
        dropping_if_short=dropping,
        score_with_an_hour_a_day=_with_an_hour_a_day(planner, plan, request),
        outlook=outlook(planner.term, planner.scoring, plan),
    )


def _at_risk(planner: Planner, marks: Marks, short: Marks) -> tuple[tuple[str, ...], ...]:
    """Return the courses that the short marks fail, and the others that they take down a band."""
    failing, dropping = [], []
    for index, mark in marks.items():
        course, rules = planner.term.courses[index], planner.term.rules
        if short[index] < course.pass_mark(rules):
            failing.append(course.name)
        elif rules.grading.bands and not rules.grading.is_linear:
            value = planner.scoring.value
            dropping += [course.name] * (value(course, short[index]) < value(course, mark))
    return tuple(failing), tuple(dropping)


def _with_an_hour_a_day(planner: Planner, plan: Plan, request: PlanRequest) -> Fraction | None:
    budgets = planner.scaled.budgets
    if request.budget is None or not budgets:
        return None
    limit = None if request.is_all_free else request.budget
    found = planner.highest_under(budgets.free(more_a_day=1), limit, plan.score)
    assert found  # the plan itself still fits
    return planner.scaled.score(found.score)


def worth(planner: Planner, plan: Plan, budget: Fraction | None, index: int) -> ContestWorth:
    scaled, contest = planner.scaled, planner.term.contests[index]

    def outcome(new: bool) -> Fraction | None:
        # The plan already answers one side of the comparison.
        if new == is_entered:
            return plan.hours if budget is None else plan.score
        if (found := planner.solve_with_contest_forced(plan, budget, index, new)) is None:
            return None
        return scaled.hours(found.time) if budget is None else scaled.score(found.score)

    is_entered = any(prize.id.contest == index and not prize.won for prize in plan.contests)
    offers = any(not prize.won for prize in planner.term.on_offer(contest))
    without, win = outcome(False), outcome(True) if offers else None
    found = ContestWorth(contest.name, without, win, offers, enter=contest.enter)
    if budget is None or without is None or win is None or win <= without:
        return found
    winning = plan if is_entered else planner.entering(index, budget)
    assert winning  # it scores `win`
    lose = _if_missed(planner, planner.searched_fully(winning), index)
    prize = next(each.id for each in winning.contests if each.id.contest == index)
    if contest.prizes[prize.prize].chance < 1:  # the comparison has counted the chance already
        return found
    return replace(
        found,
        break_even=max((without - lose) / (win - lose), Fraction(0)) if win > lose else None,
        lifted=tuple(c.name for c in winning.courses if c.lift and c.lift.id == prize),
    )


def _if_missed(planner: Planner, plan: Plan, index: int) -> Fraction:
    """Score a plan without one new prize, and with the best won one that can take its place."""
    term, scoring = planner.term, planner.scoring
    sums, kept = scoring.sums(planner.plans.marks_of(plan.courses)), prizes_in(plan, planner.term)
    del kept[index]
    others = [
        kept | {at: won}
        for at in range(len(term.contests))
        if (won := best_won(term, at)) and has_room(term, kept, at)
    ]
    return max(scoring.score(sums, prizes).total for prizes in [kept, *others])
