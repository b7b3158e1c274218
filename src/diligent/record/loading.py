"""The two ways in for files and settings: `load` makes a term of them, and `update` a new plan.

The modules that read tables or write plans are imported late, since a plan file needs none.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from diligent.model.record import Record
from diligent.model.remarks import Noted
from diligent.model.term import Term
from diligent.record.combining import combined
from diligent.record.estimating import Totals
from diligent.record.files import File, open_files, split_settings
from diligent.record.terms import read_record, term_for
from diligent.schools.overlay import rules_in_force
from diligent.text.errors import InputError
from diligent.text.messages import Message, Step
from diligent.text.reading import Source


@dataclass(frozen=True)
class Update(Noted):
    """The `text` of a plan file that is up to date, and the `changes` that were made to it."""

    text: str
    changes: tuple[Message, ...]
    notes: tuple[Message, ...]


def load(*files: File, **settings: object) -> Term:
    """Read plan files and tables, in order, as one term. Each is a path, or (name, contents).

    `hours`, `target` or any key of `[rules]` or `[calendar]` beats the files' own, and those beat
    the `school`'s. `except` is spelt `except_`, and `today` stands in for the computer's date.
    `usual_hours` are shared among the open courses with no estimates, and `later` adds credits.
    """
    opened, problems = open_files(files)
    given, totals, today = split_settings(settings)
    record = combined([file for file in opened if isinstance(file, Record)], given)
    if problems:  # with a file missing, any problem beyond those of values could be a false one
        raise InputError(*problems, *record.findings.problems)
    if all(isinstance(file, Record) for file in opened):
        return totals.in_term(term_for(record, today))

    from diligent.record.updating import read_with_tables

    steps = (f.files[0] if isinstance(f, Record) else Step("file", f.name) for f in opened)
    reading = read_with_tables(replace(record, files=tuple(steps)), opened, today)
    return totals.in_term(reading.checked_term())


def update(plan: File, *files: File, match: Sequence[str] = (), **settings: object) -> Update:
    """Bring a plan file up to date with newer transcripts, in order. No file is written.

    The settings are those of `load`, and are kept in the new plan. A list adds to the plan's own.
    `match` answers a question about which course a row is.
    """
    from diligent.plan_file.writing import record_text
    from diligent.record.changes import changes_between
    from diligent.record.merging import checked_matches
    from diligent.record.updating import apply_transcripts, faults_of, with_answers
    from diligent.transcripts.transcript import read_transcript

    opened, problems = open_files([plan, *files])
    given, totals, today = split_settings(settings)
    if problems:
        raise InputError(*problems)
    old, tables = opened[0], [file for file in opened if isinstance(file, Source)]
    if not isinstance(old, Record) or not files or len(tables) < len(files):
        raise InputError(Message("update.plan_then_tables"))
    record = with_answers(old, given)
    rules = rules_in_force(record, with_tables=True, is_update=True)
    transcripts = [read_transcript(table, rules) for table in tables]
    new = apply_transcripts(record, rules, transcripts, today, checked_matches(match))

    # A bad value would be missing from the new plan. Any other fault of the old one can wait.
    can_wait = [each for each in faults_of(old, new.reading, today) if each not in old.findings]
    findings = new.reading.findings
    if problems := [each for each in findings.problems if each not in can_wait]:
        raise InputError(*problems)
    record, changes, notes = new.record, new.changes, [*findings.notes, *can_wait]
    if totals != Totals():
        term = new.reading.checked_term()
        record, notes = totals.in_record(record, term), totals.notes(term, notes)
        changes = changes_between(old, read_record(old, today), record, read_record(record, today))
    return Update(record_text(record), tuple(changes), tuple(notes))
