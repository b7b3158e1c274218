"""Several attempts at one course, made into what counts."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

from diligent.loading.findings import Findings
from diligent.model.days import Log
from diligent.model.declaring import settings_of
from diligent.model.names import course_key
from diligent.model.parts import USUAL_WEIGHT, Course, Coursework
from diligent.model.row_rules import RETAKES, RowRules
from diligent.model.rules import Rules
from diligent.model.values import Points
from diligent.text.errors import shortened
from diligent.text.messages import Message, Place

if TYPE_CHECKING:
    from diligent.transcripts.table import Line


@dataclass(eq=False, slots=True)
class Attempt:
    """One go at a course: from a table's `line`, or a `course` of a plan file."""

    name: str
    place: Place
    credits: Fraction
    mark: Fraction | None = None  # a finished attempt with no result passed, as the word in `grade`
    weight: Fraction = USUAL_WEIGHT
    study: Points = ()
    open: bool = False
    ceiling: Fraction = Fraction(100)
    made_up: bool = False
    group: str | None = None
    points: Fraction | None = None
    points_ceiling: Fraction | None = None
    date: datetime.date | None = None
    coursework: tuple[Coursework, ...] = ()
    min_mark: Fraction | None = None
    studied: Log = ()
    presumed: bool = False  # open only because its row has no mark
    concluded: bool = False  # the student's own table of estimates calls it finished
    later: bool = False  # its table calls it a resit
    insisted: bool = False  # the student wants it counted, whatever other rows say
    grade: str = ""
    code: str = ""
    line: "Line | None" = None
    course_lines: "Sequence[Line]" = ()  # the rows of all the attempts at its course
    course: Course | None = None

    @classmethod
    def of(cls, course: Course) -> "Attempt":
        fields = {key: getattr(course, key) for key in settings_of(Course)}
        return cls(place=course.place, course=course, **fields)

    def complete_from(self, other: "Attempt") -> None:
        """Take what only another row says about the term, such as the exam's date."""
        for key in "date", "coursework", "min_mark", "studied":
            if getattr(self, key) in (None, ()) and getattr(other, key):
                setattr(self, key, getattr(other, key))
                self.course = None

    @property
    def has_result(self) -> bool:
        return self.mark is not None or self.points is not None

    @property
    def result(self) -> Fraction:
        """Its mark or, with none, its points."""
        return (self.points if self.mark is None else self.mark) or Fraction(0)


