import pytest

from diligent.judge.answers import answer
from diligent.kit.drafts import Draft, file_text
from diligent.kit.families import generate
from diligent.kit.shrink import shrink
from diligent.kit.validator import first_violation


def starts_cut_to_60(draft):
    prizes = [[time, *(min(6, level) for level in levels)] for time, *levels in draft.prizes]
    return Draft(draft.budget, draft.courses, prizes)


def weights_ignored(draft):
    return Draft(draft.budget, [[1, *steps] for _, *steps in draft.courses], draft.prizes)


def one_unit_over(draft):
    return Draft(draft.budget + 1, draft.courses, draft.prizes)


@pytest.mark.parametrize("family", ["small", "largest"])
@pytest.mark.parametrize("misread", [starts_cut_to_60, weights_ignored, one_unit_over])
def test_a_logic_bug_shrinks_to_one_small_case_through_valid_inputs(family, misread):
    def fails(drafts):
        assert first_violation(file_text(drafts).encode()) is None
        return any(answer(d.numbers()) != answer(misread(d).numbers()) for d in drafts)

    (case,) = shrink(generate(family, 1), fails)
    assert fails([case])
    assert len(case.courses) <= 3


def test_keeps_just_what_the_failure_needs():
    def fails(drafts):
        return len(drafts) >= 3 and len(drafts[-1].courses) >= 5 and drafts[-1].budget >= 17

    drafts = generate("open", 1)
    least = Draft(1, [[1] * 11], [[1, 0]] * 6)
    last = Draft(17, [[1] * 11] * 5, [[1, 0, 0, 0, 0, 0]] * 6)
    assert shrink(drafts, fails) == [least, least, last]
    assert drafts == generate("open", 1)
