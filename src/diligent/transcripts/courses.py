"""What a row says about a course: an entry for each attempt on it."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.courses import Usual
from diligent.model.coursework import Coursework
from diligent.model.limits import MAX_NAME_LENGTH
from diligent.model.record import CourseEntry
from diligent.model.remarks import Finding, LeftOut, Note, Unread, leave_out
from diligent.model.row_rules import OPEN_COLUMNS, USUAL_COLUMNS
from diligent.model.rules import Group
from diligent.model.selectors import Selector
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message
from diligent.text.spelling import folded
from diligent.transcripts.cells import coursework_share, is_number, number_in
from diligent.transcripts.exam_dates import DateReader
from diligent.transcripts.headers import Column
from diligent.transcripts.stored_rows import columns_to_store
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import means

_LONGEST_GRADE = 20


class Result(NamedTuple):
    """What a cell says of one attempt. A word such as Pass has neither a mark nor points."""

    column: Column
    mark: Fraction | None = None
    points: Fraction | None = None
    counts: bool = True


class CourseReader:
    """Reads rows by one set of rules. A word for a mark stays a word, for the rules to judge."""

    def __init__(
        self,
        rules: RulesInForce,
        groups: Iterable[Group],
        ids: Iterator[int],
        stored: Sequence[Selector] | None = None,
    ) -> None:
        self._rules, self._grading, self._ids = rules, rules.grading, ids
        self._groups = {folded(group.name): group.name for group in groups}
        self._has_plain_marks = cache(self._holds_plain_marks)
        self._stored = cache(lambda t: {} if stored is None else columns_to_store(t, stored))

    def read(
        self, row: TableRow, dates: DateReader, counts: bool | None = None, status: str = ""
    ) -> tuple[list[CourseEntry], list[Finding]]:
        """Return a row's entries, and why any of them is left out.

        A row with a problem gives no entry. It is no problem where nothing on the row would count.
        """
        checks = Checks()
        if not row.name:
            row.refuse(row.table.chosen["name"][0], CureError("cure.course_name"), checks)
        found = list(self._attempts(row, dates, counts, checks))
        attempts = [each for each in found if isinstance(each, dict)]
        reasons: list[Finding] = [each for each in found if isinstance(each, LeftOut)]
        building = checks if checks.problems or len(attempts) > len(reasons) else Checks()
        shared = self._shared(row, building) if attempts else {}
        shared |= {"counts": counts} | ({"status": status} if status else {})
        entries = []
        for attempt in () if building.problems else attempts:
            with building:
                entries.append(CourseEntry(**attempt | shared, id=next(self._ids)))
        return ([], [*checks.problems, Unread(row.name)]) if checks.problems else (entries, reasons)

    def _shared(self, row: TableRow, checks: Checks) -> dict[str, Any]:
        """Read what holds for every attempt on a row."""
        weight, group = next(row.filled("weight"), None), row.text("counts_in")
        return {
            "name": row.name,
            "code": row.code,
            "term": row.term,
            "credits": row.figure(row.table.chosen["credits"][0], "credits", checks),
            "weight": weight and row.figure(weight, "weight", checks),
            "group": self._groups.get(folded(group), group) or None,
            "imported": True,
            "cells": [
                (h, row.under(c)[:MAX_NAME_LENGTH]) for h, c in self._stored(row.table).items()
            ],
            "source": row.place,
        }

    def _attempts(
        self, row: TableRow, dates: DateReader, counts: bool | None, checks: Checks
    ) -> Iterator[dict[str, Any] | LeftOut]:
        if row.is_later:
            yield from self._of_later(row, checks)
            return
        is_over = means(row.text("status"), "finished")  # whatever is left of its estimates
        study = [] if is_over else self._study(row, checks)
        is_open = not is_over and (is_planned(row) or means(row.text("status"), "open"))
        if not is_open and self._is_only_on_record(row):
            yield leave_out(row.label, "left_out.on_record", row.place, grade=row.text("mark"))
            return
        results = self._results(row, is_open, checks)
        counted = [result for result in results if result.counts]
        if is_open:  # its last mark is where it stands
            yield from ({"mark": each.mark, "points": each.points} for each in counted[:-1])
            start = self._start(counted[-1]) if counted else None
            yield {"open": True, "mark": start, "study": study, **self._of_open(row, dates, checks)}
        elif counted and _has_dash_for_credits(row):
            # Beside a fail or a retake, a dash may only mean that the row earned no credits.
            if row.is_resit or any(map(self._is_fail, results)):
                row.refuse(row.table.chosen["credits"][0], CureError("cure.dash"), checks)
            else:
                yield leave_out(row.label, "left_out.no_credits", row.place)
        elif not counted and not row.text("credits"):
            yield leave_out(row.label, "left_out.blank", row.place)
        elif results:
            for result in results:
                verdict = row.verdict if result is results[-1] else None
                yield from self._finished(row, result, is_over and row.table.has_estimates, verdict)
        elif counts or self._rules.rows.unmarked != "omit":
            keys = self._of_open(row, dates, checks)
            is_later = self._rules.rows.unmarked == "later" and row.table.is_curriculum
            yield {"later": True} if is_later and not any(keys.values()) else keys
        else:
            why = "left_out.mark_awaited" if is_over else "left_out.no_mark"
            yield leave_out(row.label, why, row.place)
            yield {"resit": row.is_resit, "awaited": is_over}

    def _finished(
        self, row: TableRow, result: Result, was_planned: bool, verdict: bool | None
    ) -> Iterator[dict[str, Any] | LeftOut]:
        column, mark, points, counts = result
        is_again = column.role == "later" and not means(row.text("mark"), "not_taken")
        resit, text = is_again or row.is_resit, row.value(column)
        if not counts:
            why = "left_out.omitted" if self._rules.rows.omits(text) else "left_out.not_a_mark"
            yield leave_out(row.label, why, row.place, grade=text)
            yield {"status": text, "resit": resit}
            return
        keys: dict[str, Any] = {"resit": resit}
        if verdict is not None and not isinstance(mark, str) and verdict == self._is_fail(result):
            keys["passed"] = verdict  # the word and the number disagree
        if was_planned:
            yield keys | {"result": mark, "result_points": points}
        else:
            yield keys | {"mark": mark, "points": points}

    def _is_fail(self, result: Result) -> bool:
        mark = result.mark
        if mark is None and result.points is not None:
            return not result.points
        if isinstance(mark, str):
            mark = self._grading.letters.get(folded(mark))
        return (mark or 0) < self._rules.rules.fail_below

    def _is_only_on_record(self, row: TableRow) -> bool:
        """Say whether it is a test such as CET-4, with no credits and a scale of its own."""
        column, credits = next(row.filled("mark"), None), row.text("credits")
        if column is None or (credits and number_in(credits, "credits") != 0):
            return False
        if is_number(text := row.value(column)):
            return (number_in(text, "hours") or 0) > 100 and not self._grading.knows(text)
        is_all = not any(map(row.text, ("points", "later", "in_numbers")))
        return bool(credits) and is_all and self._is_unknown(row, column)

    def _of_later(self, row: TableRow, checks: Checks) -> Iterator[dict[str, Any]]:
        """Read a course of a term to come. Its last mark is the one that the student expects."""
        for role in chain(*row.table.study_columns, OPEN_COLUMNS):
            for column in row.filled(role):
                if not (column.named or means(row.value(column), "undecided")):
                    row.refuse(column, CureError("table.later_with"), checks)
        results = (each for each in self._results(row, True, checks) if each.counts)
        *earlier, last = [{"mark": each.mark, "points": each.points} for each in results] or [{}]
        yield from earlier
        yield {"later": True, "resit": row.is_resit, **last}

    def _of_open(self, row: TableRow, dates: DateReader, checks: Checks) -> dict[str, Any]:
        """Read the columns that count only on an open row."""
        keys: dict[str, Any] = {"resit": row.is_resit, "date": dates.read(row, checks)}
        keys |= {"usual": self._usual(row, checks), "coursework": self._coursework(row, checks)}
        for column in row.filled("min_mark"):
            keys["min_mark"] = self._target(row, column, checks)
        for column in row.filled("studied"):
            keys["studied"] = row.figure(column, "hours", checks)
        return keys

    def _usual(self, row: TableRow, checks: Checks) -> Usual | None:
        timed, marked = (next(row.filled(role), None) for role in USUAL_COLUMNS)
        if timed and not _has_study(row):
            hours = row.figure(timed, "hours", checks)
            mark = self._target(row, marked, checks) if marked else None
            return None if hours is None else Usual(hours, mark)
        if timed and not timed.named:  # one that is only pointed at gives way
            row.refuse(timed, CureError("table.usual_and_study"), checks)
        elif marked and not timed:
            header = Message("starter.usual_hours")
            row.refuse(marked, CureError("cure.as_well", header=header), checks)
        return None

    def _coursework(self, row: TableRow, checks: Checks) -> list[Coursework]:
        marked, share = _coursework_column(row), next(row.filled("coursework_share"), None)
        if marked and share:
            mark = self._target(row, marked, checks)
            try:
                percent = coursework_share(row.value(share))
                return [] if mark is None else [Coursework(marked.header, percent, mark)]
            except CureError as cure:
                row.refuse(share, cure, checks)
        elif marked:
            header = Message("starter.coursework_share")
            row.refuse(marked, CureError("cure.as_well", header=header), checks)
        elif share and not share.named:  # an export gives the share before there is a mark
            header = Message("starter.coursework")
            row.refuse(share, CureError("cure.as_well", header=header), checks)
        return []

    def _results(self, row: TableRow, is_open: bool, checks: Checks) -> list[Result]:
        """Read each attempt's cell. A row's points are those of its last attempt."""
        columns, cell = self._mark_columns(row), next(row.filled("points"), None)
        is_omitted = any(self._rules.rows.omits(row.value(column)) for column in columns[-1:])
        if cell is None or is_omitted or means(row.value(cell), "unmarked"):
            return [self._result(row, column, checks) for column in columns]
        if not is_number(row.value(cell)) and (columns or _is_word(row.value(cell))):
            return [self._result(row, column, checks) for column in columns or [cell]]
        points, text = row.figure(cell, "points", checks), row.text("mark")
        no_result = any(self._has_no_mark(row, column) for column in columns[:1]) or (
            means(text, "unmarked") and not self._grading.knows(text)
        )
        if points == 0 and (is_open or no_result or row.excuse):  # the 0 only fills the cell
            return [self._result(row, column, checks) for column in columns]
        *earlier, last = columns or [cell]
        text, mark = row.value(last), None
        if columns and (not _is_word(text) or self._grading.knows(text)):
            mark = self._result(row, last, checks).mark
        return [*(self._result(row, c, checks) for c in earlier), Result(last, mark, points)]

    def _mark_columns(self, row: TableRow) -> list[Column]:
        """Return a column for each attempt on the row."""
        first = list(row.filled("mark"))[:1]
        if first and self._is_unknown(row, first[0]):
            numbers = [c for c in row.filled("in_numbers") if is_number(row.value(c))]
            first = numbers[:1] or first
        later = [] if row.has_final_mark else list(row.filled("later"))
        return [
            column
            for column in first + later
            if not means(text := row.value(column), "unmarked") or self._grading.knows(text)
        ]

    def _result(self, row: TableRow, column: Column, checks: Checks) -> Result:
        text = row.value(column)
        if self._grading.knows(row.under(column)):  # the student may name the whole cell
            text = row.under(column)
        if self._rules.rows.omits(text):
            return Result(column, counts=False)
        if self._grading.knows(word := row.excuse or text):
            if letter := _as_letter(word):
                return Result(column, letter)
            return Result(column, *self._grading.meaning(word))
        if self._has_no_mark(row, column):
            return Result(column, counts=False)
        return Result(column, self._mark(row, column, checks))

    def _has_no_mark(self, row: TableRow, column: Column) -> bool:
        """Say whether a cell is a word such as Pass or Audit, which nobody has given a mark."""
        text, knows = row.value(column), self._grading.knows
        if means(text, "no_credit") and knows("P"):
            return False  # where a bare pass has grade points, a fail counts too
        if means(text, "credit_only", "no_credit"):
            return not knows(text) and self._has_plain_marks(row.table, column)
        return means(text, "passed", "not_taken") and not knows(text)

    def _holds_plain_marks(self, table: Table, column: Column) -> bool:
        """Say whether it has numbers or the scale's letters. Among other words, CR may be one.

        Beside grade points it is none, unless a bare pass earns some.
        """
        texts, own = set(table.texts(column)), {folded(word) for word, _ in self._rules.rows.grades}
        return not any(means(text, "bands") for text in texts) and (
            bool(self._grading.letters.keys() - own)
            or any(map(is_number, texts))
            or (bool(table.having("points")) and not any(map(_is_pass_with_points, table.rows)))
        )

    def _is_unknown(self, row: TableRow, column: Column) -> bool:
        text = row.value(column)
        return _is_word(text) and not (
            self._grading.knows(text)
            or self._rules.rows.omits(text)
            or means(text, "unmarked")
            or self._has_no_mark(row, column)
        )

    def _target(self, row: TableRow, column: Column, checks: Checks) -> Fraction | None:
        text = row.value(column)
        if self._grading.knows(text) and not is_number(text):
            return self._start(Result(column, *self._grading.meaning(text)))
        if text.islower():  # more likely a slip than a grade
            return row.figure(column, "mark", checks)
        return self._mark(row, column, checks)

    def _start(self, result: Result) -> Fraction | None:
        """Return a result as a mark, in which an open course is planned."""
        if result.mark is None and result.points is not None:
            return self._grading.mark_for(result.points)
        return result.mark

    def _mark(self, row: TableRow, column: Column, checks: Checks) -> Fraction | None:
        text = row.value(column)
        return (_is_word(text) and _as_letter(text)) or row.figure(column, "mark", checks)

    def _study(self, row: TableRow, checks: Checks) -> list[tuple[object, object]]:
        points, chosen = list[tuple[object, object]](), row.table.chosen
        for target, hours in row.table.study_columns:
            if row.text(target) and row.text(hours):
                mark = self._target(row, chosen[target][0], checks)
                points.append((mark, row.figure(chosen[hours][0], "hours", checks)))
            elif row.text(target) or row.text(hours):
                given, missing = (target, hours) if row.text(target) else (hours, target)
                name, _, number = missing.partition(" ")
                header = Message(f"starter.{name}{'_numbered' if number else ''}", number=number)
                row.refuse(chosen[given][0], CureError("cure.as_well", header=header), checks)
        return points


def notes_on_rows(rows: Iterable[TableRow]) -> Iterator[Note]:
    """Yield, each once, what the student should check about how these rows were read."""
    statuses: dict[str, dict[str, None]] = {"still_open": {}, "unknown_status": {}}
    exempted: list[str] = []
    fractions: list[Message] = []
    other_columns: dict[str, list[str]] = {}
    for row in rows:
        status, column = row.text("status"), next(row.filled("mark"), None)
        if status and not means(status, "finished", "open", "later", "ordinary"):
            if is_planned(row):
                statuses["still_open"][status] = None
            elif means(status, "unmarked") or not (column or row.text("points")):
                statuses["unknown_status"][status] = None
        if column and is_number(row.value(column)):
            if most := row.out_of(column):
                points = f"{row.value(column)}/{most}"
                fractions.append(Message("common.aside", text=row.name, aside=points))
            if column != row.table.chosen["mark"][0]:
                other_columns.setdefault(column.header, []).append(row.name)
            if row.marked("exempt") and not row.excuse:
                exempted.append(row.name)
    yield from (Note(f"warning.{kind}", statuses=list(s)) for kind, s in statuses.items() if s)
    if fractions:
        yield Note("warning.out_of", marks=fractions)
    if exempted:
        yield Note("warning.exempted", names=exempted)
    for header, names in other_columns.items():
        yield Note("warning.other_column", names=names, header=header)


def _is_pass_with_points(row: TableRow) -> bool:
    is_pass = means(row.text("mark"), "passed", "credit_only")
    return is_pass and bool(number_in(row.text("points"), "points"))


def _has_dash_for_credits(row: TableRow) -> bool:
    return not row.text("credits") and bool(row.under(row.table.chosen["credits"][0]))


def is_planned(row: TableRow) -> bool:
    """Say whether it has estimates. An export lists the coursework of finished courses too."""
    columns = _coursework_column(row), *chain(*map(row.filled, USUAL_COLUMNS))
    return _has_study(row) or any(column and not column.named for column in columns)


def _has_study(row: TableRow) -> bool:
    return any(all(map(row.text, roles)) for roles in row.table.study_columns)


def _coursework_column(row: TableRow) -> Column | None:
    return next((c for c in row.filled("coursework") if not means(row.value(c), "unmarked")), None)


def _as_letter(word: str) -> Fraction | None:
    """Return a word as a plan file can hold it in place of a mark, if one can."""
    letter = Checks().take(values.grade, "", word[:1].upper() + word[1:])
    return letter if isinstance(letter, str) and folded(letter) == folded(word) else None


def _is_word(text: str) -> bool:
    word = folded(text)
    return word[:1].isalpha() and len(word) <= _LONGEST_GRADE and not _is_garbled_number(word)


def _is_garbled_number(word: str) -> bool:
    """Say whether it is like "about 80" or "May-03". B2 is a grade."""
    return word in ("nan", "inf", "infinity") or sum(map(str.isdigit, word)) > 1
