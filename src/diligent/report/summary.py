"""A plan, or the reason that there is none, as `print` shows it."""

from collections.abc import Iterator
from fractions import Fraction

from diligent.model.remarks import in_english
from diligent.model.results import NoPlan, Plan, summary
from diligent.report.agenda import Agenda
from diligent.report.explanation import (
    Explanation,
    done,
    due,
    earned,
    expected,
    later_terms,
    on_the_final,
    shared,
)
from diligent.report.final_needs import grades_needed
from diligent.text.messages import Message, as_message
from diligent.text.numerals import as_mark, rounded
from diligent.text.voice import Voice


@summary.register
def _plan_summary(plan: Plan) -> str:
    voice, score = Voice(), rounded(plan.score, plan.decimals, plan.target)
    lines = [Message("summary.score", score=score, hours=plan.hours)]
    lines += [Message("summary.at_risk", names=plan.at_risk)] if plan.at_risk else []
    for course in plan.courses:
        if course.open:
            kind = "summary.assumed" if course.assumed else "summary.course"
            kind = "summary.guessed" if course.start_assumed else kind
            kind = "summary.course" if course.usual else kind  # a note says it once
            assert course.start is not None and course.mark is not None
            asides = earned(course, voice), on_the_final(course, voice), done(course, voice)
            shown = {
                "name": _with_asides(course.name, due(course, voice)),
                "start": as_mark(course.start),
                "aim": _with_asides(as_mark(course.mark), *asides),
            }
            lines.append(Message(kind, **shown, hours=course.hours))
    for prize in plan.contests:
        kind = "summary.won" if prize.won and prize.chance == 1 else "summary.prize"
        name = _with_asides(prize.name, due(prize, voice))
        asides = expected(prize, voice), shared(prize, voice), done(prize, voice)
        adds = _with_asides(prize.bonus, *asides)
        lines.append(Message(kind, name=name, prize=prize.prize, adds=adds, hours=prize.hours))
    lines += map(as_message, filter(None, [later_terms(plan, voice)]))
    explanation = Explanation(plan, voice, plan.target)
    lines += map(
        as_message, [*map(str, explanation.sums), *explanation.conditions(), *explanation.remarks()]
    )
    return _with_notes([*lines, *_first_days(plan, voice)], plan)


@summary.register
def _no_plan_summary(result: NoPlan) -> str:
    if result.best_effort:
        return f"{result.why}\n{result.best_effort}"
    return _with_notes([result.why], result)


def _first_days(plan: Plan, voice: Voice) -> Iterator[Message]:
    if plan.schedule:
        agenda = Agenda(plan, voice, plan.schedule[0].date)
        yield from map(as_message, filter(None, [agenda.full_dates()]))
        for entry in agenda.next_week()[1]:
            yield Message("summary.day", day=entry.label, work=", ".join(agenda.line(entry)))


def _with_asides(text: str | Fraction, *asides: str) -> Message | str | Fraction:
    aside = ", ".join(filter(None, asides))
    return Message("common.aside", text=text, aside=aside) if aside else text


def _with_notes(lines: list[Message], result: Plan | NoPlan) -> str:
    for final in result.finals:
        needs = ", ".join(grade.phrase for grade in grades_needed(final, Voice()))
        lines = [*lines, Message("summary.final", name=final.name, needs=needs)]
    rows = [Message("result.left_out", names=row.name, why=row.reason) for row in result.left_out]
    return "\n".join(in_english([*lines, *rows, *result.notes]))
