"""Which column is read, where several could be."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from diligent.model.checks import CureError
from diligent.model.grading import OUT_OF_100
from diligent.model.remarks import Note
from diligent.model.row_rules import NAMEABLE
from diligent.model.rules import Rules
from diligent.sheets.sheet import letters
from diligent.text.messages import Message, Question
from diligent.text.spelling import folded
from diligent.transcripts.cells import is_number, number, number_in
from diligent.transcripts.exam_dates import with_date_guessed
from diligent.transcripts.guessing import are_grades, are_marks, filled, may_be_guessed
from diligent.transcripts.headers import MARKS, Column
from diligent.transcripts.mark_parts import parts_columns
from diligent.transcripts.programmes import doubtful_columns
from diligent.transcripts.table import Table
from diligent.transcripts.words import PATTERNS, fits, has, means

HIGHEST_GRADE_POINT = 5
HIGHEST_ON_A_SCALE = Fraction(10)  # a student who names a scale may have named the wrong one
MOST_QUALITY_POINTS = 40  # credits times grade points, which a Total may also be
USUAL_WEIGHT = 5  # at most
_MAY_DIFFER = ("", "mark", "later", "not_mark", "type", "category", "student", "person")
_OPENING = ("status", "usual_hours", "coursework")
_EMPTY, _LETTERS, _NUMBERS = range(3)


def choose_columns(table: Table, rules: Rules, may_guess: bool) -> Iterator[Message]:
    """Fill in the table's `chosen` columns, and yield the questions and notes on that choice."""
    if not table.of_contests:
        yield from _take_total_for_mark(table, rules)
        yield from _take_unknown_for_mark(table) if may_guess else ()
        _pass_over_best_in_class(table)
        _take_total_for_maximum(table)
        _pass_over_module_codes(table)
    chosen: dict[str, list[Column]] = defaultdict(list)
    for column in table.columns:
        chosen["mark" if column.role in MARKS else column.role].append(column)
    for role, columns in chosen.items():
        chosen[role] = [column for column in columns if column.named] or columns
        if role == "name":
            chosen[role] = [_name(table, chosen[role])]
        elif role in ("code", "contest"):
            chosen[role] = [min(chosen[role], key=lambda column: column.rank)]
        elif role not in _MAY_DIFFER and _differ(table, chosen[role]):
            yield _which_column(table, role, chosen[role])
    if not table.of_contests:
        if chosen["mark"]:
            chosen["mark"] = yield from _marks(table, chosen["mark"], rules)
            others = table.having(*MARKS) + _like_marks(table)
            chosen["in_numbers"] = [c for c in others if _repeats(table, c, chosen["mark"][0])]
        chosen["doubt"] = doubtful_columns(table)
        if named := [column for column in table.having("group") if column.named]:
            chosen["counts_in"] = named
        chosen["type"] = chosen["type"] or chosen["category"]
        chosen["elective"] = [
            column
            for column in table.having("", "group", "category")
            if any(PATTERNS["elective"].search(folded(text)) for text in set(table.texts(column)))
        ]
        chosen["resit"] = [column for column in chosen["later"] if _is_flag(table, column)]
        chosen["later"] = [column for column in chosen["later"] if column not in chosen["resit"]]
        for column in chosen["weight"]:
            yield from _large_weights(table, column)
    table.chosen = chosen
    if not table.of_contests:
        table.chosen["part"] = parts_columns(table)


def _take_total_for_mark(table: Table, rules: Rules) -> Iterator[Note]:
    """Take a bare Total, which may add up anything, if it looks like marks and has no rival."""
    marks = table.having(*MARKS)
    totals = [column for column in table.having("") if fits(column.header, "bare_total")]
    if len(totals) != 1 or table.having("points") or any(column.named for column in marks):
        return
    grades = {text for column in marks for text in table.texts(column)}
    if any(is_number(text) or rules.grading.knows(text) for text in grades):
        return
    total = totals[0]
    found = {number_in(text, "mark") for text in table.texts(total) if is_number(text)}
    highest = max(filter(None, found), default=0)
    if None not in found and found != {100} and highest > MOST_QUALITY_POINTS:
        table.set_role(total, "total")
        if others := [column.header for column in marks]:
            yield Note("warning.marks_from", table.place, header=total.header, others=others)


