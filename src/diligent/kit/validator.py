"""Strictly checks the contest's layout and limits. Its bundle is the Kattis input validator."""

from __future__ import annotations

import sys

from diligent.judge.limits import CONTESTS, LEVELS, PRIZES
from diligent.kit.contest import BUDGET, CASES, COURSES, LEVEL, PRIZE_TIME, STEP_TIME, WEIGHT
from diligent.text.errors import quoted

MAX_INPUT_BYTES = 1 << 20  # The longest valid file is an eighth of this.
KATTIS_VALID, KATTIS_INVALID = 42, 43


class _ViolationError(Exception):
    pass


def first_violation(data: bytes) -> str | None:
    """The first line at fault and the reason, or None for a valid file."""
    lines = _Lines(data[:MAX_INPUT_BYTES].decode("utf-8", "replace"))
    try:
        (cases,) = lines.take("the first line", [("the number of cases", CASES)])
        for case in range(1, cases + 1):
            _take_case(lines, case)
        lines.end(cases)
    except _ViolationError as violation:
        return f"line {lines.number}: {violation}"
    return None


def main() -> int:
    violation = first_violation(sys.stdin.buffer.read(MAX_INPUT_BYTES))
    if violation:
        print(violation, file=sys.stderr)
    return KATTIS_INVALID if violation else KATTIS_VALID


def _take_case(lines: _Lines, case: int) -> None:
    header = [("the number of courses", COURSES), ("the time available", BUDGET)]
    count, _ = lines.take(f"the header of case {case}", header)
    for course in range(1, count + 1):
        what = f"course {course} of case {case}"
        lines.take(what, [("the weight", WEIGHT)] + [("a step's time", STEP_TIME)] * LEVELS)
    for prize in range(CONTESTS * PRIZES):
        what = f"prize {prize % PRIZES + 1} of contest {prize // PRIZES + 1} in case {case}"
        lines.take(what, [("the time", PRIZE_TIME)] + [("a level", LEVEL)] * count)


class _Lines:
    def __init__(self, text: str) -> None:
        self.lines = text.split("\n")  # The last item is whatever follows the final line feed.
        self.number = 0

    def take(self, what: str, fields: list[tuple[str, range]]) -> list[int]:
        """The next line's numbers; each field is a name and the values allowed."""
        line = self.lines[self.number]
        self.number += 1
        is_last = self.number == len(self.lines)
        if is_last and not line:
            raise _ViolationError(f"the file ends before {what}; is it cut off?")
        tokens = _tokens(line)
        if len(tokens) != len(fields):
            numbers = "1 number" if len(fields) == 1 else f"{len(fields)} numbers"
            raise _ViolationError(f"expected {numbers} for {what}, found {len(tokens)}")
        values = [_value(token, what, *fields[at]) for at, token in enumerate(tokens)]
        if is_last:
            raise _ViolationError("no line feed at the end of the file; add one")
        return values

    def end(self, cases: int) -> None:
        rest = self.lines[self.number :]
        self.number += 1
        if rest != [""]:
            found = quoted(rest[0]) if rest[0] else "an empty line"
            raise _ViolationError(f"expected the end of the file after case {cases}, found {found}")


def _tokens(line: str) -> list[str]:
    if line.startswith("\ufeff"):
        raise _ViolationError("a byte order mark; save the file as UTF-8 without one")
    if "\0" in line or "\ufffd" in line:
        raise _ViolationError("this is not plain text; save the file as ASCII or UTF-8")
    if "\r" in line:
        raise _ViolationError("a carriage return; save the file with LF line endings")
    if not line:
        raise _ViolationError("an empty line; remove it")
    if line != line.strip():
        raise _ViolationError("white space at the start or end of the line; remove it")
    tokens = line.split()
    if line != " ".join(tokens):
        raise _ViolationError("expected exactly one space between numbers")
    return tokens


def _value(token: str, what: str, name: str, allowed: range) -> int:
    if token.strip("0123456789") or (token[0] == "0" and token != "0"):
        expected = "digits with no sign or leading zero"
    elif len(token) > len(str(allowed[-1])) or int(token) not in allowed:
        expected = f"from {allowed[0]} to {allowed[-1]}"
    else:
        return int(token)
    raise _ViolationError(f"in {what}, {name} must be {expected}; found {quoted(token)}")