class Retakes:
    def __init__(self, row_rules: RowRules, rules: Rules, findings: Findings) -> None:
        self.row_rules, self.rules, self.findings = row_rules, rules, findings
        self._undecided: list[list[Attempt]] = []
        self._unexplained: list[str] = []  # passed, and listed again with no sign of a retake

    def settle(self, attempts: Sequence[Attempt], as_listed: bool) -> dict[Attempt, Course]:
        """The attempts that count, in their own order, each with its course."""
        counted: dict[Attempt, Course] = {}
        for group in self._groups(attempts):
            counted |= self._each(group) if as_listed else self._settle(group)
        if self._undecided:
            courses = [
                Message("common.aside", text=_quoted(group[0].name), aside=list(map(_shown, group)))
                for group in self._undecided
            ]
            self.findings.ask(
                "question.retakes", setting="retakes", choices=RETAKES, courses=courses
            )
        elif self._unexplained:  # a school's rule for retakes has taken the place of that question
            self.findings.warn("school.passed_and_taken_again", names=self._unexplained)
        return {attempt: counted[attempt] for attempt in attempts if attempt in counted}

    def _groups(self, attempts: Sequence[Attempt]) -> Iterable[list[Attempt]]:
        """Attempts are at one course if they have the same code or, with none, the same name."""
        repeats = set(map(course_key, self.row_rules.repeats))
        codes: dict[str, dict[str, None]] = defaultdict(dict)
        for attempt in attempts:
            if attempt.code:
                codes[course_key(attempt.name)][attempt.code] = None
        groups: dict[object, list[Attempt]] = defaultdict(list)
        for attempt in attempts:
            name = course_key(attempt.name)
            key: object = attempt.code or next(iter(codes[name]), (name,))
            if name in repeats or attempt.insisted:
                key = (id(attempt.line or attempt),)  # only one row's attempts belong together
            elif not attempt.code and len(codes[name]) > 1:
                values = {
                    "name": attempt.name,
                    "count": len(codes[name]),
                    "choices": [attempt.name],
                }
                self.findings.ask("question.no_code", attempt.place, setting="repeats", **values)
                key = attempt
            groups[key].append(attempt)
        return groups.values()

    def _each(self, group: list[Attempt]) -> dict[Attempt, Course]:
        if len(group) > 1:
            names = [attempt.name for attempt in group]
            self.findings.warn("warning.names_alike", group[0].place[:1], names=names)
        return {attempt: self._course(attempt) for attempt in group}

    def _settle(self, group: list[Attempt]) -> dict[Attempt, Course]:
        finished = [a for a in group if not a.open and a.has_result]
        running = self._running(self._still_open(group))
        if len(group) == 1 and not group[0].later:
            return {attempt: self._course(attempt) for attempt in finished + running}
        lines = list({a.line.table: a.line for a in group if a.line}.values())
        for attempt in group:
            attempt.course_lines = lines
        first = next((a for a in finished if not a.later), None)  # a resit never comes first
        finished.sort(key=lambda attempt: attempt is not first)
        self._check_order(finished)
        passes = [a.grade for a in group if not a.open and not a.has_result]
        made_up = bool(passes) or any(map(self._is_pass, finished))
        if self.row_rules.has_school and first and self._is_pass(first):
            others = (attempt for attempt in (*finished, *running) if attempt is not first)
            if any(not attempt.later for attempt in others):
                self._unexplained.append(first.name)
        cut = {attempt: attempt if attempt is first else self._cut(attempt) for attempt in finished}
        if running and finished:
            return {running[0]: self._retaken(running[0], cut)}
        picked = self._picked(cut)
        for attempt, counted in cut.items():
            if attempt not in picked:
                kind = f"left_out.not_the_{self.row_rules.retakes or 'best'}"
                self.findings.leave_out(attempt.name, kind, attempt.place, mark=counted.result)
            elif passes and not self._is_pass(counted):
                values = {"name": attempt.name, "mark": counted.result, "grade": passes[0]}
                self.findings.warn("warning.bare_pass", **values)
        courses = {
            a: self._course(replace(cut[a], made_up=made_up or a.made_up, course=None))
            for a in picked
        }
        return courses | {
            a: self._course(self._with_few_points(a) if a.later else a) for a in running
        }

    def _is_pass(self, attempt: Attempt) -> bool:
        return (
            bool(attempt.points) if attempt.mark is None else attempt.mark >= self.rules.fail_below
        )

    def _worth(self, attempt: Attempt) -> Fraction:
        """What a finished attempt counts for in the mean."""
        value = (
            self.rules.grading.value(attempt.result) if attempt.points is None else attempt.points
        )
        return value if attempt.points_ceiling is None else min(value, attempt.points_ceiling)

    def _check_order(self, attempts: list[Attempt]) -> None:
        """Some exports put the newest term first."""
        rules, lines = self.row_rules, [attempt.line for attempt in attempts if attempt.line]
        cuts = (rules.retake_mark, rules.retake_points) != (None, None)
        if (rules.retakes in ("first", "last") or cuts) and any(
            one.table is other.table and one.when > other.when > []
            for one, other in pairwise(lines)
        ):
            self.findings.warn("warning.newest_first", name=attempts[0].name)

    def _still_open(self, group: list[Attempt]) -> list[Attempt]:
        """A transcript from before the exam does not reopen what the student calls finished."""
        newer = {attempt.place[0] for attempt in group if attempt.concluded}
        attempts = []
        for attempt in group:
            if attempt.presumed and newer - {attempt.place[0]} and not attempt.insisted:
                self.findings.leave_out(attempt.name, "left_out.other_row", attempt.place)
            elif attempt.open:
                attempts.append(attempt)
        return attempts

    def _running(self, attempts: list[Attempt]) -> list[Attempt]:
        """The one open row. A transcript's unmarked row gives way to the student's own."""
        if len(attempts) < 2:
            return attempts
        own = [attempt for attempt in attempts if not attempt.presumed]
        own = [attempt for attempt in own if attempt.study or attempt.mark is not None] or own
        if len(own) > 1:
            places = [Message("common.place", where=attempt.place) for attempt in own]
            self.findings.refuse("table.open_twice", name=own[0].name, places=places)
        kept = (own or attempts)[-1]
        for attempt in attempts:
            if attempt is not kept:
                self.findings.leave_out(attempt.name, "left_out.other_row", attempt.place)
                kept.complete_from(attempt)
        return [kept]

    def _picked(self, cut: dict[Attempt, Attempt]) -> list[Attempt]:
        """`cut` has each finished attempt, and what is left of it under the rules for retakes."""
        attempts, rule = list(cut), self.row_rules.retakes
        if len(attempts) < 2 or rule == "all":
            return attempts
        if rule is None:
            self._undecided.append(attempts)
        if rule in ("first", "last"):
            return [attempts[0 if rule == "first" else -1]]
        return [max(attempts, key=lambda a: (self._worth(cut[a]), cut[a].mark or 0))]

    def _cut(self, attempt: Attempt) -> Attempt:
        ceiling, grading = self.row_rules.retake_mark, self.rules.grading
        if ceiling is not None and attempt.mark is not None and attempt.mark > ceiling:
            values = {"name": attempt.name, "mark": attempt.mark, "ceiling": ceiling}
            self.findings.warn("warning.retake_cut", **values)
            attempt = replace(attempt, mark=ceiling)
        if ceiling is not None and attempt.points is not None:
            if not grading.bands:
                self.findings.refuse("table.retake_in_points", attempt.place, name=attempt.name)
            attempt = self._at_most(attempt, grading.value(ceiling))
        return self._with_few_points(attempt)

    def _with_few_points(self, attempt: Attempt) -> Attempt:
        most = self.row_rules.retake_points
        return attempt if most is None else self._at_most(attempt, most)

    def _at_most(self, attempt: Attempt, points: Fraction) -> Attempt:
        if attempt.points_ceiling is not None and attempt.points_ceiling <= points:
            return attempt
        if attempt.open or self._worth(attempt) > points:
            self.findings.warn("warning.retake_points", name=attempt.name, points=points)
        return replace(attempt, points_ceiling=points, course=None)

    def _retaken(self, running: Attempt, cut: dict[Attempt, Attempt]) -> Course:
        for attempt in cut.values():
            self.findings.leave_out(
                attempt.name, "left_out.being_retaken", attempt.place, mark=attempt.result
            )
        groups = (attempt.group for attempt in (running, *cut))
        retake = replace(running, group=next(filter(None, groups), None), course=None)
        if running.mark is None:
            before = cut[self._picked(cut)[-1]]
            retake.mark = before.mark
            if before.mark is None:
                retake.mark = self.rules.grading.mark_for(before.result)
        if (ceiling := self.row_rules.retake_mark) is not None:
            retake.ceiling = min(retake.ceiling, ceiling)
            self.findings.warn("warning.retake_ceiling", name=retake.name, ceiling=retake.ceiling)
        return self._course(self._with_few_points(retake))

    def _course(self, attempt: Attempt) -> Course:
        """One that is refused comes back as a stand-in, so that lifts on it are still checked."""
        if attempt.course:
            return attempt.course
        with self.findings.checks:
            fields = {key: getattr(attempt, key) for key in settings_of(Course)}
            return Course(**fields, source=attempt.place)
        return Course(attempt.name[:100], 1, open=True, date=attempt.date)


def _quoted(name: str) -> Message:
    return Message("common.quoted", text=shortened(name))


def _shown(attempt: Attempt) -> str | Fraction:
    return shortened(attempt.grade) or attempt.result
