"""The files and rule flags that `plan` and `curve` share."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from diligent.text.errors import InputError, printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.planner import Term
    from diligent.planner.checks import ProblemsError

_RULES = {
    "pass_mark": ("MARK", "the mark that every open course must reach (default 60)"),
    "max_contests": ("N", "at most this many contests count"),
    "bonus_cap": ("POINTS", "the most that bonuses add"),
    "mean_factor": ("FACTOR", "multiplies the mean (default 1)"),
    "base_score": ("POINTS", "fixed points outside the cap (default 0)"),
    "pace": ("FACTOR", "multiplies assumed hours (default 1)"),
}
_ROW_RULES = {
    "unmarked": ("open|omit", "what to do with a row that has no mark (default omit)"),
    "retakes": ("best|last|first|all", "which attempt at a course counts"),
    "retake_mark": ("MARK", "cut every later attempt to this mark"),
}
_REPEATABLE = {
    "only": ("HEADER=VALUE", "count only such rows, as in 课程性质=必修"),
    "exclude": ("HEADER=VALUE", "leave out such rows"),
    "grade": ("WORD=MARK", "the mark for a grade, as in 优秀=95 or A-=87"),
    "repeats": ("NAME", "a course taken anew each term: each of its rows counts"),
    "column": ("mark=HEADER", "the column of the mark, name, credits or code"),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="plan files and spreadsheets, read in order"
    )
    rules = parser.add_argument_group("rules", "Each beats the same key under [rules] in a file.")
    for key, (metavar, summary) in _RULES.items():
        rules.add_argument("--" + key.replace("_", "-"), metavar=metavar, help=summary)
    rules.add_argument(
        "--interpolate",
        nargs="?",
        const="true",
        choices=["true", "false"],
        help="whether whole marks between study points are aims (default true)",
    )
    rules.add_argument(
        "--no-interpolate",
        dest="interpolate",
        action="store_const",
        const="false",
        help="the same as --interpolate false",
    )
    rows = parser.add_argument_group("which rows count", "Each is also a key under [rules].")
    for key, (metavar, summary) in _REPEATABLE.items():
        rows.add_argument(
            f"--{key}", action="append", metavar=metavar, help=f"{summary}; repeatable"
        )
    for key, (metavar, summary) in _ROW_RULES.items():
        rows.add_argument("--" + key.replace("_", "-"), metavar=metavar, help=summary)


def load_term(arguments: Namespace, hours: str | None = None) -> Term:
    from diligent.planner import load
    from diligent.planner.checks import ProblemsError

    settings = {key: getattr(arguments, key) for key in _RULES | _ROW_RULES | _REPEATABLE}
    settings["grades"] = settings.pop("grade")
    interpolate = arguments.interpolate and arguments.interpolate == "true"
    try:
        return load(*arguments.files, hours=hours, interpolate=interpolate, **settings)
    except ProblemsError as error:
        raise with_command(error, arguments) from None


def with_command(error: ProblemsError, arguments: Namespace) -> InputError:
    """The same problems and, if flags would answer some, the command to run again."""
    from diligent.planner.tables.findings import Question, shell_word

    flags = [
        flag for found in error.problems if isinstance(found, Question) for flag in found.flags
    ]
    if not flags:
        return error
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    for flag, value in reversed(dict.fromkeys(flags)):
        if value not in (getattr(arguments, flag[2:], None) or ()):
            words[end:end] = [f"{flag}={value}"] if value.startswith("-") else [flag, value]
    command = printable(" ".join(map(shell_word, ["diligent", *words])))
    return InputError(f"{error}\nPut in your own answers, and run again:\n  {command}")
