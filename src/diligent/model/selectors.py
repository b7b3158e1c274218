"""Choosing courses by a column, or by part of a name."""

import re
from typing import NamedTuple

from diligent.model.checks import CureError
from diligent.model.limits import MAX_NAME_LENGTH
from diligent.text.spelling import folded

REST = "rest"  # in place of a group's selectors: whatever no other group has


class Selector(NamedTuple):
    """`HEADER=VALUE`, or `HEADER~TEXT` for a cell that `contains` the text."""

    header: str
    value: str
    contains: bool = False

    def __str__(self) -> str:
        return f"{self.header}{'~' if self.contains else '='}{self.value}"

    @property
    def is_by_name(self) -> bool:
        """Only these apply to a course that comes from no table."""
        return folded(self.header) == "name"

    def matches(self, text: str) -> bool:
        wanted, found = folded(self.value), folded(text)
        return wanted in found if self.contains else wanted == found


def selector(text: str | Selector) -> Selector:
    """Parse a selector. Text with an = splits there.

    >>> selector("name~体育").matches("大学体育（二）"), selector("Range~=1~2")
    (True, Selector(header='Range~', value='1~2', contains=False))
    """
    if isinstance(text, Selector):
        return text
    if isinstance(text, str) and len(text) <= 2 * MAX_NAME_LENGTH:
        for signs, contains in ("[=＝]", False), ("[~～]", True):
            header, *value = (part.strip() for part in re.split(signs, text, maxsplit=1))
            if header and value and (value[0] or not contains):
                return Selector(header, value[0], contains)
    raise CureError("cure.selector")
