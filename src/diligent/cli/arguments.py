"""The argument parser. Each command adds its own arguments, and imports its work when run."""

from argparse import ArgumentParser, Namespace

from diligent import __version__
from diligent.cli import init, kit, plan, solve
from diligent.text.errors import printable


def parse(words: list[str]) -> Namespace:
    parser = _parser()
    arguments, others = parser.parse_known_args(words)
    # Files may come after flags too, which argparse does not allow under a subcommand.
    if hasattr(arguments, "files") and not any(word.startswith("-") for word in others):
        arguments.files += others
    elif others:
        parser.error(f"unrecognized arguments: {printable(' '.join(others))}")
    return arguments


def _parser() -> ArgumentParser:
    # Abbreviations would become promises, and a new flag would break them.
    top = ArgumentParser(
        prog="diligent",
        description="Find the highest score that limited hours can buy, and the plan behind it.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"diligent {__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary, add_arguments in [
        ("solve", "answer a file in the contest's format", solve.add_arguments),
        ("plan", "find the best plan for real courses and contests", plan.add_plan_arguments),
        ("curve", "draw the best score against hours", plan.add_curve_arguments),
        ("init", "write a plan file or a table to fill in", init.add_arguments),
        ("kit", "make and check test data for the contest problem", kit.add_arguments),
    ]:
        add_arguments(
            commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        )
    return top
