"""A course and its coursework. Every number is held exactly."""

import datetime
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

from attrs import evolve, field, frozen
from attrs.converters import optional

from diligent.model import days, values
from diligent.model.checks import Checks, CureError
from diligent.model.coursework import Coursework, syllabus
from diligent.model.declaring import GROUP, MARK, Checked, collecting, rows, settings_of
from diligent.model.grading import Grading
from diligent.model.rules import Rules
from diligent.model.values import Letter, Points
from diligent.text.messages import Message, Step
from diligent.text.spelling import folded

STUDY_KEYS = ("mark", "hours")
MAKE_IT_OPEN = ("study", "usual", "coursework")
OF_A_PLAN = ("studied", "min_mark", "date")


class Usual(NamedTuple):
    """Going on as usual, the student would put in so many `hours`, and get the `mark`."""

    hours: Fraction
    mark: Fraction | None = None


def _usual(value: Mapping[str, Any] | Usual) -> Usual:
    keys = value._asdict() if isinstance(value, Usual) else value
    if not isinstance(keys, Mapping) or not keys.keys() <= set(Usual._fields):
        raise CureError("cure.usual")
    checks, typed = Checks(), keys.get("mark")
    subjects = Message("common.usual_hours"), Message("common.usual_mark")
    hours = checks.within(Step("item", 0)).take(values.positive, subjects[0], keys.get("hours"))
    mark = checks.within(Step("item", 1)).take(optional(_usual_mark), subjects[1], typed)
    checks.finish()
    return Usual(hours or Fraction(0), mark)


def _usual_mark(value: values.Number) -> Fraction:
    if (mark := values.grade(value)) in (0, 100):  # no curve goes through these
        raise CureError("cure.usual_mark")
    return mark


