"""The rows that the student's filters keep, less those that are void."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from diligent.planner.checks import Checks
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.folding import folded
from diligent.planner.tables.headers import Column
from diligent.planner.tables.row_rules import Pair, RowRules
from diligent.planner.tables.table import Line, Table
from diligent.planner.tables.words import means
from diligent.text.errors import quoted
from diligent.text.sentences import listed

_VALUES_SHOWN = 30

Filter = tuple[list[Column], set[str], bool]  # the columns, their values, whether those are kept


def select(
    tables: Sequence[Table], lines: Sequence[Line], rules: RowRules, findings: Findings
) -> list[Line]:
    check_named_columns(tables, rules, findings.checks)
    for flag, pairs in ("--only", rules.only), ("--exclude", rules.exclude):
        _check_headers(tables, flag, (pair.key for pair in pairs), findings.checks)
        for pair in pairs:
            _check_value(tables, flag, pair, findings.checks)
    filters = {table: _filters(table, rules) for table in tables}
    kept = [line for line in lines if _passes(line, filters[line.table], findings)]
    kept = [line for line in kept if _is_valid(line, rules, findings)]
    for role in "student", "person":
        kept = _of_one_student(kept, role, rules, findings)
    return kept


def check_named_columns(tables: Sequence[Table], rules: RowRules, checks: Checks) -> None:
    _check_headers(tables, "--column", (pair.value for pair in rules.column), checks)


def _check_headers(
    tables: Sequence[Table], flag: str, asked: Iterable[str], checks: Checks
) -> None:
    for header in dict.fromkeys(asked):
        if not any(table.labelled(folded(header)) for table in tables):
            headers = dict.fromkeys(quoted(c.header) for table in tables for c in table.columns)
            cure = f"the headers are {listed(headers, _VALUES_SHOWN)}" if tables else "remove it"
            checks.add(f"{flag}: no table has the header {quoted(header)}; {cure}")


def _check_value(tables: Sequence[Table], flag: str, pair: Pair, checks: Checks) -> None:
    values = dict.fromkeys(
        row.cells.get(column.position, "")
        for table in tables
        for column in table.labelled(folded(pair.key))
        for row in table.rows
    )
    if values and folded(pair.value) not in map(folded, values):
        checks.add(
            f"{flag} {quoted(str(pair))} matches no row; "
            f"the values there are {listed(map(quoted, values), _VALUES_SHOWN)}"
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
            header, text = columns[0].header, line.under(columns[0])
            flag = "--only" if keep else "--exclude"
            findings.leave_out(
                line.name or line.place,
                f"{header} is {text or 'empty'}, which {flag} leaves out",
                f"{header}为{text or '空'}，被 {flag} 筛除",
            )
            return False
    return True


def _is_valid(line: Line, rules: RowRules, findings: Findings) -> bool:
    for role, voiding in ("void", "yes"), ("valid", "no"):
        for column in line.filled(role):
            text = line.under(column)
            if means(text, voiding):
                findings.leave_out(
                    line.name or line.place,
                    f"the row is void ({column.header} is {text})",
                    f"成绩已作废（{column.header}为{text}）",
                )
                return False
            if not means(text, "yes", "no"):
                line.refuse(column, "write 是 or 否", findings.checks)
    word = next((text for text in line.remarks if means(text, "void")), line.excuse)
    if word and folded(word) not in rules.grades and not line.table.of_contests:
        findings.leave_out(
            line.name or line.place, f"the row is marked {word}", f"该行标注为“{word}”"
        )
        return False
    return True


def _of_one_student(
    lines: list[Line], role: str, rules: RowRules, findings: Findings
) -> list[Line]:
    """Of several, the first student's rows go on, so that their questions are asked at once."""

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
    yours = "ID" if role == "student" else "NAME"
    numbers = listed(quoted(line.text(role)) for line in students.values())
    findings.ask(
        f"{first.table.place}: there are {len(students):,} students, {numbers}; "
        f"choose yours with --only {quoted(header)[1:-1]}={yours}",
        *(("--only", str(pair)) for pair in rules.only),  # a flag replaces a file's list
        ("--only", f"{header}={yours}"),
    )
    return [line for line in lines if student(line) in ("", student(first))]
