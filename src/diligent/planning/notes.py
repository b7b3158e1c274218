"""What the planner has to tell a student besides the plan."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from math import floor

from diligent.model.contests import Contest, Prize
from diligent.model.courses import Course
from diligent.model.days import Days
from diligent.model.estimates import default_usual_mark, guessed_start, usual_mark
from diligent.model.results import Plan
from diligent.model.term import MOST_POINTS, PlanRequest, Term
from diligent.planning.ladder import Ladder
from diligent.text.messages import Message
from diligent.text.numerals import as_mark, rounded_up

Ladders = Mapping[int, Ladder]

FINISH_COURSE = Message("note.finish_course")


def about(term: Term, ladders: Ladders) -> Iterator[Message]:
    """Yield what holds for every plan of the term."""
    yield from _low_marks(term)
    lifted = (name for c in term.contests for prize in c.prizes for name, _ in prize.lifts)
    if idle := [name for name in dict.fromkeys(lifted) if not term.lifted(name)]:
        yield Message("note.idle_lifts", names=idle)

    courses = [term.courses[index] for index in ladders]
    if guessed := [course.name for course in courses if course.mark is None and not course.usual]:
        kind = "note.start_from_nothing" if term.mean_mark is None else "note.start_from_mean"
        yield Message(kind, names=guessed, count=len(guessed), mark=guessed_start(term))
    if any(course.usual for course in courses):
        yield Message("note.usual_curve")
    usual = (c for c in courses if c.usual and term.mean_mark is None)
    if unknown := [c.name for c in usual if usual_mark(c, term) == default_usual_mark(c, None)]:
        yield Message("note.usual_by_default", names=unknown)
    if assumed := [course.name for course in courses if not (course.study or course.usual)]:
        yield Message("note.assumed_hours", names=assumed)
    if term.rules.pace != 1 and (
        own := [course.name for course in courses if course.study or course.usual]
    ):
        yield Message("note.pace_spares", names=own)
    for course in courses:
        for piece in course.guessed_pieces:
            facts = {
                "piece": piece.name,
                "count": piece.to_come,
                "mark": as_mark(piece.mean_so_far),
            }
            yield Message("note.items_to_come", name=course.name, **facts)
    yield from _of_dates(term)
    yield from _of_rules(term)


def _of_dates(term: Term) -> Iterator[Message]:
    opened, days = [course for course in term.courses if course.open], term.days
    contests = [each for each in term.contests if not all(prize.won for prize in each.prizes)]
    if closed := [course.name for course in term.courses if _looks_open(course, days)]:
        yield Message(
            "note.looks_open", names=closed, count=len(closed), cure=Message("note.open_course")
        )
    if not days:
        if any(course.date for course in opened) or any(each.date for each in contests):
            yield Message("note.dates_unused")
        return
    yield from _of_calendar(opened, term.contests, days)
    if passed := [each.name for each in contests if term.has_passed(each) and each.enter is None]:
        yield Message("note.contests_passed", names=passed, count=len(passed))
    for contest in contests:
        lifted = (
            at
            for p in term.on_offer(contest)
            if not p.won
            for n, _ in p.lifts
            for at in term.lifted(n)
        )
        courses = (term.courses[at] for at in dict.fromkeys(lifted))
        if late := [c.name for c in courses if days.due(c.date) < days.due(contest.date)]:
            kind = "note.lifts_too_late" if contest.date else "note.lifts_undated"
            yield Message(kind, contest=contest.name, names=late)


def _looks_open(course: Course, days: Days | None) -> bool:
    """Say whether a finished course has an open one's keys. After its exam it may keep them."""
    if not course.is_finished:
        return False
    if course.date:
        return days is not None and course.date > days.today
    return bool(course.min_mark or course.studied)


def _of_calendar(
    opened: list[Course], contests: Iterable[Contest], days: Days
) -> Iterator[Message]:
    passed, ahead = [], []
    for course in opened:
        if course.date and course.date <= days.today:
            passed.append(course.name)
        else:
            ahead.append(course)
    if passed:
        yield Message("note.exams_passed", names=passed, count=len(passed), cure=FINISH_COURSE)
    if ahead and days.end < days.today:
        yield Message("note.calendar_over", end=days.end.isoformat())
    elif early := [course.name for course in ahead if days.due(course.date) <= days.first]:
        yield Message("note.starts_too_late", start=days.first.isoformat(), names=early)
    work: list[Course | Contest] = [*ahead, *contests]
    if early := [w.name for w in work if any(when and when > days.today for when, _ in w.studied)]:
        yield Message("note.logged_ahead", names=early)


