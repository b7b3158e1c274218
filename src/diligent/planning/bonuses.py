"""The groups' limits as the solver's, and the best prizes to count where marks are fixed."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import lcm

from diligent.model.contests import Contest, Prize
from diligent.model.group_tree import Name
from diligent.model.results import ScorePart
from diligent.model.scoring import Prizes
from diligent.model.term import Term
from diligent.planning.ladder import whole
from diligent.solver import problem as solver
from diligent.solver.goal import Effort, Goal
from diligent.solver.portfolio import EXACT, Solver

Caps = Mapping[Name, Fraction]  # the most that each capped group's bonus adds to the whole score


def bonus_caps(term: Term, fixed: Iterable[ScorePart]) -> Caps:
    """Return each cap on a bonus. Where a part's marks are `fixed`, its score cap is one too."""
    formulas = term.tree.formulas
    caps = {name: each.bonus_cap for name, each in formulas.items() if each.bonus_cap is not None}
    for part in fixed:
        if (cap := formulas[part.name].score_cap) is not None:
            caps[part.name] = min(cap - part.marks, caps.get(part.name, cap - part.marks))
    return {name: cap * term.tree.factor(name) for name, cap in caps.items()}


def worth(term: Term, index: int, prize: Prize) -> Fraction:
    """Return what a prize of one contest adds to the whole score, where no cap cuts it."""
    contest = term.contests[index]
    return term.tree.bonus(contest, prize) * term.tree.factor(contest.group)


class GroupLimits:
    """`of` has the limits of each group, and `own` those for the contests that are right in it.

    A group with no limits, and none of the `kept` ones, shares those of its parent.
    """

    def __init__(self, term: Term, caps: Caps, parts: int, kept: Iterable[Name] = ()) -> None:
        self.of: dict[Name, solver.Limits] = {}
        for name, formula in term.tree.formulas.items():
            outer = None if name is None else self.of[term.tree.groups[name].within]
            cap = whole(caps[name], parts) if name in caps else None
            if outer and cap is None and formula.max_contests is None and name not in kept:
                self.of[name] = outer
            else:
                within = None if outer is self.of.get(None) else outer
                self.of[name] = solver.Limits(formula.max_contests, cap, within)
        # The solver wants no limits within those of a contest's own group.
        inner = {each.within: solver.Limits(within=each.within) for each in self.of.values()}
        inner[self.of[None]] = solver.UNLIMITED
        self.own = {name: inner.get(limits, limits) for name, limits in self.of.items()}


def best_prizes(term: Term, caps: Caps, offered: Callable[[Contest, Prize], bool]) -> Prizes:
    """Choose the offered prizes that add the most within the limits, whatever hours they take."""
    best = {}
    for index, contest in enumerate(term.contests):
        if prizes := [prize for prize in contest.prizes if offered(contest, prize)]:
            best[index] = max(prizes, key=lambda prize: term.tree.bonus(contest, prize))
    if all(formula.max_contests is None for formula in term.tree.formulas.values()):
        return best
    worths = {index: worth(term, index, prize) for index, prize in best.items()}
    parts = lcm(*(number.denominator for number in [*worths.values(), *caps.values()]))
    limits = GroupLimits(term, caps, parts)
    origins = {solver.Prize(0, whole(worths[index], parts)): index for index in best}
    contests = [
        solver.Contest([prize], limits.own[term.contests[index].group])
        for prize, index in origins.items()
    ]
    problem = solver.Problem([], [], contests, limits=limits.of[None])
    choice = Solver(problem, searches=EXACT).solve(Goal(0, 0, fastest=False), Effort()).choice
    assert choice  # it may stay away from every contest
    return {origins[prize]: best[origins[prize]] for prize in choice.prizes}


def with_won_prizes(term: Term, counted: dict[int, Prize]) -> dict[int, Prize]:
    """Count every won prize that the limits leave room for, even one that adds nothing."""
    for index in range(len(term.contests)):
        if (won := best_won(term, index)) and has_room(term, counted, index):
            counted[index] = won
    return counted


def has_room(term: Term, counted: Prizes, index: int) -> bool:
    """Say whether a prize of this contest can count beside the others."""
    tree = term.tree

    def is_full(name: Name) -> bool:
        limit = tree.formulas[name].max_contests
        inside = (tree.is_within(term.contests[at].group, name) for at in counted)
        return limit is not None and sum(inside) >= limit

    names = None, *(group.name for group in tree.line(term.contests[index].group))
    return index not in counted and not any(map(is_full, names))


def best_won(term: Term, index: int) -> Prize | None:
    """Return a contest's best won prize. The lifts of the others apply anyway."""
    contest = term.contests[index]
    won = (prize for prize in contest.prizes if prize.won)
    return max(won, key=lambda prize: term.tree.bonus(contest, prize), default=None)
