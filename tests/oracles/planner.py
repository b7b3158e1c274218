"""The planner's model, answered without any of the package's code.

A term is the dictionary that its plan file would be, with fractions for numbers.
"""

import json
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise, product

DEFAULTS = {"pass_mark": 60, "mean_factor": 1, "base_score": 0, "interpolate": True, "pace": 1}
DAY = timedelta(days=1)
RATES = {60: Fraction("0.2"), 75: Fraction("0.4"), 85: Fraction("0.8"), 95: Fraction("1.6")}


def to_toml(term):
    def spelt(value):
        if isinstance(value, dict):
            return "{ " + ", ".join(f"{spelt(k)} = {spelt(v)}" for k, v in value.items()) + " }"
        if isinstance(value, list):
            return "[" + ", ".join(map(spelt, value)) + "]"
        if isinstance(value, Fraction):
            return f'"{value}"' if 100 % value.denominator else str(float(value))
        return str(value) if isinstance(value, date) else json.dumps(value)

    return "".join(f"{key} = {spelt(value)}\n" for key, value in term.items())


def is_open(course):
    return bool(course.keys() & {"study", "usual", "coursework"}) or course.get("open", False)


def is_finished(course):
    return not is_open(course) and not course.get("later")


def mean_of(pairs):
    weights = sum(each for each, _ in pairs)
    return Fraction(sum(w * v for w, v in pairs)) / weights if weights else None


def along(points, x):
    """On straight lines through the points, which are flat past the ends."""
    points = sorted(point[:2] for point in points)
    x = min(max(x, points[0][0]), points[-1][0])
    for (a, at_a), (b, at_b) in pairwise(points):
        if a < b and x <= b:
            return at_a + (at_b - at_a) * Fraction(x - a) / (b - a)
    return points[0][1]


def weight(course):
    return course.get("weight", 1) * course["credits"]


def studied(thing):
    hours = thing.get("studied", 0)
    return sum(hours.values()) if isinstance(hours, dict) else hours


def earlier(thing):
    hours = thing.get("studied", 0)
    return hours.get("earlier", 0) if isinstance(hours, dict) else hours


