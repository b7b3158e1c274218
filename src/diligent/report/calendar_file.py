"""A plan's schedule as a calendar file (RFC 5545), for a phone's or a computer's calendar.

Importing a file adds and updates events, but removes none. So each day has one event, whose id goes
by its date, and a day with no work has one too: it replaces whatever an earlier file put there.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from uuid import UUID, uuid5

from icalendar import Calendar, Event

from diligent import __version__
from diligent.model.results import Plan
from diligent.model.term import Term
from diligent.model.timetable import Day
from diligent.text.numerals import rounded_up
from diligent.text.voice import Voice

_MAKER = "-//Diligent//Diligent"
# With another of either, a new file would no longer update the events of an old one.
_IDS = UUID("6f0c1f5e-8d1b-4a57-9b0e-3c7a52d9e4b1")
_FIRST_REVISION = datetime(2025, 1, 1, tzinfo=UTC)
_MOST_REVISIONS = 2**31 - 1  # the format's largest integer


def calendar_file(plan: Plan, term: Term, voice: Voice, now: datetime | None = None) -> bytes:
    """Write a plan's schedule. The events last all day, and so have no time zone."""
    now = now or datetime.now(UTC)
    # A calendar takes the higher revision. No count is kept between runs, so the clock gives it.
    revision = min(max((now - _FIRST_REVISION) // timedelta(seconds=1), 0), _MOST_REVISIONS)
    # A plan has no name. These two tell it from others, and stay as it is edited.
    ids = uuid5(_IDS, f"{term.courses[0].name} {term.calendar and term.calendar.start}")
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", f"{_MAKER} {__version__}//EN")
    calendar.add("x-wr-calname", voice.say("calendar_file.name"))
    for key, when, title in _entries(plan, term, voice):
        event = Event()
        event.add("uid", str(uuid5(ids, key)))
        event.add("dtstamp", now)
        event.add("last-modified", now)
        event.add("sequence", revision)
        event.add("dtstart", when)
        event.add("dtend", when + timedelta(days=1))
        # Names go only in the title, since some calendars read a description as HTML. The library
        # would take \N for a line break, so an invisible joiner keeps the two apart.
        event.add("summary", title.replace("\\N", "\\\u2060N"))
        event.add("transp", "TRANSPARENT")  # the student is not busy all day
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def is_replaceable(path: str) -> bool:
    """Say whether a file is empty, or one that `calendar_file` made."""
    try:
        with open(path, "rb") as file:
            start = file.read(200)
    except OSError:
        return False
    return not start or (b"BEGIN:VCALENDAR" in start and f"PRODID:{_MAKER}".encode() in start)


def _entries(plan: Plan, term: Term, voice: Voice) -> Iterator[tuple[str, date, str]]:
    """Yield what each event's id is made from, its day and its title."""
    for day in plan.schedule or ():
        yield f"day {day.date}", day.date, _title(day, term, voice)
    dated = [
        *(("calendar_file.exam", each.name, each.due) for each in plan.courses if each.open),
        *(("calendar_file.contest", each.name, each.due) for each in plan.contests if not each.won),
    ]
    seen = Counter[tuple[str, str]]()  # two courses may have one name
    for kind, name, when in dated:
        seen[kind, name] += 1
        if when:
            key = f"{kind.partition('.')[2]} {seen[kind, name]} {name}"
            yield key, when, voice.say(kind, name=name)


def _title(day: Day, term: Term, voice: Voice) -> str:
    """List a day's work, and first any that is done already."""
    logs = (
        (each.name, dict(each.studied))
        for listed in (term.courses, term.contests)
        for each in listed
    )
    work = [("calendar_file.done", name, log[day.date]) for name, log in logs if day.date in log]
    work += [("calendar_file.block", block.name, block.hours) for block in day.blocks]
    blocks = [voice.say(kind, name=name, hours=rounded_up(h, places=2)) for kind, name, h in work]
    return voice.say("common.list_comma").join(blocks) or voice.say("calendar_file.rest")
