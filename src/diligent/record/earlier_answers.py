"""The answers in a plan that was saved with only what they came to, made into rules again.

`dumps`, and the app before it kept a transcript's rows, write the courses that count and a remark
on each row that does not. Without the rules behind those remarks, a newer transcript would bring
those rows back.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from diligent.model.names import course_key
from diligent.model.record import CourseEntry, Record, next_id
from diligent.record.combining import given_outright
from diligent.schools.overlay import rules_in_force, settings_over
from diligent.text.messages import Message
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript

_BY_KIND = ("left_out.filtered", "left_out.kind_off")
_CUTS = {
    "warning.retake_cut": ("retake_mark", "ceiling"),
    "warning.retake_ceiling": ("retake_mark", "ceiling"),
    "warning.retake_points": ("retake_points", "points"),
}
_RETAKES = {f"left_out.not_the_{rule}": rule for rule in ("best", "last", "first")}


def with_earlier_answers(record: Record) -> Record:
    """Add each rule that a record's remarks show, and that neither it nor its school has."""
    if any(entry.imported for entry in record.courses):  # it has kept its answers since then
        return record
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
    return _with_retaken_attempts(replace(record, settings=settings, places=places))


def _with_retaken_attempts(record: Record) -> Record:
    """Put back each attempt that gave way to a retake in progress, since it may count after all."""
    courses, left_out = list(record.courses), list(record.left_out)
    for row in (row for row in record.left_out if row.why.kind == "left_out.being_retaken"):
        alike = (at for at, e in enumerate(courses) if course_key(e.name) == course_key(row.name))
        at = max(alike, default=None)
        if at is not None:
            keys = {key: getattr(courses[at], key) for key in ("credits", "weight", "group")}
            keys |= {"id": next_id(courses), "mark": row.why.values["mark"], "imported": True}
            courses.insert(at, CourseEntry(name=row.name, **keys, source=record.files))
            left_out.remove(row)
    return replace(record, courses=tuple(courses), left_out=tuple(left_out))


def with_rows_off(transcript: Transcript, record: Record) -> Transcript:
    """Switch off the rows of each course that the student left out by itself."""
    names = {course_key(r.name) for r in record.left_out if r.why.kind == "left_out.switched_off"}
    names -= {course_key(entry.name) for entry in record.courses}
    off = {row.place: False for row in transcript.rows if names and course_key(row.name) in names}
    return replace(transcript, decisions=off | dict(transcript.decisions))


def without_remarks_on(record: Record, rows: Sequence[TableRow]) -> Record:
    """Drop the remarks that these rows take the place of, and those on an earlier file."""
    listed = {course_key(row.label) for row in rows}
    marked = {course_key(row.label) for row in rows if row.text("mark") or row.text("points")}

    def is_outdated(note: Message) -> bool:
        if "name" in note.values:
            return course_key(str(note.values["name"])) in marked
        return note.kind.partition(".")[0] == "warning" or note.kind == "app.read_again"

    return replace(
        record,
        left_out=tuple(row for row in record.left_out if course_key(row.name) not in listed),
        warnings=tuple(note for note in record.warnings if not is_outdated(note)),
    )


def earlier_attempts(record: Record) -> set[tuple[str, Fraction]]:
    """Return the key of the name, and the mark, of each attempt that gave way to another."""
    rows = (row for row in record.left_out if row.why.kind in _RETAKES)
    return {(course_key(row.name), Fraction(row.why.values["mark"])) for row in rows}


def _words(value: object) -> str:
    """Return a cell's text. A message in its place says that it was empty, or was the name."""
    return value if isinstance(value, str) else ""
