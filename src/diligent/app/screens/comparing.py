"""What differs between the pinned plan and the one on screen."""

from fractions import Fraction
from typing import NamedTuple

from diligent.report.wording import Answer
from diligent.text.numerals import plain, rounded_up


class Change(NamedTuple):
    what: str
    before: str
    after: str
    by: str = ""


def changes(before: Answer, after: Answer) -> list[Change]:
    """List the score and the hours, and then only the courses and prizes that differ."""
    say, old, new = after.voice.say, before.result, after.result
    none = say("result.no_plan")
    if not old or not new:
        scores = (
            each.score(each.result.score) if each.result else none for each in (before, after)
        )
        return [Change(say("page.score"), *scores)]

    def signed(change: Fraction, size: str) -> str:
        return f"{'+' if change > 0 else '−'}{size}" if change else ""

    score_by = signed(new.score - old.score, after.difference(new.score, old.score))
    more_hours = Fraction(rounded_up(new.hours)) - Fraction(rounded_up(old.hours))  # as shown
    hours_by = signed(more_hours, plain(abs(more_hours)))
    found = [
        Change(say("page.score"), before.score(old.score), after.score(new.score), score_by),
        Change(say("result.hours"), rounded_up(old.hours), rounded_up(new.hours), hours_by),
    ]
    earlier, later = _parts(before), _parts(after)
    for key in later | earlier:
        if earlier.get(key) != later.get(key):
            found.append(Change(key[1], earlier.get(key, "—"), later.get(key, "—")))
    return found


def _parts(answer: Answer) -> dict[tuple[str, str], str]:
    """Say what the plan does about each course and contest. Courses of one name share an entry."""
    assert answer.result
    parts: dict[tuple[str, str], list[str]] = {}
    for course in answer.result.courses:
        grade = course.points if course.mark is None else course.mark
        text = plain(grade or Fraction(0))
        if course.open:
            text += f" · {answer.hours(course.hours)}"
        parts.setdefault(("course", course.name), []).append(text)
    for prize in answer.result.contests:
        _, bonus, cost = answer.prize(prize)
        parts["contest", prize.name] = [f"{answer.voice.name(prize.prize)} {bonus} · {cost}"]
    return {key: ", ".join(texts) for key, texts in parts.items()}
