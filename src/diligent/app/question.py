"""What a draft asks for, what stands in the way, and the answer."""

import json
from dataclasses import replace
from datetime import date
from functools import cached_property, lru_cache

from diligent.app.doubts import Doubt, doubts
from diligent.app.fields import FIELDS, TOP, Draft, blank, completed
from diligent.app.form_to_record import FormReader
from diligent.app.words import AppVoice
from diligent.model.record import Record
from diligent.model.results import CurvePoint, NoPlan, Plan
from diligent.model.term import PlanRequest, Term
from diligent.planning import answers
from diligent.planning.planner import Planner
from diligent.record.history import as_it_was
from diligent.record.terms import read_record
from diligent.report.wording import Answer
from diligent.text.errors import InputError

Cures = dict[str, list[str | Doubt]]  # by the path of a field


class TermCache:
    """All that is known about one term on one day. It stays while only the question changes."""

    def __init__(self, draft: str, today: date) -> None:
        self.form = FormReader(json.loads(draft))
        self.reading = read_record(self.form.record, today)
        self.curve: list[CurvePoint] = []
        self.answer = lru_cache(maxsize=8)(lambda request: answers.answer(self.planner, request))

    @cached_property
    def planner(self) -> Planner:
        return Planner(self.reading.checked_term(), lenient=True)


_term_cache = lru_cache(maxsize=4)(TermCache)


@lru_cache(maxsize=8)
def _earlier_result(term: Term, _day: date, request: PlanRequest) -> Plan | NoPlan:
    """Answer for an earlier day, which no later tick changes. Terms are equal whatever the day."""
    return answers.answer(Planner(term, lenient=True), request)


class PlanQuestion:
    """A draft's term, and the hours or the target that it asks about. `cures` stand in its way."""

    def __init__(self, draft: Draft, today: date, voice: AppVoice) -> None:
        self.draft, self.today, self._voice = draft, today, voice
        self.cache = _term_cache(json.dumps(draft | blank(TOP, cutoff=draft["cutoff"])), today)
        self.reading, own = self.cache.reading, self.cache.form.record
        objective = FormReader(completed({key: draft[key] for key in FIELDS[TOP]})).record
        settings, places = (
            {**own.settings, **objective.settings},
            {**own.places, **objective.places},
        )
        self.record = replace(own, settings=settings, places=places)
        self.cures: Cures = {}
        for problem in *self.reading.findings.problems, *objective.findings.problems:
            cures = self.cures.setdefault(self.cache.form.field_for(problem), [])
            # One field may stand for several values, as the hours of any day do.
            if (cure := voice.cure_in_form(problem)) not in cures:
                cures.append(cure)
        for doubt in doubts(draft, self.reading.rules, voice):
            self.cures.setdefault(doubt["path"], [doubt])

    def answer(self) -> Answer:
        term = self.cache.planner.term
        request = self._request(term, self.record)
        return Answer(term, request, self.cache.answer(request), None, self._voice)

    def answer_on(self, day: date, record: Record | None = None) -> Answer | None:
        """Return the answer as it was on the morning of a day, or would be with another record."""
        record = as_it_was(record or self.record, day)
        try:
            term = read_record(record, day).checked_term()
            request = self._request(term, record)
            return Answer(term, request, _earlier_result(term, day, request), None, self._voice)
        except InputError:
            return None

    def _request(self, term: Term, record: Record) -> PlanRequest:
        if self.draft["ask"] == "target":
            return term.request(target=record.settings.get("target"))
        return term.request(hours=record.hours_left)
