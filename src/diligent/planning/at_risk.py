"""What to give up where not everything can pass: as few credits as possible."""

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from diligent.model.declaring import with_changes
from diligent.model.results import Plan
from diligent.model.scoring import Marks, Scoring
from diligent.model.term import Term
from diligent.planning.deadlines import hours_due, tasks_of
from diligent.planning.ladder import whole
from diligent.planning.plan_builder import PlanBuilder
from diligent.planning.scaling import ScaledTerm
from diligent.solver.goal import Goal
from diligent.solver.menu import Menu
from diligent.solver.portfolio import Solver
from diligent.solver.problem import Choice, Problem

Solve = Callable[[Solver, Goal], Choice | None]


class Concession(NamedTuple):
    """A `term` that has a plan, once these `bars` take the place of some courses' pass marks.

    It has the `names` of those courses, and of the contests that it no longer has to enter.
    """

    term: Term
    bars: Marks
    names: tuple[str, ...]


def least_concession(term: Term, budget: Fraction | None, solve: Solve) -> Concession:
    """Keep passes first, then the student's own minimums, and then the contests entered."""
    plain = _without_bonuses(term)
    scoring = Scoring(plain)
    opened = [at for at, course in enumerate(term.courses) if course.open]
    scaled = ScaledTerm(plain, scoring, dict.fromkeys(opened, Fraction(0)))
    menus, time, problem = _menus_of_passes(scaled), scaled.time(budget), scaled.problem

    anyhow = Solver(
        Problem(menus, problem.starts, problem.contests, 1, problem.limits), None, scaled.dates
    )
    let_go = {at for at, contest in enumerate(term.contests) if contest.enter}

    def best(let_go: set[int], gain: int, fastest: bool = True) -> Choice | None:
        offers = enumerate(zip(problem.contests, scaled.entered(), strict=True))
        contests = [free if at in let_go else decided for at, (free, decided) in offers]
        return solve(anyhow.narrowed(contests), Goal(time, gain, fastest))

    most = best(let_go, 0, fastest=False)
    assert most  # it may do nothing at all
    for at in sorted(let_go):
        if best(let_go - {at}, most.score):
            let_go.remove(at)
    plan = PlanBuilder(scaled, scoring).of(best(let_go, most.score) or most)

    bars = _bars(plan, scaled, budget)
    contests = [
        with_changes(c, enter=None) if at in let_go else c for at, c in enumerate(term.contests)
    ]
    names = [term.courses[at].name for at in sorted(bars)]
    names += [term.contests[at].name for at in sorted(let_go)]
    return Concession(with_changes(term, contests=tuple(contests)), bars, tuple(names))


def _without_bonuses(term: Term) -> Term:
    """Return the term with only what decides a pass: hours, lifts, dates and limits."""
    straight = {"convert": None, "score_cap": None, "min_mean": None}
    contests = (
        with_changes(each, prizes=tuple(with_changes(p, bonus=Fraction(0)) for p in each.prizes))
        for each in term.contests
    )
    return with_changes(
        term,
        rules=with_changes(term.rules, None, **straight),
        groups=tuple(with_changes(group, None, **straight) for group in term.groups),
        contests=tuple(contests),
    )


def _menus_of_passes(scaled: ScaledTerm) -> list[list[Menu]]:
    """Return menus that gain a course's credits at a pass, and a lesser 1 at its own minimum."""
    rules, ladders = scaled.term.rules, scaled.ladders
    courses = {at: scaled.term.courses[at] for at in ladders}
    parts, count = lcm(*(c.credits.denominator for c in courses.values())), len(courses) + 1
    menus = []
    for at, ladder in ladders.items():
        passed, minimum = count * whole(courses[at].credits, parts), courses[at].pass_mark(rules)
        marks = [*ladder.starts, *ladder.aims]
        gains = [passed * (mark >= rules.pass_mark) + (mark >= minimum) for mark in marks]
        menus.append(ladder.menus(scaled.ticks, gains, scaled.horizon + 1)[0])
    return menus


def _bars(plan: Plan, scaled: ScaledTerm, budget: Fraction | None) -> Marks:
    """Return the mark that each course at risk reaches in the time that the plan leaves free.

    Where several could use the same time, it goes first to the one that lacks the least.
    """
    term, days, reached, lacking = scaled.term, scaled.term.days, {}, {}
    for at, ladder in scaled.ladders.items():
        planned, estimate = plan.courses[at], ladder.estimate
        assert planned.start is not None and planned.mark is not None
        if planned.mark < (pass_mark := term.courses[at].pass_mark(term.rules)):
            reached[at] = estimate.spent(planned.start) + planned.hours
            hours = estimate.on_the_line(min(pass_mark, estimate.top))
            lacking[at] = max(hours - reached[at], Fraction(0))
    # Each limit is the time that is still free, and the courses that draw on it.
    limits = [] if budget is None else [(budget - plan.hours, set(lacking))]
    if days:
        tasks = tasks_of(plan, days)
        due = {at: days.due(term.courses[at].date) for at in lacking}
        for when in {task.due for task in tasks}:
            free = days.before(when) - hours_due(tasks, when)
            limits.append((free, {at for at in due if due[at] <= when}))
    bars = {}
    for at in sorted(lacking, key=lacking.__getitem__):
        given = min([lacking[at], *(free for free, among in limits if at in among)])
        limits = (
            [(free - given * (at in among), among) for free, among in limits] if given else limits
        )
        ladder, pass_mark = scaled.ladders[at], term.courses[at].pass_mark(term.rules)
        mark = ladder.estimate.mark_at(reached[at] + given)
        if mark >= pass_mark:  # it is on the line to an aim, but is no aim itself
            mark = max((aim for aim in ladder.aims if aim < pass_mark), default=Fraction(0))
        bars[at] = mark if given else plan.courses[at].mark or Fraction(0)
    return bars
