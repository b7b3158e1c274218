"""The files and rule flags of `plan`, `curve` and `update`. A flag is made from its setting."""

import sys
from argparse import ArgumentParser, Namespace, _ActionsContainer
from fractions import Fraction
from typing import Any

from diligent.cli.language import flag
from diligent.model.declaring import Setting, settings_of
from diligent.model.record import SECTIONS, SETTINGS
from diligent.model.row_rules import RowRules
from diligent.model.rules import Rules
from diligent.model.term import Term
from diligent.record.estimating import Totals
from diligent.record.files import NOT_SETTINGS, File
from diligent.record.loading import load
from diligent.sheets.limits import MAX_TABLE_BYTES
from diligent.text.reading import Source, read_bytes
from diligent.text.voice import Voice, entry

_FILE_ONLY = ("points", "convert")  # a whole table does not fit a flag


def add_arguments(parser: ArgumentParser, voice: Voice, files: str = "command.files") -> None:
    say = voice.say
    parser.add_argument("--json", action="store_true", help=say("command.json"))
    parser.add_argument("files", nargs="+", metavar=say("command.file_form"), help=say(files))
    for setting in *settings_of(Totals).values(), SETTINGS["school"]:
        add_flag(parser, setting, voice)
    for kind, title in (Rules, "command.rules"), (RowRules, "command.rows"):
        group = parser.add_argument_group(say(title), say("command.beats_file"))
        for setting in settings_of(kind).values():
            if setting.key not in _FILE_ONLY:
                add_flag(group, setting, voice)
    group = parser.add_argument_group(say("command.calendar"), say("command.beats_calendar"))
    for setting in *SECTIONS["calendar"].values(), NOT_SETTINGS["today"]:
        add_flag(group, setting, voice)


def add_objective(parser: ArgumentParser, voice: Voice) -> None:
    either = parser.add_mutually_exclusive_group()
    for key in "hours", "target":
        add_flag(either, SETTINGS[key], voice)
    add_flag(parser, SETTINGS["cutoff"], voice)


def add_flag(group: _ActionsContainer, setting: Setting, voice: Voice) -> None:
    key, default, say = setting.key, setting.default, voice.say
    name, text = flag(key), say(f"setting.{key}")
    default = Rules().pass_mark if key == "pass_mark" else default
    if isinstance(default, bool | str | Fraction):
        text = say("command.default", text=text, default=str(default).lower())
    if isinstance(default, bool):
        group.add_argument(name, nargs="?", const="true", choices=["true", "false"], help=text)
        off = say("command.switch_off", key=key)
        group.add_argument(
            flag(f"no_{key}"), dest=key, action="store_const", const="false", help=off
        )
        return
    kind = f"setting.{key}_form"
    form = say(kind) if entry(kind) else "|".join(setting.choices)
    if setting.kind == "rows":
        text = say("command.repeatable", text=text)
        group.add_argument(name, dest=key, action="append", metavar=form, help=text)
    else:
        group.add_argument(name, metavar=form, help=text)


def load_term(arguments: Namespace) -> Term:
    return load(*(given(name, arguments.voice) for name in arguments.files), **settings(arguments))


def settings(arguments: Namespace) -> dict[str, Any]:
    """Return the flags as keywords of `load`."""
    found = {key: getattr(arguments, key, None) for key in (*SETTINGS, *NOT_SETTINGS)}
    switches = (key for key, setting in SETTINGS.items() if setting.kind == "switch" and found[key])
    return found | {key: found[key] == "true" for key in switches}


def given(name: str, voice: Voice) -> File:
    """Return a file's name, or for - what standard input holds."""
    if name != "-":
        return name
    if sys.stdin and sys.stdin.isatty():
        from diligent.cli.solve import END  # a plan need not wait for the judge's modules

        print(voice.say("pdf.keyboard", keys=END), file=sys.stderr)
    return Source(voice.say("pdf.standard_input"), read_bytes(None, MAX_TABLE_BYTES), guarded=True)
