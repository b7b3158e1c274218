"""A ready-made school in a record: choosing one, overruling it, and making its rules one's own."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from diligent.model.declaring import settings_of, with_changes
from diligent.model.grading import OUT_OF_100
from diligent.model.record import GroupEntry, Record
from diligent.model.row_rules import RowRules, group_selectors
from diligent.model.rules import Rules
from diligent.schools.listing import School, school, school_names
from diligent.schools.overlay import ADDED_UP, BY_WORD, laid_over, selectors_in
from diligent.text.messages import Message
from diligent.text.spelling import folded

READ_AGAIN = Message("app.read_again")
PERSONAL = ("pace", "margin", "interpolate")


def known_school(name: str) -> School | None:
    return school(folded(name)) if folded(name) in school_names() else None


def school_record(name: str) -> Record:
    """Return a school's rules and groups, or none if there is no such school."""
    return found.record if (found := known_school(name)) else Record()


def school_of(record: Record) -> Record:
    return school_record(record.settings.get("school", ""))


def school_beneath(record: Record) -> Record:
    """Return the school's rules and groups, less those that the student's own scale replaces."""
    theirs, scale = school_of(record), record.settings.get("scale", OUT_OF_100)
    standing = laid_over(theirs, Record(settings={"scale": scale})).settings
    return replace(theirs, settings={k: v for k, v in theirs.settings.items() if k in standing})


def with_setting(record: Record, key: str, value: Any) -> Record:
    """Set a checked value, or with None unset it."""
    settings = {k: v for k, v in {**record.settings, key: value}.items() if v not in (None, ())}
    places = {k: place for k, place in record.places.items() if k != key}
    return replace(record, settings=settings, places=dict.fromkeys(settings, record.files) | places)


def with_school(record: Record, name: str) -> Record:
    """Put a record under another school, or none. The old one's groups go, with any change to them.

    What was in one moves to the new group of that name. If there is none, a contest still names
    the old one, so that the student is asked where it belongs.
    """
    if folded(name) == record.settings.get("school", ""):
        return record
    old, new = school_of(record), school_record(name)
    gone = {group.name for group in old.groups}
    lost = gone - {group.name for group in new.groups}
    groups = [
        group._replace(keys={k: v for k, v in group.keys.items() if k != "within" or v not in lost})
        for group in record.groups
        if group.name not in gone
    ]
    courses = [with_changes(c, group=None) if c.group in lost else c for c in record.courses]
    # Only a transcript's rows have the cells that a school's rules go by.
    is_blind = record.courses and not any(course.imported for course in record.courses)
    warnings = dict.fromkeys(record.warnings)
    if is_blind and (_goes_by_rows(old) or _goes_by_rows(new)):
        warnings[READ_AGAIN] = None
    record = replace(record, groups=tuple(groups), courses=tuple(courses), warnings=tuple(warnings))
    ticked = record.settings.get("courses", ())
    ticked = tuple(text for text in ticked if lost.isdisjoint(group_selectors(text)))
    return with_setting(with_setting(record, "courses", ticked), "school", folded(name) or None)


def _goes_by_rows(rules: Record) -> bool:
    by_column = any(not chosen.is_by_name for chosen in selectors_in(rules))
    return by_column or not rules.settings.keys().isdisjoint([*settings_of(RowRules), *BY_WORD])


def overruled(record: Record) -> Iterator[tuple[str, str]]:
    """Yield each key by which the student has changed the school's formula, after its group's name.

    An answer about a transcript changes nothing, unless it replaces one that the school gives.
    """
    theirs = school_of(record)
    answers = settings_of(RowRules).keys() & theirs.settings.keys() - {*ADDED_UP, *BY_WORD}
    for key, value in record.settings.items():
        is_rule = key in answers or (key in settings_of(Rules) and key not in PERSONAL)
        if is_rule and value != theirs.settings.get(key):
            yield "", key
    groups = {group.name: group.keys for group in theirs.groups}
    for group in (group for group in record.groups if group.name in groups):
        yield from (
            (group.name, k) for k, v in group.keys.items() if v != groups[group.name].get(k)
        )


def with_school_restored(record: Record) -> Record:
    """Go back to the school's own value wherever the student had overruled it."""
    changed = list(overruled(record))
    for key in (key for group, key in changed if not group):
        record = with_setting(record, key, None)
    names = {group for group, _ in changed}
    groups = (_bare(group) if group.name in names else group for group in record.groups)
    return replace(record, groups=tuple(groups))


def with_school_adopted(record: Record) -> Record:
    """Copy the school's rules in, so that any of them can be removed."""
    record = laid_over(school_of(record), record)
    return with_setting(with_setting(record, "school", None), "ready_made", True)


def _bare(group: GroupEntry) -> GroupEntry:
    return group._replace(keys={"name": group.name})
