"""Contests, from a row for each prize."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from diligent.planner.checks import Checks
from diligent.planner.model import Contest, Group, Prize
from diligent.planner.tables.cells import number
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.folding import folded
from diligent.planner.tables.table import Line, Table
from diligent.text.errors import quoted
from diligent.text.sentences import listed

_NEEDED = ("prize", "hours", "bonus")
_LIFT = re.compile(r"(.+?)[=＝:：] *+(\d++(?:[.,．]\d++)?) *+(?:[;；,，、] *+|(?<= )|$)")


class Spellings:
    """Names as they are first spelt, whatever the case, spacing or width."""

    def __init__(self, names: Iterable[str]) -> None:
        self.exact = dict.fromkeys(names)
        self.first = {folded(name): name for name in reversed(self.exact)}

    def of(self, name: str) -> str:
        return name if name in self.exact else self.first.setdefault(folded(name), name)


def read_contests(
    lines: Sequence[Line], courses: Iterable[str], declared: Sequence[Group], findings: Findings
) -> tuple[list[Contest], list[Group]]:
    """The contests, and the groups that they name but no plan file declares."""
    checks = findings.checks
    whole = {t: _is_whole(t, checks) for t in dict.fromkeys(line.table for line in lines)}
    rows: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if not line.name:
            line.refuse(line.table.chosen["contest"][0], "write the contest's name", checks)
        elif whole[line.table]:
            rows[folded(line.name)].append(line)

    known = [group.name for group in declared]
    groups = Spellings(known)
    course_names = Spellings(courses if lines else ())
    contests = []
    for first, *others in rows.values():
        named = list({groups.of(line.text("group")) for line in (first, *others)} - {""})
        if len(named) > 1:
            found = listed(map(quoted, sorted(named)))
            checks.add(f"{first.place}: {quoted(first.name)} is in the groups {found}; keep one")
        prizes = [_prize(line, course_names, checks) for line in (first, *others)]
        with checks:
            group = min(named, default=None)
            contests.append(
                Contest(first.name, filter(None, prizes), group=group, source=first.place)
            )

    undeclared = list(dict.fromkeys(c.group for c in contests if c.group and c.group not in known))
    if undeclared:
        names = listed(undeclared)
        findings.warn(
            f"No plan file declares a [[group]] for {names}, so no group limits apply there.",
            f"没有计划文件用 [[group]] 声明{names.chinese}，因此这些类别不设上限。",
        )
    return contests, [Group(name) for name in undeclared]


def _is_whole(table: Table, checks: Checks) -> bool:
    if missing := [role.title() for role in _NEEDED if role not in table.chosen]:
        checks.add(
            f"{table.place}: the table of contests has no {listed(missing)}; add that header"
        )
    return not missing


def _prize(line: Line, courses: Spellings, checks: Checks) -> Prize | None:
    chosen = line.table.chosen
    if not line.text("prize"):
        line.refuse(chosen["prize"][0], "write the prize's name", checks)
    hours, bonus = (line.number(chosen[role][0], role, checks) for role in ("hours", "bonus"))
    try:
        lifts = [(courses.of(name), mark) for name, mark in _lifts(line.text("lifts"))]
    except ValueError as cure:
        line.refuse(chosen["lifts"][0], str(cure), checks)
        lifts = []
    with checks:
        return Prize(line.text("prize") or "?", hours, bonus, lifts=lifts, source=line.place)
    return None


def _lifts(text: str) -> list[tuple[str, Fraction]]:
    lifts, position = [], 0
    while position < len(text):
        if not (found := _LIFT.match(text, position)):
            raise ValueError("write it as Calculus=65; Algorithms=80")
        lifts.append((found[1].strip(), number(found[2], "mark")))
        position = found.end()
    return lifts
