"""The one rule for when two names are the same course's."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from diligent.model.limits import MAX_NAME_LENGTH
from diligent.text.spelling import folded

# What a transcript puts after the name of a course that is taken again.
RETAKE_SIGN = re.compile(r"([(\[](补考|重修|重考|resit|retake)[)\]]|[*△▲])+$")


def course_key(name: str) -> str:
    """Equal for the same course: case, spacing, width and a retake's sign make no difference.

    >>> course_key("Linear Algebra") == course_key("linear  algebra（重修）")
    True
    """
    return RETAKE_SIGN.sub("", folded(name)[:MAX_NAME_LENGTH])


class CourseNames:
    """Finds the courses that a name refers to."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)

    def matching(self, name: str) -> list[str]:
        """The exact spelling comes first, so that a student can tell like names apart."""
        return [name] if name in self._names else self._by_key.get(course_key(name), [])

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        names = defaultdict(list)
        for name in self._names:
            names[course_key(name)].append(name)
        return names
