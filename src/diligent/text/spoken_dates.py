"""Days and lengths of time as a student says them. The locale plays no part."""

from datetime import date

from diligent.text.messages import Message

NEAR = 180  # days; a date that is further off needs its year


def weekday(when: date) -> Message:
    return Message(f"day.weekday_{when.isoweekday()}")


def spoken(when: date, near: date | None = None) -> Message:
    """Say a date, with its year unless it is within half a year of the day that it is `near`.

    >>> print(spoken(date(2027, 1, 8), near=date(2026, 12, 25)))
    Fri 8 Jan
    """
    kind = "day.near" if near and abs((when - near).days) <= NEAR else "day.far"
    month = Message(f"day.month_{when.month}")
    return Message(kind, weekday=weekday(when), day=when.day, month=month, year=when.year)


def lasting(minutes: int) -> Message:
    """Say a time that is more than nothing, though it may have been rounded to 0 minutes."""
    hours, minutes = divmod(minutes, 60)
    if hours:
        return Message("day.time" if minutes else "day.hours", hours=hours, minutes=minutes)
    return Message("day.minutes", minutes=minutes or "<1")
