"""Which column is read, where several could be."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress

from diligent.planner.model.checks import CureError
from diligent.planner.reading.findings import Findings
from diligent.planner.reading.row_rules import NAMEABLE
from diligent.planner.reading.tables.cells import is_number, number
from diligent.planner.reading.tables.headers import MARKS, Column
from diligent.planner.reading.tables.table import Table
from diligent.planner.reading.tables.words import PATTERNS, means
from diligent.sheets.sheet import letters
from diligent.text.messages import Message
from diligent.text.spelling import folded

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
    with suppress(CureError):  # reported with its row
        texts = filter(is_number, set(_texts(table, column)))
        if any(number(text, "weight") > USUAL_WEIGHT for text in texts):
            findings.warn("warning.large_weights", table.place, header=column.header)


def _texts(table: Table, column: Column) -> tuple[str, ...]:
    return tuple(row.cells.get(column.position, "") for row in table.rows)


def _check_agreement(table: Table, role: str, columns: list[Column], findings: Findings) -> None:
    if len(columns) > 1 and len({_texts(table, column) for column in columns}) > 1:
        _ask(table, role, columns, findings)


def _ask(table: Table, role: str, columns: list[Column], findings: Findings) -> None:
    what = Message(f"common.{role}") if role in NAMEABLE else role
    named = [
        Message("common.column", header=c.header, letters=letters(c.position)) for c in columns
    ]
    if role in ("mark", "credits") and len({folded(c.header) for c in columns}) == len(columns):
        values = {"what": what, "columns": named}
        _ask_column("question.which_column", table, role, columns, findings, **values)
    else:
        findings.refuse("table.columns_alike", table.place, what=what, columns=named)


def _ask_column(
    kind: str,
    table: Table,
    role: str,
    among: Iterable[Column],
    findings: Findings,
    **values: object,
) -> None:
    choices = [f"{role}={column.header}" for column in among]
    findings.ask(kind, table.place, setting="column", choices=choices, role=role, **values)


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
        numbers = [c for c in table.columns if c.header and _holds(table, c) == _NUMBERS]
        values = {"header": best.header, "limit": HIGHEST_GRADE_POINT}
        _ask_column("question.small_scale", table, "mark", numbers, findings, **values)
    elif not best.named:
        _note_rivals(table, best, [c for c in others if held[c] == _NUMBERS], findings)
    # Other numbers may be only part of a mark to come, so they stand in only for a final mark.
    others = [column for column in others if held[column] != _FULL_MARKS]
    return [best, *(c for c in others if held[c] == _LETTERS or best.role == "final")]


def _note_rivals(table: Table, best: Column, others: list[Column], findings: Findings) -> None:
    rivals = [c for c in others + _like_marks(table) if _texts(table, c) != _texts(table, best)]
    if rivals:
        others_named = [column.header for column in rivals]
        findings.warn("warning.marks_from", table.place, header=best.header, others=others_named)


def _on_a_small_scale(table: Table, column: Column) -> bool:
    try:
        marks = [number(text, "mark") for text in set(_texts(table, column)) if is_number(text)]
    except CureError:  # reported with its row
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
        findings.warn("warning.no_marks", table.place)
