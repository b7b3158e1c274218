"""Which of a record's courses count, and as what."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from diligent.model.checks import Checks
from diligent.model.courses import Course
from diligent.model.declaring import settings_of, with_changes
from diligent.model.grading import scales
from diligent.model.record import CourseEntry, Record
from diligent.model.remarks import Finding, Findings, LeftOut, Unread, leave_out
from diligent.model.row_rules import RowRules
from diligent.model.rules import Rules
from diligent.record.results import is_bare_pass, settled_course
from diligent.record.retakes import Kept, settle_retakes
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message, Question
from diligent.text.spelling import folded
from diligent.text.voice import LANGUAGES, Voice
from diligent.transcripts.row_filters import RowFilters

if TYPE_CHECKING:
    from diligent.transcripts.table import TableRow

_WORDS_ASKED = 30  # more are a sign of the wrong column


class Counted(NamedTuple):
    """A course that counts, and its entry before the rules for retakes changed that."""

    entry: CourseEntry
    course: Course


def counted_courses(
    record: Record, rules: RulesInForce, filters: RowFilters, selected: "Mapping[int, TableRow]"
) -> tuple[list[Counted], Findings]:
    """Apply the rules to a record's courses. Those with `selected` rows are filtered already."""
    findings: list[Finding] = list(_typed_twice(record, rules))
    twice = {problem.place[:-1] for problem in findings if isinstance(problem, Message)}
    has_own = not all(map(_is_example, record.courses)) if rules.has_copy else False
    passing = []
    for entry in record.courses:
        if entry.id in selected:
            passing.append(entry)
        elif has_own and _is_example(entry):
            findings.append(leave_out(entry.name, "school.only_an_example", entry.place[:1]))
        elif entry.counts is False:
            findings.append(leave_out(entry.name, "left_out.switched_off", entry.origin))
        elif not entry.counts and (why := filters.left_out(entry)):
            findings.append(why)
        elif not twice or entry.origin not in twice:
            passing.append(entry)
    findings += record.left_out

    checks, attempts, words = Checks(), dict[int, CourseEntry](), dict[str, Question]()
    for entry in passing:
        if why := _lacking_a_mark(entry, rules):
            findings += [why] * (entry.id not in selected)
            if is_bare_pass(entry):
                attempts[entry.id] = entry
        elif unknown := _unknown_words(entry, rules):
            words = {folded(word): _what_mark(word, entry, rules) for word in unknown} | words
            attempts[entry.id] = with_changes(entry, mark=entry.result or entry.mark)
            findings.append(Unread(entry.name))
        else:
            with checks:
                attempts[entry.id] = settled_course(entry, rules.grading)
            findings += [Unread(entry.name)] * (entry.id not in attempts)
    findings += list(reversed(words.values()))[:_WORDS_ASKED]

    kept, of_retakes = settle_retakes(list(attempts.values()), rules, _is_as_listed(rules))
    rows, counted = {**filters.rows, **selected}, []
    for each in kept:
        with checks:
            counted.append(Counted(attempts[each.entry.id], _course(each, filters, rows)))
            continue
        findings.append(Unread(each.entry.name))
    return counted, Findings([*findings, *checks.problems, *of_retakes])


def _is_example(entry: CourseEntry) -> bool:
    """Say whether it came with a copy of a school, to give that a result from the start."""
    return entry.name.startswith(tuple(Voice(each).say("school.example") for each in LANGUAGES))


def _typed_twice(record: Record, rules: RulesInForce) -> Iterator[Message]:
    """Refuse a course that is typed twice in one file, unless it is taken anew each term."""
    seen = set()
    for entry in record.courses:
        if not entry.imported and not rules.rows.is_repeated(entry.name):
            if (key := (entry.origin[:-1], entry.name, entry.code, entry.term)) in seen:
                yield Message("plan_file.courses_alike", Checks(entry.place).key("name").place)
            seen.add(key)


def _is_as_listed(rules: RulesInForce) -> bool:
    """Say whether the record lists courses, and not attempts: it has no rows, nor rules for any."""
    keys = settings_of(RowRules).keys() - {"weights", "courses"}
    defaults = RowRules()
    return not rules.has_rows and all(getattr(rules.rows, k) == getattr(defaults, k) for k in keys)


def _lacking_a_mark(entry: CourseEntry, rules: RulesInForce) -> LeftOut | None:
    """Say why an entry has nothing that could count, if it has not."""
    words = [entry.status] if entry.status else entry.imported and entry.letters()
    if omitted := next(filter(rules.rows.omits, words or ()), None):
        return leave_out(entry.name, "left_out.omitted", entry.origin, grade=omitted)
    if entry.status and not rules.grading.knows(entry.status):
        header, is_cell, text = entry.status.partition("=")
        if is_cell:
            return leave_out(entry.name, "left_out.void", entry.origin, header=header, text=text)
        if entry.mark is None or not entry.is_finished:
            return leave_out(entry.name, "left_out.not_a_mark", entry.origin, grade=entry.status)
        return leave_out(entry.name, "left_out.marked", entry.origin, word=entry.status)
    is_meant = entry.open or entry.later or entry.counts or rules.rows.unmarked != "omit"
    if entry.is_waiting and not is_meant:
        why = "left_out.mark_awaited" if entry.awaited else "left_out.no_mark"
        return leave_out(entry.name, why, entry.origin)
    return None


def _unknown_words(entry: CourseEntry, rules: RulesInForce) -> list[str]:
    """Return a transcript's words that no rule gives a mark. A typed one is a slip instead."""
    if not entry.imported:
        return []
    words = [entry.result] if isinstance(entry.result, str) else entry.letters()
    return [word for word in words if not rules.grading.knows(word)]


def _what_mark(word: str, entry: CourseEntry, rules: RulesInForce) -> Question:
    values: dict[str, Any] = {"word": word, "answer": Message("question.mark_to_fill", word=word)}
    known = [name for name in scales() if Rules(scale=name).grading.knows(word)]
    if known and not rules.grading.bands:
        return Question("question.letter", entry.origin, setting="grades", scales=known, **values)
    return Question("question.grade", entry.origin, setting="grades", **values)


def _course(kept: Kept, filters: RowFilters, rows: "Mapping[int, TableRow]") -> Course:
    """Make the course, with the group and the weight that it has or that selectors give it."""
    entry = kept.entry
    # Where its own row lacks a column, the course's other rows speak for it.
    own = [rows[each.id] for each in (entry, *reversed(kept.attempts)) if each.id in rows]
    keys = {
        "group": entry.group or filters.group_of(entry.name, own),
        "weight": filters.weight_of(entry.name, own) if entry.weight is None else entry.weight,
    }
    if not entry.is_waiting:
        return with_changes(entry, Course, **keys)
    # Only now is it known where an open course starts, and so whether its estimates fit that.
    keys = {key: getattr(entry, key) for key in settings_of(Course)} | keys
    return Course(**keys | {"open": not entry.later, "id": entry.id, "source": entry.source})  # type: ignore[arg-type]
