"""Terms small enough for the brute force, in which every rule turns up now and then."""

from datetime import date, timedelta
from fractions import Fraction

from tests.oracles.planner import Model, weight

TODAY = date(2027, 1, 4)


class Chance:
    def __init__(self, random):
        self.random = random

    def number(self, low, high):
        over = self.random.choice([1, 1, 2, 3])
        return Fraction(self.random.randint(low * over, high * over), over)

    def some(self, chance=0.4, /, **keys):
        return {key: value for key, value in keys.items() if self.random.random() < chance}

    def limits(self):
        return self.some(max_contests=self.random.randint(0, 2), bonus_cap=self.number(0, 3))


def small_term(random, formula=False, lived=False, forecast=False, bent=False):
    """Marks are near the top, so that the aims are few."""
    chance = Chance(random)
    number, some = chance.number, chance.some
    courses = [{"name": "Done", "credits": number(1, 4), "mark": number(88, 93)}]
    for name in ["A", "B", "C"][: random.randint(0, 3)]:
        course = {"name": name, "credits": number(0, 3), **some(weight=number(0, 2))}
        if random.random() < 0.25:
            course |= {"open": True, **some(mark=number(89, 96))}
        else:
            mark, hours, study = number(87, 92), 0, []
            course["mark"] = mark
            for _ in range(random.randint(1, 2)):
                mark, hours = mark + number(1, 3), hours + number(0, 6)
                study.insert(0, {"mark": mark, "hours": hours})
            course["study"] = study
        courses.append(course)
    contests = [
        {
            "name": f"Contest {contest}",
            **some(0.6, group=random.choice("GHI")),
            "prizes": [
                {
                    "name": f"Prize {prize}",
                    "hours": random.choice([0, number(0, 8), number(0, 8)]),
                    "bonus": number(0, 2),
                    "lifts": some(0.3, **{course["name"]: number(87, 97) for course in courses}),
                }
                for prize in range(random.randint(1, 2))
            ],
        }
        for contest in range(random.randint(0, 3))
    ]
    rules = chance.limits() | some(
        pass_mark=number(88, 93),
        mean_factor=number(1, 2) / 2,
        base_score=number(-3, 3),
        interpolate=False,
        pace=number(1, 2),
        points=[[94, number(3, 4)], [number(89, 92), number(1, 3)]],
    )
    groups = [{"name": name, **chance.limits()} for name in "GHI"]
    term = {"rules": rules, "course": courses, "group": groups, "contest": contests}
    if lived:
        _add_life(chance, term)
    if forecast:
        _add_forecast(chance, term)
    if formula:
        _add_tree(chance, term, bent)
        _add_grades(chance, term)
        _add_bends(chance, term, bent)
    return term


def _add_life(chance, term):
    """Finals, dates, logged hours and decisions."""
    random, number, some = chance.random, chance.number, chance.some

    def day(first, last):
        return TODAY + timedelta(days=random.randint(first, last))

    def studied():
        return random.choice([number(0, 4), {str(day(-1, 1)): number(0, 3)}])

    term["rules"] |= some(0.25, margin=number(0, 2))
    for course in term["course"][1:]:
        pieces = [{"name": "labs", "share": number(10, 40), "mark": number(88, 98)}]
        course |= some(0.3, coursework=pieces * random.randint(1, 2), studied=studied())
        course |= some(0.15, min_mark=number(88, 93)) | some(0.8, date=day(0, 6))
    for contest in term["contest"]:
        contest |= some(0.7, date=day(0, 5)) | some(0.25, studied=studied())
        can_enter = contest.get("date") != TODAY and any(p["hours"] for p in contest["prizes"])
        contest |= some(0.25, enter=can_enter and random.random() < 0.5)
    if random.random() < 0.8:
        free = random.choice([number(1, 3), [number(0, 3) for _ in range(7)]])
        term["calendar"] = {"free": free, **some(0.2, start=day(-1, 1), end=day(2, 6))}
        term["calendar"] |= some(**{"except": {str(day(0, 3)): number(0, 4)}})
        if not any("date" in each for each in [*term["course"], *term["contest"]]):
            term["calendar"]["end"] = day(2, 6)


