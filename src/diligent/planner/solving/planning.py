"""The best plan for a budget or a target, or the reason that there is none."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property

from attrs import evolve

from diligent.planner.model.parts import Course, Prize
from diligent.planner.model.remarks import LeftOut
from diligent.planner.model.results import Lift, NoPlan, Plan, PlannedCourse, PlannedPrize
from diligent.planner.model.scoring import Prizes, Scoring
from diligent.planner.model.term import Term
from diligent.planner.solving import notes
from diligent.planner.solving.scaling import ScaledTerm
from diligent.solver import goal, search
from diligent.solver.problem import Choice, Problem
from diligent.text.errors import TooMuchWorkError
from diligent.text.messages import Message


class Planner:
    """Answers many questions about one term, which it scales for the solver once."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self.scoring = Scoring(term)
        self.scaled = ScaledTerm(term, self.scoring)
        self.notes = (*notes.about(term, self.scaled.ladders), *term.notes)

    def answer(self, budget: Fraction | None, target: Fraction | None) -> Plan | NoPlan:
        """For a budget if there is one, and otherwise for the target."""
        plan = self.reaching(target) if budget is None else self.within(budget)
        return self._for_target(plan, target) if plan else self.no_plan(budget, target)

    def no_plan(self, budget: Fraction | None, target: Fraction | None) -> NoPlan:
        """Why a question that has no plan has none."""
        if self.passing is None:
            reason = notes.cannot_pass(self.term, self.scaled.ladders)
            return NoPlan(reason, None, self.term.left_out, self.notes)
        if budget is not None:
            reason, nearest = notes.too_few_hours(budget, self.passing), self.passing
        else:
            assert self.best  # something passes, so the target is at fault
            nearest = self._for_target(self.best, target)
            reason = notes.out_of_reach(nearest, self.term, self.scoring)
        return NoPlan(reason, nearest, nearest.left_out, self.notes)

    @cached_property
    def passing(self) -> Plan | None:
        """The quickest plan there is."""
        return self.reaching(None)

    @cached_property
    def best(self) -> Plan | None:
        """The plan of the highest score there is."""
        return self.within(None)

    @cached_property
    def won_prizes(self) -> Prizes:
        """The best of those already won, within the limits."""
        scaled = self.scaled
        contests = [scaled.offering(contest, won=True) for contest in scaled.problem.contests]
        choice = self.highest(0, problem=scaled.with_contests(contests, study=False))
        assert choice  # it may stay away from every contest
        return dict(scaled.origins[prize] for prize in choice.prizes)

    # Each of the next two asks the solver twice: the second question breaks the first one's ties.

    def within(self, budget: Fraction | None, better_than: Plan | None = None) -> Plan | None:
        least = self.scaled.target(better_than.score) + 1 if better_than else 0
        best = self.highest(self.scaled.time(budget), least)
        return self._plan(best and self.quickest(best.score, best.time))

    def reaching(self, target: Fraction | None) -> Plan | None:
        best = self.quickest(self.scaled.target(target), self.scaled.horizon)
        return self._plan(best and self.highest(best.time, best.score))

    def highest(self, time: int, least: int = 0, problem: Problem | None = None) -> Choice | None:
        """In the solver's units, and with no tie-break."""
        return self._ask(search.highest_score, problem, time, least)

    def quickest(self, score: int, time: int, problem: Problem | None = None) -> Choice | None:
        """In the solver's units, and with no tie-break."""
        return self._ask(search.least_time, problem, score, time)

    def _ask(
        self, question: Callable[..., Choice | None], problem: Problem | None, *numbers: int
    ) -> Choice | None:
        try:
            return question(problem or self.scaled.problem, *numbers)
        except goal.TooHardError:
            too_hard = Message("model.too_much_work", self.term.place, limit=goal.MAX_STEPS)
            raise TooMuchWorkError(too_hard) from None

    def _for_target(self, plan: Plan, target: Fraction | None) -> Plan:
        if target is None:
            return plan
        needed = self.scoring.average_needed(target, self.won_prizes)
        possible = needed is not None and needed <= self.scoring.highest_average()
        return evolve(plan, target=target, average_needed=needed, marks_can_reach_target=possible)

    @cached_property
    def _as_they_stand(self) -> list[PlannedCourse]:
        """Finished courses are the same in every plan, so they are made only once."""
        return [_unchanged(course) for course in self.term.courses]

    def _plan(self, choice: Choice | None) -> Plan | None:
        if choice is None:
            return None
        scaled, contests = self.scaled, self.term.contests
        counted = self._with_won_prizes(dict(scaled.origins[prize] for prize in choice.prizes))
        courses = self._as_they_stand.copy()
        for index, (time, _, _) in zip(scaled.ladders, choice.picks, strict=True):
            courses[index] = self._studied(index, counted.values(), scaled.hours(time))
        dropped = [
            LeftOut(contest.name, notes.not_counted(prize, counted.get(index)))
            for index, contest in enumerate(contests)
            for prize in contest.prizes
            if prize.won and prize is not counted.get(index)
        ]
        score = self.scoring.score({at: courses[at].mark for at in scaled.ladders}, counted)
        return Plan(
            score=score.total,
            hours=scaled.hours(choice.time),
            bonus=score.bonus,
            courses=tuple(courses),
            contests=tuple(
                PlannedPrize(contests[index].name, prize.name, prize.hours, prize.bonus, prize.won)
                for index, prize in sorted(counted.items())
            ),
            left_out=(*self.term.left_out, *dropped),
            warnings=self.notes,
            mean=score.mean,
            decimals=self.term.rules.decimals,
        )

    def _studied(self, index: int, prizes: Iterable[Prize], more: Fraction) -> PlannedCourse:
        """An open course with these prizes, and `more` hours than it takes to pass."""
        course, ladder = self.term.courses[index], self.scaled.ladders[index]
        start, prize = ladder.start_with(prizes)
        mark, hours = ladder.end(start, more)
        guessed, lift = course.mark is None, None
        if prize:
            needed = not prize.won and not ladder.passes_unlifted(hours)
            contest = self._contest_of[id(prize)]
            lift = Lift(contest, prize.name, ladder.estimate.mark, guessed, needed)
        return PlannedCourse(
            *(course.name, course.credits, start, mark, hours),
            open=True,
            assumed=ladder.estimate.assumed,
            start_assumed=guessed and not lift,
            lift=lift,
        )

    @cached_property
    def _contest_of(self) -> dict[int, str]:
        return {id(p): contest.name for contest in self.term.contests for p in contest.prizes}

    def _with_won_prizes(self, counted: dict[int, Prize]) -> dict[int, Prize]:
        """Count every won prize that the limits leave room for, even one that adds nothing."""
        problem = self.scaled.problem
        entered = Counter(problem.contests[index].group for index in counted)
        for index, contest in enumerate(problem.contests):
            won = self.scaled.offering(contest, won=True).prizes
            full = (
                len(counted) == problem.limits.prizes
                or entered[contest.group] == contest.group.prizes
            )
            if won and index not in counted and not full:
                counted[index] = self.scaled.origins[won[0]][1]
                entered[contest.group] += 1
        return counted


def _unchanged(course: Course) -> PlannedCourse:
    mark = course.mark or Fraction(0)
    return PlannedCourse(course.name, course.credits, mark, mark, Fraction(0), course.open, False)
