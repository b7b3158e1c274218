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
from diligent.app.draft import Written, checked
from diligent.app.editor import cures_by_path, editor_html
from diligent.app.fields import is_typed_in
from diligent.app.formula import Formula
from diligent.app.outcomes import passed
from diligent.app.today import subjects
from diligent.app.words import AppVoice, views
from diligent.model import values
from diligent.model.results import Advice, CurvePoint, NoPlan, Plan
from diligent.plan_file.reading import read_document
from diligent.planning.advice import advice_from_worths, with_advice, worth
from diligent.planning.curve import budgets, ends, points
from diligent.planning.planner import Planner
from diligent.record.findings import Findings
from diligent.record.loading import read_term
from diligent.report.page import page_html
from diligent.report.page.chart import Chart
from diligent.report.wording import Answer
from diligent.text.errors import InputError, TooMuchWorkError

State = dict[str, Any]
Step = dict[str, Any]  # "parts" are HTML by element id. A step with only "progress" has none yet.


class Worked:
    """All that is known about one term on one day. It stays while only the question changes."""

    def __init__(self, draft: str, today: date | None) -> None:
        self.written, findings = Written(json.loads(draft)), Findings()
        file = read_document(self.written.document, "", findings.checks)
        self.term = read_term([file], {"today": today}, findings)
        self.problems = findings.checks.problems
        self.curve: list[CurvePoint] = []
        self.answer = lru_cache(maxsize=8)(lambda *question: self.planner.answer(*question))

    @cached_property
    def planner(self) -> Planner:
        assert self.term
        return Planner(self.term, lenient=True)


_worked = lru_cache(maxsize=4)(Worked)


class Asked:
    """A draft with its question: a budget, a target, or neither, which asks how to just pass.

    With a calendar, neither asks for the highest score that fits.
    """

    def __init__(self, state: State, voice: AppVoice) -> None:
        self.voice = voice
        self.worked = _worked(json.dumps(state["draft"] | {"hours": ""}), state["today"])
        self.cures = cures_by_path(self.worked.written, self.worked.problems, voice)
        for_target = state["ask"] == "target"
        path, typed = (
            ("target", state["target"]) if for_target else ("draft/hours", state["draft"]["hours"])
        )
        number: Fraction | None = None
        try:
            if typed.strip():
                number = checked(values.number if for_target else values.amount, typed)
        except InputError as error:
            self.cures[path] = list(map(voice.cure, error.problems))
        self.budget = None if for_target else number
        if number is None and self.worked.term:
            self.budget = self.worked.term.budget
        self.target = number if for_target else None

    def answer(self) -> Answer:
        result: Plan | NoPlan = self.worked.answer(self.budget, self.target)
        return Answer(self.worked.planner.term, self.budget, self.target, result, None, self.voice)


def plan_steps(state: State, voice: AppVoice) -> Iterator[Step]:
    asked, view = Asked(state, voice), views("plan", voice.language)
    days, draft = views("today", voice.language), state["draft"]
    has_days = is_typed_in(draft["calendar"]["free"])
    parts = {
        "editor": editor_html(state, asked.cures, asked.worked.term, voice),
        "question": view.question(state, asked.cures, has_days),
        "blocked": view.blocked(asked.cures),
        "passed": days.passed(list(passed(draft, state["today"])), Formula(draft).has_letters),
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
        "today": days.today(answer, subjects(answer, asked.worked.written)) if has_days else "",
        "weeks": days.weeks(answer),
        "finals": view.finals(answer),
        "remarks": view.remarks(answer),
    }
    # A curve that is known already comes with the plan, so that its dot follows the slider.
    later = {"advice": _advice(answer, asked.worked), "curve": _curve(answer, asked.worked)}
    if asked.worked.curve and answer.plan and answer.plan.proved:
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
    if pinned and not (asked := Asked(pinned, voice)).cures:
        with suppress(InputError):
            earlier = asked.answer()
    html: str = view.compare(answer, earlier, changes(earlier, answer) if earlier else [])
    return html


def _advice(answer: Answer, worked: Worked) -> Iterator[Step]:
    advice: Advice | None = None
    if isinstance(plan := answer.result, Plan):
        found = []
        for index in range(len(answer.term.contests)):
            found.append(worth(worked.planner, plan, answer.budget, index))
            yield {"progress": [len(found), len(answer.term.contests)]}
        advice = advice_from_worths(worked.planner, plan, answer.budget, found)
    yield {
        "parts": {
            "advice": views("plan", answer.voice.language).advice(replace(answer, advice=advice))
        }
    }


def _curve(answer: Answer, worked: Worked) -> Iterator[Step]:
    planner, html = worked.planner, ""
    if answer.plan:
        passing, best = ends(planner, answer.plan)
        if best.hours:
            yield from _work_out_curve(worked, budgets(best.hours))
            chart = Chart(passing, worked.curve, answer.target)
            html = views("plan", answer.voice.language).curve(answer, chart)
    yield {"parts": {"curve": html}}


def _work_out_curve(worked: Worked, grid: list[Fraction]) -> Iterator[Step]:
    """It is kept only once it is whole, since a newer edit may stop it halfway."""
    if not worked.curve:
        found = []
        for point in points(worked.planner, grid):
            found.append(point)
            yield {"progress": [len(found), len(grid)]}
        worked.curve = found


def shared_page(state: State, voice: AppVoice) -> str | None:
    """The page of `diligent plan --html`; None if there is no plan to show."""
    asked = Asked(state, voice)
    if asked.cures or not (answer := asked.answer()).plan:
        return None
    planner = asked.worked.planner
    if isinstance(plan := answer.result, Plan):
        plan, advice = with_advice(planner, plan, answer.budget)
        answer = replace(answer, result=plan, advice=advice)
    return page_html(planner, answer)
