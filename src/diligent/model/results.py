"""The planner's results. They carry all that a report needs."""

from dataclasses import dataclass
from dataclasses import field as data_field
from datetime import date
from fractions import Fraction
from functools import singledispatch
from typing import Literal, NamedTuple

from attrs import field, frozen

from diligent.model.courses import Usual
from diligent.model.declaring import DataclassLike
from diligent.model.remarks import LeftOut, Noted, in_english, messages
from diligent.model.timetable import Day, Deadline, Final
from diligent.text.messages import Message, as_message

MORE_HOURS = 10
MARKS_SHORT = 2


@singledispatch
def summary(result: object) -> str:
    """Return a result as `print` shows it. `report.summary` registers the words."""
    return repr(result)


class PrizeId(NamedTuple):
    """The positions of a contest in its term, and of a prize in that contest."""

    contest: int
    prize: int


@dataclass(frozen=True)
class Lift:
    """The prize that starts a course above its `own_mark`, which may itself be a guess.

    A lift is `needed_to_pass` if the prize is still to win, and the planned hours fail without it.
    """

    contest: str
    prize: str
    own_mark: Fraction
    own_mark_assumed: bool
    needed_to_pass: bool
    id: PrizeId = data_field(default=PrizeId(0, 0), compare=False)


@dataclass(frozen=True)
class PlannedCourse:
    """A course goes from `start`, which includes its lift, to `mark`, in `hours` of study.

    `assumed` says that its hours are a guess, and `start_assumed` that its start is. On a scale,
    the mark earns `points` and may have a `letter`. A course with only points has no marks.

    With coursework, the mark takes `exam_mark` on the final. `hours` leave out those `studied`.
    `usual` is the effort that its guess was made from.
    """

    name: str
    credits: Fraction
    start: Fraction | None
    mark: Fraction | None
    hours: Fraction
    open: bool
    assumed: bool
    start_assumed: bool = False
    lift: Lift | None = None
    points: Fraction | None = None
    letter: str | None = None
    group: str | None = None
    exam_mark: Fraction | None = None
    studied: Fraction = Fraction(0)
    due: date | None = None
    later: bool = False
    usual: Usual | None = None


@dataclass(frozen=True)
class PlannedPrize:
    """A prize that counts. `name` is the contest's.

    Its `bonus` is the student's `share` of the whole, before any cap or its group's factor.
    With a `chance` below 1, that is the expected bonus. `hours` leave out those `studied`.
    """

    name: str
    prize: str
    hours: Fraction
    bonus: Fraction
    won: bool = False
    group: str | None = None
    share: Fraction = Fraction(1)
    studied: Fraction = Fraction(0)
    due: date | None = None
    id: PrizeId = data_field(default=PrizeId(0, 0), compare=False)
    chance: Fraction = Fraction(1)


class Cut(NamedTuple):
    """The cap of this `key`, "bonus_cap" or "score_cap", takes `amount` off a part."""

    key: str
    cap: Fraction
    amount: Fraction


@dataclass(frozen=True)
class ScorePart:
    """How one group of a plan's score is made up. The root, which is the whole, is named None.

    `marks` is `base_score`, `mean_factor` times the mean (or what that is `converted` to) and the
    marks of the parts within it. `bonus` is its own `prizes` and the bonus of those parts. Both are
    after the `cuts`, and before the `factor` by which its parent takes them.
    """

    name: str | None
    within: str | None
    factor: Fraction
    base_score: Fraction
    mean_factor: Fraction | None
    mean: Fraction | None
    is_default_mean: bool
    converted: Fraction | None
    prizes: Fraction
    marks: Fraction
    bonus: Fraction
    cuts: tuple[Cut, ...]
    min_mean: Fraction | None = None

    @property
    def is_short(self) -> bool:
        """Whether its mean is below the one that the rules ask for."""
        return self.min_mean is not None and self.mean is not None and self.mean < self.min_mean

    @property
    def capped(self) -> bool:
        return bool(self.cuts)

    @property
    def total(self) -> Fraction:
        return self.marks + self.bonus


