"""The best score against the hours."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import ceil

from attrs import evolve

from diligent.model.limits import MAX_CURVE_POINTS
from diligent.model.results import Curve, CurvePoint, Exploration, NoPlan, Plan
from diligent.model.term import PlanRequest
from diligent.planning.advice import Progress
from diligent.planning.answers import answer, no_plan
from diligent.planning.planner import Planner
from diligent.text.errors import InputError, TooMuchWorkError
from diligent.text.messages import Message
from diligent.text.numerals import round_step, rounded_up

USUAL_POINTS = 50
# With more contests than this, or where HiGHS answers every question, a chart has fewer points.
MANY_CONTESTS = 12
FEWER_POINTS = 15


def curve_for(planner: Planner, step: Fraction | None, progress: Progress = iter) -> Curve | NoPlan:
    best = planner.best or answer(planner, planner.term.request_within(None))
    if isinstance(best, NoPlan):
        return best
    found = tuple(points(planner, progress(budgets(best.hours, step))))
    # Which won prizes count varies along the curve, so none is called left out.
    return Curve(found, evolve(best, left_out=planner.term.left_out))


def points(planner: Planner, hours: Iterable[Fraction]) -> Iterator[CurvePoint]:
    """Yield the best score for each of the rising budgets."""
    scaled, found = planner.scaled, None
    for budget in hours:
        # Only a higher score than the last is of interest, which prunes most of the search.
        found = planner.highest(scaled.time(budget), found.score + 1 if found else 0) or found
        yield CurvePoint(budget, scaled.score(found.score) if found else None)


def ends(planner: Planner, shown: Plan) -> tuple[Plan, Plan]:
    """Return the quickest plan and the highest, of a curve through the plan that is shown.

    All three must be proved, or the curve could be wrong.
    """
    planner.searched_fully(shown)
    assert planner.passing and planner.best
    return planner.searched_fully(planner.passing), planner.searched_fully(planner.best)


def budgets(most_hours: Fraction, step: Fraction | None = None) -> list[Fraction]:
    """Return 0, step, 2 × step and so on, up to the first that is `most_hours` or more."""
    step = step or round_step(most_hours, USUAL_POINTS)
    count = ceil(most_hours / step) + 1
    if count > MAX_CURVE_POINTS:
        least = rounded_up(most_hours / (MAX_CURVE_POINTS - 1), places=3)
        values = {"step": step, "count": count, "limit": MAX_CURVE_POINTS, "least": least}
        raise InputError(Message("model.too_many_points", **values))
    return [step * number for number in range(count)]


def chart_budgets(planner: Planner, best: Plan) -> list[Fraction]:
    return budgets(best.hours, round_step(best.hours, FEWER_POINTS) if _is_slow(planner) else None)


def _is_slow(planner: Planner) -> bool:
    offering = sum(any(p.time for p in c.prizes) for c in planner.scaled.problem.contests)
    return offering > MANY_CONTESTS or not planner.scaled.bends.is_of_one_sum


def explore(
    planner: Planner, request: PlanRequest, result: Plan | NoPlan, progress: Progress = iter
) -> Exploration:
    """Plan for a range of budgets around a result, if any plan passes."""
    if not (shown := result if isinstance(result, Plan) else result.nearest):
        return Exploration(Fraction(0), Fraction(0), None, {Fraction(0): result})
    asked = request.budget if request.budget is not None else _as_shown(shown.hours)
    try:
        passing, best = ends(planner, shown)
        grid = chart_budgets(planner, best)
        home = min(asked, grid[-1])
        hours = sorted({*grid, home, min(_as_shown(passing.hours), grid[-1])})
        found = dict(zip(hours, _results(planner, progress(hours)), strict=True))
    except TooMuchWorkError:
        return Exploration(asked, asked, None, {asked: result})
    return Exploration(asked, home, passing, found)


def _results(planner: Planner, hours: Iterable[Fraction]) -> Iterator[Plan | NoPlan]:
    best = None
    for budget in hours:
        best = planner.within(budget, best, breaks_ties=not _is_slow(planner)) or best
        yield planner.searched_fully(best) if best else no_plan(planner, budget, None)


def _as_shown(hours: Fraction) -> Fraction:
    """Round hours as they are shown, so that no two budgets read the same."""
    return Fraction(rounded_up(hours))
