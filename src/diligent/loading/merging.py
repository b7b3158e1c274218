"""Plan files and tables, made into one list of courses and one of contests."""

from collections.abc import Iterator, Sequence
from datetime import date

from attrs import evolve

from diligent.loading.findings import Findings
from diligent.loading.grades import top_points, with_own_grades
from diligent.model.checks import Checks, setting_named
from diligent.model.days import Calendar
from diligent.model.grading import Grading
from diligent.model.group_tree import Tree
from diligent.model.names import CourseNames, course_key
from diligent.model.parts import Contest, Course
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.model.term import empty_means
from diligent.plan_file.reading import PlanFile
from diligent.text.messages import Message, Step
from diligent.text.reading import Source
from diligent.text.spelling import hint
from diligent.transcripts.retakes import Attempt, Retakes
from diligent.transcripts.row_filters import Chooser

_ROWS_SHOWN = 3


def merge_files(
    files: Sequence[PlanFile | Source | None],
    row_rules: RowRules,
    rules: Rules,
    findings: Findings,
    calendar: Calendar | None = None,
    today: date | None = None,
) -> PlanFile | None:
    """None if no term can be made."""
    checks = findings.checks
    grading = with_own_grades(rules.grading, row_rules.grades_with_marks, checks)
    row_rules = _with_retake_mark(row_rules, grading, checks)
    sources, tables = [file for file in files if isinstance(file, Source)], None
    if sources or row_rules.column:  # plan files alone need not wait for these imports
        from diligent.transcripts.exam_dates import DateReader
        from diligent.transcripts.files import Tables

        dates = DateReader(findings, row_rules.date_order, today, are_used=bool(calendar))
        tables = Tables(sources, row_rules, rules, grading, dates, findings)
    if None in files or (tables and not tables.all_read):
        return None

    plans = [file for file in files if isinstance(file, PlanFile)]
    listed = [course.name for plan in plans for course in plan.courses]
    listed += [row.name for plan in plans for row in plan.left_out]
    groups = [group for plan in plans for group in plan.groups]
    chooser = Chooser(tables.tables if tables else (), listed, groups, row_rules, findings)
    merged = PlanFile("", groups=chooser.groups)
    attempts: list[Attempt] = []
    table_attempts = iter(tables.attempts(chooser) if tables else ())
    for file in files:
        if isinstance(file, PlanFile):
            courses = filter(chooser.keeps_course, _distinct(file, row_rules, checks))
            attempts += (Attempt.of(_graded_course(c, grading, checks)) for c in courses)
            merged.contests += file.contests
            findings.left_out += file.left_out
            findings.warnings += file.warnings
        else:
            attempts += next(table_attempts)
    # A lone plan file with no rule about rows lists courses, not attempts.
    about_rows = evolve(row_rules, weights=(), courses=()) != RowRules()
    as_listed = len(files) == 1 and not sources and not about_rows
    settled = Retakes(row_rules, rules, findings).settle(attempts, as_listed)
    findings.counted = {attempt: chooser.placed(attempt, c) for attempt, c in settled.items()}
    merged.courses = list(findings.counted.values())

    names = [course.name for course in merged.courses] + [row.name for row in findings.left_out]
    known = CourseNames(names)
    for name in row_rules.repeats:
        if not known.matching(name):
            checks.key("repeats").add("table.no_such_repeat", name=name, cure=hint(name, names))
    tree = Tree(rules, merged.groups)
    if tables:
        tables.check(findings.counted, chooser)
        contests, undeclared = tables.contests(known, tree)
        merged.groups += undeclared
        merged.contests += contests
    merged.contests = [_graded_contest(contest, grading, checks) for contest in merged.contests]
    if not merged.courses and (sources or any(plan.courses for plan in plans)):
        _nothing_counts([file.name for file in files if file], findings)
        return None
    if row_rules.has_school:
        _warn_of_misfits(merged, rules, findings)
    if not sources:
        _check_for_points(merged.courses, rules, row_rules.has_school, findings)
    elif tables and (empty := empty_means(tree, merged.courses)):
        tables.ask_for_courses(empty, findings.counted)
        return None
    return merged


def _with_retake_mark(rules: RowRules, grading: Grading, checks: Checks) -> RowRules:
    if rules.retake_mark is None:
        return rules
    subject = setting_named("retake_mark")
    mark = checks.key("retake_mark").take(grading.mark_of, subject, rules.retake_mark)
    return evolve(rules, retake_mark=mark)


def _distinct(file: PlanFile, rules: RowRules, checks: Checks) -> Iterator[Course]:
    """A name that stands twice in one plan file is a slip, unless `repeats` has it."""
    repeats, seen = set(map(course_key, rules.repeats)), set()
    for course in file.courses:
        if course.name in seen and course_key(course.name) not in repeats:
            checks.within(*course.place).key("name").add("plan_file.courses_alike")
        else:
            seen.add(course.name)
            yield course


def _graded_course(course: Course, grading: Grading, checks: Checks) -> Course:
    """One that is refused comes back as a stand-in."""
    with checks:
        return course.graded(grading)
    return Course(
        course.name, 1, open=True, group=course.group, date=course.date, source=course.source
    )


def _graded_contest(contest: Contest, grading: Grading, checks: Checks) -> Contest:
    with checks:
        return contest.graded(grading)
    return evolve(contest, prizes=(), enter=None)


def _check_for_points(
    courses: Sequence[Course], rules: Rules, has_school: bool, findings: Findings
) -> None:
    """Marks of 8, 9 and 7 on a ten-point scale would all count for nothing."""
    finished = [course for course in courses if not course.open]
    if (
        (rules.scale or has_school)
        and finished
        and all(course.points is None for course in finished)
    ):
        best = max(finished, key=lambda course: course.mark or 0)
        if best.mark and best.mark <= (top := top_points(rules.grading)):
            checks = findings.checks.within(*best.place).key("mark")
            checks.add("model.marks_like_points", limit=top, mark=best.mark)


def _warn_of_misfits(merged: PlanFile, rules: Rules, findings: Findings) -> None:
    """What a school's formula was not made for."""
    groups = [each.name for each in merged.groups if each.bonuses or _has_a_limit(each)]
    if groups and (outside := [each.name for each in merged.contests if each.group is None]):
        findings.warn("school.outside_groups", names=outside, groups=groups)
    in_points = rules.grading.bands or any(each.points is not None for each in merged.courses)
    if in_points and not rules.points:
        findings.warn("school.other_scale")


def _has_a_limit(group: Group) -> bool:
    return (group.bonus_cap, group.score_cap, group.max_contests) != (None, None, None)


def _nothing_counts(names: list[str], findings: Findings) -> None:
    place = tuple(Step("file", name) for name in names)
    rows = [
        Message("common.aside", text=row.name, aside=row.why.at(()))
        for row in findings.left_out[:_ROWS_SHOWN]
    ]
    kind = "table.all_left_out" if rows else "table.none_listed"
    findings.refuse(kind, place, rows=rows, more=findings.warnings)
