"""What each column is, going by the one or two rows above it."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from diligent.model.limits import MAX_HEADER_LENGTH
from diligent.model.row_rules import Pair
from diligent.sheets import text_kinds
from diligent.text.spelling import folded
from diligent.transcripts.words import BESIDE, FALLBACK, HEADERS

MARKS = text_kinds.MARKS  # the first beats the rest
CONTEST_ROLES = ("contest", "prize", "hours", "bonus", "chance", "group", "lifts", "share", "enter")
SHARED_ROLES = ("date", "studied")  # of a course or of a contest
ROW_NUMBER = "row_number"  # the role of a column that would otherwise be taken for names
GUESSED = 2 * FALLBACK  # the rank of a column whose header is not known

_ORNAMENT = re.compile(r"[*_.#↑↓▲▼-]")
_ASIDE = re.compile(r"[(\[【][^()\[\]]*[)\]】]")
_BILINGUAL = re.compile(r"([^\x00-\x7f]+)/?([a-z]{4,})|([a-z]{4,})/?([^\x00-\x7f]+)")
_NUMBERED = re.compile(r"(\D+)(\d{1,3})")


class Meaning(NamedTuple):
    """A study column's role ends in its number. Of two with one role, the lower rank wins."""

    role: str = ""
    rank: int = 0


class Column(NamedTuple):
    """`labels` are the folded headers that it answers to. The student chose a `named` one."""

    position: int
    header: str
    labels: frozenset[str]
    role: str
    rank: int
    named: bool


@lru_cache(maxsize=4096)
def _spellings(header: str) -> tuple[str, ...]:
    """Return the header as written, without any unit in brackets, and each half if bilingual."""
    if len(header) > MAX_HEADER_LENGTH:
        return (folded(header),)
    bare = _ORNAMENT.sub("", _ASIDE.sub("", whole := folded(header)))
    halves = (
        [half for half in found.groups() if half] if (found := _BILINGUAL.fullmatch(bare)) else []
    )
    roles = {HEADERS[half][0] for half in halves if half in HEADERS}
    return (whole, bare, *halves) if len(roles) < 2 or roles <= set(MARKS) else (whole, bare)


@lru_cache(maxsize=4096)
def _known(header: str) -> Meaning | None:
    for spelling in _spellings(header):
        if spelling in HEADERS:
            return Meaning(*HEADERS[spelling])
        if numbered := _NUMBERED.fullmatch(spelling):
            role, _ = HEADERS.get(numbered[1], ("", 0))
            if role in ("target", "hours"):
                return Meaning(f"{role} {int(numbered[2])}")
    return None


def _beside(column: Column, taken: set[str]) -> Column:
    """Give an unknown column the role that its header has beside those that are `taken`."""
    meanings = (BESIDE[label] for label in column.labels if label in BESIDE)
    roles = (role for role, needed in meanings if needed in taken and role not in taken)
    return column._replace(role=min(roles, default=""))


def is_fallback(header: str) -> bool:
    """Say whether a header may well mean something else, as Units or Subject may."""
    return (_known(header) or Meaning()).rank >= FALLBACK


def is_unit(text: str) -> bool:
    return text in ("%", "-") or bool(_ASIDE.fullmatch(folded(text)))


class Vocabulary:
    """The known headers, and those that the student names."""

    def __init__(self, named: Iterable[Pair]) -> None:
        self.named = {folded(header): folded(role) for role, header in named if header}

    def role(self, header: str) -> str:
        if self.named and folded(header) in self.named:
            return self.named[folded(header)]
        return meaning.role if (meaning := _known(header)) else ""

    def is_named(self, *headers: str) -> bool:
        return any(folded(header) in self.named for header in headers)

    def columns(
        self, upper: Mapping[int, str], lower: Mapping[int, str], *, upper_is_header: bool
    ) -> list[Column]:
        """Make the columns. An upper row that is no part of the header may name groups of them."""
        columns, group = [], ""
        for position in sorted({*upper, *lower}):
            above, below = upper.get(position, ""), lower.get(position, "")
            group = above or group
            if not below or below == above or (above and is_unit(below)):
                readings = [above]
            else:
                readings = [f"{group} {below}".strip(), f"{below} {group}", below]
                if (above and upper_is_header) or self.role(group) in MARKS:
                    readings.append(group)
            columns.append(self._column(position, readings, upper_is_header))
        taken = {column.role for column in columns if column.named or column.rank < FALLBACK}
        if not taken.isdisjoint(MARKS):
            taken.update(MARKS)
        columns = [column if column.role else _beside(column, taken) for column in columns]
        return [
            c._replace(role="") if c.rank >= FALLBACK and c.role in taken and not c.named else c
            for c in columns
        ]

    def _column(self, position: int, readings: list[str], two_rows: bool) -> Column:
        labels = frozenset(label for text in readings for label in _spellings(text))
        known = next(filter(_known, readings), None)
        role, rank = _known(known or "") or Meaning()
        if len(readings) == 1 or (two_rows and role in MARKS) or known == readings[0]:
            header = readings[0]
        else:
            header = known if known and two_rows else readings[2]
        named = next((self.named[label] for label in sorted(labels) if label in self.named), "")
        if named and not (named == "mark" and role in MARKS):
            role = named
        return Column(position, header, labels, role, rank, bool(named))
