"""Most schools count only compulsory courses, so electives never count unannounced."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from diligent.planner.tables.findings import Findings, shell_word
from diligent.planner.tables.folding import folded
from diligent.planner.tables.row_rules import RowRules
from diligent.planner.tables.table import Line
from diligent.planner.tables.words import PATTERNS
from diligent.text.numerals import plain
from diligent.text.sentences import listed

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
            parts = listed(
                (f"{kind or '-'} ({plain(kinds[kind])})" for kind in ranked), _TYPES_SHOWN
            )
            flags = _flags(header, ranked)
            findings.warn(
                f"Every {header} counts, with these credits: {parts}. Most schools count only "
                f"compulsory courses; choose with a flag such as {flags}.",
                f"各种{header}均已计入，学分为：{parts.chinese}。多数学校只计必修课；"
                f"可用 {flags} 等参数筛选。",
            )


def _matching(kinds: Iterable[str], pattern: str) -> list[str]:
    return [kind for kind in kinds if PATTERNS[pattern].search(folded(kind))]


def _flags(header: str, kinds: list[str]) -> str:
    """Those that would keep the compulsory courses."""
    flag, values = "--only", _matching(kinds, "compulsory")
    if not values:
        flag, values = "--exclude", _matching(kinds, "elective")
    if not values:
        flag, values = "--only", [next(filter(None, kinds))]
    return " ".join(f"{flag} {shell_word(f'{header}={value}')}" for value in values[:_TYPES_SHOWN])
