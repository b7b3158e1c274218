"""The school's formula: the rules of the whole score, and of the groups within it."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from attrs import field, frozen
from attrs.converters import optional

from diligent.model import values
from diligent.model.checks import Checks
from diligent.model.declaring import GROUP, MARK, Checked, collecting, one_of, rows
from diligent.model.grading import LOWER_IS_BETTER, Grading, scale_name, scales
from diligent.model.selectors import REST, selector
from diligent.model.values import Bands, Points
from diligent.text.messages import Message, Question
from diligent.text.spelling import folded
from diligent.text.translated import translated

_PAIRS_OF_NUMBERS = rows("number", "number")
_NUMBERS_BY_NAME = rows("text", "number", by_name=True)


def _selectors(value: Iterable[str]) -> tuple[str, ...]:
    def checked(text: str) -> str:
        return REST if folded(str(text)) == REST else str(selector(text))

    return tuple(values.each("courses", checked, value))


def _pass_mark(value: values.Number | None) -> Any:
    """Check a pass mark. None stands until the scale's own takes its place."""
    return None if value is None else values.grade(value)


def _reminders(value: Iterable[str]) -> tuple[str, ...]:
    return tuple(values.each("reminders", values.name, value))


@frozen(slots=False, repr=False, init=False, eq=False, kw_only=True, field_transformer=collecting)
class Limited(Checked):
    """The limits of the whole score or of a group. Those on bonuses cover the groups beneath.

    Its own mean, before any conversion, must reach `min_mean`.
    """

    max_contests: int | None = field(default=None, converter=optional(values.count))
    bonus_cap: Fraction | None = field(default=None, converter=optional(values.amount))
    min_mean: Fraction | None = field(default=None, converter=optional(values.mark))


@frozen(slots=False, repr=False, field_transformer=collecting)
class Group(Limited):
    """A small score of its own, which adds `factor` times itself to the group it is `within`.

    It holds a mean of courses only if it has a `mean_factor`. `bonuses` is the school's list of
    prizes, and `share` the student's part of each, for the contests in and beneath it. Those may
    name one of its `shares` instead. `english` translates its name and those on its lists.
    """

    step = "group"
    OF_A_MEAN = (
        "courses",
        "convert",
        "default_mean",
        "min_mean",
    )  # these keys need a `mean_factor`
    LISTS = ("bonuses", "shares")
    name: str = field(converter=values.name)
    within: str | None = field(
        default=None, converter=optional(values.name), kw_only=True, metadata=GROUP
    )
    factor: Fraction = field(default=Fraction(1), converter=values.positive, kw_only=True)
    base_score: Fraction = field(default=Fraction(0), converter=values.number, kw_only=True)
    score_cap: Fraction | None = field(
        default=None, converter=optional(values.number), kw_only=True
    )
    mean_factor: Fraction | None = field(
        default=None,
        converter=optional(values.positive),
        kw_only=True,
        metadata={"label": "group_mean_factor"},
    )
    courses: tuple[str, ...] = field(
        default=(), converter=_selectors, kw_only=True, metadata=rows("text")
    )
    default_mean: Fraction | None = field(
        default=None, converter=optional(values.mark), kw_only=True
    )
    convert: Points | None = field(
        default=None,
        converter=optional(values.conversion),
        kw_only=True,
        metadata=_PAIRS_OF_NUMBERS,
    )
    share: Fraction | None = field(default=None, converter=optional(values.amount), kw_only=True)
    shares: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=values.shares, kw_only=True, metadata=_NUMBERS_BY_NAME
    )
    bonuses: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=values.amounts_by_name, kw_only=True, metadata=_NUMBERS_BY_NAME
    )
    english: tuple[tuple[str, str], ...] = field(
        default=(),
        converter=values.names_by_name,
        kw_only=True,
        metadata=rows("text", "text", by_name=True),
    )

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if self.english and not refused:
            self._translate()
        if "share" not in refused and self.share:
            checks.key("share").take(values.share, "share", self.share)
        for key in self.OF_A_MEAN:
            if self.mean_factor is None and getattr(self, key) not in (None, ()):
                checks.key("mean_factor").add("model.needs_mean", key=key)

    def _translate(self) -> None:
        english = {folded(name): text for name, text in reversed(self.english)}
        object.__setattr__(self, "name", translated(self.name, english.get(folded(self.name))))
        for key in self.LISTS:
            listed = ((translated(n, english.get(folded(n))), v) for n, v in getattr(self, key))
            object.__setattr__(self, key, tuple(listed))

    def which_courses(self) -> Question:
        """Ask for the courses of a group that has a mean, and nothing to take it of."""
        place, answer = (
            Checks(self.place).key("courses").place,
            Message("question.text_to_fill", group=self.name),
        )
        return Question(
            "model.empty_mean", place, setting="courses", group=self.name, answer=answer
        )


@frozen(slots=False, repr=False, kw_only=True, field_transformer=collecting)
class Rules(Limited):
    """How the school scores. `points` are bands of (lowest mark, grade points, letters…).

    A `scale` gives the bands and the pass mark, unless they are given too.
    """

    pass_mark: Fraction = field(default=None, converter=_pass_mark, metadata=MARK)
    mean_factor: Fraction = field(default=Fraction(1), converter=values.positive)
    base_score: Fraction = field(default=Fraction(0), converter=values.number)
    interpolate: bool = field(default=True, converter=values.switch)
    pace: Fraction = field(default=Fraction(1), converter=values.positive)
    points: Bands | None = field(
        default=None, converter=optional(values.bands), metadata=rows("number", "number", "letters")
    )
    scale: str | None = field(
        default=None, converter=optional(scale_name), metadata=one_of(tuple(scales()))
    )
    linear_points: bool = field(default=False, converter=values.switch)
    grade_points: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=values.amounts_by_name, metadata=_NUMBERS_BY_NAME
    )
    convert: Points | None = field(
        default=None, converter=optional(values.conversion), metadata=_PAIRS_OF_NUMBERS
    )
    score_cap: Fraction | None = field(default=None, converter=optional(values.number))
    margin: Fraction = field(default=Fraction(0), converter=values.mark)
    reminders: tuple[str, ...] = field(default=(), converter=_reminders, metadata=rows("text"))

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if refused:
            return
        if self.linear_points and not self.grading.bands:
            checks.key("linear_points").add("model.no_bands_to_join")
        given = self.usual_pass_mark if self.pass_mark is None else self.pass_mark
        mark = checks.key("pass_mark").take(self.grading.mark_of, "pass_mark", given)
        object.__setattr__(self, "pass_mark", mark)

    @cached_property
    def grading(self) -> Grading:
        scale = scales()[self.scale] if self.scale and not self.points else {}
        bands = values.bands(scale["points"]) if "points" in scale else self.points or ()
        linear = self.linear_points or scale.get("linear_points", False)
        return Grading(bands, linear, self.grade_points, scale.get("classes", ()))

    @property
    def lower_is_better(self) -> bool:
        return self.scale == LOWER_IS_BETTER

    @property
    def usual_pass_mark(self) -> Fraction:
        return Fraction(scales()[self.scale].get("pass_mark", 60) if self.scale else 60)

    @property
    def fail_below(self) -> Fraction:
        """A high `pass_mark` is often a wish for the open courses, and fails no finished one."""
        return min(self.pass_mark, self.usual_pass_mark)

    @property
    def decimals(self) -> int:
        """How many a score is shown with."""
        return 4 if self.grading.bands else 2
