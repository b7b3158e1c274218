"""`diligent curve`."""

from argparse import ArgumentParser, Namespace

from diligent.cli import ANSWER_IS_NO, DONE, print_exactly, sources
from diligent.cli.language import as_flags
from diligent.model import values
from diligent.model.checks import argument
from diligent.model.results import NoPlan
from diligent.model.term import PlanRequest
from diligent.planning.curve import curve_for
from diligent.planning.planner import Planner
from diligent.report.progress import Working
from diligent.report.wording import Answer
from diligent.text.voice import Voice


def add_arguments(parser: ArgumentParser, voice: Voice) -> None:
    say = voice.say
    parser.add_argument("--step", metavar=say("setting.hours_form"), help=say("command.step"))
    sources.add_arguments(parser, voice)
    parser.set_defaults(run=curve)


def curve(arguments: Namespace) -> int:
    voice, step = arguments.voice, argument(values.positive, "step", arguments.step)
    with Working(voice.say("command.planning")) as working:
        planner = Planner(sources.load_term(arguments))
        found = curve_for(planner, step, working.stage(voice.say("command.drawing")))
    shown = found if isinstance(found, NoPlan) else found.best
    if arguments.json:
        from diligent.report.plan_json import curve_json, plan_json

        print_exactly(
            curve_json(found, as_flags) if found else plan_json(shown, None, False, as_flags)
        )
    else:
        from diligent.report.terminal import show_curve, show_plan

        answer = Answer(planner.term, PlanRequest(), shown, None, voice)
        if found:
            show_curve(answer, found.points)
        else:
            show_plan(answer)
    return DONE if found else ANSWER_IS_NO
