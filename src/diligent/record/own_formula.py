"""The formula of a school that is not listed: a mean, and a bonus that may have several kinds."""

from dataclasses import replace

from diligent.model.declaring import with_changes
from diligent.model.record import GroupEntry, Record, next_id
from diligent.record.school_rules import school_of, school_record, with_school, with_setting
from diligent.schools.overlay import ADDED_UP, BY_WORD
from diligent.text.voice import LANGUAGES, Voice

_OF_A_FORMULA = (
    *("mean_factor", "base_score", "convert", "score_cap"),
    *("bonus_cap", "max_contests", "min_mean"),
)


def with_own_formula(record: Record, language: str) -> Record:
    """Leave any school. If there are no groups then, put the contests in one for the bonus."""
    record = with_school(record, "")
    if record.groups:
        return record
    name = Voice(language).say("starter.bonus_group")
    group = GroupEntry({"name": name}, id=next_id(record.groups))
    contests = (with_changes(contest, group=name) for contest in record.contests)
    return replace(record, groups=(group,), contests=tuple(contests))


def with_school_in_place(record: Record, name: str) -> Record:
    """Choose a school in place of a formula that was given without one, as an example's is."""
    if not name or "school" in record.settings:
        return with_school(record, name)
    theirs = school_record(name).settings.keys() - {*ADDED_UP, *BY_WORD}
    for key in (*_OF_A_FORMULA, *theirs):
        record = with_setting(record, key, None)
    bonus = [Voice(language).say("starter.bonus_group") for language in LANGUAGES]
    gone = {g.name for g in record.groups if g.name in bonus or g.keys.get("within") in bonus}
    contests = (with_changes(c, group=None) if c.group in gone else c for c in record.contests)
    groups = (group for group in record.groups if group.name not in gone)
    return with_school(replace(record, groups=tuple(groups), contests=tuple(contests)), name)


def with_rules_in_place(record: Record, rules: Record) -> Record:
    """Take someone else's rules and groups. Answers about a transcript stay, unless they differ.

    A contest whose group is gone still names it, so that the student is asked where it belongs.
    """
    record = with_school_in_place(record, rules.settings.get("school", ""))
    for key in (*_OF_A_FORMULA, "ready_made", *rules.settings):
        record = with_setting(record, key, rules.settings.get(key))
    groups = (g._replace(id=at) for at, g in enumerate(rules.groups, next_id(record.groups)))
    names = {group.name for group in (*rules.groups, *school_of(rules).groups)}
    courses = (c if c.group in names else with_changes(c, group=None) for c in record.courses)
    return replace(record, groups=tuple(groups), courses=tuple(courses))
