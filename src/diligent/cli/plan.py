"""`diligent plan`."""

import sys
from argparse import ArgumentParser, Namespace

from diligent.cli import ANSWER_IS_NO, DONE, sources


def add_arguments(parser: ArgumentParser) -> None:
    question = parser.add_mutually_exclusive_group()
    question.add_argument("--hours", metavar="H", help="the highest score within H hours")
    question.add_argument("--target", metavar="S", help="the fewest hours for a score of S")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--brief", action="store_true", help="skip the advice")
    sources.add_arguments(parser)
    parser.set_defaults(run=plan)


def plan(arguments: Namespace) -> int:
    from diligent.planner.advice import advise
    from diligent.planner.checks import Checks
    from diligent.planner.planning import Planner
    from diligent.report.plan_json import plan_json

    checks = Checks()
    target = None if arguments.target is None else checks.signed("--target", arguments.target)
    checks.finish()
    term = sources.load_term(arguments, arguments.hours)
    budget = term.hours if target is None else None
    planner = Planner(term)
    result = planner.answer(budget, target)
    advice = advise(planner, result, budget, target) if result and not arguments.brief else None
    sys.stdout.write(
        plan_json(result, advice, budget is not None) if arguments.json else f"{result}\n"
    )
    return DONE if result else ANSWER_IS_NO
