"""A term from what a student knows: when exams start, and the hours of a week."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property

from diligent.model.courses import Course, Usual
from diligent.model.days import HOURS_A_DAY, ONE_DAY
from diligent.model.declaring import with_changes
from diligent.model.estimates import USUAL_TOP, default_usual_mark
from diligent.model.record import CourseEntry, Record
from diligent.model.term import mean_mark
from diligent.record.history import courses_of_the_term, first_day
from diligent.record.school_rules import with_setting
from diligent.record.terms import Reading

DIFFICULTIES = {"easy": 5, "usual": 0, "hard": -5}  # how far each moves the usual mark
EXAM_SEASONS = ((1, 10), (6, 20))  # month and day; only a proposal
ASSUMED_RATE = Fraction(1, 7)  # hours a day for each credit: an hour a week
_WEEK = timedelta(days=7)


def may_have_exams(end: date, today: date) -> bool:
    """Say whether undated exams may still be to come: until two weeks after a calendar ends."""
    return today - 2 * _WEEK <= end


def evenly(week: Fraction) -> tuple[Fraction, ...]:
    """Spread a week's hours over its days, in half hours. The weekend takes what is left over.

    >>> [float(hours) for hours in evenly(Fraction(15))]
    [2.0, 2.0, 2.0, 2.0, 2.0, 2.5, 2.5]
    """
    halves, spare = divmod(max(round(2 * week), 1), 7)
    return tuple(Fraction(halves + (day >= 7 - spare), 2) for day in range(7))


class Weeks:
    """The weeks of the present term, as a record has them on one day.

    A course's usual hours are those from the term's first day to its exam, so the usual week
    reads back the same on every day of the term.
    """

    def __init__(self, record: Record, reading: Reading, today: date) -> None:
        self._record, self._today = record, today
        self._start = first_day(record) or today
        self._mean = mean_mark([course for _, course in reading.counted], reading.rules.grading)
        self.ahead = {
            entry.id: course
            for entry, course in reading.counted
            if course.open and not (course.date and course.date <= today)
        }

    @cached_property
    def exams_start(self) -> date:
        """The day by which a course with no date is due. If none is to come, it is a proposal."""
        end: date | None = self._record.settings.get("end")
        if end and may_have_exams(end, self._today):
            return end + ONE_DAY if end >= self._today else self._today + _WEEK
        if dates := [course.date for course in self.ahead.values() if course.date]:
            return min(dates)
        years = self._today.year, self._today.year + 1
        seasons = (date(year, *day) for year in years for day in EXAM_SEASONS)
        return next(day for day in seasons if day > self._today + _WEEK)

    @property
    def free_week(self) -> Fraction:
        return sum(self._record.settings.get("free", ()), Fraction(0))

    @property
    def has_other_free_week(self) -> bool:
        """Whether the calendar has other hours than the usual ones."""
        return self.free_week not in (0, self.usual_week)

    @cached_property
    def usual_week(self) -> Fraction:
        """The hours that the courses' usual effort comes to, to half an hour."""
        return max(Fraction(round(2 * self._rate * self._weekly_load), 2), Fraction(1, 2))

    def usual_mark(self, course: Course, difficulty: str = "usual") -> Fraction:
        mark = default_usual_mark(course, self._mean) + DIFFICULTIES[difficulty]
        return min(max(mark, Fraction((course.mark or 0) // 1 + 1)), Fraction(USUAL_TOP))

    def difficulty(self, course: Course) -> str:
        """Return the difficulty whose mark is nearest to the course's usual one."""
        mark = (course.usual and course.usual.mark) or self.usual_mark(course)
        nearest_first = sorted(DIFFICULTIES, key=lambda name: abs(DIFFICULTIES[name]))
        return min(nearest_first, key=lambda name: abs(self.usual_mark(course, name) - mark))

    def _usual_hours(self, course: Course, week: Fraction | None) -> Fraction:
        """Return a course's share of so many hours a week, or of those that the others have."""
        rate = self._rate if week is None else week / (self._weekly_load or 1)
        return Fraction(max(round(10 * rate * self._load([course])), 1), 10)

    def with_usual_effort(self, week: Fraction | None, difficulties: Mapping[int, str]) -> Record:
        """Share a `week` among the courses ahead. With none, only those without a share get one.

        A course keeps its usual mark, unless it is given another difficulty.
        """

        def estimated(entry: CourseEntry) -> CourseEntry:
            course = self.ahead.get(entry.id)
            if not course or course.study or (course.mark or 0) >= USUAL_TOP:
                return entry
            hours, mark = entry.usual or (None, None)
            difficulty = difficulties.get(entry.id, self.difficulty(course))
            if not mark or difficulty != self.difficulty(course):
                mark = self.usual_mark(course, difficulty)
            hours = self._usual_hours(course, week) if week or not hours else hours
            return with_changes(entry, open=True, usual=Usual(hours, mark))

        return replace(self._record, courses=tuple(map(estimated, self._record.courses)))

    def with_exams_from(self, day: date) -> Record:
        """Make the courses that have no date due on this day.

        The calendar ends there, unless something has a later date. They then get it as their own.
        """
        record = with_setting(self._record, "start", self._start)
        undated = {at for at, course in self.ahead.items() if not course.date}
        dates = [*(c.date for c in self.ahead.values()), *(c.date for c in record.contests)]
        if undated and all(each <= day for each in dates if each):
            return with_setting(record, "end", day - ONE_DAY)
        courses = (with_changes(e, date=day) if e.id in undated else e for e in record.courses)
        return with_setting(replace(record, courses=tuple(courses)), "end", None)

    @cached_property
    def _courses(self) -> list[Course]:
        """Those ahead, and those of the term whose exams are over."""
        over = {e.id: e for e in courses_of_the_term(self._record) if e.date and e.usual}
        return list({**over, **self.ahead}.values())

    @cached_property
    def _rate(self) -> Fraction:
        known = [course for course in self._courses if course.usual]
        hours = sum(course.usual.hours for course in known if course.usual)
        return hours / load if (load := self._load(known)) else ASSUMED_RATE

    @cached_property
    def _weekly_load(self) -> Fraction:
        return 7 * self._load(self._courses) / max(map(self._days, self._courses), default=1)

    def _load(self, courses: Iterable[Course]) -> Fraction:
        """Return their credits, each times its days."""
        return sum((course.credits * self._days(course) for course in courses), Fraction(0))

    def _days(self, course: Course) -> int:
        return max(((course.date or self.exams_start) - self._start).days, 1)


def with_days_given_up(record: Record, days: list[date], more_a_day: Fraction) -> Record:
    """Take missed days out of the calendar, and add some hours to every later day."""

    def more(hours: Fraction) -> Fraction:
        return min(hours + more_a_day, Fraction(HOURS_A_DAY))

    listed = record.settings.get("except", ())
    special = {day: more(hours) if day > max(days) else hours for day, hours in listed}
    special |= dict.fromkeys(days, Fraction(0))
    free = tuple(map(more, record.settings["free"]))
    record = with_setting(record, "except", tuple(sorted(special.items())))
    return with_setting(record, "free", free)
