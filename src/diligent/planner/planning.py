"""The best plan for a budget or a target, or the reason that there is none."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from diligent.planner import notes
from diligent.planner.checks import Checks, Number
from diligent.planner.model import Prize
from diligent.planner.plan import NoPlan, Plan, PlannedCourse, PlannedPrize
from diligent.planner.term import LeftOut, Term
from diligent.planner.translation import Translation
from diligent.solver import search
from diligent.solver.goal import TooHardError
from diligent.solver.problem import Choice, Problem
from diligent.text.errors import InputError


def best_score(term: Term, hours: Number | None = None) -> Plan | NoPlan:
    """The highest score within the hours, and among those plans the fewest hours.

    The default is the term's own hours. Where it has none, this is `fewest_hours(term)`.
    """
    checks = _checks(term)
    budget = None if hours is None else checks.amount("hours", hours)
    checks.finish()
    return Planner(term).answer(term.hours if budget is None else budget, None)


def fewest_hours(term: Term, target: Number | None = None) -> Plan | NoPlan:
    """The fewest hours that reach the target, or else that pass; among those the highest score."""
    checks = _checks(term)
    score = None if target is None else checks.signed("target", target)
    checks.finish()
    return Planner(term).answer(None, score)


def _checks(term: Term) -> Checks:
    checks = Checks()
    if not isinstance(term, Term):
        checks.refuse("term", term, "give a Term, built in code or by load()")
    return checks


class Planner:
    """Answers many questions about one term, which it translates once."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self.units = Translation(term)
        self.places = 2 if term.rules.points is None else 4
        self.warnings = (*notes.warnings(term, self.units.ladders), *term.warnings)

    def answer(self, budget: Fraction | None, target: Fraction | None) -> Plan | NoPlan:
        """For a budget if there is one, and otherwise for the target."""
        plan = self.reaching(target) if budget is None else self.within(budget)
        if plan:
            return replace(plan, _target=target)
        if self.passing is None:
            reason, nearest = notes.cannot_pass(self.term, self.units.ladders), None
        elif budget is not None:
            reason, nearest = notes.too_few_hours(budget, self.passing), self.passing
        else:
            nearest = self.within(None)
            assert nearest and target is not None  # something passes, so the target is at fault
            nearest = replace(nearest, _target=target)
            reason = notes.out_of_reach(target, nearest, self.places)
        return NoPlan(reason, nearest, self.term.left_out, self.warnings)

    @cached_property
    def passing(self) -> Plan | None:
        return self.reaching(None)

    def within(self, budget: Fraction | None, better_than: Plan | None = None) -> Plan | None:
        least = self.units.target(better_than.score) + 1 if better_than else 0
        best = self.highest(self.units.time(budget), least)
        return self._plan(best and self.quickest(best.score, best.time))

    def reaching(self, target: Fraction | None) -> Plan | None:
        best = self.quickest(self.units.target(target), self.units.horizon)
        return self._plan(best and self.highest(best.time, best.score))

    def highest(self, time: int, least: int = 0, problem: Problem | None = None) -> Choice | None:
        """In the solver's units, and with no tie-break."""
        try:
            return search.highest_score(problem or self.units.problem, time, least)
        except TooHardError as error:
            raise _too_hard(error) from None

    def quickest(self, score: int, time: int, problem: Problem | None = None) -> Choice | None:
        """In the solver's units, and with no tie-break."""
        try:
            return search.least_time(problem or self.units.problem, score, time)
        except TooHardError as error:
            raise _too_hard(error) from None

    @cached_property
    def _unchanged(self) -> list[PlannedCourse]:
        """Every course as it stands now; most are the same in every plan."""
        starts = map(self.units.start, range(len(self.term.courses)))
        return [
            PlannedCourse(
                c.name, c.credits, mark, mark, Fraction(0), c.open, c.open and not c.study
            )
            for c, mark in zip(self.term.courses, starts, strict=True)
        ]

    def _plan(self, choice: Choice | None) -> Plan | None:
        if choice is None:
            return None
        units, contests = self.units, self.term.contests
        counted = self._with_won_prizes(dict(units.origins[prize] for prize in choice.prizes))
        courses = self._unchanged.copy()
        for (index, ladder), (time, _, _) in zip(units.ladders.items(), choice.picks, strict=True):
            start, mark, hours = ladder.end(counted.values(), units.hours(time))
            courses[index] = replace(courses[index], start=start, mark=mark, hours=hours)
        dropped = [
            LeftOut(contest.name, notes.not_counted(prize, counted.get(index)))
            for index, contest in enumerate(contests)
            for prize in contest.prizes
            if not prize.hours and prize is not counted.get(index)
        ]
        study = units.problem.unit * sum(gain for _, gain, _ in choice.picks)
        return Plan(
            score=units.score(choice.score),
            hours=units.hours(choice.time),
            bonus=Fraction(choice.score - study, units.parts),
            courses=tuple(courses),
            contests=tuple(
                PlannedPrize(contests[index].name, prize.name, prize.hours, prize.bonus)
                for index, prize in sorted(counted.items())
            ),
            left_out=(*self.term.left_out, *dropped),
            warnings=self.warnings,
            _places=self.places,
        )

    def _with_won_prizes(self, counted: dict[int, Prize]) -> dict[int, Prize]:
        """Count every won prize that the limits leave room for, even one that adds nothing."""
        problem = self.units.problem
        entered = Counter(problem.contests[index].group for index in counted)
        for index, contest in enumerate(problem.contests):
            won = [prize for prize in contest.prizes if not prize.time]
            full = (
                len(counted) == problem.limits.prizes
                or entered[contest.group] == contest.group.prizes
            )
            if won and index not in counted and not full:
                counted[index] = self.units.origins[won[0]][1]
                entered[contest.group] += 1
        return counted


def _too_hard(error: TooHardError) -> InputError:
    return InputError(f"{error}; list fewer contests or lifts, or use rounder numbers")
