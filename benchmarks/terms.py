"""Invented terms at the two sizes that the planner is measured on, and HiGHS's model of them."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from benchmarks import highs
from diligent.kit.dice import Dice
from tests.oracles.planner import Model, is_open


@dataclass(frozen=True)
class Size:
    courses: int
    open: int
    contests: int
    prizes: int
    lifting: int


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


def by_highs(term: dict) -> tuple[Fraction | None, float]:
    """The highest score within the term's hours, and the seconds of HiGHS's solve."""
    model = Model(term)
    opened = [course for course in model.courses if is_open(course)]
    prizes = [
        highs.Prize(
            contest["name"],
            prize["hours"],
            prize["bonus"],
            {index: model.start(course, [prize]) for index, course in enumerate(opened)},
            contest.get("group"),
        )
        for contest in model.contests
        for prize in contest["prizes"]
    ]
    courses = [
        {
            start: [(h, model.share(course, mark)) for mark, h in model.ends(course, start).items()]
            for start in sorted({model.start(course, []), *(p.lifts[index] for p in prizes)})
        }
        for index, course in enumerate(opened)
    ]

    def limit(limits: dict) -> highs.Limit:
        return highs.Limit(limits.get("max_contests"), limits.get("bonus_cap"))

    groups = {name: limit(group) for name, group in model.groups.items()}
    program = highs.Program(courses, prizes, term["hours"], limit(model.rules), groups)
    score, seconds = highs.highest_score(program, scale=20 * model.total)
    finished = sum(model.share(c, c["mark"]) for c in model.courses if c not in opened)
    return score and score + finished + model.rules["base_score"], seconds
