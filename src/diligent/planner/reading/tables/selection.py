"""The rows that the student's filters keep, less those that are void."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from diligent.planner.model.checks import CureError
from diligent.planner.reading.findings import Findings
from diligent.planner.reading.row_rules import Pair, RowRules
from diligent.planner.reading.tables.headers import Column
from diligent.planner.reading.tables.table import Line, Table
from diligent.planner.reading.tables.words import means
from diligent.text.messages import Message
from diligent.text.spelling import folded

Filter = tuple[list[Column], set[str], bool]  # the columns, their values, whether those are kept


def select(
    tables: Sequence[Table],
    lines: Sequence[Line],
    decided: Mapping[int, Message | bool | None],
    rules: RowRules,
    findings: Findings,
) -> list[Line]:
    """`decided` has the student's own decision on each row, by its id."""
    check_named_columns(tables, rules, findings)
    for key, pairs in ("only", rules.only), ("exclude", rules.exclude):
        _check_headers(tables, key, (pair.key for pair in pairs), findings)
        for pair in pairs:
            _check_value(tables, key, pair, findings)
    filters = {table: _filters(table, rules) for table in tables}
    kept = [
        line
        for line in lines
        if decided[id(line)] is True or _passes(line, filters[line.table], findings)
    ]
    kept = [line for line in kept if _counts(line, decided[id(line)], rules, findings)]
    for role in "student", "person":
        kept = _of_one_student(kept, role, findings)
    return kept


def check_named_columns(tables: Sequence[Table], rules: RowRules, findings: Findings) -> None:
    _check_headers(tables, "column", (pair.value for pair in rules.column), findings)


def _check_headers(
    tables: Sequence[Table], key: str, asked: Iterable[str], findings: Findings
) -> None:
    for header in dict.fromkeys(asked):
        if not any(table.labelled(folded(header)) for table in tables):
            headers = list(dict.fromkeys(c.header for table in tables for c in table.columns))
            cure = Message("cure.known_headers" if tables else "cure.remove_it", headers=headers)
            findings.checks.key(key).add("table.no_such_header", key=key, header=header, cure=cure)


def _check_value(tables: Sequence[Table], key: str, pair: Pair, findings: Findings) -> None:
    values = dict.fromkeys(
        row.cells.get(column.position, "")
        for table in tables
        for column in table.labelled(folded(pair.key))
        for row in table.rows
    )
    if values and folded(pair.value) not in map(folded, values):
        findings.checks.key(key).add(
            "table.no_such_value", key=key, pair=str(pair), values=[*values]
        )


def _filters(table: Table, rules: RowRules) -> list[Filter]:
    values: dict[tuple[str, bool], set[str]] = defaultdict(set)
    for pairs, keep in (rules.only, True), (rules.exclude, False):
        for header, value in pairs:
            values[folded(header), keep].add(folded(value))
    return [
        (columns, wanted, keep)
        for (label, keep), wanted in values.items()
        if (columns := table.labelled(label))
    ]


def _passes(line: Line, filters: list[Filter], findings: Findings) -> bool:
    for columns, values, keep in filters:
        if any(folded(line.under(column)) in values for column in columns) != keep:
            header, text = columns[0].header, line.under(columns[0]) or Message("common.empty")
            cell = {"header": header, "text": text, "key": "only" if keep else "exclude"}
            findings.leave_out(line.label, "left_out.filtered", line.place, **cell)
            return False
    return True


def _counts(
    line: Line, decision: Message | bool | None, rules: RowRules, findings: Findings
) -> bool:
    if isinstance(decision, Message):
        findings.leave_out(line.label, decision.kind, line.place, **decision.values)
        return False
    return decision or _is_valid(line, rules, findings)


def _is_valid(line: Line, rules: RowRules, findings: Findings) -> bool:
    for role, voiding in ("void", "yes"), ("valid", "no"):
        for column in line.filled(role):
            text = line.under(column)
            if means(text, voiding):
                cell = {"header": column.header, "text": text}
                findings.leave_out(line.label, "left_out.void", line.place, **cell)
                return False
            if not means(text, "yes", "no"):
                line.refuse(column, CureError("cure.yes_or_no"), findings.checks)
    word = next((text for text in line.remarks if means(text, "void")), line.excuse)
    if word and folded(word) not in rules.grades and not line.table.of_contests:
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
