"""A contest and its prizes."""

import datetime
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from attrs import evolve, field, frozen
from attrs.converters import optional

from diligent.model import days, values
from diligent.model.checks import Checks
from diligent.model.declaring import GROUP, Checked, collecting, rows, with_changes
from diligent.model.grading import Grading
from diligent.model.limits import MAX_PRIZES
from diligent.model.values import has_letters
from diligent.text.messages import Message


@frozen(slots=False, repr=False, field_transformer=collecting)
class Prize(Checked):
    """One prize of a contest. `lifts` gives the mark at which it starts a course.

    With no `bonus`, the term looks its name up in the lists of its contest's groups. `chance` is
    that of at least this prize, given its hours.
    """

    step = "prize"
    name: str = field(converter=values.name)
    hours: Fraction = field(converter=values.amount)
    bonus: Fraction | None = field(default=None, converter=optional(values.amount))
    lifts: tuple[tuple[str, Fraction], ...] = field(
        default=(),
        converter=values.lifts,
        kw_only=True,
        metadata=rows("course", "mark", by_name=True),
    )
    chance: Fraction = field(default=Fraction(1), converter=values.chance, kw_only=True)

    @property
    def won(self) -> bool:
        """Whether it is already won, which 0 hours says. With a `chance`, the result is not out."""
        return not self.hours

    def graded(self, grading: Grading) -> "Prize":
        """Put a mark in the place of each letter."""
        if not has_letters(mark for _, mark in self.lifts):
            return self
        checks, lifts = Checks(self.place), list[Any]()
        for row, (name, mark) in enumerate(self.lifts):
            subject = Message("common.lift", course=name)
            lifts.append(
                (name, checks.key("lifts").cell(row, 1).take(grading.mark_of, subject, mark))
            )
        checks.finish()
        return evolve(self, lifts=lifts)


def _prizes(value: Iterable[Prize]) -> tuple[Prize, ...]:
    return values.items(value, MAX_PRIZES, Prize)


@frozen(slots=False, repr=False, field_transformer=collecting)
class Contest(Checked):
    """A contest, of whose prizes a plan counts at most one.

    `share` is the student's part of a team's bonus, or its name in a group's `shares`. With `enter`
    true a plan must earn a new prize here, and with it false a plan may not.
    """

    step = "contest"
    name: str = field(converter=values.name)
    prizes: tuple[Prize, ...] = field(converter=_prizes, metadata={"kind": "prizes"})
    group: str | None = field(
        default=None, converter=optional(values.name), kw_only=True, metadata=GROUP
    )
    share: Fraction | str | None = field(
        default=None, converter=optional(values.amount_or_name), kw_only=True
    )
    date: datetime.date | None = field(default=None, converter=optional(days.day), kw_only=True)
    enter: bool | None = field(default=None, converter=optional(values.switch), kw_only=True)
    studied: days.Log = field(default=(), converter=days.log, kw_only=True, metadata=days.BY_DAY)
    id: int | None = field(default=None, kw_only=True, eq=False, repr=False)  # in the record

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if isinstance(self.share, Fraction):
            checks.key("share").take(values.share, "share", self.share)
        if self.enter is True and "prizes" not in refused and all(p.won for p in self.prizes):
            checks.key("enter").add("model.nothing_to_enter")

    def hours_left(self, prize: Prize) -> Fraction:
        """Return the hours that a prize still takes. At 0 it is paid for, but not yet won."""
        return (
            max(prize.hours - days.total(self.studied), Fraction(0))
            if self.studied
            else prize.hours
        )

    def graded(self, grading: Grading) -> "Contest":
        prizes = tuple(prize.graded(grading) for prize in self.prizes)
        return self if prizes == self.prizes else with_changes(self, prizes=prizes)
