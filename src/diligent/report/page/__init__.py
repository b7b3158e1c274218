"""An answer as one self-contained page, with an exact plan for each stop of its slider."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from diligent.model.results import CurvePoint, Exploration
from diligent.model.term import PlanRequest
from diligent.report.page.chart import Chart
from diligent.report.page.templates import FOLDER, allowed, environment, verbatim
from diligent.report.wording import Answer


class Stop(NamedTuple):
    hours: Fraction
    answer: Answer


def page_html(answer: Answer, explored: Exploration) -> str:
    """Render the page of an answer that has a plan to show."""
    shown, (asked, home, passing, results) = answer.plan, explored
    assert shown
    stops = [
        Stop(hours, replace(answer, request=PlanRequest(hours), result=result, advice=None))
        if hours != home
        else Stop(hours, answer)
        for hours, result in results.items()
    ]
    curve = [CurvePoint(hours, plan.score if plan else None) for hours, plan in results.items()]
    script = verbatim(FOLDER / "slider.js")
    template = environment().get_template("page.html")
    return template.render(
        answer=answer,
        say=answer.voice.say,
        chart=passing and Chart(passing, curve, answer.target),
        is_cut_short=not passing and not shown.is_best_effort,
        stops=stops,
        home=next(stop for stop in stops if stop.answer is answer),
        asked=asked,
        # Courses keep one order while the slider moves: that of the hours in the plan asked for.
        order=answer.open_courses(shown),
        style=verbatim(FOLDER / "views.css", FOLDER / "page.css"),
        script=script,
        script_source=allowed(script),
    )
