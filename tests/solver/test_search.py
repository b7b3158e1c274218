from itertools import accumulate, product
from random import Random

import pytest

from diligent.solver import bonuses, search
from diligent.solver.problem import UNLIMITED, Contest, Limits, Prize, Problem
from diligent.solver.search import highest_score, least_time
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


@pytest.mark.parametrize("as_if_large", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_both_questions_match_brute_force(seed, as_if_large, monkeypatch):
    if as_if_large:
        monkeypatch.setattr(search, "FEW_SETS", 0)
        monkeypatch.setattr(bonuses, "ROUGH_AMOUNTS", (3, 2))
    random = Random(seed)
    for _ in range(150):
        problem = random_problem(random)
        plans = set(every_plan(problem))
        budget, target = random.randint(0, 45), random.choice([0, random.randint(0, 70)])
        fitting = {(time, score) for time, score in plans if time <= budget and score >= target}
        highest = highest_score(problem, budget, target)
        quickest = least_time(problem, target, budget)
        if not fitting:
            assert highest is None
            assert quickest is None
            continue
        assert {(highest.time, highest.score), (quickest.time, quickest.score)} <= fitting
        assert highest.score == max(score for _, score in fitting)
        assert quickest.time == min(time for time, _ in fitting)


def test_many_equal_contests_are_not_listed_one_by_one():
    contests = [Contest([Prize(10, 7)]) for _ in range(60)]
    assert highest_score(Problem([], [], contests), 305).score == 30 * 7
