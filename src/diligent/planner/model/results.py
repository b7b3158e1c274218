"""The planner's results. They carry all that a report needs."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from attrs import field, frozen

from diligent.planner.model.declaring import Record
from diligent.planner.model.remarks import LeftOut, Noted, in_english, messages
from diligent.text.messages import Message, as_message
from diligent.text.numerals import rounded

MORE_HOURS = 10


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


@dataclass(frozen=True)
class PlannedCourse:
    """A course goes from `start`, which includes its lift, to `mark`, in `hours` of study.

    `assumed` says that its hours are a guess, and `start_assumed` that its start is.
    """

    name: str
    credits: Fraction
    start: Fraction
    mark: Fraction
    hours: Fraction
    open: bool
    assumed: bool
    start_assumed: bool = False
    lift: Lift | None = None


@dataclass(frozen=True)
class PlannedPrize:
    """A prize that counts, with its own bonus before any cap. `name` is the contest's."""

    name: str
    prize: str
    hours: Fraction
    bonus: Fraction
    won: bool = False


@frozen(slots=False, repr=False)
class Plan(Record, Noted):
    """A plan that passes every open course. `bonus` is the part of the score from prizes.

    A plan that was made for a `target` also has the `average_needed` for it in the open courses,
    with no new prize, and says whether any marks can give that average.

    A plan is `proved` the best, unless the search was cut short. It then has a `score_bound` that
    no plan within its budget beats, or an `hours_bound` that every plan for its target takes.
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

    @property
    def proved(self) -> bool:
        return self.score_bound is None and self.hours_bound is None

    def __str__(self) -> str:
        score = rounded(self.score, self.decimals, self.target)
        lines = [Message("summary.score", score=score, hours=self.hours)]
        for course in self.courses:
            if course.open:
                kind = "summary.assumed" if course.assumed else "summary.course"
                lines.append(
                    Message("summary.guessed" if course.start_assumed else kind, **vars(course))
                )
        for prize in self.contests:
            lines.append(Message("summary.won" if prize.won else "summary.prize", **vars(prize)))
        return _with_notes(lines, self)


@frozen(slots=False, repr=False)
class NoPlan(Record, Noted):
    """Why no plan does what was asked, and the `nearest` one that passes, if any. It is false."""

    why: Message = field(alias="reason", converter=as_message, eq=str)
    nearest: Plan | None
    left_out: tuple[LeftOut, ...]
    notes: tuple[Message, ...] = field(alias="warnings", converter=messages, eq=in_english)

    @property
    def reason(self) -> str:
        return str(self.why)

    def __bool__(self) -> Literal[False]:
        return False

    def __str__(self) -> str:
        return _with_notes([self.why], self)


def _with_notes(lines: list[Message], result: Plan | NoPlan) -> str:
    rows = [Message("result.left_out", names=row.name, why=row.reason) for row in result.left_out]
    return "\n".join(in_english([*lines, *rows, *result.notes]))


@dataclass(frozen=True)
class ContestWorth:
    """Scores for a budget, and otherwise hours; None where there is no such plan."""

    name: str
    without: Fraction | None
    with_new_prize: Fraction | None
    offers_new_prize: bool


@dataclass(frozen=True)
class Advice:
    """Answers to what a student asks next, about `plan`."""

    plan: Plan
    score_now: Fraction
    hours_to_pass: Fraction
    score_with_ten_more_hours: Fraction
    score_without_new_prizes: Fraction
    contests: tuple[ContestWorth, ...]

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
