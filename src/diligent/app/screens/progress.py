"""How the term is going, beside the plans that the same record gave on earlier days."""

from bisect import bisect_left
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from diligent.app.blocks import Blocks, blocks_of, with_blocks_done
from diligent.app.question import PlanQuestion
from diligent.model.days import ONE_DAY
from diligent.model.results import Plan
from diligent.model.timetable import Day
from diligent.planning.planner import Planner
from diligent.record.history import first_day, logged_days
from diligent.report.wording import Answer
from diligent.text.errors import TooMuchWorkError

MORE_MINUTES = (15, 30, 45, 60, 90, 120)  # a day; what may be offered to make up for missed days


class Missed(NamedTuple):
    """So many days of study `since` a day have no hours, where the plan had these `blocks`.

    With those done the score would be `before`, and it is `now`. So many more `minutes` a day would
    bring it back, or with 0 none that is offered.
    """

    since: date
    days: int
    blocks: Blocks
    before: Fraction
    now: Fraction | None
    minutes: int


class Progress:
    def __init__(self, asked: PlanQuestion, answer: Answer) -> None:
        self._asked, self._answer, self._today = asked, answer, asked.today
        self._first = (answer.term.days and first_day(asked.record)) or self._today
        logged = [day for day in logged_days(asked.record) if day < self._today]
        self._unlogged_since = logged[-1] + ONE_DAY if logged else self._first

    def _on(self, day: date) -> Answer | None:
        return self._asked.answer_on(day) if self._first <= day else None

    def schedule_on(self, day: date) -> tuple[Day, ...]:
        """Return the schedule of a day's morning, if its indexes are still those of the term."""
        then = self._on(day)
        ids = [[c.id for c in each.term.courses] for each in (then or self._answer, self._answer)]
        return (then and ids[0] == ids[1] and then.plan and then.plan.schedule) or ()

    @cached_property
    def week(self) -> tuple[Fraction, Fraction]:
        """The hours that are logged this week, and those that were planned for it as it began."""
        monday = self._today - self._today.weekday() * ONE_DAY
        first, record = min(max(monday, self._first), self._today), self._asked.record
        then = self._asked.answer_on(first) if self._answer.term.days else None
        days = (then and then.plan and then.plan.schedule) or ()
        blocks = (block for day in days if (day.date - monday).days < 7 for block in day.blocks)
        return record.logged_since(first), sum((block.hours for block in blocks), Fraction(0))

    @cached_property
    def missed(self) -> Missed | None:
        since = self._unlogged_since
        then = self._on(since) if since < self._today else None
        if not then or not isinstance(then.result, Plan):
            return None
        days = [day for day in then.result.schedule or () if day.blocks and day.date < self._today]
        morning = self._on(self._today) if days else None
        if not morning or not (morning.term.days and morning.term.days.hours):
            return None
        # A result that has come in since must not pass for the cost of those days, or hide it.
        blocks = blocks_of(then.term, days)
        done = self._asked.answer_on(self._today, with_blocks_done(self._asked.record, blocks))
        before = ((done and done.result) or then.result).score
        now = morning.result.score if morning.result else None
        if now is None or (now < before and morning.score(now) != morning.score(before)):
            return Missed(since, len(days), blocks, before, now, _minutes_for(morning, before))
        return Missed(since, len(days), blocks, before, before, 0)

    @cached_property
    def changed_prizes(self) -> tuple[list[str], list[str]]:
        """The prizes that the plan has taken up since the last tick, and those it has dropped."""
        then = self._on(min(self._unlogged_since, self._today - ONE_DAY))
        if not then or not then.result or not self._answer.result:
            return [], []
        earlier, later = (self._prizes_to_win(each) for each in (then, self._answer))
        return [p for p in later if p not in earlier], [p for p in earlier if p not in later]

    def _prizes_to_win(self, answer: Answer) -> list[str]:
        prizes = answer.plan.contests if answer.plan else ()
        ahead = (p for p in prizes if not p.won and not (p.due and p.due <= self._today))
        return [answer.prize(prize)[0] for prize in ahead]


def _minutes_for(answer: Answer, score: Fraction) -> int:
    """Return the fewest more minutes a day that reach a score, or 0."""
    planner = Planner(answer.term)
    limit = None if answer.request.is_all_free else answer.budget

    def is_enough(minutes: int) -> bool:
        budgets = planner.scaled.budgets
        free = budgets and budgets.free(more_a_day=Fraction(minutes, 60))
        return bool(free and planner.highest_under(free, limit, score))

    with suppress(TooMuchWorkError):
        return (*MORE_MINUTES, 0)[bisect_left(MORE_MINUTES, True, key=is_enough)]
    return 0
