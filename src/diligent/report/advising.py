"""The advice in words, for the terminal, the page and the app alike."""

from collections.abc import Iterator
from fractions import Fraction

from diligent.model.results import MARKS_SHORT, MORE_HOURS, ContestWorth, Plan
from diligent.report.wording import Answer
from diligent.text.numerals import percent_above, rounded_up


def facts(answer: Answer) -> Iterator[tuple[str, str]]:
    """Yield short questions and their answers."""
    advice, plan = answer.advice, answer.plan
    if plan and (advice or not answer.result) and (average := _average(answer, plan)):
        is_plain = plan.cutoff is None and not answer.term.has_later_courses
        yield answer.say("average_needed" if is_plain else "average_for", line=plan.line), average
    if not advice or not plan:
        return
    opened = [course for course in answer.term.courses if course.open]
    if all(course.mark is not None for course in opened) and advice.score_now != plan.score:
        yield answer.say("score_now"), answer.score(advice.score_now)
    if not all(prize.won for prize in plan.contests):
        yield answer.say("no_new_prizes"), answer.score(advice.score_without_new_prizes)
    if advice.hours_to_pass:
        to_pass = "hours_for_minimums" if answer.has_minimums else "hours_to_pass"
        hours, rules = answer.hours(advice.hours_to_pass), answer.term.rules
        pairs = zip(answer.term.courses, plan.courses, strict=True)
        is_guess = any(p.assumed and (p.start or 0) < c.pass_mark(rules) for c, p in pairs)
        yield answer.say(to_pass), answer.say("on_guesses", text=hours) if is_guess else hours
    if not opened and not any(each.offers_new_prize for each in advice.contests):
        return  # more hours could go nowhere
    a_day, days = advice.score_with_an_hour_a_day, answer.term.days
    if not days or answer.budget is None or answer.budget < days.hours:
        more = _higher(answer, advice.score_with_ten_more_hours, plan)
        yield answer.say("more_hours", count=MORE_HOURS), more
    if a_day is not None:
        yield answer.say("an_hour_a_day"), _higher(answer, a_day, plan)


def worths(answer: Answer) -> list[tuple[str, str, str, str]]:
    """Return each contest with a prize to win: its name, both outcomes and a verdict."""

    def outcome(value: Fraction | None) -> str:
        if value is None:
            return answer.say("no_plan")
        return answer.hours(value) if answer.budget is None else answer.score(value)

    return [
        (each.name, outcome(each.without), outcome(each.with_new_prize), _verdict(answer, each))
        for each in (answer.advice.contests if answer.advice else ())
        if each.offers_new_prize
    ]


def chances(answer: Answer) -> Iterator[str]:
    """Say how likely its prize must be for each contest to pay, and which marks rest on it."""
    for each in answer.advice.contests if answer.advice else ():
        sentences, name = [], each.name
        if each.enter is False:
            name = answer.voice.say("common.aside", text=name, aside=answer.say("ruled_out"))
        if each.break_even is not None:
            kind = "break_even" if each.break_even else "any_chance"
            percent = percent_above(each.break_even)
            sentences.append(answer.say(kind, name=name, percent=percent))
        if each.lifted:
            kind = "marks_taken_as_given" if sentences else "marks_rest"
            values = {"name": name, "courses": each.lifted, "count": len(each.lifted)}
            sentences.append(answer.say(kind, **values))
        if sentences:
            yield answer.voice.say("common.space").join(sentences)


def risks(answer: Answer) -> Iterator[str]:
    """Say what else happens if every course ends short."""
    if not (advice := answer.advice):
        return
    own = set(answer.term.with_minimums)
    for kind, names in (
        ("would_fail", [name for name in advice.failing_if_short if name not in own]),
        ("would_miss_minimum", [name for name in advice.failing_if_short if name in own]),
    ):
        if names:
            yield answer.say(kind, marks=MARKS_SHORT, names=names)
    if names := list(advice.dropping_if_short):
        is_all = 1 < len(names) == sum(course.open for course in answer.term.courses)
        sentences = [
            answer.say("on_the_edge" if is_all else "would_drop", marks=MARKS_SHORT, names=names)
        ]
        if answer.budget is not None and (spare := answer.budget - advice.plan.hours) >= len(names):
            sentences.append(answer.say("cushion", hours=spare))
        yield answer.voice.say("common.space").join(sentences)


def _higher(answer: Answer, score: Fraction, plan: Plan) -> str:
    if score <= plan.score:
        return answer.say("no_higher")
    return f"{answer.score(score)} (+{answer.difference(score, plan.score)})"


def _average(answer: Answer, plan: Plan) -> str:
    """Give the average needed, or nothing with no line or no course to come that counts."""
    is_reached = plan.line is not None and plan.score >= plan.line
    rests_on_a_prize = answer.result and is_reached and not answer.has_chances(plan)
    if (needed := plan.average_needed) is None:
        counts = any(not c.is_finished and c.weight * c.credits for c in answer.term.courses)
        if plan.line is None or not counts:
            return ""
        none = answer.say("none_enough")
        return answer.say("needs_prize", average=none) if rests_on_a_prize else none
    if needed <= 0:
        return answer.say("any")
    average = rounded_up(needed, places=plan.decimals)
    if answer.term.rules.grading.bands:
        average = answer.say("grade_points", average=average)
    if not plan.marks_can_reach_target:
        return answer.say("needs_prize" if rests_on_a_prize else "beyond_marks", average=average)
    to_win = any(not prize.won for contest in answer.term.contests for prize in contest.prizes)
    return answer.say("with_no_prize", average=average) if to_win else average


def _verdict(answer: Answer, worth: ContestWorth) -> str:
    text = _comparison(answer, worth)
    if worth.enter is None:
        return text
    return answer.say("you_entered" if worth.enter else "you_ruled_out", text=text)


def _comparison(answer: Answer, worth: ContestWorth) -> str:
    if worth.with_new_prize is None:
        return answer.say("out_of_reach")
    if worth.without is None:
        contest = next(each for each in answer.term.contests if each.name == worth.name)
        is_sure = all(prize.chance == 1 for prize in contest.prizes)
        return answer.say("needed" if is_sure else "only_hope")
    change = worth.with_new_prize - worth.without
    if not change:
        return answer.say("no_difference")
    # A contest that the student has decided on gets a price, and no advice to enter or skip.
    if answer.budget is None:
        saves, costs = ("saves", "costs") if worth.enter is None else ("fewer", "more")
        return answer.say(saves if change < 0 else costs, hours=abs(change))
    points = answer.difference(worth.with_new_prize, worth.without)
    gains, loses = ("gains", "loses") if worth.enter is None else ("higher", "lower")
    return answer.say(gains if change > 0 else loses, points=points)
