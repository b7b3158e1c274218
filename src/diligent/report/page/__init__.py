"""An answer as one self-contained page, with an exact plan for each stop of its slider."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from diligent.planner.model.results import CurvePoint
from diligent.planner.solving.advice import Progress
from diligent.planner.solving.curve import budgets, results
from diligent.planner.solving.planning import Planner
from diligent.report.page.chart import Chart
from diligent.report.page.templates import FOLDER, allowed, environment, verbatim
from diligent.report.wording import Answer
from diligent.text.numerals import rounded_up


class Stop(NamedTuple):
    hours: Fraction
    answer: Answer


def page_html(planner: Planner, answer: Answer, progress: Progress = iter) -> str:
    """The answer must have a plan, or a nearest one."""
    shown, best, passing = answer.plan, planner.best, planner.passing
    assert shown and best and passing
    grid = budgets(best.hours)
    asked = answer.budget if answer.budget is not None and answer.result else _round(shown.hours)
    home = min(asked, grid[-1])
    hours = sorted({*grid, home, min(_round(passing.hours), grid[-1])})
    found = dict(zip(hours, results(planner, hours, progress), strict=True))
    curve = [CurvePoint(budget, plan.score if plan else None) for budget, plan in found.items()]
    others = replace(answer, target=None, advice=None)
    stops = [
        Stop(budget, answer if budget == home else replace(others, budget=budget, result=result))
        for budget, result in found.items()
    ]
    script = verbatim(FOLDER / "slider.js")
    template = environment().get_template("page.html")
    return template.render(
        answer=answer,
        say=answer.voice.say,
        chart=Chart(passing, curve, answer.target),
        stops=stops,
        home=stops[hours.index(home)],
        asked=asked,
        # Courses keep one order while the slider moves: that of the hours in the plan asked for.
        order=answer.open_courses(shown),
        style=verbatim(FOLDER / "views.css", FOLDER / "page.css"),
        script=script,
        script_source=allowed(script),
    )


def _round(hours: Fraction) -> Fraction:
    """As it is shown, so that no two stops read the same."""
    return Fraction(rounded_up(hours))
