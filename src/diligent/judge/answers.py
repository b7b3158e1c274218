"""Hands each case to the solver, and writes the line that the judge expects."""

from __future__ import annotations

from operator import getitem, sub

from diligent.judge.limits import LEVELS, MARKS_PER_LEVEL, PASS_LEVEL, PRIZES
from diligent.judge.reader import ROW, read_cases
from diligent.solver.goal import TooHardError
from diligent.solver.listing import highest_score
from diligent.solver.memo import Memo
from diligent.solver.menu import Menu
from diligent.solver.problem import Contest, Prize, Problem
from diligent.text.errors import TooMuchWorkError
from diligent.text.rounding import half_up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import TypeVar

    from diligent.judge.reader import Numbers

    Result = TypeVar("Result")

# The solver maximises 8 * score * total weight + points. A plan has at most 6 points, so the last
# term cannot outweigh a real difference. Among equal scores it prefers the most points.
TIE_BREAK = 8
MAX_REMEMBERED = 20_000


def _menus_from(key: tuple[int, ...]) -> tuple[Menu, ...]:
    """A course's menus from some level up. `key` is its step times from there, then its weight."""
    gain = key[-1] * (LEVELS + 1 - len(key))
    if len(key) == 1:
        return (Menu(gain),)
    later = _MENUS[key[1:]]
    return (Menu(gain, key[0], later[0]), *later)


_MENUS = Memo(_menus_from)


def translate(case: Numbers) -> Problem:
    """The case as the solver sees it. A course's gain is its weight times its level."""
    if len(_MENUS) > MAX_REMEMBERED:
        _MENUS.clear()
    _, rows, prize_rows = case
    weights, *steps = [rows[column::ROW] for column in range(ROW)]
    courses = list(map(_MENUS.__getitem__, zip(*steps[PASS_LEVEL:], weights)))

    # Find the solver's start for each level. Below a pass, that is minus the time still owed.
    by_level = [[start] * len(weights) for start in range(LEVELS - PASS_LEVEL + 1)]
    for times in reversed(steps[:PASS_LEVEL]):
        by_level.insert(0, list(map(sub, by_level[0], times)))
    by_course = list(zip(*by_level))

    point = TIE_BREAK * sum(weights) + 1
    prizes = [
        Prize(time, point * (index % PRIZES + 1), list(map(getitem, by_course, levels)))
        for index, (time, levels) in enumerate(prize_rows)
    ]
    contests = [Contest(prizes[:PRIZES]), Contest(prizes[PRIZES:])]
    return Problem(courses, by_level[0], contests, TIE_BREAK * MARKS_PER_LEVEL)


def score_text(marks: int, weight: int, points: int, printf: bool = False) -> str:
    """The score `marks / weight + points` with two decimals."""
    if printf:
        return f"{float(marks) / float(weight) + points:.2f}"
    return half_up(marks + points * weight, weight)


def answer(case: Numbers, printf: bool = False) -> str:
    choice = highest_score(translate(case), case[0])
    if choice is None:
        return "Impossible"
    weight = sum(case[1][::ROW])
    total, points = divmod(choice.score, TIE_BREAK)
    return score_text(total - points * weight, weight, points, printf)


def too_hard(place: str, error: TooHardError) -> TooMuchWorkError:
    return TooMuchWorkError(f"{place}: {error}; round the weights or the times to smaller numbers")


def solve_each(
    source: bytes | str, name: str, solve: Callable[[Numbers], Result]
) -> Iterator[tuple[int, Numbers, Result]]:
    """Yield each case's number, the case, and the result of `solve` for it."""
    for number, case in enumerate(read_cases(source, name), 1):
        try:
            yield number, case, solve(case)
        except TooHardError as error:
            raise too_hard(f"{name}, case {number}", error) from None


def answer_file(source: bytes | str, name: str, printf: bool = False) -> str:
    """The judge's whole output."""
    answers = solve_each(source, name, lambda case: answer(case, printf))
    return "".join([f"Case #{number}: {text}\n" for number, _, text in answers])
