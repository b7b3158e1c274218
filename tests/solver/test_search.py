from functools import cache, partial
from itertools import accumulate, product
from operator import le, sub
from random import Random

import pytest

from diligent.solver import goal, instance, portfolio
from diligent.solver.covering import linear_program
from diligent.solver.cuts import depth_first
from diligent.solver.diagrams import widening
from diligent.solver.goal import Effort, Goal
from diligent.solver.instance import Bend, Dates, Line, Mean
from diligent.solver.portfolio import Solver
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
    outer, middle = limits(), limits()
    middle.within = outer
    groups = [UNLIMITED, limits(), limits(), limits(), limits()]
    groups[2].within, groups[3].within, groups[4].within = outer, middle, middle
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


def above(limits, problem):
    return [problem.limits] if limits is None else [limits, *above(limits.within, problem)]


def random_bend(random, problem):
    lines = [Line(0, 0, random.randint(0, 4))]
    for _ in range(random.randint(0, 2)):
        more, (gain, score, slope) = random.randint(1, 5), lines[-1]
        lines.append(Line(gain + more, score + slope * more, random.randint(0, 6)))
    group = random.choice([None, *(contest.group for contest in problem.contests)])
    capped = [limits for limits in above(group, problem) if random.random() < 0.4]
    mean = Mean(lines, random.choice([0, 0, random.randint(0, 9)]), None, next(iter(capped), None))
    return Bend([mean], {limits: random.randint(0, 40) for limits in capped})


def random_dates(random, problem):
    budgets = sorted(random.randint(0, 25) for _ in range(random.randint(1, 3)))
    dues = {contest: random.randint(0, len(budgets)) for contest in problem.contests}
    prizes = {prize: due for contest, due in dues.items() for prize in contest.prizes}
    return Dates(budgets, [random.randint(0, len(budgets)) for _ in problem.courses], prizes)


def due_by_each_date(dates, work):
    """The time of the (due, time) pairs that each budget must hold."""
    return tuple(sum(t for due, t in work if due <= date) for date in range(len(dates.budgets)))


def scorer(problem, bend, earned):
    """The score for any gain, by the school's formula; None if the limits forbid these prizes.

    `earned` has the group and the bonus of each prize.
    """
    chains = [above(group, problem) for group, _ in earned]
    every = {each for chain in chains for each in chain} | {problem.limits}
    every |= {each for limits in (bend.caps if bend else ()) for each in above(limits, problem)}
    for limits in every:
        if limits.prizes is not None and sum(limits in chain for chain in chains) > limits.prizes:
            return None
    outer = {each: above(each, problem)[1] for each in every - {problem.limits}}
    inner = {limits: [each for each in outer if outer[each] is limits] for limits in every}
    own = {limits: sum(bonus for group, bonus in earned if group is limits) for limits in every}

    def part(limits, marks):
        bonus = own[limits] + sum([part(each, marks) for each in inner[limits]])
        if bend and limits in bend.caps:
            bonus = min(bonus, bend.caps[limits] - marks)
        return bonus if limits.bonus is None else min(bonus, limits.bonus)

    def score(gain):
        marks = problem.unit * gain
        if bend:
            first, start, slope = [line for line in bend.means[0].lines if line.gain <= gain][-1]
            marks = min([start + slope * (gain - first), *bend.caps.values()])
        return marks + part(problem.limits, marks)

    return cache(score)


def every_study(problem, dates, starts):
    """The time, the gain and the time due by each date, of every way to finish the courses."""
    options = []
    for course, start in zip(problem.courses, starts, strict=True):
        menu = course[max(start, 0)]
        times = accumulate([-min(start, 0), *(t for t, _ in menu.steps)])
        gains = accumulate([menu.gain, *(g for _, g in menu.steps)])
        options.append(list(zip(times, gains, strict=True)))
    found = set()
    for ends in product(*options):
        times = [time for time, _ in ends]
        due = due_by_each_date(dates, [*zip(dates.courses, times, strict=True)]) if dates else ()
        found.add((sum(times), sum([gain for _, gain in ends]), due))
    return found


