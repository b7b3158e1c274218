"""An answer as one self-contained page, with an exact plan for each stop of its slider."""

from base64 import b64encode
from fractions import Fraction
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from diligent.planner.advice import Progress
from diligent.planner.curve import budgets, plans
from diligent.planner.notes import too_few_hours
from diligent.planner.plan import Plan
from diligent.report.page.chart import Chart
from diligent.report.wording import Answer
from diligent.text.errors import printable
from diligent.text.numerals import plain, rounded_up


def page_html(answer: Answer, progress: Progress = iter) -> str:
    """The answer must have a plan, or a nearest one."""
    planner, shown = answer.planner, answer.plan
    best, passing = planner.within(None), planner.passing
    assert shown and best and passing
    grid = budgets(best.hours)
    asked = answer.budget if answer.budget is not None and answer.result else shown.hours
    home = min(asked, grid[-1])
    hours = sorted({*grid, home, min(Fraction(rounded_up(passing.hours)), grid[-1])})
    found = dict(zip(hours, plans(planner, hours, progress), strict=True))
    chart = Chart(
        [(passing.hours, passing.score), *((h, plan.score) for h, plan in found.items() if plan)],
        grid[-1],
        answer.target,
    )
    # Courses keep one order while the slider moves: that of the hours in the plan asked for.
    order = answer.open_courses(shown)
    stops = [_stop(answer, budget, plan, order, chart) for budget, plan in found.items()]
    if answer.result and answer.budget != home:
        stops[hours.index(home)]["headline"] = answer.headline()

    script = _resource("slider.js")
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.from_string(_resource("page.html")).render(
        answer=answer,
        say=answer.say,
        plain=plain,
        chart=chart,
        passing=passing,
        courses=[shown.courses[index] for index in order],
        lowest=10 * max(0, min([9] + [planner.units.start(index) // 10 - 1 for index in order])),
        stops=stops,
        home=hours.index(home),
        style=Markup(_resource("style.css")),
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _stop(
    answer: Answer, budget: Fraction, plan: Plan | None, order: list[int], chart: Chart
) -> dict[str, object]:
    """All that the slider changes, ready to show."""
    places = 1 if 1000 % budget.denominator else 3  # a budget is shown whole, a plan's hours not
    stop = {"hours": float(budget), "label": answer.hours(budget, places), "x": chart.x(budget)}
    if plan is None:
        assert answer.planner.passing
        reason = too_few_hours(budget, answer.planner.passing)
        return stop | {"score": None, "headline": answer.local(reason)}
    given = rounded_up(budget, places=places)
    used = rounded_up(plan.hours, Fraction(given))
    return stop | {
        "score": answer.score(plan.score),
        "y": chart.y(plan.score),
        "headline": answer.say(
            f"is the best score for {given} hours. The plan uses {used}.",
            f"是 {given} 小时能达到的最高分，实际用去 {used} 小时。",
        ),
        "courses": [_course(answer, plan, index) for index in order],
        "prizes": [list(map(printable, answer.prize(prize))) for prize in plan.contests],
        "capped": answer.capped(plan),
    }


def _course(answer: Answer, plan: Plan, index: int) -> dict[str, object]:
    course = plan.courses[index]
    return {
        "start": float(course.start),
        "mark": float(course.mark),
        "marks": " → ".join(map(plain, dict.fromkeys((course.start, course.mark)))),
        "hours": answer.hours(course.hours),
        "remark": answer.remark(plan, index),
    }


def _resource(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
