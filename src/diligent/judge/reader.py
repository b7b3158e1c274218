"""Reads the contest's input in bulk, for speed. If it is bad, `faults` finds out where."""

from __future__ import annotations

from diligent.judge.limits import CONTESTS, LEVELS, MAX_CASES, MAX_COURSES, MAX_DIGITS, PRIZES
from diligent.solver.memo import Memo
from diligent.text.decoding import decode
from diligent.text.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    # A case: the budget, all the courses' lines as one flat list, and each prize's time and levels.
    Numbers = tuple[int, list[int], list[tuple[int, list[int]]]]

ROW = 1 + LEVELS
_PLAIN = b"0123456789 \t\r\n"
_CHUNK = 1 << 20  # Text is split in chunks, because tokens take far more memory than text.
# Invisible or full-width characters that come along from a web page, and DOS's end-of-file mark.
_TIDY = dict.fromkeys([0x1A, 0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF], " ")
_TIDY.update({0xFF10 + digit: str(digit) for digit in range(10)})


def read_cases(source: bytes | str, name: str) -> list[Numbers]:
    """Every case of a file; `name` is what an error calls it."""
    is_plain = isinstance(source, bytes) and not source.translate(None, _PLAIN)
    if isinstance(source, bytes):
        text = source.decode("ascii") if is_plain else decode(source)
    else:
        text = source
    if text is None:
        raise InputError(f"{name}: this is not text, or it is damaged; save it as UTF-8 text")
    try:
        return _cases(_chunks(text, is_plain))
    except (ValueError, IndexError):
        from diligent.judge.faults import first_fault  # Valid input need not wait for this.

        raise InputError(f"{name}, {first_fault(_chunks(text, is_plain))}") from None


def _chunks(text: str, is_plain: bool) -> Iterator[str]:
    """Each ends with a line or, if that is too long, between two numbers."""
    start = 0
    while start < len(text):
        chunk = text[start : start + _CHUNK]
        if not is_plain:
            chunk = chunk.translate(_TIDY)
        if start + _CHUNK < len(text):
            end = chunk.rfind("\n") + 1 or chunk.rfind("\r", 0, -1) + 1
            if not end and not chunk[-1].isspace():
                end = len(chunk) - len(chunk.rsplit(None, 1)[-1])
            chunk = chunk[: end or len(chunk)]
        start += len(chunk)
        yield chunk


def _number(token: str) -> int:
    digits = token[1:] if token[0] == "+" else token
    if len(digits) > MAX_DIGITS or digits.strip("0123456789"):
        raise ValueError(token)
    return int(digits)


def _cases(chunks: Iterator[str]) -> list[Numbers]:
    """Group the numbers into cases. Any fault raises a bare ValueError or IndexError.

    It reads only as far as it needs, so that an early fault in a huge file is found at once.
    """
    numbers: list[int] = []

    def read_on(at: int, count: int) -> int:
        """Makes sure of `count` numbers from `at` on, and returns where they now start."""
        del numbers[:at]
        for chunk in chunks:
            numbers.extend(map(Memo(_number).__getitem__, chunk.split()))
            if len(numbers) >= count:
                break
        return 0

    read_on(0, 1)
    if numbers[0] > MAX_CASES:
        raise ValueError
    cases = []
    at = 1
    for _ in range(numbers[0]):
        if at + 2 > len(numbers):
            at = read_on(at, 2)
        count, budget = numbers[at], numbers[at + 1]
        if not 1 <= count <= MAX_COURSES:
            raise ValueError
        size = 2 + ROW * count + CONTESTS * PRIZES * (1 + count)
        if at + size > len(numbers):
            at = read_on(at, size)
        rows = numbers[at + 2 : at + 2 + ROW * count]
        at += 2 + ROW * count
        prizes = []
        for _ in range(CONTESTS * PRIZES):
            levels = numbers[at + 1 : at + 1 + count]
            prizes.append((numbers[at], levels))
            at += 1 + count
            if max(set(levels)) > LEVELS:
                raise ValueError
        if 0 in rows[::ROW]:
            raise ValueError
        cases.append((budget, rows, prizes))
    if at != len(numbers) or any(map(str.strip, chunks)):
        raise ValueError
    return cases
