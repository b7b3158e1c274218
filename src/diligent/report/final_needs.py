"""What a final needs, in words."""

from fractions import Fraction
from typing import Literal, NamedTuple

from diligent.model.timetable import Final, Need
from diligent.report.explanation import figure
from diligent.text.numerals import as_mark, rounded_up
from diligent.text.voice import Voice


class GradeNeed(NamedTuple):
    """A `grade` and the `reply` to what it needs, and the two as one `phrase`."""

    state: Literal["safe", "open", "beyond"]
    grade: str
    reply: str
    phrase: str


def grades_needed(
    final: Final, voice: Voice, aim: Fraction = Fraction(0), most: int | None = None
) -> list[GradeNeed]:
    """Return the best grade that is safe, each that is still open, and the first out of reach.

    Of more than `most`, those nearest to the `aim` are kept.
    """
    safe = [need for need in final.needs if need.exam_mark <= 0]
    beyond = [need for need in final.needs if need.exam_mark > 100]
    hidden = [*safe[:-1], *beyond[1:]]
    listed = [need for need in final.needs if need not in hidden]
    nearest = sorted(listed, key=lambda need: abs(need.mark - aim))[:most]
    return [_need(need, final, voice) for need in listed if need in nearest]


def _need(need: Need, final: Final, voice: Voice) -> GradeNeed:
    say, grade = voice.say, _grade(need, final, voice)
    if need.exam_mark <= 0:
        return GradeNeed("safe", grade, say("final.safe"), say("final.is_safe", grade=grade))
    if need.exam_mark > 100:
        return GradeNeed("beyond", grade, say("final.beyond"), say("final.is_beyond", grade=grade))
    mark = rounded_up(need.exam_mark)
    return GradeNeed("open", grade, mark, say("final.takes", grade=grade, mark=mark))


def _grade(need: Need, final: Final, voice: Voice) -> str:
    mark, band = as_mark(need.mark), need.letter
    if not band and need.points is not None:
        band = voice.say("explain.earns", count=figure(need.points))
    if need.mark not in (final.fail_below, final.pass_mark):
        return band or voice.say("final.mark", mark=mark)
    text = voice.say("final.pass" if need.mark == final.fail_below else "final.minimum", mark=mark)
    return voice.say("common.aside", text=text, aside=band) if band else text
