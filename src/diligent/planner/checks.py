"""Exact numbers from what a student types, and a list of everything that is wrong."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from diligent.planner.limits import MAX_DECIMALS, MAX_NAME_LENGTH, MAX_NUMBER, MAX_PROBLEMS_SHOWN
from diligent.text.errors import InputError, printable, quoted

Number = int | float | str | Decimal | Fraction

_NUMBER = re.compile(r"[-+]?(\d+ ?/ ?\d+|(\d+\.?\d*|\.\d+)(e(?P<power>[-+]?\d+))?)", re.I | re.A)
_LONGEST = 100


class ProblemsError(InputError):
    """Several problems at once, each a message of its own."""

    def __init__(self, problems: Iterable[str]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        shown = self.problems[:MAX_PROBLEMS_SHOWN]
        if hidden := len(self.problems) - len(shown):
            shown.append(f"and {hidden} more")
        return f"{len(self.problems)} problems:\n" + "\n".join(f"- {line}" for line in shown)


def exact(value: object) -> Fraction:
    """A number as typed: 0.1 is one tenth, and "2/3" two thirds. ValueError says what to write."""
    if isinstance(value, bool) or not isinstance(value, Number | Integral):
        raise ValueError("write a number")
    if isinstance(value, Integral):
        number = Fraction(int(value))
    elif isinstance(value, Fraction):
        number = value
    else:
        text = unicodedata.normalize("NFKC", str(value)).strip().replace("⁄", "/")
        match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
        if not match:
            raise ValueError('write a number such as 2.5, or a fraction such as "2/3"')
        if abs(int(match["power"] or 0)) > _LONGEST:
            raise ValueError(
                f"write a number of at most {MAX_NUMBER:,} and {MAX_DECIMALS} decimals"
            )
        try:
            number = Fraction(text.replace(" ", ""))
        except ZeroDivisionError:
            raise ValueError("a fraction cannot be over 0") from None
    if abs(number) > MAX_NUMBER:
        raise ValueError(f"the limit is {MAX_NUMBER:,}")
    if number.denominator > 10**MAX_DECIMALS:
        raise ValueError(f"the limit is {MAX_DECIMALS} decimals")
    return number


def shown(value: object) -> str:
    """A value as the student wrote it, for a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping | list | tuple):
        return "a table" if isinstance(value, Mapping) else "a list"
    if (
        isinstance(value, int | Fraction)
        and max(abs(value.numerator), value.denominator) > 10**_LONGEST
    ):
        return "too long"
    return quoted(value) if isinstance(value, str) else quoted(str(value))[1:-1]


class Checks:
    """Collects problems. A value that is refused comes back as a stand-in, so checking goes on."""

    def __init__(self, place: str = "", problems: list[str] | None = None) -> None:
        self.place = place
        self.problems = [] if problems is None else problems

    def within(self, place: str) -> "Checks":
        """The same list, for a narrower place."""
        return Checks(", ".join(filter(None, (self.place, place))), self.problems)

    def add(self, problem: str) -> None:
        self.problems.append(f"{self.place}: {problem}" if self.place else problem)

    def refuse(self, key: str, value: object, cure: str) -> None:
        self.add(f"{key} is {'missing' if value is None else shown(value)}; {cure}")

    def __enter__(self) -> None:
        """`with checks:` takes in the problems of whatever is read or built inside."""

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> bool:
        if isinstance(error, InputError):
            self.problems += error.problems if isinstance(error, ProblemsError) else [str(error)]
        return isinstance(error, InputError)

    def finish(self) -> None:
        if self.problems:
            raise ProblemsError(self.problems)

    def signed(self, key: str, value: object) -> Fraction:
        try:
            return exact(value)
        except ValueError as cure:
            self.refuse(key, value, str(cure))
            return Fraction(1)

    def amount(self, key: str, value: object) -> Fraction:
        if (number := self.signed(key, value)) < 0:
            self.refuse(key, value, "write 0 or more")
        return number

    def positive(self, key: str, value: object) -> Fraction:
        if (number := self.signed(key, value)) <= 0:
            self.refuse(key, value, "write a number above 0")
        return number

    def mark(self, key: str, value: object) -> Fraction:
        if not 0 <= (number := self.signed(key, value)) <= 100:
            self.refuse(key, value, "write a mark from 0 to 100")
        return number

    def count(self, key: str, value: object) -> int:
        if (number := self.amount(key, value)).denominator > 1:
            self.refuse(key, value, "write a whole number")
        return int(number)

    def switch(self, key: str, value: object) -> bool:
        if not isinstance(value, bool):
            self.refuse(key, value, "write true or false, without quotes")
        return bool(value)

    def name(self, key: str, value: object) -> str:
        if not isinstance(value, str) or not value.strip():
            self.refuse(key, value, "write a name in quotes")
            return "?"
        if len(value) > MAX_NAME_LENGTH:
            self.refuse(key, value, f"the limit is {MAX_NAME_LENGTH} characters")
        return unicodedata.normalize("NFC", value.strip())[:MAX_NAME_LENGTH]

    def items(self, key: str, value: object, most: int, kind: type = object) -> tuple[Any, ...]:
        """A list of at most `most` things of one kind."""
        if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
            self.refuse(key, value, "write a list in [ ]")
            return ()
        found = tuple(value)
        if len(found) > most:
            self.add(f"{key} has {len(found):,} entries; the limit is {most:,}")
        elif not all(isinstance(item, kind) for item in found):
            self.add(f"{key} must hold only {kind.__name__} objects")
        else:
            return found
        return ()

    def pairs(self, key: str, value: object, most: int, form: str) -> list[tuple[Any, Any]]:
        """A mapping, or a list of pairs."""
        found = self.items(key, value.items() if isinstance(value, Mapping) else value, most)
        if all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in found):
            return [(first, second) for first, second in found]
        self.add(f"{key} is not made of pairs; write it as {form}")
        return []


def place_of(source: str, kind: str, name: object) -> str:
    """Such as: term.toml, course "Calculus"."""
    what = f"{kind} {quoted(name)}" if isinstance(name, str) and name.strip() else kind
    return f"{printable(source)}, {what}" if source else what
