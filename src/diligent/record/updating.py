"""Transcripts applied to a record: for one reading of it, or to keep it up to date."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import NamedTuple

from diligent.model.contests import Prize
from diligent.model.declaring import with_changes
from diligent.model.group_tree import Tree
from diligent.model.names import course_key
from diligent.model.record import ContestEntry, CourseEntry, GroupEntry, Record, next_id
from diligent.model.remarks import Finding, Findings, LeftOut
from diligent.record import earlier_answers
from diligent.record.changes import changes_between
from diligent.record.combining import with_settings
from diligent.record.merging import Matches, merge_rows
from diligent.record.merging import row_label as row_label
from diligent.record.other_lists import with_exam_dates, without_settled_courses
from diligent.record.terms import Reading, read_record, read_with, with_questions_put
from diligent.schools.listing import schools
from diligent.schools.overlay import RulesInForce, rules_in_force, selectors_in
from diligent.text.messages import Message, Question
from diligent.text.reading import Source
from diligent.transcripts.doubts import doubts
from diligent.transcripts.row_filters import RowFilters
from diligent.transcripts.selection import Selection, select
from diligent.transcripts.table import TableRow
from diligent.transcripts.transcript import Transcript, read_transcript

_ADDED_UP = ("only", "exclude", "repeats", "weights", "courses", "reminders")


class Updated(NamedTuple):
    """A record with transcripts applied. `filters` are those by which their rows were chosen."""

    record: Record
    changes: list[Message]
    reading: Reading
    filters: RowFilters


def read_with_tables(
    record: Record, files: Sequence[Record | Source], today: date | None
) -> Reading:
    """Read tables beside the plan files that make up a record. Courses keep the files' order."""
    rules = rules_in_force(record, with_tables=True)
    transcripts = [read_transcript(file, rules) for file in files if isinstance(file, Source)]
    if any(entry.imported for entry in record.courses):  # so the tables are newer transcripts
        return apply_transcripts(record, rules, transcripts, today).reading
    if not all(transcript.is_read for transcript in transcripts):
        return _unread(record, rules, transcripts)

    filters = _filters_for(record, rules, transcripts)
    selection = select(transcripts, record, rules, filters, today)
    selection, settled = without_settled_courses(selection, record, rules)
    typed, read = iter(record.courses), iter(selection.courses)
    courses: list[CourseEntry] = []
    for file in files:
        courses += next(read) if isinstance(file, Source) else islice(typed, len(file.courses))
    dated, of_exams = with_exam_dates(courses, selection.exams)
    record = replace(record, courses=dated, contests=record.contests + selection.contests)
    filters.groups += selection.groups
    findings = [*_findings_of(transcripts), *selection.findings, *settled, *of_exams]
    reading = read_with(record, today, rules, filters, selection.rows, findings)
    return _with_doubts(reading, transcripts, selection.rows, rules, filters)


def apply_transcripts(
    record: Record,
    rules: RulesInForce,
    transcripts: Sequence[Transcript],
    today: date | None,
    matches: Matches | None = None,
) -> Updated:
    """Join each transcript's rows to the record's courses, and read what that comes to.

    Nothing is raised: the reading's findings have every question and problem.
    """
    transcripts = [earlier_answers.with_rows_off(each, record) for each in transcripts]
    filters = _filters_for(record, rules, transcripts)
    if not all(transcript.is_read for transcript in transcripts):
        return Updated(record, [], _unread(record, rules, transcripts), filters)

    # A school may be chosen later, so the cells that any school goes by are kept.
    of_schools = [chosen for each in schools() for chosen in selectors_in(each.record)]
    selection = select(transcripts, record, rules, filters, today, filters.selectors + of_schools)
    selection, settled = without_settled_courses(selection, record, rules)
    merged = merge_rows(record, selection, rules, filters, matches or {})
    dated, of_exams = with_exam_dates(merged.courses, selection.exams)
    new = _with_contests(_with_courses(record, dated, rules), selection)
    new = _with_remarks(new, transcripts, selection, filters)
    new = _without_student(new, filters)

    # Each entry that is left out says so when the new record is read.
    of_rows = [each for each in selection.findings if not isinstance(each, LeftOut)]
    findings = [*_findings_of(transcripts), *merged.findings, *filters.findings, *of_rows]
    findings += (*settled, *of_exams)
    empty = (each for each in transcripts if not (each.rows or each.timetables))
    findings += (Message("table.only_header", each.tables[0].place) for each in empty)
    reading = _read_as_saved(new, today, rules, findings)
    reading = _with_doubts(reading, transcripts, merged.rows, rules, filters)
    new = _with_open_courses_marked(new, reading)
    changes = changes_between(record, read_record(record, today), new, reading)
    return Updated(new, changes, reading, filters)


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
    problems = [each for each in reading.findings.problems if not isinstance(each, Question)]
    if not problems:
        return []
    before = {(each.kind, each.place) for each in read_record(old, today).findings.problems}
    return [each for each in problems if (each.kind, each.place) in before and len(each.place) > 1]