def every_plan(problem, bend=None, dates=None):
    """The (time, score) of every plan. Many sets of prizes have the same bonuses or starts."""
    scorer_for = cache(partial(scorer, problem, bend))
    studies_from = cache(partial(every_study, problem, dates))
    ways = [[*c.prizes, *([] if c.required else [None])] for c in problem.contests]
    plans = set()
    for picked in product(*ways):
        earned = [(c.group, p.bonus) for c, p in zip(problem.contests, picked, strict=True) if p]
        if (score := scorer_for(tuple(sorted(earned, key=hash)))) is None:
            continue
        prizes = [prize for prize in picked if prize]
        lifts = [prize.starts for prize in prizes if prize.starts]
        studies = studies_from(tuple(map(max, zip(problem.starts, *lifts, strict=True))))
        if dates:
            used = due_by_each_date(dates, [(dates.prizes[p], p.time) for p in prizes])
            left = list(map(sub, dates.budgets, used))
            studies = [study for study in studies if all(map(le, study[2], left))]
        studies = [study for study in studies if not bend or study[1] >= bend.means[0].least]
        time = sum([prize.time for prize in prizes])
        plans.update([(time + more, score(gain)) for more, gain, _ in studies])
    return plans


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


TURNS = [(portfolio, name) for name in ("TURN", "LATER_TURN", "FASTEST_TURN")]
WAYS = {
    "listed": {(instance, "FEW_SETS"): 10**9},
    "diagrams": {(instance, "FEW_SETS"): 0},
    "narrow diagrams": {
        (instance, "FEW_SETS"): 0,
        (widening, "DIVE"): 1,
        (widening, "NARROW"): 1,
        (widening, "WIDENING"): 2,
        (widening, "COSTLY"): 1,
        (widening, "CHEAP_SHARE"): 1,
    },
    "taking turns": {(instance, "FEW_SETS"): 0, **dict.fromkeys(TURNS, 8)},
    "highs after cuts, with dates": dict.fromkeys(TURNS, -1),
    "cuts": {},
    "dates": {},
    "dates and cuts": {(depth_first, "PATIENCE"): 1},
    "one cut": {(depth_first, "MOST_CUTS"): 1, (depth_first, "PATIENCE"): 1},
    "no rungs in the program": {(instance, "FEW_SETS"): 0, (linear_program, "MOST_RUNGS"): 0},
}


@pytest.fixture(params=WAYS)
def any_way(request, monkeypatch):
    for (module, name), value in WAYS[request.param].items():
        monkeypatch.setattr(module, name, value)
    return lambda random, problem: (
        random_bend(random, problem) if "cut" in request.param else None,
        random_dates(random, problem) if "dates" in request.param else None,
    )


def checked(asked, plans, budget, target, fastest, like=None):
    """The solver's plan, which must be one of the best that the brute force knows."""
    choice, bound, _ = asked.solve(Goal(budget, target, fastest), Effort(), like)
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
        twists = any_way(random, problem)
        asked, plans = Solver(problem, *twists), every_plan(problem, *twists)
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
            checked(narrowed, every_plan(narrowed.problem, *twists), *question, best)


@pytest.mark.parametrize("fastest", [False, True])
def test_a_search_that_is_cut_short_has_a_real_plan_and_a_true_bound(fastest, any_way, monkeypatch):
    random, cut = Random(0), 0
    for _ in range(25):
        problem = tied_problem(random)
        twists = any_way(random, problem)
        plans = every_plan(problem, *twists)
        budget, target = (99, random.randint(10, 35)) if fastest else (random.randint(8, 30), 0)
        fitting = {(time, score) for time, score in plans if time <= budget and score >= target}
        for steps in 0, 2, 300, 600, 1000, 1500, 2500:
            monkeypatch.setattr(goal, "MAX_STEPS", steps)
            choice, bound, _ = Solver(problem, *twists).solve(
                Goal(budget, target, fastest), Effort()
            )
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
