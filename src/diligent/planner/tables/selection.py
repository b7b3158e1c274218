"""The rows that the student's filters keep, less those that are void."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from diligent.planner.checks import Checks
from diligent.planner.tables.findings import Findings, shell_word
from diligent.planner.tables.folding import folded
from diligent.planner.tables.headers import Column
from diligent.planner.tables.row_rules import Pair, RowRules
from diligent.planner.tables.table import Line, Table
from diligent.planner.tables.words import means
from diligent.text.errors import quoted
from diligent.text.numerals import plain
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
    return _of_one_student([line for line in kept if _is_valid(line, findings)], rules, findings)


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


def _is_valid(line: Line, findings: Findings) -> bool:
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
    return True


def _of_one_student(lines: list[Line], rules: RowRules, findings: Findings) -> list[Line]:
    """Of several, the first student's rows go on, so that their questions are asked at once."""

    def student(line: Line) -> str:
        return folded(line.text("student")).lstrip("'0")  # Excel drops leading zeros

    students: dict[str, Line] = {}
    for line in lines:
        students.setdefault(student(line), line)
    students.pop("", None)
    if len(students) < 2:
        return lines
    first = next(iter(students.values()))
    header = first.table.chosen["student"][0].header
    numbers = listed(quoted(line.text("student")) for line in students.values())
    findings.ask(
        f"{first.table.place}: there are {len(students):,} students, {numbers}; "
        f"choose yours with --only {quoted(header)[1:-1]}=ID",
        *(("--only", str(pair)) for pair in rules.only),  # a flag replaces a file's list
        ("--only", f"{header}=ID"),
    )
    return [line for line in lines if student(line) in ("", student(first))]


def warn_of_types(
    counted: Iterable[tuple[Line, Fraction]], rules: RowRules, findings: Findings
) -> None:
    """Most schools count only compulsory courses, so electives never count unannounced."""
    filtered = {folded(pair.key) for pair in rules.only + rules.exclude}
    totals: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    spelling: dict[str, str] = {}
    for line, credits in counted:
        for column in line.table.chosen["type"]:
            if not column.labels & filtered:
                header, kind = (
                    spelling.setdefault(folded(text), text)
                    for text in (column.header, line.under(column))
                )
                totals[header][kind] += credits
    for header, kinds in totals.items():
        if len(kinds) > 1:
            ranked = sorted(kinds, key=kinds.__getitem__, reverse=True)
            parts = listed((f"{k or '-'} ({plain(kinds[k])})" for k in ranked), _VALUES_SHOWN)
            flag = f"--only {shell_word(f'{header}={next(filter(None, ranked))}')}"
            findings.warn(
                f"Every {header} counts, with these credits: {parts}. Most schools count only "
                f"compulsory courses; choose with a flag such as {flag}.",
                f"各种{header}均已计入，学分为：{parts.chinese}。多数学校只计必修课；"
                f"可用 {flag} 等参数筛选。",
            )