@frozen(slots=False, repr=False, field_transformer=collecting)
class Course(Checked):
    """A course. It is finished, unless it is `later`, `open` or has one of `MAKE_IT_OPEN`.

    Study points are (mark, total hours), and `usual` stands in for them. With coursework, these,
    its `mark` and lifts are about the final, which is on its `date`. `min_mark` raises its pass
    mark. The hours `studied` are counted from `mark`. A finished course may have grade `points`,
    which beat a mark. A `later` course, of a term to come, counts at its mark and takes no hours.

    For retakes: an open course counts for at most the mark `ceiling`, any course for at most
    `points_ceiling`, and a failing mark that another attempt has `made_up` needs no warning.
    """

    step = "course"
    name: str = field(converter=values.name)
    credits: Fraction = field(converter=values.amount)
    mark: Fraction | None = field(default=None, converter=optional(values.grade), metadata=MARK)
    weight: Fraction = field(default=Fraction(1), kw_only=True, converter=values.amount)
    study: Points = field(
        default=(),
        kw_only=True,
        converter=values.study,
        metadata=rows("mark", "number", row_keys=STUDY_KEYS),
    )
    usual: Usual | None = field(
        default=None,
        kw_only=True,
        converter=optional(_usual),
        metadata=rows("number", "mark", kind="row", row_keys=Usual._fields),
    )
    open: bool = field(default=False, kw_only=True, converter=values.switch)
    later: bool = field(default=False, kw_only=True, converter=values.switch)
    ceiling: Fraction = field(
        default=Fraction(100), kw_only=True, converter=values.grade, metadata=MARK
    )
    made_up: bool = field(default=False, kw_only=True, converter=bool)
    group: str | None = field(
        default=None, kw_only=True, converter=optional(values.name), metadata=GROUP
    )
    points: Fraction | None = field(
        default=None,
        kw_only=True,
        converter=optional(values.amount),
        metadata={"label": "own_points"},
    )
    points_ceiling: Fraction | None = field(
        default=None, kw_only=True, converter=optional(values.amount)
    )
    date: datetime.date | None = field(
        default=None, kw_only=True, converter=optional(days.day), metadata={"label": "exam_date"}
    )
    coursework: tuple[Coursework, ...] = field(
        default=(),
        kw_only=True,
        converter=syllabus,
        metadata=rows(
            *("text", "number", "mark", "marks", "number", "number"),
            row_keys=tuple(settings_of(Coursework)),
        ),
    )
    min_mark: Fraction | None = field(
        default=None, kw_only=True, converter=optional(values.grade), metadata=MARK
    )
    studied: days.Log = field(default=(), kw_only=True, converter=days.log, metadata=days.BY_DAY)
    id: int | None = field(
        default=None, kw_only=True, eq=False, repr=False
    )  # of its entry in the record

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if refused & {"mark", "later", *MAKE_IT_OPEN}:
            return
        if self.later:
            if key := next(
                (k for k in (*MAKE_IT_OPEN, *OF_A_PLAN, "open") if getattr(self, k)), ""
            ):
                checks.key(key).add("model.later_with", key=key)
            return
        if self.study or self.usual or self.coursework:
            object.__setattr__(self, "open", True)
        usual = self.usual and self.usual.mark
        if self.study and self.usual:
            checks.key("usual").add("model.usual_and_study")
        elif self.open is True and self.points is not None:
            checks.key("points").add("model.points_when_open")
        elif self.mark is None and (self.study or (not self.open and self.points is None)):
            checks.key("mark").add("model.no_start" if self.study else "model.no_mark")
        elif self.study and not self.letters() and self.study[0][0] <= (self.mark or 0):
            checks.key("study").add("model.study_too_low", aim=self.study[0][0], mark=self.mark)
        elif usual and not self.letters() and usual <= (self.mark or 0):
            checks.key("usual").add("model.usual_too_low", usual=usual, mark=self.mark)

    @property
    def is_finished(self) -> bool:
        return not (self.open or self.later)

    def letters(self) -> list[str]:
        """Return the letters and words that stand in it for marks."""
        marks = [self.mark, self.ceiling, self.min_mark]
        if self.open:
            marks += [
                *(mark for mark, _ in self.study),
                *(m for p in self.coursework for m in p.so_far),
            ]
            marks += [self.usual.mark] if self.usual else []
        return [str(mark) for mark in marks if type(mark) is Letter]  # type: ignore[comparison-overlap]

    def value(self, mark: Fraction | None, grading: Grading) -> Fraction:
        """Return what the course counts for in its mean: this mark, or grade points."""
        value = self.points
        if value is None:
            assert mark is not None  # a course has one or the other
            value = grading.value(mark)
        return value if self.points_ceiling is None else min(value, self.points_ceiling)

    def pass_mark(self, rules: Rules) -> Fraction:
        return max(rules.pass_mark, self.min_mark or rules.pass_mark)

    @cached_property
    def marked_parts(self) -> list[tuple[Fraction, Fraction]]:
        """The share and the mark of each piece that is not left to study for."""
        marked = [piece for piece in self.coursework if piece.so_far]
        if self._has_only_items_left:
            return [piece.part_so_far for piece in marked]
        return [(piece.share, piece.expected) for piece in marked]

    @property
    def _has_only_items_left(self) -> bool:
        return sum(piece.share for piece in self.coursework if piece.so_far) == 100

    @property
    def guessed_pieces(self) -> list[Coursework]:
        return [] if self._has_only_items_left else [p for p in self.coursework if p.to_come]

    @property
    def has_pieces_to_come(self) -> bool:
        """Whether its "final" is in truth the rest of the course."""
        return self._has_only_items_left or not all(piece.so_far for piece in self.coursework)

    @cached_property
    def final_share(self) -> Fraction:
        """The part of the course that is left to study for, in percent."""
        return Fraction(100) - sum(share for share, _ in self.marked_parts)

    @cached_property
    def _marked(self) -> Fraction:
        return sum((share * mark for share, mark in self.marked_parts), Fraction(0))

    def with_final(self, final: Fraction) -> Fraction:
        """Return the course's mark, given that of its final."""
        return (self._marked + self.final_share * final) / 100 if self.coursework else final

    def final_for(self, mark: Fraction) -> Fraction:
        return (100 * mark - self._marked) / self.final_share if self.coursework else mark

    def graded(self, grading: Grading) -> Self:
        """Put a mark or grade points in the place of each letter."""
        if not self.letters():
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
        if self.usual:
            here, subject = (
                checks.key("usual").within(Step("item", 1)),
                Message("common.usual_mark"),
            )
            mark = here.take(grading.mark_of, subject, self.usual.mark)
            changes["usual"] = self.usual._replace(mark=mark)
        with checks:
            changes["coursework"] = [piece.graded(grading) for piece in self.coursework]
        checks.finish()
        return evolve(self, **changes)
