"""A plan's schedule in words."""

from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from math import ceil
from typing import NamedTuple

from diligent.model.results import Plan
from diligent.model.timetable import Block, Day
from diligent.text.spoken_dates import lasting, spoken
from diligent.text.voice import Voice

WEEK = timedelta(days=7)


class AgendaDay(NamedTuple):
    """A day as it is shown. Each block has its time, and `events` are its exams and contests."""

    date: date
    label: str
    total: str
    blocks: list[tuple[Block, str]]
    events: list[str]


def minutes_of(day: Day) -> list[int]:
    """Return each block's minutes. The running total is rounded, so they add up to the day's."""
    ends = accumulate((block.hours for block in day.blocks), initial=Fraction(0))
    return [end - start for start, end in pairwise(ceil(60 * hours) for hours in ends)]


class Agenda:
    """`entries` has every day of the calendar, and any other to come with an exam or a contest."""

    def __init__(self, plan: Plan, voice: Voice, today: date) -> None:
        self._plan, self._voice, self.today = plan, voice, today
        days = {day.date: day for day in plan.schedule or ()}
        self._first = min(days, default=today)
        events = defaultdict(list)
        for course in plan.courses:
            if course.open and course.due and course.due >= today:
                events[course.due].append(voice.say("day.exam", name=course.name))
        for prize in plan.contests:
            if not prize.won and prize.due:
                events[prize.due].append(voice.say("day.contest", name=prize.name))
        self.entries = [
            self._entry(days.get(when) or Day(when, Fraction(0), ()), events[when])
            for when in sorted({*days, *events})
        ]

    def weeks(self, most: int | None = None) -> list[list[AgendaDay]]:
        """Group the days, or the first `most`, into weeks from Monday to Sunday."""
        weeks = groupby(self.entries[:most], lambda entry: entry.date.isocalendar()[:2])
        return [list(entries) for _, entries in weeks]

    def next_week(self) -> tuple[str, list[AgendaDay]]:
        """Return a heading, and seven days from today or from the later start of work."""
        start = next((entry.date for entry in self.entries if entry.blocks), None)
        if start is None:
            return "", []
        if self._first == self.today and start < self.today + WEEK:
            start, heading = self.today, self._voice.say("day.coming_week")
        else:
            heading = self._voice.say("day.first_week", day=spoken(start, self.today))
        return heading, [entry for entry in self.entries if start <= entry.date < start + WEEK]

    def line(self, entry: AgendaDay) -> list[str]:
        """List all that happens on a day."""
        say = self._voice.say
        blocks = [say("day.block", name=block.name, time=time) for block, time in entry.blocks]
        return [*entry.events, *blocks] or [say("day.rest")]

    def full_dates(self) -> str:
        """Say which dates are full, if any is."""
        dates = [spoken(each.date, self._first) for each in self._plan.deadlines if each.is_full]
        return self._voice.say("day.full", dates=dates) if dates else ""

    def _entry(self, day: Day, events: list[str]) -> AgendaDay:
        tell, minutes = self._voice.tell, minutes_of(day)
        times = [tell(lasting(each)) for each in minutes]
        total = tell(lasting(sum(minutes))) if minutes else ""
        blocks = list(zip(day.blocks, times, strict=True))
        return AgendaDay(day.date, tell(spoken(day.date, self._first)), total, blocks, events)
