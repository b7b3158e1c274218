"""Several plan files and the settings that are given outright, made into one record."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Any

from diligent.model.checks import Checks, setting_named, shown
from diligent.model.declaring import with_changes
from diligent.model.record import SETTINGS, Record, next_id
from diligent.model.remarks import Findings
from diligent.schools.overlay import BY_WORD, settings_over
from diligent.text.messages import Message
from diligent.text.numerals import plain
from diligent.text.spelling import folded, hint


def given_outright(settings: Mapping[str, object], others: Iterable[str] = ()) -> Record:
    """Check flags or keywords, and return them as a record. None means not given.

    One that is unknown may be a misspelling of the `others` that the caller takes.
    """
    checks, checked = Checks(), dict[str, Any]()
    given = {key: value for key, value in settings.items() if value is not None}
    for key, value in given.items():
        if key not in SETTINGS:
            checks.add("plan_file.unknown_setting", key=key, cure=hint(key, [*SETTINGS, *others]))
        elif (
            valid := checks.key(key).take(SETTINGS[key].check, setting_named(key), value)
        ) is not None:
            checked[key] = valid
    places = dict.fromkeys(given.keys() & SETTINGS.keys(), ())
    return Record(settings=checked, places=places, findings=Findings(checks.problems))


def with_settings(record: Record, given: Record, added: Sequence[str] = ()) -> Record:
    """Lay settings over a record's own. A list replaces the record's, unless it is `added`."""
    own = dict(record.settings)
    if "weights" in given.settings and "weights" not in added:
        own.pop("weights", None)
    if "hours" in given.settings:  # they are for this very plan, and none of them is spent
        own.pop("hours_from", None)
        own.pop("ask", None)
    settings = settings_over(own, given.settings, added)
    if "hours" in own and given.settings.keys() & {"target", "hours", "ask"} == {"target"}:
        settings["ask"] = "target"
    dropped = record.settings.keys() - settings.keys()
    places = {key: place for key, place in record.places.items() if key not in dropped}
    findings = Findings([*record.findings, *given.findings])
    return replace(
        record,
        settings=settings,
        places=dict.fromkeys(settings, ()) | places | dict(given.places),
        findings=findings,
    )


def combined(records: Sequence[Record], given: Record) -> Record:
    """Make one record of several, with settings that beat theirs.

    The rules of a ready-made file lie under all the others, and need not agree with them.
    """
    said = given.settings.get("ready_made")
    bases = [r for r in records if (r.settings.get("ready_made") if said is None else said)]
    own = [record for record in records if not any(record is base for base in bases)]
    settings, places = dict[str, Any](), dict[str, Any]()
    for record in reversed(own):
        settings, places = settings_over(record.settings, settings, ()), {**places, **record.places}
    whole = Record(
        files=tuple(step for record in records for step in record.files),
        settings=settings,
        places=places,
        comments=_joined_comments(records),
        courses=_numbered([record.courses for record in records]),
        groups=tuple(group for record in own for group in record.groups),
        contests=_numbered([record.contests for record in records]),
        left_out=tuple(row for record in records for row in record.left_out),
        warnings=tuple(note for record in records for note in record.warnings),
        bases=tuple(reversed(bases)),
        findings=Findings([*(f for r in records for f in r.findings), *_disagreements(own, given)]),
    )
    whole = with_settings(whole, given)
    settings = {key: value for key, value in whole.settings.items() if key != "ready_made"}
    places = {key: place for key, place in whole.places.items() if key != "ready_made"}
    return replace(whole, settings=settings, places=places)


def _numbered(lists: list[tuple[Any, ...]]) -> tuple[Any, ...]:
    """Join lists of entries. Those of the first keep their ids."""
    first, *others = lists or [()]
    ids = count(next_id(first))
    return (*first, *(with_changes(entry, id=next(ids)) for each in others for entry in each))


def _joined_comments(records: Sequence[Record]) -> dict[str, str]:
    sections = {section for record in records for section in record.comments}
    return {s: "\n".join(filter(None, (r.comments.get(s) for r in records))) for s in sections}


def _disagreements(records: Sequence[Record], given: Record) -> Iterator[Message]:
    """Refuse each setting that two files give different values, unless it is given outright."""
    settled, first = dict(_single_values(given)), dict[tuple[str, str], tuple[Any, Message]]()
    for record in records:
        for (key, word), value in _single_values(record):
            what = plain(value) if isinstance(value, Fraction) else shown(value)
            here = Message("common.in", what=what, where=record.files[0].name)
            agreed, there = first.setdefault((key, word), (value, here))
            if agreed != value and (key, word) not in settled:
                name = Message("common.grade", word=word) if word else key
                yield Message("plan_file.files_disagree", name=name, one=there, other=here)


def _single_values(record: Record) -> Iterator[tuple[tuple[str, str], Any]]:
    """Yield each setting by its key and, where each word is a setting of its own, that word."""
    for key, value in record.settings.items():
        words = value if key in BY_WORD else [("", value)]
        yield from (((key, folded(word)), each) for word, each in words)
