"""`diligent update`."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from diligent.cli import DONE, print_exactly, sources
from diligent.cli.language import as_flags, shell_word
from diligent.record.loading import update
from diligent.report.changes import changes_text
from diligent.report.plan_json import update_json
from diligent.text.errors import InputError
from diligent.text.files import write_atomically
from diligent.text.messages import Message, in_file
from diligent.text.voice import Voice


def add_arguments(parser: ArgumentParser, voice: Voice) -> None:
    say = voice.say
    parser.add_argument("plan", metavar=say("update.plan_form"), help=say("update.plan"))
    parser.add_argument("--out", metavar=say("update.out_form"), help=say("update.out"))
    parser.add_argument(
        "--match", action="append", metavar=say("setting.match_form"), help=say("setting.match")
    )
    sources.add_objective(parser, voice)
    sources.add_arguments(parser, voice, "update.files")
    parser.set_defaults(run=update_plan)


def update_plan(arguments: Namespace) -> int:
    voice, out, names = arguments.voice, arguments.out, [arguments.plan, *arguments.files]
    if out is not None and os.path.lexists(out):  # it may be a plan, and so may well be an input
        raise InputError(Message("update.exists", in_file(out)))
    files = [sources.given(name, voice) for name in names]
    done = update(*files, match=arguments.match or (), **sources.settings(arguments))
    if out is not None:
        write_atomically(Path(out), done.text.encode(), overwrite=False)
    if arguments.json:
        print_exactly(update_json(done.changes, done.notes, as_flags))
    else:
        end = (
            voice.say("update.not_written")
            if out is None
            else voice.say("update.wrote", name=shell_word(out))
        )
        print(changes_text(done.changes, done.notes, voice), end, sep="\n\n")
    return DONE
