"""Most schools count only compulsory courses, so electives never count unannounced."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from diligent.model.remarks import Note
from diligent.text.messages import Message
from diligent.text.spelling import folded
from diligent.transcripts.headers import Column
from diligent.transcripts.table import Table, TableRow
from diligent.transcripts.words import PATTERNS

_TYPES_SHOWN = 30


def notes_on_types(
    counted: Iterable[tuple[TableRow, Fraction]], deciding: Callable[[Table], set[Column]]
) -> Iterator[Note]:
    """Give the credits that count of each type, in the columns that no rule is `deciding` by.

    A column gives the type if its header says so, or if it calls a course an elective.
    """
    totals: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    spelling: dict[str, str] = {}
    declared = set()
    for row, credits in counted:
        chosen = row.table.chosen
        for column in dict.fromkeys(chosen["type"] + chosen["elective"]):
            if column not in deciding(row.table):
                header, kind = (
                    spelling.setdefault(folded(text), text)
                    for text in (column.header, row.under(column))
                )
                totals[header][kind] += credits
                if column in chosen["type"]:
                    declared.add(header)
    for header, kinds in totals.items():
        if (header in declared and len(kinds) > 1) or _matching(kinds, "elective"):
            ranked = sorted(kinds, key=kinds.__getitem__, reverse=True)
            parts = [
                Message("common.aside", text=kind or "-", aside=kinds[kind]) for kind in ranked
            ]
            setting, values = _filter(ranked)
            choices = [f"{header}={value}" for value in values[:_TYPES_SHOWN]]
            yield Note("warning.types", header=header, parts=parts, key=setting, filters=choices)


def kinds_of(rows: Sequence[TableRow]) -> list[str]:
    """Offer selectors for some of these rows, by their kinds.

    Those like core courses come first.
    """
    counts = Counter(
        (column.header, text)
        for row in rows
        for column in dict.fromkeys(
            row.table.having("type", "category") + row.table.chosen["elective"]
        )
        if (text := row.under(column))
    )
    kinds = [kind for kind, count in counts.most_common() if count < len(rows)]
    kinds.sort(key=lambda kind: [not _matching(kind[1:], like) for like in ("core", "compulsory")])
    return [f"{header}={text}" for header, text in kinds[:_TYPES_SHOWN]]


def _matching(kinds: Iterable[str], pattern: str) -> list[str]:
    return [kind for kind in kinds if PATTERNS[pattern].search(folded(kind))]


def _filter(kinds: list[str]) -> tuple[str, list[str]]:
    """Return the setting, and its values, that would keep the compulsory courses."""
    if compulsory := _matching(kinds, "compulsory"):
        return "only", compulsory
    if elective := _matching(kinds, "elective"):
        return "exclude", elective
    return "only", [next(filter(None, kinds))]
