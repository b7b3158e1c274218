"""A table ready for study estimates.

A transcript's rows are copied, never judged, so the same flags give the same plan from either.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from diligent.planner.checks import Checks
from diligent.planner.tables.attempts import AttemptReader
from diligent.planner.tables.cells import is_number, number
from diligent.planner.tables.files import read_table_file
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.headers import MARKS, Column
from diligent.planner.tables.row_rules import RowRules, checked
from diligent.planner.tables.selection import check_named_columns
from diligent.planner.tables.table import Line, Table
from diligent.text.numerals import plain

# Our own header for each role, in English and in Chinese.
_HEADERS = {
    "code": ("Code", "课程代码"),
    "name": ("Course Name", "课程名称"),
    "credits": ("Credits", "学分"),
    "mark": ("Mark", "成绩"),
    "status": ("Status", "状态"),
    "target 1": ("Target 1", "目标1"),
    "hours 1": ("Hours 1", "小时1"),
    "target 2": ("Target 2", "目标2"),
    "hours 2": ("Hours 2", "小时2"),
    "weight": ("Weight", "权重"),
}
_CONTEST_HEADERS = (
    ("Contest", "Prize", "Hours", "Bonus", "Group", "Lifts"),
    ("竞赛", "奖项", "小时", "加分", "类别", "提升"),
)
_TEXT_ROLES = ("name", "code", "student", "person", "contest", "prize", "group", "")


class Block(NamedTuple):
    """A header and its rows. The columns in `as_text` hold no numbers, whatever they look like."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    as_text: frozenset[int]


class Template(NamedTuple):
    courses: list[Block]
    contests: list[Block]
    chinese: bool = False


def example() -> Template:
    header = [english for role, (english, _) in _HEADERS.items() if role != "code"]
    courses = [
        ("English", "2.5", "88"),
        ("Calculus", "5", "55", "open", "70", "20", "85", "60"),
        ("Compilers", "3", "", "open"),
    ]
    prizes = [
        ("Regional programming contest", "bronze", "0", "1"),
        ("Regional programming contest", "silver", "25", "2.5", "", "Calculus=65"),
    ]
    return Template(
        [Block(header, courses, frozenset({0}))],
        [Block(_CONTEST_HEADERS[0], prizes, frozenset({0, 1, 4}))],
    )


def from_transcript(path: str, column: Sequence[str]) -> Template:
    checks = Checks()
    named = checked("column", column, checks)
    assert isinstance(named, tuple)
    rules, findings = RowRules(column=named), Findings(checks)
    file = read_table_file(path, rules, findings)
    check_named_columns(file.tables, rules, checks)
    courses = [line for line in file.lines if not line.table.of_contests]
    reader = AttemptReader(rules, findings)
    for line in courses:
        list(reader.read(line))  # for its unreadable cells; the questions are for later
    if not courses:
        checks.add(f"{file.tables[0].place}: there is no course under the header; export it again")
    checks.finish()

    chinese = not courses[0].table.chosen["name"][0].header.isascii()
    prizes = [line for line in file.lines if line.table.of_contests]
    no_prizes = [Block(_CONTEST_HEADERS[chinese], [], frozenset({0, 1, 4}))]
    return Template(_blocks(courses, chinese), _blocks(prizes, chinese) or no_prizes, chinese)


def _blocks(lines: Sequence[Line], chinese: bool) -> list[Block]:
    """One for each run of rows whose tables have the same headers."""
    layouts = {table: _layout(table, chinese) for table in {line.table for line in lines}}
    headers = {table: [header for header, _, _ in layout] for table, layout in layouts.items()}
    blocks = []
    for header, group in groupby(lines, lambda line: headers[line.table]):
        run = list(group)
        rows = [[_cell(line, *entry[1:]) for entry in layouts[line.table]] for line in run]
        roles = enumerate(role for _, role, _ in layouts[run[0].table])
        blocks.append(Block(header, rows, frozenset(i for i, role in roles if role in _TEXT_ROLES)))
    return blocks


def _layout(table: Table, chinese: bool) -> list[tuple[str, str, Column | None]]:
    """Each header, its role and, unless it is one of ours, the column to copy."""
    if table.of_contests:
        return [(column.header, column.role, column) for column in table.columns]
    ours = [role for role in _HEADERS if role != "code" or role in table.chosen]
    others = [c for c in table.columns if c.role not in (*ours, *MARKS) and c.header]
    return [(_HEADERS[role][chinese], role, None) for role in ours] + [
        (column.header, column.role, column) for column in others
    ]


def _cell(line: Line, role: str, column: Column | None) -> str:
    if column in line.table.chosen.get("later", ()) and line.has_final_mark:
        return ""
    if role == "mark" and line.excuse:
        return line.excuse
    text = line.under(column) if column else line.text(role)
    if role in ("mark", "credits") and is_number(text):
        try:
            return plain(number(text, role))
        except ValueError:  # on a row that does not count
            return text
    return text
