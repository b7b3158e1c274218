"""The rules in force: the student's own, over those of any ready-made files, over a school's."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any

from diligent.model.checks import Checks, setting_named
from diligent.model.declaring import key_at_fault, settings_of, valid_part, with_changes
from diligent.model.grading import OUT_OF_100, Grading
from diligent.model.record import SECTIONS, GroupEntry, Record
from diligent.model.remarks import Findings
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.model.selectors import REST, Selector, selector
from diligent.schools.listing import school
from diligent.text.messages import Message, Place
from diligent.text.spelling import as_known, folded

Settings = Mapping[str, Any]  # checked

BY_WORD = ("grades", "grade_points")  # each word is a setting of its own
ADDED_UP = ("exclude", "reminders")
_PART_OF_A_SCALE = ("points", "linear_points", "pass_mark")
_FOR_ANY_COURSE = ("weights", "courses", "repeats")  # the other row rules need a transcript


@dataclass(frozen=True, eq=False, repr=False)
class RulesInForce:
    """All the rules that apply to a record. `grading` has the student's own grades too.

    `settings` and `places` are as in a record. The `ready_made` selectors came
    with a school, so no table need answer to them. Nor need it to the rules that are `standing`:
    they were made for an earlier transcript. Courses are attempts if the record `has_rows`.
    The school may be one whose file the student `has_copy` of.
    """

    settings: Settings
    places: Mapping[str, Place]
    rules: Rules
    rows: RowRules
    grading: Grading
    groups: tuple[Group, ...]
    has_school: bool
    has_copy: bool
    with_tables: bool
    is_update: bool
    has_rows: bool
    ready_made: frozenset[Selector]
    ready_made_groups: tuple[GroupEntry, ...]
    standing: frozenset[str]
    outright: frozenset[str]
    refused: frozenset[str]
    findings: Findings

    @property
    def has_calendar(self) -> bool:
        return not self.places.keys().isdisjoint(["calendar", *SECTIONS["calendar"]])


def rules_in_force(
    record: Record, *, with_tables: bool = False, is_update: bool = False
) -> RulesInForce:
    """Work out the rules for a record, and for any tables that are read with it."""
    checks, imported = Checks(), any(course.imported or course.term for course in record.courses)
    own, bases = record, list(record.bases)
    if record.settings.get("ready_made") and not bases:
        own, bases = Record(), [record]
    # A lone plan file lists just what counts, unless the student says that it has retakes.
    has_rows = with_tables or imported or len(record.files) > 1 or "retakes" in own.settings
    has_copy = bool(bases)
    if name := next(filter(None, (each.settings.get("school") for each in (own, *bases))), None):
        bases.append(school(name).record)
    merged = own
    for base in bases:
        merged = laid_over(base if has_rows else _without_row_rules(base), merged)

    rules = _built(Rules, merged, checks)
    rows: RowRules = _built(RowRules, merged, checks)
    grading = rules.grading.with_grades(rows.grades, checks)
    if rows.retake_mark is not None:
        subject = setting_named("retake_mark")
        mark = checks.key("retake_mark").take(grading.mark_of, subject, rows.retake_mark)
        rows = with_changes(rows, retake_mark=mark)
    groups = [
        valid_part(Group, group.keys, group.place, checks) or Group(group.name, source=group.place)
        for group in merged.groups
    ]
    outright = frozenset(key for key, place in record.places.items() if not place)
    return RulesInForce(
        settings=merged.settings,
        places=merged.places,
        rules=rules,
        rows=rows,
        grading=grading,
        groups=tuple(groups),
        has_school=bool(bases),
        has_copy=has_copy,
        with_tables=with_tables,
        is_update=is_update or (imported and with_tables),
        has_rows=has_rows,
        ready_made=frozenset(chosen for base in bases for chosen in selectors_in(base)),
        ready_made_groups=tuple(group for base in bases for group in base.groups),
        standing=frozenset(merged.settings.keys() - outright if imported or is_update else ()),
        outright=outright,
        refused=frozenset(record.refused.union(*(base.refused for base in bases))),
        findings=Findings(checks.problems),
    )


def laid_over(base: Record, own: Record) -> Record:
    """Return the student's record with the ready-made settings and groups that it leaves open."""
    beaten = _PART_OF_A_SCALE if own.settings.get("scale", OUT_OF_100) != OUT_OF_100 else ()
    theirs = {key: value for key, value in base.settings.items() if key not in beaten}
    return replace(
        own,
        settings=settings_over(theirs, own.settings),
        places={**{key: base.places[key] for key in theirs}, **own.places},
        groups=tuple(_groups_over(base.groups, own.groups)),
    )


