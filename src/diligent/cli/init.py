"""`diligent init`."""

from argparse import ArgumentParser, Namespace
from datetime import date, timedelta
from pathlib import Path

from diligent.cli import DONE, sources
from diligent.cli.language import shell_word
from diligent.model.checks import argument
from diligent.model.record import SETTINGS, school_name
from diligent.record.combining import given_outright
from diligent.record.files import has_extension, source_of
from diligent.schools.listing import school
from diligent.schools.overlay import rules_in_force
from diligent.schools.starter import starter
from diligent.sheets.limits import MAX_TABLE_BYTES
from diligent.sheets.writing import as_csv, as_workbook
from diligent.text.errors import InputError
from diligent.text.files import write_atomically
from diligent.text.messages import Message, in_file
from diligent.text.voice import Voice
from diligent.transcripts import template

_DAYS_AHEAD = {"day_off": 7, "contest": 21, "exam": 28}  # the starter's dates are always to come


def add_arguments(parser: ArgumentParser, voice: Voice) -> None:
    say, file = voice.say, voice.say("command.file_form")
    parser.add_argument("file", nargs="?", metavar=file, help=say("command.init_file"))
    parser.add_argument("--from", dest="transcript", metavar=file, help=say("command.from"))
    name = say("setting.school_form")
    parser.add_argument("--school", metavar=name, help=say("command.init_school"))
    sources.add_flag(parser, SETTINGS["column"], voice)
    parser.set_defaults(run=init)


def init(arguments: Namespace) -> int:
    copied = arguments.transcript is not None
    file = arguments.file or ("plan.xlsx" if copied else "plan.toml")
    write_atomically(Path(file), _contents(file, arguments), overwrite=False)
    done = "command.wrote_copy" if copied else "command.wrote_starter"
    print(arguments.voice.say("school.wrote" if arguments.school else done, name=shell_word(file)))
    return DONE


def _contents(file: str, arguments: Namespace) -> bytes:
    voice: Voice = arguments.voice
    copied = arguments.transcript is not None
    if arguments.column and not copied:
        raise InputError(Message("command.column_alone"))
    if name := argument(school_name, "school", arguments.school):
        if copied or not has_extension(file, ".toml"):
            raise InputError(Message("school.only_toml", in_file(file)))
        return starter(school(name), voice).encode()
    if has_extension(file, ".toml") and not copied:
        days = {gap: str(date.today() + timedelta(ahead)) for gap, ahead in _DAYS_AHEAD.items()}
        return voice.say("starter.plan_file", **days).encode()
    if not has_extension(file, ".xlsx", ".csv"):
        kinds = "command.init_from_kinds" if copied else "command.init_kinds"
        raise InputError(Message(kinds, in_file(file)))
    if copied:
        column = argument(SETTINGS["column"].check, "column", arguments.column)
        rules = rules_in_force(given_outright({"column": column}), with_tables=True)
        book = template.from_transcript(
            source_of(sources.given(arguments.transcript, voice), MAX_TABLE_BYTES), rules, voice
        )
    else:
        book = template.example(voice)
    return as_csv(book) if has_extension(file, ".csv") else as_workbook(book)
