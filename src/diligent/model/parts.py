"""The parts of a term: courses and contests. Every number is held exactly.

A letter may stand for a mark. `graded` puts the mark in its place, once the scale is known.
"""

import datetime
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from attrs import evolve, field, frozen
from attrs.converters import optional

from diligent.model import days, values
from diligent.model.checks import Checks
from diligent.model.declaring import Checked, collecting
from diligent.model.grading import Grading
from diligent.model.limits import MAX_COURSEWORK, MAX_PRIZES
from diligent.model.rules import Rules
from diligent.model.values import Points, has_letters
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.spelling import folded

USUAL_WEIGHT = Fraction(1)  # Only a course with no weight of its own has this very object.


@frozen(slots=False, repr=False, field_transformer=collecting)
class Coursework(Checked):
    """Work that has been marked, and counts for `share` percent of its course."""

    name: str = field(converter=values.name)
    share: Fraction = field(converter=values.percent)
    mark: Fraction = field(converter=values.grade)

    def graded(self, grading: Grading) -> "Coursework":
        checks = Checks(self.place)
        mark = checks.key("mark").take(grading.mark_of, "mark", self.mark)
        checks.finish()
        return evolve(self, mark=mark or 0)


def _coursework(value: Iterable[Coursework]) -> tuple[Coursework, ...]:
    pieces = values.items(value, MAX_COURSEWORK, Coursework)
    if (shares := sum(piece.share for piece in pieces)) >= 100:
        raise InputError(Message("model.no_final_left", shares=shares))
    return pieces


@frozen(slots=False, repr=False, field_transformer=collecting)
class Course(Checked):
    """Finished, unless it has `study` points of (mark, total hours), `coursework`, or is `open`.

    With coursework, its `mark`, study points and lifts are about the final, which is on its `date`.
    `min_mark` raises its pass mark. The hours `studied` are counted from `mark`.

    A finished course may have grade `points`, in place of a mark or beating it.

    For retakes: an open course counts for at most the mark `ceiling`, any course for at most
    `points_ceiling`, and a failing mark that another attempt has `made_up` needs no warning.
    """

    name: str = field(converter=values.name)
    credits: Fraction = field(converter=values.amount)
    mark: Fraction | None = field(default=None, converter=optional(values.grade))
    weight: Fraction = field(default=USUAL_WEIGHT, converter=values.amount, kw_only=True)
    study: Points = field(default=(), converter=values.study, kw_only=True)
    open: bool = field(default=False, converter=values.switch, kw_only=True)
    ceiling: Fraction = field(default=Fraction(100), converter=values.grade, kw_only=True)
    made_up: bool = field(default=False, converter=bool, kw_only=True)
    group: str | None = field(default=None, converter=optional(values.name), kw_only=True)
    points: Fraction | None = field(default=None, converter=optional(values.amount), kw_only=True)
    points_ceiling: Fraction | None = field(
        default=None, converter=optional(values.amount), kw_only=True
    )
    date: datetime.date | None = field(default=None, converter=optional(days.day), kw_only=True)
    coursework: tuple[Coursework, ...] = field(default=(), converter=_coursework, kw_only=True)
    min_mark: Fraction | None = field(default=None, converter=optional(values.grade), kw_only=True)
    studied: days.Log = field(default=(), converter=days.log, kw_only=True)

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if refused & {"mark", "study", "coursework"}:
            return
        if self.study or self.coursework:
            object.__setattr__(self, "open", True)
        if self.open is True and self.points is not None:
            checks.key("points").add("model.points_when_open")
        elif self.mark is None and (self.study or (not self.open and self.points is None)):
            checks.key("mark").add("model.no_start" if self.study else "model.no_mark")
        elif self.study and not self._has_letters() and self.study[0][0] <= (self.mark or 0):
            checks.key("study").add("model.study_too_low", aim=self.study[0][0], mark=self.mark)

    def _has_letters(self) -> bool:
        marks = [self.mark, self.ceiling, self.min_mark]
        if self.open:
            marks += [*(mark for mark, _ in self.study), *(piece.mark for piece in self.coursework)]
        return has_letters(marks)

    def pass_mark(self, rules: Rules) -> Fraction:
        return max(rules.pass_mark, self.min_mark or rules.pass_mark)

    @cached_property
    def final_share(self) -> Fraction:
        """In percent."""
        return Fraction(100) - sum(piece.share for piece in self.coursework)

    @cached_property
    def _marked(self) -> Fraction:
        return sum((piece.share * piece.mark for piece in self.coursework), Fraction(0))

    def with_final(self, final: Fraction) -> Fraction:
        """The course's mark, given that of its final."""
        return (self._marked + self.final_share * final) / 100 if self.coursework else final

    def final_for(self, mark: Fraction) -> Fraction:
        return (100 * mark - self._marked) / self.final_share if self.coursework else mark

    def graded(self, grading: Grading) -> "Course":
        if not self._has_letters():
            return self
        checks = Checks(self.place)
        changes: dict[str, Any] = {}
        if (word := folded(str(self.mark))) in grading.words and not self.open:
            points = grading.words[word] if self.points is None else self.points
            changes = {"mark": grading.letters.get(word), "points": points}
        for key in "mark", "ceiling", "min_mark":
            if key not in changes:
                changes[key] = checks.key(key).take(grading.mark_of, key, getattr(self, key))
        subject = Message("common.study_mark")
        changes["study"] = [
            (checks.key("study").cell(row, 0).take(grading.mark_of, subject, mark), hours)
            for row, (mark, hours) in enumerate(self.study)
        ]
        with checks:
            changes["coursework"] = [piece.graded(grading) for piece in self.coursework]
        checks.finish()
        return evolve(self, **changes)


@frozen(slots=False, repr=False, field_transformer=collecting)
class Prize(Checked):
    """`lifts` gives the mark at which it starts a course.

    With no `bonus`, the term looks its name up in the lists of its contest's groups.
    """

    name: str = field(converter=values.name)
    hours: Fraction = field(converter=values.amount)
    bonus: Fraction | None = field(default=None, converter=optional(values.amount))
    lifts: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=values.lifts, kw_only=True
    )

    @property
    def won(self) -> bool:
        """A prize that takes no more hours is already won."""
        return not self.hours

    def graded(self, grading: Grading) -> "Prize":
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
    """A plan counts at most one of its prizes. `share` is the student's part of a team's bonus.

    With `enter` true a plan must earn a new prize here, and with it false a plan may not.
    """

    name: str = field(converter=values.name)
    prizes: tuple[Prize, ...] = field(converter=_prizes)
    group: str | None = field(default=None, converter=optional(values.name), kw_only=True)
    share: Fraction | None = field(default=None, converter=optional(values.amount), kw_only=True)
    date: datetime.date | None = field(default=None, converter=optional(days.day), kw_only=True)
    enter: bool | None = field(default=None, converter=optional(values.switch), kw_only=True)
    studied: days.Log = field(default=(), converter=days.log, kw_only=True)

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if "share" not in refused and self.share:
            checks.key("share").take(values.share, "share", self.share)
        if self.enter is True and "prizes" not in refused and all(p.won for p in self.prizes):
            checks.key("enter").add("model.nothing_to_enter")

    def hours_left(self, prize: Prize) -> Fraction:
        """A prize that the hours studied have paid for is still to win."""
        return (
            max(prize.hours - days.total(self.studied), Fraction(0))
            if self.studied
            else prize.hours
        )

    def graded(self, grading: Grading) -> "Contest":
        prizes = tuple(prize.graded(grading) for prize in self.prizes)
        return self if prizes == self.prizes else evolve(self, prizes=prizes)
