"""The pieces that a course's mark is made of, as a syllabus lists them."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, partial

from attrs import evolve, field, frozen
from attrs.converters import optional

from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.declaring import MARK, Checked, collecting, rows
from diligent.model.grading import Grading
from diligent.model.limits import MAX_COURSEWORK, MAX_ITEMS
from diligent.text.errors import InputError
from diligent.text.messages import Message


def _mark(value: values.Number) -> Fraction:
    return values.grade(value, values.WITH_EXTRA_CREDIT)


def _marks(value: Iterable[values.Number]) -> tuple[Fraction, ...]:
    return tuple(values.each("marks", _mark, value, MAX_ITEMS))


def _count(value: values.Number) -> int:
    if (count := values.count(value)) > MAX_ITEMS:
        raise CureError("cure.list_limit", count=count, limit=MAX_ITEMS)
    return count


@frozen(slots=False, repr=False, field_transformer=collecting)
class Coursework(Checked):
    """Work that counts for `share` percent of its course. With no mark, it goes with the final.

    A category has `marks` for some of its `count` items, of which the lowest `drop` do not count.
    """

    step = "coursework"
    name: str = field(converter=values.name)
    share: Fraction = field(converter=values.percent)
    mark: Fraction | None = field(default=None, converter=optional(_mark), metadata=MARK)
    marks: tuple[Fraction, ...] = field(
        default=(), converter=_marks, kw_only=True, metadata=rows("mark")
    )
    count: int | None = field(default=None, converter=optional(_count), kw_only=True)
    drop: int = field(default=0, converter=values.count, kw_only=True)

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        if refused:
            return
        if self.marks and self.mark is not None:
            checks.key("marks").add("model.mark_and_marks")
        elif self.to_come < 0:
            checks.key("count").add("model.too_many_marks", marks=len(self.so_far), most=self.count)
        elif self.so_far and self.drop >= len(self.so_far) + self.to_come:
            checks.key("drop").add("model.drops_all", drop=self.drop)

    @property
    def so_far(self) -> tuple[Fraction, ...]:
        return self.marks if self.mark is None else (self.mark,)

    @property
    def to_come(self) -> int:
        """How many items are guessed, at the mean so far."""
        return self.count - len(self.so_far) if self.so_far and self.count is not None else 0

    @property
    def mean_so_far(self) -> Fraction:
        return sum(self.so_far, Fraction(0)) / len(self.so_far)

    @cached_property
    def expected(self) -> Fraction:
        """The mark that it counts as, if it has any so far."""
        kept = sorted([*self.so_far, *[self.mean_so_far] * self.to_come])[self.drop :]
        return sum(kept, Fraction(0)) / len(kept)

    @property
    def part_so_far(self) -> tuple[Fraction, Fraction]:
        """The share and the mean of the items that are marked, if those to drop are among them."""
        kept, count = sorted(self.so_far)[self.drop :], len(self.so_far) + self.to_come - self.drop
        return self.share * len(kept) / count, sum(kept, Fraction(0)) / max(len(kept), 1)

    def graded(self, grading: Grading) -> "Coursework":
        checks = Checks(self.place)
        mark = checks.key("mark").take(grading.mark_of, "mark", self.mark)
        spelt_out = partial(values.each, "marks", grading.mark_of, most=MAX_ITEMS)
        marks = checks.key("marks").take(spelt_out, "marks", self.marks)
        checks.finish()
        return evolve(self, mark=mark, marks=marks or ())


def are_like_ratios(pieces: Iterable[Coursework]) -> bool:
    """Say whether a share of 0.2 may be meant as a fifth."""
    return 0 < sum(piece.share for piece in pieces) < 1


def syllabus(value: Iterable[Coursework]) -> tuple[Coursework, ...]:
    """Check a course's pieces. Something must be left to study for."""
    pieces = values.items(value, MAX_COURSEWORK, Coursework)
    marked = sum(piece.share for piece in pieces if piece.so_far)
    if marked >= 100 and not any(piece.share and piece.to_come for piece in pieces):
        raise InputError(Message("model.no_final_left", shares=marked))
    if (shares := sum(piece.share for piece in pieces)) > 100:
        raise InputError(Message("model.shares_past_whole", shares=shares))
    return pieces
