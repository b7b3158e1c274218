"""The cells that a record keeps of a transcript's rows, so that rules can still choose by them."""

from collections.abc import Iterable, Sequence

from diligent.model.record import CourseEntry
from diligent.model.selectors import Selector
from diligent.text.spelling import folded
from diligent.transcripts.headers import Column, Vocabulary
from diligent.transcripts.table import Table, TableRow

# An entry has these as keys of its own, so their columns need no header.
_NAME, _CODE = (
    Column(at, "", frozenset(), role, 0, False) for at, role in enumerate(["name", "code"], -2)
)


def columns_to_store(table: Table, selectors: Iterable[Selector]) -> dict[str, Column]:
    """Choose the columns that sort courses into kinds, or that a selector looks at, by header.

    None of them says who the student is.
    """
    sorting = [*table.having("type", "category"), *table.chosen["elective"]]
    sorting += (column for column in table.chosen["doubt"] if column.role in ("", "status"))
    stored = {column.header: column for column in sorting if column.header}
    for header in dict.fromkeys(chosen.header for chosen in selectors):
        for column in table.answering(header):
            if not _table_under(list(stored)).answering(header):
                is_found = _table_under([column.header]).answering(header)
                stored[column.header if is_found else header] = column
    return {header: column for header, column in stored.items() if column not in table.personal}


def stored_rows(entries: Iterable[CourseEntry]) -> dict[int, TableRow]:
    """Rebuild the row of each entry that came from a transcript, by the entry's id."""
    tables: dict[tuple[str, ...], Table] = {}
    rows = {}
    for entry in entries:
        if entry.imported or entry.cells:
            headers = tuple(header for header, _ in entry.cells)
            table = tables.get(headers) or tables.setdefault(headers, _table_under(headers))
            texts = entry.name, entry.code, *(text for _, text in entry.cells)
            rows[entry.id] = TableRow(table, entry.id, dict(enumerate(texts, _NAME.position)))
            table.rows.append(rows[entry.id])
    return rows


def _table_under(headers: Sequence[str]) -> Table:
    columns = Vocabulary(()).columns({}, dict(enumerate(headers)), upper_is_header=False)
    table = Table((), False, (_NAME, _CODE, *columns))
    table.chosen.update(name=[_NAME], code=[_CODE])
    named = [column for column in columns if folded(column.header) == "type"]
    table.chosen["type"] = named or table.having("type") or table.having("category")
    return table
