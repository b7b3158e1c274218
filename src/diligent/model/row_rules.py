"""The student's decisions about which rows count, and for how much."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from attrs import field, frozen
from attrs.converters import optional

from diligent.model import values
from diligent.model.checks import CureError
from diligent.model.declaring import MARK, Checked, collecting, one_of, rows
from diligent.model.limits import MAX_COURSES, MAX_ENTRIES, MAX_NAME_LENGTH
from diligent.model.names import course_key
from diligent.model.selectors import REST, Selector, selector
from diligent.text.messages import Message
from diligent.text.spelling import folded

NAMEABLE = ("name", "credits", "mark", "code")  # the columns that a student can point at
USUAL_COLUMNS = ("usual_hours", "usual_mark")
TERM_COLUMNS = ("date", "coursework", "coursework_share", "min_mark", "studied")
OPEN_COLUMNS = (*USUAL_COLUMNS, *TERM_COLUMNS)  # these count only on an open row
EXTRA_COLUMNS = ("points", "group", "share", *OPEN_COLUMNS, "enter", "chance")  # seldom there
DATE_ORDERS = ("dmy", "mdy", "ymd")
UNMARKED = ("open", "later", "omit")
RETAKES = ("best", "last", "first", "all")
OMIT = ("omit", "不计")  # in place of a grade's mark

_TEXTS = rows("text")


class Pair(NamedTuple):
    key: str
    value: str

    def __str__(self) -> str:
        return f"{self.key}={self.value}"


NO_MARKS = Pair("mark", "")  # in `column`, this says that no column is to be taken for the marks


def _pairs(key: str, value: Any, keys: tuple[str, ...] = ()) -> list[Pair]:
    def pair(entry: object) -> Pair:
        if isinstance(entry, tuple) and len(entry) == 2:  # as it is once it has been checked
            return Pair(*entry)
        parts = re.split("[=＝]", entry, maxsplit=1) if isinstance(entry, str) else []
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
    """Return each way to read GROUP:SELECTOR, since either half may hold a colon.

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


def _grades(value: Mapping[str, values.Number] | Iterable[str]) -> tuple[tuple[str, Any], ...]:
    """Check the mark, the letter or the "omit" that each word stands for."""

    def grade(typed: values.Number) -> Fraction | str:
        return OMIT[0] if isinstance(typed, str) and folded(typed) in OMIT else values.grade(typed)

    def subjects(word: object) -> tuple[Message, Message]:
        return Message("common.entry_name"), Message("common.grade", word=str(word))

    words = value if isinstance(value, Mapping) else _pairs("grades", value)
    return tuple(values.pairs(words, MAX_ENTRIES, (str, grade), subjects))


def _repeats(value: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(values.each("repeats", values.name, value, MAX_COURSES))))


def _choice(choices: tuple[str, ...], default: str | None = None) -> Any:
    check = partial(values.choice, choices)
    return field(default=default, converter=optional(check), metadata=one_of(choices))


@frozen(slots=False, repr=False, eq=False, kw_only=True, field_transformer=collecting)
class RowRules(Checked):
    """The student's answers about a transcript: which rows count, and for how much."""

    only: tuple[Selector, ...] = field(default=(), converter=_only, metadata=_TEXTS)
    exclude: tuple[Selector, ...] = field(default=(), converter=_exclude, metadata=_TEXTS)
    column: tuple[Pair, ...] = field(default=(), converter=_column, metadata=_TEXTS)
    grades: tuple[tuple[str, Any], ...] = field(
        default=(), converter=_grades, metadata=rows("text", "mark", by_name=True)
    )
    repeats: tuple[str, ...] = field(default=(), converter=_repeats, metadata=_TEXTS)
    unmarked: str = _choice(UNMARKED, "omit")
    retakes: str | None = _choice(RETAKES)
    retake_mark: Fraction | None = field(
        default=None, converter=optional(values.grade), metadata=MARK
    )
    retake_points: Fraction | None = field(default=None, converter=optional(values.amount))
    weights: tuple[tuple[str, Fraction], ...] = field(
        default=(), converter=_weights, metadata=rows("text", "number", by_name=True)
    )
    courses: tuple[str, ...] = field(
        default=(), converter=_courses, metadata=rows("text", label="table_courses")
    )
    date_order: str | None = _choice(DATE_ORDERS)

    def omits(self, grade: str) -> bool:
        """Say whether the student leaves out the rows that have this grade."""
        return bool(self.grades) and folded(grade) in self._omitted

    def is_repeated(self, name: str) -> bool:
        """Say whether a course is taken anew each term."""
        return bool(self.repeats) and course_key(name) in self._repeated

    @cached_property
    def _omitted(self) -> set[str]:
        return {folded(word) for word, grade in self.grades if grade == OMIT[0]}

    @cached_property
    def _repeated(self) -> set[str]:
        return set(map(course_key, self.repeats))