def _pass_over_module_codes(table: Table) -> None:
    """Ignore the code of a module with several courses, as it cannot tell their attempts apart."""
    name = table.likeliest_name
    for column in table.labelled("modulecode"):
        pairs = {
            pair for pair in zip(table.texts(column), table.texts(name), strict=True) if pair[0]
        }
        if not column.named and len(pairs) > len(dict(pairs)):
            table.set_role(column, "")


def _repeats(table: Table, column: Column, marks: Column) -> bool:
    """Say whether a column has the same marks as another, and perhaps numbers for its words."""
    pairs = set(zip(table.texts(marks), table.texts(column), strict=True))
    return (
        column != marks
        and any(is_number(mark) for mark, _ in pairs)
        and all(
            number_in(mark, "mark") == number_in(other, "mark")
            for mark, other in pairs
            if is_number(mark) or means(mark, "blank")
        )
    )


def _name(table: Table, columns: list[Column]) -> Column:
    """Choose the column of names.

    A bare Name that barely changes is the student's. Such a Subject is a department.
    """
    best, *others = sorted(columns, key=lambda column: column.rank)
    if others and best.labels & {"name", "subject"}:
        names, other_names = (len(set(table.texts(column))) for column in (best, others[0]))
        return others[0] if 2 * names <= other_names else best
    return best


def _is_flag(table: Table, column: Column) -> bool:
    return all(
        means(text, "blank", "yes", "no") or PATTERNS["resit"].fullmatch(folded(text))
        for text in set(table.texts(column))
    )


def _large_weights(table: Table, column: Column) -> Iterator[Note]:
    with suppress(CureError):  # reported with its row
        texts = filter(is_number, set(table.texts(column)))
        if any(number(text, "weight") > USUAL_WEIGHT for text in texts):
            yield Note("warning.large_weights", table.place, header=column.header)


def _differ(table: Table, columns: list[Column]) -> bool:
    return len(columns) > 1 and len({table.texts(column) for column in columns}) > 1


def _which_column(table: Table, role: str, columns: list[Column]) -> Message:
    what = Message(f"common.{role}") if role in NAMEABLE else role
    named = [
        Message("common.column", header=c.header, letters=letters(c.position)) for c in columns
    ]
    if role in ("mark", "credits") and len({folded(c.header) for c in columns}) == len(columns):
        choices = [f"{role}={column.header}" for column in columns]
        values = {"role": role, "what": what, "columns": named}
        return Question(
            "question.which_column", table.place, setting="column", choices=choices, **values
        )
    return Message("table.columns_alike", table.place, what=what, columns=named)


def _holds(table: Table, column: Column) -> int:
    texts = filled(set(table.texts(column)))
    return _NUMBERS if any(map(is_number, texts)) else _LETTERS if texts else _EMPTY


def _marks(
    table: Table, columns: list[Column], rules: Rules
) -> Generator[Message, None, list[Column]]:
    """Return the mark's column, then those that stand in on a row where it is empty."""
    held = {column: _holds(table, column) for column in columns}
    ranks = {role: -MARKS.index(role) for role in MARKS}
    if any(PATTERNS["midterm"].search(folded(column.header)) for column in table.columns):
        ranks["final"] = ranks["total"]  # it may be the final exam
    merit = {column: (held[column], ranks[column.role]) for column in columns}
    # Of two that agree, the one with words says more: 合格 has no mark, whatever stands beside it.
    columns = sorted(columns, key=lambda column: sum(map(is_number, table.texts(column))))
    best, *others = sorted(columns, key=merit.__getitem__, reverse=True)
    others = [other for other in others if not _repeats(table, other, best)]
    if merit[best][0] and (tied := [other for other in others if merit[other] == merit[best]]):
        yield _which_column(table, "mark", sorted([best, *tied]))
    elif not best.named and (limit := _small_scale(table, best, rules)):
        yield _whether_points(table, best, limit)
    elif not best.named:
        rivals = [c for c in others if held[c] == _NUMBERS] + _like_marks(table)
        if headers := [c.header for c in rivals if not _repeats(table, c, best)]:
            yield Note("warning.marks_from", table.place, header=best.header, others=headers)
    # Other numbers may be only part of a mark to come, so they stand in only for a final mark.
    return [best, *(c for c in others if held[c] == _LETTERS or best.role == "final")]


