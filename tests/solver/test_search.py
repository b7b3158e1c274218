from itertools import accumulate, product
from random import Random

import pytest

from diligent.solver import goal
from diligent.solver.goal import Effort, Goal
from diligent.solver.many import relaxed, search, solver
from diligent.solver.many.solver import Solver
from diligent.solver.problem import UNLIMITED, Contest, Limits, Prize, Problem
from tests.solver.menus import menus_of


def random_problem(random):
    def limits():
        return Limits(
            random.choice([None, random.randint(0, 3)]),
            random.choice([None, random.randint(0, 40)]),
        )

    courses = []
    for _ in range(random.randint(0, 2)):
        steps = [(random.randint(0, 6), random.randint(0, 4)) for _ in range(3)]
        courses.append(menus_of(steps))
    starts = [random.randint(-6, 0) for _ in courses]
    groups = [UNLIMITED, limits(), limits()]
    contests = [
        Contest(
            [
                Prize(
                    random.randint(0, 9),
                    random.randint(0, 20),
                    random.choice([None, [random.randint(start, 3) for start in starts]]),
                )
                for _ in range(random.randint(0, 3))
            ],
            random.choice(groups),
            required=random.random() < 0.1,
        )
        for _ in range(random.randint(0, 5))
    ]
    return Problem(courses, starts, contests, random.randint(1, 5), limits())


def capped(limits, count, bonus):
    if limits.prizes is not None and count > limits.prizes:
        return None
    return bonus if limits.bonus is None else min(bonus, limits.bonus)


def every_plan(problem):
    ways = [[*c.prizes, *([] if c.required else [None])] for c in problem.contests]
    for picked in product(*ways):
        earned = [(c.group, p) for c, p in zip(problem.contests, picked, strict=True) if p]
        parts = []
        for group in {group for group, _ in earned}:
            members = [prize.bonus for other, prize in earned if other is group]
            parts.append(capped(group, len(members), sum(members)))
        if None in parts or (bonus := capped(problem.limits, len(earned), sum(parts))) is None:
            continue
        time, options = sum(prize.time for _, prize in earned), []
        for i, course in enumerate(problem.courses):
            start = max([problem.starts[i]] + [p.starts[i] for _, p in earned if p.starts])
            menu = course[max(start, 0)]
            times = accumulate([-min(start, 0), *(t for t, _ in menu.steps)])
            gains = accumulate([menu.gain, *(g for _, g in menu.steps)])
            options.append(list(zip(times, gains, strict=True)))
        for ends in product(*options):
            yield time + sum(t for t, _ in ends), bonus + problem.unit * sum(g for _, g in ends)


def tied_problem(random):
    """Every contest pays from one table, and several lift each course."""
    courses = [menus_of([(random.choice([2, 4]), 2)] * 2 + [(6, 1)]) for _ in range(3)]
    starts = [random.choice([-2, 0]) for _ in courses]
    groups = [UNLIMITED, Limits(None, random.randint(3, 12)), Limits(2, random.choice([None, 7]))]
    contests = []
    for _ in range(5):
        lifted = random.sample(range(3), random.randint(0, 2))
        prizes = [
            Prize(3 * n, 3 * n, [n if at in lifted else start for at, start in enumerate(starts)])
            for n in (1, 2)
        ]
        contests.append(Contest(prizes, random.choice(groups)))
    return Problem(courses, starts, contests, 2, Limits(None, random.choice([None, 14])))


WAYS = {
    "listed": {(solver, "FEW_SETS"): 10**9},
    "diagrams": {(solver, "FEW_SETS"): 0},
    "narrow diagrams": {
        (solver, "FEW_SETS"): 0,
        (search, "DIVE"): 1,
        (search, "NARROW"): 1,
        (search, "WIDENING"): 2,
        (search, "COSTLY"): 1,
        (search, "CHEAP_SHARE"): 1,
    },
    "no rungs in the program": {(solver, "FEW_SETS"): 0, (relaxed, "MOST_RUNGS"): 0},
}


@pytest.fixture(params=WAYS)
def any_way(request, monkeypatch):
    for (module, name), value in WAYS[request.param].items():
        monkeypatch.setattr(module, name, value)


def checked(asked, plans, budget, target, fastest, like=None):
    """The solver's plan, which must be one of the best that the brute force knows."""
    choice, bound = asked.solve(Goal(budget, target, fastest), Effort(), like)
    fitting = {(time, score) for time, score in plans if time <= budget and score >= target}
    assert bound is None
    assert bool(choice) == bool(fitting)
    if choice:
        assert (choice.time, choice.score) in fitting
        assert (
            choice.time == min(fitting)[0]
            if fastest
            else choice.score == max(s for _, s in fitting)
        )
    return choice


@pytest.mark.parametrize(("make", "count"), [(random_problem, 200), (tied_problem, 40)])
@pytest.mark.parametrize("seed", range(2))
def test_a_run_of_questions_matches_brute_force(seed, make, count, any_way):
    random = Random(seed)
    for _ in range(count):
        problem = make(random)
        asked, plans = Solver(problem), set(every_plan(problem))
        for fastest in False, True, False:
            question = random.randint(0, 45), random.choice([0, random.randint(0, 70)]), fastest
            if best := checked(asked, plans, *question):
                checked(asked, plans, best.time, best.score, not fastest)
        if best and problem.contests:
            contests, at = list(problem.contests), random.randrange(len(problem.contests))
            old = contests[at]
            offered = [prize for prize in old.prizes if random.random() < 0.7]
            contests[at] = Contest(offered, old.group, old.required or random.random() < 0.5)
            narrowed = asked.narrowed(contests)
            checked(narrowed, set(every_plan(narrowed.problem)), *question, best)


@pytest.mark.parametrize("fastest", [False, True])
def test_a_search_that_is_cut_short_has_a_real_plan_and_a_true_bound(fastest, any_way, monkeypatch):
    random, cut = Random(0), 0
    for _ in range(25):
        problem = tied_problem(random)
        plans = set(every_plan(problem))
        budget, target = (99, random.randint(10, 35)) if fastest else (random.randint(8, 30), 0)
        fitting = {(time, score) for time, score in plans if time <= budget and score >= target}
        for steps in 0, 2, 300, 600, 1000, 1500, 2500:
            monkeypatch.setattr(goal, "MAX_STEPS", steps)
            choice, bound = Solver(problem).solve(Goal(budget, target, fastest), Effort())
            assert not choice or (choice.time, choice.score) in fitting
            if fitting:
                best = min(fitting)[0] if fastest else max(score for _, score in fitting)
                if bound is None:
                    assert (choice.time if fastest else choice.score) == best
                else:
                    assert bound <= best if fastest else bound >= best
                    cut += 1
    assert cut


def test_many_equal_contests_are_not_listed_one_by_one():
    contests = [Contest([Prize(10, 7)]) for _ in range(60)]
    assert (
        Solver(Problem([], [], contests)).solve(Goal(305, 0, False), Effort()).choice.score
        == 30 * 7
    )
