"""The term that a record comes to on one day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from diligent.model.checks import Checks
from diligent.model.contests import Contest
from diligent.model.courses import Course
from diligent.model.days import Calendar
from diligent.model.declaring import key_at_fault, valid_part, with_changes
from diligent.model.estimates import Estimate, won_start
from diligent.model.group_tree import Tree
from diligent.model.names import CourseNames
from diligent.model.record import SECTIONS, Record
from diligent.model.remarks import Finding, Findings, Note
from diligent.model.rules import Group
from diligent.model.term import Term, empty_means
from diligent.record.counting import Counted, counted_courses
from diligent.record.lower_is_better import fails_are_highest, unplanned
from diligent.record.results import NOT_OPEN, settled_contest
from diligent.schools.overlay import RulesInForce, rules_in_force
from diligent.text.errors import InputError
from diligent.text.messages import Message, Question
from diligent.text.spelling import as_known, folded, hint
from diligent.transcripts.row_filters import RowFilters

if TYPE_CHECKING:
    from diligent.transcripts.table import TableRow

_ROWS_SHOWN = 3
_NO_DATE = ("warning.dates_unread", "warning.exams_of_no_course")  # why no exam has one


class Reading(NamedTuple):
    """What a record comes to. Where there are problems, any `term` has only what is valid."""

    term: Term | None
    rules: RulesInForce
    counted: list[Counted]
    findings: Findings

    def checked_term(self) -> Term:
        """Return the term, or raise every problem."""
        if problems := self.findings.problems:
            raise InputError(*problems)
        assert self.term
        return self.term


def term_for(record: Record, today: date | None) -> Term:
    """Return the term that a record comes to. With no day, the term goes by the computer's."""
    return read_record(record, today).checked_term()


def read_record(record: Record, today: date | None) -> Reading:
    rules = rules_in_force(record)
    return read_with(record, today, rules, RowFilters(rules, record))


def read_with(
    record: Record,
    today: date | None,
    rules: RulesInForce,
    filters: RowFilters,
    selected: "Mapping[int, TableRow] | None" = None,
    earlier: Sequence[Finding] = (),
) -> Reading:
    """Read a record to which tables have added the `selected` rows, with `earlier` findings."""
    if "school" in rules.refused:  # without its groups and rules, any other problem could be false
        return Reading(None, rules, [], Findings([*record.findings, *rules.findings]))
    if rules.rules.lower_is_better or fails_are_highest(record.courses, rules.rules):
        record, rules = unplanned(record, rules)
    counted, of_courses = counted_courses(record, rules, filters, selected or {})
    courses, checks = [each.course for each in counted], Checks()
    tree = Tree(rules.rules, filters.groups)
    contests = [settled_contest(each, rules.grading, tree, checks) for each in record.contests]
    calendar = _calendar(rules, checks)
    if calendar:
        contests = [_with_entry_over(each, today or date.today()) for each in contests]
    found = Findings(
        [
            *(*record.findings, *rules.findings, *filters.findings, *earlier, *of_courses),
            *checks.problems,
            *_unknown_repeats(record, rules, Findings(earlier)),
            *_misfits(record, courses, rules, filters.groups),
            *_guessed_marks(counted),
        ]
    )
    rows = {**filters.rows, **(selected or {})}
    term = None
    if not courses and not found.unread and (record.courses or rules.with_tables):
        problems = [_nothing_counts(record, found)]
    elif rows and not found.unread and (empty := empty_means(tree, courses)):
        problems = list(_which_courses(empty, [rows[c.id] for c in courses if c.id in rows]))
    else:
        objective, stored = replace(record, settings=rules.settings), set(map(str, record.warnings))
        usual = "hours" if "hours" in rules.settings else "target"
        is_for_target = rules.settings.get("ask", usual) == "target"
        with (checks := Checks()):
            term = Term(
                courses,
                contests,
                groups=filters.groups,
                rules=rules.rules,
                hours=objective.hours_left,
                target=rules.settings.get("target") if is_for_target else None,
                cutoff=rules.settings.get("cutoff"),
                calendar=calendar,
                today=today,
                left_out=found.left_out,
                warnings=[
                    *record.warnings,
                    *(n for n in found.notes if not stored or str(n) not in stored),
                ],
                source=record.files,
                _unread=found.unread if found.problems else None,
            )
            term = _with_awaited_marks(term, counted)
        problems = [each for each in checks.problems if not _follows(each, found.problems)]
        if any(each.kind == "model.no_end" for each in problems):
            problems += (Message(n.kind, **n.values) for n in found.notes if n.kind in _NO_DATE)
    return Reading(term, rules, counted, with_questions_put([*found, *problems], rules))


def _with_entry_over(contest: Contest, today: date) -> Contest:
    """Drop the decision to enter a contest whose day has come. A note then asks for its result."""
    is_over = contest.enter and contest.date and contest.date <= today
    return with_changes(contest, enter=None) if is_over else contest


def _follows(problem: Message, earlier: Sequence[Message]) -> bool:
    """Say whether a term's problem is only the lack of a value that was refused."""
    if problem.kind == "model.no_end":  # any exam's or contest's date would give it one
        return any(key_at_fault(each.place) in ("date", "end", "") for each in earlier)
    return bool(problem.place) and any(each.place == problem.place for each in earlier)


