"""Several files and settings, made into one term."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from diligent.model.declaring import with_changes
from diligent.model.record import Record
from diligent.model.term import Term
from diligent.record.combining import combined
from diligent.record.files import File, open_files, split_settings
from diligent.record.terms import Reading, read_with, term_for, with_questions_put
from diligent.schools.overlay import rules_in_force
from diligent.text.errors import InputError
from diligent.text.messages import Step
from diligent.text.reading import Source
from diligent.transcripts.row_filters import RowFilters


def load(*files: File, **settings: object) -> Term:
    """Read plan files and tables, in order, as one term. Each is a path, or (name, contents).

    `hours`, `target` or any key of `[rules]` or `[calendar]` beats the files' own, and those beat
    the `school`'s. `except` is spelt `except_`, and `today` stands in for the computer's date.
    """
    opened, problems = open_files(files)
    given, today = split_settings(settings)
    record = combined([file for file in opened if isinstance(file, Record)], given)
    if problems:  # with a file missing, any problem beyond those of values could be a false one
        raise InputError(*problems, *record.findings.problems)
    if all(isinstance(file, Record) for file in opened):
        return term_for(record, today)
    steps = (f.files[0] if isinstance(f, Record) else Step("file", f.name) for f in opened)
    return _with_tables(replace(record, files=tuple(steps)), opened, today).checked_term()


def _with_tables(record: Record, files: Sequence[Record | Source], today: date | None) -> Reading:
    # Plan files alone need not wait for these imports.
    from diligent.record.updating import apply_transcripts
    from diligent.transcripts.doubts import doubts
    from diligent.transcripts.selection import select
    from diligent.transcripts.transcript import read_transcript

    rules = rules_in_force(record, with_tables=True)
    transcripts = [read_transcript(file, rules) for file in files if isinstance(file, Source)]
    findings = [finding for transcript in transcripts for finding in transcript.findings]
    if not all(transcript.tables for transcript in transcripts):
        found = with_questions_put([*record.findings, *rules.findings, *findings], rules)
        return Reading(None, rules, [], found)
    if any(entry.imported for entry in record.courses):  # so the tables are newer transcripts
        return apply_transcripts(record, rules, transcripts, today).reading

    filters = RowFilters(rules, record, [t for each in transcripts for t in each.tables])
    selection = select(transcripts, record, rules, filters, today)
    typed, read = iter(record.courses), iter(selection.courses)
    courses = [
        entry
        for file in files
        for entry in (islice(typed, len(file.courses)) if isinstance(file, Record) else next(read))
    ]
    record = replace(record, courses=tuple(courses), contests=record.contests + selection.contests)
    filters.groups += selection.groups
    reading = read_with(
        record, today, rules, filters, selection.rows, findings + list(selection.findings)
    )
    if not (term := reading.term):
        return reading
    notes = doubts(transcripts, selection.rows, reading.counted, rules, filters, reading.findings)
    return reading._replace(term=with_changes(term, notes=(*term.notes, *notes)))
