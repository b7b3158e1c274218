from random import Random

import pytest

from diligent.solver import swaps
from diligent.solver.goal import Effort, Goal
from diligent.solver.knapsack import Relaxation, is_price_of, solve_knapsack
from diligent.solver.menu import Picks
from tests.solver.menus import menus_of


def packed(groups, goal):
    """Groups are lists of steps; returns the plan's (time, gain)."""
    made = {tuple(steps): menus_of(steps)[0] for steps in groups}
    menus = [made[tuple(steps)] for steps in groups]
    price = Relaxation(menus).price(goal)
    picks = solve_knapsack(menus, Picks(price), goal, Effort())
    if picks is None:
        return None
    for steps, pick in zip(groups, picks, strict=True):
        assert pick[:2] in totals(steps)
    return sum(time for time, _, _ in picks), sum(gain for _, gain, _ in picks)


def totals(steps):
    return [
        (sum(t for t, _ in steps[:end]), sum(g for _, g in steps[:end]))
        for end in range(len(steps) + 1)
    ]


def least_time_by_gain(groups):
    least = {0: 0}
    for steps in groups:
        before, least = least, {}
        for more_time, more_gain in totals(steps):
            for gain, time in before.items():
                key = gain + more_gain
                least[key] = min(least.get(key, time + more_time), time + more_time)
    return least


def random_groups(random):
    kind = random.choice(["any", "ties", "near ties", "copies"])
    scale = random.choice([1, 1, 10**20])

    def step():
        gain = random.choice([2, 2, 4, 4, 4, 3]) if "ties" in kind else random.randint(0, 3)
        time = gain if "ties" in kind else random.randint(0, 5)
        return time * scale + (kind == "near ties" and random.random() < 0.3), gain

    def group():
        return [step() for _ in range(random.randint(0, 4))]

    if kind == "copies":
        return [group() for _ in range(3)] * random.randint(5, 30)
    return [group() for _ in range(random.randint(0, 14))]


@pytest.mark.parametrize("aimed", [False, True])
@pytest.mark.parametrize("kernel", [swaps.by_states, swaps.by_bit_sets])
@pytest.mark.parametrize("seed", range(4))
def test_both_questions_match_a_table(seed, kernel, aimed, monkeypatch):
    if not aimed:
        monkeypatch.setattr(swaps, "MOST_GRID_MENUS", -1)
    monkeypatch.setattr(swaps, "by_states", kernel)
    monkeypatch.setattr(swaps, "by_bit_sets", kernel)
    random = Random(seed)
    for _ in range(150):
        groups = random_groups(random)
        least = least_time_by_gain(groups)
        for _ in range(4):
            budget = random.choice(list(least.values())) + random.randint(-1, 1)
            need = random.choice([0, random.randint(0, max(least) + 1)])
            fitting = {g: t for g, t in least.items() if t <= budget and g >= need}
            highest = packed(groups, Goal(budget, need, fastest=False))
            quickest = packed(groups, Goal(budget, need, fastest=True))
            if not fitting:
                assert highest is None
                assert quickest is None
                continue
            assert highest[0] <= budget
            assert highest[1] == max(fitting)
            assert quickest[0] == min(fitting.values())
            assert quickest[1] >= need


def test_a_relaxation_made_from_another_is_the_same():
    random = Random(0)
    for _ in range(200):
        courses = [menus_of(steps) for steps in random_groups(random)]
        like = None
        for _ in range(3):
            menus = [random.choice(c) if random.random() < 0.2 else c[0] for c in courses]
            like, fresh = Relaxation(menus, like), Relaxation(menus)
            assert (like.gain, like.hull) == (fresh.gain, fresh.hull)


@pytest.mark.parametrize("fastest", [False, True])
def test_aiming_finds_the_best_value_at_any_price(fastest):
    random, tried = Random(0), 0
    for _ in range(1500):
        groups = [
            [(random.randint(1, 5), random.randint(1, 5)) for _ in range(random.randint(0, 3))]
            for _ in range(random.randint(1, 6))
        ]
        best = Picks((random.randint(1, 3), random.randint(1, 3)))
        picks = [best[menus_of(steps)[0]] for steps in groups]
        time, gain = sum(pick[0] for pick in picks), sum(pick[1] for pick in picks)
        goal = Goal(random.randint(-8, 8), random.randint(-8, 8), fastest)
        if goal.spare(best.price) < 0:
            continue
        ranks = [
            t - time if fastest else gain - g
            for g, t in least_time_by_gain(groups).items()
            if t - time <= goal.time and g - gain >= goal.gain
        ]
        found = swaps.tighten_goal(picks, best.swaps, goal, Effort())
        assert (goal.rank() if found else None) == min(ranks, default=None)
        tried += found
    assert tried > 100


@pytest.mark.parametrize("fastest", [False, True])
def test_a_known_price_is_recognised_exactly(fastest):
    random = Random(0)
    for _ in range(200):
        menus = [menus_of(steps)[0] for steps in random_groups(random)]
        relaxation = Relaxation(menus)
        time, gain, goals = 0, relaxation.gain, []
        for more_time, more_gain in relaxation.hull:
            time, gain = time + more_time, gain + more_gain
            goals += [Goal(time + off, gain + off, fastest) for off in (-1, 0, 1)]
        for price in filter(all, set(map(relaxation.price, goals))):
            for goal in goals:
                assert is_price_of(menus, Picks(price), goal) == (relaxation.price(goal) == price)


@pytest.mark.parametrize(
    ("groups", "budget", "expected"),
    [
        pytest.param([[(0, 5), (3, 1)]], 0, (0, 5), id="an option that costs nothing"),
        pytest.param([[(2, 5)], [(3, 1)]], 99, (5, 6), id="everything fits"),
        pytest.param([[(2, 0)], [(1, 1), (4, 0)]], 99, (1, 1), id="an option that gains nothing"),
        pytest.param(
            [[(2**70, 2**64)], [(2**70 + 1, 2**64 + 1)]],
            2**70 + 1,
            (2**70 + 1, 2**64 + 1),
            id="numbers past any machine word",
        ),
    ],
)
def test_corners(groups, budget, expected):
    assert packed(groups, Goal(budget, 0, fastest=False)) == expected


def test_many_copies_of_a_menu_take_few_steps(monkeypatch):
    monkeypatch.setattr("diligent.solver.goal.MAX_STEPS", 20_000)
    groups = [[(5, weight), (1, weight), (1, weight), (1, weight)] for weight in (3, 4, 5)] * 2_000
    assert packed(groups, Goal(24_005, 0, fastest=False)) == (24_005, 56_004)
