"""Plan files and tables, made into one list of courses and one of contests."""

from collections.abc import Mapping, Sequence

from diligent.planner.model import Rules
from diligent.planner.plan_file import PlanFile
from diligent.planner.tables.attempts import Attempt, AttemptReader
from diligent.planner.tables.contests import read_contests
from diligent.planner.tables.electives import warn_of_types
from diligent.planner.tables.files import TableFile, read_table_file
from diligent.planner.tables.findings import Findings
from diligent.planner.tables.folding import folded
from diligent.planner.tables.retakes import Retakes
from diligent.planner.tables.row_rules import RowRules
from diligent.planner.tables.selection import select
from diligent.text.errors import printable, quoted
from diligent.text.sentences import listed, suggestion


def merge_files(
    names: Sequence[str],
    plan_files: Mapping[str, PlanFile | None],
    row_rules: RowRules,
    rules: Rules,
    findings: Findings,
) -> PlanFile | None:
    """Every name that is not in `plan_files` is read as a table. None if no term can be made."""
    files: list[PlanFile | TableFile] = []
    for name in names:
        with findings.checks:
            if name not in plan_files:
                files.append(read_table_file(name, row_rules, findings))
            elif file := plan_files[name]:
                files.append(file)
    if len(files) < len(names):
        return None
    merged = _merge(files, row_rules, rules, findings)
    if not merged.courses and len(plan_files) < len(names):
        rows = listed((f"{quoted(row.name)} ({row.reason})" for row in findings.left_out), 3)
        cause = f"every row is left out: {rows}" if rows else "no table lists one; add a row"
        problem = f"{', '.join(names)}: no course counts, since {cause}."
        findings.checks.add(printable(" ".join([problem, *findings.warnings])))
        return None
    return merged


def _merge(
    files: Sequence[PlanFile | TableFile], row_rules: RowRules, rules: Rules, findings: Findings
) -> PlanFile:
    tables = [table for file in files if isinstance(file, TableFile) for table in file.tables]
    lines = [line for file in files if isinstance(file, TableFile) for line in file.lines]
    kept = set(map(id, select(tables, lines, row_rules, findings)))
    merged, reader = PlanFile(""), AttemptReader(row_rules, findings)
    attempts: list[Attempt] = []
    for file in files:
        if isinstance(file, PlanFile):
            once = {course.name: course for course in file.courses}  # twice is reported already
            attempts += [Attempt.of(course, printable(file.name)) for course in once.values()]
            merged.groups += file.groups
            merged.contests += file.contests
            continue
        for line in file.lines:
            if id(line) in kept and not line.table.of_contests:
                attempts += reader.read(line)
    reader.finish()

    counted = Retakes(row_rules, rules, findings).settle(attempts)
    merged.courses = [course for _, course in counted]
    warn_of_types(((a.line, a.credits) for a, _ in counted if a.line), row_rules, findings)

    names = [course.name for course in merged.courses] + [row.name for row in findings.left_out]
    known = set(map(folded, names if row_rules.repeats else ()))
    for name in row_rules.repeats:
        if folded(name) not in known:
            cure = suggestion(name, names) or "correct or remove it"
            findings.checks.add(f"--repeats {quoted(name)} names no course; {cure}")

    prizes = [line for line in lines if line.table.of_contests and id(line) in kept]
    contests, undeclared = read_contests(prizes, names, merged.groups, findings)
    merged.groups += undeclared
    merged.contests += contests
    return merged
