"""The files that the app hands to the student. Each is its name, its type and its text."""

from dataclasses import replace
from datetime import datetime

from diligent.app.fields import Draft
from diligent.app.form_to_record import FormReader
from diligent.app.question import PlanQuestion
from diligent.model.results import Plan
from diligent.text.errors import InputError
from diligent.text.messages import Message

Download = dict[str, str]


def plan_file(draft: Draft) -> Download:
    return {"name": "plan.toml", "type": "application/toml", "text": FormReader(draft).toml()}


def calendar(asked: PlanQuestion, now: datetime) -> Download:
    from diligent.report.calendar_file import calendar_file

    if asked.cures or not (answer := asked.answer()).plan or answer.plan.schedule is None:
        raise InputError(Message("app.no_schedule"))
    text = calendar_file(answer.plan, answer.term, answer.voice, now).decode()
    return {"name": "plan.ics", "type": "text/calendar", "text": text}


def page(asked: PlanQuestion) -> Download:
    """Return the page of `diligent plan --html`."""
    from diligent.planning.advice import with_advice
    from diligent.planning.curve import explore
    from diligent.report.page import page_html

    if asked.cures or not (answer := asked.answer()).plan:
        raise InputError(Message("app.nothing_to_share"))
    planner = asked.cache.planner
    if isinstance(plan := answer.result, Plan):
        plan, advice = with_advice(planner, plan, answer.request)
        answer = replace(answer, result=plan, advice=advice)
    text = page_html(answer, explore(planner, answer.request, answer.result))
    return {"name": "plan.html", "type": "text/html", "text": text}
