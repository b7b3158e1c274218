"""The outlook beside closed forms, the exact score, and a plain simulation."""

import json
from fractions import Fraction
from math import sqrt
from random import Random
from statistics import NormalDist, fmean, quantiles

import pytest

from diligent.model.scoring import Scoring, prizes_in
from diligent.planner import (
    Contest,
    Course,
    Coursework,
    Group,
    Prize,
    Rules,
    Term,
    advise,
    best_score,
    load,
)
from diligent.planning.mark_scale import MarkScale
from diligent.planning.marks_to_come import MarksToCome
from diligent.planning.outlook import outlook
from diligent.report.plan_json import plan_json
from tests.oracles.planner import to_toml
from tests.planner.small_terms import TODAY, small_term

US = Rules(scale="us-4")
# Four marks with a mean of 75, for which s² is (4 × 25 + 4 × 25) / 7.
DONE = [Course(f"Done {at}", 3, mark) for at, mark in enumerate([70, 70, 80, 80])]
OWN = 200 / 7
SHARED = OWN * (1 / 4 + 0.16)


def finished(marks):
    return [Course(f"Done {at}", 3, mark) for at, mark in enumerate(marks)]


def at_mark(mark, name="Open", credits=3, **keys):
    """An open course that stays at its mark, since the plans here have no hours for it."""
    return Course(name, credits, mark, study={100: 1000}, **keys)


def later(credits, mark=None, **keys):
    return Course("Later", credits, mark, later=True, **keys)


def outlook_of(courses, contests=(), hours=0, **keys):
    return advise(Term(courses, contests, **keys), hours=hours).outlook


def marks_to_come(courses, **keys):
    term = Term(courses, **keys)
    return MarksToCome(term, Scoring(term), best_score(term, 0))


def assert_normal(found, mean, variance, line):
    normal = NormalDist(mean, sqrt(variance))
    assert found[:3] == pytest.approx([normal.inv_cdf(p) for p in (0.1, 0.5, 0.9)], abs=0.06)
    assert found.chance == pytest.approx(1 - normal.cdf(line), abs=0.007)


def test_open_courses_have_errors_of_their_own_and_one_that_they_share():
    courses = [*DONE, at_mark(70, "A", 2), at_mark(76, "B", 3, weight=2)]
    variance = (OWN * (2**2 + 6**2) + SHARED * 8**2) / 20**2
    assert_normal(outlook_of(courses, cutoff=76), (900 + 140 + 456) / 20, variance, 76)


@pytest.mark.parametrize("count", [1, 5, 40])
def test_a_later_block_varies_as_so_many_courses_of_the_mean_size(count):
    share = count / (count + 4)
    variance = share**2 * (OWN / count + SHARED)
    found = outlook_of([*DONE, later(3 * count)], cutoff=77)
    assert_normal(found, 75, variance, 77)
    assert outlook_of([*DONE, *[later(3)] * count], cutoff=77) == found


def test_each_groups_mean_varies_by_its_own_weight():
    groups = [Group("Core", mean_factor="0.7"), Group("Rest", mean_factor="0.3", courses=["rest"])]
    courses = [*DONE, at_mark(72, "A", group="Core"), at_mark(75, "B", 12)]
    variance = OWN * (0.7**2 + 0.15**2) + SHARED * 0.85**2
    assert_normal(outlook_of(courses, groups=groups, cutoff=70), 72.9, variance, 70)


def test_only_the_final_varies():
    course = at_mark(70, credits=12, coursework=[Coursework("Labs", 60, 90)])
    variance = (0.4 / 2) ** 2 * (OWN + SHARED)
    assert_normal(outlook_of([*DONE, course], cutoff=79), (75 + 82) / 2, variance, 79)


def test_with_no_finished_course_the_deviation_is_five():
    assert_normal(outlook_of([at_mark(70)], cutoff=75), 70, 25 + 25 * 1.16, 75)
    assert_normal(outlook_of([later(60)], cutoff=75), 70, 25 + 25 * 1.16, 75)


def test_the_chance_is_for_the_cutoff_or_else_the_target():
    courses = [*DONE, Course("Open", 3, 70, study={80: 10})]
    assert outlook_of(courses).chance is None
    assert advise(Term(courses), target=75).outlook.chance == 0.5
    assert advise(Term(courses, cutoff=90), target=75).outlook.chance == 0


