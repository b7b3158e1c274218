"""Several files and flags, made into one term."""

import os
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from diligent.planner.checks import Checks, shown
from diligent.planner.limits import MAX_PLAN_FILE_BYTES
from diligent.planner.model import Rules
from diligent.planner.plan_file import PlanFile, read_plan_file
from diligent.planner.tables import is_table
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.row_rules import ROW_KEYS, RowRules, checked
from diligent.planner.term import Term
from diligent.text.decoding import read_bytes
from diligent.text.errors import InputError, printable, quoted
from diligent.text.sentences import suggestion

RULE_KEYS = (*(rule.name for rule in fields(Rules)), *ROW_KEYS)


def load(*paths: str | os.PathLike[str], **settings: Any) -> Term:
    """Read plan files and tables, in order, as one term.

    `hours` or any key of `[rules]` beats the files' own.
    """
    checks = Checks()
    findings = Findings(checks)
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("no file to load; give each plan file or table as an argument of its own")
    names = [os.fspath(path) for path in paths]
    plan_files = {name: _plan_file(name, checks) for name in names if not is_table(name)}
    chosen = _settings([file for file in plan_files.values() if file], settings, checks)
    hours = chosen.pop("hours", None)
    row_rules = RowRules(**{key: chosen.pop(key) for key in ROW_KEYS if key in chosen})
    rules = Rules(**chosen)

    if len(names) == len(plan_files) == 1 and row_rules == RowRules():
        merged = plan_files[names[0]]
    else:
        from diligent.planner.tables.merging import merge_files

        merged = merge_files(names, plan_files, row_rules, rules, findings)
    if merged:  # with a file missing, any more problems could be false ones
        with checks:
            term = Term(
                merged.courses,
                merged.contests,
                groups=merged.groups,
                hours=hours,
                rules=rules,
                left_out=findings.left_out,
                warnings=findings.warnings,
                source=", ".join(names),
            )
    checks.finish()
    return term


def _plan_file(name: str, checks: Checks) -> PlanFile | None:
    with checks:
        return read_plan_file(read_bytes(name, MAX_PLAN_FILE_BYTES), name, RULE_KEYS, checks)
    return None


def _settings(files: Sequence[PlanFile], given: dict[str, Any], checks: Checks) -> dict[str, Any]:
    """Every valid setting: those given outright, and those on which the files agree."""
    chosen = _valid({key: value for key, value in given.items() if value is not None}, checks)
    settled = set(chosen)
    setters: dict[tuple[str, str], str] = {}
    for file in files:
        place = printable(file.name)
        for (key, word), value in _valid(file.settings, checks.within(place)).items():
            typed = f"{shown(value if word else file.settings[key])} in {place}"
            first = setters.setdefault((key, word), typed)
            if (key, word) not in settled and chosen.setdefault((key, word), value) != value:
                setting = f"the grade {quoted(word)}" if word else key
                checks.add(f"{setting} is {first} but {typed}; keep one")
    grades = {word: mark for (key, word), mark in chosen.items() if key == "grades"}
    return {key: value for (key, _), value in chosen.items()} | {"grades": grades}


def _valid(settings: dict[str, Any], checks: Checks) -> dict[tuple[str, str], Any]:
    """Those that pass their checks, in a form in which equal values compare equal.

    They are filed under (key, word), since each word of `grades` is a setting of its own.
    """
    valid: dict[tuple[str, str], Any] = {}
    for key, value in settings.items():
        if key == "hours":
            valid[key, ""] = abs(checks.amount(key, value))
        elif key in ROW_KEYS:
            before, rule = len(checks.problems), checked(key, value, checks)
            if isinstance(rule, dict):
                valid |= {(key, word): min(abs(mark), 100) for word, mark in rule.items()}
            elif len(checks.problems) == before:
                valid[key, ""] = rule
        elif key in RULE_KEYS:
            with checks:
                valid[key, ""] = getattr(Rules(**{key: value}, source=checks.place), key)
        else:
            checks.add(f"unknown setting {shown(key)}; {suggestion(key, RULE_KEYS) or 'remove it'}")
    return valid
