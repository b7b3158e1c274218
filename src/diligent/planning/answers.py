"""The whole answer to a request: a plan with its schedule, or why there is none and what to do."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from attrs import evolve

from diligent.model.limits import MAX_DECIMALS, MAX_NUMBER
from diligent.model.results import NoPlan, Plan
from diligent.model.term import PlanRequest
from diligent.planning import notes, reasons
from diligent.planning.deadlines import deadlines, hours_due, logged_today, tasks_of
from diligent.planning.planner import Planner
from diligent.text.errors import TooMuchWorkError
from diligent.text.messages import Message


def answer(planner: Planner, request: PlanRequest) -> Plan | NoPlan:
    budget, target, _ = request
    if plan := planner.reaching(target) if budget is None else planner.within(budget):
        plan = _in_full(planner, plan, target)
        return evolve(plan, warnings=(*plan.notes, *notes.of_request(plan, request, planner.term)))
    refusal, effort = no_plan(planner, budget, target), None
    if budget is not None or not refusal.nearest:
        with suppress(TooMuchWorkError):  # the reason stands without it
            effort = _best_effort(planner, budget, target)
    if effort and not effort.at_risk:
        more = [refusal.why] if refusal.nearest else []
        refusal = evolve(refusal, reason=reasons.means_are_short(effort, more))
    return evolve(refusal, best_effort=effort)


def no_plan(planner: Planner, budget: Fraction | None, target: Fraction | None) -> NoPlan:
    """Say why a request that has no plan has none."""
    term, reason = planner.term, reasons.just_none(budget, target)
    try:
        nearest = planner.passing and (planner.passing if budget is not None else planner.best)
        reason = reason if nearest else _why_nothing_passes(planner)
    except TooMuchWorkError:
        if not planner.lenient:
            raise
        nearest = None
    if not nearest:
        return NoPlan(reason, None, term.left_out, planner.plans.notes, planner.plans.finals)
    nearest = _in_full(planner, nearest, target)
    if nearest.proved and budget is not None:
        reason = reasons.too_few_hours(budget, nearest, term, planner.scaled.bends.short)
    elif nearest.proved:
        reason = reasons.out_of_reach(nearest, term, planner.scoring)
    return NoPlan(reason, nearest, nearest.left_out, nearest.notes, nearest.finals)


def _why_nothing_passes(planner: Planner) -> Message:
    """Name the first date that is short, and by how much, unless no time at all would do."""
    if short := planner.scaled.bends.short:
        planner = planner.of(planner.term.with_min_means(dict.fromkeys(short)))
        if planner.passing:
            return Message("note.no_mean_will_do")
    term, days, budgets = planner.term, planner.term.days, planner.scaled.budgets
    if not days or not budgets or not planner.passing_under([]):
        return reasons.cannot_pass(term, planner.scaled.ladders)
    free = budgets.free()
    first = bisect_left(
        range(len(free)), True, key=lambda at: not planner.passing_under(free[: at + 1])
    )
    when, earlier = budgets.dates[first], free[:first]
    # The quickest plan in all may not need the least by this date, so ask for less each time.
    choice = planner.passing_under(earlier)
    while choice:
        tasks = tasks_of(planner.plans.of(choice), days)
        hours = hours_due(tasks, when)
        choice = planner.passing_under([*earlier, int(hours * planner.scaled.ticks) - 1])
    due = [task for task in tasks if task.due <= when and task.hours]
    return reasons.date_is_short(when, due, term, days)


def _best_effort(planner: Planner, budget: Fraction | None, target: Fraction | None) -> Plan:
    """Answer a request with the fewest credits at risk, and then the means nearest their bars."""
    from diligent.planning.at_risk import least_concession  # few terms need it

    term, bars, names = least_concession(planner.term, budget, planner.solve)
    eased = planner.of(term, bars)
    if eased.scaled.bends.short:
        eased = planner.of(term.with_min_means(eased.nearest_means(budget)), bars)
    plan = (eased.reaching(target) if budget is None else None) or eased.within(budget)
    assert plan  # the concessions were made so that there is one
    asked = planner.term.tree.formulas
    parts = tuple(replace(part, min_mean=asked[part.name].min_mean) for part in plan.parts)
    return evolve(_in_full(eased, plan, target), parts=parts, at_risk=names, is_best_effort=True)


def _in_full(planner: Planner, plan: Plan, target: Fraction | None) -> Plan:
    """Add what only the plan that was asked for needs."""
    term, ladders = planner.term, planner.scaled.ladders
    more = list(notes.under_lifts(plan, ladders))
    plan = evolve(plan, target=target, cutoff=term.cutoff)
    if days := term.days:
        from diligent.planning.schedule import schedule  # a term with no calendar is spared it

        tasks = tasks_of(plan, days)
        dates = tuple(deadlines(plan, tasks, days, ladders))
        logged = logged_today(tasks, term, days)
        plan = evolve(plan, deadlines=dates, schedule=schedule(days.free, tasks, logged))
    if (line := plan.line) is not None:
        needed, most = _average_needed(planner, line), planner.scoring.highest_sums()
        possible = needed is not None and planner.with_won_prizes(most) >= line
        plan = evolve(plan, average_needed=needed, marks_can_reach_target=possible)
        if plan.cutoff is not None and plan.cutoff > 2 * planner.with_won_prizes(most) > 0:
            more.append(Message("note.cutoff_off_scale", line=plan.cutoff))
        elif plan.cutoff is not None and not possible and not term.has_later_courses:
            more.append(Message("note.cutoff_is_for_a_degree"))
    return evolve(plan, warnings=(*plan.notes, *more))


def _average_needed(planner: Planner, line: Fraction) -> Fraction | None:
    """Find the average needed. Under a score cap, the best won prizes to count depend on it."""
    scoring, least, value = planner.scoring, None, Fraction(MAX_NUMBER)
    while True:
        needed = scoring.average_needed(line, planner.best_won(scoring.sums_at(value)))
        if needed is None or (least is not None and needed >= least):
            return least
        least, value = needed, needed - Fraction(1, 10**MAX_DECIMALS)
