"""A plan or a curve as JSON. Keys are only ever added."""

import json
from collections.abc import Sequence
from fractions import Fraction

from diligent.planner.advice import Advice
from diligent.planner.plan import NoPlan, Plan

Object = dict[str, object]


def plan_json(result: Plan | NoPlan, advice: Advice | None, for_budget: bool) -> str:
    if isinstance(result, NoPlan):
        nearest = result.nearest and _plan(result.nearest)
        return _dump({"feasible": False, "reason": result.reason, "nearest": nearest}, result)
    found: Object = {"feasible": True, "reason": "No other plan does better.", **_plan(result)}
    return _dump(found | ({"advice": _advice(advice, for_budget)} if advice else {}), result)


def curve_json(points: Sequence[tuple[Fraction, Fraction | None]], best: Plan) -> str:
    rows = [{"budget": _number(budget), **_both("score", score)} for budget, score in points]
    return _dump({"points": rows}, best)


def _dump(found: Object, result: Plan | NoPlan) -> str:
    found["left_out"] = [{"name": row.name, "reason": row.reason} for row in result.left_out]
    found["warnings"] = result.warnings
    text = json.dumps(found, indent=2, ensure_ascii=False)
    # Names stay readable, but JSON allows some control codes raw, and a terminal would obey them.
    return (
        "\n".join(
            line
            if line.isprintable()
            else "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in line)
            for line in text.split("\n")
        )
        + "\n"
    )


def _plan(plan: Plan) -> Object:
    return {
        **_both("score", plan.score),
        **_both("hours", plan.hours),
        **_both("bonus", plan.bonus),
        "courses": [
            {
                "name": course.name,
                "credits": _number(course.credits),
                "start": _number(course.start),
                "mark": _number(course.mark),
                **_both("hours", course.hours),
                "open": course.open,
                "assumed": course.assumed,
            }
            for course in plan.courses
        ],
        "contests": [
            {"name": p.name, "prize": p.prize, "hours": _number(p.hours), "bonus": _number(p.bonus)}
            for p in plan.contests
        ],
    }


def _advice(advice: Advice, for_budget: bool) -> Object:
    measure = "score" if for_budget else "hours"
    return {
        **_both("score_now", advice.score_now),
        **_both("hours_to_pass", advice.hours_to_pass),
        **_both("score_with_ten_more_hours", advice.score_with_more_hours),
        **_both("score_without_new_prizes", advice.score_without_new_prizes),
        **_both("average_needed", advice.average_needed),
        "contests": [
            {
                "name": worth.name,
                **_both(f"{measure}_without", worth.without),
                **_both(f"{measure}_with", worth.with_new_prize),
            }
            for worth in advice.contests
        ],
    }


def _both(key: str, value: Fraction | None) -> Object:
    if value is None:
        return {key: None, f"{key}_exact": None}
    return {key: _number(value), f"{key}_exact": str(value)}


def _number(value: Fraction) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)
