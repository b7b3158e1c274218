"""Grades that are best at their lowest, as in Germany. Only their mean so far is given."""

from collections.abc import Sequence
from dataclasses import replace

from attrs import evolve

from diligent.model.grading import LOWER_IS_BETTER
from diligent.model.record import CourseEntry, Record
from diligent.model.remarks import leave_out
from diligent.schools.overlay import RulesInForce


def fails_are_highest(entries: Sequence[CourseEntry]) -> bool:
    """Say whether every grade that its row calls failed is above all the other grade points."""
    if not any(entry.passed is False for entry in entries):
        return False
    graded = [(entry, entry.outcome[1]) for entry in entries if not entry.status]
    failed = [points for entry, points in graded if points and entry.passed is False]
    others = [points for entry, points in graded if points and entry.passed is not False]
    return bool(failed and others) and min(failed) > max(others)


def unplanned(record: Record, rules: RulesInForce) -> tuple[Record, RulesInForce]:
    """Return the record with only its finished courses, and the rules of such grades."""
    names = [*(e.name for e in record.courses if e.is_waiting), *(c.name for c in record.contests)]
    record = replace(
        record,
        courses=tuple(entry for entry in record.courses if not entry.is_waiting),
        contests=(),
        left_out=(*record.left_out, *(leave_out(n, "left_out.not_planned", ()) for n in names)),
    )
    formula = evolve(rules.rules, scale=LOWER_IS_BETTER, points=None, linear_points=False)
    settings = {key: value for key, value in rules.settings.items() if key != "cutoff"}
    return record, replace(rules, rules=formula, settings=settings)
