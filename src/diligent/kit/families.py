"""The families of valid input files that `diligent kit generate` makes."""

from collections.abc import Callable
from functools import partial
from itertools import product
from math import gcd

from diligent.judge.answers import translate
from diligent.judge.limits import CONTESTS, LEVELS, MARKS_PER_LEVEL, PASS_LEVEL, PRIZES
from diligent.judge.plans import time_to_pass
from diligent.kit.assets import asset
from diligent.kit.contest import BUDGET, CASES, COURSES, LEVEL, PRIZE_TIME, STEP_TIME, WEIGHT
from diligent.kit.dice import Dice
from diligent.kit.drafts import Draft, read_drafts
from diligent.kit.speed_families import SPEED_FAMILIES
from diligent.solver.listing import highest_score, least_time
from diligent.text.errors import InputError, quoted

Family = Callable[[Dice], list[Draft]]
ALL_PRIZES = range(CONTESTS * PRIZES)
MOST_COURSES, MOST_TIME = COURSES[-1], BUDGET[-1]


def generate(family: str, seed: int) -> list[Draft]:
    if family not in FAMILIES:
        raise InputError(f"no family is called {quoted(family)}; choose from {', '.join(FAMILIES)}")
    return FAMILIES[family](Dice(seed))


def smallest(dice: Dice) -> list[Draft]:
    """One case of one course."""
    return [_any_case(dice, 1)]


def sample(_: Dice) -> list[Draft]:
    """The contest's own example."""
    return read_drafts(asset("sample.in"), "the sample")


def tiny(dice: Dice) -> list[Draft]:
    """Cases that can be followed by hand."""
    return [_any_case(dice, dice.roll(1, 3)) for _ in CASES]


def small(dice: Dice) -> list[Draft]:
    """Cases within reach of a brute force."""
    return [_any_case(dice, dice.roll(4, 8)) for _ in CASES]


def random(dice: Dice) -> list[Draft]:
    """Cases of any size."""
    return [_any_case(dice, dice.pick(COURSES)) for _ in CASES]


def largest(dice: Dice) -> list[Draft]:
    """The most cases, courses and time."""
    drafts = [_any_case(dice, MOST_COURSES) for _ in CASES]
    return [Draft(MOST_TIME, draft.courses, draft.prizes) for draft in drafts]


