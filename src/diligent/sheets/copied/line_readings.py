"""Finds every way to share out one line's words among the columns. Each way is a *reading*."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from diligent.sheets.cell_dates import is_date, without_date
from diligent.sheets.cell_values import is_number, printed_number
from diligent.sheets.limits import MAX_COPIED_STEPS, MAX_COPIED_WORDS
from diligent.sheets.text_kinds import MARKS, YEAR, Role, block_width, is_page_or_term, is_wide
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place

Reading = tuple[str, ...]  # a text for each column

CELL_GAP = re.compile(r"\s*[|｜]\s*|\s{2,}")
CODE = re.compile(r"([A-Za-z&]{2,8} )?[\w.-]*\d[\w.-]*", re.A)
EMPTY = ("", "-", "--")

_NUMBER_IN_A_NAME = re.compile(r"\(\d+\)")  # as in Physics (2)
_DASH_IN_A_NAME = re.compile("-+ [A-Za-z]")  # as in Physics - Lab
_WORDS_ONLY = ("type", "category", "status")
_WHOLE_YEAR = 120  # credits; any other such number is a course's, as in MATH 101
_MOST_STEPS = 20_000  # in the search for one line's readings


class CopiedLine(NamedTuple):
    number: int
    text: str
    readings: list[Reading]


class Search:
    """Counts the steps for one text, and refuses it as soon as they are too many."""

    def __init__(self, place: Place) -> None:
        self.place, self.steps = place, 0

    def run(self, words: Sequence[str], kinds: Sequence[str], most_empty: int) -> list[Reading]:
        found = list(islice(_splits(words, kinds, most_empty), _MOST_STEPS))
        self.steps += len(found)
        if self.steps > MAX_COPIED_STEPS:
            raise InputError(Message("pdf.too_many_readings", self.place))
        return found


class Columns:
    """The columns under one header. `kinds` are its roles, and `values` the credits and marks."""

    def __init__(self, headers: Reading, role: Role, search: Search) -> None:
        self.headers, self._search = headers, search
        self.kinds = [str(role(header) or "") for header in headers]
        for at, kind in enumerate(self.kinds):
            if kind in MARKS:
                self.kinds[at] = "mark"
            elif self.kinds[at : at + 2] == ["name", "name"]:  # as in Course, Title
                self.kinds[at] = "code"
        self.width = block_width(headers)
        self.values = [at for at, kind in enumerate(self.kinds) if kind in ("credits", "mark")]

    def readings(self, text: str) -> list[Reading]:
        """Return a line's readings, starting with those that fill the most columns."""
        cells = CELL_GAP.split(text)
        words = " ".join(cells).split()
        if len(cells) == len(self.kinds) and all(map(_suits, self.kinds, cells)):
            return [tuple(cells)]
        if len(words) > MAX_COPIED_WORDS or is_page_or_term(text):
            return []
        has_number = any(is_number(bare("credits", word)) for word in words)
        has_dash = "-" in words and is_wide(text[-1])  # as in 讲座 - 合格
        for most_empty in range(len(self.kinds) if has_number or has_dash else 0):
            # Of tables side by side, the first may be the longer.
            for count in range(len(self.kinds), 0, -self.width):
                kinds, rest = self.kinds[:count], ("",) * (len(self.kinds) - count)
                if any(self._search.run(words, kinds, most_empty)):
                    found = self._search.run(words, kinds, most_empty + 1)
                    whole = [reading + rest for reading in found if reading]
                    return sorted(whole, key=self.gaps) if len(found) < _MOST_STEPS else []
        return []

    def gaps(self, reading: Reading) -> tuple[int, int]:
        """Count the empty cells, and those of them that are for credits or a mark."""
        return reading.count(""), sum(not reading[at] for at in self.values)


def bare(kind: str, text: str) -> str:
    """Return the number in a cell of credits or a mark. Any other text stays as it is."""
    text = without_date(text) if kind == "mark" and " " in text else text
    return text if _NUMBER_IN_A_NAME.fullmatch(text) else printed_number(kind, text) or text


def whole_part(number: str) -> int:
    return int(re.split(r"\D", number)[0][:9])


def _splits(words: Sequence[str], kinds: Sequence[str], most_empty: int) -> Iterator[Reading]:
    """Yield the readings, and () for each dead end, so that every step can be counted."""
    if not kinds or len(words) + most_empty < len(kinds):
        yield ()
        return
    kind, rest = kinds[0], kinds[1:]
    if kind == "credits" and _DASH_IN_A_NAME.match(" ".join(words[:2])):
        yield ()
        return
    most = len(words) if kind == "name" else min(len(words), {"credits": 1, "mark": 4}.get(kind, 3))
    may_be_empty = most_empty and kind not in ("name", "credits")
    for count in [*range(1, most + 1), *([0] if may_be_empty else [])]:
        text = " ".join(words[:count])
        if count and not _suits(kind, text):
            continue
        if not rest:
            yield (text,) if count == len(words) else ()
            continue
        for others in _splits(words[count:], rest, most_empty - (not count)):
            yield (text, *others) if others else ()
    yield ()


def _suits(kind: str, text: str) -> bool:
    if kind == "mark" and is_date(text.lstrip("-–— ")):
        return False
    text = bare(kind, text)
    words = text.split()
    if kind == "name":
        has_values = any(is_number(a) and is_number(b) for a, b in pairwise(words))
        return bool(words) and not is_number(words[0]) and not has_values
    if text in EMPTY:
        return bool(text) or kind != "credits"
    if kind == "credits":
        return is_number(text) and (whole_part(text) < 100 or whole_part(text) == _WHOLE_YEAR)
    if kind == "code":
        return bool(CODE.fullmatch(text))
    numbers = [word for word in words if is_number(word)]
    if len(words) == 1:
        return not numbers or kind not in _WORDS_ONLY
    if kind == "mark":
        return len(words) < 4 and not any(word[0].isdigit() for word in words)
    return not numbers or is_date(text) or (len(numbers) == 1 and bool(YEAR.search(numbers[0])))
