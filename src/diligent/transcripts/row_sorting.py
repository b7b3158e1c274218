"""Sorts a transcript's rows into those that count, the student's other attempts, and the rest."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from diligent.model.checks import Checks, CureError
from diligent.model.grading import Grading
from diligent.model.names import code_key
from diligent.model.remarks import Finding, LeftOut, leave_out
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message, Place
from diligent.transcripts.mark_parts import parts_of_marks
from diligent.transcripts.row_filters import RowFilters
from diligent.transcripts.table import TableRow
from diligent.transcripts.words import fits, means


class SortedRows(NamedTuple):
    """The rows that are `counting`, and in `findings` why each of the others is not.

    `aside` has the student's other attempts by the `id` of their rows, each with any words by which
    the file voids it.
    """

    counting: list[TableRow]
    aside: dict[int, str]
    findings: list[Finding]


class _Void(NamedTuple):
    """The `words` by which a file itself says that a row does not count."""

    words: str
    why: Message


def sort_rows(
    rows: Sequence[TableRow],
    decisions: Mapping[Place, bool],
    rules: RulesInForce,
    filters: RowFilters,
) -> SortedRows:
    """Sort rows. The student's `decisions` beat the filters, and those beat the file's words."""
    parts, checks = parts_of_marks(rows), Checks()
    counting, aside = [], {}
    filtered: list[LeftOut] = []
    others: list[LeftOut] = []
    for row in rows:
        decision = decisions.get(row.place) if decisions else None
        if decision:
            counting.append(row)
            continue
        if by_filter := filters.row_left_out(row):
            filtered.append(by_filter)
        elif decision is False:
            others.append(leave_out(row.label, "left_out.switched_off", row.place))
        elif id(row) in parts:
            others.append(LeftOut(row.label, parts[id(row)].at(row.place)))
        elif void := _void(row, rules.grading, checks):
            others.append(LeftOut(row.label, void.why))
            aside[id(row)] = void.words
            continue
        else:
            counting.append(row)
            continue
        if id(row) not in parts and not filters.is_someone_elses(row):
            # In a record that lasts, the row must stay void whatever becomes of the rules.
            void = _void(row, rules.grading, Checks()) if rules.is_update else None
            aside[id(row)] = void.words if void else ""
    for role in "student", "person":
        counting = _of_one_student(counting, role, checks)
    return SortedRows(counting, aside, [*filtered, *others, *checks.problems])


def _void(row: TableRow, grading: Grading, checks: Checks) -> _Void | None:
    for role, voiding in ("void", "yes"), ("valid", "no"):
        for column in row.filled(role):
            if means(row.under(column), voiding):
                return _void_by_cell(row, column.header, row.under(column))
            if not means(row.under(column), "yes", "no"):
                row.refuse(column, CureError("cure.yes_or_no"), checks)
    for column in row.table.having(""):
        if fits(f"{column.header}={row.under(column)}", "void_cell"):
            return _void_by_cell(row, column.header, row.under(column))
    word = row.marked("void") or row.excuse
    if word and not grading.knows(word) and not row.table.of_contests:
        return _Void(word, Message("left_out.marked", row.place, word=word))
    return None


def _void_by_cell(row: TableRow, header: str, text: str) -> _Void:
    return _Void(f"{header}={text}", Message("left_out.void", row.place, header=header, text=text))


def _of_one_student(rows: list[TableRow], role: str, checks: Checks) -> list[TableRow]:
    """Ask which student is meant. Reading goes on with the first, to find any other problems."""
    students: dict[str, TableRow] = {}
    for row in rows:
        students.setdefault(code_key(row.text(role)), row)
    students.pop("", None)
    if len(students) < 2:
        return rows
    key, first = next(iter(students.items()))
    header, found = first.table.chosen[role][0].header, [r.text(role) for r in students.values()]
    checks.within(*first.table.place).ask(
        f"question.which_{role}",
        setting="only",
        choices=[f"{header}={text}" for text in found],
        answer=Message("question.student_to_fill", header=header),
        header=header,
        count=len(found),
        students=found,
    )
    return [row for row in rows if code_key(row.text(role)) in ("", key)]
