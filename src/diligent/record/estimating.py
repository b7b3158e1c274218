"""Estimates from single numbers: the usual hours of a whole term, and the credits still to come.

They become keys of courses, so that none moves when another course ends or a day passes.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from attrs import evolve, field, frozen
from attrs.converters import optional

from diligent.model import values
from diligent.model.courses import Course, Usual
from diligent.model.declaring import collecting, with_changes
from diligent.model.estimates import USUAL_TOP, usual_mark
from diligent.model.group_tree import Name
from diligent.model.record import CourseEntry, Record, next_id
from diligent.model.term import Term
from diligent.record.school_rules import with_setting
from diligent.sheets.text_kinds import is_wide
from diligent.text.messages import Message
from diligent.text.voice import LANGUAGES, Voice


@frozen(slots=False, kw_only=True, field_transformer=collecting)
class Totals:
    """The `usual_hours` of the open courses with no estimates, and the credits of `later` terms."""

    usual_hours: Fraction | None = field(default=None, converter=optional(values.positive))
    later: Fraction | None = field(default=None, converter=optional(values.amount))

    def in_term(self, term: Term) -> Term:
        """Return the term with them."""
        if self == Totals():
            return term
        shares = self._shares(term)
        courses = [
            with_changes(course, usual=shares[at]) if at in shares else course
            for at, course in enumerate(term.courses)
            if not self._replaces(course)
        ]
        courses += [Course(**self._later_keys(term))] if self.later else []
        term = evolve(term, courses=courses, warnings=self.notes(term, term.notes))
        return evolve(term, hours=hours) if (hours := self._budget(term)) else term

    def in_record(self, record: Record, term: Term) -> Record:
        """Return the record with them, given the term that it comes to."""
        shares = {term.courses[at].id: usual for at, usual in self._shares(term).items()}
        courses = [
            with_changes(entry, open=True, usual=shares[entry.id]) if entry.id in shares else entry
            for entry in record.courses
            if not self._replaces(entry)
        ]
        if self.later:
            earlier = (entry.id for entry in record.courses if self._replaces(entry))
            number = next(earlier, next_id(record.courses))
            # No selector may leave it out or weigh it.
            courses.append(CourseEntry(**self._later_keys(term), id=number, counts=True, weight=1))
        record = replace(record, courses=tuple(courses))
        return (
            with_setting(record, "hours", hours)
            if (hours := self.in_term(term).hours) != term.hours
            else record
        )

    def _budget(self, term: Term) -> Fraction | None:
        """Return the usual hours, if nothing else is asked and the courses' own differ."""
        is_asked = term.calendar or not (term.hours is term.target is None)
        differ = term.budget is not None and term.budget != self.usual_hours
        return self.usual_hours if differ and not is_asked else None

    def notes(self, term: Term, notes: Iterable[Message]) -> list[Message]:
        """Return the notes less those that they settle, and say if the hours have no course."""
        kept = [note for note in notes if self.later is None or note.kind != "update.later_block"]
        is_idle = self.usual_hours and not self._shares(term)
        return [*kept, Message("note.no_usual_course")] if is_idle else kept

    def _shares(self, term: Term) -> dict[int, Usual]:
        """Share the usual hours by credits, among the courses of these indexes."""
        if not self.usual_hours:
            return {}
        taking = {
            at: course
            for at, course in enumerate(term.courses)
            if course.open and course.credits and not (course.study or course.usual)
            # An exam that is over can take no hours, and would count as if never studied for.
            if not (term.days and course.date and course.date <= term.days.today)
        }
        credits = sum(course.credits for course in taking.values())
        return {
            at: Usual(
                self.usual_hours * course.credits / credits,
                mark if (mark := usual_mark(course, term)) <= USUAL_TOP else None,
            )
            for at, course in taking.items()
        }

    def _replaces(self, course: Course) -> bool:
        return self.later is not None and is_later_block(course)

    def _later_keys(self, term: Term) -> dict[str, Any]:
        """Make a block of credits. It joins the mean that has the most of them.

        Its name is in Chinese if most of the courses' names are.
        """
        credits = defaultdict[Name, Fraction](Fraction)
        for course, group in zip(term.courses, term.course_groups, strict=True):
            credits[group] += 0 if self._replaces(course) else course.weight * course.credits
        group = max(credits, key=credits.__getitem__)
        chinese = [is_wide(course.name[0]) for course in term.courses if not self._replaces(course)]
        name = _block_name("zh" if 2 * sum(chinese) > len(chinese) else "en")
        return {"name": name, "credits": self.later, "later": True, "group": group}


def is_later_block(course: Course) -> bool:
    """Say whether a course stands for all the credits of later terms."""
    return course.later and course.name in map(_block_name, LANGUAGES)


def later_credits(record: Record) -> Fraction:
    return sum((entry.credits for entry in record.courses if is_later_block(entry)), Fraction(0))


def _block_name(language: str) -> str:
    return Voice(language).say("starter.later_terms")
