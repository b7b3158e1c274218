"""What a curriculum and an exam timetable add to the courses of the other files."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import date
from itertools import chain
from typing import cast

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
    days: dict[Hashable, set[tuple[bool, date]]] = defaultdict(set)  # with whether it is a resit's
    for exam, own in zip(exams, joined[len(courses) :], strict=True):
        for course in own:
            days[course].add((exam.resit, cast(date, exam.date)))
    dated, notes, used = [], [], set[Hashable]()
    for entry, own in zip(courses, joined, strict=False):
        if found := entry.is_waiting and {each for course in own for each in days[course]}:
            used.update(own)
            has_only_resits, _ = min(found)
            *others, day = sorted(when for is_resit, when in found if is_resit == has_only_resits)
            if others := sorted({*others, entry.date or day} - {day}):
                facts = {"day": str(day), "others": list(map(str, others))}
                notes.append(Note("warning.exam_on", name=entry.name, **facts))
            if entry.later:  # its term has come
                entry = with_changes(entry, later=False, open=True, mark=None, points=None)
            entry = with_changes(entry, date=day)
        dated.append(entry)
    pairs = zip(exams, joined[len(courses) :], strict=True)
    if idle := list(dict.fromkeys(exam.name for exam, own in pairs if used.isdisjoint(own))):
        notes.append(Note("warning.exams_of_no_course", names=idle))
    return tuple(dated), notes