def test_there_is_none_if_nothing_is_to_come():
    assert outlook_of(DONE, [Contest("Sure", [Prize("First", 5, 2)])], 5, cutoff=70) is None


def test_a_course_without_credits_does_not_move_the_score():
    assert outlook_of([*DONE, at_mark(70, credits=0)], cutoff=75) == (75, 75, 75, 1)


@pytest.mark.parametrize(
    ("chance", "scores"),
    [(0.05, (75, 75, 75)), (0.3, (75, 75, 77)), (0.6, (75, 77, 77)), (0.95, (77, 77, 77))],
)
def test_a_prize_is_won_or_missed(chance, scores):
    contest = Contest("Maths", [Prize("First", 5, 2, chance=chance)])
    assert outlook_of(DONE, [contest], 5, cutoff=77) == (*scores, chance)


@pytest.mark.parametrize(("cutoff", "chance"), [(76, 0.6), (77, 0.2), (79, 0)])
def test_a_lesser_prize_may_come_instead(cutoff, chance):
    contest = Contest("Maths", [Prize("Third", 5, 1, chance=0.6), Prize("First", 9, 3, chance=0.2)])
    assert outlook_of(DONE, [contest], 9, cutoff=cutoff) == (75, 76, 78, chance)


def test_contests_and_marks_are_independent():
    contests = [Contest(name, [Prize("First", 1, 2, chance=0.5)]) for name in "ABC"]
    assert outlook_of(DONE, contests, 3, cutoff=81).chance == pytest.approx(1 / 8, abs=0.011)
    marks = NormalDist(75, sqrt(OWN + SHARED) / 5)
    chance = sum(ways / 8 * (1 - marks.cdf(79 - 2 * won)) for won, ways in enumerate([1, 3, 3, 1]))
    found = outlook_of([*DONE, at_mark(75)], contests, 3, cutoff=79)
    assert found.chance == pytest.approx(chance, abs=0.015)


def test_a_won_prize_takes_the_place_of_a_missed_one():
    contests = [
        Contest("New", [Prize("First", 5, 6, chance=0.4)]),
        Contest("Small", [Prize("Won", 0, 1)]),
        Contest("Large", [Prize("Won", 0, 2)]),
    ]
    found = outlook_of(DONE, contests, 5, rules=Rules(max_contests=1), cutoff=78)
    assert found == (77, 77, 81, 0.4)


def test_caps_cut_each_outcome():
    contest = Contest("Maths", [Prize("First", 5, 10, chance=0.2)])
    assert outlook_of(DONE, [contest], 5, rules=Rules(bonus_cap=3))[:3] == (75, 75, 78)
    found = outlook_of([*DONE, later(30, 80)], rules=Rules(score_cap=77), cutoff=77)
    assert found.low < found.likely == found.high == 77
    assert found.chance == outlook_of([*DONE, later(30, 80)], cutoff=77).chance


def test_marks_stay_from_0_to_100():
    assert outlook_of([later(3, 99)]).high == 100
    assert outlook_of([later(3, 1)]).low == 0
    assert outlook_of([at_mark(99, coursework=[Coursework("Labs", 50, 60)])]).high == 80


def test_a_retake_counts_for_at_most_its_ceiling():
    assert outlook_of([at_mark(85, ceiling=60)])[:3] == (60, 60, 60)
    assert outlook_of([at_mark(60, ceiling=60)])[:3] == (50.6, 60, 60)
    assert outlook_of([at_mark(91, points_ceiling=2)], rules=US)[:3] == (2, 2, 2)


def test_a_letter_stands_for_the_middle_of_its_band():
    own = sqrt((2 * 5.75**2 + 100) / 5)  # of 96.5 and 85
    for done in finished("AB"), [Course("A", 3, points=4), Course("B", 3, points=3)]:
        marks = marks_to_come([*done, at_mark("B+")], rules=US)
        assert (marks.own, marks.draws[0].aim) == pytest.approx((own, 88.5))


def test_a_fail_stands_for_a_mark_just_below_a_pass():
    marks = marks_to_come([*finished("DF"), later(3)], rules=US)
    assert marks.own == pytest.approx(sqrt((2 * 4.25**2 + 100) / 5))  # of 63.5 and 55


def test_beside_real_marks_an_aim_at_the_bottom_of_a_band_is_missed_half_the_time():
    assert outlook_of([*finished([88, 89]), at_mark(87)], rules=US, cutoff=3.3).chance == 0.5
    assert outlook_of([*finished(["B+", "B+"]), at_mark(87)], rules=US, cutoff=3.3).chance > 0.58


