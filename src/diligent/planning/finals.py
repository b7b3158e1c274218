"""What each grade needs on the final. This uses no estimates."""

from fractions import Fraction

from diligent.model.courses import Course
from diligent.model.rules import Rules
from diligent.model.term import Term
from diligent.model.timetable import Final, Need

ROUND_MARKS = tuple(map(Fraction, (70, 80, 90)))


def finals(term: Term) -> tuple[Final, ...]:
    return tuple(_final(course, term.rules) for course in term.courses if course.coursework)


def _final(course: Course, rules: Rules) -> Final:
    grading, pass_mark = rules.grading, course.pass_mark(rules)
    marks = {pass_mark, *(band[0] for band in grading.bands if band[0])}
    if grading.classes:
        marks.update(Fraction(lowest) for lowest, *_ in grading.classes)
    elif not grading.bands or grading.is_linear:
        marks.update(ROUND_MARKS)
    needs = (
        Need(
            mark,
            course.final_for(mark),
            grading.value(mark) if grading.bands else None,
            grading.letter(mark) or grading.class_of(mark),
        )
        for mark in sorted(marks)
        if mark <= course.ceiling or mark == pass_mark
    )
    return Final(course.name, course.final_share, pass_mark, rules.fail_below, tuple(needs))
