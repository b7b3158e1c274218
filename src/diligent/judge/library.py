"""The functions that `diligent.judge` exports."""

from diligent.judge.answers import too_hard
from diligent.judge.limits import MAX_BYTES, PRIZES
from diligent.judge.model import Case, Course, Plan, Prize
from diligent.judge.plans import best_plan
from diligent.judge.reader import ROW, read_cases
from diligent.solver.goal import TooHardError
from diligent.text.errors import InputError, printable


def parse(source: str | bytes, *, name: str = "input") -> list[Case]:
    """Every case in the contents of a contest file. `name` is what an `InputError` calls it."""
    name = printable(name)
    if not isinstance(source, str | bytes):
        raise InputError(
            f"expected a file's contents as str or bytes, found {type(source).__name__}"
        )
    if len(source) > MAX_BYTES:
        raise InputError(f"{name}: larger than the limit of {MAX_BYTES >> 20} MiB; split it up")
    cases = []
    for budget, rows, prize_rows in read_cases(source, name):
        courses = [Course(rows[at], rows[at + 1 : at + ROW]) for at in range(0, len(rows), ROW)]
        prizes = [Prize(time, levels) for time, levels in prize_rows]
        cases.append(Case(budget, courses, [prizes[:PRIZES], prizes[PRIZES:]]))
    return cases


def solve(case: Case) -> Plan | None:
    """The plan of highest score, or None if no plan passes. Ties go to the most points."""
    if not isinstance(case, Case):
        raise InputError(f"expected one Case, found {type(case).__name__}")
    rows = [number for course in case.courses for number in (course.weight, *course.times)]
    prizes = [(prize.time, list(prize.levels)) for prizes in case.contests for prize in prizes]
    try:
        return best_plan((case.budget, rows, prizes))
    except TooHardError as error:
        raise too_hard("the case", error) from None