class Model:
    """A set of prizes is `picked`: a prize or None for each contest. The root group is None."""

    def __init__(self, term, today=None):
        self.rules = DEFAULTS | term.get("rules", {})
        self.courses = term["course"]
        self.contests = term.get("contest", [])
        self.groups = {None: self.rules} | {group["name"]: group for group in term.get("group", [])}
        self.won = [p for contest in self.contests for p in contest["prizes"] if p["hours"] == 0]
        self.today, self.calendar, self.before = today, term.get("calendar"), {}
        if self.calendar:
            dates = [each["date"] for each in [*self.courses, *self.contests] if "date" in each]
            self.end = self.calendar.get("end") or max(dates) - DAY
        self.contest_of = {id(p): contest for contest in self.contests for p in contest["prizes"]}
        self.known_costs = {}

    def above(self, name):
        """The group and each one that it is within, up to the root."""
        return [None] if name is None else [name, *self.above(self.groups[name].get("within"))]

    def group_of(self, course):
        if "group" in course:
            return course["group"]
        for name, group in self.groups.items():
            if any(
                text.partition("~")[2] in course["name"]
                for text in group.get("courses", [])
                if "~" in text
            ):
                return name
        return next(
            (n for n, group in self.groups.items() if "rest" in group.get("courses", [])), None
        )

    def own_mark(self, course):
        if "mark" in course:
            return course["mark"]
        if not is_open(course):
            return max(
                [0] + [b[0] for b in self.rules.get("points", []) if b[1] <= course["points"]]
            )
        if "usual" in course:
            return 100 - min(100, 2 * (100 - self.usual_mark(course)))
        return self.finished_mean() // 1

    def finished_mean(self, otherwise=None):
        mean = mean_of([(c["credits"], self.own_mark(c)) for c in self.courses if is_finished(c)])
        return next(each for each in (mean, otherwise, 70) if each is not None)

    def usual_mark(self, course):
        pieces = mean_of([(p["share"], p["mark"]) for p in course.get("coursework", [])])
        default = max(self.finished_mean(pieces) // 1, course.get("mark", 0) // 1 + 1)
        return course["usual"].get("mark", default)

    def usual_points(self, course):
        hours, now = course["usual"]["hours"], Fraction(100 - self.own_mark(course))
        usual = 100 - self.usual_mark(course)
        exact = {m: hours * (now / (100 - m) - 1) / (now / usual - 1) for m in range(100)}
        return [(m, Fraction(h * 10 // 1, 10)) for m, h in exact.items() if 0 < h <= 4 * hours]

    def due(self, thing):
        return thing.get("date", self.end + DAY)

    def offered(self, contest):
        has_passed = self.calendar and contest.get("date", date.max) <= self.today
        return [prize for prize in contest["prizes"] if prize["hours"] == 0 or not has_passed]

    def left(self, prize):
        return max(0, prize["hours"] - studied(self.contest_of[id(prize)]))

    def obeys(self, picked, but=None):
        return all(
            contest.get("enter", new := bool(prize and prize["hours"])) == new or index == but
            for index, (contest, prize) in enumerate(zip(self.contests, picked, strict=True))
        )

    def free(self, more=0):
        """The hours of each day that is left."""
        calendar, days = self.calendar, {}
        day = max(self.today, calendar.get("start", self.today))
        while day <= self.end:
            week = (
                calendar["free"] if isinstance(calendar["free"], list) else [calendar["free"]] * 7
            )
            hours = calendar.get("except", {}).get(str(day), week[day.weekday()]) + more
            for thing in [*self.courses, *self.contests]:
                if isinstance(thing.get("studied"), dict):
                    hours -= thing["studied"].get(str(day), 0)
            days[day] = max(0, hours)
            day += DAY
        return days

    def work(self, picked, hours):
        """The hours of each course and prize, and what each is for."""
        prizes = [(self.left(p), c) for c, p in zip(self.contests, picked, strict=True) if p]
        return [*zip(hours, self.courses, strict=True), *prizes]

    def excess(self, work, when, more=0):
        """By how much all that is due by a date is over the free hours before it."""
        if (when, more) not in self.before:
            self.before[when, more] = sum(h for day, h in self.free(more).items() if day < when)
        return sum(h for h, thing in work if self.due(thing) <= when) - self.before[when, more]

    def fits(self, work, more=0):
        return not self.calendar or all(self.excess(work, self.due(t), more) <= 0 for _, t in work)

    def less(self, mark):
        return max(0, mark - self.rules.get("margin", 0))

    def whole(self, course, final):
        """The course's mark for a mark on its final."""
        if not (pieces := course.get("coursework")):
            return Fraction(final)
        rest = 100 - sum(piece["share"] for piece in pieces)
        return (
            Fraction(sum(piece["share"] * piece["mark"] for piece in pieces) + rest * final) / 100
        )

    def start(self, course, prizes):
        if not is_open(course):
            return course.get("mark")
        new = [
            prize
            for prize in prizes
            if not self.calendar or self.due(self.contest_of[id(prize)]) <= self.due(course)
        ]
        won = [prize for prize in self.won if not self.came_after(prize, course)]
        new = [prize for prize in new if prize["hours"]]
        lifts = [prize.get("lifts", {}).get(course["name"], 0) for prize in [*won, *new]]
        return self.whole(course, self.less(max([self.own_mark(course), *lifts])))

    def is_sat(self, course):
        return self.calendar and course.get("date", date.max) < self.today

    def came_after(self, prize, course):
        """Whether its contest is over, and the course's exam was sat before that."""
        held = self.contest_of[id(prize)].get("date", date.max)
        return self.calendar and course.get("date", date.max) < held <= self.today

    def curve(self, course):
        """The hours for marks on the final."""
        mark = self.own_mark(course)
        bands = list(zip([0, *RATES], RATES, RATES.values(), strict=False))
        pace = self.rules["pace"] * course["credits"]
        points = sorted((point["mark"], point["hours"]) for point in course.get("study", [])) or [
            (aim, pace * sum(r * max(0, min(high, aim) - max(low, mark)) for low, high, r in bands))
            for aim in RATES
            if aim > mark
        ]
        points = self.usual_points(course) if "usual" in course else points
        return [(self.less(mark), hours) for mark, hours in [(mark, 0), *points]]

    def costs(self, course, start):
        """The hours for each mark at which the course may end, passing or not."""
        if (key := (id(course), start)) not in self.known_costs:
            self.known_costs[key] = self.fresh_costs(course, start)
        return self.known_costs[key]

    def fresh_costs(self, course, start):
        finals = self.curve(course)
        aims = {mark for mark, _ in finals[1:]}
        if self.rules["interpolate"]:
            aims |= {mark for mark in range(101) if mark < finals[-1][0]}
        curve = [(self.whole(course, mark), hours) for mark, hours in finals]
        spent = max(along(curve, start), earlier(course)) + studied(course) - earlier(course)
        if "usual" in course and not studied(course) and self.is_sat(course):
            spent = max(spent, course["usual"]["hours"])
        marks = [mark for aim in aims if (mark := self.whole(course, aim)) > start]
        return {start: 0} | {mark: max(0, along(curve, mark) - spent) for mark in marks}

    def now(self, course):
        start = self.start(course, [])
        if not is_open(course) or not (
            studied(course) or ("usual" in course and self.is_sat(course))
        ):
            return start
        return max(mark for mark, hours in self.costs(course, start).items() if not hours)

    def pass_mark(self, course):
        return max(self.rules["pass_mark"], course.get("min_mark", 0))

    def ends(self, course, start):
        if not is_open(course):
            return {start: 0}
        return {m: h for m, h in self.costs(course, start).items() if m >= self.pass_mark(course)}

    def value(self, course, mark):
        """What the course counts for in its mean."""
        bands = self.rules.get("points")
        if mark is None and "points" not in course:  # a later course
            done = [c for c in self.courses if is_finished(c) and weight(c)]
            done = [c for c in done if self.group_of(c) == self.group_of(course)] or done
            value = mean_of([(weight(c), self.value(c, c.get("mark"))) for c in done])
        elif "points" in course or bands is None:
            value = course.get("points", mark)
        elif self.rules.get("linear_points") and mark >= min(bands)[0]:
            value = along(bands, mark)
        else:
            value = max([0] + [band[1] for band in bands if mark >= band[0]])
        return min(value, course.get("points_ceiling", value))

    def prize_bonus(self, contest, prize):
        """The expected bonus: each step up, times the highest chance at or above it."""
        most = self.bonus_if_won(contest, prize)
        within = [
            (self.bonus_if_won(contest, each), each.get("chance", 1))
            for each in contest["prizes"]
            if each["hours"] <= prize["hours"] and self.bonus_if_won(contest, each) <= most
        ]
        steps = pairwise(sorted({0, *(bonus for bonus, _ in within)}))
        return sum((high - low) * max(c for b, c in within if b >= high) for low, high in steps)

    def bonus_if_won(self, contest, prize):
        groups = [self.groups[name] for name in self.above(contest.get("group"))]
        listed = [
            g["bonuses"][prize["name"]] for g in groups if prize["name"] in g.get("bonuses", {})
        ]
        shares = [each["share"] for each in [contest, *groups] if "share" in each]
        if isinstance(name := contest.get("share"), str):
            shares = [g["shares"][name] for g in groups if name in g.get("shares", {})]
        return (prize["bonus"] if "bonus" in prize else listed[0]) * [*shares, 1][0]

    def part(self, name, values, picked):
        """A group's mean, marks and bonus, given the value of every course."""
        group = self.groups[name]
        own = [
            (weight(c), v)
            for c, v in zip(self.courses, values, strict=True)
            if self.group_of(c) == name
        ]
        credits = sum(each for each, _ in own)
        mean = (
            Fraction(sum(w * v for w, v in own), credits) if credits else group.get("default_mean")
        )
        marks = group.get("base_score", 0)
        if mean is not None:
            marks += group["mean_factor"] * (
                along(group["convert"], mean) if "convert" in group else mean
            )
        bonus = sum(
            self.prize_bonus(contest, prize)
            for contest, prize in zip(self.contests, picked, strict=True)
            if prize and contest.get("group") == name
        )
        for child, inner in self.groups.items():
            if child is not None and inner.get("within") == name:
                part = self.part(child, values, picked)
                marks += inner.get("factor", 1) * part["marks"]
                bonus += inner.get("factor", 1) * part["bonus"]
        uncut = marks + bonus
        bonus = min(bonus, group.get("bonus_cap", bonus))
        cap = group.get("score_cap", marks + bonus)
        marks = min(marks, cap)
        bonus = min(bonus, cap - marks)
        return {
            "mean": mean,
            "marks": marks,
            "bonus": bonus,
            "capped": marks + bonus < uncut,
        }

    def total(self, values, picked):
        root = self.part(None, values, picked)
        return root["marks"] + root["bonus"]

    def score(self, marks, picked):
        return self.total([*map(self.value, self.courses, marks)], picked)

    def is_eligible(self, values):
        """Whether every mean reaches its `min_mean`."""
        nothing = [None] * len(self.contests)
        return all(
            self.part(name, values, nothing)["mean"] >= group["min_mean"]
            for name, group in self.groups.items()
            if "min_mean" in group
        )

    def allows(self, picked):
        entered = [
            self.above(c.get("group")) for c, p in zip(self.contests, picked, strict=True) if p
        ]
        return all(
            sum(name in each for each in entered) <= group.get("max_contests", len(entered))
            for name, group in self.groups.items()
        )

    def sets(self, offered=None):
        offered = offered or self.offered
        return filter(
            self.allows, product(*[[None, *offered(contest)] for contest in self.contests])
        )

    def won_sets(self):
        return self.sets(lambda contest: [p for p in contest["prizes"] if p["hours"] == 0])

    def every_way(self):
        """The (hours, score, prizes, work) of every way to pass, fitting and allowed or not."""
        for picked in self.sets():
            prizes = [prize for prize in picked if prize]
            options = []
            for course in self.courses:
                ends = self.ends(course, self.start(course, prizes)).items()
                # Of the marks that count for the same, only the quickest can matter.
                options.append({self.value(course, m): h for m, h in sorted(ends, reverse=True)})
            for ends in product(*(option.items() for option in options)):
                values, hours = zip(*ends, strict=True)
                if not self.is_eligible(values):
                    continue
                work = self.work(picked, hours)
                yield sum(each for each, _ in work), self.total(values, picked), picked, work

    def plans(self, ways, but=None, more=0):
        """The (hours, score, prizes) of those that are plans. This is the specification."""
        return [way[:3] for way in ways if self.obeys(way[2], but) and self.fits(way[3], more)]

    def replay_schedule(self, plan):
        free, things = self.free(), {t["name"]: t for t in [*self.courses, *self.contests]}
        left = {each.name: each.hours for each in [*plan.courses, *plan.contests]}
        assert [day.date for day in plan.schedule] == list(free)
        for day in plan.schedule:
            assert sum(block.hours for block in day.blocks) <= free[day.date]
            for block in day.blocks:
                assert block.hours > 0
                assert day.date < self.due(things[block.name])
                left[block.name] -= block.hours
        assert not any(left.values())

    def picked(self, plan):
        counted = {prize.name: prize.prize for prize in plan.contests}
        return [
            next((p for p in contest["prizes"] if p["name"] == counted.get(contest["name"])), None)
            for contest in self.contests
        ]

    def marks(self, plan):
        pairs = zip(self.courses, plan.courses, strict=True)
        return [planned.mark if is_open(c) else c.get("mark") for c, planned in pairs]

    def replay(self, plan):
        """Follow a plan by the rules, and check everything that it claims."""
        picked = self.picked(plan)
        prizes = [prize for prize in picked if prize]
        assert len(prizes) == len(plan.contests)
        assert self.allows(picked)
        assert self.obeys(picked)
        assert self.fits(self.work(picked, [course.hours for course in plan.courses]))
        hours = sum(map(self.left, prizes))
        for course, planned in zip(self.courses, plan.courses, strict=True):
            if course.get("later"):
                assert (planned.open, planned.hours) == (False, 0)
                continue
            assert (planned.name, planned.start) == (course["name"], self.start(course, prizes))
            assert planned.hours == self.ends(course, planned.start)[planned.mark]
            hours += planned.hours
        values = list(map(self.value, self.courses, self.marks(plan)))
        assert (plan.score, plan.hours) == (self.total(values, picked), hours)
        assert self.is_eligible(values)
        assert plan.bonus == self.part(None, values, picked)["bonus"]
        assert plan.parts[0].name is None
        assert {part.name for part in plan.parts} == set(self.groups)
        for part in plan.parts:
            expected = self.part(part.name, values, picked)
            for key in "mean", "marks", "bonus", "capped":
                assert getattr(part, key) == expected[key]
        if self.calendar:
            self.replay_schedule(plan)
        for index, contest in enumerate(self.contests):
            for prize in contest["prizes"]:
                if prize["hours"] == 0 and not picked[index]:
                    assert not self.allows([*picked[:index], prize, *picked[index + 1 :]])
