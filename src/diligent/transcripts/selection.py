"""The rows that the student's filters keep, less those that are void."""

from collections.abc import Mapping, Sequence

from diligent.loading.findings import Findings
from diligent.loading.grades import is_grade
from diligent.model.checks import CureError
from diligent.model.grading import Grading
from diligent.model.row_rules import RowRules
from diligent.text.messages import Message
from diligent.text.spelling import folded
from diligent.transcripts.mark_parts import parts_of_marks
from diligent.transcripts.row_filters import Chooser, known_headers
from diligent.transcripts.table import Line, Table
from diligent.transcripts.words import fits, means


def select(
    lines: Sequence[Line],
    decided: Mapping[int, Message | bool | None],
    chooser: Chooser,
    grading: Grading,
    findings: Findings,
) -> list[Line]:
    """`decided` has the student's own decision on each row, by its id."""
    parts = parts_of_marks(lines)
    decided = {key: parts.get(key) if own is None else own for key, own in decided.items()}
    kept = [line for line in lines if decided[id(line)] is True or chooser.keeps_line(line)]
    kept = [line for line in kept if _counts(line, decided[id(line)], grading, findings)]
    for role in "student", "person":
        kept = _of_one_student(kept, role, findings)
    return kept


def check_named_columns(tables: Sequence[Table], rules: RowRules, findings: Findings) -> None:
    for header in dict.fromkeys(pair.value for pair in rules.column):
        if not any(table.labelled(folded(header)) for table in tables):
            values = {"key": "column", "header": header, "cure": known_headers(tables)}
            findings.checks.key("column").add("table.no_such_header", **values)


def _counts(
    line: Line, decision: Message | bool | None, grading: Grading, findings: Findings
) -> bool:
    if isinstance(decision, Message):
        findings.leave_out(line.label, decision.kind, line.place, **decision.values)
        return False
    return decision or _is_valid(line, grading, findings)


def _is_valid(line: Line, grading: Grading, findings: Findings) -> bool:
    for role, voiding in ("void", "yes"), ("valid", "no"):
        for column in line.filled(role):
            text = line.under(column)
            if means(text, voiding):
                cell = {"header": column.header, "text": text}
                findings.leave_out(line.label, "left_out.void", line.place, **cell)
                return False
            if not means(text, "yes", "no"):
                line.refuse(column, CureError("cure.yes_or_no"), findings.checks)
    for column in line.table.having(""):
        if fits(f"{column.header}={line.under(column)}", "void_cell"):
            cell = {"header": column.header, "text": line.under(column)}
            findings.leave_out(line.label, "left_out.void", line.place, **cell)
            return False
    word = line.marked("void") or line.excuse
    if word and not is_grade(word, grading) and not line.table.of_contests:
        findings.leave_out(line.label, "left_out.marked", line.place, word=word)
        return False
    return True


def _of_one_student(lines: list[Line], role: str, findings: Findings) -> list[Line]:
    """Asks which student is meant. Reading goes on with the first, to find any other problems."""

    def student(line: Line) -> str:
        return folded(line.text(role)).lstrip("'0")  # Excel drops leading zeros

    students: dict[str, Line] = {}
    for line in lines:
        students.setdefault(student(line), line)
    students.pop("", None)
    if len(students) < 2:
        return lines
    first = next(iter(students.values()))
    header = first.table.chosen[role][0].header
    found = [line.text(role) for line in students.values()]
    values = {"header": header, "count": len(found), "students": found}
    choices = [f"{header}={text}" for text in found]
    findings.ask(
        f"question.which_{role}", first.table.place, setting="only", choices=choices, **values
    )
    return [line for line in lines if student(line) in ("", student(first))]
