from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from diligent import judge
from diligent.judge.answers import answer_file
from diligent.judge.plans import time_to_pass
from diligent.kit.dice import Dice
from diligent.kit.speed_families import SPEED_FAMILIES
from diligent.solver import goal
from tests.oracles.contest import brute_force, by_table, every_plan, replay

DATA = Path(__file__).parents[1] / "data" / "judge"
NEVER = 1000


def solve(budget, courses, prizes):
    made = [judge.Prize(prize[0], prize[1:]) for prize in prizes]
    case = judge.Case(budget, [judge.Course(c[0], c[1:]) for c in courses], [made[:3], made[3:]])
    plan = judge.solve(case)
    if plan:
        replay(plan, budget, courses, prizes)
    return plan


def small_case(random):
    n = random.randint(1, 3)
    low, high = random.choice([(1, 5), (0, 2), (1, 2), (0, 10**15)])
    heaviest, top = random.choice([1, 5, 10**9]), random.choice([5, 7, 10])
    courses = [
        [random.randint(1, heaviest), *(random.randint(low, high) for _ in range(10))]
        for _ in range(n)
    ]
    prizes = [
        [random.randint(0, 3 * high), *(random.randint(0, top) for _ in range(n))] for _ in range(6)
    ]
    return random.randint(0, 6 * n * high), courses, prizes


@pytest.mark.parametrize("name", ["sample", "edges", "ties", "large"])
def test_known_answers(name):
    answers = answer_file((DATA / f"{name}.in").read_bytes(), name)
    assert answers == (DATA / f"{name}.ans").read_text()


def test_printf_rounding():
    answers = answer_file((DATA / "ties.in").read_bytes(), "ties", printf=True)
    assert answers == (DATA / "ties.printf.ans").read_text()


@pytest.mark.parametrize("seed", range(8))
def test_small_cases_match_brute_force(seed):
    random = Random(seed)
    for _ in range(80):
        case = small_case(random)
        plan = solve(*case)
        assert (plan and (plan.score, sum(plan.points))) == brute_force(*case), case


def test_time_to_pass_matches_brute_force():
    random = Random(0)
    for _ in range(100):
        budget, courses, prizes = small_case(random)
        rows = [number for course in courses for number in course]
        found = time_to_pass((budget, rows, [(prize[0], prize[1:]) for prize in prizes]))
        assert found == min(time for _, _, time in every_plan(courses, prizes))


@pytest.mark.parametrize("scale", [1, 10**12])
@pytest.mark.parametrize("family", SPEED_FAMILIES)
def test_full_size_matches_a_table(family, scale):
    draft, random = SPEED_FAMILIES[family](Dice(7), 100), Random(7)

    def grown(time):
        return time * scale + (random.randint(0, 1000) if scale > 1 else 0)

    courses = [[course[0], *map(grown, course[1:])] for course in draft.courses]
    prizes = [[grown(prize[0]), *prize[1:]] for prize in draft.prizes]
    budget = grown(draft.budget)
    plan = solve(budget, courses, prizes)
    assert (plan and plan.score) == by_table(budget, courses, prizes)


@pytest.mark.parametrize("seed", range(4))
def test_near_ties_between_prizes_match_a_table(seed):
    random = Random(seed)
    for _ in range(25):
        draft = SPEED_FAMILIES["rivals"](Dice(random.randrange(10**6)), random.randint(7, 20))
        for _ in range(random.randint(0, 12)):
            random.choice(draft.courses)[random.choice((0, 7, 8, 9, 10))] = random.randint(1, 5)
            random.choice(draft.prizes)[random.randint(1, 7)] = random.randint(5, 8)
        case = draft.budget // 2 + random.randint(0, 30), draft.courses, draft.prizes
        plan = solve(*case)
        assert (plan and plan.score) == by_table(*case), case


def one_course(budget, first=(), second=(), step=1):
    def padded(prizes):
        return [*prizes, *[[NEVER, 0]] * (3 - len(prizes))]

    return solve(budget, [[1, *[step] * 10]], padded(first) + padded(second))


def test_two_lifts_of_one_course_take_the_higher():
    assert one_course(2, [[1, 4]], [[1, 4]], step=5) is None
    assert one_course(2, [[1, 7]], [[1, 4]], step=5).score == 72


def test_a_start_above_a_pass_is_kept():
    assert one_course(1, [[1, 9]], step=5).marks == (90,)


def test_a_better_prize_may_cost_less_or_lift_less():
    assert one_course(3, [[3, 6], [2, 6], [1, 6]], step=5).points == (3, 0)
    assert one_course(3, [[1, 9], [2, 7], [3, 6]], step=5).points == (1, 0)


def test_a_score_may_pass_100():
    assert one_course(20, [[1, 0]] * 3, [[1, 0]] * 3).score == 106


def test_a_rounding_tie_goes_up():
    courses = [[1, *[1] * 10], [15, *[1] * 6, *[9] * 4]]
    plan = solve(13, courses, [[NEVER, 0, 0]] * 6)
    assert (plan.score, str(plan)) == (Fraction(485, 8), "60.63")


def test_subset_sum_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(goal, "MAX_STEPS", 100_000)
    random = Random(0)
    sizes = [random.randint(10**30, 10**31) for _ in range(40)]
    courses = [[size, *[0] * 6, *[size] * 4] for size in sizes]
    with pytest.raises(judge.InputError, match="limit of 100,000 search steps"):
        solve(2 * sum(sizes) - 10**29, courses, [[10**40, *[0] * 40]] * 6)
