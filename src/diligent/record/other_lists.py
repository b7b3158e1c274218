"""What a curriculum and an exam timetable add to the courses of the other files."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain

from diligent.model.declaring import with_changes
from diligent.model.names import code_key
from diligent.model.record import CourseEntry, Record
from diligent.model.remarks import Findings, LeftOut, Note, leave_out
from diligent.record.joining import courses_of, is_passed_once
from diligent.schools.overlay import RulesInForce
from diligent.transcripts.selection import Selection


def without_settled_courses(
    selection: Selection, record: Record, rules: RulesInForce
) -> tuple[Selection, list[LeftOut]]:
    """Drop each row of a list with no marks whose course is passed, or is put off till later."""
    rows = list(chain.from_iterable(selection.courses))
    listed = [
        entry
        for entry in rows
        if (row := selection.rows[entry.id]).table.is_curriculum
        and not (entry.open or entry.counts or entry.resit or row.is_later)
    ]
    if not listed:
        return selection, []
    ids = {entry.id for entry in listed}
    others = [*record.courses, *(entry for entry in rows if entry.id not in ids)]
    courses = courses_of([*listed, *others])
    passed, later = set[Hashable](), set[Hashable]()
    for entry, own in zip(others, courses[len(listed) :], strict=True):
        passed.update(own if is_passed_once(entry, rules) else ())
        later.update(own if entry.later and not entry.has_result else ())
    dropped = {}
    for entry, own in zip(listed, courses, strict=False):
        if passed.issuperset(own):
            dropped[entry.id] = leave_out(entry.name, "left_out.passed_already", entry.origin)
        elif later.issuperset(own) and not (entry.date or entry.later):
            dropped[entry.id] = leave_out(entry.name, "left_out.is_later", entry.origin)
    places = {row.why.place for row in dropped.values()}
    findings = (
        f for f in selection.findings if not (isinstance(f, LeftOut) and f.why.place in places)
    )
    return selection._replace(
        courses=[[e for e in entries if e.id not in dropped] for entries in selection.courses],
        findings=Findings(findings),
    ), list(dropped.values())


def with_exam_dates(
    courses: Sequence[CourseEntry], exams: Sequence[CourseEntry]
) -> tuple[tuple[CourseEntry, ...], list[Note]]:
    """Give each course with no result the date of its last exam. A resit's is a last resort."""
    if not exams:
        return tuple(courses), []
    codes = {code_key(entry.code) for entry in courses}
    # A timetable may add a class's number to the code, so one that no course has says nothing.
    exams = [e if code_key(e.code) in codes else with_changes(e, code="") for e in exams]
    joined = courses_of([*courses, *exams])
    of_course: dict[Hashable, list[CourseEntry]] = defaultdict(list)
    for exam, own in zip(exams, joined[len(courses) :], strict=True):
        for course in own:
            of_course[course].append(exam)
    dated, notes, used = [], [], set[int]()
    for entry, own in zip(courses, joined, strict=False):
        found = [exam for course in own for exam in of_course[course]] if entry.is_waiting else []
        used.update(map(id, found))
        if found:
            finals = [exam for exam in found if not exam.resit] or found
            *others, day = sorted({exam.date for exam in finals if exam.date})
            if others := sorted({*others, entry.date or day} - {day}):
                days = {"day": str(day), "others": list(map(str, others))}
                notes.append(Note("warning.exam_on", name=entry.name, **days))
            if entry.later:  # its term has come
                entry = with_changes(entry, later=False, open=True, mark=None, points=None)
            entry = with_changes(entry, date=day)
        dated.append(entry)
    if idle := list(dict.fromkeys(exam.name for exam in exams if id(exam) not in used)):
        notes.append(Note("warning.exams_of_no_course", names=idle))
    return tuple(dated), notes
