"""Invented terms in which every contest is paid from one prize table, as schools really pay.

Prizes then nearly tie, and several contests lift the same course. That is far harder than the
random prizes of terms.py.
"""

from datetime import timedelta
from fractions import Fraction
from itertools import accumulate

from benchmarks.terms import TODAY
from diligent.kit.dice import Dice

FAMILIES = (
    *("table", "table, points", "groups", "groups, points"),
    *("groups, dates", "groups, bent", "groups, bent, dates", "groups, two bends"),
)
SLOW = ("groups", 410)  # one of the slowest of the first 480 seeds of each family
BANDS = [(90, 40), (85, 37), (82, 33), (78, 30), (75, 27), (72, 23), (68, 20), (64, 15), (60, 10)]
# The hours of a third, a second and a first prize.
PRIZE_HOURS = [(20, 45, 80), (15, 30, 60), (30, 50, 90), (20, 40, 60), (25, 45, 70)]


def term(family: str, seed: int) -> dict:
    """6 to 20 open courses and 8 to 40 contests, on a tight to a generous budget."""
    dice = Dice(seed)
    count, contests = dice.roll(6, 20), dice.roll(8, 40)
    point = Fraction(1, 20) if family.endswith("points") else 1  # what a bonus is measured in
    alike = dice.roll(0, 2) == 0  # a student who has given every course the same guess
    courses = [_course(dice, f"Course {number}", alike) for number in range(count)]
    table = dice.pick(PRIZE_HOURS)
    made = {
        "hours": 10 * dice.roll(count, 4 * count),
        "rules": {},
        "course": [{"name": "Finished", "credits": dice.roll(50, 110), "mark": 82}, *courses],
        "contest": [_contest(dice, f"Contest {n}", table, point, courses) for n in range(contests)],
    }
    if family.endswith("points"):
        made["rules"]["points"] = [[mark, Fraction(tenths, 10)] for mark, tenths in BANDS]
    if family.startswith("groups"):
        _add_groups(dice, made, point)
    if "bent" in family:
        _add_conversion(made)
    if "two bends" in family:
        _add_capped_course(dice, made)
    if "dates" in family:
        _add_dates(dice, made)
    return made


def _add_conversion(made: dict) -> None:
    """A mark of the mean is worth 1.5 below 80, 1 up to 84, and then a half."""
    made["rules"]["convert"] = [[60, 50], [80, 80], [84, 84], [100, 92]]


def _add_capped_course(dice: Dice, made: dict) -> None:
    """Sport is a mean of its own, whose marks and prizes share a cap."""
    _add_conversion(made)
    made["group"].append(
        {"name": "Sport", "mean_factor": 1, "factor": Fraction(1, 10), "score_cap": 95}
    )
    made["course"][1]["group"] = "Sport"
    for contest in made["contest"][:2]:
        contest["group"] = "Sport"
        for prize in contest["prizes"]:
            prize["bonus"] *= dice.roll(8, 12)


def _add_dates(dice: Dice, made: dict) -> None:
    """Contests fall anywhere in 120 days, and exams in the middle or the last two weeks."""
    for contest in made["contest"]:
        contest["date"] = TODAY + timedelta(days=dice.roll(14, 120))
    for course in made["course"][1:]:
        course["date"] = TODAY + timedelta(days=dice.pick([60, 120, 120]) - dice.roll(0, 13))
    usual = Fraction(round(made.pop("hours") / 60), 2)
    made["calendar"] = {"free": [usual] * 5 + [usual + 1] * 2}


def _course(dice: Dice, name: str, alike: bool) -> dict:
    if alike:
        return {"name": name, "credits": dice.roll(2, 4), "mark": 65, "open": True}
    course = {"name": name, "credits": Fraction(dice.roll(2, 9), 2), "mark": dice.roll(50, 76)}
    if dice.roll(0, 1):
        return course | {"open": True}
    marks = course["mark"] + dice.roll(6, 12), dice.roll(89, 95)
    hours = accumulate([dice.roll(10, 30), dice.roll(18, 48)])
    return course | {"study": [{"mark": m, "hours": h} for m, h in zip(marks, hours, strict=True)]}


def _contest(dice: Dice, name: str, table: tuple, point: Fraction, courses: list[dict]) -> dict:
    helped = [dice.pick(courses)["name"] for _ in range(dice.pick([0, 1, 2, 2, 2, 3]))]
    prizes = [
        {
            "name": f"Prize {place}",
            "hours": hours,
            "bonus": point * Fraction(place + 1, 2),
            "lifts": dict.fromkeys(helped, 75 + 5 * place),
        }
        for place, hours in enumerate(table)
    ]
    return {"name": name, "prizes": prizes}


def _add_groups(dice: Dice, made: dict, point: Fraction) -> None:
    """Each group pays its own multiple of the table, and has a cap, a limit on contests or both."""
    made["group"], pay = [], {}
    for number in range(dice.roll(2, 4)):
        limits = {"bonus_cap": point * dice.roll(1, 4), "max_contests": dice.roll(2, 3)}
        kept = dice.pick([["bonus_cap"], ["bonus_cap"], ["max_contests"], list(limits)])
        made["group"].append({"name": f"Group {number}", **{key: limits[key] for key in kept}})
        pay[f"Group {number}"] = Fraction(dice.roll(3, 6), 5)
    for contest in made["contest"]:
        contest["group"] = dice.pick(list(pay))
        for prize in contest["prizes"]:
            prize["bonus"] *= pay[contest["group"]]
    if dice.roll(0, 1):
        made["rules"]["bonus_cap"] = point * dice.roll(3, 6)
