"""`diligent kit`."""

from argparse import ArgumentParser


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
