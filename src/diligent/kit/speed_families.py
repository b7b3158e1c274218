"""The cases that speed is measured on. Each family makes one case of `n` courses."""

from collections.abc import Callable

from diligent.judge.limits import CONTESTS, PASS_LEVEL, PRIZES
from diligent.judge.plans import time_to_pass
from diligent.kit.dice import Dice
from diligent.kit.drafts import Draft


def uniform(dice: Dice, n: int) -> Draft:
    """Every number at random."""
    courses = [dice.rolls(11, 1, 5) for _ in range(n)]
    prizes = [[dice.roll(1, 2 * n), *dice.rolls(n, 0, 10)] for _ in range(CONTESTS * PRIZES)]
    return Draft(10 * n, courses, prizes)


def open_(dice: Dice, n: int) -> Draft:
    """Passing and prizes are cheap, so all 16 pairs of prizes stay in play."""
    return _easy_to_pass(dice, n, lambda _: dice.rolls(4, 1, 5))


def flat(dice: Dice, n: int) -> Draft:
    """Every step above a pass gains the same for its time."""
    return _easy_to_pass(dice, n, lambda weight: [weight] * 4)


def parity(dice: Dice, n: int) -> Draft:
    """As flat, but every cost is even and the budget is odd, so no plan uses it all."""
    weights = [dice.pick((2, 4)) for _ in range(n)]
    courses = [[weight, *[1] * PASS_LEVEL, *[weight] * 4] for weight in weights]
    prizes = [
        [2 * half for half in (dice.roll(1, 10), *dice.rolls(n, 0, 2))]
        for _ in range(CONTESTS * PRIZES)
    ]
    return Draft(10 * n - 1, courses, prizes)


def cliff(dice: Dice, n: int) -> Draft:
    """Above a pass, one slow step comes before three quick ones."""
    return _easy_to_pass(dice, n, lambda _: [5, 1, 1, 1])


def close(dice: Dice, n: int) -> Draft:
    """As flat, but now and then a step costs one more or less."""

    def near(weight: int) -> list[int]:
        return [min(5, max(1, weight + dice.pick((-1, 0, 0, 0, 0, 1)))) for _ in range(4)]

    return _easy_to_pass(dice, n, near)


def tight(dice: Dice, n: int) -> Draft:
    """As uniform, with just enough time to pass."""
    draft = uniform(dice, n)
    draft.budget = min(time_to_pass(draft.numbers()), 10 * n)
    return draft


def rivals(dice: Dice, n: int) -> Draft:
    """Made to be slow for this solver, whose bounds barely tell the 16 pairs of prizes apart.

    Each prize takes as long as earning its points by study would, and lifts a different course.
    All courses but one weigh 3. The one of weight 1 keeps the solver from rounding its bounds to
    multiples of 3, but it is too slow to study for a plan to reach them.
    """
    courses = [[3, *[1] * PASS_LEVEL, *dice.rolls(4, 1, 5)] for _ in range(n)]
    courses[0] = [1, *[1] * PASS_LEVEL, *[5] * 4]
    point = (3 * n - 2) // 10 + 1
    prizes = []
    for prize in range(CONTESTS * PRIZES):
        levels = [PASS_LEVEL] * n
        lifted = (prize + 1) % n
        levels[lifted] += 1
        courses[lifted][1 + PASS_LEVEL] = 1
        prizes.append([(prize % PRIZES + 1) * point + 1, *levels])
    return Draft(dice.roll(5 * n, 6 * n), courses, prizes)


def _easy_to_pass(dice: Dice, n: int, upper_steps: Callable[[int], list[int]]) -> Draft:
    courses = [[weight, *[1] * PASS_LEVEL, *upper_steps(weight)] for weight in dice.rolls(n, 1, 5)]
    prizes = [[dice.roll(1, 20), *dice.rolls(n, 0, 5)] for _ in range(CONTESTS * PRIZES)]
    return Draft(10 * n, courses, prizes)


SPEED_FAMILIES: dict[str, Callable[[Dice, int], Draft]] = {
    "uniform": uniform,
    "open": open_,
    "flat": flat,
    "parity": parity,
    "cliff": cliff,
    "close": close,
    "tight": tight,
    "rivals": rivals,
}
