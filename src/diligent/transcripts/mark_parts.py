"""Some exports give each part of a mark a row. Those rows are no attempts at the course."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from diligent.model.limits import MAX_NAME_LENGTH
from diligent.text.messages import Message
from diligent.text.spelling import folded
from diligent.text.voice import Voice
from diligent.transcripts.headers import MARKS, Column
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import PATTERNS, fits, has, means

_NAME_AND_PART = re.compile(
    r"(.+?)(?:[(（\[【_]|[-–—:：] ?)([^-()（）\[\]【】_:：]+|(?i:mid-term))[)）\]】]?"
)
_PART = -2  # the position of the column that is made of the ends of names


def parts_columns(table: Table) -> list[Column]:
    """Find the column of parts, by its header or by a course whose rows are for different parts."""

    def names_parts(column: Column) -> bool:
        texts = set(table.texts(column))
        if not any(map(_is_whole, texts)):  # beside the whole, a part may have any name
            texts = set(filter(_is_bare_part, texts))
        rows = (row for row in table.rows if row.cells.get(column.position) in texts)
        labels = _labels((row, column) for row in rows) if len(texts) > 1 else {}
        return any(map(_is_split, labels.values()))

    columns = table.having("", "type", "category")
    return [c for c in columns if fits(c.header, "parts_header") or names_parts(c)][:1]


def with_parts_from_names(rows: list[TableRow]) -> list[TableRow]:
    """Move the part out of names such as 高数(期末), into a column of its own.

    Unless a row says that it has the whole, one with the bare name and the same credits must.
    A lab beside that is a course of its own.
    """
    courses: dict[tuple[Table, str], dict[int, str]] = defaultdict(dict)
    columns = {t: t.likeliest_name for t in {row.table for row in rows} if not t.of_contests}
    for at, row in enumerate(rows):
        if row.table in columns:
            name = row.under(columns[row.table])[:MAX_NAME_LENGTH]
            found = _NAME_AND_PART.fullmatch(name)
            is_part = found and (_is_whole(found[2]) or _is_bare_part(found[2]))
            name, part = (found[1].strip(), found[2]) if found and is_part else (name, "")
            courses[row.table, name][at] = part
    for (table, name), parts in courses.items():
        if len(labels := set(parts.values())) < 2:
            continue
        if not any(map(_is_whole, labels)):
            credits = table.having("credits")[0]
            own = {"", *(rows[at].under(credits) for at in parts if not parts[at])}
            alike = (at for at in parts if "" in labels and rows[at].under(credits) in own)
            parts = {at: parts[at] for at in alike if not has(parts[at], "lab")}
        if len(set(parts.values())) < 2:
            continue
        if _PART not in table.roles:
            header = Voice("en" if name.isascii() else "zh").say("starter.part")
            table.set_columns([Column(_PART, header, frozenset(), "", 0, False), *table.columns])
        for at, part in parts.items():
            cells = (
                rows[at].cells | {columns[table].position: name} | ({_PART: part} if part else {})
            )
            rows[at] = rows[at]._replace(cells=cells)
    return rows


def carried_course(row: TableRow) -> dict[int, str]:
    """Return the cells that a row takes from above: a course may be named only once."""
    table, cells = row.table, row.cells
    if any(column.position in cells for column in table.having("name", "code")):
        return {}
    if not any(fits(c.header, "parts_header") and c.position in cells for c in table.columns):
        return {}
    own = {column.position for column in table.having("later", "points", "not_mark", *MARKS)}
    above = table.rows[-1].cells
    return {at: above[at] for at in above if at in table.roles and at not in {*own, *cells}}


def parts_of_marks(rows: Sequence[TableRow]) -> dict[int, Message]:
    """Return why each row that is only part of a mark is left out, by the row's id."""
    labelled = [(row, column) for row in rows for column in row.table.chosen.get("part", ())]
    labels = _labels(labelled)
    wholes = {course for course, texts in labels.items() if any(map(_stands_for_all, texts))}
    sittings = defaultdict(set)  # a retake in another term may be examined in another way
    for row, column in labelled:
        sittings[_course(row), row.term].add(row.under(column))
    split = {course for (course, _), texts in sittings.items() if _is_split(texts)}
    # Otherwise a course's only row may just say how it was examined.
    lists_parts = bool(split & wholes) or 2 * len(split) >= len(labels)
    repeated = _repeated_wholes(row for row, _ in labelled if _course(row) not in wholes)
    reasons = {
        id(row): Message("left_out.part", part=row.name)
        for row in rows
        if not row.text("credits") and row.text("mark") and _is_bare_part(row.name)
    }
    for row, column in labelled:
        text, course = row.under(column), _course(row)
        is_exam_to_come = row.table.chosen["date"] and not row.text("mark")
        if _stands_for_all(text) or _is_attempt(text) or (is_exam_to_come and course not in wholes):
            continue
        if course in repeated:
            if course in split and row is not repeated[course]:
                reasons[id(row)] = Message("left_out.part", part=text)
        elif course in wholes and (_part(text) or any(map(_is_whole, labels[course]))):
            reasons[id(row)] = Message("left_out.part", part=text)
        elif "100%" not in text and (
            course in split or (_part(text) and (lists_parts or "%" in text))
        ):
            reasons[id(row)] = Message("left_out.only_part", part=text)
    return reasons


def _repeated_wholes(rows: Iterable[TableRow]) -> dict[tuple[str, ...], TableRow]:
    """Return the first row of each course whose rows all have one mark, as under 总评."""
    courses = defaultdict(list)
    for row in rows:
        if any(column.role != "mark" for column in row.table.chosen["mark"][:1]):
            courses[_course(row)].append(row)
    return {
        course: own[0] for course, own in courses.items() if len({r.text("mark") for r in own}) == 1
    }


def _is_attempt(text: str) -> bool:
    return not _part(text) and (has(text, "resit") or means(text, "not_taken"))


def _labels(cells: Iterable[tuple[TableRow, Column]]) -> dict[tuple[str, ...], set[str]]:
    labels = defaultdict(set)
    for row, column in cells:
        labels[_course(row)].add(row.under(column))
    return labels


def _is_split(labels: set[str]) -> bool:
    """Say whether a course has rows for two different parts, or for a part and the whole."""
    named = (text for text in labels if not (means(text, "blank") or _is_attempt(text)))
    return len({"whole" if _is_whole(text) else _part(text) or text for text in named}) > 1


def _course(row: TableRow) -> tuple[str, ...]:
    return row.name, row.text("code"), row.text("student")


def _is_whole(text: str) -> bool:
    return fits(text.replace("（", "(").partition("(")[0], "whole_mark")


def _stands_for_all(text: str) -> bool:
    return _is_whole(text) or means(text, "blank")


def _part(text: str) -> str:
    """Return the word that makes a text the name of a part, such as 平时."""
    return found[0] if (found := PATTERNS["part_of_mark"].search(folded(text))) else ""


def _is_bare_part(text: str) -> bool:
    """Say whether a text names only a part. 平时成绩 does, but a class called 实验班 does not."""
    word = _part(text)
    return bool(word) and ("%" in text or fits(folded(text).replace(word, ""), "beside_a_part"))