def settings_over(base: Settings, own: Settings, added: Iterable[str] = ADDED_UP) -> dict[str, Any]:
    """Merge settings, or a group's keys. The `added` lists add up; any other value is replaced."""
    merged = {**base, **own}
    for key in base.keys() & own.keys():
        if key in BY_WORD:
            merged[key] = tuple({folded(row[0]): row for row in base[key] + own[key]}.values())
        elif key in ("weights", "english", *Group.LISTS):  # the first match counts
            names = {folded(name) for name, _ in own[key]}
            merged[key] += tuple(row for row in base[key] if folded(row[0]) not in names)
        elif key in added:
            merged[key] = tuple(dict.fromkeys(base[key] + own[key]))
    return merged


def _groups_over(base: Sequence[GroupEntry], own: Sequence[GroupEntry]) -> Iterator[GroupEntry]:
    """Merge groups by name, in the ready-made order. A name that stands twice stays twice."""
    names = [name_among(base, each.name, each.keys.keys()) for each in own]
    for group in base:
        alike = [each for each, name in zip(own, names, strict=True) if name == group.name]
        yield from [e._replace(keys=_keys_over(group, e)) for e in alike] or [group]
    theirs = {group.name for group in base}
    yield from (group for group, name in zip(own, names, strict=True) if name not in theirs)


def name_among(base: Sequence[GroupEntry], name: str, keys: Set[str]) -> str:
    """Return the name by which a student's group with these keys lies over a ready-made one.

    The English name will do where the keys make no group by themselves. Otherwise a group that the
    student has always called Contests would take on the school's share and limits.
    """
    if "mean_factor" in keys or keys.isdisjoint(Group.OF_A_MEAN):
        return name
    return str(as_known(name, (group.in_both(group.name) for group in base)))


def _keys_over(base: GroupEntry, own: GroupEntry) -> dict[str, Any]:
    keys = own.keys | {"name": base.name}
    for key in filter(keys.get, Group.LISTS):
        theirs = list(map(base.in_both, dict(base.keys.get(key, ()))))
        named = {str(as_known(name, theirs)): amount for name, amount in own.keys[key]}
        keys[key] = tuple(named.items())
    return settings_over(base.keys, keys)


def selectors_in(record: Record) -> Iterator[Selector]:
    """Yield every selector of a record's own settings and groups."""
    settings = record.settings
    yield from (*settings.get("only", ()), *settings.get("exclude", ()))
    yield from (selector(text) for text, _ in settings.get("weights", ()))
    for group in record.groups:
        yield from (selector(text) for text in group.keys.get("courses", ()) if text != REST)


def _without_row_rules(base: Record) -> Record:
    idle = settings_of(RowRules).keys() - _FOR_ANY_COURSE
    return replace(base, settings={k: v for k, v in base.settings.items() if k not in idle})


def _built(kind: Any, record: Record, checks: Checks) -> Any:
    """Build rules. A key that does not go with the others is refused where it was given."""
    keys, found = settings_of(kind).keys() & record.settings.keys(), Checks()
    made = valid_part(kind, {key: record.settings[key] for key in keys}, (), found)
    for problem in found.problems:
        key = key_at_fault(problem.place)
        if "subject" in problem.values:
            problem.values["subject"] = _subject(record, key)
        checks.problems.append(problem.at((*record.places[key], *problem.place)))
    return made


def _subject(record: Record, key: str) -> str | Message:
    """Name a setting as its file has it, or as the front end spells one that is given outright."""
    return key if record.places[key] else setting_named(key)
