"""The record of a student: all that they have told Diligent, with nothing worked out from it.

A plan file is its saved form. A `Term` is what it comes to on one day, under its rules.
"""

import datetime
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from dataclasses import field as data_field
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from attrs import field, frozen
from attrs.converters import optional

from diligent.model import days, grading, values
from diligent.model.checks import Checks, CureError
from diligent.model.contests import Contest
from diligent.model.courses import MAKE_IT_OPEN, Course
from diligent.model.declaring import MARK, Checked, collecting, one_of, rows, settings_of
from diligent.model.limits import MAX_HEADERS
from diligent.model.remarks import Findings, LeftOut
from diligent.model.row_rules import RowRules
from diligent.model.rules import Rules
from diligent.text.messages import Message, Place
from diligent.text.translated import translated

ASKS = ("hours", "target")
SCHOOLS = os.path.join(os.path.dirname(os.path.dirname(__file__)), "schools")


def _text(value: str | int) -> str:
    """Check a code, a term or a cell, which may be typed as a whole number."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise CureError("cure.quotes")
    return values.name(str(value)) if str(value).strip() else ""


def _ask(value: str) -> str:
    return values.choice(ASKS, value)


def _cells(value: values.Pairs) -> tuple[tuple[str, str], ...]:
    if not value:  # as in most rows of a long transcript
        return ()
    subjects = Message("common.entry_name"), Message("common.cell")
    return tuple(values.pairs(value, MAX_HEADERS, (values.name, _text), lambda _: subjects))


@frozen(slots=False, repr=False, kw_only=True, field_transformer=collecting)
class CourseEntry(Course):
    """One attempt at a course, whether it counts or not. A `weight` of None is left to the rules.

    A result finishes an open course, and leaves its estimates as they were. It is the course's mark
    (`result`), its grade points, or the mark on its final. It is `awaited` while it is not out.

    An entry that was `imported` from a transcript has the `cells` that rules may choose by. Its
    `status` is a word of that row, such as Pass or Withdrawn, by which it has no mark that counts.
    `passed` is the row's own word on that, where the size of its grade suggests the opposite.
    `counts` is the student's own decision on it, which beats the rules.
    """

    id: int = field(default=0, eq=False, repr=False)
    code: str = field(default="", converter=_text)
    term: str = field(default="", converter=_text)
    weight: Fraction | None = field(default=None, converter=optional(values.amount))  # type: ignore[assignment]
    result: Fraction | None = field(default=None, converter=optional(values.grade), metadata=MARK)
    result_points: Fraction | None = field(default=None, converter=optional(values.amount))
    exam_result: Fraction | None = field(
        default=None, converter=optional(values.grade), metadata=MARK
    )
    awaited: bool = field(default=False, converter=values.switch)
    resit: bool = field(default=False, converter=values.switch)
    passed: bool | None = field(default=None, converter=optional(values.switch))
    counts: bool | None = field(default=None, converter=optional(values.switch))
    imported: bool = field(default=False, converter=values.switch)
    status: str = field(default="", converter=_text)
    cells: tuple[tuple[str, str], ...] = field(
        default=(), converter=_cells, metadata=rows("text", "text", by_name=True)
    )
    comment: str = field(default="", eq=False, repr=False)

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        """Check a course. A row may lack a mark, since it can start from an earlier attempt's."""
        is_planned = self.open or any(getattr(self, key) for key in MAKE_IT_OPEN)
        if self.imported and not (self.has_result or self.later):
            object.__setattr__(self, "open", self.open or bool(self.study or self.usual))
        elif is_planned or not (self.has_result or self.status):
            super()._check_together(checks, refused)

    @property
    def origin(self) -> Place:
        """Its table's row, or else its place in a plan file."""
        place = self.place
        return place[:-1] if len(place) > 1 and place[-2].kind == "row" else place

    @property
    def has_result(self) -> bool:
        return not (self.result is self.result_points is self.exam_result is None)

    @property
    def outcome(self) -> tuple[Fraction | None, Fraction | None]:
        """The mark and the grade points of a finished attempt, as they were given."""
        return (self.result, self.result_points) if self.has_result else (self.mark, self.points)

    @property
    def is_waiting(self) -> bool:
        """Whether it is open or later, or is a transcript's row that has no mark yet."""
        if self.has_result or self.status:
            return False
        return not self.is_finished or (self.mark is None and self.points is None)

    def is_pass(self, rules: Rules) -> bool:
        """Say whether a finished attempt is passed. Its row's own word beats its number."""
        if self.passed is not None:
            return self.passed
        return (
            self.mark >= rules.fail_below if isinstance(self.mark, Fraction) else self.points != 0
        )

    @property
    def has_estimates(self) -> bool:
        return self.open and (self.mark is not None or any(getattr(self, k) for k in MAKE_IT_OPEN))


