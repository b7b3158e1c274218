"""A record, brought up to date with newer transcripts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from diligent.model import values
from diligent.model.checks import CureError, argument
from diligent.model.declaring import with_changes
from diligent.model.names import course_key, term_numbers
from diligent.model.record import CourseEntry, GroupEntry, Record
from diligent.model.remarks import Finding, Findings, LeftOut, Noted
from diligent.plan_file.writing import record_text
from diligent.record import earlier_answers
from diligent.record.changes import changes_between, with_row
from diligent.record.combining import with_settings
from diligent.record.files import File, open_files, split_settings
from diligent.record.joining import Joined, join
from diligent.record.terms import Reading, read_record, read_with, with_questions_put
from diligent.schools.listing import schools
from diligent.schools.overlay import RulesInForce, rules_in_force, selectors_in
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Question
from diligent.text.reading import Source
from diligent.transcripts.doubts import doubts
from diligent.transcripts.row_filters import RowFilters
from diligent.transcripts.selection import Selection, select
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript, read_transcript

NEW = "new"  # in place of a course's number, for a row that is none of the plan's
_ADDED_UP = ("only", "exclude", "repeats", "weights", "courses", "reminders")


@dataclass(frozen=True)
class Update(Noted):
    """The `text` of a plan file that is up to date, and the `changes` that were made to it."""

    text: str
    changes: tuple[Message, ...]
    notes: tuple[Message, ...]


class Updated(NamedTuple):
    """A record with transcripts applied. `filters` are those by which their rows were chosen."""

    record: Record
    changes: list[Message]
    reading: Reading
    filters: RowFilters


def update(plan: File, *files: File, match: Sequence[str] = (), **settings: object) -> Update:
    """Bring a plan file up to date with newer transcripts, in order. No file is written.

    The settings are those of `load`, and are kept in the new plan. A list adds to the plan's own.
    `match` answers a question about which course a row is.
    """
    opened, problems = open_files([plan, *files])
    given, today = split_settings(settings)
    if problems:
        raise InputError(*problems)
    old, *sources = opened
    if (
        not isinstance(old, Record)
        or not sources
        or not all(isinstance(s, Source) for s in sources)
    ):
        raise InputError(Message("update.plan_then_tables"))
    record = with_answers(old, given)
    rules = rules_in_force(record, with_tables=True, is_update=True)
    transcripts = [read_transcript(each, rules) for each in sources if isinstance(each, Source)]
    matches = argument(_matches, "match", match) or {}
    record, changes, reading, _ = apply_transcripts(record, rules, transcripts, today, matches)
    # A bad value would be missing from the new plan. Any other fault of the old one can wait.
    waiting = faults_of(old, reading, today)
    if problems := [p for p in reading.findings.problems if p not in waiting or p in old.findings]:
        raise InputError(*problems)
    return Update(record_text(record), tuple(changes), (*reading.findings.notes, *waiting))


def with_answers(record: Record, given: Record) -> Record:
    """Add settings to a record, beside the answers that it has. A column replaces its role's."""
    record = earlier_answers.with_earlier_answers(record)
    if columns := given.settings.get("column"):
        roles = {pair.key for pair in columns}
        kept = tuple(pair for pair in record.settings.get("column", ()) if pair.key not in roles)
        given = replace(given, settings={**given.settings, "column": (*kept, *columns)})
    return with_settings(record, given, _ADDED_UP)


def faults_of(old: Record, reading: Reading, today: date | None) -> list[Message]:
    """Return the problems of an updated record that it had before, and that no answer settles."""
    before = {(each.kind, each.place) for each in read_record(old, today).findings.problems}
    problems = (each for each in reading.findings.problems if not isinstance(each, Question))
    return [each for each in problems if (each.kind, each.place) in before and len(each.place) > 1]


