"""Several files and flags, made into one term."""

import os
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from diligent.planner.checks import Checks, shown
from diligent.planner.limits import MAX_PLAN_FILE_BYTES
from diligent.planner.model import Rules
from diligent.planner.plan_file import PlanFile, read_plan_file
from diligent.planner.term import Term
from diligent.text.decoding import read_bytes
from diligent.text.errors import printable
from diligent.text.sentences import suggestion

RULE_KEYS = tuple(rule.name for rule in fields(Rules))


def load(*paths: str | os.PathLike[str], **settings: Any) -> Term:
    """Read files, in order, as one term. `hours` or any key of `[rules]` beats the files' own."""
    checks = Checks()
    names = [os.fspath(path) for path in paths]
    files = []
    for name in names:
        with checks:
            data = read_bytes(name, MAX_PLAN_FILE_BYTES)
            if file := read_plan_file(data, name, RULE_KEYS, checks):
                files.append(file)
    chosen = _settings(files, settings, checks)
    if len(files) < len(names):
        checks.finish()  # with a file missing, any more problems could be false ones
    with checks:
        term = Term(
            [course for file in files for course in file.courses],
            [contest for file in files for contest in file.contests],
            groups=[group for file in files for group in file.groups],
            hours=chosen.pop("hours", None),
            rules=Rules(**chosen),
            source=", ".join(names),
        )
    checks.finish()
    return term


def _settings(files: Sequence[PlanFile], given: dict[str, Any], checks: Checks) -> dict[str, Any]:
    """Every valid setting: those given outright, and those on which the files agree."""
    chosen = {key: value for key, value in given.items() if value is not None}
    chosen = _valid(chosen, checks)
    settled = set(chosen)
    setters: dict[str, PlanFile] = {}
    for file in files:
        for key, value in _valid(file.settings, checks.within(printable(file.name))).items():
            first = setters.setdefault(key, file)
            if key not in settled and chosen.setdefault(key, value) != value:
                checks.add(
                    f"{key} is {shown(first.settings[key])} in {printable(first.name)} but "
                    f"{shown(file.settings[key])} in {printable(file.name)}; keep one"
                )
    return chosen


def _valid(settings: dict[str, Any], checks: Checks) -> dict[str, Any]:
    """Those that pass their checks, in a form in which equal values compare equal."""
    valid: dict[str, Any] = {}
    for key, value in settings.items():
        if key == "hours":
            valid[key] = abs(checks.amount(key, value))
        elif key in RULE_KEYS:
            with checks:
                valid[key] = getattr(Rules(**{key: value}, source=checks.place), key)
        else:
            checks.add(f"unknown setting {shown(key)}; {suggestion(key, RULE_KEYS) or 'remove it'}")
    return valid