def of_request(plan: Plan, request: PlanRequest, term: Term) -> Iterator[Message]:
    """Yield what may make a plan another answer than the student meant to ask for."""
    is_usual = term.hours is None and not term.days and request.budget == term.budget is not None
    if is_usual and (
        others := [c.name for c in term.courses if c.open and not c.usual and c.credits]
    ):
        yield Message("note.budget_is_partial", names=others)
    if term.rules.grading.classes and request.target is not None and request.target < MOST_POINTS:
        yield Message("note.class_by_name", target=request.target)
    if request.target is not None and term.has_later_courses and plan.hours:
        yield Message("note.target_on_one_term")
    for prize in (each for each in plan.contests if each.chance < 1):
        contest = term.contests[prize.id.contest]
        outcomes = term.tree.outcomes(contest, contest.prizes[prize.id.prize])
        most = max((bonus for bonus, _ in outcomes), default=0)
        for group in *term.tree.line(contest.group), None:
            if (cap := (group or term.rules).bonus_cap) is not None and most > cap:
                yield Message("note.expected_past_cap", name=prize.name, cap=cap)
                break
            most *= group.factor if group else 1


def under_lifts(plan: Plan, ladders: Ladders) -> Iterator[Message]:
    """Point out each lift that covers the earlier hours, which count from a course's own mark."""
    for index, ladder in ladders.items():
        course, earlier = plan.courses[index], ladder.estimate.earlier
        if course.lift and course.start and course.hours and earlier:
            saved = ladder.estimate.on_the_line(course.start)
            if earlier <= saved:
                facts = {"contest": course.lift.contest, "saved": saved, "studied": earlier}
                yield Message("note.under_lift", name=course.name, **facts)


def _of_rules(term: Term) -> Iterator[Message]:
    rules = term.rules
    if rules.margin and any(course.open for course in term.courses):
        yield Message("note.margin", margin=rules.margin)
    if (rules.mean_factor != 1 or rules.convert) and None not in term.course_groups:
        yield Message("note.no_own_courses")
    if rules.lower_is_better:
        yield Message("note.lower_is_better")
    if rules.scale and rules.grading.bands and not rules.points:
        yield Message("note.scale_varies", scale=rules.scale)
    yield from (Message("note.reminder", text=text) for text in rules.reminders)


def _low_marks(term: Term) -> Iterator[Message]:
    rules = term.rules
    failed: list[Message | str] = []
    low: list[Message] = []
    for course in term.courses:
        if not course.is_finished:
            continue
        mark = course.mark
        if not course.made_up and mark is not None and mark < rules.pass_mark:
            (failed if mark < rules.fail_below else low).append(with_mark(course.name, mark))
        elif mark is None and course.points == 0 and not course.made_up:
            failed.append(course.name)
    if failed:
        yield Message("note.failed", names=failed, mark=rules.fail_below)
    if low:
        yield Message("note.below_pass_mark", names=low, mark=rules.pass_mark)


def with_mark(name: str, mark: Fraction) -> Message:
    return Message("common.aside", text=name, aside=as_mark(mark))


def mean_of(group: str | None) -> Message:
    return Message("note.own_mean") if group is None else Message("note.mean_of", group=group)


def not_proved(plan: Plan) -> Message:
    """Give a plan's bound, rounded away from the plan so that it stays true."""
    if plan.score_bound is not None:
        return Message("note.score_bound", bound=rounded_up(plan.score_bound, places=plan.decimals))
    assert plan.hours_bound is not None
    return Message("note.hours_bound", bound=Fraction(floor(plan.hours_bound * 10), 10))


def not_counted(won: Prize, instead: Prize | None) -> Message:
    if instead:
        return Message("left_out.other_prize", prize=won.name, instead=instead.name)
    return Message("left_out.no_room", prize=won.name)
