"""The linear relaxation at one price of time: the problem in which parts of prizes may be taken.

Floats solve it, but they decide nothing. Its plans suggest prices, and its dual values become
multipliers, from which every bound is computed in whole numbers.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from diligent.solver.contest_order import Chain, chain_of
from diligent.solver.covering.lifts import Lifts, rungs_in
from diligent.solver.covering.multipliers import WHOLE, Lump, Multipliers, in_lumps
from diligent.solver.covering.simplex import Simplex
from diligent.solver.goal import Effort
from diligent.solver.menu import Price
from diligent.solver.problem import Contest, Prize, Problem

MOST_RUNGS = 200  # With more that several contests cover, the program would be too slow.
MOST_LUMPS = 4
LARGEST_WORTH = 1000  # times that of a prize. More would only cost the floats their precision.
PRECISION = 50  # bits
PARTS = 5040  # Most fractions in a relaxed plan are whole numbers of these.


class RelaxedPlan(NamedTuple):
    """A solution, with times and score in `PARTS`. `base` and `worths` are as in `Lifts.worths`."""

    time: int
    score: int
    prize_time: int
    multipliers: Multipliers
    base: int
    worths: list[int]
    has_best_shares: bool  # not if the rungs were too many for the program


class LinearProgram:
    """One linear program serves every price, and every narrowing of the problem's contests.

    Its columns are the prizes, then each group's bonus that counts, then covering a rung again.
    """

    def __init__(self, problem: Problem, lifts: Lifts) -> None:
        contests, overall = problem.contests, problem.limits
        self._lifts = lifts
        self._prizes = [
            (at, prize) for at, contest in enumerate(contests) for prize in contest.prizes
        ]
        self._largest = largest = max([prize.bonus for _, prize in self._prizes], default=0) or 1
        self._offers = Counter(rung for c in contests for rung in rungs_in(lifts.of(c.prizes)))
        contested = lifts.contested(contests)
        self._has_all_rungs = contested.bit_count() <= MOST_RUNGS
        shared = contested if self._has_all_rungs else 0
        self._other_rungs = [list(rungs_in(lifts.covers[p] & ~shared)) for _, p in self._prizes]
        limits = [1.0] * len(contests)

        def row(limit: int | None, unit: int = 1) -> int:
            """Add a row, measured in `unit`. No limit is one that nothing reaches."""
            most = (len(contests) + 1) * unit
            limits.append(min(most if limit is None else limit, most) / unit)
            return len(limits) - 1

        self._rung_rows = {rung: row(1) for rung in rungs_in(shared)}
        self._chains = chains = {c.group: chain_of(c.group, overall) for c in contests}
        every = dict.fromkeys(each for chain in chains.values() for each in chain)
        self._count_rows = {each: row(each.prizes) for each in every}
        self._cap_rows = {each: row(each.bonus, largest) for each in every if each not in chains}
        self._lump_rows = {
            group: {lump: row(free, largest) for lump, free in _lumps(chain, contests)}
            for group, chain in chains.items()
        }
        columns: list[dict[int, float]] = []
        for at, prize in self._prizes:
            group, rungs = contests[at].group, rungs_in(lifts.covers[prize] & shared)
            ones = (
                at,
                *map(self._count_rows.__getitem__, chains[group]),
                *map(self._rung_rows.__getitem__, rungs),
            )
            lumps = self._lump_rows[group].items()
            columns.append(
                dict.fromkeys(ones, 1.0)
                | {r: -in_lumps(prize.bonus, lump) / largest for lump, r in lumps}
            )
        for group, rows in self._lump_rows.items():
            caps = map(self._cap_rows.__getitem__, chains[group][:-1])
            columns.append(dict.fromkeys([*caps, *rows.values()], 1.0))
        columns += [{at: -1.0} for at in self._rung_rows.values()]
        self._slack, self._rows = len(columns), len(limits)
        self._simplex = Simplex(columns, limits)

    def solve(self, contests: Sequence[Contest], price: Price, effort: Effort) -> RelaxedPlan:
        per_score, per_time = price
        (time, times), (score, scores) = self._lifts.greedy(price)
        base = per_score * score - per_time * time
        worths = [per_score * s - per_time * t for t, s in zip(times, scores, strict=True)]
        made = self.multipliers(contests, per_score, lambda p: per_time * p.time, worths, effort)

        levels, prize_time, covered = self._simplex.levels(), 0, [0] * len(worths)
        for at, (_, prize) in enumerate(self._prizes):
            if part := round(levels.get(at, 0) * PARTS):
                prize_time += part * prize.time
                for rung in rungs_in(self._lifts.covers[prize]):
                    covered[rung] = min(PARTS, covered[rung] + part)
        bonus = sum([levels.get(len(self._prizes) + at, 0) for at in range(len(self._lump_rows))])
        time = time * PARTS + prize_time + sum(map(mul, covered, times))
        score = score * PARTS + sum(map(mul, covered, scores))
        score += round(Fraction(bonus) * self._largest * PARTS)
        return RelaxedPlan(time, score, prize_time, made, base, worths, self._has_all_rungs)

    def multipliers(
        self,
        contests: Sequence[Contest],
        per_score: int,
        charge: Callable[[Prize], int],
        worths: list[int],
        effort: Effort,
    ) -> Multipliers:
        """Return the tightest multipliers, given each prize's charge and each rung's worth."""
        charges = [charge(prize) for _, prize in self._prizes]
        scale = max(per_score * self._largest, *charges, 1)
        # A rung with no row is split evenly among the contests that can cover it.
        shares = [worth // self._offers[rung] for rung, worth in enumerate(worths)]
        costs = self._costs(contests, per_score, charges, scale, shares, worths)
        duals = defaultdict(int)
        for variable, loss in self._simplex.losses(costs, effort).items():
            duals[variable] = round(max(0.0, loss) * (1 << PRECISION)) * scale >> PRECISION
        return self._from_duals(duals, per_score, shares, worths)

    def _from_duals(
        self, duals: dict[int, int], per_score: int, shares: list[int], worths: list[int]
    ) -> Multipliers:
        for again, rung in enumerate(self._rung_rows, self._slack - len(self._rung_rows)):
            shares[rung] = min(worths[rung], duals[again])
        made = Multipliers(shares)
        made.fees = {each: duals[self._slack + row] for each, row in self._count_rows.items()}
        for group, rows in self._lump_rows.items():
            left = per_score
            for outer in self._chains[group][:-1]:
                tax = duals[self._slack + self._cap_rows[outer]] // self._largest
                left -= made.taxes.setdefault(outer, min(left, tax))
            made.taxes[group], made.credits[group] = left, []
            for lump, row in rows.items():
                # The credits must add up to what a bonus is worth, so the last takes the rest.
                dual = duals[self._slack + row] // self._largest
                rate = left if lump == WHOLE else min(left, dual)
                made.credits[group].append((lump, rate))
                left -= rate
        return made

    def _costs(
        self,
        contests: Sequence[Contest],
        per_score: int,
        charges: list[int],
        scale: int,
        shares: list[int],
        worths: list[int],
    ) -> list[float]:
        def scaled(worth: int) -> float:
            return min(worth, LARGEST_WORTH * scale) / scale

        penalties = [scaled(worths[rung]) for rung in self._rung_rows]
        values = [
            scaled(sum([shares[rung] for rung in rungs]) - charge)
            for charge, rungs in zip(charges, self._other_rungs, strict=True)
        ]
        huge = 2 * (sum(penalties) + max(map(abs, values), default=0) + 1)
        costs = [
            value + huge * contests[at].required if prize in contests[at].prizes else -huge
            for (at, prize), value in zip(self._prizes, values, strict=True)
        ]
        costs += [scaled(per_score * self._largest)] * len(self._lump_rows)
        costs += [0.0] * (len(penalties) + self._rows)
        for at, penalty in zip(self._rung_rows.values(), penalties, strict=True):
            costs[self._slack + at] = -penalty  # the slack of a rung's row leaves it uncovered
        return costs


def _lumps(chain: Chain, contests: Sequence[Contest]) -> list[tuple[Lump, int]]:
    """Return ways to credit a group's bonuses, each with the most that it can leave uncredited."""
    caps = [limits.bonus for limits in chain if limits.bonus is not None]
    if not caps:
        return [(WHOLE, 0)]
    cap = min(caps)
    sizes = Counter(p.bonus for c in contests if c.group is chain[-1] for p in c.prizes if p.bonus)
    lumps = [(size, cap % size) for size, _ in sizes.most_common() if cap % size][:MOST_LUMPS]
    return [(lump, cap - in_lumps(cap, lump)) for lump in [(1, 0), *lumps, WHOLE]]