def edges(_: Dice) -> list[Draft]:
    """Every number at an end of its range, with the time just enough or just short."""
    drafts = []
    for n, step in product((COURSES[0], MOST_COURSES), (STEP_TIME[0], STEP_TIME[-1])):
        weight = WEIGHT[0] if (n == MOST_COURSES) == (step == STEP_TIME[-1]) else WEIGHT[-1]
        for budget, prize_time, level in [
            (BUDGET[0], PRIZE_TIME[0], PASS_LEVEL - 1),
            (BUDGET[0], PRIZE_TIME[0], LEVEL[-1]),
            (MOST_TIME, PRIZE_TIME[0], LEVEL[0]),
            (MOST_TIME, PRIZE_TIME[-1], PASS_LEVEL),
            (MOST_TIME - 1, PRIZE_TIME[-1], LEVEL[-1]),
            (MOST_TIME, MOST_TIME // CONTESTS, LEVEL[-1]),
            (min(MOST_TIME, n * step * PASS_LEVEL), PRIZE_TIME[-1], LEVEL[0]),
        ]:
            courses = [[weight, *[step] * LEVELS] for _ in range(n)]
            drafts.append(Draft(budget, courses, [[prize_time, *[level] * n] for _ in ALL_PRIZES]))
    return drafts


def passing(dice: Dice) -> list[Draft]:
    """Just enough time to pass, then one unit less."""
    return _on_the_brink(dice, lambda draft: time_to_pass(draft.numbers()))


def spent(dice: Dice) -> list[Draft]:
    """Just enough time for the best plan, then one unit less."""

    def time_for_best(draft: Draft) -> int:
        problem = translate(draft.numbers())
        best = highest_score(problem, draft.budget)
        quickest = best and least_time(problem, best.score, draft.budget)
        return quickest.time if quickest else 0

    return _on_the_brink(dice, time_for_best)


def pairs(dice: Dice) -> list[Draft]:
    """Each of the 16 choices of prizes is, in turn, the only one that passes."""
    drafts = []
    for choice in product(range(PRIZES + 1), repeat=CONTESTS):
        n = dice.roll(CONTESTS, 12)
        courses = [[dice.pick(WEIGHT), *dice.rolls(LEVELS, 3, STEP_TIME[-1])] for _ in range(n)]
        draft = Draft(0, courses, [[MOST_TIME, *dice.rolls(n, 0, 5)] for _ in ALL_PRIZES])
        for contest, points in enumerate(choice):
            if points:  # It saves 12 or more in time, on courses that the other contest skips.
                levels = [dice.roll(4, LEVELS) * (i % CONTESTS == contest) for i in range(n)]
                draft.prizes[contest * PRIZES + points - 1] = [dice.roll(1, 2), *levels]
        draft.budget = time_to_pass(draft.numbers()) + dice.roll(0, 9)
        for prize in draft.prizes:  # The other prizes fit the budget, but leave no time to pass.
            prize[0] = min(prize[0], draft.budget)
        drafts.append(draft)
    return drafts


def rounding(dice: Dice) -> list[Draft]:
    """Scores that are very close to a rounding tie or to a whole number."""
    # A total weight coprime to 10 allows every remainder. Above 200, a remainder of 1 changes the
    # score by less than half a hundredth.
    totals = [total for total in range(201, WEIGHT[-1] * (MOST_COURSES - 1)) if gcd(total, 10) == 1]
    drafts = []
    for total in [totals[-1], *(dice.pick(totals) for _ in range(6))]:
        for scale, remainder in [(100, total // 2), (100, total // 2 + 1), (1, 1), (1, total - 1)]:
            drafts.append(_scoring(dice, total, scale, remainder))
    return drafts


def ties(dice: Dice) -> list[Draft]:
    """Scores such as 60.625, which may be rounded either way."""
    totals = [16 * dice.roll(1, 5) for _ in CASES]
    return [_scoring(dice, total, 100, total // 2) for total in totals]


def _any_case(dice: Dice, n: int) -> Draft:
    """A random case. It draws its own ranges first, since even draws make all cases look alike."""
    slowest = dice.pick((2, STEP_TIME[-1], STEP_TIME[-1]))
    courses = [[dice.pick(WEIGHT), *dice.rolls(LEVELS, 1, slowest)] for _ in range(n)]
    dearest = min(PRIZE_TIME[-1], n * dice.pick((2, 6, 15, 30)))
    highest = dice.pick((2, PASS_LEVEL, PASS_LEVEL + 2, LEVELS))
    prizes = [[dice.roll(1, dearest), *dice.rolls(n, 0, highest)] for _ in ALL_PRIZES]
    draft = Draft(0, courses, prizes)
    spare = dice.roll(-1, n * dice.pick((2, 6, 12, 25)))
    draft.budget = min(MOST_TIME, max(BUDGET[0], time_to_pass(draft.numbers()) + spare))
    return draft


def _on_the_brink(dice: Dice, needed: Callable[[Draft], int]) -> list[Draft]:
    drafts: list[Draft] = []
    while len(drafts) + 2 <= CASES[-1]:
        draft = _any_case(dice, dice.pick((1, 2, 3, dice.pick(COURSES), MOST_COURSES)))
        time = needed(draft)
        if time in BUDGET and time - 1 in BUDGET:
            drafts += [Draft(budget, draft.courses, draft.prizes) for budget in (time, time - 1)]
    return drafts


def _scoring(dice: Dice, total: int, scale: int, remainder: int) -> Draft:
    """A case of weight `total` in which `scale * weighted marks % total` is `remainder`."""
    weights = [1]
    lightest = -((1 - total) // (MOST_COURSES - 1))
    while left := total - sum(weights):
        weights.insert(0, min(left, dice.roll(lightest, WEIGHT[-1])))
    lifts = range(total * (LEVELS - PASS_LEVEL - 1))
    lift = dice.pick([x for x in lifts if scale * MARKS_PER_LEVEL * x % total == remainder])
    levels = []
    for weight in weights:  # The last course weighs 1, so no lift is left over.
        steps = min(LEVELS - PASS_LEVEL, lift // weight)
        levels.append(PASS_LEVEL + steps)
        lift -= steps * weight
    # The only plan is one prize and no study.
    courses = [[weight, *[STEP_TIME[-1]] * LEVELS] for weight in weights]
    prizes = [[1, *[0] * len(weights)] for _ in ALL_PRIZES]
    dice.pick(prizes)[1:] = levels
    return Draft(1, courses, prizes)


def _full_size(one_case: Callable[[Dice, int], Draft], dice: Dice) -> list[Draft]:
    return [one_case(dice, MOST_COURSES) for _ in CASES]


# Stress tests and judges run the families in this order, so the small ones come first.
_OWN = (
    smallest,
    sample,
    tiny,
    small,
    pairs,
    ties,
    edges,
    passing,
    spent,
    rounding,
    random,
    largest,
)
FAMILIES: dict[str, Family] = {family.__name__: family for family in _OWN}
FAMILIES |= {name: partial(_full_size, one_case) for name, one_case in SPEED_FAMILIES.items()}
