"""A term's questions to the solver, and the best plan for a budget or a target."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from math import floor
from time import monotonic

from attrs import evolve

from diligent.model import values
from diligent.model.checks import argument
from diligent.model.group_tree import Name
from diligent.model.results import Plan
from diligent.model.scoring import Marks, Prizes, Scoring, Sums
from diligent.model.term import Term
from diligent.planning import notes
from diligent.planning.bonuses import best_prizes, bonus_caps
from diligent.planning.evening_out import evened_out
from diligent.planning.plan_builder import PlanBuilder
from diligent.planning.scaling import ScaledTerm
from diligent.solver import goal
from diligent.solver.goal import Effort, Goal
from diligent.solver.portfolio import Deadline, Solver
from diligent.solver.problem import Choice
from diligent.text.errors import TooMuchWorkError
from diligent.text.messages import Message

GRACE = 0.3  # seconds past the deadline that may go into finding any plan at all


def deadline_after(time_limit: values.Number | None) -> float | None:
    """Return the moment that is so many seconds from now."""
    seconds = argument(values.positive, "time_limit", time_limit)
    return None if seconds is None else monotonic() + float(seconds)


class Planner:
    """Answers many questions about one term, which it scales for the solver once.

    No search goes on past the `deadline`, a moment on the `monotonic` clock. If one is cut short by
    that or by the step limit, a `lenient` planner gives the plan that it has, as not proved. Advice
    and curves are always proved, or else raise `TooMuchWorkError`. `bars` take the place of some
    courses' pass marks.
    """

    def __init__(
        self,
        term: Term,
        lenient: bool = False,
        deadline: float | None = None,
        bars: Marks | None = None,
    ) -> None:
        self.term, self.lenient, self.deadline = term, lenient, deadline
        self.scoring = Scoring(term)
        self.scaled = ScaledTerm(term, self.scoring, bars or {})
        self.plans = PlanBuilder(self.scaled, self.scoring)
        self.solver = self._solver_for(self.scaled.least_gains())
        self._won: dict[tuple[Fraction, ...], Prizes] = {}  # by the caps that they are under

    def _solver_for(self, least: Mapping[Name, int]) -> Solver:
        solver = Solver(self.scaled.problem, self.scaled.bend(least), self.scaled.dates)
        is_decided = any(contest.enter is not None for contest in self.term.contests)
        return solver.narrowed(self.scaled.entered()) if is_decided else solver

    def of(self, term: Term, bars: Marks | None = None) -> "Planner":
        """Return a planner for another term, with the same limits on its work."""
        return Planner(term, self.lenient, self.deadline, bars)

    def nearest_means(self, budget: Fraction | None) -> dict[Name, Fraction]:
        """Return how near each mean can come to its `min_mean`, given those before it."""
        time, reached = self.scaled.time(budget), dict[Name, int]()
        for name, wanted in self.scaled.least_gains().items():
            low, high = 0, wanted
            while low < high:
                gain = (low + high + 1) // 2
                found = self.solve(self._solver_for(reached | {name: gain}), Goal(time, 0, True))
                low, high = (gain, high) if found else (low, gain - 1)
            reached[name] = low
        return {name: self.scaled.mean_at(name, gain) for name, gain in reached.items()}

    def solve(self, solver: Solver, wanted: Goal, like: Choice | None = None) -> Choice | None:
        """Return the solver's proved answer, or raise."""
        outcome = solver.solve(wanted, self._effort(), like)
        if outcome.bound is not None:
            raise self._too_much_work()
        return outcome.choice

    def passing_under(self, free: list[int]) -> Choice | None:
        """Find the quickest plan, if the first dates had so much time and the rest no limit."""
        solver, time = self._redated(free)
        return self.solve(solver, Goal(time, 0, fastest=True))

    def highest_under(
        self, free: list[int], hours: Fraction | None, least: Fraction
    ) -> Choice | None:
        """Return the highest score within the hours, if the dates had so much time before them."""
        solver, time = self._redated(free)
        time = time if hours is None else min(time, floor(hours * self.scaled.ticks))
        wanted = Goal(time, self.scaled.target(least), fastest=False)
        return self.solve(solver, wanted)

    def _redated(self, free: list[int]) -> tuple[Solver, int]:
        """Return a solver for other budgets, and the most time that they allow in all."""
        assert self.scaled.budgets
        dates, time = self.scaled.budgets.chain(free)
        return self.solver.redated(dates), time

    @cached_property
    def passing(self) -> Plan | None:
        """The quickest plan there is."""
        return self.reaching(None)

    @cached_property
    def best(self) -> Plan | None:
        """The plan of the highest score there is."""
        return self.within(None)

    def with_no_new_prize(self, marks: Marks) -> Fraction:
        """Return the score of these marks, with the best of the prizes already won."""
        return self.with_won_prizes(self.scoring.sums(marks))

    def with_won_prizes(self, sums: Sums) -> Fraction:
        return self.scoring.score(sums, self.best_won(sums)).total

    def best_won(self, sums: Sums) -> Prizes:
        caps = bonus_caps(self.term, self.scoring.score(sums, {}).parts)
        if (key := tuple(caps.values())) not in self._won:
            self._won[key] = best_prizes(self.term, caps, lambda _, prize: prize.won)
        return self._won[key]

    def within(
        self, budget: Fraction | None, better_than: Plan | None = None, breaks_ties: bool = True
    ) -> Plan | None:
        least = self.scaled.target(better_than.score) + 1 if better_than else 0
        return self._best_for(Goal(self.scaled.time(budget), least, False), None, breaks_ties)

    def reaching(self, target: Fraction | None) -> Plan | None:
        return self._best_for(Goal(self.scaled.horizon, self.scaled.target(target), fastest=True))

    def highest(self, time: int, least: int = 0) -> Choice | None:
        """Prove the highest score, in the solver's units and with no tie-break."""
        return self.solve(self.solver, Goal(time, least, fastest=False))

    def quickest(self, score: int, time: int) -> Choice | None:
        """Prove the least time, in the solver's units and with no tie-break."""
        return self.solve(self.solver, Goal(time, score, fastest=True))

    def solve_with_contest_forced(
        self, plan: Plan, budget: Fraction | None, index: int, new: bool
    ) -> Choice | None:
        """Solve a proved plan's question again, with a `new` prize in a contest or with none."""
        scaled, plan = self.scaled, self.searched_fully(plan)
        wanted = Goal(scaled.time(budget), scaled.target(plan.target), fastest=budget is None)
        like = None
        if self.term.contests[index].enter is None:  # the plan was then free to do the same
            time, score = scaled.time(plan.hours), scaled.target(plan.score)
            like = Choice(time, score, scaled.prizes_of(plan), ())
        return self.solve(self._deciding(index, new), wanted, like)

    def entering(self, index: int, budget: Fraction) -> Plan | None:
        """Return the best plan that earns a new prize in a contest."""
        wanted = Goal(self.scaled.time(budget), 0, fastest=False)
        return self._best_for(wanted, self._deciding(index, new=True))

    def _deciding(self, index: int, new: bool) -> Solver:
        contests = list(self.solver.problem.contests)
        contests[index] = self.scaled.offering(self.scaled.problem.contests[index], won=not new)
        return self.solver.narrowed(contests)

    def searched_fully(self, plan: Plan) -> Plan:
        """Return the plan, or raise if its search was cut short, since nothing can build on it."""
        if not plan.proved:
            raise self._too_much_work()
        return plan

    def _too_much_work(self) -> TooMuchWorkError:
        if self.deadline is not None and monotonic() > self.deadline:
            return TooMuchWorkError(Message("model.out_of_time", self.term.place))
        return TooMuchWorkError(
            Message("model.too_much_work", self.term.place, limit=goal.MAX_STEPS)
        )

    def _effort(self, grace: float = 0) -> Effort:
        return Effort() if self.deadline is None else Deadline(self.deadline + grace)

    def _best_for(
        self, wanted: Goal, solver: Solver | None = None, breaks_ties: bool = True
    ) -> Plan | None:
        """Ask the solver twice: the other question breaks the first one's ties."""
        solver = solver or self.solver
        choice, bound, is_numeric = solver.solve(wanted, self._effort())
        if choice is None and bound is not None and self.deadline is not None:
            choice, bound, is_numeric = solver.solve(wanted, self._effort(GRACE))
        if choice and bound is None and breaks_ties:
            time, score = choice.time - (not wanted.fastest), choice.score + wanted.fastest
            other = solver.solve(Goal(time, score, not wanted.fastest), self._effort())
            choice, is_numeric = other.choice or choice, is_numeric or other.is_numeric
        plan = self.plans.of(evened_out(choice, self.scaled)) if choice else None
        if bound is None:
            return evolve(plan, is_numeric=True) if plan and is_numeric else plan
        if not self.lenient or not plan:
            raise self._too_much_work()
        if wanted.fastest:
            plan = evolve(plan, hours_bound=self.scaled.hours(bound))
        else:
            plan = evolve(plan, score_bound=self.scaled.score(bound))
        return evolve(plan, warnings=(notes.not_proved(plan), *plan.notes))
