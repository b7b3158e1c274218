"""Why a question has no plan, and what would give it one."""

from collections.abc import Iterable, Mapping
from datetime import date
from fractions import Fraction

from diligent.model.contests import Contest
from diligent.model.courses import Course
from diligent.model.days import Days
from diligent.model.estimates import ASSUMED_TOP
from diligent.model.group_tree import Name
from diligent.model.results import Plan, PlannedPrize
from diligent.model.rules import Rules
from diligent.model.scoring import Scoring
from diligent.model.term import Term
from diligent.model.timetable import Task
from diligent.planning.deadlines import hours_due
from diligent.planning.notes import FINISH_COURSE, Ladders, mean_of, with_mark
from diligent.text.messages import Message
from diligent.text.numerals import as_mark, rounded, rounded_up
from diligent.text.spoken_dates import weekday


def cannot_pass(term: Term, ladders: Ladders) -> Message:
    """Say why no number of hours would pass a term."""
    short = {at: each for at, each in ladders.items() if each.highest < each.estimate.pass_mark}
    if short:
        named = {at: with_mark(term.courses[at].name, each.highest) for at, each in short.items()}
        return _below_the_pass("note.cannot_pass", term, named)
    stuck = [at for at, each in ladders.items() if each.needs_a_prize]
    decided = [
        contest.name
        for contest in term.contests
        if contest.enter or (contest.enter is False and _lifts_any(term, contest, stuck))
    ]
    if not decided:
        return _below_the_pass(
            "note.prizes_clash", term, {at: term.courses[at].name for at in stuck}
        )
    if not stuck:
        return Message("note.too_many_entered", names=decided)
    courses = [term.courses[at].name for at in stuck]
    return Message("note.decisions_clash", names=decided, courses=courses)


def _lifts_any(term: Term, contest: Contest, courses: list[int]) -> bool:
    return any(at in courses for prize in contest.prizes for at, _ in term.lifts_of(contest, prize))


def _below_the_pass(kind: str, term: Term, names: Mapping[int, Message | str]) -> Message:
    """Name the courses that share the pass mark and the cure of the first one at fault."""
    courses, rules = term.courses, term.rules
    needs = {at: (courses[at].pass_mark(rules), _cure(courses[at], rules)) for at in names}
    mark, cure = first = next(iter(needs.values()))
    return Message(
        kind, names=[names[at] for at in names if needs[at] == first], mark=mark, cure=cure
    )


def _cure(course: Course, rules: Rules) -> Message:
    """Say what would pass a course. Study points are marks on the final, before the margin."""
    pass_mark = course.pass_mark(rules)
    final, has_minimum = course.final_for(pass_mark), pass_mark > rules.pass_mark
    if pass_mark <= course.ceiling and (point := final + rules.margin) <= 100:
        kind = "note.add_final_point" if course.coursework else "note.add_point"
        kind = "note.raise_usual" if course.usual else kind
        cure = Message(kind, mark=rounded_up(point, places=2))
        return Message("note.or_lower_minimum", cure=cure) if has_minimum else cure
    if has_minimum:
        return Message("note.lower_minimum")
    if pass_mark > course.ceiling:
        return Message("note.ceiling_too_low", ceiling=course.ceiling)
    return Message("note.lower_margin" if final <= 100 else "note.final_cannot_do")


def date_is_short(when: date, due: list[Task], term: Term, days: Days) -> Message:
    free, names = days.before(when), [task.name for task in due]
    hours = hours_due(due, when)
    courses = [task.name for task in due if not task.is_contest]
    more = _own_demands(term, courses, [task for task in due if task.is_contest])
    figures = {"needed": hours, "free": as_mark(free), "missing": hours - free}
    facts = {"date": when.isoformat(), "weekday": weekday(when), "names": names, **figures}
    if when > days.today:
        return Message("note.date_is_short", more=more, **facts)
    return Message("note.date_has_come", cure=FINISH_COURSE, **facts)


def means_are_short(effort: Plan, more: list[Message]) -> Message:
    """Say by how much the nearest plan misses each `min_mean`."""
    first, *others = (
        {
            "mean": mean_of(part.name),
            "bar": part.min_mean,
            "most": rounded(part.mean, effort.decimals, part.min_mean),
            "missing": rounded_up(part.min_mean - part.mean, places=effort.decimals),
        }
        for part in effort.parts
        if part.is_short and part.min_mean and part.mean is not None
    )
    more = [*(Message("note.mean_is_short", more=[], **each) for each in others), *more]
    return Message("note.mean_is_short", more=more, **first)


def too_few_hours(budget: Fraction, passing: Plan, term: Term, short: list[Name]) -> Message:
    courses = [course.name for course in passing.courses if course.hours]
    more = _own_demands(term, courses, passing.contests)
    figures = {"needed": passing.hours, "missing": rounded_up(passing.hours - budget)}
    kind = "note.too_few_for_means" if short else "note.too_few_hours"
    return Message(kind, budget=budget, means=list(map(mean_of, short)), more=more, **figures)


def _own_demands(
    term: Term, courses: list[str], contests: Iterable[Task | PlannedPrize]
) -> list[Message]:
    """Return what the student asks for beyond a pass in this work, and so could give up."""
    more = []
    if names := [name for name in courses if name in term.with_minimums]:
        more.append(Message("note.hours_of_minimums", names=names))
    entered = {contest.name for contest in term.contests if contest.enter}
    if prizes := [each for each in contests if each.name in entered and each.hours]:
        names, hours = [prize.name for prize in prizes], sum(prize.hours for prize in prizes)
        more.append(Message("note.hours_of_entered", names=names, hours=hours))
    return more


def out_of_reach(best: Plan, term: Term, scoring: Scoring) -> Message:
    """Say why the best plan there is misses its target, and what would reach it."""
    more = []
    if any(deadline.is_full for deadline in best.deadlines):
        more.append(Message("note.calendar_limits"))
    elif any(
        planned.assumed
        and not planned.usual
        and planned.mark is not None
        and scoring.gain(course, course.ceiling) > scoring.gain(course, planned.mark)
        for course, planned in zip(term.courses, best.courses, strict=True)
    ):
        more.append(Message("note.curve_stops", mark=ASSUMED_TOP))
    if best.average_needed is not None and best.marks_can_reach_target and best.cutoff is None:
        average = rounded_up(best.average_needed, places=best.decimals)
        kind = "note.points_would_do" if term.rules.grading.bands else "note.marks_would_do"
        more.append(Message(kind, average=average))
    elif best.cutoff is None:
        more.append(Message("note.target_or_cutoff"))
    score = rounded(best.score, best.decimals, best.target)
    return Message(
        "note.out_of_reach", target=best.target, score=score, hours=best.hours, more=more
    )


def just_none(budget: Fraction | None, target: Fraction | None) -> Message:
    """Say that there is no plan, where that is proved but not how far off the nearest is."""
    if budget is not None:
        return Message("note.none_within", budget=budget)
    return Message("note.none_reaches", target=target)
