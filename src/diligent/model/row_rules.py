"""The student's decisions about which rows count, and for how much."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple, cast

from attrs import field, frozen
from attrs.converters import optional

from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.declaring import Checked, collecting
from diligent.model.limits import MAX_COURSES, MAX_NAME_LENGTH
from diligent.model.selectors import REST, Selector, selector
from diligent.text.messages import Message, Step
from diligent.text.spelling import folded

NAMEABLE = ("name", "credits", "mark", "code")  # the columns that a student can point at
TERM_COLUMNS = ("date", "coursework", "coursework_share", "min_mark", "studied")  # of open rows
EXTRA_COLUMNS = ("points", "group", "share", *TERM_COLUMNS, "enter")  # few tables have these
DATE_ORDERS = ("dmy", "mdy", "ymd")
UNMARKED = ("open", "omit")
RETAKES = ("best", "last", "first", "all")
OMIT = ("omit", "不计")  # in place of a grade's mark
_REPEATABLE = {"repeatable": True}

Grades = Mapping[str, Fraction | str]  # by folded word: a mark, a letter or "omit"


class Pair(NamedTuple):
    key: str
    value: str

    def __str__(self) -> str:
        return f"{self.key}={self.value}"


def _pairs(key: str, value: Any, keys: tuple[str, ...] = ()) -> list[Pair]:
    def pair(entry: object) -> Pair:
        parts = re.split("[=＝]", str(entry), maxsplit=1) if isinstance(entry, str | Pair) else []
        if len(parts) < 2 or not parts[0].strip():
            raise CureError("cure.form", form=Message(f"setting.{key}_form"))
        if keys and folded(parts[0]) not in keys:
            raise CureError("cure.before_equals", choices=keys)
        return Pair(parts[0].strip(), parts[1].strip())

    return values.each(key, pair, value)


def _only(value: Iterable[str]) -> tuple[Selector, ...]:
    return tuple(sorted(set(values.each("only", selector, value))))


def _exclude(value: Iterable[str]) -> tuple[Selector, ...]:
    return tuple(sorted(set(values.each("exclude", selector, value))))


def group_selectors(text: str) -> dict[str, str]:
    """Each way to read GROUP:SELECTOR, since either half may hold a colon.

    >>> group_selectors("Part 1: Core:name~Calculus")
    {'Part 1': 'Core:name~Calculus', 'Part 1: Core': 'name~Calculus'}
    """
    readings = {}
    for colon in re.finditer("[:：]", text):
        group, rest = text[: colon.start()].strip(), text[colon.end() :]
        with suppress(CureError):
            readings[group] = REST if folded(rest) == REST else str(selector(rest))
    readings.pop("", None)
    return readings


def _courses(value: Iterable[str]) -> tuple[str, ...]:
    def checked(text: object) -> str:
        if isinstance(text, str) and len(text) <= 3 * MAX_NAME_LENGTH and group_selectors(text):
            return text.strip()
        raise CureError("cure.form", form=Message("setting.courses_form"))

    return tuple(dict.fromkeys(values.each("courses", checked, value)))


def _weights(value: values.Pairs | Iterable[str]) -> tuple[tuple[str, Fraction], ...]:
    weights = dict(values.amounts_by_name(value))
    selectors = values.each("weights", selector, list(weights))
    return tuple(zip(map(str, selectors), weights.values(), strict=True))


def _column(value: Iterable[str]) -> tuple[Pair, ...]:
    return tuple(sorted(set(_pairs("column", value, NAMEABLE + EXTRA_COLUMNS))))


def _one_of(choices: tuple[str, ...], value: str) -> str:
    if folded(str(value)) not in choices:
        raise CureError("cure.choice", choices=choices)
    return folded(str(value))


def _unmarked(value: str) -> str:
    return _one_of(UNMARKED, value)


def _retakes(value: str) -> str:
    return _one_of(RETAKES, value)


def _date_order(value: str) -> str:
    return _one_of(DATE_ORDERS, value)


def _grades(value: Mapping[str, values.Number] | Iterable[str]) -> Grades:
    checks = Checks()
    grades: dict[str, Fraction | str] = {}
    words = value.items() if isinstance(value, Mapping) else _pairs("grades", value)
    for row, (word, typed) in enumerate(words):
        if isinstance(typed, str) and folded(typed) in OMIT:
            grades[folded(str(word))] = OMIT[0]
            continue
        subject = Message("common.grade", word=str(word))
        mark = checks.within(Step("item", row), Step("item", 1)).take(values.grade, subject, typed)
        grades[folded(str(word))] = mark or Fraction(0)
    checks.finish()
    return grades


def _repeats(value: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(values.each("repeats", values.name, value, MAX_COURSES))))


@frozen(slots=False, kw_only=True, field_transformer=collecting)
class RowRules(Checked):
    only: tuple[Selector, ...] = field(default=(), converter=_only, metadata=_REPEATABLE)
    exclude: tuple[Selector, ...] = field(default=(), converter=_exclude, metadata=_REPEATABLE)
    column: tuple[Pair, ...] = field(default=(), converter=_column, metadata=_REPEATABLE)
    grades: Grades = field(default=(), converter=_grades, metadata=_REPEATABLE)
    repeats: tuple[str, ...] = field(default=(), converter=_repeats, metadata=_REPEATABLE)
    unmarked: str = field(default="omit", converter=_unmarked, metadata={"choices": UNMARKED})
    retakes: str | None = field(
        default=None, converter=optional(_retakes), metadata={"choices": RETAKES}
    )
    retake_mark: Fraction | None = field(default=None, converter=optional(values.grade))
    retake_points: Fraction | None = field(default=None, converter=optional(values.amount))
    weights: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=_weights, metadata=_REPEATABLE
    )
    courses: tuple[str, ...] = field(default=(), converter=_courses, metadata=_REPEATABLE)
    date_order: str | None = field(
        default=None, converter=optional(_date_order), metadata={"choices": DATE_ORDERS}
    )
    has_school: bool = field(default=False, eq=False)
    # The selectors that came with a ready-made school, which no table need answer to.
    ready_made: frozenset[Selector] = field(default=frozenset(), eq=False)

    @property
    def grades_with_marks(self) -> dict[str, Fraction]:
        return {word: cast(Fraction, mark) for word, mark in self.grades.items() if mark != OMIT[0]}

    def omits(self, grade: str) -> bool:
        return bool(self.grades) and self.grades.get(folded(grade)) == OMIT[0]
