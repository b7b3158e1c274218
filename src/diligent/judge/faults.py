"""Says what is wrong with input that the reader refused, and where.

Line breaks mean nothing to the format, but in a file that keeps one record to a line, a line of
the wrong length is the true cause of whatever goes wrong after it.
"""

from __future__ import annotations

from diligent.judge.limits import CONTESTS, LEVELS, MAX_CASES, MAX_COURSES, MAX_DIGITS, PRIZES
from diligent.text.errors import quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Field = tuple[str, int, int | None]  # what it is, the least, the most

_CASES: Field = ("the number of cases", 0, MAX_CASES)
_COURSES: Field = ("the number of courses", 1, MAX_COURSES)
_BUDGET: Field = ("the time available", 0, None)
_WEIGHT: Field = ("a weight", 1, None)
_TIME: Field = ("a time", 0, None)
_LEVEL: Field = ("a level", 0, LEVELS)
_SMALL = {str(level) for level in range(LEVELS + 1)}  # right for every field but a line's first
_BACK_IN_STEP = 8  # this many good lines in a row, a whole case, clear a suspect
_FREE_LAYOUT = 3  # this many wrapped or joined lines show that line breaks mean nothing here


class _FaultError(Exception):
    pass


def first_fault(text: str) -> str:
    """The line, the case and what was expected there."""
    cursor = _Cursor(text)
    row, prize_row = f"a weight and {LEVELS} times", "a time, then a level for each course"
    try:
        cases = cursor.record("the first line", "the number of cases", _CASES, _CASES, 1)
        for case in range(1, cases + 1):
            cursor.case = f", case {case}"
            count = cursor.record("the header", "courses and time", _COURSES, _BUDGET, 2)
            for course in range(1, count + 1):
                cursor.record(f"course {course} of {count}", row, _WEIGHT, _TIME, 1 + LEVELS)
            for prize in range(CONTESTS * PRIZES):
                what = f"prize {prize % PRIZES + 1} of contest {prize // PRIZES + 1}"
                cursor.record(what, prize_row, _TIME, _LEVEL, 1 + count)
        cursor.end(cases)
    except _FaultError as fault:
        return str(fault)
    raise AssertionError("the reader refused input that has no fault")


class _Cursor:
    """Reads records, and keeps the first one that does not fill exactly one line as a suspect."""

    def __init__(self, text: str) -> None:
        lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        self.lines = enumerate(map(str.split, lines), 1)
        self.line = 1
        self.tokens: Sequence[str] = ()
        self.at = 0
        self.case = ""
        self.records = 0
        self.suspect: tuple[int, str] | None = None
        self.streak = 0  # records in a row that filled one line each
        self.mended = 0  # records that did not, and yet ended at the end of a line

    def record(self, what: str, parts: str, first: Field, rest: Field, size: int) -> int:
        """Check `size` numbers, and return the first."""
        tokens: list[str] = []
        while len(tokens) < size:
            if not self._has_token():
                if self.suspect and self.suspect[0] == self.line:
                    self.suspect = None
                where = f"after {len(tokens)} of the {size} numbers of" if tokens else "before"
                raise self._knock_on(f"the file ends {where} {what} ({parts}); is it cut off?")
            taken = self.tokens[self.at : self.at + size - len(tokens)]
            if not tokens:
                whole_lines = not self.at or len(taken) == size
                self._note_layout(what, parts, size)
                self._check(taken[0], first, what)
            if not _SMALL.issuperset(taken):
                for token in taken if tokens else taken[1:]:
                    self._check(token, rest, what)
            tokens += taken
            self.at += len(taken)
        if whole_lines and not self.streak and self.at == len(self.tokens):
            self.mended += 1
        return int(tokens[0])

    def end(self, cases: int) -> None:
        if self._has_token():
            self.case = f", after case {cases}"
            raise self._knock_on(
                f"expected the end of the file, found {quoted(self.tokens[self.at])}; "
                "remove it, or correct the number of cases in the first line"
            )

    def _has_token(self) -> bool:
        if self.at == len(self.tokens):
            for line, tokens in self.lines:
                if tokens:
                    self.line, self.tokens, self.at = line, tokens, 0
                    break
        return self.at < len(self.tokens)

    def _note_layout(self, what: str, parts: str, size: int) -> None:
        self.records += 1
        found = len(self.tokens)
        self.streak = self.streak + 1 if not self.at and found == size else 0
        if self.streak >= _BACK_IN_STEP:
            self.suspect = None
        elif not self.streak and self.records <= 2 and found > 2 + LEVELS:
            self.mended = _FREE_LAYOUT  # whole cases on one line
        elif not self.streak and not self.suspect:
            numbers = "1 number" if size == 1 else f"{size} numbers"
            cure = "this line, or the number of courses" if self.records > 2 else "this line"
            message = f"expected {numbers} for {what} ({parts}), found {found}; correct {cure}"
            self.suspect = (self.line, self._placed(message))

    def _check(self, token: str, field: Field, what: str) -> None:
        name, least, most = field
        digits = token[1:] if token[0] == "+" else token
        if not digits or digits.strip("0123456789"):
            fault = f"a whole number of {least} or more"
        elif len(digits) > MAX_DIGITS:
            fault = f"a number of at most {MAX_DIGITS} digits"
        elif int(digits) < least or (most is not None and int(digits) > most):
            span = f"{least} or more" if most is None else f"from {least} to {most:,}"
            raise self._knock_on(f"in {what}, expected {name}, {span}; found {quoted(token)}")
        else:
            return
        raise _FaultError(
            self._placed(f"in {what}, expected {name}, {fault}; found {quoted(token)}")
        )

    def _knock_on(self, message: str) -> _FaultError:
        """A fault that an earlier line of the wrong length would explain."""
        if self.suspect and self.mended < _FREE_LAYOUT:
            return _FaultError(self.suspect[1])
        return _FaultError(self._placed(message))

    def _placed(self, message: str) -> str:
        return f"line {self.line}{self.case}: {message}"