def apply_transcripts(
    record: Record,
    rules: RulesInForce,
    transcripts: Sequence[Transcript],
    today: date | None,
    matches: Mapping[str, int | None] | None = None,
) -> Updated:
    """Join each transcript's rows to the record's courses, and read what that comes to."""
    off = earlier_answers.switched_off(record)
    transcripts = [_with_rows_off(transcript, off) for transcript in transcripts]
    filters = RowFilters(rules, record, [t for each in transcripts for t in each.tables])
    findings: list[Finding] = [found for each in transcripts for found in each.findings]
    if not all(transcript.tables for transcript in transcripts):
        found = with_questions_put([*record.findings, *rules.findings, *findings], rules)
        return Updated(record, [], Reading(None, rules, [], found), filters)

    # A school may be chosen later, so the cells that any school goes by are kept.
    stored = [*filters.selectors, *(each for s in schools() for each in selectors_in(s.record))]
    selection = select(transcripts, record, rules, filters, today, stored)
    courses, rows = list(record.courses), dict[int, TableRow]()
    for entries in selection.courses:
        joined = _joined(courses, entries, record, rules, selection, filters, matches or {})
        findings += _which_course(joined, entries)
        courses = _merged(
            courses, [e for e in entries if e.id not in joined.unclear], joined, rules
        )
        rows |= {joined.same.get(e.id, e).id: selection.rows[e.id] for e in entries}
    new = _with_selection(replace(record, courses=tuple(courses)), transcripts, selection, filters)

    # The rules have been checked against the tables. From here on they stand, as in a saved plan.
    findings += (f for f in (*filters.findings, *selection.findings) if not isinstance(f, LeftOut))
    standing = rules_in_force(new, with_tables=True, is_update=True)
    standing = replace(
        standing,
        refused=rules.refused,
        findings=rules.findings,
        standing=standing.standing - ({"repeats"} - rules.standing),
    )
    reading = read_with(new, today, standing, RowFilters(standing, new), earlier=findings)
    notes = list(doubts(transcripts, rows, reading.counted, rules, filters, reading.findings))
    term = reading.term and with_changes(reading.term, notes=(*reading.term.notes, *notes))
    reading = reading._replace(
        term=term, findings=Findings([*dict.fromkeys(reading.findings), *notes])
    )
    new = with_unmarked_opened(new, reading)
    return Updated(new, list(changes_between(record, new, reading)), reading, filters)


def with_unmarked_opened(record: Record, reading: Reading) -> Record:
    """Mark as open each course that counts as that, so that a mark typed there is an estimate."""
    opened = {course.id for _, course in reading.counted if course.open}
    courses = (with_changes(e, open=True) if e.id in opened else e for e in record.courses)
    return replace(record, courses=tuple(courses))


def row_label(place: Place) -> str:
    """Return the name by which an answer refers to a row, such as "marks.csv:7"."""
    return ":".join(str(step.name) for step in place)


def _matches(texts: Sequence[str]) -> dict[str, int | None]:
    """Check answers such as "marks.csv:7=3", and return the id of each row's course."""

    def match(text: object) -> tuple[str, int | None]:
        row, _, course = str(text).rpartition("=")
        if not row or not (course == NEW or course.isdecimal()):
            raise CureError("cure.form", form=Message("setting.match_form"))
        return row, None if course == NEW else values.count(course) - 1

    return dict(values.each("match", match, texts))


def _with_rows_off(transcript: Transcript, names: set[str]) -> Transcript:
    off = {row.place: False for row in transcript.rows if names and course_key(row.name) in names}
    return replace(transcript, decisions=off | dict(transcript.decisions))


