"""Samples of how a plan's contests may end."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, count
from math import isqrt, sqrt

from diligent.model.contests import Prize
from diligent.model.group_tree import Name
from diligent.model.results import Plan
from diligent.model.scoring import Prizes, Samples, prizes_in
from diligent.model.term import Term
from diligent.planning.bonuses import best_won, has_room, worth

MOST_SPARES = 10  # won prizes that are tried in the place of missed ones

Result = float | None  # a contest's bonus, or None for a miss


def sampled_bonuses(term: Term, plan: Plan, samples: int) -> dict[Name, Samples]:
    """Return what the prizes of each group pay, in each sample."""
    counted = prizes_in(plan, term)
    spares = _spares(term, counted)
    prizes = counted | spares
    groups = {term.contests[at].group for at in prizes}

    @cache
    def paid(*row: Result) -> dict[Name, float]:
        won = {at: bonus for at, bonus in zip(prizes, row, strict=True) if bonus is not None}
        kept = {at: prize for at, prize in counted.items() if at in won}
        for at, prize in spares.items():
            if at in won and has_room(term, kept, at):
                kept[at] = prize
        sums = dict.fromkeys(groups, 0.0)
        for at in kept:
            sums[term.contests[at].group] += won[at]
        return sums

    if all(prize.chance == 1 for prize in counted.values()):
        samples = 1
    steps = _steps()
    results = [_results(term, at, prize, next(steps), samples) for at, prize in prizes.items()]
    rows = [paid(*row) for row in zip(*results, strict=True)]
    return {group: [row[group] for row in rows] for group in groups}


def _spares(term: Term, counted: Prizes) -> dict[int, Prize]:
    """Return the won prizes that the limits left out and a miss may let in, the best first."""
    sure = {at: prize for at, prize in counted.items() if prize.chance == 1}
    spares = [
        (at, won)
        for at in range(len(term.contests))
        if at not in counted and (won := best_won(term, at)) and has_room(term, sure, at)
    ]
    return dict(sorted(spares, key=lambda spare: -worth(term, *spare))[:MOST_SPARES])


def _results(term: Term, index: int, prize: Prize, step: float, samples: int) -> list[Result]:
    outcomes = term.tree.outcomes(term.contests[index], prize)
    results = [*(float(bonus) for bonus, _ in outcomes), None]
    chances = list(map(float, accumulate(chance for _, chance in outcomes)))
    return [results[bisect_right(chances, (at + 0.5) * step % 1)] for at in range(samples)]


def _steps() -> Iterator[float]:
    """Yield the roots of the primes. Their multiples, modulo 1, spread more evenly than chance."""
    return (sqrt(n) for n in count(2) if all(n % d for d in range(2, isqrt(n) + 1)))
