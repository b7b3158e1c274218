"""Most schools count only compulsory courses, so electives never count unannounced."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from diligent.planner.reading.findings import Findings
from diligent.planner.reading.row_rules import RowRules
from diligent.planner.reading.tables.table import Line
from diligent.planner.reading.tables.words import PATTERNS
from diligent.text.messages import Message
from diligent.text.spelling import folded

_TYPES_SHOWN = 30


def warn_of_types(
    counted: Iterable[tuple[Line, Fraction]], rules: RowRules, findings: Findings
) -> None:
    """A column gives the type if its header says so, or if it calls a course an elective."""
    filtered = {folded(pair.key) for pair in rules.only + rules.exclude}
    totals: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    spelling: dict[str, str] = {}
    declared = set()
    for line, credits in counted:
        chosen = line.table.chosen
        for column in dict.fromkeys(chosen["type"] + chosen["elective"]):
            if not column.labels & filtered:
                header, kind = (
                    spelling.setdefault(folded(text), text)
                    for text in (column.header, line.under(column))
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
            findings.warn("warning.types", header=header, parts=parts, key=setting, filters=choices)


def _matching(kinds: Iterable[str], pattern: str) -> list[str]:
    return [kind for kind in kinds if PATTERNS[pattern].search(folded(kind))]


def _filter(kinds: list[str]) -> tuple[str, list[str]]:
    """The setting, and its values, that would keep the compulsory courses."""
    if compulsory := _matching(kinds, "compulsory"):
        return "only", compulsory
    if elective := _matching(kinds, "elective"):
        return "exclude", elective
    return "only", [next(filter(None, kinds))]
