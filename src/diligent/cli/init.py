"""`diligent init`."""

from argparse import ArgumentParser, Namespace

from diligent.cli import DONE, sources
from diligent.text.errors import InputError, printable


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a .toml, .xlsx or .csv file (default: plan.toml, or plan.xlsx with --from)",
    )
    parser.add_argument(
        "--from", dest="transcript", metavar="TRANSCRIPT", help="fill the table with its courses"
    )
    parser.add_argument(
        "--column",
        action="append",
        metavar="mark=HEADER",
        help="the transcript's column of the mark, name, credits or code; repeatable",
    )
    parser.set_defaults(run=init)


def init(arguments: Namespace) -> int:
    from pathlib import Path

    from diligent.planner.tables.findings import shell_word
    from diligent.text.files import write_atomically

    copied = arguments.transcript is not None
    file = arguments.file or ("plan.xlsx" if copied else "plan.toml")
    write_atomically(Path(file), _contents(file, arguments), overwrite=False)
    name = printable(shell_word(file))
    if copied:
        print(
            f"Wrote {name}. For each course that you are taking, set its Status (状态) to open and "
            "put in the mark with no more study; then a target and its hours, if you can.\n"
            f"With the flags that the transcript needs, such as --only, run: diligent plan {name}"
        )
    else:
        print(f"Wrote {name}. Put in your own courses, then run: diligent plan {name}")
    return DONE


def _contents(file: str, arguments: Namespace) -> bytes:
    from importlib.resources import files

    from diligent.planner.checks import ProblemsError
    from diligent.planner.tables import has_extension, template, writing

    copied = arguments.transcript is not None
    if arguments.column and not copied:
        raise InputError("--column names a column of the transcript; add --from TRANSCRIPT")
    if has_extension(file, ".toml") and not copied:
        return files("diligent.planner").joinpath("starter.toml").read_bytes()
    if not has_extension(file, ".xlsx", ".csv"):
        kinds = (
            "with --from, init writes .xlsx or .csv"
            if copied
            else "init writes .toml, .xlsx or .csv"
        )
        raise InputError(f"{printable(file)}: {kinds}; end the name with one of them")
    try:
        table = (
            template.from_transcript(arguments.transcript, arguments.column or ())
            if copied
            else template.example()
        )
    except ProblemsError as error:
        raise sources.with_command(error, arguments) from None
    return writing.as_csv(table) if has_extension(file, ".csv") else writing.as_workbook(table)