def _small_scale(table: Table, column: Column, rules: Rules) -> Fraction | int | None:
    """Return the top of the grade points that a column seems to hold, in place of marks."""
    if rules.lower_is_better or table.having("out_of"):
        return None
    try:
        marks = [number(t, "mark") for t in filled(set(table.texts(column))) if is_number(t)]
    except CureError:  # reported with its row
        return None
    if rules.scale == OUT_OF_100 or not any(marks):
        return None
    if rules.scale or not rules.grading.value(max(marks)):  # or bands that none of them reaches
        top = max(rules.grading.top_points, HIGHEST_ON_A_SCALE)
        return top if max(marks) <= top else None
    return HIGHEST_GRADE_POINT if len(marks) > 1 and max(marks) <= HIGHEST_GRADE_POINT else None


def _whether_points(table: Table, column: Column, limit: Fraction | int) -> Question:
    numbers = [c for c in table.columns if c.header and _holds(table, c) == _NUMBERS]
    choices = [f"mark={other.header}" for other in _like_marks(table)]
    choices += [f"points={column.header}", *(f"mark={other.header}" for other in numbers)]
    values = {"role": "mark", "header": column.header, "limit": limit}
    return Question(
        "question.small_scale",
        table.place,
        setting="column",
        choices=dict.fromkeys(choices),
        **values,
    )


def _like_marks(table: Table) -> list[Column]:
    return [
        column
        for column in table.having("")
        if PATTERNS["like_mark"].search(folded(column.header).replace("remark", ""))
        and _holds(table, column) == _NUMBERS
    ]


def _take_unknown_for_mark(table: Table) -> Iterator[Message]:
    """Take the one unknown column that can hold the marks. Where two could, ask."""
    if table.having("points", *MARKS):
        return
    likely, is_own = _like_marks(table), table.having(*_OPENING) or table.study_columns
    cells = {c: filled(table.texts(c)) for c in table.having("") if may_be_guessed(c.header)}
    for check in () if is_own else (are_marks, are_grades):
        likely = likely or [column for column in cells if column.header and check(cells[column])]
    if len(likely) == 1 and not has(likely[0].header, "part_of_mark"):
        table.set_role(likely[0], "mark")
        yield Note("warning.guessed_mark", table.place, header=likely[0].header)
    elif likely:
        yield _which_column(table, "mark", likely)
    elif not is_own:
        with_date_guessed(table, "exam_date")
        if table.rows and not table.having("date"):
            yield Note("warning.no_marks", table.place)


def _are_round(cells: Sequence[str]) -> bool:
    return not any((number_in(text, "bonus") or 0) % 5 for text in set(cells))


def _pass_over_best_in_class(table: Table) -> None:
    """Ignore a "Max" that is not round, since it is the best mark in the class."""
    for column in table.having("out_of"):
        if "max" in folded(column.header) and not _are_round(table.texts(column)):
            table.set_role(column, "")


def _take_total_for_maximum(table: Table) -> None:
    """Find "Total Marks" that are what the marks are out of: all 100, or beside those obtained."""
    marks = table.having(*MARKS)
    if len(marks) < 2 or table.having("out_of"):
        return
    obtained = [column for column in marks if has(column.header, "obtained")]
    for column in (each for each in marks if not each.named):
        texts = table.texts(column)
        is_all_100 = {number_in(text, "bonus") for text in filled(texts)} == {100}
        if is_all_100 or (obtained and column not in obtained and _are_round(texts)):
            table.set_role(column, "out_of")
            return
