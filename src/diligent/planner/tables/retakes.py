"""Several attempts at one course, made into what counts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from diligent.planner.limits import MAX_NAME_LENGTH
from diligent.planner.model import Course, Rules
from diligent.planner.tables.attempts import Attempt
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.folding import folded
from diligent.planner.tables.row_rules import RowRules
from diligent.planner.tables.words import PATTERNS
from diligent.text.errors import quoted
from diligent.text.numerals import plain
from diligent.text.sentences import listed

_IN_CHINESE = {"best": "最高", "last": "最后", "first": "最早"}


class Retakes:
    def __init__(self, row_rules: RowRules, rules: Rules, findings: Findings) -> None:
        self.row_rules, self.rules, self.findings = row_rules, rules, findings
        self._undecided: list[list[Attempt]] = []

    def settle(self, attempts: Sequence[Attempt]) -> list[tuple[Attempt, Course]]:
        """The attempts that count, in their own order, each with its course."""
        counted: dict[Attempt, Course] = {}
        for group in self._groups(attempts):
            counted |= self._settle(group)
        if self._undecided:
            names = listed((f"{quoted(g[0].name)} ({_marks(g)})" for g in self._undecided), 30)
            self.findings.ask(
                f"taken more than once: {names}. Say which attempt counts with --retakes best, "
                "last, first or all; add --retake-mark 60 if your school cuts a retake's mark, "
                "and --repeats NAME for a course that is taken anew each term",
                ("--retakes", "best"),
            )
        return [(attempt, counted[attempt]) for attempt in attempts if attempt in counted]

    def _groups(self, attempts: Sequence[Attempt]) -> Iterable[list[Attempt]]:
        repeats = set(map(folded, self.row_rules.repeats))
        codes: dict[str, dict[str, None]] = defaultdict(dict)
        for attempt in attempts:
            if attempt.code:
                codes[_course_name(attempt)][attempt.code] = None
        groups: dict[object, list[Attempt]] = defaultdict(list)
        for attempt in attempts:
            name = _course_name(attempt)
            key: object = attempt.code or next(iter(codes[name]), (name,))
            if name in repeats or folded(attempt.name) in repeats:
                key = (id(attempt.line or attempt),)  # only one row's attempts belong together
            elif not attempt.code and len(codes[name]) > 1:
                self.findings.ask(
                    f"{attempt.place}: {quoted(attempt.name)} has no code, and "
                    f"{len(codes[name])} courses share that name; give its code in a table, "
                    "or count it as one more course with --repeats",
                    *(("--repeats", name) for name in (*self.row_rules.repeats, attempt.name)),
                )
                key = attempt
            groups[key].append(attempt)
        return groups.values()

    def _settle(self, group: list[Attempt]) -> dict[Attempt, Course]:
        finished = [a for a in group if not a.open and a.mark is not None]
        running = self._running([attempt for attempt in group if attempt.open])
        if len(group) == 1 and not group[0].later:
            return {attempt: self._course(attempt) for attempt in finished + running}
        first = next((a for a in finished if not a.later), None)  # a resit never comes first
        finished.sort(key=lambda attempt: attempt is not first)
        self._check_order(finished)
        passes = [a.grade for a in group if not a.open and a.mark is None]
        marks = {attempt: attempt.mark or Fraction(0) for attempt in finished}
        made_up = bool(passes) or any(mark >= self.rules.pass_mark for mark in marks.values())
        marks |= {a: self._cut(a, marks[a]) for a in finished if a.later or a is not finished[0]}
        if running and finished:
            return {running[0]: self._retaken(running[0], marks)}
        picked = self._picked(marks)
        for attempt in finished:
            if attempt not in picked:
                rule, mark = self.row_rules.retakes or "best", plain(marks[attempt])
                self.findings.leave_out(
                    attempt.name,
                    f"the attempt with {mark} gives way to the {rule} one",
                    f"{mark} 分的这次修读不计，按{_IN_CHINESE[rule]}的一次计入",
                )
            elif passes and marks[attempt] < self.rules.pass_mark:
                mark = plain(marks[attempt])
                self.findings.warn(
                    f"{attempt.name} counts as {mark}, because its other attempt, {passes[0]}, "
                    "has no mark; --grade gives it one.",
                    f"{attempt.name}按 {mark} 分计入，因为另一次成绩“{passes[0]}”没有分数；"
                    "可用 --grade 指定。",
                )
        courses = {a: self._course(replace(a, mark=marks[a], course=None), made_up) for a in picked}
        return courses | {attempt: self._course(attempt) for attempt in running}

    def _check_order(self, attempts: list[Attempt]) -> None:
        """Some exports put the newest term first."""
        rules, lines = self.row_rules, [attempt.line for attempt in attempts if attempt.line]
        if (rules.retakes in ("first", "last") or rules.retake_mark is not None) and any(
            one.table is other.table and one.when > other.when > []
            for one, other in pairwise(lines)
        ):
            self.findings.warn(
                f"The attempts at {attempts[0].name} are taken in the order of their rows, but "
                "their terms run the other way; sort the table with the oldest term first.",
                f"{attempts[0].name}的各次修读按行的先后排序，但学期顺序与之相反；请把表格按学期从早到晚排序。",
            )

    def _running(self, attempts: list[Attempt]) -> list[Attempt]:
        """The one open row. A transcript's unmarked row gives way to the student's own."""
        if len(attempts) < 2:
            return attempts
        own = [attempt for attempt in attempts if not attempt.presumed]
        own = [attempt for attempt in own if attempt.study or attempt.mark is not None] or own
        if len(own) > 1:
            self.findings.checks.add(
                f"{quoted(own[0].name)} is open in {listed(a.place for a in own)}; "
                "keep one, or count each with --repeats"
            )
        kept = (own or attempts)[-1]
        for attempt in attempts:
            if attempt is not kept:
                self.findings.leave_out(
                    attempt.name,
                    f"this row has no mark, and {kept.place} stands for the course",
                    f"此行没有成绩，该课程以 {kept.place} 为准",
                )
        return [kept]

    def _picked(self, marks: dict[Attempt, Fraction]) -> list[Attempt]:
        attempts, rule = list(marks), self.row_rules.retakes
        if len(attempts) < 2 or rule == "all":
            return attempts
        if rule is None:
            self._undecided.append(attempts)
        if rule in ("first", "last"):
            return [attempts[0 if rule == "first" else -1]]
        return [max(attempts, key=marks.__getitem__)]

    def _cut(self, attempt: Attempt, mark: Fraction) -> Fraction:
        ceiling = self.row_rules.retake_mark
        if ceiling is None or mark <= ceiling:
            return mark
        self.findings.warn(
            f"A retake of {attempt.name} is cut from {plain(mark)} to {plain(ceiling)}.",
            f"{attempt.name}的重修成绩由 {plain(mark)} 分按 {plain(ceiling)} 分计。",
        )
        return ceiling

    def _retaken(self, running: Attempt, marks: dict[Attempt, Fraction]) -> Course:
        for attempt, mark in marks.items():
            self.findings.leave_out(
                attempt.name,
                f"the attempt with {plain(mark)} gives way to the retake in progress",
                f"{plain(mark)} 分的这次修读不计，以正在重修的一次为准",
            )
        start = marks[self._picked(marks)[-1]] if running.mark is None else running.mark
        if (ceiling := self.row_rules.retake_mark) is not None:
            self.findings.warn(
                f"The retake of {running.name} counts for at most {plain(ceiling)}.",
                f"{running.name}的重修成绩最高按 {plain(ceiling)} 分计。",
            )
        return self._course(replace(running, mark=start, course=None), ceiling=ceiling)

    def _course(
        self, attempt: Attempt, made_up: bool = False, ceiling: Fraction | None = None
    ) -> Course:
        """One that is refused comes back as a stand-in, so that lifts on it are still checked."""
        with self.findings.checks:
            return attempt.course or Course(
                attempt.name,
                attempt.credits,
                attempt.mark,
                weight=attempt.weight,
                study=attempt.study,
                open=attempt.open,
                ceiling=100 if ceiling is None else ceiling,
                made_up=made_up,
                source=attempt.place,
            )
        return Course(attempt.name[:100], 1, open=True)


def _course_name(attempt: Attempt) -> str:
    return PATTERNS["again"].sub("", folded(attempt.name)[:MAX_NAME_LENGTH])


def _marks(attempts: list[Attempt]) -> str:
    shown = (quoted(a.grade or plain(a.mark or Fraction(0)))[1:-1] for a in attempts)
    return listed(shown)
