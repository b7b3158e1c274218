"""The contest problem, answered without any of the package's code.

A case is a budget, a line for each course and six prize lines, as in the file.
"""

from fractions import Fraction
from itertools import product


def prize_pairs(n, prizes):
    """The points, time and starting levels of all 16 choices."""
    nothing = [0] * (1 + n)
    for (a, first), (b, second) in product(
        enumerate([nothing, *prizes[:3]]), enumerate([nothing, *prizes[3:]])
    ):
        yield a + b, first[0] + second[0], list(map(max, first[1:], second[1:]))


def every_plan(courses, prizes):
    """The score, points and time of every plan that passes. This is the specification."""
    weight = sum(course[0] for course in courses)
    for points, prize_time, starts in prize_pairs(len(courses), prizes):
        for ends in product(*[range(max(start, 6), 11) for start in starts]):
            study = sum(
                sum(c[1 + s : 1 + e]) for c, s, e in zip(courses, starts, ends, strict=True)
            )
            marks = sum(c[0] * 10 * e for c, e in zip(courses, ends, strict=True))
            yield Fraction(marks, weight) + points, points, prize_time + study


def brute_force(budget, courses, prizes):
    """The highest (score, points), or None."""
    return max(
        (plan[:2] for plan in every_plan(courses, prizes) if plan[2] <= budget), default=None
    )


def by_table(budget, courses, prizes):
    """The highest score at full size, from a table of the least time for each weighted level."""
    weight = sum(course[0] for course in courses)
    scores = []
    for points, prize_time, starts in prize_pairs(len(courses), prizes):
        lowest, least = 0, [prize_time]  # `least[i]` is for a weighted level of `lowest + i`
        for course, start in zip(courses, starts, strict=True):
            first = max(start, 6)
            lowest += course[0] * first
            before, least = least, [budget + 1] * (len(least) + course[0] * (10 - first))
            for end in range(first, 11):
                more_time = sum(course[1 + start : 1 + end])
                for at, time in enumerate(before, course[0] * (end - first)):
                    if time + more_time < least[at]:
                        least[at] = time + more_time
            while least and least[-1] > budget:
                least.pop()
        if least:
            scores.append(Fraction(10 * (lowest + len(least) - 1), weight) + points)
    return max(scores, default=None)


def replay(plan, budget, courses, prizes):
    """Follow a plan by the rules, and check everything that it claims."""
    earned = [prizes[3 * contest + p - 1] for contest, p in enumerate(plan.points) if p]
    time, marks = sum(prize[0] for prize in earned), 0
    for i, course in enumerate(courses):
        start, end = max([0] + [prize[1 + i] for prize in earned]), plan.marks[i] // 10
        assert plan.start_marks[i] == 10 * start
        assert max(start, 6) <= end <= 10
        assert plan.study_times[i] == sum(course[1 + start : 1 + end])
        time += plan.study_times[i]
        marks += course[0] * plan.marks[i]
    assert plan.time == time <= budget
    assert plan.score == Fraction(marks, sum(course[0] for course in courses)) + sum(plan.points)
