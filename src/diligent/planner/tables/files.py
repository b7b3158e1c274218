"""The entries of one file."""

from dataclasses import dataclass, field

from diligent.planner.tables.columns import choose_columns
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.formats import read_sheets
from diligent.planner.tables.headers import Vocabulary
from diligent.planner.tables.layout import find_tables
from diligent.planner.tables.row_rules import RowRules
from diligent.planner.tables.sheet import Sheet
from diligent.planner.tables.table import Line, Table
from diligent.text.errors import InputError, printable, quoted
from diligent.text.sentences import listed

_ROWS_SEARCHED = 50


@dataclass
class TableFile:
    tables: list[Table] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)


def read_table_file(path: str, rules: RowRules, findings: Findings) -> TableFile:
    vocabulary, file = Vocabulary(rules.column), TableFile()
    sheets = read_sheets(path, vocabulary.role)
    for sheet in sheets:
        tables, lines = find_tables(sheet, vocabulary, findings)
        for table in tables:
            choose_columns(table, findings)
        file.tables += tables
        file.lines += lines
        if not tables:
            findings.warn(
                f"{sheet.place} has no table of courses or contests, and is passed over.",
                f"{sheet.place} 中没有课程表或竞赛表，已跳过。",
            )
        elif sheet.hidden and lines:
            findings.warn(
                f"{sheet.place} is hidden, but its rows count.",
                f"{sheet.place} 是隐藏的工作表，但其中的行已计入。",
            )
    if not file.tables:
        raise InputError(_no_table(printable(path), sheets, vocabulary))
    return file


def _no_table(place: str, sheets: list[Sheet], vocabulary: Vocabulary) -> str:
    rows = [(sheet, row) for sheet in sheets for row in sheet.rows[:_ROWS_SEARCHED] if row.cells]
    if not rows:
        return f"{place}: there is no table in it; export the transcript again, or save it as CSV"
    if any(row.cells.get(0) in ("[[course]]", "[rules]") for _, row in rows):
        return f"{place}: this looks like a plan file; rename it so that it ends in .toml"

    def roles(texts: dict[int, str]) -> set[str]:
        return set(filter(None, map(vocabulary.role, texts.values())))

    sheet, row = max(rows, key=lambda found: (len(roles(found[1].cells)), len(found[1].cells)))
    missing = [role for role in ("name", "credits") if role not in roles(row.cells)]
    missing = missing or ["name", "credits"]
    return (
        f"{sheet.place}: no header has a column for the course's {' or '.join(missing)}. "
        f"Row {row.number} has {listed(map(quoted, row.cells.values()), 20)}; add a header, "
        f"or name one with {' '.join(f'--column {role}=HEADER' for role in missing)}"
    )
