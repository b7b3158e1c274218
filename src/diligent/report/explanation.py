"""A plan's score as sums that a student can check: one for the whole, and one for each group."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from diligent.model.results import Plan, PlannedCourse, PlannedPrize, ScorePart
from diligent.model.term import weighted_mean
from diligent.text.numerals import plain, rounded, rounded_up
from diligent.text.spoken_dates import spoken
from diligent.text.voice import Voice

FULL_PLACES = 4  # a figure with no more than these is not rounded
_TINY = Fraction(1, 10**9)


class Addend(NamedTuple):
    """A `figure` as it is shown, which may be what a mean was `converted_from`."""

    is_negative: bool
    label: str
    figure: str
    factor: Fraction = Fraction(1)
    converted_from: str = ""
    is_cut: bool = False

    @property
    def sign(self) -> str:
        return "−" if self.is_negative else "+"

    @property
    def value(self) -> Fraction:
        return Fraction(self.figure) * self.factor * (-1 if self.is_negative else 1)

    @property
    def figures(self) -> str:
        text = f"{self.converted_from} → {self.figure}" if self.converted_from else self.figure
        return text if self.factor == 1 else f"{text} × {plain(self.factor)}"


class Sum(NamedTuple):
    """It `is_rounded` where a reader who works from the figures shown may get another total."""

    depth: int
    name: str
    total: str
    addends: list[Addend]
    is_rounded: bool

    @property
    def signs(self) -> list[str]:
        """What stands before each addend."""
        equals, (first, *rest) = "≈" if self.is_rounded else "=", self.addends
        return [f"{equals} −" if first.is_negative else equals, *(each.sign for each in rest)]

    @property
    def working(self) -> list[str]:
        pairs = zip(self.signs, self.addends, strict=True)
        return [f"{sign} {each.label} {each.figures}" for sign, each in pairs]

    def __str__(self) -> str:
        return "  " * self.depth + " ".join([self.name, self.total, *self.working])


class Explanation:
    """The whole score's sum comes first. There are no `sums` if the score is just the mean."""

    def __init__(self, plan: Plan, voice: Voice, target: Fraction | None) -> None:
        self._plan, self._say, self._target = plan, voice.say, target
        self._name = voice.name
        self.sums = self._sums(plan.parts[0], 0) if plan.parts and not self._is_plain() else []

    def remarks(self) -> Iterator[str]:
        if not self.sums:
            return
        bonus = self._figure(self._plan.bonus)
        if self._plan.bonus and all(bonus != each.figures for each in self.sums[0].addends):
            yield self._say("explain.all_prizes", bonus=bonus)
        if any(each.is_rounded for each in self.sums):
            yield self._say("explain.rounded")

    def conditions(self) -> Iterator[str]:
        """Say how far each mean is from the one that the rules ask for."""
        for part in self._plan.parts:
            if part.min_mean is not None and part.mean is not None:
                mean = rounded(part.mean, self._plan.decimals, part.min_mean)
                by = abs(Fraction(mean) - part.min_mean)
                kind = (
                    "explain.short"
                    if part.is_short
                    else "explain.clears"
                    if by
                    else "explain.just_meets"
                )
                label = (
                    self._say("explain.mean_of", group=part.name)
                    if part.name
                    else self._say("explain.own_mean")
                )
                yield self._say(kind, label=label, mean=mean, bar=part.min_mean, by=by)

    def _is_plain(self) -> bool:
        root = self._plan.parts[0]
        is_cut = any(part.capped for part in self._plan.parts)
        return self._plan.score == root.mean and not root.bonus and not is_cut

    def _sums(self, part: ScorePart, depth: int) -> list[Sum]:
        """Return a part's sum and those beneath it, or none if it holds nothing."""
        addends, beneath = list(self._marks(part)), []
        for child in self._plan.parts[1:]:
            if child.within == part.name and (sums := self._sums(child, depth + 1)):
                addends.append(self._addend(sums[0].name, child.total, child.factor))
                beneath += sums
        addends += self._prizes(part)
        for cut in part.cuts:
            label = self._say(f"explain.over_{cut.key}", cap=cut.cap)
            addends.append(self._addend(label, -cut.amount)._replace(is_cut=True))
        if not addends:
            return []
        if part.name is None:
            name = self._say("explain.score")
            total = rounded(part.total, self._plan.decimals, self._target)
        else:
            name, total = self._name(part.name), self._figure(part.total)
        return [Sum(depth, name, total, addends, self._is_rounded(part, addends, total)), *beneath]

    def _marks(self, part: ScorePart) -> Iterator[Addend]:
        if part.mean is not None and part.mean_factor:
            of_points = any(course.points is not None for course in self._plan.courses)
            kind = "explain.mean_points" if of_points else "explain.mean"
            label = self._say("explain.default_mean" if part.is_default_mean else kind)
            if part.converted is None:
                yield self._addend(label, part.mean, part.mean_factor)
            else:
                label = self._say("explain.converted", mean=label)
                converted = self._addend(label, part.converted, part.mean_factor)
                yield converted._replace(converted_from=self._figure(part.mean))
        if part.base_score:
            yield self._addend(self._say("explain.base"), part.base_score)

    def _prizes(self, part: ScorePart) -> Iterator[Addend]:
        """Yield a part's prizes.

        A group names its contests, since nothing else says which it holds.
        """
        if part.name is not None:
            for prize in self._plan.contests:
                if prize.group == part.name and prize.bonus:
                    yield self._addend(self._hedged(prize.name, [prize]), prize.bonus)
        elif part.prizes:
            own = [prize for prize in self._plan.contests if prize.group is None]
            yield self._addend(self._hedged(self._say("explain.prizes"), own), part.prizes)

    def _hedged(self, label: str, prizes: list[PlannedPrize]) -> str:
        is_sure = all(prize.chance == 1 for prize in prizes)
        return label if is_sure else self._say("explain.expected", label=label)

    def _is_rounded(self, part: ScorePart, addends: list[Addend], total: str) -> bool:
        if any(a.converted_from and Fraction(a.converted_from) != part.mean for a in addends):
            return True
        places = max(self._plan.decimals, len(total.partition(".")[2]))
        by_hand = sum((each.value for each in addends), Fraction(0))
        return Fraction(rounded(by_hand, places)) != Fraction(total)

    def _addend(self, label: str, value: Fraction, factor: Fraction = Fraction(1)) -> Addend:
        return Addend(value < 0, label, self._figure(abs(value)), factor)

    def _figure(self, value: Fraction) -> str:
        return figure(value, self._plan.decimals)


