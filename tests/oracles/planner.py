"""The planner's model, answered without any of the package's code.

A term is the dictionary that its plan file would be, with fractions for numbers.
"""

import json
from fractions import Fraction
from itertools import pairwise, product

DEFAULTS = {"pass_mark": 60, "mean_factor": 1, "base_score": 0, "interpolate": True, "pace": 1}
RATES = {60: Fraction("0.2"), 75: Fraction("0.4"), 85: Fraction("0.8"), 95: Fraction("1.6")}


def to_toml(term):
    def spelt(value):
        if isinstance(value, dict):
            return "{ " + ", ".join(f"{spelt(k)} = {spelt(v)}" for k, v in value.items()) + " }"
        if isinstance(value, list):
            return "[" + ", ".join(map(spelt, value)) + "]"
        if isinstance(value, Fraction):
            return f'"{value}"' if 100 % value.denominator else str(float(value))
        return json.dumps(value)

    return "".join(f"{key} = {spelt(value)}\n" for key, value in term.items())


def is_open(course):
    return "study" in course or course.get("open", False)


class Model:
    def __init__(self, term):
        self.rules = DEFAULTS | term.get("rules", {})
        self.courses = term["course"]
        self.contests = term.get("contest", [])
        self.groups = {group["name"]: group for group in term.get("group", [])}
        self.total = sum(course.get("weight", 1) * course["credits"] for course in self.courses)
        self.won = [p for contest in self.contests for p in contest["prizes"] if p["hours"] == 0]

    def own_mark(self, course):
        if "mark" in course:
            return course["mark"]
        finished = [other for other in self.courses if not is_open(other)]
        credits = sum(other["credits"] for other in finished)
        return (
            sum(other["credits"] * other["mark"] for other in finished) // credits
            if credits
            else 70
        )

    def start(self, course, prizes):
        lifts = [p.get("lifts", {}).get(course["name"], 0) for p in [*self.won, *prizes]]
        return max([self.own_mark(course), *(lifts if is_open(course) else [])])

    def curve(self, course):
        mark = self.own_mark(course)
        if "study" in course:
            return [
                (mark, 0),
                *sorted((point["mark"], point["hours"]) for point in course["study"]),
            ]
        bands = list(zip([0, *RATES], RATES, RATES.values(), strict=False))
        pace = self.rules["pace"] * course["credits"]
        return [(mark, 0)] + [
            (aim, pace * sum(r * max(0, min(high, aim) - max(low, mark)) for low, high, r in bands))
            for aim in RATES
            if aim > mark
        ]

    def ends(self, course, start):
        """The hours for each mark at which the course may end."""
        if not is_open(course):
            return {start: 0}
        curve = self.curve(course)

        def hours(mark):
            (a, at_a), (b, at_b) = next(pair for pair in pairwise(curve) if mark <= pair[1][0])
            return at_a + (at_b - at_a) * Fraction(mark - a) / (b - a)

        aims = {mark for mark, _ in curve[1:]}
        if self.rules["interpolate"]:
            aims |= {mark for mark in range(101) if mark < curve[-1][0]}
        ends = {start: 0} | {aim: hours(aim) - hours(start) for aim in aims if aim > start}
        return {mark: cost for mark, cost in ends.items() if mark >= self.rules["pass_mark"]}

    def share(self, course, mark):
        """What the course adds to the score."""
        bands = self.rules.get("points")
        value = mark if bands is None else max([0] + [p for low, p in bands if mark >= low])
        credits = course.get("weight", 1) * course["credits"]
        return self.rules["mean_factor"] * Fraction(credits * value) / self.total

    def bonus(self, picked):
        """For a prize or None in each contest; None if the limits forbid that."""

        def limited(limits, count, bonus):
            if count > limits.get("max_contests", count):
                return None
            return min(bonus, limits.get("bonus_cap", bonus))

        earned = [(c.get("group"), p) for c, p in zip(self.contests, picked, strict=True) if p]
        parts = []
        for name in {name for name, _ in earned}:
            bonuses = [prize["bonus"] for group, prize in earned if group == name]
            parts.append(limited(self.groups.get(name, {}), len(bonuses), sum(bonuses)))
        return None if None in parts else limited(self.rules, len(earned), sum(parts))

    def best_won_bonus(self):
        ways = [[None, *(p for p in c["prizes"] if p["hours"] == 0)] for c in self.contests]
        return max(self.bonus(picked) or 0 for picked in product(*ways))

    def every_plan(self):
        """The (hours, score, prizes) of every plan that passes. This is the specification."""
        for picked in product(*[[None, *contest["prizes"]] for contest in self.contests]):
            if (bonus := self.bonus(picked)) is None:
                continue
            prizes = [prize for prize in picked if prize]
            totals = {(sum(p["hours"] for p in prizes), self.rules["base_score"] + bonus)}
            for course in self.courses:
                ends = self.ends(course, self.start(course, prizes))
                options = [(hours, self.share(course, mark)) for mark, hours in ends.items()]
                totals = {(h + more, s + share) for h, s in totals for more, share in options}
            yield from ((hours, score, picked) for hours, score in totals)

    def replay(self, plan):
        """Follow a plan by the rules, and check everything that it claims."""
        counted = {prize.name: prize.prize for prize in plan.contests}
        picked = [
            next((p for p in contest["prizes"] if p["name"] == counted.get(contest["name"])), None)
            for contest in self.contests
        ]
        prizes = [prize for prize in picked if prize]
        assert len(prizes) == len(plan.contests)
        assert plan.bonus == self.bonus(picked)
        score, hours = self.rules["base_score"] + plan.bonus, sum(p["hours"] for p in prizes)
        for course, planned in zip(self.courses, plan.courses, strict=True):
            assert (planned.name, planned.start) == (course["name"], self.start(course, prizes))
            assert planned.hours == self.ends(course, planned.start)[planned.mark]
            score += self.share(course, planned.mark)
            hours += planned.hours
        assert (plan.score, plan.hours) == (score, hours)
        for index, contest in enumerate(self.contests):
            for prize in contest["prizes"]:
                if prize["hours"] == 0 and not picked[index]:
                    assert self.bonus([*picked[:index], prize, *picked[index + 1 :]]) is None
