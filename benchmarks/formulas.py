"""The usual term under each ready-made school, with prizes from the school's own lists."""

import tomllib
from fractions import Fraction

from benchmarks import terms
from diligent.kit.dice import Dice
from diligent.schools.listing import school
from tests.oracles.planner import Model, is_open

SCORING = ("mean_factor", "bonus_cap", "score_cap", "min_mean", "pass_mark", "points", "convert")
LONGEST_PRIZE = 200  # hours


def term(name: str, seed: int, made: dict | None = None) -> dict:
    """Each prize costs about the hours that would buy as much by study, so that both compete."""
    dice, made = Dice(seed), made or terms.term(terms.SIZES["usual"], seed, limited=False)
    rules = tomllib.loads(school(name).text, parse_float=Fraction)
    made["rules"] = {key: value for key, value in rules["rules"].items() if key in SCORING}
    made["group"] = groups = [_in_fractions(group) for group in rules.get("group", [])]
    means = [g["name"] for g in groups if "mean_factor" in g and "rest" not in g.get("courses", [])]
    for course in made["course"][::4] if means else ():
        course["group"] = dice.pick(means)
    for contest in made["contest"] if groups else ():
        _join(contest, dice.pick([group for group in groups if _takes_prizes(group)]), dice)

    model, nothing = Model(made), [None] * len(made["contest"])
    starts = [model.start(course, []) for course in made["course"]]
    tops = [model.curve(c)[-1][0] if is_open(c) else c.get("mark") for c in made["course"]]
    spent = sum(model.curve(course)[-1][1] for course in filter(is_open, made["course"]))
    point = spent / (model.score(tops, nothing) - model.score(starts, nothing))
    if "cutoff" in made:  # on the school's own scale
        made["cutoff"] = round((model.score(starts, nothing) + model.score(tops, nothing)) / 2, 2)
    for at, contest in enumerate(made["contest"]):
        for prize in contest["prizes"]:
            alone = [*nothing[:at], prize, *nothing[at + 1 :]]
            worth = model.score(starts, alone) - model.score(starts, nothing)
            hours = round(worth * point * dice.roll(70, 130) / 100)
            prize["hours"] = min(LONGEST_PRIZE, max(5, hours))
    return made


def _in_fractions(group: dict) -> dict:
    return group | {key: Fraction(group[key]) for key in ("share", "factor") if key in group}


def _takes_prizes(group: dict) -> bool:
    return "bonuses" in group or "score_cap" in group or "bonus_cap" in group


def _join(contest: dict, group: dict, dice: Dice) -> None:
    contest["group"] = group["name"]
    listed = list(group.get("bonuses", ()))
    for prize in contest["prizes"]:
        if listed:
            prize["name"] = listed.pop(dice.roll(0, len(listed) - 1))
            del prize["bonus"]
        else:
            prize["bonus"] *= 3
