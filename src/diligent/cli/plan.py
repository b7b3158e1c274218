"""`diligent plan` and `diligent curve`."""

import os
import sys
from argparse import ArgumentParser, Namespace

from diligent.cli import ANSWER_IS_NO, DONE, print_exactly, sources
from diligent.text.errors import InputError, printable


def add_plan_arguments(parser: ArgumentParser) -> None:
    question = parser.add_mutually_exclusive_group()
    question.add_argument("--hours", metavar="H", help="the highest score within H hours")
    question.add_argument("--target", metavar="S", help="the fewest hours for a score of S")
    parser.add_argument("--brief", action="store_true", help="skip the advice")
    parser.add_argument("--html", metavar="PAGE", help="also write a page to explore")
    _add_shared_arguments(parser)
    parser.set_defaults(run=plan)


def add_curve_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--step", metavar="H", help="hours between points (default: about 50 points)"
    )
    _add_shared_arguments(parser)
    parser.set_defaults(run=curve)


def _add_shared_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "--lang", choices=["en", "zh"], default="en", help="of the text and the page (default en)"
    )
    sources.add_arguments(parser)


def plan(arguments: Namespace) -> int:
    from diligent.planner.advice import advise
    from diligent.planner.checks import Checks
    from diligent.planner.planning import Planner
    from diligent.report.progress import Working
    from diligent.report.wording import Answer

    checks = Checks()
    target = None if arguments.target is None else checks.signed("--target", arguments.target)
    with checks:
        _check_page(arguments.html, arguments.files)
    checks.finish()
    with Working("Finding the best plan") as working:
        planner = Planner(sources.load_term(arguments, arguments.hours))
        budget = planner.term.hours if target is None else None
        result, advice = planner.answer(budget, target), None
        if result and not arguments.brief:
            advice = advise(planner, result, budget, target, working.stage("Weighing contests"))
        answer = Answer(planner, budget, target, result, advice, arguments.lang)
        if arguments.html is not None and answer.plan:
            from pathlib import Path

            from diligent.report.page import page_html
            from diligent.text.files import write_atomically

            page = page_html(answer, working.stage("Planning for the slider"))
            write_atomically(Path(arguments.html), page.encode(), overwrite=True)

    if arguments.json:
        from diligent.report.plan_json import plan_json

        print_exactly(plan_json(result, advice, budget is not None))
    else:
        from diligent.report.terminal import plan_text

        sys.stdout.write(plan_text(answer))
    if arguments.html is not None:
        sys.stdout.flush()
        done = "Wrote {}." if answer.plan else "No plan passes, so {} was not written."
        print(done.format(printable(arguments.html)), file=sys.stderr)
    return DONE if result else ANSWER_IS_NO


def curve(arguments: Namespace) -> int:
    from dataclasses import replace

    from diligent.planner.checks import Checks
    from diligent.planner.curve import budgets, scores
    from diligent.planner.planning import Planner
    from diligent.report.progress import Working
    from diligent.report.wording import Answer

    checks = Checks()
    step = None if arguments.step is None else checks.positive("--step", arguments.step)
    checks.finish()
    with Working("Finding the highest score") as working:
        planner = Planner(sources.load_term(arguments))
        best = planner.within(None) or planner.answer(None, None)
        best = replace(best, left_out=planner.term.left_out)  # which prizes count varies
        hours = budgets(best.hours, step) if best else []
        points = list(zip(hours, scores(planner, hours, working.stage("Drawing")), strict=True))
    answer = Answer(planner, None, None, best, language=arguments.lang)
    if arguments.json:
        from diligent.report.plan_json import curve_json, plan_json

        print_exactly(curve_json(points, best) if best else plan_json(best, None, False))
    else:
        from diligent.report.terminal import curve_text, plan_text

        sys.stdout.write(curve_text(answer, points) if best else plan_text(answer))
    return DONE if best else ANSWER_IS_NO


def _check_page(page: str | None, inputs: list[str]) -> None:
    """An earlier page may be replaced, but nothing else."""
    if page is None or not os.path.isfile(page):
        return
    if any(os.path.exists(name) and os.path.samefile(name, page) for name in inputs):
        raise InputError(f"{printable(page)}: this is an input; give --html another name")
    if not page.lower().endswith((".html", ".htm")) and os.path.getsize(page):
        raise InputError(f"{printable(page)}: this exists and is no page; give --html another name")
