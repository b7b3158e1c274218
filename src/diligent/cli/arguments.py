"""The argument parser. Each command adds its own arguments, and imports its work when run."""

from argparse import ArgumentParser

from diligent import __version__
from diligent.cli import init, kit, plan, solve


def parser() -> ArgumentParser:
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
        ("plan", "find the best plan for real courses and contests", plan.add_arguments),
        ("init", "write a plan file or a table to fill in", init.add_arguments),
        ("kit", "make and check test data for the contest problem", kit.add_arguments),
    ]:
        add_arguments(
            commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        )
    return top
