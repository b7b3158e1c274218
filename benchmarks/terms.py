"""Invented terms at the two sizes that the planner is measured on."""

from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from itertools import accumulate

from diligent.kit.dice import Dice


@dataclass(frozen=True)
class Size:
    courses: int
    open: int
    contests: int
    prizes: int
    lifting: int


TODAY = date(2027, 1, 4)
SIZES = {"usual": Size(60, 15, 6, 3, 6), "large": Size(600, 150, 20, 6, 10)}


def term(size: Size, seed: int, limited: bool) -> dict:
    dice = Dice(seed)
    courses = [
        {"name": f"Course {n}", "credits": Fraction(dice.roll(1, 12), 2), "mark": dice.roll(62, 98)}
        for n in range(size.courses)
    ]
    open_courses = courses[: size.open]
    for course in open_courses:
        course["mark"], *marks = accumulate([dice.roll(45, 64), *dice.rolls(3, 6, 12)])
        hours = accumulate(Fraction(halves, 2) for halves in dice.rolls(3, 2, 60))
        course["study"] = [{"mark": m, "hours": h} for m, h in zip(marks, hours, strict=True)]

    # What one point of the score costs by study, on average.
    bought = sum(c["credits"] * (c["study"][-1]["mark"] - c["mark"]) for c in open_courses)
    spent = sum(course["study"][-1]["hours"] for course in open_courses)
    point = spent / bought * sum(course["credits"] for course in courses)

    contests = []
    for number in range(size.contests):
        prizes = []
        for place, tenths in enumerate(accumulate(dice.rolls(size.prizes, 2, 6))):
            bonus = Fraction(tenths, 10)
            hours = Fraction(round(bonus * point * dice.roll(70, 130) / 50), 2)
            prizes.append({"name": f"Prize {place}", "hours": hours, "bonus": bonus, "lifts": {}})
            while number < size.lifting and len(prizes[-1]["lifts"]) < 3:
                course = dice.pick(open_courses)
                prizes[-1]["lifts"][course["name"]] = course["mark"] + dice.roll(5, 25)
        contests.append({"name": f"Contest {number}", "prizes": prizes})
    return {
        "hours": 28 * size.open + sum(contest["prizes"][0]["hours"] for contest in contests[:2]),
        "rules": {"max_contests": 3, "bonus_cap": Fraction(5, 2)} if limited else {},
        "course": courses,
        "contest": contests,
    }


def forecast(seed: int) -> dict:
    """A term in the middle of a degree: usual effort, chances, later credits and a cut-off."""
    dice = Dice(seed)
    opened, level = dice.roll(6, 8), dice.roll(76, 88)
    made = term(Size(40 + opened, opened, 3, 3, 3), seed, limited=False)
    hours = 0
    for course in made["course"]:
        course["mark"] = level + dice.roll(-10, 10)
        if course.pop("study", None):
            del course["mark"]
            course["usual"] = {"hours": dice.roll(10, 16) * course["credits"]}
            course["usual"] |= {"mark": level + dice.roll(-6, 6)} if dice.roll(0, 1) else {}
            hours += course["usual"]["hours"]
    for contest in made["contest"]:
        tenths = dice.roll(6, 9), dice.roll(3, 5), dice.roll(1, 2)
        for prize, chance in zip(contest["prizes"], tenths, strict=True):
            prize["chance"] = Fraction(chance, 10)
            prize["lifts"] = {name: mark + 10 for name, mark in prize["lifts"].items()}
    made["course"].append({"name": "Later", "credits": 60, "later": True})
    return made | {"hours": hours, "cutoff": level + 2}


def dated(seed: int, limited: bool) -> dict:
    """The usual term, with ten dates in 150 days. Half of its work is due in the first 60."""
    size = SIZES["usual"]
    dice, made = Dice(seed + 1), term(size, seed, limited)
    days = [*dice.rolls(5, 25, 60), *dice.rolls(4, 61, 149), 150]
    for thing in *made["course"][: size.open], *made["contest"]:
        thing["date"] = TODAY + timedelta(days=dice.pick(days))
    usual = Fraction(round(2 * made.pop("hours") / 150), 2)
    made["calendar"] = {"free": [usual] * 4 + [usual - 1, usual + 1, usual + 2]}
    return made


def spread(count: int, seed: int) -> dict:
    """So many open courses, each on a date of its own, with time for about half of their study."""
    made = term(Size(4 * count, count, 6, 3, 6), seed, limited=False)
    for number, course in enumerate(made["course"][:count], 1):
        course["date"] = TODAY + timedelta(days=6 * number + 10)
    for number, contest in enumerate(made["contest"], 1):
        contest["date"] = TODAY + timedelta(days=count * number)
    made["calendar"] = {"free": Fraction(round(2 * made.pop("hours") / (6 * count)), 2)}
    return made
