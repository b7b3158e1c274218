"""An answer as one self-contained page, with an exact plan for each stop of its slider."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from diligent.model.results import CurvePoint
from diligent.planning.advice import Progress
from diligent.planning.curve import budgets, ends, results
from diligent.planning.planner import Planner
from diligent.report.page.chart import Chart
from diligent.report.page.templates import FOLDER, allowed, environment, verbatim
from diligent.report.wording import Answer
from diligent.text.errors import TooMuchWorkError
from diligent.text.numerals import rounded_up


class Stop(NamedTuple):
    hours: Fraction
    answer: Answer


def page_html(planner: Planner, answer: Answer, progress: Progress = iter) -> str:
    """The answer must have a plan, or a nearest one."""
    shown = answer.plan
    assert shown
    asked = answer.budget if answer.budget is not None and answer.result else _round(shown.hours)
    chart, is_cut_short = None, False
    try:
        chart, stops = _explored(planner, answer, asked, progress)
    except TooMuchWorkError:
        stops, is_cut_short = [Stop(asked, answer)], True
    script = verbatim(FOLDER / "slider.js")
    template = environment().get_template("page.html")
    return template.render(
        answer=answer,
        say=answer.voice.say,
        chart=chart,
        is_cut_short=is_cut_short,
        stops=stops,
        home=next(stop for stop in stops if stop.answer is answer),
        asked=asked,
        # Courses keep one order while the slider moves: that of the hours in the plan asked for.
        order=answer.open_courses(shown),
        style=verbatim(FOLDER / "views.css", FOLDER / "page.css"),
        script=script,
        script_source=allowed(script),
    )


def _explored(
    planner: Planner, answer: Answer, asked: Fraction, progress: Progress
) -> tuple[Chart, list[Stop]]:
    """The stop at the hours that were `asked` for has the answer itself."""
    assert answer.plan
    passing, best = ends(planner, answer.plan)
    grid = budgets(best.hours)
    home = min(asked, grid[-1])
    hours = sorted({*grid, home, min(_round(passing.hours), grid[-1])})
    found = dict(zip(hours, results(planner, progress(hours)), strict=True))
    curve = [CurvePoint(budget, plan.score if plan else None) for budget, plan in found.items()]
    others = replace(answer, target=None, advice=None)
    return Chart(passing, curve, answer.target), [
        Stop(budget, answer if budget == home else replace(others, budget=budget, result=result))
        for budget, result in found.items()
    ]


def _round(hours: Fraction) -> Fraction:
    """As it is shown, so that no two stops read the same."""
    return Fraction(rounded_up(hours))
