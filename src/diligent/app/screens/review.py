"""The end of a term: each course's aim and planned hours, beside its mark and its logged hours."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from diligent.app.question import PlanQuestion
from diligent.app.screens import Step, Visit
from diligent.app.screens.formula import Formula
from diligent.model.courses import Course
from diligent.model.days import total
from diligent.model.record import CourseEntry
from diligent.model.results import PlannedCourse
from diligent.record.history import courses_of_the_term, first_day, logged_week
from diligent.record.progress import results_due


class Reviewed(NamedTuple):
    """A course as it was `planned` when the term began, and as it is once it is `finished`."""

    entry: CourseEntry
    planned: PlannedCourse | None
    finished: Course | None
    logged: Fraction


def steps(visit: Visit) -> Iterator[Step]:
    asked, today = PlanQuestion(visit.state["draft"], visit.today, visit.voice), visit.today
    record = asked.record
    first = first_day(record) if "free" in record.settings else today
    then = first and asked.answer_on(min(first, today))
    pairs = zip(then.term.courses, then.plan.courses, strict=True) if then and then.plan else ()
    planned = {course.id: plan for course, plan in pairs if plan.open}
    finished = {e.id: course for e, course in asked.reading.counted if e.has_result}
    courses = [
        Reviewed(entry, planned.get(entry.id), finished.get(entry.id), total(entry.studied))
        for entry in courses_of_the_term(record)
        if entry.has_result or entry.id in planned or entry.has_estimates
    ]
    due = list(results_due(record, today))
    is_over = all(each.entry.has_result or each.entry in due for each in courses)
    others = [entry for entry in due if all(entry is not each.entry for each in courses)]
    formula = Formula(asked.draft, record, asked.reading, visit.voice)
    view, week = visit.view("results"), logged_week(record, today)
    grading = asked.reading.rules.grading
    yield {"parts": {"guide": view.review(courses, others, formula, grading, is_over, week)}}
