"""The answers to the guide's questions, put into the record. An empty field keeps its default."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from diligent.app.given import Given
from diligent.model import days, values
from diligent.model.limits import MAX_DAYS
from diligent.model.record import CourseEntry, Record, next_id
from diligent.model.term import MOST_POINTS, scales_for
from diligent.record.estimating import Totals, later_credits
from diligent.record.history import logged_week, with_next_term
from diligent.record.school_rules import with_setting
from diligent.record.terms import read_record
from diligent.record.weeks import Weeks, evenly
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.numerals import plain
from diligent.text.voice import LANGUAGES, Voice

_LIKELY_WEEK = (4, 80)  # hours; fewer may be those of a day, and more those of a term
_LOW_MEAN = 40  # the lowest pass mark of any scale
_MOST_WEEK = 7 * 16
_MOST_CREDITS = 400  # a degree in European credits, and to spare


def is_mean_so_far(entry: CourseEntry) -> bool:
    return entry.name in (Voice(language).say("guide.so_far") for language in LANGUAGES)


def mean_so_far(given: Given) -> Record:
    """Let one finished course stand for all. A small mean is a GPA, on the likeliest scale."""
    mean, credits = given.optional("mean", values.mark), given.optional("credits", values.positive)
    for name, value in ("mean", mean), ("credits", credits):
        if value is None:
            given.refuse(name, Message("cure.number"))
    given.finish()
    assert mean is not None and credits is not None
    _doubt_credits(given, "credits", credits)
    if MOST_POINTS < mean < _LOW_MEAN:
        given.doubt("mean", Message("app.very_low", typed=plain(mean)))
    record, is_gpa = given.record, mean <= MOST_POINTS
    others = [entry for entry in record.courses if not is_mean_so_far(entry)]
    entry = CourseEntry(
        name=given.voice.say("guide.so_far"),
        credits=credits,
        mark=None if is_gpa else mean,
        points=mean if is_gpa else None,
        id=next((e.id for e in record.courses if is_mean_so_far(e)), next_id(others)),
    )
    fitting = scales_for(mean)[:3]
    local = (name for name in fitting if ("china" in name) == (given.voice.language == "zh"))
    scale = next(local, fitting[0]) if mean <= 4 else fitting[0]
    record = with_setting(record, "scale", scale if is_gpa else None)
    return replace(record, courses=(entry, *others))


def term(given: Given) -> Record:
    """Date the exams, and give each course its usual mark and its share of the usual week."""
    record, today = given.record, given.today
    before = Weeks(record, given.reading, today)
    start = (typed := given.optional("exams", days.day)) or before.exams_start
    if typed and not 0 < (start - today).days < MAX_DAYS:
        given.refuse("exams", Message("guide.exams_to_come"))
    given.finish()
    if not before.ahead:
        return record
    # The usual week stays as it was when the term gets longer or shorter.
    week = before.usual_week if before.free_week and start != before.exams_start else None
    record = before.with_exams_from(start)
    after = Weeks(record, read_record(record, today), today)
    difficulties = {at: name for at in after.ahead if (name := given.values.get(f"course/{at}"))}
    record = after.with_usual_effort(week, difficulties)
    if before.free_week:
        return record
    # Hours that the student has given are spread over the weeks, and not guessed anew.
    budget = record.hours_left and Fraction(ceil(14 * record.hours_left / (start - today).days), 2)
    return _with_free_week(record, min(budget or after.usual_week, Fraction(_MOST_WEEK)))


def time(given: Given) -> Record:
    weeks, record = Weeks(given.record, given.reading, given.today), given.record
    usual, could = _week(given, "usual"), _week(given, "could")
    given.finish()
    if not weeks.ahead:
        return record
    if not weeks.free_week:  # the step before was skipped
        record = weeks.with_exams_from(weeks.exams_start)
        weeks = Weeks(record, read_record(record, given.today), given.today)
    could = could or usual or weeks.usual_week
    record = weeks.with_usual_effort(None if usual == weeks.usual_week else usual, {})
    return record if could == weeks.free_week else _with_free_week(record, could)


def _week(given: Given, name: str) -> Fraction | None:
    hours, (low, high) = given.optional(name, values.positive), _LIKELY_WEEK
    if hours and hours > _MOST_WEEK:
        given.refuse(name, Message("guide.week_too_long", limit=_MOST_WEEK))
    elif hours and not low <= hours <= high:
        given.doubt(name, Message("guide.whole_week", hours=hours))
    return hours


def _with_free_week(record: Record, week: Fraction) -> Record:
    """Give the calendar so many hours a week. They take the place of any budget."""
    for key in "hours", "hours_from":
        record = with_setting(record, key, None)
    return with_setting(record, "free", evenly(week))


def goal(given: Given) -> Record:
    credits = given.optional("later", values.amount) or Fraction(0)
    _doubt_credits(given, "later", credits)
    given.finish()
    if credits == later_credits(given.record):
        return given.record
    if not given.reading.term:
        raise InputError(Message("app.mend_first"))
    return Totals(later=credits).in_record(given.record, given.reading.term)


def _doubt_credits(given: Given, name: str, credits: Fraction) -> None:
    if credits > _MOST_CREDITS:
        given.doubt(name, Message("app.very_high", typed=plain(credits)))


def next_term(given: Given) -> Record:
    if week := logged_week(given.record, given.today):
        given.proposed["time:usual"] = plain(week)
    return with_next_term(given.record, given.today)
