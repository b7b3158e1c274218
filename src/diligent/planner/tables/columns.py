"""Which column is read, where several could be."""

from collections import defaultdict
from contextlib import suppress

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
USUAL_WEIGHT = 5  # at most
_MAY_DIFFER = ("", "mark", "later", "not_mark", "type", "category", "student", "person")
_EMPTY, _FULL_MARKS, _LETTERS, _NUMBERS = range(4)


def choose_columns(table: Table, findings: Findings) -> None:
    chosen: dict[str, list[Column]] = defaultdict(list)
    for column in table.columns:
        chosen["mark" if column.role in MARKS else column.role].append(column)
    for role, columns in chosen.items():
        chosen[role] = [column for column in columns if column.named] or columns
        if role == "name":
            chosen[role] = [_name(table, chosen[role])]
        elif role in ("code", "contest"):
            chosen[role] = [min(chosen[role], key=lambda column: column.rank)]
        elif role not in _MAY_DIFFER:
            _check_agreement(table, role, chosen[role], findings)
    if not table.of_contests:
        chosen["mark"] = _marks(table, chosen["mark"], findings)
        chosen["type"] = chosen["type"] or chosen["category"]
        chosen["elective"] = [
            column
            for column in table.having("", "group", "category")
            if any(PATTERNS["elective"].search(folded(text)) for text in set(_texts(table, column)))
        ]
        chosen["resit"] = [column for column in chosen["later"] if _is_flag(table, column)]
        chosen["later"] = [column for column in chosen["later"] if column not in chosen["resit"]]
        for column in chosen["weight"]:
            _check_weights(table, column, findings)
    table.chosen = dict(chosen)


def _name(table: Table, columns: list[Column]) -> Column:
    """A bare "Name" that barely changes is the student's."""
    best, *others = sorted(columns, key=lambda column: column.rank)
    if others and "name" in best.labels:
        names, other_names = (len(set(_texts(table, column))) for column in (best, others[0]))
        return others[0] if 2 * names <= other_names else best
    return best


def _is_flag(table: Table, column: Column) -> bool:
    return all(
        means(text, "blank", "yes", "no") or PATTERNS["resit"].fullmatch(folded(text))
        for text in set(_texts(table, column))
    )


def _check_weights(table: Table, column: Column, findings: Findings) -> None:
    with suppress(ValueError):  # reported with its row
        texts = filter(is_number, set(_texts(table, column)))
        if any(number(text, "weight") > USUAL_WEIGHT for text in texts):
            findings.warn(
                f"{table.place}: {column.header} multiplies each course's credits, and is "
                "unusually large; rename the column if it means something else.",
                f"{table.place}：“{column.header}”会与学分相乘，但数值异常大；若含义不同，请改掉表头。",
            )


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
    held = {column: _holds(table, column) for column in columns}
    if len(columns) > 1:  # "Total Marks" is often what the mark is out of
        full = {"", "100", "100.0", "100.00"}
        held |= {c: min(held[c], _FULL_MARKS) for c in columns if set(_texts(table, c)) <= full}
    ranks = {role: -MARKS.index(role) for role in MARKS}
    if any(PATTERNS["midterm"].search(folded(column.header)) for column in table.columns):
        ranks["final"] = ranks["total"]  # it may be the final exam
    merit = {column: (held[column], ranks[column.role]) for column in columns}
    best, *others = sorted(columns, key=merit.__getitem__, reverse=True)
    if merit[best][0] and (tied := [other for other in others if merit[other] == merit[best]]):
        _ask(table, "mark", [best, *tied], findings)
    elif not best.named and _on_a_small_scale(table, best):
        findings.ask(
            f"{table.place}: {quoted(best.header)} holds no number above {HIGHEST_GRADE_POINT}, "
            "like grade points; name the column of marks out of 100 with --column mark=HEADER",
            ("--column", "mark=HEADER"),
        )
    elif not best.named:
        _note_rivals(table, best, [c for c in others if held[c] == _NUMBERS], findings)
    # A column of numbers may be part of a mark to come, unless the best is a final one.
    others = [column for column in others if held[column] != _FULL_MARKS]
    return [best, *(c for c in others if held[c] == _LETTERS or best.role == "final")]


def _note_rivals(table: Table, best: Column, others: list[Column], findings: Findings) -> None:
    rivals = [c for c in others + _like_marks(table) if _texts(table, c) != _texts(table, best)]
    if rivals:
        names = listed(column.header for column in rivals)
        findings.warn(
            f"{table.place}: marks are read from {best.header}, not {names}; "
            "--column mark=HEADER changes that.",
            f"{table.place}：成绩取自“{best.header}”，而非{names.chinese}；"
            "可用 --column mark=表头 更改。",
        )


def _on_a_small_scale(table: Table, column: Column) -> bool:
    try:
        marks = [number(text, "mark") for text in set(_texts(table, column)) if is_number(text)]
    except ValueError:  # reported with its row
        return False
    return len(marks) > 1 and max(marks) <= HIGHEST_GRADE_POINT


def _like_marks(table: Table) -> list[Column]:
    return [
        column
        for column in table.having("")
        if PATTERNS["like_mark"].search(folded(column.header).replace("remark", ""))
        and _holds(table, column) == _NUMBERS
    ]


def _no_marks(table: Table, findings: Findings) -> None:
    if likely := _like_marks(table):
        _ask(table, "mark", likely, findings)
    elif table.rows and not table.having("status") and not table.study_columns:
        findings.warn(
            f"{table.place} has no column of marks; if it should, use --column mark=HEADER.",
            f"{table.place} 没有成绩列；如果有，请用 --column mark=表头 指明。",
        )
