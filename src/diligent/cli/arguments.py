"""The argument parser. Only the chosen command's arguments are built, so that it starts quickly."""

from argparse import ArgumentParser, HelpFormatter, Namespace
from importlib import import_module

from diligent import __version__
from diligent.text.errors import printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.text.voice import Voice

# Each is a module of this package.
COMMANDS = ("app", "solve", "plan", "curve", "update", "init", "schools", "kit")
FOR_CONTESTS = ("solve", "kit")  # these speak only English, and do without the catalogue


def parse(words: list[str]) -> Namespace:
    if words and words[0] in FOR_CONTESTS:
        # Abbreviations would become promises, and a new flag would break them.
        parser = ArgumentParser(prog=f"diligent {words[0]}", allow_abbrev=False)
        import_module(f"diligent.cli.{words[0]}").add_arguments(parser)
        return _parsed(parser, words[1:], "unrecognized arguments: %s")

    from diligent.cli.language import argparse_speaking, voice_for

    voice = voice_for(words)
    with argparse_speaking(voice):
        return _parsed(_parser(words[:1], voice), words, voice.say("argparse.unrecognized"))


def _parsed(parser: ArgumentParser, words: list[str], unrecognized: str) -> Namespace:
    arguments, others = parser.parse_known_args(words)
    # Files may come after flags too, which argparse does not allow under a subcommand.
    if hasattr(arguments, "files") and not any(w.startswith("-") and w != "-" for w in others):
        arguments.files += others
    elif others:
        parser.error(unrecognized % printable(" ".join(others)))
    return arguments


def _parser(chosen: list[str], voice: "Voice") -> ArgumentParser:
    from diligent.cli.language import WideHelp
    from diligent.text.voice import LANGUAGES

    say, layout = voice.say, HelpFormatter if voice.language == "en" else WideHelp
    top = ArgumentParser(
        "diligent", description=say("command.diligent"), formatter_class=layout, allow_abbrev=False
    )
    version = f"diligent {__version__}"
    top.add_argument("--version", action="version", version=version, help=say("command.version"))
    commands = top.add_subparsers(title=say("command.commands"), metavar="COMMAND", required=True)
    for name in COMMANDS:
        summary = say(f"command.{name}")
        parser = commands.add_parser(
            name, help=summary, description=summary, formatter_class=layout, allow_abbrev=False
        )
        if name in chosen:
            parser.add_argument("--lang", choices=LANGUAGES, help=say("command.lang"))
            parser.set_defaults(voice=voice)
            import_module(f"diligent.cli.{name}").add_arguments(parser, voice)
    return top