@pytest.mark.parametrize(
    ("done", "rules"),
    [
        (finished(["A", "A-", "A", "B+", "B"] * 3), US),
        (finished([95, 91, 78, 86, 99] * 3), Rules(scale="china-4")),
        (finished([95, 91, 58, 66, 79] * 3), Rules(scale="china-5")),
        ([Course("Done", 3, points=points) for points in [4, 3.7, 3, 2.7] * 4], Rules()),
        ([Course("Done", 3, points=points) for points in [10, 9, 7, 8] * 4], Rules()),
    ],
)
def test_later_grade_points_are_centred_on_the_mean_so_far(done, rules):
    advice = advise(Term([*done, later(60)], rules=rules))
    low, likely, high, _ = advice.outlook
    assert likely == pytest.approx(advice.plan.score, abs=0.015)
    assert 0.2 < high - low < 1.5


def test_it_agrees_with_a_plain_simulation_of_bands_and_a_conversion():
    rules = Rules(scale="china-4", convert=[[2, 60], [3, 80], [4, 90]])
    aims, random, scores = [78, 85, 91], Random(1), []
    for _ in range(20_000):
        shared = random.gauss(0, sqrt(SHARED))
        marks = [random.gauss(aim + shared, sqrt(OWN)) for aim in [*aims, *[84] * 5]]
        mean = fmean([2, 2, 3, 3, *(rules.grading.value(int(mark)) for mark in marks)])
        scores.append(min(20 + 20 * mean, 50 + 10 * mean))
    courses = [*DONE, *(at_mark(aim, f"At {aim}") for aim in aims), later(15, 84)]
    found = outlook_of(courses, rules=rules, cutoff=81.1)
    assert found[:3] == pytest.approx(quantiles(scores, n=10)[::4], abs=0.3)
    assert found.chance == pytest.approx(fmean(score >= 81.1 for score in scores), abs=0.025)


def test_many_later_courses_are_pooled():
    courses = [*DONE, *(later(3, 70 + Fraction(at, 100)) for at in range(1001))]
    assert len(marks_to_come(courses).draws) < 30
    variance = (1001 / 1005) ** 2 * (OWN / 1001 + SHARED)
    assert_normal(outlook_of(courses, cutoff=77), 75, variance, 77)


def test_many_open_courses_take_fewer_samples():
    term = Term([*DONE, *(Course(f"C{at}", 3, 75, study={76: 9}) for at in range(500))], cutoff=77)
    found = outlook(term, Scoring(term), best_score(term, 0))
    assert_normal(found, 75, (500 / 504) ** 2 * (OWN / 500 + SHARED), 77)


def test_json_has_the_figures_or_null():
    def in_json(courses):
        advice = advise(Term(courses, cutoff=75))
        text = plan_json(advice.plan, advice, True, lambda key, _: key)
        return json.loads(text)["advice"]["outlook"]

    assert in_json(DONE) is None
    assert in_json([*DONE, later(3)]) == {"low": 73.4, "likely": 75, "high": 76.6, "chance": 0.5}


def test_on_random_terms_floats_score_as_fractions_do_and_the_figures_repeat():
    random, checked = Random(0), 0
    for _ in range(80):
        written = small_term(random, formula=True, lived=True, forecast=True)
        term = load(("term.toml", to_toml(written).encode()), today=TODAY)
        if not (plan := best_score(term, 20)):
            continue
        scoring, prizes, bonuses = Scoring(term), prizes_in(plan, term), {}
        for prize in plan.contests:
            bonuses[prize.group] = [bonuses.get(prize.group, [0])[0] + float(prize.bonus)]
        marks = [Fraction(random.randint(170, 200), 2) for _ in range(8)]
        values = list(map(term.rules.grading.value, marks))
        assert MarkScale(term).values(list(map(float, marks))) == pytest.approx(values)
        sums = list(map(scoring.sums_at, values))
        totals = scoring.totals({g: [float(s[g]) for s in sums] for g in sums[0]}, bonuses)
        exact = [scoring.score(each, prizes).total for each in sums]
        assert totals == pytest.approx(exact[: len(totals)])
        if found := outlook(term, scoring, plan):
            assert found.low <= found.likely <= found.high
            assert found == outlook(term, Scoring(term), plan)
            checked += 1
    assert checked > 30
