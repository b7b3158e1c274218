"""Answers to what students ask next. Each edits the problem and asks the solver again."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from attrs import evolve

from diligent.model.days import AllFreeHours
from diligent.model.parts import Prize
from diligent.model.results import (
    MARKS_SHORT,
    MORE_HOURS,
    Advice,
    ContestWorth,
    Plan,
    PlannedCourse,
)
from diligent.model.scoring import Marks
from diligent.planning.bonuses import best_won, has_room
from diligent.planning.planner import Planner
from diligent.text.errors import TooMuchWorkError
from diligent.text.messages import Message

# Wraps a loop, to show how far it has come.
Progress = Callable[[Sequence[Any]], Iterable[Any]]


def with_advice(
    planner: Planner, plan: Plan, budget: Fraction | None, progress: Progress = iter
) -> tuple[Plan, Advice | None]:
    """If a lenient planner cannot finish the advice, the plan gets a note that says so."""
    try:
        return plan, advice_for(planner, plan, budget, progress)
    except TooMuchWorkError:
        if not planner.lenient:
            raise
        return evolve(plan, warnings=(*plan.notes, Message("note.no_advice"))), None


def advice_for(
    planner: Planner, plan: Plan, budget: Fraction | None, progress: Progress = iter
) -> Advice:
    """`plan` is the planner's answer for the budget or, with none, for the plan's own target."""
    contests = progress(range(len(planner.term.contests)))
    return advice_from_worths(
        planner, plan, budget, [worth(planner, plan, budget, at) for at in contests]
    )


def advice_from_worths(
    planner: Planner, plan: Plan, budget: Fraction | None, worths: Iterable[ContestWorth]
) -> Advice:
    """For a caller that has weighed the contests itself, one at a time."""
    scaled, plan = planner.scaled, planner.proved(plan)
    passing = planner.quickest(0, scaled.time(plan.hours))
    more_hours = (plan.hours if budget is None else budget) + MORE_HOURS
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
            planner.scoring.sums(short), _counted(planner, plan)
        ).total,
        failing_if_short=failing,
        dropping_if_short=dropping,
        score_with_an_hour_a_day=_with_an_hour_a_day(planner, plan, budget),
    )


def _counted(planner: Planner, plan: Plan) -> dict[int, Prize]:
    term, planned = planner.term, {prize.name: prize for prize in plan.contests}
    return {
        index: prize
        for index, contest in enumerate(term.contests)
        if (each := planned.get(contest.name))
        for prize in contest.prizes
        if (prize.name, prize.won, term.tree.bonus(contest, prize))
        == (each.prize, each.won, each.bonus)
    }


def _at_risk(planner: Planner, marks: Marks, short: Marks) -> tuple[tuple[str, ...], ...]:
    """The courses that the short marks fail, and the others that they take down a band."""
    failing, dropping = [], []
    for index, mark in marks.items():
        course, rules = planner.term.courses[index], planner.term.rules
        if short[index] < course.pass_mark(rules):
            failing.append(course.name)
        elif rules.grading.bands and not rules.grading.is_linear:
            value = planner.scoring.value
            dropping += [course.name] * (value(course, short[index]) < value(course, mark))
    return tuple(failing), tuple(dropping)


def _with_an_hour_a_day(planner: Planner, plan: Plan, budget: Fraction | None) -> Fraction | None:
    budgets = planner.scaled.budgets
    if budget is None or not budgets:
        return None
    limit = None if isinstance(budget, AllFreeHours) else budget
    found = planner.highest_under(budgets.free(more_a_day=1), limit, plan.score)
    assert found  # the plan itself still fits
    return planner.scaled.score(found.score)


def worth(planner: Planner, plan: Plan, budget: Fraction | None, index: int) -> ContestWorth:
    scaled, contest = planner.scaled, planner.term.contests[index]

    def outcome(new: bool) -> Fraction | None:
        # The plan already answers one side of the comparison.
        if new == is_entered:
            return plan.hours if budget is None else plan.score
        if (found := planner.otherwise(plan, budget, index, new)) is None:
            return None
        return scaled.hours(found.time) if budget is None else scaled.score(found.score)

    is_entered = any(prize.name == contest.name and not prize.won for prize in plan.contests)
    offers = any(not prize.won for prize in planner.term.on_offer(contest))
    without, win = outcome(False), outcome(True) if offers else None
    found = ContestWorth(contest.name, without, win, offers, enter=contest.enter)
    if budget is None or without is None or win is None or win <= without:
        return found
    winning = plan if is_entered else planner.entering(index, budget)
    assert winning  # it scores `win`
    lose = _if_missed(planner, planner.proved(winning), index)
    return replace(
        found,
        break_even=max((without - lose) / (win - lose), Fraction(0)) if win > lose else None,
        lifted=tuple(c.name for c in winning.courses if _is_new_lift(c, winning, contest.name)),
    )


def _is_new_lift(course: PlannedCourse, plan: Plan, contest: str) -> bool:
    new = [(prize.name, prize.prize) for prize in plan.contests if prize.name == contest]
    return course.lift is not None and (course.lift.contest, course.lift.prize) in new


def _if_missed(planner: Planner, plan: Plan, index: int) -> Fraction:
    """The plan's marks without one new prize, and with the best won one that can take its place."""
    term, scoring = planner.term, planner.scoring
    sums, kept = scoring.sums(planner.plans.marks_of(plan.courses)), _counted(planner, plan)
    del kept[index]
    others = [
        kept | {at: won}
        for at in range(len(term.contests))
        if (won := best_won(term, at)) and has_room(term, kept, at)
    ]
    return max(scoring.score(sums, prizes).total for prizes in [kept, *others])