def _joined(
    courses: list[CourseEntry],
    entries: list[CourseEntry],
    record: Record,
    rules: RulesInForce,
    selection: Selection,
    filters: RowFilters,
    matches: Mapping[str, int | None],
) -> Joined:
    by_id, earlier = (
        {course.id: course for course in courses},
        earlier_answers.earlier_attempts(record),
    )
    told: dict[int, CourseEntry | None] = {}
    for entry in entries if matches or earlier else ():
        if (key := (course_key(entry.name), entry.mark or Fraction(0))) in earlier:
            earlier.remove(key)
            told[entry.id] = None
        elif (number := matches.get(row_label(entry.origin), -1)) is None or number in by_id:
            if number is None or not any(each is by_id[number] for each in told.values()):
                told[entry.id] = None if number is None else by_id[number]

    def claim(entry: CourseEntry) -> tuple[Any, ...]:
        """A course in progress is most likely the latest of the rows that count."""
        counts = not entry.status and not filters.row_left_out(selection.rows[entry.id])
        return counts, term_numbers(entry.term), entry.id

    return join(
        courses, sorted(entries, key=claim, reverse=True) if courses else entries, rules, told
    )


def _which_course(joined: Joined, entries: list[CourseEntry]) -> Iterator[Question]:
    for entry in (each for each in entries if each.id in joined.unclear):
        label, found = row_label(entry.origin), joined.unclear[entry.id]
        yield Question(
            "question.which_course",
            entry.origin,
            setting="match",
            choices=[f"{label}={number}" for number in (*(each.id + 1 for each in found), NEW)],
            name=entry.name,
            row=label,
            courses=list(map(_described, found)),
            answer=Message("question.course_to_fill", row=label),
        )


def _described(entry: CourseEntry) -> Message:
    mark = entry.result if entry.has_result else entry.mark
    state = Message("update.in_progress") if entry.is_waiting else entry.status or mark
    facts = [each for each in (entry.code, entry.term, state) if each not in (None, "")]
    return Message(
        "update.course", number=entry.id + 1, name=entry.name, credits=entry.credits, facts=facts
    )


def _merged(
    courses: list[CourseEntry], entries: list[CourseEntry], joined: Joined, rules: RulesInForce
) -> list[CourseEntry]:
    """Put each row into its course, or add it: last, unless its course has a later attempt."""
    row_of = (
        {course.id: row for row in entries if (course := joined.same.get(row.id))}
        if joined.same
        else {}
    )
    before: dict[int | None, list[CourseEntry]] = {}
    for row in (each for each in entries if each.id not in joined.same):
        later = (
            each.id
            for each in joined.related[row.id]
            if (row_of[each.id].id > row.id if each.id in row_of else _is_later(each, row))
        )
        before.setdefault(next(later, None), []).append(row)
    merged: list[CourseEntry] = []
    for course in courses:
        merged += before.get(course.id, ())
        merged.append(with_row(course, row_of[course.id], rules) if course.id in row_of else course)
    return merged + before.get(None, [])


def _is_later(entry: CourseEntry, row: CourseEntry) -> bool:
    return term_numbers(entry.term) > term_numbers(row.term) > []


def _with_selection(
    record: Record, transcripts: Sequence[Transcript], selection: Selection, filters: RowFilters
) -> Record:
    """Add the contests and the remarks, and drop whatever says who the student is."""
    rows = [row for each in transcripts for row in each.rows if not filters.is_someone_elses(row)]
    names, places = {course_key(row.label) for row in rows}, {row.place for row in rows}
    places -= {row.place for row in selection.rows.values()}
    left_out = [row for row in record.left_out if course_key(row.name) not in names]
    left_out += (row for row in selection.findings.left_out if row.why.place in places)
    contests, first = (
        {each.name for each in record.contests},
        max((g.id for g in record.groups), default=-1) + 1,
    )
    settings, personal = dict(record.settings), filters.about_students()
    for key in settings.keys() & {"only", "exclude"}:
        settings[key] = tuple(each for each in settings[key] if each not in personal)
    settings = {key: value for key, value in settings.items() if value != ()}
    return replace(
        record,
        settings=settings,
        places={key: record.places.get(key) or record.files for key in settings},
        groups=(
            *record.groups,
            *(GroupEntry({"name": g.name}, id=at) for at, g in enumerate(selection.groups, first)),
        ),
        contests=(*record.contests, *(c for c in selection.contests if c.name not in contests)),
        left_out=tuple(left_out),
        warnings=tuple(note for note in record.warnings if note.kind != "app.read_again"),
    )