def _add_forecast(chance, term):
    """Usual effort, chances, later courses, and logs that have both kinds of hours."""
    random, number, some = chance.random, chance.number, chance.some
    for course in term["course"][1:]:
        if random.random() < 0.6:
            course.pop("study", None)
            if random.random() < 0.4:
                course.pop("mark", None)
            mark = course.get("mark", 94) + number(1, 2)
            course["usual"] = {"hours": number(1, 6), **some(0.6, mark=mark)}
        if isinstance(course.get("studied"), dict):
            course["studied"] |= some(earlier=number(0, 3))
        if course.get("date") == TODAY:
            course |= some(date=TODAY - timedelta(days=2))
    for contest in term["contest"]:
        for prize in contest["prizes"]:
            prize |= some(0.6, chance=Fraction(random.randint(0, 4), 4))
    if random.random() < 0.5:
        later = {"name": "Next", "credits": number(0, 9), "later": True}
        term["course"].append(later | some(mark=number(88, 95)))


def _add_tree(chance, term, bent):
    random, number, some = chance.random, chance.number, chance.some
    for at, group in enumerate(term["group"]):
        group |= some(factor=number(1, 3) / 2, base_score=number(-1, 2), share=number(1, 2) / 2)
        group |= some(0.7, within=random.choice("GHI"[:at])) if at else {}
        group |= some(mean_factor=number(1, 2) / 2, bonuses={"Prize 0": number(0, 3)})
    means = [group for group in term["group"] if "mean_factor" in group]
    if means and random.random() < 0.5:
        random.choice(means)["courses"] = [random.choice(["rest", "rest", "name~A"])]
    for course in term["course"] if means else ():
        course |= some(0.7 if bent else 0.25, group=random.choice(means)["name"])
    model = Model(term, TODAY)
    for group in means:
        if not any(weight(c) and model.group_of(c) == group["name"] for c in term["course"]):
            group["default_mean"] = number(2, 4)
    for contest in term["contest"]:
        contest |= some(0.3, share=number(0, 2) / 2)
        lists = any("bonuses" in model.groups[name] for name in model.above(contest.get("group")))
        if lists and random.random() < 0.7:
            del contest["prizes"][0]["bonus"]
        if 0 < contest.get("share", 0) < 1 and "group" in contest:  # the same share, by name
            shares = model.groups[model.above(contest["group"])[-2]].setdefault("shares", {})
            shares[contest["name"]], contest["share"] = contest["share"], contest["name"]
    random.shuffle(term["group"])


def _add_grades(chance, term):
    rules, (done, *opened) = term["rules"], term["course"]
    if "points" in rules:
        rules |= chance.some(linear_points=True)
        done |= chance.some(points=chance.number(2, 4))
        if "points" in done and "linear_points" not in rules and chance.random.random() < 0.5:
            del done["mark"]
        for course in opened:
            course |= chance.some(0.15, points_ceiling=chance.number(1, 3))


def _add_bends(chance, term, bent):
    """Each lies close to where the group stands, so that plans fall on both sides of it.

    A `bent` term has more of them, and conditions too.
    """
    number, nothing = chance.number, [None] * len(term["contest"])
    for group in [*sorted(term["group"], key=lambda g: g["name"], reverse=True), term["rules"]]:
        model = Model(term, TODAY)
        values = [model.value(course, model.start(course, [])) for course in model.courses]
        mean = model.part(group.get("name"), values, nothing)["mean"]
        has_own = any(weight(c) and model.group_of(c) == group.get("name") for c in model.courses)
        if bent and has_own and chance.random.random() < 0.4:
            most = max(band[1] for band in model.rules.get("points", [[0, 100]]))
            group["min_mean"] = max(0, min(mean + number(-1, 3) / 3, most))
        if mean is not None and chance.random.random() < (0.5 if bent else 0.3):
            x, y, group["convert"] = max(0, mean - number(0, 2) / 2), number(0, 5), []
            for _ in range(chance.random.randint(2, 4)):
                group["convert"].append([x, y])
                x, y = x + number(1, 3) / 2, y + number(0, 3)
        if chance.random.random() < (0.5 if bent else 0.25):
            marks = Model(term, TODAY).part(group.get("name"), values, nothing)["marks"]
            group["score_cap"] = marks + number(-1, 6) / 2
