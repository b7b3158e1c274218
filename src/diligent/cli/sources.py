"""The files and rule flags that `plan` and `curve` share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.planner import Term

_RULES = {
    "pass_mark": ("MARK", "the mark that every open course must reach (default 60)"),
    "max_contests": ("N", "at most this many contests count"),
    "bonus_cap": ("POINTS", "the most that bonuses add"),
    "mean_factor": ("FACTOR", "multiplies the mean (default 1)"),
    "base_score": ("POINTS", "fixed points outside the cap (default 0)"),
    "pace": ("FACTOR", "multiplies assumed hours (default 1)"),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="plan files, read in order")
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


def load_term(arguments: Namespace, hours: str | None = None) -> Term:
    from diligent.planner import load

    settings = {key: getattr(arguments, key) for key in _RULES}
    interpolate = arguments.interpolate and arguments.interpolate == "true"
    return load(*arguments.files, hours=hours, interpolate=interpolate, **settings)
