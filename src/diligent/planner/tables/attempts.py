"""What each row says about a course."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from diligent.planner.model import Course, Points
from diligent.planner.tables.cells import is_number
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.folding import folded
from diligent.planner.tables.headers import Column
from diligent.planner.tables.row_rules import RowRules
from diligent.planner.tables.table import Line
from diligent.planner.tables.words import means
from diligent.text.errors import quoted
from diligent.text.sentences import listed

_LONGEST_GRADE = 20


@dataclass(eq=False, slots=True)
class Attempt:
    """One go at a course. With no mark and not open, it passed as the word in `grade`.

    `presumed` is open only because it has no mark. `later` is one that its table calls a resit.
    One from a plan file has a `course` and no `line`.
    """

    name: str
    place: str
    credits: Fraction
    mark: Fraction | None = None
    weight: Fraction = Fraction(1)
    study: Points = ()
    open: bool = False
    presumed: bool = False
    later: bool = False
    grade: str = ""
    code: str = ""
    line: Line | None = None
    course: Course | None = None

    @classmethod
    def of(cls, course: Course, place: str) -> "Attempt":
        parts = (course.credits, course.mark, course.weight, course.study, course.open)
        return cls(course.name, place, *parts, course=course)


class AttemptReader:
    """Call `finish` after the last row, for what is best said once."""

    def __init__(self, rules: RowRules, findings: Findings) -> None:
        self.rules, self.findings, self.checks = rules, findings, findings.checks
        self.unknown_grades: dict[str, tuple[str, Line]] = {}
        self.unknown_statuses: dict[str, None] = {}
        self.stand_ins: dict[str, list[str]] = defaultdict(list)

    def read(self, line: Line) -> Iterator[Attempt]:
        chosen, name = line.table.chosen, line.name
        if not name:
            line.refuse(chosen["name"][0], "write the course's name, or Total", self.checks)
            name = line.place[-100:]
        problems = len(self.checks.problems)
        study = self._study(line)
        is_open = self._is_open(line, study)
        if len(self.checks.problems) > problems:
            study = ()  # its stand-ins would raise false problems
        results = [(column, self._mark(line, column)) for column in self._mark_columns(line)]
        marked = any(mark is not None for _, mark in results)
        if not (marked or is_open or line.text("credits")):
            self.findings.leave_out(name, "it has no credits and no mark", "没有学分和成绩")
            return

        counts = marked or is_open or (not results and self.rules.unmarked == "open")
        credits = weight = Fraction(1)
        if counts:
            credits = line.number(chosen["credits"][0], "credits", self.checks)
            for column in line.filled("weight"):
                weight = line.number(column, "weight", self.checks)
        blank = Attempt(name, line.place, credits, weight=weight, code=_code(line), line=line)
        if is_open:  # its last mark is where it stands
            marks = [mark for _, mark in results if mark is not None]
            yield from (replace(blank, mark=mark) for mark in marks[:-1])
            yield replace(blank, mark=marks[-1] if marks else None, study=study, open=True)
            return
        for column, mark in results:
            text = line.under(column)
            if mark is None:
                self.findings.leave_out(
                    name, f"its grade, {text}, is not a mark", f"成绩为“{text}”，不是分数"
                )
            if mark is not None or means(text, "passed"):
                later = column.role == "later" and not means(line.text("mark"), "not_taken")
                yield replace(blank, mark=mark, grade=text, later=later or line.is_resit)
        if counts and not results:
            yield replace(blank, open=True, presumed=True)
        elif not results:
            self.findings.leave_out(
                name,
                "it has no mark; --unmarked open plans for it",
                "没有成绩；加上 --unmarked open 可将其列为在修课程",
            )

    def _mark_columns(self, line: Line) -> list[Column]:
        """A cell for each attempt on the row."""
        first = list(line.filled("mark"))[:1]
        for column in first:
            if column != line.table.chosen["mark"][0] and is_number(line.under(column)):
                self.stand_ins[column.header].append(line.name)
        later = [] if line.has_final_mark else list(line.filled("later"))
        return [
            column
            for column in first + later
            if not means(text := line.under(column), "unmarked")
            or folded(text) in self.rules.grades
        ]

    def _mark(self, line: Line, column: Column) -> Fraction | None:
        text = line.under(column)
        word = folded(text)
        if (graded := folded(line.excuse) or word) in self.rules.grades:
            return self.rules.grades[graded]
        if means(text, "passed", "not_taken"):
            return None
        if word[0].isalpha() and len(word) <= _LONGEST_GRADE and not _is_garbled_number(word):
            self.unknown_grades.setdefault(word, (text, line))
            return Fraction(0)
        return line.number(column, "mark", self.checks)

    def _study(self, line: Line) -> Points:
        points, chosen = [], line.table.chosen
        for target, hours in line.table.study_columns:
            if line.text(target) and line.text(hours):
                points.append(
                    (
                        line.number(chosen[target][0], "mark", self.checks),
                        line.number(chosen[hours][0], "hours", self.checks),
                    )
                )
            elif line.text(target) or line.text(hours):
                given, missing = (target, hours) if line.text(target) else (hours, target)
                line.refuse(chosen[given][0], f"give {missing.title()} as well", self.checks)
        return tuple(points)

    def _is_open(self, line: Line, study: Points) -> bool:
        status = line.text("status")
        if study and means(status, "finished"):
            cure = "a finished course has no study points, so clear one or the other"
            line.refuse(line.table.chosen["status"][0], cure, self.checks)
        elif status and not study and not means(status, "open", "finished", "ordinary"):
            self.unknown_statuses[status] = None
        return bool(study) or means(status, "open")

    def finish(self) -> None:
        if self.unknown_grades:
            found = self.unknown_grades.values()
            words = listed((f"{quoted(text)} ({line.place})" for text, line in found), 30)
            self.findings.ask(
                f"schools differ on the mark for {words}; give each with --grade WORD=MARK",
                *[("--grade", f"{text}=MARK") for text, _ in found][:30],
            )
        if self.unknown_statuses:
            statuses = listed(self.unknown_statuses)
            self.findings.warn(
                f"A status of {statuses} does not make a course open; only open or 在修 does.",
                f"状态为{statuses.chinese}的课程不算在修；只有 open 或“在修”才算。",
            )
        for header, courses in self.stand_ins.items():
            names = listed(courses)
            self.findings.warn(
                f"The column of marks is empty for {names}, so {header} is used instead.",
                f"{names.chinese}的成绩列为空，已改用“{header}”。",
            )


def _is_garbled_number(word: str) -> bool:
    """Such as "about 80" or "May-03". B2 is a grade."""
    return word in ("nan", "inf", "infinity") or sum(map(str.isdigit, word)) > 1


def _code(line: Line) -> str:
    """As Excel leaves it: without leading zeros, and of no use once it is 1.23E+11."""
    code = folded(line.text("code")).lstrip("'0")
    return "" if "e+" in code else code
