"""Dates as a student types them, and the free time on each day."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import accumulate
from typing import Any

from attrs import field, frozen
from attrs.converters import optional

from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.declaring import Checked, collecting, rows
from diligent.model.limits import MAX_DAYS
from diligent.model.values import Number, Pairs
from diligent.text.messages import Message

HOURS_A_DAY = 24
ONE_DAY = timedelta(days=1)
YEARS = range(1900, 3000)
EARLIER = "earlier"  # in a log, in place of a date: the hours from before it was kept

BY_DAY = rows("date", "number", by_name=True)
Log = tuple[tuple[date | None, Fraction], ...]  # hours by day; None for no day in particular

_YEAR_FIRST = re.compile(
    r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?[日号]?(?:(?:\b|[ T]+)\d\d?:\d\d[\d:.+Z-]*)?",
    re.A,
)
_SHAPES = ("cure.pairs", "cure.list", "cure.name_equals")


def day(value: date | str) -> date:
    """Check a date. It needs its year first, which reads the same in every country."""
    if isinstance(value, str):
        found = _YEAR_FIRST.fullmatch(unicodedata.normalize("NFKC", value).strip())
        try:
            value = date(*map(int, found.groups())) if found else value
        except ValueError:
            raise CureError("cure.no_such_day") from None
    if not isinstance(value, date) or value.year not in YEARS:
        raise CureError("cure.day")
    return value.date() if isinstance(value, datetime) else value


def hours_of_a_day(value: Number) -> Fraction:
    if (hours := values.amount(value)) > HOURS_A_DAY:
        raise CureError("cure.hours_a_day", limit=HOURS_A_DAY)
    return hours


def week(value: Any) -> tuple[Fraction, ...]:
    """Check the hours from Monday to Sunday. One number stands for every day."""
    if isinstance(value, str):
        value = re.split(r"\s*[,，、;；]\s*|\s+", value.strip(" []"))
    elif isinstance(value, Mapping) or not isinstance(value, Iterable):
        value = [value]
    if len(hours := values.each("free", hours_of_a_day, value)) not in (1, 7):
        raise CureError("cure.week")
    return tuple(hours * (7 // len(hours)))


def hours_by_day(value: Pairs | Iterable[str]) -> tuple[tuple[date, Fraction], ...]:
    return _by_day(value, day)


def log(value: Number | Pairs) -> Log:
    """Check the hours already spent: one number, or so many on each day."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        value = {EARLIER: values.amount(value)}
    found = _by_day(value, lambda key: None if key in (None, EARLIER) else day(key))
    return tuple((when, hours) for when, hours in found if hours)


def _by_day(value: Any, check: Any) -> tuple[tuple[Any, Fraction], ...]:
    def subjects(key: object) -> tuple[Message, Message]:
        return Message("common.day"), Message("common.day_hours", day=str(key))

    try:
        entries = values.split_at_equals(value)
        pairs = values.pairs(entries, MAX_DAYS, (check, values.amount), subjects)
    except CureError as cure:
        raise (CureError("cure.by_day") if cure.kind in _SHAPES else cure) from None
    checks, seen = Checks(), set()
    for row, (when, hours) in enumerate(pairs):
        if when in seen:
            checks.cell(row, 0).add("model.listed_twice", name=str(when or EARLIER))
        elif when:
            checks.cell(row, 1).take(hours_of_a_day, subjects(when)[1], hours)
        seen.add(when)
    checks.finish()
    return tuple(sorted(pairs, key=lambda pair: pair[0] or date.min))


def total(logged: Iterable[tuple[date | None, Fraction]]) -> Fraction:
    return sum((hours for _, hours in logged), Fraction(0))


@frozen(slots=False, repr=False, field_transformer=collecting)
class Calendar(Checked):
    """The `free` hours from Monday to Sunday, `except_` on the days that it lists."""

    free: tuple[Fraction, ...] = field(converter=week, metadata={"kind": "week"})
    except_: tuple[tuple[date, Fraction], ...] = field(
        default=(), converter=hours_by_day, kw_only=True, metadata=BY_DAY
    )
    start: date | None = field(default=None, converter=optional(day), kw_only=True)
    end: date | None = field(default=None, converter=optional(day), kw_only=True)

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if not refused and self.start and self.end and self.end < self.start:
            checks.key("end").add(
                "model.ends_before_start", start=str(self.start), end=str(self.end)
            )


class Days:
    """The days that are left, from today or a later start through the `end`.

    `free` has the hours of each, less those that are logged for it.
    """

    def __init__(self, calendar: Calendar, today: date, end: date, logs: Iterable[Log]) -> None:
        self.today, self.end = today, end
        self.first = first = max(today, calendar.start or today)
        logged: dict[date | None, Fraction] = defaultdict(Fraction)
        for each in logs:
            for when, hours in each:
                logged[when] += hours
        special = dict(calendar.except_)
        self._dates = [first + ONE_DAY * number for number in range((end - first).days + 1)]
        self._left = [special.get(d, calendar.free[d.weekday()]) - logged[d] for d in self._dates]
        self.free = {
            d: max(left, Fraction(0)) for d, left in zip(self._dates, self._left, strict=True)
        }
        self._before = list(accumulate(self.free.values(), initial=Fraction(0)))

    @property
    def hours(self) -> Fraction:
        return self._before[-1]

    def due(self, when: date | None) -> date:
        """Work is done before this day."""
        return when or self.end + ONE_DAY

    def before(self, when: date, more_a_day: Fraction | int = 0) -> Fraction:
        """Return the free hours before a day."""
        count = bisect_left(self._dates, when)
        if not more_a_day:
            return self._before[count]
        return sum(
            (max(left + more_a_day, Fraction(0)) for left in self._left[:count]), Fraction(0)
        )
