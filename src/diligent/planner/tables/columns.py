"""Which column is read, where several could be."""

from collections import defaultdict

from diligent.planner.tables.cells import is_number, number
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.folding import folded
from diligent.planner.tables.headers import MARKS, Column
from diligent.planner.tables.sheet import letters
from diligent.planner.tables.table import Table
from diligent.planner.tables.words import PATTERNS, means
from diligent.text.errors import quoted
from diligent.text.sentences import listed

HIGHEST_GRADE_POINT = 5
_EMPTY, _LETTERS, _NUMBERS = range(3)


def choose_columns(table: Table, findings: Findings) -> None:
    chosen: dict[str, list[Column]] = defaultdict(list)
    for column in table.columns:
        chosen["mark" if column.role in MARKS else column.role].append(column)
    for role, columns in chosen.items():
        chosen[role] = [column for column in columns if column.named] or columns
        if role in ("name", "code", "contest"):
            chosen[role] = [min(chosen[role], key=lambda column: column.rank)]
        elif role not in ("", "mark", "later", "not_mark", "type", "category", "student"):
            _check_agreement(table, role, chosen[role], findings)
    if not table.of_contests:
        chosen["mark"] = _marks(table, chosen["mark"], findings)
        chosen["type"] = chosen["type"] or chosen["category"]
    table.chosen = dict(chosen)


def _texts(table: Table, column: Column) -> tuple[str, ...]:
    return tuple(row.cells.get(column.position, "") for row in table.rows)


def _check_agreement(table: Table, role: str, columns: list[Column], findings: Findings) -> None:
    if len(columns) > 1 and len({_texts(table, column) for column in columns}) > 1:
        _ask(table, role, columns, findings)


def _ask(table: Table, role: str, columns: list[Column], findings: Findings) -> None:
    names = listed(f"{quoted(c.header)} (column {letters(c.position)})" for c in columns)
    doubt = f"{table.place}: the {role} could be in {names}"
    if role in ("mark", "credits") and len({folded(c.header) for c in columns}) == len(columns):
        flag = ("--column", f"{role}={columns[0].header}")
        findings.ask(f"{doubt}; say which with --column {role}=HEADER", flag)
    else:
        findings.checks.add(f"{doubt}; rename or remove all but one")


def _holds(table: Table, column: Column) -> int:
    texts = [text for text in set(_texts(table, column)) if not means(text, "blank", "unmarked")]
    return _NUMBERS if any(map(is_number, texts)) else _LETTERS if texts else _EMPTY


def _marks(table: Table, columns: list[Column], findings: Findings) -> list[Column]:
    """The mark's column, then those that stand in on a row where it is empty."""
    if not columns:
        _no_marks(table, findings)
        return []
    merit = {column: (_holds(table, column), -MARKS.index(column.role)) for column in columns}
    best, *others = sorted(columns, key=merit.__getitem__, reverse=True)
    if merit[best][0] and (tied := [other for other in others if merit[other] == merit[best]]):
        _ask(table, "mark", [best, *tied], findings)
    elif not best.named and _on_a_small_scale(table, best):
        findings.ask(
            f"{table.place}: {quoted(best.header)} holds no number above {HIGHEST_GRADE_POINT}, "
            "like grade points; name the column of marks out of 100 with --column mark=HEADER",
            ("--column", "mark=HEADER"),
        )
    # A column of numbers may be part of a mark to come, unless the best is a final one.
    return [best, *(c for c in others if merit[c][0] == _LETTERS or best.role == "final")]


def _on_a_small_scale(table: Table, column: Column) -> bool:
    try:
        marks = [number(text, "mark") for text in set(_texts(table, column)) if is_number(text)]
    except ValueError:  # reported with its row
        return False
    return len(marks) > 1 and max(marks) <= HIGHEST_GRADE_POINT


def _no_marks(table: Table, findings: Findings) -> None:
    likely = [
        column
        for column in table.having("")
        if PATTERNS["like_mark"].search(folded(column.header).replace("remark", ""))
        and _holds(table, column) == _NUMBERS
    ]
    if likely:
        _ask(table, "mark", likely, findings)
    elif table.rows and not table.having("status") and not table.study_columns:
        findings.warn(
            f"{table.place} has no column of marks; if it should, use --column mark=HEADER.",
            f"{table.place} 没有成绩列；如果有，请用 --column mark=表头 指明。",
        )