def with_questions_put(findings: Sequence[Finding], rules: RulesInForce) -> Findings:
    """Give each question the answers so far. One whose answer was refused is not asked again."""
    kept = [f for f in findings if not (isinstance(f, Question) and f.setting in rules.refused)]
    for each in kept:
        if isinstance(each, Question) and each.setting != "grades":
            given = rules.settings.get(each.setting)
            each.given = tuple(map(str, given)) if isinstance(given, tuple) else ()
    return Findings(kept)


def _calendar(rules: RulesInForce, checks: Checks) -> Calendar | None:
    if not rules.has_calendar:
        return None
    declared, settings = SECTIONS["calendar"], rules.settings
    keys = {each.argument: settings[key] for key, each in declared.items() if key in settings}
    places = [rules.places[key] for key in ("end", *declared, "calendar") if key in rules.places]
    if "free" not in rules.places:
        checks.within(*next(filter(None, places), ())).key("free").add("plan_file.no_free")
    place = places[0] if "end" in keys else next(filter(None, places), ())
    return valid_part(Calendar, {"free": 0} | keys, place, checks)


def _unknown_repeats(record: Record, rules: RulesInForce, earlier: Findings) -> Iterator[Message]:
    if not rules.rows.repeats or "repeats" in rules.standing:
        return
    names = [*record.names, *earlier.unread, *(row.name for row in earlier.left_out)]
    known, place = CourseNames(names), Checks().key("repeats").place
    for name in rules.rows.repeats:
        if not known.matching(name):
            yield Message("table.no_such_repeat", place, name=name, cure=hint(name, names))


def _misfits(
    record: Record, courses: Sequence[Course], rules: RulesInForce, groups: Sequence[Group]
) -> Iterator[Message]:
    """Point out what a scale or a school's formula was not made for."""
    formula, finished = rules.rules, [course for course in courses if course.is_finished]
    has_points = any(course.points is not None for course in courses)
    # Marks of 8, 9 and 7 on a ten-point scale would all count for nothing. A table is asked that.
    if (
        (formula.scale or rules.has_school)
        and finished
        and not has_points
        and not rules.with_tables
    ):
        best, top = max(finished, key=lambda c: c.mark or 0), formula.grading.top_points
        if best.mark and best.mark <= top:
            place = Checks(best.place).key("mark").place
            yield Message("model.marks_like_points", place, limit=top, mark=best.mark)
    if not rules.has_school:
        return
    limited = [group.name for group in groups if group.bonuses or _has_a_limit(group)]
    if limited and (outside := [each.name for each in record.contests if each.group is None]):
        yield Note("school.outside_groups", names=outside, groups=limited)
    if (formula.grading.bands or has_points) and not formula.points:
        yield Note("school.other_scale")
    yield from _overlaid_by_mistake(rules, groups)


def _overlaid_by_mistake(rules: RulesInForce, groups: Sequence[Group]) -> Iterator[Note]:
    """Point out where the student's groups may not lie over the school's as they meant."""
    in_use = {folded(text) for group in groups for text in group.courses}
    for group in groups:
        theirs = (each.keys for each in rules.ready_made_groups if each.name == group.name)
        selectors = dict.fromkeys(text for keys in theirs for text in keys.get("courses", ()))
        if dropped := [text for text in selectors if folded(text) not in in_use]:
            yield Note("school.dropped_selectors", group=group.name, selectors=dropped)
        others = (each.name for each in groups if each is not group)
        if (twin := as_known(group.name, others)) != group.name:
            yield Note("school.named_like_theirs", group=group.name, theirs=str(twin))


def _has_a_limit(group: Group) -> bool:
    return (group.bonus_cap, group.score_cap, group.max_contests) != (None, None, None)


def _nothing_counts(record: Record, findings: Findings) -> Message:
    rows = [
        Message("common.aside", text=row.name, aside=row.why.at(()))
        for row in findings.left_out[:_ROWS_SHOWN]
    ]
    kind = "table.all_left_out" if rows else "table.none_listed"
    return Message(kind, record.files, rows=rows, more=findings.notes)


def _which_courses(groups: Sequence[Group], rows: "Sequence[TableRow]") -> Iterator[Question]:
    """Ask for the courses of each group that has a mean and none, offering the rows' kinds."""
    from diligent.transcripts.electives import kinds_of

    kinds = kinds_of(rows)
    for group in groups:
        checks, choices = Checks(group.place).key("courses"), [f"{group.name}:{k}" for k in kinds]
        if kinds:
            values = {"choices": choices, "group": group.name, "kinds": kinds}
            yield Question("question.group_kinds", checks.place, setting="courses", **values)
        else:
            yield group.which_courses()


def _guessed_marks(counted: Sequence[Counted]) -> Iterator[Note]:
    for entry, course in counted:
        if entry.awaited and course.is_finished:
            yield Note("app.mark_stands_in", name=course.name)


def _with_awaited_marks(term: Term, counted: Sequence[Counted]) -> Term:
    """Finish, at a guess, each course whose exam is over and whose estimate no plan could pass."""
    courses, notes = list(term.courses), list(term.notes)
    for at in [at for at, (entry, course) in enumerate(counted) if entry.awaited and course.open]:
        course = courses[at]
        estimate = Estimate(course, term)
        if (mark := estimate.bought(won_start(term, at, estimate))) < estimate.pass_mark:
            mark = max(mark, term.rules.pass_mark)
            courses[at] = with_changes(course, mark=mark, **NOT_OPEN)
            notes.append(Note("app.mark_stands_in", name=course.name))
    if len(notes) == len(term.notes):
        return term
    return with_changes(term, courses=tuple(courses), notes=tuple(notes))
