"""A list of everything that is wrong, so that the student hears it all at once."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from diligent.text.errors import InputError, shortened
from diligent.text.messages import Message, Place, Question, Step

T = TypeVar("T")
_TOO_LONG = 10**100


class CureError(Exception):
    """A value is refused. The cure says what to write; whoever catches it knows where."""

    def __init__(self, kind: str, /, **values: object) -> None:
        self.kind = kind
        self.values = values


def shown(value: object) -> str | Message:
    """Return a value as the student wrote it, for a message."""
    if value is None:
        return Message("common.missing")
    if isinstance(value, str):
        return Message("common.quoted", text=shortened(value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping | list | tuple):
        return Message("common.a_table" if isinstance(value, Mapping) else "common.a_list")
    if (
        isinstance(value, int | Fraction)
        and max(abs(value.numerator), value.denominator) > _TOO_LONG
    ):
        return Message("common.too_long")
    return shortened(str(value))


class Checks:
    """Collects the problems found at one place and within it."""

    def __init__(self, place: Place = (), problems: list[Message] | None = None) -> None:
        self.place = place
        self.problems = [] if problems is None else problems

    def within(self, *steps: Step) -> "Checks":
        """Return the same list, for a narrower place."""
        return Checks(self.place + steps, self.problems)

    def key(self, key: str) -> "Checks":
        return self.within(Step("key", key))

    def cell(self, row: int, half: int) -> "Checks":
        """Return the same list, for one half of a pair in a list."""
        return self.within(Step("item", row), Step("item", half))

    def add(self, kind: str, /, **values: object) -> None:
        self.problems.append(Message(kind, self.place, **values))

    def ask(self, kind: str, /, **values: Any) -> None:
        self.problems.append(Question(kind, self.place, **values))

    def refuse(self, subject: str | Message, value: object, error: Exception) -> None:
        """Note why a check refused a value, as a whole or in its parts."""
        if isinstance(error, InputError):
            for part in error.problems:
                moved = part.at(self.place + part.place)
                if setting_named(part.values.get("subject")) == subject:  # an entry of a list
                    moved.values = part.values | {"subject": subject}
                elif isinstance(subject, Message) and _is_about_a_day(part):  # name the flag too
                    both = Message("common.aside", text=part.values["subject"], aside=subject)
                    moved.values = part.values | {"subject": both}
                self.problems.append(moved)
        elif isinstance(error, CureError):
            self.add(error.kind, subject=subject, found=shown(value), **error.values)

    def take(self, check: Callable[[Any], T], subject: str | Message, value: object) -> T | None:
        """Return the checked value, or None if it is refused."""
        try:
            return check(value)
        except (CureError, InputError) as error:
            self.refuse(subject, value, error)
            return None

    def __enter__(self) -> None:
        """Take in the problems of whatever is read or built inside the `with` block."""

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> bool:
        if isinstance(error, InputError):
            self.problems += error.problems
        return isinstance(error, InputError)

    def finish(self) -> None:
        if self.problems:
            raise InputError(*self.problems)


def _is_about_a_day(problem: Message) -> bool:
    subject = problem.values.get("subject")
    return isinstance(subject, Message) and subject.kind in ("common.day", "common.day_hours")


def setting_named(key: object) -> Message:
    """Name a setting that was given outright, which each front end spells in its own way."""
    return Message("common.setting", key=key)


def argument(check: Callable[[Any], T], key: str, value: object) -> T | None:
    """Check an optional keyword or flag."""
    checks = Checks((Step("key", key),))
    checked = None if value is None else checks.take(check, setting_named(key), value)
    checks.finish()
    return checked
