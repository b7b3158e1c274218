"""The parts of a term: courses, contests and the school's rules. Every number is held exactly."""

from collections.abc import Iterable
from fractions import Fraction

from attrs import field, frozen
from attrs.converters import optional

from diligent.planner.model import values
from diligent.planner.model.checks import Checks
from diligent.planner.model.declaring import Checked, collecting
from diligent.planner.model.limits import MAX_PRIZES
from diligent.planner.model.values import Points

USUAL_PASS_MARK = Fraction(60)


@frozen(slots=False, repr=False, field_transformer=collecting)
class Course(Checked):
    """Finished, unless it has `study` points of (mark, total hours) or is `open`.

    For retakes: an open course counts for at most its `ceiling`, and a failing mark that another
    attempt has `made_up` needs no warning.
    """

    name: str = field(converter=values.name)
    credits: Fraction = field(converter=values.amount)
    mark: Fraction | None = field(default=None, converter=optional(values.mark))
    weight: Fraction = field(default=Fraction(1), converter=values.amount, kw_only=True)
    study: Points = field(default=(), converter=values.study, kw_only=True)
    open: bool = field(default=False, converter=values.switch, kw_only=True)
    ceiling: Fraction = field(default=Fraction(100), converter=values.mark, kw_only=True)
    made_up: bool = field(default=False, converter=bool, kw_only=True)

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if refused & {"mark", "study"}:
            return
        if self.mark is None and (self.study or not self.open):
            checks.key("mark").add("model.no_start" if self.study else "model.no_mark")
        elif self.mark is not None and self.study and self.study[0][0] <= self.mark:
            checks.key("study").add("model.study_too_low", aim=self.study[0][0], mark=self.mark)
        if self.study:
            object.__setattr__(self, "open", True)


@frozen(slots=False, repr=False, field_transformer=collecting)
class Prize(Checked):
    """`lifts` gives the mark at which it starts a course."""

    name: str = field(converter=values.name)
    hours: Fraction = field(converter=values.amount)
    bonus: Fraction = field(converter=values.amount)
    lifts: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=values.lifts, kw_only=True
    )

    @property
    def won(self) -> bool:
        """A prize that takes no more hours is already won."""
        return not self.hours


def _prizes(value: Iterable[Prize]) -> tuple[Prize, ...]:
    return values.items(value, MAX_PRIZES, Prize)


@frozen(slots=False, repr=False, field_transformer=collecting)
class Contest(Checked):
    """A plan counts at most one of its prizes."""

    name: str = field(converter=values.name)
    prizes: tuple[Prize, ...] = field(converter=_prizes)
    group: str | None = field(default=None, converter=optional(values.name), kw_only=True)


@frozen(slots=False, repr=False, kw_only=True, field_transformer=collecting)
class Limited(Checked):
    """The limits on bonuses, which the whole term and each group may have."""

    max_contests: int | None = field(default=None, converter=optional(values.count))
    bonus_cap: Fraction | None = field(default=None, converter=optional(values.amount))


@frozen(slots=False, repr=False, field_transformer=collecting)
class Group(Limited):
    """A kind of bonus with limits of its own."""

    name: str = field(converter=values.name)


@frozen(slots=False, repr=False, kw_only=True, field_transformer=collecting)
class Rules(Limited):
    """How the school scores. `points` are (lowest mark, grade points) bands."""

    pass_mark: Fraction = field(default=USUAL_PASS_MARK, converter=values.mark)
    mean_factor: Fraction = field(default=Fraction(1), converter=values.positive)
    base_score: Fraction = field(default=Fraction(0), converter=values.number)
    interpolate: bool = field(default=True, converter=values.switch)
    pace: Fraction = field(default=Fraction(1), converter=values.positive)
    points: Points | None = field(default=None, converter=optional(values.bands))

    @property
    def fail_below(self) -> Fraction:
        """A high `pass_mark` is often a wish for the open courses, and fails no finished one."""
        return min(self.pass_mark, USUAL_PASS_MARK)

    @property
    def decimals(self) -> int:
        """How many a score is shown with."""
        return 2 if self.points is None else 4
