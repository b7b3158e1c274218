"""`diligent plan`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from diligent.cli import ANSWER_IS_NO, DONE, print_exactly, sources
from diligent.cli.language import as_flags
from diligent.model import grading
from diligent.model.checks import Checks, argument
from diligent.planning import answers
from diligent.planning.advice import with_advice
from diligent.planning.planner import Planner, deadline_after
from diligent.report.progress import Working
from diligent.report.wording import Answer
from diligent.text.errors import InputError
from diligent.text.messages import Message, in_file
from diligent.text.voice import Voice, as_labels

SECONDS_FOR_EXTRAS = 60  # the advice and the page, where no time limit is given


def add_arguments(parser: ArgumentParser, voice: Voice) -> None:
    say = voice.say
    sources.add_objective(parser, voice)
    parser.add_argument("--brief", action="store_true", help=say("command.brief"))
    parser.add_argument(
        "--time-limit", metavar=say("command.seconds_form"), help=say("command.time_limit")
    )
    parser.add_argument("--html", metavar=say("command.file_form"), help=say("command.html"))
    parser.add_argument("--ics", metavar=say("command.file_form"), help=say("command.ics"))
    sources.add_arguments(parser, voice)
    parser.set_defaults(run=plan)


def plan(arguments: Namespace) -> int:
    voice, checks = arguments.voice, Checks()
    with checks:
        target = argument(grading.score, "target", arguments.target)
    with checks:
        deadline = deadline_after(arguments.time_limit)
    with checks:
        check_page(arguments.html, arguments.files, "--html")
    with checks:
        _check_calendar_file(arguments.ics, arguments.files, arguments.html)
    checks.finish()
    with Working(voice.say("command.planning")) as working:
        # A program that reads JSON expects a proved answer, unless it has set a time limit.
        lenient = deadline is not None or not arguments.json
        planner = Planner(sources.load_term(arguments), lenient, deadline)
        if arguments.ics is not None and not planner.term.calendar:
            raise InputError(Message("command.ics_needs_calendar"))
        request = planner.term.request(target=target)
        result, advice = answers.answer(planner, request), None
        if lenient and deadline is None:
            planner.deadline = deadline_after(SECONDS_FOR_EXTRAS)
        if result and not arguments.brief:
            advising = working.stage(voice.say("command.advising"))
            result, advice = with_advice(planner, result, request, advising)
        answer = Answer(planner.term, request, result, advice, voice)
        if arguments.html is not None and answer.plan:
            from diligent.planning.curve import explore
            from diligent.report.page import page_html

            drawing = working.stage(voice.say("command.drawing"))
            # A page is passed on to people who never ran the command.
            shared = replace(answer, voice=Voice(voice.language, as_labels(voice.language)))
            explored = explore(planner, request, result, drawing)
            _write(arguments.html, page_html(shared, explored).encode())
        # An earlier schedule gives way only to a plan that does what was asked.
        has_schedule = bool(result or (answer.plan and not os.path.exists(arguments.ics or "")))
        if arguments.ics is not None and answer.plan and has_schedule:
            from diligent.report.calendar_file import calendar_file

            _write(arguments.ics, calendar_file(answer.plan, answer.term, voice))

    if arguments.json:
        from diligent.report.plan_json import plan_json

        print_exactly(plan_json(result, advice, request.budget is not None, as_flags))
    else:
        from diligent.report.terminal import show_plan

        show_plan(answer)
    if arguments.html is not None:
        _tell(voice, "command.wrote" if answer.plan else "command.not_written", arguments.html)
    if arguments.ics is not None:
        _tell(voice, "command.wrote" if has_schedule else "command.no_schedule", arguments.ics)
    return DONE if result else ANSWER_IS_NO


def _write(name: str, data: bytes) -> None:
    from pathlib import Path

    from diligent.text.files import write_atomically

    write_atomically(Path(name), data, overwrite=True)


def _tell(voice: Voice, kind: str, name: str) -> None:
    sys.stdout.flush()
    print(voice.say(kind, name=name), file=sys.stderr)


def check_page(page: str | None, inputs: list[str], flag: str) -> None:
    """Refuse to replace any file but an earlier page."""
    if page is None or not os.path.isfile(page):
        return
    _check_no_input(page, inputs, flag)
    if not page.lower().endswith((".html", ".htm")) and os.path.getsize(page):
        raise InputError(Message("command.no_page", in_file(page), flag=flag))


def _check_calendar_file(name: str | None, inputs: list[str], page: str | None) -> None:
    """Refuse to replace any file but an earlier schedule, such as the student's own calendar."""
    if name is None:
        return
    if page is not None and os.path.realpath(page) == os.path.realpath(name):
        raise InputError(Message("command.one_name_for_two", in_file(name)))
    if os.path.isfile(name):
        from diligent.report.calendar_file import is_replaceable

        _check_no_input(name, inputs, "--ics")
        if not is_replaceable(name):
            raise InputError(Message("command.no_calendar_file", in_file(name)))


def _check_no_input(output: str, inputs: list[str], flag: str) -> None:
    if any(os.path.exists(name) and os.path.samefile(name, output) for name in inputs):
        raise InputError(Message("command.page_is_input", in_file(output), flag=flag))
