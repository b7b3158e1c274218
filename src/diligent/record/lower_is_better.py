"""Grades that are best at their lowest, as in Germany. Only their mean so far is given."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from attrs import evolve

from diligent.model.grading import LOWER_IS_BETTER
from diligent.model.record import CourseEntry, Record
from diligent.model.remarks import leave_out
from diligent.model.rules import Rules
from diligent.model.term import MOST_POINTS
from diligent.schools.overlay import RulesInForce


def fails_are_highest(entries: Sequence[CourseEntry], rules: Rules) -> bool:
    """Say whether, by the rows' own words, every failed grade is above every passed one."""
    if rules.grading.bands or all(entry.passed is None for entry in entries):
        return False
    grades: dict[bool, list[Fraction]] = {True: [], False: []}
    for entry in (each for each in entries if not (each.status or each.is_waiting)):
        mark, points = entry.outcome
        if isinstance(grade := points or mark, Fraction):
            grades[entry.is_pass(rules)].append(grade)
    passed, failed = grades[True], grades[False]
    return bool(passed and failed) and max(passed) < min(failed) <= MOST_POINTS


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
