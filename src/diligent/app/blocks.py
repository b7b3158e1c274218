"""A schedule's blocks as a control carries them, so that one tap can log them all."""

from datetime import date
from fractions import Fraction

from diligent.model.record import Record
from diligent.model.term import Term
from diligent.model.timetable import Day
from diligent.record.progress import entry_at, with_hours_logged

Blocks = dict[str, str]  # hours, by an entry and a day, such as "course/3 2027-03-01"


def blocks_of(term: Term, days: list[Day]) -> Blocks:
    blocks = {}
    for day in days:
        for block in day.blocks:
            kind = "contest" if block.task.is_contest else "course"
            listed = term.contests if block.task.is_contest else term.courses
            blocks[f"{kind}/{listed[block.task.position].id} {day.date}"] = str(block.hours)
    return blocks


def with_blocks_done(record: Record, blocks: Blocks) -> Record:
    for key, hours in blocks.items():
        at, day = key.split()
        if entry := entry_at(record, at):
            record = with_hours_logged(record, entry, Fraction(hours), date.fromisoformat(day))
    return record