@frozen(slots=False, repr=False, kw_only=True, field_transformer=collecting)
class ContestEntry(Contest):
    """A contest with what came of it: the prize that was `won`, by name, or that it was `missed`.

    Its result is `awaited` while it is not out.
    """

    id: int = field(default=0, eq=False, repr=False)
    won: str = field(default="", converter=_text)
    missed: bool = field(default=False, converter=values.switch)
    awaited: bool = field(default=False, converter=values.switch)
    comment: str = field(default="", eq=False, repr=False)


class GroupEntry(NamedTuple):
    """The checked `keys` that the student gave a group. A school's group may complete them."""

    keys: dict[str, Any]
    place: Place = ()
    id: int = 0
    comment: str = ""

    @property
    def name(self) -> str:
        return str(self.keys["name"])

    def in_both(self, name: str) -> str:
        """Return its own name, or one on its lists, with any English that it gives for that."""
        return translated(name, dict(self.keys.get("english", ())).get(name))


@frozen(slots=False, repr=False, init=False, eq=False, kw_only=True, field_transformer=collecting)
class Objective(Checked):
    """What the student wants. With both `hours` and a `target`, `ask` says which to plan for.

    The hours that are logged on the day `hours_from`, or later, come off `hours`. A `cutoff` is
    only a line to compare with.
    """

    hours: Fraction | None = field(default=None, converter=optional(values.amount))
    hours_from: datetime.date | None = field(default=None, converter=optional(days.day))
    target: Fraction | None = field(default=None, converter=optional(grading.score))
    ask: str = field(default="hours", converter=_ask, metadata=one_of(ASKS))
    cutoff: Fraction | None = field(default=None, converter=optional(grading.score))


@cache
def school_names() -> tuple[str, ...]:
    """Return the names of the ready-made schools' files."""
    files = os.listdir(SCHOOLS)
    return tuple(sorted(file.removesuffix(".toml") for file in files if file.endswith(".toml")))


def school_name(value: str) -> str:
    return values.choice(school_names(), value)


@frozen(slots=False, repr=False, init=False, eq=False, kw_only=True, field_transformer=collecting)
class Origin(Checked):
    """Where rules come from: a `school`, or a file whose own rules are `ready_made`."""

    school: str | None = field(default=None, converter=optional(school_name))
    ready_made: bool = field(default=False, converter=values.switch)


# The settings in each section of a plan file. Those of "" stand at its top.
SECTIONS = {
    "": settings_of(Objective),
    "rules": settings_of(Origin) | settings_of(Rules) | settings_of(RowRules),
    "calendar": settings_of(days.Calendar),
}
SETTINGS = {key: setting for section in SECTIONS.values() for key, setting in section.items()}


def next_id(entries: Iterable[CourseEntry | ContestEntry | GroupEntry]) -> int:
    return max((entry.id for entry in entries), default=-1) + 1


@dataclass(frozen=True)
class Record:
    """A student's settings and entries. An entry's `id` stays the same through every change.

    `settings` has the checked value of each of `SETTINGS` that the student has set. `places` says
    where; one that was given outright, as a flag or a keyword, has none. `comments` are by section.
    `bases` are files of ready-made rules, which lie under these as a school's do.

    A record holds only valid values. `findings` has the problems of any others.
    """

    files: Place = ()
    settings: Mapping[str, Any] = data_field(default_factory=dict)
    places: Mapping[str, Place] = data_field(default_factory=dict)
    comments: Mapping[str, str] = data_field(default_factory=dict)
    courses: tuple[CourseEntry, ...] = ()
    groups: tuple[GroupEntry, ...] = ()
    contests: tuple[ContestEntry, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    warnings: tuple[Message, ...] = ()
    bases: "tuple[Record, ...]" = ()
    findings: Findings = data_field(default_factory=Findings)

    @property
    def refused(self) -> set[str]:
        """The settings that were given a bad value."""
        return (self.places.keys() & SETTINGS.keys()) - self.settings.keys()

    @property
    def names(self) -> list[str]:
        """The name of every course that it knows of, whether that counts or not."""
        left_out = (row.name for row in self.left_out)
        return [*(entry.name for entry in self.courses), *left_out, *self.findings.unread]

    def logged_since(self, first: datetime.date) -> Fraction:
        """Return the hours that are logged for this day or later."""
        logs = [*(each.studied for each in self.courses), *(each.studied for each in self.contests)]
        return days.total((when, h) for log in logs for when, h in log if when and when >= first)

    @property
    def hours_left(self) -> Fraction | None:
        hours: Fraction | None = self.settings.get("hours")
        if hours is None or not (first := self.settings.get("hours_from")):
            return hours
        return max(hours - self.logged_since(first), Fraction(0))
