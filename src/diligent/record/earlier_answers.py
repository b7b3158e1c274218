"""The answers in a plan that was saved with only what they came to, made into rules again.

`dumps`, and the app before it kept a transcript's rows, write the courses that count and a remark
on each row that does not. Without the rules behind those remarks, a newer transcript would bring
those rows back.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from diligent.model.names import course_key
from diligent.model.record import Record
from diligent.record.combining import given_outright
from diligent.schools.overlay import rules_in_force, settings_over

_BY_KIND = ("left_out.filtered", "left_out.kind_off")
_CUTS = {
    "warning.retake_cut": ("retake_mark", "ceiling"),
    "warning.retake_ceiling": ("retake_mark", "ceiling"),
    "warning.retake_points": ("retake_points", "points"),
}
_RETAKES = {f"left_out.not_the_{rule}": rule for rule in ("best", "last", "first")}
_EARLIER = (*_RETAKES, "left_out.being_retaken")


def with_earlier_answers(record: Record) -> Record:
    """Add each rule that a record's remarks show, and that neither it nor its school has."""
    shown: dict[str, Any] = {}
    excluded = []
    for why in (row.why for row in record.left_out):
        if why.kind in _RETAKES:
            shown["retakes"] = _RETAKES[why.kind]
        elif why.kind in _BY_KIND:
            header, text = why.values["header"], why.values["text"]
            excluded.append(f"{_words(header) or 'name'}={_words(text)}")
    for note in record.warnings:
        if note.kind in _CUTS:
            key, value = _CUTS[note.kind]
            shown[key] = note.values[value]
    in_force = rules_in_force(record, with_tables=True).settings
    shown = {key: value for key, value in shown.items() if key not in in_force}
    if excluded and not in_force.keys() & {"only"}:
        shown["exclude"] = excluded
    settings = settings_over(given_outright(shown).settings, record.settings)
    places = dict.fromkeys(settings, record.files) | dict(record.places)
    return replace(record, settings=settings, places=places)


def switched_off(record: Record) -> set[str]:
    """Return the keys of the names that the student left out one by one."""
    off = (row.name for row in record.left_out if row.why.kind == "left_out.switched_off")
    return set(map(course_key, off)) - {course_key(entry.name) for entry in record.courses}


def earlier_attempts(record: Record) -> set[tuple[str, Fraction]]:
    """Return the key of the name, and the mark, of each attempt that gave way to another."""
    rows = (row for row in record.left_out if row.why.kind in _EARLIER)
    return {(course_key(row.name), Fraction(row.why.values["mark"])) for row in rows}


def _words(value: object) -> str:
    """Return a cell's text. A message in its place says that it was empty, or was the name."""
    return value if isinstance(value, str) else ""
