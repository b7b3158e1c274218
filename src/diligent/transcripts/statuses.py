"""Names the statuses that are not known, since one of them may mean that a mark does not count."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from diligent.model.remarks import Note
from diligent.transcripts.courses import is_planned
from diligent.transcripts.guessing import GRADE
from diligent.transcripts.table import TableRow
from diligent.transcripts.words import fits, has, means

_STATES = ("blank", "finished", "open", "later", "ordinary", "unmarked", "void")
_GRADES = ("passed", "not_taken", "bands", "credit_only", "no_credit")
_MOST_NAMED = 10


def _is_known(status: str) -> bool:
    is_listed = means(status, *_STATES, *_GRADES) or bool(GRADE.fullmatch(status))
    return is_listed or fits(status, "verdict") or has(status, "resit")


def notes_on_statuses(rows: Sequence[TableRow]) -> Iterator[Note]:
    """Name the rows with a mark and a rare status. One that most rows have is the ordinary one."""
    columns = {
        table: [
            column
            for column in table.having("", "status")
            if has(column.header, "like_status") and column not in table.chosen["doubt"]
        ]
        for table in {row.table for row in rows}
    }
    marked = [r for r in rows if columns[r.table] and (r.text("mark") or r.text("points"))]
    marked = [row for row in marked if not is_planned(row)]  # those are named already
    sizes, names = Counter(row.table for row in marked), defaultdict(list)
    for row in marked:
        for column in columns[row.table]:
            if not _is_known(text := row.under(column)):
                names[row.table, column.header, text].append(row.name)
    rare = [(key, found) for key, found in names.items() if len(found) <= max(sizes[key[0]] / 2, 1)]
    for (_, header, text), found in rare[:_MOST_NAMED]:
        values = {"header": header, "text": text, "filters": [f"{header}={text}"]}
        yield Note("warning.rare_status", names=found, **values)