@frozen(slots=False, repr=False)
class Plan(DataclassLike, Noted):
    """A plan that passes every open course. `bonus` is the part of the score from prizes.

    `parts` explain the score, and `mean` is that of the courses that are in no group. With a
    calendar, the plan that was asked for has `deadlines` and a `schedule`.

    A plan with a `cutoff`, or else a `target`, has the `average_needed` for that line in the open
    and later courses, with no new prize, and says whether any marks can give that average.

    A plan is `proved` the best, unless its search was cut short. It then has a `score_bound` that
    no plan within its budget beats, or an `hours_bound` that every plan for its target takes.

    Only a best effort may fail a course or a `min_mean`. It has the names of the courses `at_risk`,
    and of any contest that it cannot promise to enter.
    """

    score: Fraction
    hours: Fraction
    bonus: Fraction
    courses: tuple[PlannedCourse, ...]
    contests: tuple[PlannedPrize, ...]
    left_out: tuple[LeftOut, ...]
    notes: tuple[Message, ...] = field(alias="warnings", converter=messages, eq=in_english)
    mean: Fraction | None = field(default=None, eq=False)
    target: Fraction | None = field(default=None, eq=False)
    average_needed: Fraction | None = field(default=None, eq=False)
    marks_can_reach_target: bool = field(default=False, eq=False)
    decimals: int = field(default=2, eq=False)
    score_bound: Fraction | None = None
    hours_bound: Fraction | None = None
    parts: tuple[ScorePart, ...] = field(default=(), eq=False)
    finals: tuple[Final, ...] = field(default=(), eq=False)
    deadlines: tuple[Deadline, ...] = field(default=(), eq=False)
    schedule: tuple[Day, ...] | None = field(default=None, eq=False)
    is_numeric: bool = field(default=False, eq=False)
    cutoff: Fraction | None = field(default=None, eq=False)
    at_risk: tuple[str, ...] = ()
    is_best_effort: bool = False

    @property
    def line(self) -> Fraction | None:
        """The score that it is compared with."""
        return self.target if self.cutoff is None else self.cutoff

    @property
    def proved(self) -> bool:
        return self.score_bound is None and self.hours_bound is None and not self.is_best_effort

    @property
    def proof(self) -> str | None:
        """How it was proved: "exact", or "numeric" for HiGHS's proof in floats."""
        return ("numeric" if self.is_numeric else "exact") if self.proved else None

    def __str__(self) -> str:
        return summary(self)


@frozen(slots=False, repr=False)
class NoPlan(DataclassLike, Noted):
    """Why no plan does what was asked, and the `nearest` one that passes, if any. It is false.

    Where not everything can pass in the time, the `best_effort` passes the most credits that can.
    """

    why: Message = field(alias="reason", converter=as_message, eq=str)
    nearest: Plan | None
    left_out: tuple[LeftOut, ...]
    notes: tuple[Message, ...] = field(alias="warnings", converter=messages, eq=in_english)
    finals: tuple[Final, ...] = field(default=(), eq=False)
    best_effort: Plan | None = field(default=None, eq=False)

    @property
    def reason(self) -> str:
        return str(self.why)

    def __bool__(self) -> Literal[False]:
        return False

    def __str__(self) -> str:
        return summary(self)


@dataclass(frozen=True)
class ContestWorth:
    """Scores for a budget, and otherwise hours; None where there is no such plan.

    A contest that is worth it pays if the chance of its prize is above `break_even`. That chance
    takes the marks as given, though those of the `lifted` courses rest on the prize.
    """

    name: str
    without: Fraction | None
    with_new_prize: Fraction | None
    offers_new_prize: bool
    break_even: Fraction | None = None
    lifted: tuple[str, ...] = ()
    enter: bool | None = None


class Outlook(NamedTuple):
    """The 10th, 50th and 90th percentiles of a plan's real score, as estimates.

    `chance` is that of reaching the plan's `line`, if it has one.
    """

    low: float
    likely: float
    high: float
    chance: float | None


@dataclass(frozen=True)
class Advice:
    """Answers to what a student asks next, about `plan`.

    If every open course ends `MARKS_SHORT` of its aim, the score is `score_if_short`, and some may
    fail or drop a band. `score_with_an_hour_a_day` is for one more free hour on every day.
    """

    plan: Plan
    score_now: Fraction
    hours_to_pass: Fraction
    score_with_ten_more_hours: Fraction
    score_without_new_prizes: Fraction
    contests: tuple[ContestWorth, ...]
    score_if_short: Fraction | None = None
    failing_if_short: tuple[str, ...] = ()
    dropping_if_short: tuple[str, ...] = ()
    score_with_an_hour_a_day: Fraction | None = None
    outlook: Outlook | None = None

    @property
    def average_needed(self) -> Fraction | None:
        return self.plan.average_needed


class CurvePoint(NamedTuple):
    """The best score for a budget; None where nothing passes."""

    budget: Fraction
    score: Fraction | None


@dataclass(frozen=True)
class Curve:
    """The best score for budgets from 0 hours up to those of the `best` plan there is."""

    points: tuple[CurvePoint, ...]
    best: Plan


class Exploration(NamedTuple):
    """The `results` for rising budgets, of which `home` stands for the hours that were `asked` for.

    `passing` is the quickest plan. It is None if the search was cut short, and found no others.
    """

    asked: Fraction
    home: Fraction
    passing: Plan | None
    results: dict[Fraction, Plan | NoPlan]
