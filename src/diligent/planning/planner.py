"""The best plan for a budget or a target, or the reason that there is none."""

from bisect import bisect_left
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from math import floor
from time import monotonic

from attrs import evolve

from diligent.model import values
from diligent.model.checks import argument
from diligent.model.limits import MAX_DECIMALS, MAX_NUMBER
from diligent.model.results import NoPlan, Plan
from diligent.model.scoring import Marks, Prizes, Scoring, Sums
from diligent.model.term import PlanRequest, Term
from diligent.planning import notes, reasons
from diligent.planning.bonuses import best_prizes, bonus_caps
from diligent.planning.deadlines import deadlines, hours_due, logged_today, tasks_of
from diligent.planning.evening_out import evened_out
from diligent.planning.plan_builder import PlanBuilder
from diligent.planning.scaling import ScaledTerm
from diligent.solver import goal
from diligent.solver.goal import Effort, Goal
from diligent.solver.portfolio import Deadline, Outcome, Solver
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
        self.solver = Solver(self.scaled.problem, self.scaled.bend, self.scaled.dates)
        if any(contest.enter is not None for contest in term.contests):
            self.solver = self.solver.narrowed(self.scaled.entered())
        self._won: dict[tuple[Fraction, ...], Prizes] = {}  # by the caps that they are under

    def answer(self, request: PlanRequest) -> Plan | NoPlan:
        budget, target, _ = request
        if plan := self.reaching(target) if budget is None else self.within(budget):
            return self._in_full(plan, target)
        refusal = self.no_plan(budget, target)
        if budget is not None or not refusal.nearest:
            with suppress(TooMuchWorkError):  # the reason stands without it
                return evolve(refusal, best_effort=self._best_effort(budget, target))
        return refusal

    def _best_effort(self, budget: Fraction | None, target: Fraction | None) -> Plan | None:
        """Answer the request as well as it can be, with the fewest credits at risk."""
        from diligent.planning.at_risk import least_concession  # few terms need it

        def solve(solver: Solver, wanted: Goal) -> Choice | None:
            return self._choice(solver.solve(wanted, self._effort()))

        term, bars, names = least_concession(self.term, budget, solve)
        eased = Planner(term, self.lenient, self.deadline, bars)
        plan = (eased.reaching(target) if budget is None else None) or eased.within(budget)
        return evolve(eased._in_full(plan, target), at_risk=names) if plan and names else None

    def no_plan(self, budget: Fraction | None, target: Fraction | None) -> NoPlan:
        """Say why a request that has no plan has none."""
        try:
            nearest = self.passing and (self.passing if budget is not None else self.best)
            reason = None if nearest else self._never_passes
        except TooMuchWorkError:
            if not self.lenient:
                raise
            nearest, reason = None, reasons.just_none(budget, target)
        nearest = nearest and self._in_full(nearest, target)
        held = [self.term.courses[at].name for at in self.scaled.bends.held]
        misses_target = bool(nearest) and budget is None
        if held and misses_target:
            reason = Message("note.none_found_for_target", target=target, names=held)
        elif nearest and nearest.is_cut_short:
            reason = reasons.just_none(budget, target)
        elif nearest and budget is not None:
            reason = reasons.too_few_hours(budget, nearest, self.term)
        elif nearest:
            reason = reasons.out_of_reach(nearest, self.term, self.scoring)
        assert reason
        # Holding a course at a pass makes passing no harder, unless it takes a lift away.
        unheld = (self.scaled.unheld[at] for at in self.scaled.bends.held)
        if not misses_target and any(len(ladder.starts) > 1 for ladder in unheld):
            reason = Message("note.none_found_to_pass", names=held, without=reason)
        if nearest is None:
            return NoPlan(reason, None, self.term.left_out, self.plans.notes, self.plans.finals)
        return NoPlan(reason, nearest, nearest.left_out, nearest.notes, nearest.finals)

    @cached_property
    def _never_passes(self) -> Message:
        """The first date that is short, and by how much, unless no time at all would do."""
        days, budgets = self.term.days, self.scaled.budgets
        if not days or not budgets or not self._passing_under([]):
            return reasons.cannot_pass(self.term, self.scaled.ladders)
        free = budgets.free()
        short = bisect_left(
            range(len(free)), True, key=lambda at: not self._passing_under(free[: at + 1])
        )
        when, earlier = budgets.dates[short], free[:short]
        # The quickest plan in all may not need the least by this date, so ask for less each time.
        choice = self._passing_under(earlier)
        while choice:
            tasks = tasks_of(self.plans.of(choice), days)
            hours = hours_due(tasks, when)
            choice = self._passing_under([*earlier, int(hours * self.scaled.ticks) - 1])
        due = [task for task in tasks if task.due <= when and task.hours]
        return reasons.date_is_short(when, due, self.term, days)

    def _passing_under(self, free: list[int]) -> Choice | None:
        """Find the quickest plan, if the first dates had so much time and the rest no limit."""
        solver, time = self._redated(free)
        return self._choice(solver.solve(Goal(time, 0, fastest=True), self._effort()))

    def highest_under(
        self, free: list[int], hours: Fraction | None, least: Fraction
    ) -> Choice | None:
        """Return the highest score within the hours, if the dates had so much time before them."""
        solver, time = self._redated(free)
        time = time if hours is None else min(time, floor(hours * self.scaled.ticks))
        wanted = Goal(time, self.scaled.target(least), fastest=False)
        return self._choice(solver.solve(wanted, self._effort()))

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
        return self._with_won_prizes(self.scoring.sums(marks))

    def _with_won_prizes(self, sums: Sums) -> Fraction:
        return self.scoring.score(sums, self._best_won(sums)).total

    def _best_won(self, sums: Sums) -> Prizes:
        caps = bonus_caps(self.term, self.scoring.score(sums, {}).parts)
        if (key := tuple(caps.values())) not in self._won:
            self._won[key] = best_prizes(self.term, caps, lambda _, prize: prize.won)
        return self._won[key]

    def within(self, budget: Fraction | None, better_than: Plan | None = None) -> Plan | None:
        least = self.scaled.target(better_than.score) + 1 if better_than else 0
        return self._best_for(Goal(self.scaled.time(budget), least, fastest=False))

    def reaching(self, target: Fraction | None) -> Plan | None:
        return self._best_for(Goal(self.scaled.horizon, self.scaled.target(target), fastest=True))

    def highest(self, time: int, least: int = 0) -> Choice | None:
        """Prove the highest score, in the solver's units and with no tie-break."""
        return self._choice(self.solver.solve(Goal(time, least, fastest=False), self._effort()))

    def quickest(self, score: int, time: int) -> Choice | None:
        """Prove the least time, in the solver's units and with no tie-break."""
        return self._choice(self.solver.solve(Goal(time, score, fastest=True), self._effort()))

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
        return self._choice(self._deciding(index, new).solve(wanted, self._effort(), like))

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
        if plan.is_cut_short:
            raise self._too_much_work()
        return plan

    def _too_much_work(self) -> TooMuchWorkError:
        if self.deadline is not None and monotonic() > self.deadline:
            return TooMuchWorkError(Message("model.out_of_time", self.term.place))
        return TooMuchWorkError(
            Message("model.too_much_work", self.term.place, limit=goal.MAX_STEPS)
        )

    def _choice(self, outcome: Outcome) -> Choice | None:
        if outcome.bound is not None:
            raise self._too_much_work()
        return outcome.choice

    def _effort(self, grace: float = 0) -> Effort:
        return Effort() if self.deadline is None else Deadline(self.deadline + grace)

    def _best_for(self, wanted: Goal, solver: Solver | None = None) -> Plan | None:
        """Ask the solver twice: the other question breaks the first one's ties."""
        solver = solver or self.solver
        choice, bound = solver.solve(wanted, self._effort())
        if choice is None and bound is not None and self.deadline is not None:
            choice, bound = solver.solve(wanted, self._effort(GRACE))
        if choice and bound is None:
            better = (
                (choice.time, choice.score + 1)
                if wanted.fastest
                else (choice.time - 1, choice.score)
            )
            other = solver.solve(Goal(*better, fastest=not wanted.fastest), self._effort())
            choice = other.choice or choice
            if other.bound is not None:
                bound = choice.time if wanted.fastest else choice.score
        plan = self.plans.of(evened_out(choice, self.scaled)) if choice else None
        if bound is None:
            return plan and self._with_held(plan, wanted.fastest)
        if not self.lenient or not plan:
            raise self._too_much_work()
        if self.scaled.bends.held:
            plan = self._with_held(plan, wanted.fastest)
        elif wanted.fastest:
            plan = evolve(plan, hours_bound=self.scaled.hours(bound))
        else:
            plan = evolve(plan, score_bound=self.scaled.score(bound))
        return evolve(plan, is_cut_short=True, warnings=(notes.not_proved(plan), *plan.notes))

    def _with_held(self, plan: Plan, fastest: bool) -> Plan:
        """Mark a plan as not proved if courses were held at a pass. Its bound holds anyway."""
        if not self.scaled.bends.held:
            return plan
        return (
            evolve(plan, hours_bound=Fraction(0))
            if fastest
            else evolve(plan, score_bound=self._most)
        )

    @cached_property
    def _most(self) -> Fraction:
        """A score that no plan beats: every course at its highest, and every best prize."""
        term, highest = self.term, {at: each.highest for at, each in self.scaled.unheld.items()}
        prizes = {
            at: max(offered, key=partial(term.tree.bonus, contest))
            for at, contest in enumerate(term.contests)
            if (offered := term.on_offer(contest))
        }
        return self.scoring.score(self.scoring.sums(highest), prizes).total

    def _in_full(self, plan: Plan, target: Fraction | None) -> Plan:
        """Add what only the plan that was asked for needs."""
        if covered := tuple(notes.under_lifts(plan, self.scaled.ladders)):
            plan = evolve(plan, warnings=(*plan.notes, *covered))
        if days := self.term.days:
            from diligent.planning.schedule import schedule  # a term with no calendar is spared it

            tasks = tasks_of(plan, days)
            dates = tuple(deadlines(plan, tasks, days, self.scaled.ladders))
            logged = logged_today(tasks, self.term, days)
            plan = evolve(plan, deadlines=dates, schedule=schedule(days.free, tasks, logged))
        plan = evolve(plan, target=target, cutoff=self.term.cutoff)
        if (line := plan.line) is None:
            return plan
        needed = self._average_needed(line)
        possible = needed is not None and self._with_won_prizes(self.scoring.highest_sums()) >= line
        if plan.cutoff is not None and not possible and not self.term.has_later_courses:
            plan = evolve(plan, warnings=(*plan.notes, Message("note.cutoff_is_for_a_degree")))
        return evolve(plan, average_needed=needed, marks_can_reach_target=possible)

    def _average_needed(self, target: Fraction) -> Fraction | None:
        """Find the average needed. Under a score cap, the best won prizes to count depend on it."""
        scoring, least, value = self.scoring, None, Fraction(MAX_NUMBER)
        while True:
            needed = scoring.average_needed(target, self._best_won(scoring.sums_at(value)))
            if needed is None or (least is not None and needed >= least):
                return least
            least, value = needed, needed - Fraction(1, 10**MAX_DECIMALS)
