"""Contests, from a row for each prize."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.contests import Prize
from diligent.model.group_tree import Tree
from diligent.model.names import CourseNames
from diligent.model.record import ContestEntry
from diligent.model.remarks import Note
from diligent.model.rules import Group
from diligent.text.messages import Message
from diligent.text.spelling import as_known, closest, folded
from diligent.transcripts.cells import chance, is_number, number
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.headers import Column
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import means

T = TypeVar("T")

_NUMBER = r"[=＝:：] *+(\d++(?:[.,．]\d++)?) *+(?:[;；,，、] *+|(?<= )|$)"
# A name may hold a colon and a comma, as in "History: War, Peace".
_LETTER = (
    r"(?:[=＝]|[:：](?![^;；]{0,30}[,，、])) *+([^\W\d][^=＝:：;；,，、]{0,20}+)(?:[;；,，、] *+|$)"
)
_LIFT = re.compile(f"(.+?)(?:{_NUMBER}|{_LETTER})")


def read_contests(
    rows: Sequence[TableRow], courses: CourseNames, tree: Tree, dates: DateReader, checks: Checks
) -> tuple[list[ContestEntry], list[Group]]:
    """Return the contests, and the groups that they name but no plan file declares."""
    has_lists = any(group.bonuses for group in tree.groups.values())
    whole = {t: _is_whole(t, has_lists, checks) for t in dict.fromkeys(row.table for row in rows)}
    by_name: dict[str, list[TableRow]] = defaultdict(list)
    for row in rows:
        if not row.name:
            row.refuse(row.table.chosen["contest"][0], CureError("cure.contest_name"), checks)
        elif whole[row.table]:
            by_name[folded(row.name)].append(row)

    known = list(tree.groups)
    spellings = {folded(name): name for name in reversed(known)}

    def group_of(row: TableRow) -> str:
        """Return a row's group as it is declared or first spelt, whatever its case or spacing."""
        name = as_known(row.text("group"), known)
        return name if name in known else spellings.setdefault(folded(name), name)

    contests = []
    for first, *others in by_name.values():
        named = list({group_of(row) for row in (first, *others)} - {""})
        if len(named) > 1:
            checks.within(*first.place).add(
                "table.two_groups", name=first.name, groups=sorted(named)
            )
        group, share = min(named, default=None), _share([first, *others], checks)
        has_list = bool(tree.listed(group))
        if group and group not in known and has_lists and not first.text("bonus"):
            cure = _known_groups(group, known)  # the bonus was to come from that group's list
            checks.within(*first.place).add("model.no_such_group", group=group, cure=cure)
            continue
        prizes = [_prize(row, has_list, courses, checks) for row in (first, *others)]
        keys: dict[str, Any] = {"group": group, "share": share, "source": first.place}
        if any(prize and not prize.won for prize in prizes):
            keys |= _still_to_come([first, *others], dates, checks)
        with checks:
            contests.append(ContestEntry(name=first.name, prizes=filter(None, prizes), **keys))

    undeclared = list(dict.fromkeys(c.group for c in contests if c.group and c.group not in known))
    if undeclared and not known:
        checks.problems.append(Note("warning.undeclared_groups", names=undeclared))
    for name in undeclared if known else ():
        checks.problems.append(
            Note("warning.unknown_group", group=name, cure=_known_groups(name, known))
        )
    return contests, [Group(name) for name in undeclared]


def _known_groups(name: str, known: Sequence[str]) -> Message:
    holding = (group for group in known if folded(name) in folded(group))
    if meant := closest(name, known) or next(holding, None):
        return Message("table.group_meant", meant=meant, groups=known)
    return Message("table.known_groups", groups=known)


def _is_whole(table: Table, has_lists: bool, checks: Checks) -> bool:
    needed = ("prize", "hours") if has_lists else ("prize", "hours", "bonus")
    if missing := [Message(f"starter.{role}") for role in needed if not table.chosen[role]]:
        checks.within(*table.place).add("table.contest_headers", headers=missing)
    return not missing


def _share(rows: Sequence[TableRow], checks: Checks) -> Fraction | str | None:
    def read(row: TableRow, column: Column) -> Fraction | str | None:
        is_name = values.is_word(text := row.value(column)) and not is_number(text)
        return text if is_name else row.figure(column, "share", checks)

    found = (read(row, column) for row in rows for column in row.filled("share"))
    shares = list({folded(str(share)): share for share in found if share is not None}.values())
    if len(shares) > 1:
        checks.within(*rows[0].place).add("table.two_shares", name=rows[0].name, shares=shares)
    return next(iter(shares), None)


def _still_to_come(rows: Sequence[TableRow], dates: DateReader, checks: Checks) -> dict[str, Any]:
    """Read a contest's date, hours studied and entry. Each may stand on any of its rows."""

    def agreed(role: str, read: Callable[[TableRow], T | None]) -> T | None:
        found = {value: row for row in rows if row.text(role) and (value := read(row)) is not None}
        if len(found) > 1:
            cells = [row.text(role) for row in found.values()]
            header = next(iter(found.values())).table.chosen[role][0].header
            checks.within(*rows[0].place).add(
                "table.two_values", name=rows[0].name, header=header, cells=cells
            )
        return next(iter(found), None)

    date = agreed("date", lambda row: dates.read(row, checks))
    studied = agreed(
        "studied", lambda row: row.figure(next(row.filled("studied")), "hours", checks)
    )
    enter = agreed("enter", lambda row: _enter(row, checks))
    return {"date": date, "studied": studied or 0, "enter": enter}


def _enter(row: TableRow, checks: Checks) -> bool | None:
    if means(text := row.text("enter"), "yes", "entering", "no", "not_entering"):
        return means(text, "yes", "entering")
    if not means(text, "undecided"):
        row.refuse(next(row.filled("enter")), CureError("cure.enter"), checks)
    return None


def _prize(row: TableRow, has_list: bool, courses: CourseNames, checks: Checks) -> Prize | None:
    chosen = row.table.chosen
    if not row.text("prize"):
        row.refuse(chosen["prize"][0], CureError("cure.prize_name"), checks)
    hours, bonus = row.figure(chosen["hours"][0], "hours", checks), None
    if has_bonus := row.text("bonus") or (chosen["bonus"] and not has_list):
        bonus = row.figure(chosen["bonus"][0], "bonus", checks)
    try:
        lifts = [(_as_listed(name, courses), mark) for name, mark in _lifts(row.text("lifts"))]
    except CureError as cure:
        row.refuse(chosen["lifts"][0], cure, checks)
        lifts = []
    keys: dict[str, Any] = {"lifts": lifts, "source": row.place}
    for column in row.filled("chance"):
        try:
            keys["chance"] = chance(row.value(column), column.header)
        except CureError as cure:
            row.refuse(column, cure, checks)
    if hours is not None and (bonus is not None or not has_bonus):
        with checks:
            return Prize(row.text("prize") or "?", hours, bonus, **keys)
    return None


def _as_listed(name: str, courses: CourseNames) -> str:
    matches = courses.matching(name)
    return matches[0] if len(matches) == 1 else name


def _lifts(text: str) -> list[tuple[str, Fraction]]:
    lifts, position = [], 0
    while position < len(text):
        if not (found := _LIFT.match(text, position)):
            raise CureError("cure.lifts")
        mark = number(found[2], "mark") if found[2] else values.grade(found[3])
        lifts.append((found[1].strip(), mark))
        position = found.end()
    return lifts