def _filters_for(
    record: Record, rules: RulesInForce, transcripts: Sequence[Transcript]
) -> RowFilters:
    return RowFilters(rules, record, [table for each in transcripts for table in each.tables])


def _findings_of(transcripts: Sequence[Transcript]) -> list[Finding]:
    return [finding for transcript in transcripts for finding in transcript.findings]


def _unread(record: Record, rules: RulesInForce, transcripts: Sequence[Transcript]) -> Reading:
    """Report a file with no table. Without its courses, any further problem could be false."""
    findings = [*record.findings, *rules.findings, *_findings_of(transcripts)]
    return Reading(None, rules, [], with_questions_put(findings, rules))


def _with_doubts(
    reading: Reading,
    transcripts: Sequence[Transcript],
    rows: Mapping[int, TableRow],
    rules: RulesInForce,
    filters: RowFilters,
) -> Reading:
    notes = list(doubts(transcripts, rows, reading.counted, rules, filters, reading.findings))
    term = reading.term and with_changes(reading.term, notes=(*reading.term.notes, *notes))
    return reading._replace(term=term, findings=Findings([*reading.findings, *notes]))


def _read_as_saved(
    record: Record, today: date | None, checked: RulesInForce, findings: list[Finding]
) -> Reading:
    """Read a new record, whose rules stand now that they are `checked` against the tables."""
    rules = rules_in_force(record, with_tables=True, is_update=True)
    standing = rules.standing
    if "repeats" not in checked.standing:  # its names are checked only once the rows are entries
        standing -= {"repeats"}
    rules = replace(rules, refused=checked.refused, findings=checked.findings, standing=standing)
    reading = read_with(record, today, rules, RowFilters(rules, record), earlier=findings)
    return reading._replace(findings=Findings(dict.fromkeys(reading.findings)))


def _with_courses(record: Record, courses: tuple[CourseEntry, ...], rules: RulesInForce) -> Record:
    """Replace the courses. A lift follows a course that has been renamed.

    A prize that is won has lifted the attempt of its day, and lifts no later one of that name.
    """
    old = {entry.id: course_key(entry.name) for entry in record.courses}
    names = {old[e.id]: e.name for e in courses if e.id in old and old[e.id] != course_key(e.name)}
    taken_again = {course_key(e.name) for e in courses if e.id not in old and e.is_waiting}
    taken_again &= {old[e.id] for e in courses if e.id in old and not e.is_waiting}
    tree = Tree(rules.rules, rules.groups)

    def followed(contest: ContestEntry) -> Iterator[Prize]:
        won = tree.position_of(contest.won, contest)
        for at, prize in enumerate(contest.prizes):
            spent = taken_again if prize.won or at == won else ()
            lifts = ((name, mark) for name, mark in prize.lifts if course_key(name) not in spent)
            yield with_changes(
                prize, lifts=tuple((names.get(course_key(n), n), m) for n, m in lifts)
            )

    contests = (with_changes(c, prizes=tuple(followed(c))) for c in record.contests)
    return replace(record, courses=courses, contests=tuple(contests))


def _with_contests(record: Record, selection: Selection) -> Record:
    """Add the contests that are new, and the groups that only they name."""
    names = {contest.name for contest in record.contests}
    contests = [contest for contest in selection.contests if contest.name not in names]
    numbered = enumerate(selection.groups, next_id(record.groups))
    groups = [GroupEntry({"name": group.name}, id=number) for number, group in numbered]
    return replace(record, contests=(*record.contests, *contests), groups=(*record.groups, *groups))


def _with_remarks(
    record: Record, transcripts: Sequence[Transcript], selection: Selection, filters: RowFilters
) -> Record:
    """Replace the remarks that the rows outdate. A row that gives no entry leaves one."""
    rows = [row for each in transcripts for row in each.rows if not filters.is_someone_elses(row)]
    no_entry = {row.place for row in rows} - {row.place for row in selection.rows.values()}
    added = [row for row in selection.findings.left_out if row.why.place in no_entry]
    record = earlier_answers.without_remarks_on(record, rows)
    return replace(record, left_out=(*record.left_out, *added))


def _without_student(record: Record, filters: RowFilters) -> Record:
    """Drop the selectors that choose a student, since they hold a name or a number."""
    settings, personal = dict(record.settings), filters.about_students()
    for key in settings.keys() & {"only", "exclude"}:
        settings[key] = tuple(chosen for chosen in settings[key] if chosen not in personal)
    settings = {key: value for key, value in settings.items() if value != ()}
    places = {key: record.places.get(key) or record.files for key in settings}
    return replace(record, settings=settings, places=places)


def _with_open_courses_marked(record: Record, reading: Reading) -> Record:
    """Mark each course that counts as open, so that a mark which is typed there is an estimate."""
    opened = {course.id for _, course in reading.counted if course.open}
    courses = (with_changes(e, open=True) if e.id in opened else e for e in record.courses)
    return replace(record, courses=tuple(courses))
