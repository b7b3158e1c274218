"""When two names, codes or terms are the same."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from diligent.model.limits import MAX_NAME_LENGTH
from diligent.text.spelling import folded

# What a transcript puts after the name of a course that is taken again.
RETAKE_SIGN = re.compile(r"([(\[](补考|重修|重考|resit|retake)[)\]]|[*△▲])+$")
_NUMERALS = str.maketrans("一二三四", "1234")


def course_key(name: str) -> str:
    """Return what is equal for one course's names, whatever their case, spacing or retake's sign.

    >>> course_key("Linear Algebra") == course_key("linear  algebra（重修）")
    True
    """
    return RETAKE_SIGN.sub("", folded(name)[:MAX_NAME_LENGTH])


class CourseNames:
    """Finds the courses that a name refers to."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)

    def matching(self, name: str) -> list[str]:
        """Return the names that match. The exact spelling comes first, to tell like names apart."""
        return [name] if name in self._names else self._by_key.get(course_key(name), [])

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        names = defaultdict(list)
        for name in self._names:
            names[course_key(name)].append(name)
        return names


def code_key(code: str) -> str:
    """Return what is equal for the same code, whose leading zeros a spreadsheet may drop."""
    return folded(code).lstrip("'0")


def term_numbers(term: str) -> list[int]:
    """Return the numbers in the name of a term, by which terms that are written alike are ordered.

    >>> term_numbers("2025-2026学年 第二学期")
    [2025, 2026, 2]
    """
    return [int(digits) for digits in re.findall("[0-9]{1,8}", term.translate(_NUMERALS))]
