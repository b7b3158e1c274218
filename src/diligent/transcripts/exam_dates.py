"""Dates as they are written in cells. One that could mean two days draws a question."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import cache

from diligent.model.checks import Checks, CureError
from diligent.model.days import YEARS
from diligent.model.limits import MAX_DAYS
from diligent.model.remarks import Note
from diligent.model.row_rules import DATE_ORDERS
from diligent.sheets.cell_dates import MONTHS, date_fields, without_time
from diligent.text.messages import Message, Question
from diligent.transcripts.headers import GUESSED, Column
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import has, means

Readings = dict[str, date]  # by the order of day, month and year

_SERIAL = re.compile(r"([3-6]\d{4})(\.\d+)?", re.A)  # a date that has lost its format
_SERIAL_ZERO = date(1899, 12, 30)
_CUT_SHORT = re.compile(r"\d+\.[123]")  # a spreadsheet turns 1.10 into 1.1


def readings(text: str, today: date) -> Readings:
    """Return the days that a cell may mean. With no year, it means the nearest such day.

    >>> today = date(2026, 12, 25)
    >>> {order: str(day) for order, day in readings("01/02/2027", today).items()}
    {'dmy': '2027-02-01', 'mdy': '2027-01-02'}
    >>> set(readings("1月12日（周二）9:00", today).values())
    {datetime.date(2027, 1, 12)}
    """
    text = without_time(text)
    if serial := _SERIAL.fullmatch(text):
        return dict.fromkeys(DATE_ORDERS, _SERIAL_ZERO + timedelta(int(serial[1])))
    fields = date_fields(text)
    if "d" in fields:
        parts = dict.fromkeys(DATE_ORDERS, fields)
    elif "first" in fields and not _CUT_SHORT.fullmatch(text):
        keys = {o: o if len(fields) == len(o) else o.replace("y", "") for o in DATE_ORDERS}
        parts = {o: dict(zip(keys[o], fields.values(), strict=True)) for o in DATE_ORDERS}
    else:
        raise CureError("cure.day")
    found = {order: day for order in parts if (day := _day(parts[order], today))}
    if not found:
        raise CureError("cure.no_such_day")
    # 12/1/27 is not about 2012.
    return {o: day for o, day in found.items() if abs(day - today).days <= MAX_DAYS} or found


def _day(parts: dict[str, str], today: date) -> date | None:
    year, month = parts.get("y", ""), parts["m"]
    if not month.isdigit():
        month = next((str(n) for n, name in enumerate(MONTHS, 1) if name.startswith(month)), "0")
    # Four years each way reach a 29 February.
    years = (
        [int(year.rjust(3, "0").rjust(4, "2"))] if year else range(today.year - 4, today.year + 5)
    )
    days = []
    for each in filter(YEARS.__contains__, years):
        with suppress(ValueError):
            days.append(date(each, int(month), int(parts["d"])))
    return min(reversed(days), key=lambda day: abs(day - today), default=None)


def with_date_guessed(table: Table, *patterns: str) -> None:
    """Take for the exam's date a column whose header fits a pattern: the final's, with dates."""

    def merit(column: Column) -> tuple[bool, bool]:
        is_final = not (has(column.header, "before_final") or has(column.header, "resit"))
        return is_final, any(date_fields(without_time(t)) for t in set(table.written(column)))

    likely = [c for pattern in patterns for c in table.having("") if has(c.header, pattern)]
    if likely and not table.having("date"):
        best = max(likely, key=merit)
        guess = best._replace(role="date", rank=GUESSED, named=True)
        table.set_columns(guess if column == best else column for column in table.columns)


class DateReader:
    """Reads the dates of rows. Unless dates `are_used`, none is a problem."""

    def __init__(self, order: str | None, today: date | None, are_used: bool) -> None:
        self._order, self._today, self._are_used = order, today or date.today(), are_used
        self._orders_of = cache(self._possible_orders)
        self._asked: set[tuple[Table, Column]] = set()
        self._unread: dict[str, None] = {}
        self._any_read = False

    def read(self, row: TableRow, checks: Checks) -> date | None:
        column = next(row.filled("date"), None)
        if column is None or means(row.under(column), "undecided"):
            return None
        if column.named and any(has(text, "before_final") for text in (row.name, *row.remarks)):
            return None
        try:
            found = readings(row.under(column), self._today)
        except CureError as cure:
            # Nobody has said that a guessed column holds dates, so it need not.
            if self._are_used and column.rank != GUESSED:
                row.refuse(column, cure, checks)
            else:
                self.note_unclear(row)
            return None
        orders = {self._order} if self._order else self._orders_of(row.table, column)
        days = {found[order] for order in orders if order in found} or set(found.values())
        if len(days) == 1:
            self._any_read = True
            return days.pop()
        if not self._are_used:
            self.note_unclear(row)
        elif (row.table, column) not in self._asked:
            self._asked.add((row.table, column))
            checks.problems.append(_which_order(row, column, found))
        return None

    def note_unclear(self, row: TableRow) -> None:
        self._unread[row.label] = None

    def notes(self) -> Iterator[Note]:
        """Name the rows so far whose dates were unclear."""
        if self._unread:
            # Where a date was read, the plan itself says if it is unused.
            note = [] if self._any_read or self._are_used else [Message("note.dates_unused")]
            yield Note("warning.dates_unread", names=list(self._unread), more=note)

    def _possible_orders(self, table: Table, column: Column) -> set[str]:
        """Return the orders in which every date of the column can be read."""
        orders = set(DATE_ORDERS)
        for text in set(table.written(column)):
            with suppress(CureError):
                orders.intersection_update(readings(text, self._today))
        return orders


def _which_order(row: TableRow, column: Column, found: Readings) -> Question:
    choices = sorted({day: order for order, day in reversed(found.items())}.values())
    meanings = [Message("question.read_as", day=str(found[o]), order=o) for o in choices]
    values = {"text": row.under(column), "meanings": meanings}
    return Question(
        "question.date_order", row.place, setting="date_order", choices=choices, **values
    )
