"""The plan screen, in steps: the form, the plan, then the advice and the curve bit by bit.

The browser asks for one step at a time, and stops asking when there is a newer edit.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from diligent.app.comparing import changes
from diligent.app.editor import Cures, Editor
from diligent.app.fields import FIELDS, TOP, Draft, blank, completed, is_typed_in
from diligent.app.form_to_record import FormReader
from diligent.app.today import subjects
from diligent.app.words import AppVoice, views
from diligent.model.results import Advice, CurvePoint, Plan
from diligent.planning import answers
from diligent.planning.advice import advice_from_worths, with_advice, worth
from diligent.planning.curve import chart_budgets, ends, explore, points
from diligent.planning.planner import Planner
from diligent.record.progress import results_due
from diligent.record.terms import read_record
from diligent.report.page import page_html
from diligent.report.page.chart import Chart
from diligent.report.wording import Answer
from diligent.text.errors import InputError, TooMuchWorkError

State = dict[str, Any]
Step = dict[str, Any]  # "parts" are HTML by element id. A step with only "progress" has none yet.


class TermCache:
    """All that is known about one term on one day. It stays while only the question changes."""

    def __init__(self, draft: str, today: date | None) -> None:
        self.form = FormReader(json.loads(draft))
        self.reading = read_record(self.form.record, today)
        self.curve: list[CurvePoint] = []
        self.answer = lru_cache(maxsize=8)(lambda request: answers.answer(self.planner, request))

    @cached_property
    def planner(self) -> Planner:
        return Planner(self.reading.checked_term(), lenient=True)


_term_cache = lru_cache(maxsize=4)(TermCache)


class PlanQuestion:
    """A draft's term, and the hours or the target that it asks about. `cures` stand in its way."""

    def __init__(self, draft: Draft, today: date | None, voice: AppVoice) -> None:
        self._voice, self._is_for_target = voice, draft["ask"] == "target"
        self.cache = _term_cache(json.dumps(draft | blank(TOP, cutoff=draft["cutoff"])), today)
        objective = FormReader(completed({key: draft[key] for key in FIELDS[TOP]})).record
        self._target = objective.settings.get("target")
        self.hours_left = replace(self.cache.form.record, settings=objective.settings).hours_left
        self.cures: Cures = {}
        for problem in *self.cache.reading.findings.problems, *objective.findings.problems:
            cures = self.cures.setdefault(self.cache.form.field_for(problem), [])
            # One field may stand for several values, as the hours of any day do.
            if (cure := voice.cure_in_form(problem)) not in cures:
                cures.append(cure)

    def answer(self) -> Answer:
        term = self.cache.planner.term
        if self._is_for_target:
            request = term.request(target=self._target)
        else:
            request = term.request(hours=self.hours_left)
        return Answer(term, request, self.cache.answer(request), None, self._voice)


def plan_steps(state: State, voice: AppVoice) -> Iterator[Step]:
    draft, today = state["draft"], state["today"]
    asked = PlanQuestion(draft, today, voice)
    view, days = views("plan", voice.language), views("today", voice.language)
    record, has_days = asked.cache.form.record, is_typed_in(draft["calendar"]["free"])
    editor = Editor(draft, record, asked.cache.reading, asked.cures, state.get("shown"), voice)
    due = list(results_due(record, today)) if today and has_days else []
    parts = {
        "editor": views("editor", voice.language).editor(editor),
        "question": view.question(draft, asked.hours_left, asked.cures, has_days),
        "blocked": view.blocked(asked.cures),
        "passed": days.passed(due, editor.formula),
    }
    if asked.cures:
        parts["brief"] = view.brief_problems(asked.cures)
        yield {"parts": parts, "hasDays": has_days, "blocked": True}
        return
    yield {"parts": parts, "hasDays": has_days}
    try:
        answer = asked.answer()
    except InputError as error:
        cures = {"": list(map(voice.cure, error.problems))}
        yield {
            "parts": {"blocked": view.blocked(cures), "brief": view.brief_problems(cures)},
            "blocked": True,
        }
        return
    parts = {
        "result": view.result(answer),
        "brief": view.brief(answer),
        "work": view.work(answer),
        "today": days.today(answer, subjects(answer)) if has_days else "",
        "weeks": days.weeks(answer),
        "finals": view.finals(answer),
        "remarks": view.remarks(answer),
    }
    # A curve that is known already comes with the plan, so that its dot follows the slider.
    later = {"advice": _advice(answer, asked.cache), "curve": _curve(answer, asked.cache)}
    if asked.cache.curve and answer.is_proved:
        *_, last = later.pop("curve")
        parts |= last["parts"]
    yield {"parts": parts}
    yield {"parts": {"compare": _comparison(answer, state["pinned"], voice)}}
    for name, steps in later.items():
        try:
            yield from steps
        except TooMuchWorkError:
            yield {"parts": {name: view.cut_short(f"note.no_{name}")}}


def _comparison(answer: Answer, pinned: State | None, voice: AppVoice) -> str:
    view = views("plan", voice.language)
    earlier = None
    if pinned and not (asked := PlanQuestion(pinned["draft"], pinned["today"], voice)).cures:
        with suppress(InputError):
            earlier = asked.answer()
    html: str = view.compare(answer, earlier, changes(earlier, answer) if earlier else [])
    return html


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


def shared_page(state: State, voice: AppVoice) -> str | None:
    """Return the page of `diligent plan --html`, or None if there is no plan to show."""
    asked = PlanQuestion(state["draft"], state["today"], voice)
    if asked.cures or not (answer := asked.answer()).plan:
        return None
    planner = asked.cache.planner
    if isinstance(plan := answer.result, Plan):
        plan, advice = with_advice(planner, plan, answer.request)
        answer = replace(answer, result=plan, advice=advice)
    return page_html(answer, explore(planner, answer.request, answer.result))
