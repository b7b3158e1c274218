"""The plan, with the full form beside it or alone. The advice and the curve follow bit by bit."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from diligent.app.question import PlanQuestion, TermCache
from diligent.app.screens import Step, Visit
from diligent.app.screens.answering import answering
from diligent.app.screens.comparing import changes
from diligent.app.screens.editor import Editor
from diligent.app.words import views
from diligent.model.results import Advice, Plan
from diligent.planning.advice import advice_from_worths, worth
from diligent.planning.curve import chart_budgets, ends, points
from diligent.report.page.chart import Chart
from diligent.report.wording import Answer
from diligent.text.errors import InputError, TooMuchWorkError


def steps(visit: Visit) -> Iterator[Step]:
    asked = PlanQuestion(visit.state["draft"], visit.today, visit.voice)
    has_days, hours = "free" in asked.record.settings, asked.record.hours_left
    parts = {"question": visit.view("plan").question(asked.draft, hours, asked.cures, has_days)}
    if visit.screen == "edit":
        parts["editor"] = visit.view("editor").editor(Editor(asked, visit))
    return answering(visit, asked, parts, partial(_showing, visit, asked.cache))


def _showing(visit: Visit, cache: TermCache, answer: Answer) -> Iterator[Step]:
    view = visit.view("plan")
    parts = {name: getattr(view, name)(answer) for name in ("result", "work", "finals", "remarks")}
    # A curve that is known already comes with the plan, so that its dot follows the slider.
    later = {"advice": _advice(answer, cache), "curve": _curve(answer, cache)}
    if cache.curve and answer.is_proved:
        *_, last = later.pop("curve")
        parts |= last["parts"]
    yield {"parts": parts}
    yield {"parts": {"compare": _comparison(answer, visit)}}
    for name, each in later.items():
        try:
            yield from each
        except TooMuchWorkError:
            yield {"parts": {name: view.cut_short(f"note.no_{name}")}}


def _comparison(answer: Answer, visit: Visit) -> str:
    earlier, pinned = None, visit.state["pinned"]
    if pinned and not (asked := PlanQuestion(pinned["draft"], visit.today, visit.voice)).cures:
        with suppress(InputError):
            earlier = asked.answer()
    found = changes(earlier, answer) if earlier else []
    return str(visit.view("plan").compare(answer, earlier, found))


def _advice(answer: Answer, cache: TermCache) -> Iterator[Step]:
    advice: Advice | None = None
    if isinstance(plan := answer.result, Plan):
        found = []
        for index in range(len(answer.term.contests)):
            found.append(worth(cache.planner, plan, answer.budget, index))
            yield {"progress": [len(found), len(answer.term.contests)]}
        advice = advice_from_worths(cache.planner, plan, answer.request, found)
    yield {
        "parts": {
            "advice": views("plan", answer.voice.language).advice(replace(answer, advice=advice))
        }
    }


def _curve(answer: Answer, cache: TermCache) -> Iterator[Step]:
    planner, html = cache.planner, ""
    if shown := answer.passing_plan:
        passing, best = ends(planner, shown)
        if best.hours:
            yield from _work_out_curve(cache, chart_budgets(planner, best))
            chart = Chart(passing, cache.curve, answer.target)
            html = views("plan", answer.voice.language).curve(answer, chart)
    yield {"parts": {"curve": html}}


def _work_out_curve(cache: TermCache, grid: list[Fraction]) -> Iterator[Step]:
    """Fill in the curve. It is kept only once it is whole, since a newer edit may stop it."""
    if not cache.curve:
        found = []
        for point in points(cache.planner, grid):
            found.append(point)
            yield {"progress": [len(found), len(grid)]}
        cache.curve = found
