"""Several attempts at one course, made into what counts."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from diligent.model.declaring import with_changes
from diligent.model.names import course_key, term_numbers
from diligent.model.record import CourseEntry
from diligent.model.remarks import Finding, Findings, Note, leave_out
from diligent.model.row_rules import RETAKES
from diligent.record.joining import courses_of
from diligent.schools.overlay import RulesInForce
from diligent.text.errors import shortened
from diligent.text.messages import Message, Question

_ABOUT_THE_TERM = ("date", "coursework", "min_mark", "studied")


class Kept(NamedTuple):
    """An attempt that counts, as the rules for retakes leave it, and all those at its course."""

    entry: CourseEntry
    attempts: Sequence[CourseEntry]


def settle_retakes(
    entries: Sequence[CourseEntry], rules: RulesInForce, as_listed: bool
) -> tuple[list[Kept], Findings]:
    """Return the attempts that count, in their own order. Courses `as_listed` have no retakes.

    An entry with a status counts for nothing, but may have made up a fail. One with a word that is
    not known yet only shows whether the student has to choose among attempts.
    """
    retakes, kept = _Retakes(rules), dict[int, Kept]()
    for attempts in retakes.by_course(entries):
        counted = retakes.each(attempts) if as_listed else retakes.settle(attempts)
        kept |= {entry.id: Kept(entry, attempts) for entry in counted}
    found = [kept[entry.id] for entry in entries if entry.id in kept]
    return found, Findings([*retakes.findings, *retakes.closing()])


class _Retakes:
    def __init__(self, rules: RulesInForce) -> None:
        self._rows, self._rules, self._has_school = rules.rows, rules.rules, rules.has_school
        self.findings: list[Finding] = []
        self._undecided: list[list[CourseEntry]] = []
        self._recurring: list[list[CourseEntry]] = []
        self._unexplained: list[str] = []  # passed, and listed again with no sign of a retake

    def by_course(self, entries: Sequence[CourseEntry]) -> list[list[CourseEntry]]:
        groups: dict[Hashable, list[CourseEntry]] = defaultdict(list)
        latest: dict[tuple[str, str], CourseEntry] = {}  # of those that are courses of their own
        for entry, courses in zip(entries, courses_of(entries), strict=True):
            key = next(iter(courses))
            if entry.counts or self._rows.is_repeated(entry.name):
                sitting = course_key(entry.name), entry.term
                before = latest.get(sitting) if entry.resit else None
                if not before or not (self._rows.retakes or before.origin == entry.origin):
                    latest[sitting] = entry
                key = latest[sitting].id
            elif len(courses) > 1:
                self.findings.append(_which_code(entry, len(courses)))
                key = entry.id
            groups[key].append(entry)
        return list(groups.values())

    def closing(self) -> Iterator[Message]:
        """Yield what is best said once, of all the courses."""
        for group in self._recurring:
            values: dict[str, Any] = {"name": group[0].name, "course": _listed(group)}
            yield Question(
                "question.every_term", setting="repeats", choices=[group[0].name], **values
            )
        if self._undecided:
            courses = list(map(_listed, self._undecided))
            yield Question("question.retakes", setting="retakes", choices=RETAKES, courses=courses)
        elif self._unexplained and not self._recurring:  # a rule has taken the question's place
            yield Note("school.passed_and_taken_again", names=self._unexplained)

    def each(self, attempts: list[CourseEntry]) -> list[CourseEntry]:
        if len(attempts) > 1:
            names = [attempt.name for attempt in attempts]
            self.findings.append(Note("warning.names_alike", attempts[0].origin[:1], names=names))
        return [attempt for attempt in attempts if not attempt.status]

    def settle(self, attempts: list[CourseEntry]) -> list[CourseEntry]:
        finished = [each for each in attempts if not each.is_waiting and not each.status]
        running = self._running(attempts)
        starts_from_them = not running or running[0].mark is None
        # Few students retake a course that they have passed, but many take one every term.
        recurs = len({e.term for e in finished if e.term and not e.resit and self._is_pass(e)}) > 1
        if len(finished) > 1 and starts_from_them and not self._rows.retakes:
            (self._recurring if recurs else self._undecided).append(list(finished))
        if any(each.letters() for each in finished + running):
            return []
        if len(attempts) == 1 and not attempts[0].resit and attempts[0].passed is None:
            return finished + running
        first = next((each for each in finished if not each.resit), None)  # a resit is never first
        finished.sort(key=lambda attempt: attempt is not first)
        self._check_order(finished)
        others = [each for each in finished + running if each is not first]
        is_again = first and self._is_pass(first) and not all(each.resit for each in others)
        if first and is_again and (self._has_school or (recurs and self._rows.retakes != "all")):
            self._unexplained.append(first.name)
        cut = [attempt if attempt is first else self._cut(attempt) for attempt in finished]
        if running and finished:
            return [self._retaken(running[0], cut)]
        picked, passes = self._picked(cut), [each.status for each in attempts if each.status]
        for attempt in cut:
            if not any(attempt is each for each in picked):
                self._leave_out(attempt, f"not_the_{self._rows.retakes or 'best'}")
            elif passes and not self._is_pass(attempt):
                self._warn("bare_pass", attempt, mark=_result(attempt), grade=passes[0])
            elif attempt.passed is False and not any(map(self._is_pass, finished)):
                self._warn("failed_by_word", attempt, mark=_result(attempt))
        made_up = bool(passes) or any(map(self._is_pass, finished))
        return [
            *(with_changes(each, made_up=made_up or each.made_up) for each in picked),
            *(self._with_few_points(each) if each.resit else each for each in running),
        ]

    def _is_pass(self, attempt: CourseEntry) -> bool:
        return attempt.is_pass(self._rules)

    def _check_order(self, attempts: list[CourseEntry]) -> None:
        """Warn where the order matters, and a file puts the newest term first."""
        rows = self._rows
        cuts = (rows.retake_mark, rows.retake_points) != (None, None)
        if (rows.retakes in ("first", "last") or cuts) and any(
            one.origin[:-1] == other.origin[:-1]
            and term_numbers(one.term) > term_numbers(other.term) > []
            for one, other in pairwise(attempts)
        ):
            self._warn("newest_first", attempts[0])

    def _running(self, attempts: list[CourseEntry]) -> list[CourseEntry]:
        """Return the one attempt in progress. A row that only lacks a mark gives way to any other.

        Nor does it reopen a course to which another file gives a result.
        """
        waiting, with_results = [], {each.origin[:1] for each in attempts if each.has_result}
        for attempt in (each for each in attempts if each.is_waiting):
            if not attempt.open and not attempt.counts and with_results - {attempt.origin[:1]}:
                self._leave_out(attempt, "other_row")
            else:
                waiting.append(attempt)
        if len(waiting) < 2:
            return waiting
        own = [attempt for attempt in waiting if attempt.open]
        own = [
            attempt for attempt in own if attempt.study or attempt.usual or attempt.mark is not None
        ] or own
        if len(own) > 1:
            places = [Message("common.place", where=attempt.origin) for attempt in own]
            self.findings.append(Message("table.open_twice", name=own[0].name, places=places))
        # Of several exams, the last is the final.
        rows = sorted((e for e in waiting if not e.later), key=lambda e: e.date or date.min)
        kept = (own or rows or waiting)[-1]
        for other in [attempt for attempt in waiting if attempt is not kept]:
            self._leave_out(other, "other_row")
            lacking = [key for key in _ABOUT_THE_TERM if getattr(kept, key) in (None, ())]
            kept = with_changes(kept, **{key: getattr(other, key) for key in lacking})
        return [kept]

    def _picked(self, attempts: list[CourseEntry]) -> list[CourseEntry]:
        rule = self._rows.retakes
        if len(attempts) < 2 or rule == "all":
            return attempts
        if rule in ("first", "last"):
            return [attempts[0 if rule == "first" else -1]]
        return [max(attempts, key=self._merit)]

    def _merit(self, attempt: CourseEntry) -> tuple[bool, Fraction, Fraction]:
        value = attempt.value(attempt.mark, self._rules.grading)
        if self._rules.lower_is_better:
            value = -value
        return self._is_pass(attempt), value, attempt.mark or Fraction(0)

    def _cut(self, attempt: CourseEntry) -> CourseEntry:
        ceiling, grading = self._rows.retake_mark, self._rules.grading
        if ceiling is not None and attempt.mark is not None and attempt.mark > ceiling:
            self._warn("retake_cut", attempt, mark=attempt.mark, ceiling=ceiling)
            attempt = with_changes(attempt, mark=ceiling)
        if ceiling is not None and attempt.points is not None:
            if not grading.bands:
                problem = Message("table.retake_in_points", attempt.origin, name=attempt.name)
                self.findings.append(problem)
            attempt = self._at_most(attempt, grading.value(ceiling))
        return self._with_few_points(attempt)

    def _with_few_points(self, attempt: CourseEntry) -> CourseEntry:
        most = self._rows.retake_points
        return attempt if most is None else self._at_most(attempt, most)

    def _at_most(self, attempt: CourseEntry, points: Fraction) -> CourseEntry:
        if attempt.points_ceiling is not None and attempt.points_ceiling <= points:
            return attempt
        if attempt.is_waiting or attempt.value(attempt.mark, self._rules.grading) > points:
            self._warn("retake_points", attempt, points=points)
        return with_changes(attempt, points_ceiling=points)

    def _retaken(self, retake: CourseEntry, finished: list[CourseEntry]) -> CourseEntry:
        for attempt in finished:
            self._leave_out(attempt, "being_retaken")
        group = next((each.group for each in (retake, *finished) if each.group), None)
        mark, ceiling = retake.mark, retake.ceiling
        if mark is None:
            before = self._picked(finished)[-1]
            mark = (
                self._rules.grading.mark_for(_result(before))
                if before.mark is None
                else before.mark
            )
        if self._rows.retake_mark is not None and not retake.later:
            ceiling = min(ceiling, self._rows.retake_mark)
            self._warn("retake_ceiling", retake, ceiling=ceiling)
        retake = with_changes(
            retake, open=not retake.later, group=group, mark=mark, ceiling=ceiling
        )
        # No plan is made for a later one, so its mark is cut as a finished one's is.
        return self._cut(retake) if retake.later else self._with_few_points(retake)

    def _warn(self, kind: str, attempt: CourseEntry, **values: object) -> None:
        self.findings.append(Note(f"warning.{kind}", name=attempt.name, **values))

    def _leave_out(self, attempt: CourseEntry, why: str) -> None:
        mark = {} if attempt.is_waiting else {"mark": _result(attempt)}
        self.findings.append(leave_out(attempt.name, f"left_out.{why}", attempt.origin, **mark))


def _which_code(entry: CourseEntry, count: int) -> Question:
    values: dict[str, Any] = {"name": entry.name, "count": count, "choices": [entry.name]}
    return Question("question.no_code", entry.origin, setting="repeats", **values)


def _result(attempt: CourseEntry) -> Fraction:
    """Return its mark or, with none, its points."""
    return (attempt.points if attempt.mark is None else attempt.mark) or Fraction(0)


def _listed(attempts: list[CourseEntry]) -> Message:
    name = Message("common.quoted", text=shortened(attempts[0].name))
    return Message("common.aside", text=name, aside=list(map(_shown, attempts)))


def _shown(attempt: CourseEntry) -> str | Fraction:
    return shortened(mark) if isinstance(mark := _result(attempt), str) else mark
