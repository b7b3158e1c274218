"""A plan or a curve as JSON. Keys are only ever added."""

import json
from collections.abc import Iterable
from fractions import Fraction

from diligent.model.results import Advice, Curve, NoPlan, Plan
from diligent.text.messages import Message
from diligent.text.voice import Spelling, Voice

Object = dict[str, object]


def plan_json(
    result: Plan | NoPlan, advice: Advice | None, for_budget: bool, spelling: Spelling
) -> str:
    voice = Voice("en", spelling)
    found: Object
    if isinstance(result, NoPlan):
        found = {"feasible": False, "reason": voice.tell(result.why), "nearest": None}
        if nearest := result.nearest:
            found["nearest"] = _plan(nearest) | _both("average_needed", nearest.average_needed)
        effort = result.best_effort
        found["best_effort"] = effort and {"at_risk": effort.at_risk, **_plan(effort)}
    else:
        found = {"feasible": True, "reason": voice.say(f"result.{_proof(result)}"), **_plan(result)}
    found["finals"] = [
        {
            "name": final.name,
            "needs": [
                {"mark": _number(need.mark), **_both("exam_mark", need.exam_mark)}
                for need in final.needs
            ],
        }
        for final in result.finals
    ]
    if advice:
        found["advice"] = _advice(advice, for_budget)
    return _dump(found, result, voice)


def _proof(plan: Plan) -> str:
    return "cut_short" if not plan.proved else "numeric" if plan.is_numeric else "proved"


def update_json(changes: Iterable[Message], notes: Iterable[Message], spelling: Spelling) -> str:
    voice = Voice("en", spelling)
    listed = [
        {"kind": each.kind.partition(".")[2], "name": each.values["name"], "text": voice.tell(each)}
        for each in changes
    ]
    return _text({"changes": listed, "warnings": list(map(voice.tell, notes))})


def curve_json(curve: Curve, spelling: Spelling) -> str:
    rows = [{"budget": _number(budget), **_both("score", score)} for budget, score in curve.points]
    return _dump({"points": rows, "proved": curve.best.proved}, curve.best, Voice("en", spelling))


def _dump(found: Object, result: Plan | NoPlan, voice: Voice) -> str:
    found["left_out"] = [
        {"name": row.name, "reason": voice.text(row.why)} for row in result.left_out
    ]
    found["warnings"] = list(map(voice.tell, result.notes))
    return _text(found)


def _text(found: Object) -> str:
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
        "proved": plan.proved,
        "proof": plan.proof,
        **({} if plan.score_bound is None else _both("score_bound", plan.score_bound)),
        **({} if plan.hours_bound is None else _both("hours_bound", plan.hours_bound)),
        "courses": [
            {
                "name": course.name,
                "credits": _number(course.credits),
                "start": _number(course.start),
                "mark": _number(course.mark),
                **({} if course.exam_mark is None else {"exam_mark": _number(course.exam_mark)}),
                "points": _number(course.points),
                "letter": course.letter,
                **_both("hours", course.hours),
                "open": course.open,
                "later": course.later,
                "assumed": course.assumed,
                "start_assumed": course.start_assumed,
            }
            for course in plan.courses
        ],
        "contests": [
            {
                "name": prize.name,
                "prize": prize.prize,
                "hours": _number(prize.hours),
                "bonus": _number(prize.bonus),
                "new": not prize.won,
                "chance": _number(prize.chance),
            }
            for prize in plan.contests
        ],
        "parts": [
            {
                "name": part.name,
                "within": part.within,
                **_both("mean", part.mean),
                **_both("marks", part.marks),
                **_both("bonus", part.bonus),
                "capped": part.capped,
                **_both("min_mean", part.min_mean),
            }
            for part in plan.parts
        ],
        **_calendar(plan),
    }


def _calendar(plan: Plan) -> Object:
    if plan.schedule is None:
        return {}
    return {
        "deadlines": [
            {
                "date": each.date.isoformat(),
                **_both("hours", each.hours),
                **_both("free", each.free),
                "full": each.is_full,
            }
            for each in plan.deadlines
        ],
        "schedule": [
            {
                "date": day.date.isoformat(),
                "blocks": [{"name": b.name, **_both("hours", b.hours)} for b in day.blocks],
            }
            for day in plan.schedule
        ],
    }


def _advice(advice: Advice, for_budget: bool) -> Object:
    measure = "score" if for_budget else "hours"
    an_hour_a_day = _both("score_with_an_hour_a_day", advice.score_with_an_hour_a_day)
    return {
        **_both("score_now", advice.score_now),
        **_both("hours_to_pass", advice.hours_to_pass),
        **_both("score_with_ten_more_hours", advice.score_with_ten_more_hours),
        **_both("score_without_new_prizes", advice.score_without_new_prizes),
        **_both("average_needed", advice.average_needed),
        **_both("score_if_short", advice.score_if_short),
        **({} if advice.plan.schedule is None else an_hour_a_day),
        "outlook": advice.outlook and advice.outlook._asdict(),
        "contests": [
            {
                "name": worth.name,
                **_both(f"{measure}_without", worth.without),
                **_both(f"{measure}_with", worth.with_new_prize),
                **(_both("break_even", worth.break_even) if for_budget else {}),
            }
            for worth in advice.contests
        ],
    }


def _both(key: str, value: Fraction | None) -> Object:
    if value is None:
        return {key: None, f"{key}_exact": None}
    return {key: _number(value), f"{key}_exact": str(value)}


def _number(value: Fraction | None) -> int | float | None:
    if value is None:
        return None
    return value.numerator if value.denominator == 1 else float(value)
