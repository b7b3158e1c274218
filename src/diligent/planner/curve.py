"""The best score against the hours."""

from fractions import Fraction
from math import ceil

from diligent.planner.advice import Progress
from diligent.planner.limits import MAX_CURVE_POINTS
from diligent.planner.plan import Plan
from diligent.planner.planning import Planner
from diligent.text.errors import InputError
from diligent.text.numerals import plain, rounded_up

USUAL_POINTS = 50


def budgets(most_hours: Fraction, step: Fraction | None = None) -> list[Fraction]:
    """0, step, 2 × step and so on, up to the first that is `most_hours` or more."""
    step = step or round_step(most_hours, USUAL_POINTS)
    count = ceil(most_hours / step) + 1
    if count > MAX_CURVE_POINTS:
        least = rounded_up(most_hours / (MAX_CURVE_POINTS - 1), places=3)
        raise InputError(
            f"a step of {plain(step)} gives {count:,} points, past the limit of "
            f"{MAX_CURVE_POINTS:,}; use --step {least} or more"
        )
    return [step * number for number in range(count)]


def scores(
    planner: Planner, hours: list[Fraction], progress: Progress = iter
) -> list[Fraction | None]:
    """The best score for each of the rising budgets; None where no plan passes."""
    units, found, best = planner.units, [], None
    for budget in progress(hours):
        best = planner.highest(units.time(budget), best.score + 1 if best else 0) or best
        found.append(units.score(best.score) if best else None)
    return found


def plans(planner: Planner, hours: list[Fraction], progress: Progress = iter) -> list[Plan | None]:
    """As `scores`, with the whole plan."""
    found, best = [], None
    for budget in progress(hours):
        best = planner.within(budget, better_than=best) or best
        found.append(best)
    return found


def round_step(span: Fraction, parts: int) -> Fraction:
    """A round number that divides the span into about so many parts."""
    if not span:
        return Fraction(1)
    digits = (1, 2, Fraction(5, 2), 5)
    steps = (Fraction(10) ** power * digit for power in range(-2, 30) for digit in digits)
    return min(steps, key=lambda step: max(span / step / parts, step * parts / span))
