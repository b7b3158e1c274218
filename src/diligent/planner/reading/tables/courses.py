"""What each row says about a course."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from diligent.planner.model.checks import CureError
from diligent.planner.model.values import Points
from diligent.planner.reading.findings import Findings
from diligent.planner.reading.retakes import Attempt
from diligent.planner.reading.row_rules import RowRules
from diligent.planner.reading.tables.cells import is_number
from diligent.planner.reading.tables.headers import Column
from diligent.planner.reading.tables.table import Line
from diligent.planner.reading.tables.words import means
from diligent.text.messages import Message
from diligent.text.spelling import folded

_LONGEST_GRADE = 20
_GRADES_ASKED = 30  # more are a sign of the wrong column


class AttemptReader:
    """Call `finish` after the last row, for what is best said once."""

    def __init__(self, rules: RowRules, findings: Findings) -> None:
        self.rules, self.findings, self.checks = rules, findings, findings.checks
        self.unknown_grades: dict[str, tuple[str, Line]] = {}
        self.unknown_statuses: dict[str, None] = {}
        self.stand_ins: dict[str, list[str]] = defaultdict(list)

    def read(self, line: Line, insisted: bool = False) -> Iterator[Attempt]:
        chosen, name = line.table.chosen, line.label
        if not line.name:
            line.refuse(chosen["name"][0], CureError("cure.course_name"), self.checks)
        problems = len(self.checks.problems)
        study = self._study(line)
        is_open = self._is_open(line, study)
        if len(self.checks.problems) > problems:
            study = ()  # the stand-ins for bad cells would draw false problems
        results = [(column, self._mark(line, column)) for column in self._mark_columns(line)]
        marked = any(mark is not None for _, mark in results)
        if not (marked or is_open or line.text("credits")):
            self.findings.leave_out(name, "left_out.blank", line.place)
            return

        counts = marked or is_open or (not results and (insisted or self.rules.unmarked == "open"))
        credits = weight = Fraction(1)
        if counts:
            credits = line.number(chosen["credits"][0], "credits", self.checks)
            for column in line.filled("weight"):
                weight = line.number(column, "weight", self.checks)
        blank = Attempt(
            name, line.place, credits, weight=weight, code=_code(line), line=line, insisted=insisted
        )
        if is_open:  # its last mark is where it stands
            marks = [mark for _, mark in results if mark is not None]
            yield from (replace(blank, mark=mark) for mark in marks[:-1])
            yield replace(blank, mark=marks[-1] if marks else None, study=study, open=True)
            return
        for column, mark in results:
            text = line.under(column)
            if mark is None:
                self.findings.leave_out(name, "left_out.not_a_mark", line.place, grade=text)
            if mark is not None or means(text, "passed"):
                later = column.role == "later" and not means(line.text("mark"), "not_taken")
                yield replace(blank, mark=mark, grade=text, later=later or line.is_resit)
        if counts and not results:
            yield replace(blank, open=True, presumed=True)
        elif not results:
            self.findings.leave_out(name, "left_out.no_mark", line.place)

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
                name, _, number = missing.partition(" ")
                header = Message(f"starter.{name}{'_numbered' if number else ''}", number=number)
                line.refuse(chosen[given][0], CureError("cure.as_well", header=header), self.checks)
        return tuple(points)

    def _is_open(self, line: Line, study: Points) -> bool:
        status = line.text("status")
        if study and means(status, "finished"):
            cure = CureError("cure.finished_with_study")
            line.refuse(line.table.chosen["status"][0], cure, self.checks)
        elif status and not study and not means(status, "open", "finished", "ordinary"):
            self.unknown_statuses[status] = None
        return bool(study) or means(status, "open")

    def finish(self) -> None:
        for text, line in list(self.unknown_grades.values())[:_GRADES_ASKED]:
            self.findings.ask("question.grade", line.place, setting="grades", word=text)
        if self.unknown_statuses:
            self.findings.warn("warning.unknown_status", statuses=list(self.unknown_statuses))
        for header, courses in self.stand_ins.items():
            self.findings.warn("warning.other_column", names=courses, header=header)


def _is_garbled_number(word: str) -> bool:
    """Such as "about 80" or "May-03". B2 is a grade."""
    return word in ("nan", "inf", "infinity") or sum(map(str.isdigit, word)) > 1


def _code(line: Line) -> str:
    """As Excel leaves it: without leading zeros, and of no use once it is 1.23E+11."""
    code = folded(line.text("code")).lstrip("'0")
    return "" if "e+" in code else code
