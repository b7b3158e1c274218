"""The score of the finished courses and the prizes that are won, to compare with the school's."""

from contextlib import suppress

from attrs import evolve

from diligent.app.words import AppVoice
from diligent.model.declaring import with_changes
from diligent.model.term import PlanRequest
from diligent.planning.answers import answer
from diligent.planning.planner import Planner
from diligent.record.terms import Reading
from diligent.report.wording import Answer
from diligent.text.errors import InputError


def score_so_far(reading: Reading, voice: AppVoice) -> Answer | None:
    """Return None if the finished courses alone give no score."""
    with suppress(InputError):
        return found if (found := _answer(reading, voice)).result else None
    return None


def _answer(reading: Reading, voice: AppVoice) -> Answer:
    term = reading.checked_term()
    won = (
        with_changes(each, enter=None, prizes=tuple(with_changes(p, lifts=()) for p in prizes))
        for each in term.contests
        if (prizes := [prize for prize in each.prizes if prize.won])
    )
    finished = [course for course in term.courses if course.is_finished]
    term = term.with_min_means(dict.fromkeys(term.tree.formulas))
    term = evolve(term, courses=finished, contests=list(won), calendar=None, cutoff=None)
    request = PlanRequest()
    return Answer(term, request, answer(Planner(term, lenient=True), request), None, voice)
