"""The home screen: today's blocks, the next exam, and then how the term is going."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from diligent.app.question import PlanQuestion
from diligent.app.screens import Step, Visit
from diligent.app.screens.answering import answering
from diligent.app.screens.formula import Formula
from diligent.app.screens.progress import Progress
from diligent.model.contests import Contest
from diligent.model.courses import Course
from diligent.model.days import ONE_DAY, total
from diligent.model.term import Term
from diligent.model.timetable import Day
from diligent.planning.outlook import outlook
from diligent.record.progress import results_due
from diligent.record.weeks import may_have_exams
from diligent.report.wording import Answer

DAYS_SHOWN = 15  # today, and two weeks
_PREVIEWED = ("standing", "passed", "today")
# Today asks about these itself.
_ASKED_HERE = ("note.exams_passed", "note.contests_passed", "note.calendar_over")


class Subject(NamedTuple):
    """A course or a contest, `at` a kind and an id, with the hours `done` and `to_do` on a day."""

    at: str
    name: str
    done: Fraction
    to_do: Fraction


class Coming(NamedTuple):
    """The next exams. With no `names`, it is the day on which exams start."""

    day: date
    names: list[str]


def steps(visit: Visit) -> Iterator[Step]:
    """Show today. Then give the top of it and of tomorrow, for a visit to paint before Python."""
    parts: Step = {}
    for step in _steps(visit):
        parts |= step["parts"]
        yield step
    if not (top := _top(parts)):
        return
    previews = {str(visit.today): top}
    yield {"previews": previews}

    parts, tomorrow = {}, visit.today + ONE_DAY
    for step in _steps(visit._replace(today=tomorrow)):
        parts |= step["parts"]
        if top := _top(parts):
            yield {"previews": previews | {str(tomorrow): top}}
            return
        yield {}


def _top(parts: Step) -> Step | None:
    """Return the parts that are previewed, once they are all there."""
    return {name: parts[name] for name in _PREVIEWED} if parts.keys() >= {*_PREVIEWED} else None


def _steps(visit: Visit) -> Iterator[Step]:
    asked = PlanQuestion(visit.state["draft"], visit.today, visit.voice)
    has_days = "free" in asked.record.settings
    due = list(results_due(asked.record, visit.today)) if has_days else []
    if may_have_exams(asked.record.settings.get("end", date.min), visit.today):
        due = [each for each in due if each.date]  # the others may be still to come
    formula = due and Formula(asked.draft, asked.record, asked.reading, visit.voice)
    parts = {"passed": visit.view("results").passed(due, formula)}
    return answering(visit, asked, parts, partial(_showing, visit, asked))


def _showing(visit: Visit, asked: PlanQuestion, answer: Answer) -> Iterator[Step]:
    view, term, today = visit.view("today"), answer.term, visit.today
    schedule = (answer.plan and answer.plan.schedule) or ()
    listed = _subjects(term, schedule, today) if term.days else []
    next_day = next((day for day in schedule if day.blocks and day.date > today), None)
    shown = view.today(
        answer, today, listed, _coming(term, today), next_day, _in_exams(term, today)
    )
    yield {"parts": {"today": shown}}

    likely = outlook(term, asked.cache.planner.scoring, answer.result) if answer.result else None
    weeks = None if visit.state.get("shown") else DAYS_SHOWN
    yield {
        "parts": {
            "standing": view.standing(answer, likely, len(answer.alarms(unless=_ASKED_HERE))),
            "finals": visit.view("plan").finals(answer),
            "weeks": view.weeks(answer, weeks, visit.most),
        }
    }
    progress, yesterday = Progress(asked, answer), today - ONE_DAY
    earlier = progress.schedule_on(yesterday)
    left_over = [
        each for each in _subjects(term, earlier, yesterday, True) if each.done or each.to_do
    ]
    yield {"parts": {"week": view.week(answer, progress, left_over, yesterday)}}
    yield {"parts": {"news": view.news(answer, progress)}}


def _subjects(
    term: Term, schedule: tuple[Day, ...], day: date, is_of_the_morning: bool = False
) -> list[Subject]:
    """List all that could be studied on a day, and whatever else has had hours then.

    A schedule of that day's morning still has the hours that were done since.
    """
    blocks = (block for each in schedule if each.date == day for block in each.blocks)
    planned = {(block.task.is_contest, block.task.position): block.hours for block in blocks}
    found = []
    for kind, listed in ("course", term.courses), ("contest", term.contests):
        for index, each in enumerate[Course | Contest](listed):
            done = total(pair for pair in each.studied if pair[0] == day)
            hours = planned.get((kind == "contest", index), Fraction(0))
            if done or _is_ahead(each, day):
                to_do = max(hours - done, Fraction(0)) if is_of_the_morning else hours
                found.append(Subject(f"{kind}/{each.id}", each.name, done, to_do))
    return found


def _is_ahead(work: Course | Contest, day: date) -> bool:
    is_open = work.open if isinstance(work, Course) else not all(p.won for p in work.prizes)
    return is_open and (work.date is None or work.date > day)


def _coming(term: Term, today: date) -> Coming | None:
    if not term.days:
        return None
    due = [(term.days.due(c.date), c) for c in term.courses if c.open]
    day = min((day for day, _ in due if day >= today), default=None)
    return Coming(day, [c.name for _, c in due if c.date == day]) if day else None


def _in_exams(term: Term, today: date) -> bool:
    """Say whether exams have just started, and some have no date, and so may be still to come."""
    has_undated = any(course.open and not course.date for course in term.courses)
    end = term.days.end if term.days else date.max
    return has_undated and end < today and may_have_exams(end, today)