def figure(value: Fraction, places: int = FULL_PLACES) -> str:
    """Show a figure in full if that is short, or else rounded, but never down to nothing."""
    return rounded(value, places, _TINY) if 10**FULL_PLACES % value.denominator else plain(value)


def earned(course: PlannedCourse, voice: Voice) -> str:
    """Return the letter and grade points of its mark. Empty where marks count as they are."""
    if course.points is None:
        return ""
    kind = "explain.earns_letter" if course.letter else "explain.earns"
    return voice.say(kind, letter=course.letter, count=figure(course.points))


def final_aim(course: PlannedCourse) -> str:
    """Return the mark to aim for on the final, or nothing without coursework."""
    return "" if course.exam_mark is None else rounded_up(course.exam_mark, places=2)


def on_the_final(course: PlannedCourse, voice: Voice, is_rest: bool = False) -> str:
    kind, aim = "explain.on_the_rest" if is_rest else "explain.on_the_final", final_aim(course)
    return aim and voice.say(kind, mark=aim)


def due(work: PlannedCourse | PlannedPrize, voice: Voice, near: date | None = None) -> str:
    """Return the date in words, or nothing if there is none or the prize is already won."""
    if not work.due or getattr(work, "won", False):
        return ""
    return voice.tell(spoken(work.due, near))


def done(work: PlannedCourse | PlannedPrize, voice: Voice) -> str:
    """Return the hours that are logged. A prize that they have paid for is not yet won."""
    if not work.studied:
        return ""
    is_paid_for = hasattr(work, "prize") and not work.hours
    return voice.say("explain.all_done" if is_paid_for else "explain.done", hours=work.studied)


def expected(prize: PlannedPrize, voice: Voice) -> str:
    """Say that a bonus is an expected one. Empty if the prize is taken to be sure."""
    return voice.say("explain.chance", percent=figure(100 * prize.chance, 1)) * (prize.chance < 1)


def later_terms(plan: Plan, voice: Voice) -> str:
    """Say what the later courses count at. Empty if there are none."""
    later = [course for course in plan.courses if course.later]
    in_points = any(course.points is not None for course in later)
    mean = weighted_mean(
        (c.credits, (c.points if in_points else c.mark) or Fraction(0)) for c in later
    )
    if mean is None:
        return ""
    kind = "explain.later_points" if in_points else "explain.later"
    credits = sum(course.credits for course in later)
    return voice.say(kind, credits=credits, mean=plain(Fraction(rounded(mean, 2))))


def shared(prize: PlannedPrize, voice: Voice) -> str:
    """Say how a team's bonus comes to the student's. Empty if it is all theirs."""
    if prize.share == 1:
        return ""
    if not prize.share:
        return voice.say("explain.no_share")
    return voice.say("explain.share", whole=prize.bonus / prize.share, share=prize.share)
