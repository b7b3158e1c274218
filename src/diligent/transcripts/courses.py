"""What each row says about a course."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from diligent.loading.findings import Findings
from diligent.loading.grades import is_grade
from diligent.model import days
from diligent.model.checks import CureError
from diligent.model.grading import Grading, scales
from diligent.model.parts import Coursework
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.model.values import Points
from diligent.text.messages import Message
from diligent.text.spelling import folded
from diligent.transcripts.cells import coursework_share, is_number, number_in
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.headers import Column
from diligent.transcripts.retakes import Attempt
from diligent.transcripts.table import Line, Table
from diligent.transcripts.words import means

_LONGEST_GRADE = 20
_GRADES_ASKED = 30  # more are a sign of the wrong column


class Result(NamedTuple):
    """What a cell says of one attempt. A word such as Pass has neither a mark nor points."""

    column: Column
    mark: Fraction | None = None
    points: Fraction | None = None

    @property
    def counts(self) -> bool:
        return self.mark is not None or self.points is not None


class AttemptReader:
    """Call `finish` after the last row, for what is best said once."""

    def __init__(
        self,
        rules: RowRules,
        grading: Grading,
        fail_below: Fraction,
        groups: Iterable[Group],
        dates: DateReader,
        findings: Findings,
    ) -> None:
        self.fail_below = fail_below
        self.rules, self.grading, self.dates = rules, grading, dates
        self.findings, self.checks = findings, findings.checks
        self.groups = {folded(group.name): group.name for group in groups}
        self.unknown_grades: dict[str, tuple[str, Line]] = {}
        self.unknown_statuses: dict[str, dict[str, None]] = defaultdict(dict)  # by warning
        self.stand_ins: dict[str, list[str]] = defaultdict(list)
        self.exempted: list[str] = []
        self._has_plain_marks = cache(self._holds_plain_marks)

    def read(self, line: Line, insisted: bool = False) -> Iterator[Attempt]:
        chosen, name = line.table.chosen, line.label
        if not line.name:
            line.refuse(chosen["name"][0], CureError("cure.course_name"), self.checks)
        problems = len(self.checks.problems)
        is_over = means(line.text("status"), "finished")  # whatever is left of its estimates
        study = () if is_over else self._study(line)
        is_open = not is_over and self._is_open(line, study)
        targets = (folded(line.text(target)) for target, _ in line.table.study_columns)
        if len(self.checks.problems) > problems or any(t in self.unknown_grades for t in targets):
            study = ()  # the stand-ins for bad cells would draw false problems
        if not is_open and self._is_only_on_record(line):
            self.findings.leave_out(name, "left_out.on_record", line.place, grade=line.text("mark"))
            return
        results = self._results(line, is_open)
        marked = any(result.counts for result in results)
        if marked and not is_open and _has_dash_for_credits(line):
            self._settle_dash(line, results)
            return
        if not (marked or is_open or line.text("credits")):
            self.findings.leave_out(name, "left_out.blank", line.place)
            return

        counts = marked or is_open or (not results and (insisted or self.rules.unmarked == "open"))
        blank = Attempt(
            name, line.place, Fraction(1), code=_code(line), line=line, insisted=insisted
        )
        blank.concluded = is_over and line.table.has_estimates
        if counts:
            blank.credits = line.number(chosen["credits"][0], "credits", self.checks)
            for column in line.filled("weight"):
                blank.weight = line.number(column, "weight", self.checks)
        if group := line.text("counts_in"):
            blank.group = self.groups.get(folded(group), group)
        if is_open:  # its last mark is where it stands
            counted = [result for result in results if result.counts]
            yield from (replace(blank, mark=r.mark, points=r.points) for r in counted[:-1])
            start = self._as_mark(counted[-1]) if counted else None
            yield replace(self._opened(blank, line), mark=start, study=study)
            return
        if is_number(line.text("mark")) and line.marked("exempt") and not line.excuse:
            self.exempted.append(name)
        for result in results:
            column, mark, points = result
            text = line.value(column)
            if not result.counts:
                why = "left_out.omitted" if self.rules.omits(text) else "left_out.not_a_mark"
                self.findings.leave_out(name, why, line.place, grade=text)
            if result.counts or means(text, "passed", "credit_only"):
                later = column.role == "later" and not means(line.text("mark"), "not_taken")
                yield replace(
                    blank, mark=mark, points=points, grade=text, later=later or line.is_resit
                )
        if counts and not results:
            yield replace(self._opened(blank, line), presumed=True)
        elif not results:
            why = "left_out.mark_awaited" if is_over else "left_out.no_mark"
            self.findings.leave_out(name, why, line.place)

    def _is_only_on_record(self, line: Line) -> bool:
        """A test such as CET-4 has no credits, and a result on a scale of its own."""
        column, credits = next(line.filled("mark"), None), line.text("credits")
        if column is None or (credits and number_in(credits, "credits") != 0):
            return False
        if is_number(text := line.value(column)):
            return (number_in(text, "hours") or 0) > 100 and not is_grade(text, self.grading)
        is_all = not any(map(line.text, ("points", "later", "in_numbers")))
        return bool(credits) and is_all and self._is_unknown(line, column)

    def _settle_dash(self, line: Line, results: list[Result]) -> None:
        """Beside a fail or a retake, a dash may only mean that the row earned no credits."""
        if line.is_resit or any((r.mark or 0) < self.fail_below for r in results):
            line.refuse(line.table.chosen["credits"][0], CureError("cure.dash"), self.checks)
        else:
            self.findings.leave_out(line.label, "left_out.no_credits", line.place)

    def _opened(self, blank: Attempt, line: Line) -> Attempt:
        """With the columns that count only on an open row."""
        attempt = replace(blank, open=True, later=line.is_resit, date=self.dates.read(line))
        attempt.coursework = self._coursework(line)
        for column in line.filled("min_mark"):
            attempt.min_mark = self._target(line, column)
        for column in line.filled("studied"):
            attempt.studied = days.log(line.number(column, "hours", self.checks))
        return attempt

    def _coursework(self, line: Line) -> tuple[Coursework, ...]:
        marked, share = _coursework_column(line), next(line.filled("coursework_share"), None)
        if marked and share:
            mark = self._target(line, marked)
            try:
                return (Coursework(marked.header, coursework_share(line.value(share)), mark),)
            except CureError as cure:
                line.refuse(share, cure, self.checks)
        elif marked:
            header = Message("starter.coursework_share")
            line.refuse(marked, CureError("cure.as_well", header=header), self.checks)
        elif share and not share.named:  # an export gives the share before there is a mark
            header = Message("starter.coursework")
            line.refuse(share, CureError("cure.as_well", header=header), self.checks)
        return ()

    def _results(self, line: Line, is_open: bool) -> list[Result]:
        """A row's points are those of its last attempt."""
        columns, cell = self._mark_columns(line), next(line.filled("points"), None)
        is_omitted = any(self.rules.omits(line.value(column)) for column in columns[-1:])
        if cell is None or is_omitted or means(line.value(cell), "unmarked"):
            return [self._result(line, column) for column in columns]
        if not is_number(line.value(cell)) and (columns or _is_word(line.value(cell))):
            return [self._result(line, column) for column in columns or [cell]]
        points, text = line.number(cell, "points", self.checks), line.text("mark")
        no_result = any(self._has_no_mark(line, column) for column in columns[:1]) or (
            means(text, "unmarked") and not is_grade(text, self.grading)
        )
        if not points and (is_open or no_result or line.excuse):  # the 0 only fills the cell
            return [self._result(line, column) for column in columns]
        *earlier, last = columns or [cell]
        text, mark = line.value(last), None
        if columns and (not _is_word(text) or is_grade(text, self.grading)):
            mark = self._result(line, last).mark
        return [*(self._result(line, column) for column in earlier), Result(last, mark, points)]

    def _mark_columns(self, line: Line) -> list[Column]:
        """A cell for each attempt on the row."""
        first = list(line.filled("mark"))[:1]
        for column in first:
            if column != line.table.chosen["mark"][0] and is_number(line.value(column)):
                self.stand_ins[column.header].append(line.name)
        if first and self._is_unknown(line, first[0]):
            numbers = [c for c in line.filled("in_numbers") if is_number(line.value(c))]
            first = numbers[:1] or first
        later = [] if line.has_final_mark else list(line.filled("later"))
        return [
            column
            for column in first + later
            if not means(text := line.value(column), "unmarked") or is_grade(text, self.grading)
        ]

    def _result(self, line: Line, column: Column) -> Result:
        text = line.value(column)
        if is_grade(line.under(column), self.grading):  # the student may name the whole cell
            text = line.under(column)
        if self.rules.omits(text):
            return Result(column)
        if is_grade(word := folded(line.excuse or text), self.grading):
            return Result(column, self.grading.letters.get(word), self.grading.words.get(word))
        if self._has_no_mark(line, column):
            return Result(column)
        return Result(column, self._number(line, column))

    def _has_no_mark(self, line: Line, column: Column) -> bool:
        """Whether a cell is a word such as Pass or Audit, which nobody has given a mark."""
        text = line.value(column)
        if means(text, "no_credit") and is_grade("P", self.grading):
            return False  # where a bare pass has grade points, a fail counts too
        if means(text, "credit_only", "no_credit"):
            return not is_grade(text, self.grading) and self._has_plain_marks(line.table, column)
        return means(text, "passed", "not_taken") and not is_grade(text, self.grading)

    def _holds_plain_marks(self, table: Table, column: Column) -> bool:
        """Numbers or the scale's letters. Among other words, CR or U may be a grade like them."""
        texts = set(table.texts(column))
        return not any(means(text, "bands") for text in texts) and (
            bool(self.grading.letters.keys() - self.rules.grades.keys())
            or any(map(is_number, texts))
        )

    def _is_unknown(self, line: Line, column: Column) -> bool:
        text = line.value(column)
        return _is_word(text) and not (
            is_grade(text, self.grading)
            or self.rules.omits(text)
            or means(text, "unmarked")
            or self._has_no_mark(line, column)
        )

    def _target(self, line: Line, column: Column) -> Fraction:
        word = folded(line.value(column))
        if is_grade(word, self.grading) and not is_number(word):
            result = Result(column, self.grading.letters.get(word), self.grading.words.get(word))
            return self._as_mark(result)
        if line.value(column).islower():  # more likely a slip than a grade
            return line.number(column, "mark", self.checks)
        return self._number(line, column)

    def _as_mark(self, result: Result) -> Fraction:
        """An open course is planned in marks."""
        if result.mark is None:
            return self.grading.mark_for(result.points or Fraction(0))
        return result.mark

    def _number(self, line: Line, column: Column) -> Fraction:
        """A word is asked about, and stands as 0 meanwhile."""
        if _is_word(text := line.value(column)):
            self.unknown_grades.setdefault(folded(text), (text, line))
            return Fraction(0)
        return line.number(column, "mark", self.checks)

    def _study(self, line: Line) -> Points:
        points, chosen = [], line.table.chosen
        for target, hours in line.table.study_columns:
            if line.text(target) and line.text(hours):
                points.append(
                    (
                        self._target(line, chosen[target][0]),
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
        status, is_planned = line.text("status"), bool(study) or _is_opened_by_coursework(line)
        if status and not means(status, "open", "ordinary"):
            self.unknown_statuses["still_open" if is_planned else "unknown_status"][status] = None
        return is_planned or means(status, "open")

    def finish(self) -> None:
        for text, line in list(self.unknown_grades.values())[:_GRADES_ASKED]:
            known = [name for name in scales() if is_grade(text, Rules(scale=name).grading)]
            if known and not self.grading.bands:
                self.findings.ask(
                    "question.letter", line.place, setting="grades", word=text, scales=known
                )
            else:
                self.findings.ask("question.grade", line.place, setting="grades", word=text)
        for kind, statuses in self.unknown_statuses.items():
            self.findings.warn(f"warning.{kind}", statuses=list(statuses))
        if self.exempted:
            self.findings.warn("warning.exempted", names=self.exempted)
        for header, courses in self.stand_ins.items():
            self.findings.warn("warning.other_column", names=courses, header=header)


def _has_dash_for_credits(line: Line) -> bool:
    return not line.text("credits") and bool(line.under(line.table.chosen["credits"][0]))


def _is_opened_by_coursework(line: Line) -> bool:
    """Only under our own header, since an export lists the coursework of finished courses too."""
    column = _coursework_column(line)
    return bool(column and not column.named)


def _coursework_column(line: Line) -> Column | None:
    return next(
        (c for c in line.filled("coursework") if not means(line.value(c), "unmarked")), None
    )


def _is_word(text: str) -> bool:
    word = folded(text)
    return word[:1].isalpha() and len(word) <= _LONGEST_GRADE and not _is_garbled_number(word)


def _is_garbled_number(word: str) -> bool:
    """Such as "about 80" or "May-03". B2 is a grade."""
    return word in ("nan", "inf", "infinity") or sum(map(str.isdigit, word)) > 1


def _code(line: Line) -> str:
    """As Excel leaves it: without leading zeros, and of no use once it is 1.23E+11."""
    code = folded(line.text("code")).lstrip("'0")
    return "" if "e+" in code else code
