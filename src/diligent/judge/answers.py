"""A case's numbers, through the solver, to the line that the judge expects."""

from __future__ import annotations

from diligent.judge.limits import LEVELS, MARKS_PER_LEVEL, PASS_LEVEL, PRIZES
from diligent.judge.reader import ROW, read_cases
from diligent.solver.goal import TooHardError
from diligent.solver.knapsack import Menu
from diligent.solver.memo import Memo
from diligent.solver.problem import Contest, Prize, Problem
from diligent.solver.search import highest_score
from diligent.text.errors import InputError
from diligent.text.rounding import half_up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.judge.reader import Numbers

# Scores are counted in eighths, and each point earns one eighth extra. That is too little to
# outweigh a real difference, and among equal scores it prefers the plan with the most points.
TIE_BREAK = 8
MAX_REMEMBERED = 20_000


def _menus_from(key: tuple[int, ...]) -> tuple[Menu, ...]:
    """A weight and the last steps of a course: its menus from the level before those steps."""
    weight = key[0]
    menu = Menu(0, weight * (LEVELS + 1 - len(key)), [(time, weight) for time in key[1:]])
    return (menu, *_MENUS[(weight, *key[2:])]) if len(key) > 1 else (menu,)


def _starts_from(steps: tuple[int, ...]) -> tuple[int, ...]:
    """The last steps up to a pass: the solver's start for each level from the one before them."""
    if not steps:
        return tuple(range(LEVELS - PASS_LEVEL + 1))
    later = _STARTS[steps[1:]]
    return (later[0] - steps[0], *later)


_MENUS = Memo(_menus_from)
_STARTS = Memo(_starts_from)


def translate(case: Numbers) -> Problem:
    """The case as the solver sees it. A course's gain is its weight times its level."""
    if len(_MENUS) + len(_STARTS) > MAX_REMEMBERED:
        _MENUS.clear()
        _STARTS.clear()
    _, rows, prize_rows = case
    weights, *steps = [rows[column::ROW] for column in range(ROW)]
    courses = list(map(_MENUS.__getitem__, zip(weights, *steps[PASS_LEVEL:])))
    starts = list(map(_STARTS.__getitem__, zip(*steps[:PASS_LEVEL])))
    point = TIE_BREAK * sum(weights) + 1
    prizes = [
        Prize(time, point * (index % PRIZES + 1), [at[level] for at, level in zip(starts, levels)])
        for index, (time, levels) in enumerate(prize_rows)
    ]
    contests = [Contest(prizes[:PRIZES]), Contest(prizes[PRIZES:])]
    return Problem(courses, [at[0] for at in starts], contests, TIE_BREAK * MARKS_PER_LEVEL)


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


def too_hard(place: str, error: TooHardError) -> InputError:
    return InputError(f"{place}: {error}; round the weights or the times to smaller numbers")


def answer_file(source: bytes | str, name: str, printf: bool = False) -> str:
    """The judge's whole output."""
    lines = []
    for number, case in enumerate(read_cases(source, name), 1):
        try:
            lines.append(f"Case #{number}: {answer(case, printf)}\n")
        except TooHardError as error:
            raise too_hard(f"{name}, case {number}", error) from None
    return "".join(lines)
