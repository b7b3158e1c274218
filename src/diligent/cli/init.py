"""`diligent init`."""

from argparse import ArgumentParser, Namespace

from diligent.cli import DONE
from diligent.text.errors import printable


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", default="plan.toml", metavar="FILE", help="default: plan.toml"
    )
    parser.set_defaults(run=init)


def init(arguments: Namespace) -> int:
    import shlex
    from importlib.resources import files
    from pathlib import Path

    from diligent.text.files import write_atomically

    starter = files("diligent.planner").joinpath("starter.toml").read_bytes()
    write_atomically(Path(arguments.file), starter, overwrite=False)
    name = printable(shlex.quote(arguments.file))
    print(f"Wrote {name}. Put in your own courses, then run: diligent plan {name}")
    return DONE
