"""The schedule's hard rules hold always. Its soft qualities are held to measured figures."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby, islice
from random import Random

import pytest

from diligent.model.timetable import Task
from diligent.planner import Calendar, Contest, Course, Prize, Term, best_score
from diligent.planning.deadlines import hours_due
from diligent.planning.schedule import schedule

MONDAY = date(2027, 1, 4)
WEEKS = [3, 3, 3, 3, 2, 6, 6], [4] * 7, [2, 2, 0, 2, 2, 5, 0], [8] * 7, [1.5, 2, 1.5, 2, 1, 4, 4]


def on(number):
    return MONDAY + timedelta(number)


def calendar(week, days):
    return {on(number): Fraction(week[number % len(week)]) for number in range(days)}


def task(position, hours, due, is_contest=False):
    return Task(f"Task {position}", is_contest, position, Fraction(hours), on(due))


def before(free, when):
    return sum((hours for day, hours in free.items() if day < when), Fraction(0))


def awkward(seed):
    """Any fractions, days with no time, dates outside the calendar, and dates that are full."""
    dice = Random(seed)
    part, days = dice.choice([1, 2, 3, 4, 7, 10, 60, 997]), dice.randint(0, 25)
    most = dice.choice([1, 4, 24]) * part
    free = {
        on(n): Fraction(dice.randint(0, most) * (dice.random() < 0.8), part) for n in range(days)
    }
    tasks = []
    for due in sorted(dice.randint(-1, days + 2) for _ in range(dice.randint(0, 14))):
        room = before(free, on(due)) - sum(each.hours for each in tasks)
        hours = room * Fraction(dice.choice([0, 1, 2, 5, 11, 13, 13]), 13)
        tasks.append(task(len(tasks), hours, due, dice.random() < 0.2))
    dice.shuffle(tasks)
    return free, tasks


def usual(seed, percent):
    """A month or two, with exams in its last half. The work takes `percent` of the free time."""
    dice = Random(seed)
    days = dice.randint(21, 60)
    free = calendar(dice.choice(WEEKS), days)
    dues = sorted([days, *(dice.randint(days // 2, days) for _ in range(dice.randint(3, 7)))])
    sizes, tasks = [dice.randint(1, 5) for _ in dues], []
    for position, due in enumerate(dues):
        room = before(free, on(due)) * percent / 100 - sum(each.hours for each in tasks)
        share = before(free, on(days)) * percent / 100 * sizes[position] / sum(sizes)
        hours = Fraction(int(10 * (room if position == len(dues) - 1 else min(room, share))), 10)
        tasks.append(task(position, hours, due, position == 1))
    return free, tasks


def realistic(seed, percent):
    """A term from any weekday, with days off, exams, courses with no date, and contests.

    The hours take `percent` of the time before the tightest date.
    """
    dice = Random(seed)
    first, last = dice.randint(0, 6), dice.randint(50, 120)
    exams = [last, *(last - dice.randint(0, 16) for _ in range(dice.randint(3, 7)))]
    if dice.random() < 0.3:
        exams[-1] = last // 2
    contests = [dice.randint(25, last + 70) for _ in range(dice.randint(0, 2))]
    end = max(exams + contests)
    free = dict(list(calendar(dice.choice(WEEKS), end).items())[first:])
    free |= dict.fromkeys(dice.sample(list(free), dice.randint(0, 4)), Fraction(0))
    tasks = [task(n, dice.choice([0, 1, 2, 2, 3, 3, 4, 8]), due) for n, due in enumerate(exams)]
    if dice.random() < 0.3:
        tasks.append(task(len(tasks), dice.randint(1, 4), end)._replace(dated=False))
    tasks += [task(20 + n, dice.randint(2, 12), due, True) for n, due in enumerate(contests)]
    fullest = max(hours_due(tasks, each.due) / before(free, each.due) for each in tasks) or 1
    tenths = (int(each.hours / fullest * percent / 10) for each in tasks)
    return free, [t._replace(hours=Fraction(n, 10)) for t, n in zip(tasks, tenths, strict=True)]


def weeks_until(day, due):
    """The weeks, from Monday to Sunday, that have a day from this one and before that one."""
    return -(-((due - day).days + day.weekday()) // 7)


def exam_weeks(tasks):
    return {t.due - timedelta(back) for t in tasks if t.is_exam for back in range(1, 8)}


def late(tasks):
    last = max(each.due for each in tasks if each.is_exam)
    return [each for each in tasks if each.due > last]


def has_room(free, tasks):
    """Whether each date is met with a tenth of its time to spare, even if the courses that are due
    after it take an hour a week, and the work that is due after the exams keeps out of their weeks.

    Also, exams on one day have an hour each in the three days before, and no week has two days off.
    """
    first, closed, after_exams = min(free), exam_weeks(tasks), late(tasks)
    courses = [each for each in tasks if each.hours and not each.is_contest]
    for due, count in Counter(each.due for each in courses if each.is_exam).items():
        if sum(int(free.get(due - timedelta(back), 0)) for back in (1, 2, 3)) < count:
            return False
    usable = {day.weekday() for day in free if free[day]}
    off = [day.isocalendar().week for day in free if not free[day] and day.weekday() in usable]
    if len(set(off)) < len(off):
        return False
    for early in {first} | {each.due for each in tasks if each not in after_exams}:
        for end in {early} | {each.due for each in after_exams}:
            time = sum(h for d, h in free.items() if d < early or (d < end and d not in closed))
            work = [t for t in tasks if t.due <= (end if t in after_exams else early)]
            weekly = sum(weeks_until(first, end) for t in courses if t not in work and end > first)
            if sum(each.hours for each in work) + weekly > time * Fraction(9, 10):
                return False
    return True


def kept_rules(days, tasks):
    """For each of the four rules, whether it holds in each case that it applies to."""
    closed, after_exams = exam_weeks(tasks), late(tasks)
    last_exam = max(each.due for each in tasks if each.is_exam)
    kept = {"weekly": [], "revised": [], "exam weeks": [], "three subjects": []}
    for day in days:
        kept["three subjects"].append(len(day.blocks) <= 3)
        if day.date in closed:
            kept["exam weeks"].append(all(block.task.due <= last_exam for block in day.blocks))
    for course in (each for each in tasks if each.hours and not each.is_contest):
        had = {day.date: b.hours for day in days for b in day.blocks if b.name == course.name}
        last = [day for day in days if day.free and 0 < (course.due - day.date).days <= 3]
        if course.is_exam and last:
            kept["revised"].append(any(day.date in had for day in last))
        left = course.hours
        for monday, group in groupby(days, lambda day: day.date - timedelta(day.date.weekday())):
            week = [day.date for day in group if day.date < course.due]
            hours = sum(had.get(day, 0) for day in week)
            is_closed = course in after_exams and closed.intersection(week)
            if len(week) == 7 and not is_closed and left >= weeks_until(monday, course.due):
                kept["weekly"].append(hours > 0)
            left -= hours
    return kept


def replay(days, free, tasks):
    assert [(day.date, day.free) for day in days] == list(free.items())
    spent = Counter()
    for day in days:
        assert sum(block.hours for block in day.blocks) <= day.free
        assert len({block.task for block in day.blocks}) == len(day.blocks)
        for block in day.blocks:
            assert block.hours > 0
            assert day.date < block.task.due
            spent[block.task] += block.hours
    assert spent == {each: each.hours for each in tasks if each.hours}


def after(free, tasks, done):
    """The arguments once these hours are logged for the first day."""
    left = {each: each._replace(hours=each.hours - done.get(each, 0)) for each in tasks}
    today = {MONDAY: max(free[MONDAY] - sum(done.values()), Fraction(0))}
    return free | today, list(left.values()), {left[each]: done[each] for each in done}


def lived(free, tasks):
    """The days of a student who plans anew each morning, and does what it says."""
    free, left, days = dict(free), {each.name: each for each in tasks}, []
    while free:
        days.append(schedule(free, list(left.values()))[0])
        for block in days[-1].blocks:
            left[block.name] = block.task._replace(hours=block.task.hours - block.hours)
        del free[days[-1].date]
    return days


def laid_out(days):
    return [[(block.name, block.hours) for block in day.blocks] for day in days]


def test_the_hard_rules_hold_however_tight_and_odd():
    for free, tasks in map(awkward, range(600)):
        replay(schedule(free, tasks), free, tasks)


def test_the_hard_rules_hold_whatever_was_logged_today():
    tried = 0
    for seed in range(600):
        (free, tasks), dice = awkward(seed), Random(seed)
        if free:
            done = {t: t.hours * Fraction(dice.randint(1, 8), 8) for t in tasks[:2] if t.hours}
            free, tasks, logged = after(free, tasks, done)
            if all(hours_due(tasks, each.due) <= before(free, each.due) for each in tasks):
                replay(schedule(free, tasks, logged), free, tasks)
                tried += bool(logged)
    assert tried > 200


def test_the_hard_rules_hold_at_the_limits():
    free = calendar([11], 1100)
    tasks = [task(n, Fraction(11 + n % 90, 10), min(n * 11 // 20 + 30, 1100)) for n in range(2000)]
    replay(schedule(free, tasks), free, tasks)


@pytest.mark.parametrize("percent", [10, 60, 100])
def test_ticking_off_blocks_changes_nothing_else(percent):
    for seed in range(30):
        free, tasks = usual(seed, percent)
        days = schedule(free, tasks)
        blocks, expected = days[0].blocks, laid_out(days)
        for at, block in enumerate(blocks):
            again = laid_out(schedule(*after(free, tasks, dict([block]))))
            assert again == [expected[0][:at] + expected[0][at + 1 :], *expected[1:]]
        free, tasks, logged = after(free, tasks, dict(blocks))
        assert laid_out(schedule(free, tasks, logged)) == [[], *expected[1:]]
        del free[MONDAY]
        assert laid_out(schedule(free, tasks)) == expected[1:]


@pytest.mark.parametrize("percent", [15, 50, 80])
def test_the_four_rules_hold_where_there_is_room(percent):
    cases = Counter()
    for seed in range(40):
        free, tasks = realistic(seed, percent)
        if has_room(free, tasks):
            days = schedule(free, tasks)
            replay(days, free, tasks)
            for rule, kept in kept_rules(days, tasks).items():
                assert all(kept), (seed, rule)
                cases[rule] += len(kept)
    assert min(cases.values()) > 100


@pytest.mark.parametrize("percent", [15, 50, 80])
def test_the_four_rules_hold_in_a_term_that_is_lived(percent):
    terms = (realistic(seed, percent) for seed in range(percent, 200))
    for free, tasks in islice((term for term in terms if has_room(*term)), 2):
        days = lived(free, tasks)
        assert [rule for rule, kept in kept_rules(days, tasks).items() if not all(kept)] == []
        assert laid_out(days) == laid_out(schedule(free, tasks))


def test_planning_again_changes_nothing_however_tight_and_odd():
    for free, tasks in map(awkward, range(150)):
        assert laid_out(lived(free, tasks)) == laid_out(schedule(free, tasks))


def test_later_work_enters_exam_week_only_as_far_as_it_must():
    free, tasks = calendar([4], 21), [task(0, 10, 14), task(1, 60, 21, is_contest=True)]
    week = schedule(free, tasks)[7:14]
    outside = 14 * 4 - 1  # the course keeps its hour in the first week
    assert sum(b.hours for day in week for b in day.blocks if b.task.is_contest) == 60 - outside


@pytest.mark.parametrize(("due", "in_last_week"), [(on(28), False), (None, True)])
def test_a_course_with_no_date_is_no_exam(due, in_last_week):
    courses = [Course("Networks", 3, 60, study=[(80, 10)], date=due)]
    contests = [Contest("Modelling", [Prize("First", hours=30, bonus=1)], date=on(40))]
    term = Term(courses, contests, calendar=Calendar(4, end=on(27)), today=MONDAY)
    names = {block.name for day in best_score(term).schedule[21:] for block in day.blocks}
    assert ("Modelling" in names) == in_last_week


def test_a_course_with_few_hours_does_not_wait_for_its_last_weeks():
    days = schedule(calendar([4], 98), [task(n, 5, 92 + n) for n in range(6)])
    weeks = [sum(b.hours for day in days[n : n + 7] for b in day.blocks) for n in range(0, 84, 7)]
    assert 1 <= min(weeks) <= max(weeks) <= 3


def test_work_on_something_else_counts_towards_the_day():
    free, tasks = calendar([6], 10), [task(0, 20, 10), task(1, 10, 10)]
    (block,) = schedule(free, tasks)[0].blocks
    other = tasks[1 - block.task.position]
    assert block.hours == 3
    assert laid_out(schedule(*after(free, tasks, {other: Fraction(2)})))[0] == [(block.name, 1)]


def test_a_log_in_the_term_reaches_the_schedule():
    course = Course("Networks", 3, 60, study=[(80, 20)], date=on(10))
    term = Term([course], calendar=Calendar(6), today=MONDAY)
    days = laid_out(best_score(term).schedule)
    assert days[0] == [("Networks", 2)]
    term = replace(term, courses=[replace(course, studied={MONDAY: 2})])
    assert laid_out(best_score(term).schedule) == [[], *days[1:]]


def test_a_light_load_is_spread_over_the_weeks_in_whole_hours():
    days = schedule(calendar([4], 70), [task(0, 20, 70, is_contest=True)])
    assert {block.hours for day in days for block in day.blocks} == {1}
    weeks = Counter(number // 7 for number, day in enumerate(days) if day.blocks)
    assert [weeks[week] for week in range(10)] == [2] * 10


def qualities(percent):
    """Each as a percentage: of the blocks, of the days with work, or of the courses."""
    found = {}

    def count(name, is_so):
        found.setdefault(name, []).append(is_so)

    for seed in range(60):
        free, tasks = usual(seed, percent)
        days = schedule(free, tasks)
        for day in days:
            for block in day.blocks:
                count("odd", block.hours % Fraction(1, 2) > 0)
                count("crumbs", block.hours < min(1, block.task.hours))
                count("marathons", block.hours > 4)
            if day.blocks:
                count("crowded", len(day.blocks) > 3)
            load = sum(block.hours for block in day.blocks)
            count("uneven", abs(load - day.free * percent / 100) > 1)
        for course in (each for each in tasks if each.hours and not each.is_contest):
            last = [day for day in days if day.free and day.date < course.due][-3:]
            count("unrevised", all(block.task != course for day in last for block in day.blocks))
    return {name: round(100 * sum(each) / len(each), 1) for name, each in found.items()}


# Measured, and rounded up. Most tasks need one odd block, since their hours are in tenths.
# The weekly hours of later courses make the days before a tight date fuller than those after it.
@pytest.mark.parametrize(
    ("percent", "most"),
    [
        (10, {"odd": 37, "crumbs": 2, "marathons": 0, "crowded": 0, "uneven": 6, "unrevised": 0}),
        (30, {"odd": 14, "crumbs": 1, "marathons": 0, "crowded": 0, "uneven": 5, "unrevised": 0}),
        (60, {"odd": 10, "crumbs": 1, "marathons": 2, "crowded": 0, "uneven": 5, "unrevised": 0}),
        (90, {"odd": 9, "crumbs": 2, "marathons": 5, "crowded": 0, "uneven": 1, "unrevised": 0}),
        (100, {"odd": 10, "crumbs": 4, "marathons": 6, "crowded": 1, "uneven": 0, "unrevised": 0}),
    ],
)
def test_a_person_would_follow_it(percent, most):
    found = qualities(percent)
    assert {name: found[name] for name in most if found[name] > most[name]} == {}
