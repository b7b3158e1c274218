"""Chooses the prizes by a best-first search, and solves a knapsack for each promising set."""

from __future__ import annotations

from heapq import heappop, heappush

from diligent.solver.bonuses import STAY_AWAY, ContestOrder
from diligent.solver.bounds import Bounds
from diligent.solver.branch import Branch
from diligent.solver.goal import Effort, Goal
from diligent.solver.knapsack import Relaxation, pack
from diligent.solver.menu import Picks, totals
from diligent.solver.problem import Choice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from diligent.solver.bonuses import Room
    from diligent.solver.goal import Price
    from diligent.solver.problem import Contest, Problem

# With this many sets of prizes or fewer, tuning and finding duplicates cost more than they save.
FEW_SETS = 64
STEPS_PER_BRANCH = 30
RANK: Final = 0  # of an entry in the queue


def highest_score(problem: Problem, budget: int, least: int = 0) -> Choice | None:
    """The plan of highest score within the budget; None if no plan scores `least` or more."""
    return _Search(problem, Goal(budget, least, fastest=False)).run()


def least_time(problem: Problem, target: int, budget: int) -> Choice | None:
    """The quickest plan that scores `target` or more; None if there is none within the budget."""
    return _Search(problem, Goal(budget, target, fastest=True)).run()


class _Search:
    def __init__(self, problem: Problem, goal: Goal) -> None:
        self.problem = problem
        self.goal = goal
        self.effort = Effort()
        sets = 1
        for contest in problem.contests:
            sets *= len(contest.prizes) + 1
        self.is_large = sets > FEW_SETS
        contests = problem.contests
        if self.is_large:  # Bounds are loosest about lifts, so decide those contests first.
            contests = sorted(contests, key=self.lift, reverse=True)
        self.order = ContestOrder(contests, problem.limits, goal.time)
        self.menus = [course[0] for course in problem.courses]
        self.unlifted = Relaxation(self.menus)
        self.bounds = Bounds(problem, goal, self.order, self.unlifted, self.effort)
        self.queue: list[tuple[int, int, Branch]] = []  # rank, minus `pushed`, branch
        self.pushed = 0
        self.picks: dict[Price, Picks] = {}
        self.quickest: dict[tuple[int, Room, int, tuple[int, ...]], int] = {}
        self.best: Choice | None = None

    def lift(self, contest: Contest) -> int:
        """A rough measure of how far the contest's prizes can lift the courses."""
        starts = [prize.starts for prize in contest.prizes if prize.starts is not None]
        return max(map(sum, [self.problem.starts, *starts]))

    def run(self) -> Choice | None:
        root = Branch((), 0, 0, self.order.room, self.bounds.no_grant.base)
        if not self.bounds.open(root, self.unlifted.price(self.study_goal(root))):
            return None
        if self.is_large:
            self.bounds.tune(root)
        self.push(root)
        while self.queue and self.queue[0][RANK] <= self.goal.rank():
            _, _, branch = heappop(self.queue)
            if not branch.settled and not self.settle(branch):
                continue
            self.bounds.tighten(branch)
            if self.put_off(branch):
                continue
            if len(branch.prizes) < len(self.order.contests):
                for child in self.bounds.split(branch):
                    self.push(child)
            else:
                self.finish(branch)
        return self.best

    def push(self, branch: Branch) -> None:
        # Among equal ranks the newest comes first, so that the search soon reaches a full plan.
        if branch.rank <= self.goal.rank():
            self.effort.spend(STEPS_PER_BRANCH)
            self.pushed += 1
            heappush(self.queue, (branch.rank, -self.pushed, branch))

    def put_off(self, branch: Branch) -> bool:
        """Drop or requeue the branch and return True, unless it is still the most promising."""
        if branch.rank > self.goal.rank() or (self.queue and self.queue[0][RANK] < branch.rank):
            self.push(branch)
            return True
        return False

    def settle(self, branch: Branch) -> bool:
        """Apply the last prize's lifts. False if an equivalent branch is at least as quick."""
        branch.settled = True
        lifts = branch.prizes[-1].starts
        if lifts is not None and branch.standing is self.bounds.no_grant.base:
            branch.standing = self.bounds.no_grant.alone[branch.prizes[-1]]
        elif lifts is not None:
            branch.standing = branch.standing.lifted(self.problem.courses, lifts)
        if self.is_large:
            self.effort.spend(len(self.menus))
            place = (len(branch.prizes), branch.room, branch.bonus, tuple(branch.standing.starts))
            if self.quickest.get(place, branch.time + 1) <= branch.time:
                return False
            self.quickest[place] = branch.time
        return True

    def study_goal(self, branch: Branch) -> Goal:
        """What is left of the goal for the courses' menus."""
        goal = self.goal
        gain = -((branch.bonus - goal.gain) // self.problem.unit)
        return Goal(goal.time - branch.time - branch.standing.time_owed, gain, goal.fastest)

    def finish(self, branch: Branch) -> None:
        """Solve the knapsack for a branch that has decided every contest."""
        standing, menus, relaxation = branch.standing, self.menus, self.unlifted
        if standing.menus is not None:
            menus = standing.menus
            relaxation = branch.relaxation = branch.relaxation or Relaxation(menus)
        goal = self.study_goal(branch)
        price = relaxation.price(goal)
        worth = relaxation.worth(price)
        self.bounds.learn(price)
        self.bounds.tighten_exactly(branch, price, worth)
        if worth < goal.worth(price) or self.put_off(branch):
            return
        if self.is_large:
            self.effort.spend(sum([len(menu.steps) + 1 for menu in menus]))
        if price not in self.picks:
            self.picks[price] = Picks(price)
        picks = pack(menus, self.picks[price], goal, self.effort)
        if picks is not None:
            study_time, gain = totals(picks)
            time = branch.time + standing.time_owed + study_time
            score = branch.bonus + self.problem.unit * gain
            self.goal.accept(time, score)
            prizes = [prize for prize in branch.prizes if prize is not STAY_AWAY]
            self.best = Choice(time, score, prizes, picks)
