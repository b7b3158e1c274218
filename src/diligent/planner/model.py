"""What a student has: courses, contests and the school's rules.

Every class checks what it is given, and holds exact fractions afterwards. A `source` says where
a thing was read, for messages.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any

from diligent.planner.checks import Checks, Number, place_of
from diligent.planner.limits import (
    MAX_BANDS,
    MAX_COURSES,
    MAX_PRIZES,
    MAX_STUDY_POINTS,
)
from diligent.text.errors import quoted
from diligent.text.numerals import plain

Pairs = Mapping[Any, Number] | Iterable[tuple[Number, Number]]
Points = tuple[tuple[Fraction, Fraction], ...]


class Checked:
    """A frozen dataclass whose own `__init__` takes looser types than its fields hold."""

    def _hold(self, checks: Checks, **fields: object) -> None:
        checks.finish()
        vars(self).update(fields)


@dataclass(frozen=True, init=False)
class Course(Checked):
    """Finished, unless it has `study` points of (mark, total hours) or is `open`.

    For retakes: an open course counts for at most its `ceiling`, and a failing mark that another
    attempt has `made_up` needs no warning.
    """

    name: str
    credits: Fraction
    mark: Fraction | None
    weight: Fraction
    study: Points
    open: bool
    ceiling: Fraction
    made_up: bool

    def __init__(
        self,
        name: str,
        credits: Number,
        mark: Number | None = None,
        *,
        weight: Number = 1,
        study: Pairs = (),
        open: bool = False,
        ceiling: Number = 100,
        made_up: bool = False,
        source: str = "",
    ) -> None:
        checks = Checks(place_of(source, "course", name))
        start = None if mark is None else checks.mark("mark", mark)
        points = sorted(
            (checks.mark("a study mark", aim), checks.amount("a study point's hours", hours))
            for aim, hours in checks.pairs("study", study, MAX_STUDY_POINTS, "(mark, hours) pairs")
        )
        if not checks.problems:
            _check_study(checks, start, points, open)
        self._hold(
            checks,
            name=checks.name("name", name),
            credits=checks.amount("credits", credits),
            mark=start,
            weight=checks.amount("weight", weight),
            study=tuple(points),
            open=checks.switch("open", open) or bool(points),
            ceiling=checks.mark("ceiling", ceiling),
            made_up=made_up,
        )


def _check_study(
    checks: Checks, mark: Fraction | None, points: list[tuple[Fraction, Fraction]], open: bool
) -> None:
    if mark is None and points:
        checks.add("mark is missing; with study points, give the mark with no more study")
    elif mark is None and not open:
        checks.add("mark is missing; give the final mark, or write open = true")
    elif mark is not None and points and points[0][0] <= mark:
        checks.add(
            f"the study mark {plain(points[0][0])} is not above the mark {plain(mark)}; "
            "remove that point, or lower the mark"
        )
    for (low, fewer), (high, more) in pairwise(points):
        if low == high:
            checks.add(f"study gives the mark {plain(low)} twice; keep one")
        elif more < fewer:
            checks.add(
                f"study hours fall as marks rise: {plain(fewer)} for {plain(low)}, "
                f"{plain(more)} for {plain(high)}; give the total hours to reach each mark"
            )


@dataclass(frozen=True, init=False)
class Prize(Checked):
    """A prize of 0 hours is already won. `lifts` gives the mark at which it starts a course."""

    name: str
    hours: Fraction
    bonus: Fraction
    lifts: tuple[tuple[str, Fraction], ...]

    def __init__(
        self,
        name: str,
        hours: Number,
        bonus: Number,
        *,
        lifts: Mapping[str, Number] | Iterable[tuple[str, Number]] = (),
        source: str = "",
    ) -> None:
        checks = Checks(place_of(source, "prize", name))
        self._hold(
            checks,
            name=checks.name("name", name),
            hours=checks.amount("hours", hours),
            bonus=checks.amount("bonus", bonus),
            lifts=tuple(
                (
                    checks.name("a lifted course", course),
                    checks.mark(f"the lift of {quoted(str(course))}", mark),
                )
                for course, mark in checks.pairs("lifts", lifts, MAX_COURSES, "{ Calculus = 65 }")
            ),
        )


@dataclass(frozen=True, init=False)
class Contest(Checked):
    """A plan counts at most one of its prizes."""

    name: str
    prizes: tuple[Prize, ...]
    group: str | None
    source: str = field(compare=False, repr=False)

    def __init__(
        self, name: str, prizes: Iterable[Prize], *, group: str | None = None, source: str = ""
    ) -> None:
        checks = Checks(place_of(source, "contest", name))
        self._hold(
            checks,
            name=checks.name("name", name),
            prizes=checks.items("prizes", prizes, MAX_PRIZES, Prize),
            group=None if group is None else checks.name("group", group),
            source=source,
        )


@dataclass(frozen=True, init=False)
class Group(Checked):
    """A kind of bonus with limits of its own."""

    name: str
    max_contests: int | None
    bonus_cap: Fraction | None

    def __init__(
        self,
        name: str,
        *,
        max_contests: int | None = None,
        bonus_cap: Number | None = None,
        source: str = "",
    ) -> None:
        checks = Checks(place_of(source, "group", name))
        limits = _limits(checks, max_contests, bonus_cap)
        self._hold(checks, name=checks.name("name", name), **limits)


@dataclass(frozen=True, init=False)
class Rules(Checked):
    """How the school scores. `points` are (lowest mark, grade points) bands."""

    pass_mark: Fraction
    max_contests: int | None
    bonus_cap: Fraction | None
    mean_factor: Fraction
    base_score: Fraction
    interpolate: bool
    pace: Fraction
    points: Points | None

    def __init__(
        self,
        *,
        pass_mark: Number = 60,
        max_contests: int | None = None,
        bonus_cap: Number | None = None,
        mean_factor: Number = 1,
        base_score: Number = 0,
        interpolate: bool = True,
        pace: Number = 1,
        points: Pairs | None = None,
        source: str = "",
    ) -> None:
        checks = Checks(source)
        self._hold(
            checks,
            pass_mark=checks.mark("pass_mark", pass_mark),
            **_limits(checks, max_contests, bonus_cap),
            mean_factor=checks.positive("mean_factor", mean_factor),
            base_score=checks.signed("base_score", base_score),
            interpolate=checks.switch("interpolate", interpolate),
            pace=checks.positive("pace", pace),
            points=None if points is None else _bands(checks, points),
        )


def _limits(checks: Checks, max_contests: object, bonus_cap: object) -> dict[str, object]:
    return {
        "max_contests": None
        if max_contests is None
        else checks.count("max_contests", max_contests),
        "bonus_cap": None if bonus_cap is None else checks.amount("bonus_cap", bonus_cap),
    }


def _bands(checks: Checks, points: Pairs) -> Points:
    before = len(checks.problems)
    bands = sorted(
        (checks.mark("a mark in points", mark), checks.amount("a value in points", value))
        for mark, value in checks.pairs("points", points, MAX_BANDS, "[[90, 4.0], [60, 1.0]]")
    )
    if len(checks.problems) > before:
        return ()
    if not bands:
        checks.add("points is empty; list [mark, points] bands, or remove it")
    for (low, fewer), (high, more) in pairwise(bands):
        if low == high:
            checks.add(f"points gives the mark {plain(low)} twice; keep one")
        elif more < fewer:
            checks.add(
                f"points fall as marks rise, from {plain(low)} to {plain(high)}; "
                "write each band as [mark, points]"
            )
    return tuple(bands)
