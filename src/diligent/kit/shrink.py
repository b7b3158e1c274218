"""Makes a failing input smaller while keeping it within the contest's limits."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from functools import partial

from diligent.judge.plans import best_plan
from diligent.kit.contest import BUDGET, LEVEL, PRIZE_TIME, STEP_TIME, WEIGHT
from diligent.kit.drafts import Draft, file_text


def shrink(
    drafts: list[Draft], fails: Callable[[list[Draft]], bool], suspect: int = 0
) -> list[Draft]:
    """Remove parts and lower numbers while `fails` holds. Case `suspect` is tried alone first."""
    shrinker = _Shrinker(drafts, fails)
    if not shrinker.attempt([drafts[suspect]]):
        shrinker.attempt(drafts[: suspect + 1])
    before = None
    while before != shrinker.drafts:
        before = shrinker.drafts
        _cut(lambda: shrinker.drafts, shrinker.without_cases)
        for step in (shrinker.cut_courses, shrinker.flatten, shrinker.lower_numbers):
            for case in range(len(shrinker.drafts)):
                step(case)
    return shrinker.drafts


def _cut(items: Callable[[], Sequence[object]], remove: Callable[[slice], bool]) -> None:
    """Try removing halves, then quarters, down to single items, but never all."""
    size = len(items())
    while size > 1:
        size = (min(size, len(items())) + 1) // 2
        at = 0
        while at < len(items()) > size:
            if not remove(slice(at, at + size)):
                at += size


class _Shrinker:
    def __init__(self, drafts: list[Draft], fails: Callable[[list[Draft]], bool]) -> None:
        self.drafts = drafts
        self.fails = fails
        self.tried = {hash(file_text(drafts))}

    def attempt(self, drafts: list[Draft]) -> bool:
        key = hash(file_text(drafts))
        if key in self.tried:
            return False
        self.tried.add(key)
        if not self.fails(drafts):
            return False
        self.drafts = drafts
        return True

    def replace(self, case: int, draft: Draft, saved: int = 0) -> bool:
        """Try an edited case, first with its budget cut by the time that the edit `saved`.

        Many bugs show only when the budget is tight.
        """
        for budget in (max(BUDGET[0], draft.budget - saved), draft.budget):
            edited = Draft(budget, draft.courses, draft.prizes)
            if self.attempt([*self.drafts[:case], edited, *self.drafts[case + 1 :]]):
                return True
        return False

    def without_cases(self, part: slice) -> bool:
        return self.attempt(self.drafts[: part.start] + self.drafts[part.stop :])

    def cut_courses(self, case: int) -> None:
        _cut(lambda: self.drafts[case].courses, partial(self.without_courses, case))

    def without_courses(self, case: int, part: slice) -> bool:
        draft = deepcopy(self.drafts[case])
        plan = best_plan(draft.numbers())
        del draft.courses[part]
        for prize in draft.prizes:
            del prize[1 + part.start : 1 + part.stop]
        return self.replace(case, draft, sum(plan.study_times[part]) if plan else 0)

    def flatten(self, case: int) -> None:
        """Set all weights, steps or levels to their least, and then those of one line at a time."""
        first, rest = slice(1), slice(1, None)
        for part, columns, least in [
            ("courses", first, WEIGHT[0]),
            ("courses", rest, STEP_TIME[0]),
            ("prizes", rest, LEVEL[0]),
        ]:
            count = len(getattr(self.drafts[case], part))
            for rows in [slice(count), *(slice(row, row + 1) for row in range(count))]:
                draft = deepcopy(self.drafts[case])
                for line in getattr(draft, part)[rows]:
                    line[columns] = [least] * len(line[columns])
                self.replace(case, draft)

    def lower_numbers(self, case: int) -> None:
        draft = self.drafts[case]
        _lower(draft.budget - BUDGET[0], partial(self.lower_budget, case))
        for row, line in enumerate(draft.courses + draft.prizes):
            is_course = row < len(draft.courses)
            first, rest = (WEIGHT, STEP_TIME) if is_course else (PRIZE_TIME, LEVEL)
            for column, number in enumerate(line):
                is_time = is_course == bool(column)
                lower = partial(self.lower_number, case, row, column, is_time)
                _lower(number - (rest if column else first)[0], lower)

    def lower_budget(self, case: int, by: int) -> bool:
        draft = self.drafts[case]
        return self.replace(case, Draft(draft.budget - by, draft.courses, draft.prizes))

    def lower_number(self, case: int, row: int, column: int, is_time: bool, by: int) -> bool:
        draft = deepcopy(self.drafts[case])
        (draft.courses + draft.prizes)[row][column] -= by
        return self.replace(case, draft, by if is_time else 0)


def _lower(room: int, lower_by: Callable[[int], bool]) -> None:
    """Lower a number by up to `room`, in ever smaller steps."""
    step = room
    while step:
        if lower_by(step):
            room -= step
            step = min(step, room)
        else:
            step //= 2
