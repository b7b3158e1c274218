"""Letters and words, as the scale and the student define them."""

from collections.abc import Mapping
from copy import copy
from fractions import Fraction

from diligent.model.checks import Checks
from diligent.model.grading import Grading
from diligent.text.messages import Message, Step
from diligent.text.spelling import folded


def with_own_grades(scale: Grading, grades: Mapping[str, Fraction], checks: Checks) -> Grading:
    """The student's grades beat the scale's, and each may stand for one of the scale's."""
    grading = copy(scale)
    grading.letters, grading.words = dict(scale.letters), dict(scale.words)
    for row, (word, grade) in enumerate(grades.items()):
        grading.letters.pop(word, None)
        grading.words.pop(word, None)
        if (meant := folded(str(grade))) in scale.words:
            grading.words[word] = scale.words[meant]
        else:
            here = checks.key("grades").within(Step("item", row), Step("item", 1))
            mark = here.take(scale.mark_of, Message("common.grade", word=word), grade)
            grading.letters[word] = mark or Fraction(0)
    return grading


def is_grade(text: str, grading: Grading) -> bool:
    return folded(text) in grading.letters or folded(text) in grading.words


def top_points(grading: Grading) -> Fraction:
    """0 where marks count as themselves."""
    return grading.value(Fraction(100)) if grading.bands else Fraction(0)
