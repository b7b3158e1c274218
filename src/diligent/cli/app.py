"""`diligent app`."""

import os
import signal
import sys
import webbrowser
from argparse import ArgumentParser, Namespace
from base64 import b64encode
from pathlib import Path
from threading import Thread

from diligent.app.server import USUAL_PORT, Server
from diligent.app.shared_rules import rules_named
from diligent.app.shell import MAX_FILES_BYTES
from diligent.cli import DONE
from diligent.cli.plan import check_page
from diligent.text.errors import InputError
from diligent.text.files import write_atomically
from diligent.text.messages import Message
from diligent.text.reading import read_bytes, within_limit
from diligent.text.voice import Voice


def add_arguments(parser: ArgumentParser, voice: Voice) -> None:
    say, file = voice.say, voice.say("command.file_form")
    parser.add_argument("files", nargs="*", metavar=file, help=say("serving.files"))
    parser.add_argument("--port", type=int, metavar="N", help=say("serving.port", port=USUAL_PORT))
    parser.add_argument("--no-browser", action="store_true", help=say("serving.no_browser"))
    parser.add_argument("--site", metavar=say("serving.folder_form"), help=say("serving.site"))
    parser.add_argument("--build", metavar=file, help=say("serving.build"))
    parser.add_argument("--school", metavar=say("serving.school_form"), help=say("serving.school"))
    parser.set_defaults(run=_run)


def _run(arguments: Namespace) -> int:
    rules = "" if arguments.school is None else rules_named(arguments.school)
    is_serving = arguments.build is None and arguments.site is None
    return (_serve if is_serving else _build)(arguments, rules)


def _build(arguments: Namespace, rules: str) -> int:
    from diligent.app.packing import one_file, pieces, site

    voice: Voice = arguments.voice
    if arguments.files or arguments.port is not None:
        raise InputError(Message("serving.build_alone"))
    check_page(arguments.build, [arguments.school] if arguments.school else [], "--build")
    if arguments.site is not None:
        site.check_folder(Path(arguments.site))
    packed = pieces.pack(lambda step: print(voice.tell(step), file=sys.stderr))
    if arguments.site is not None:
        site.write_site(Path(arguments.site), site.site(packed, rules))
        print(voice.say("command.wrote", name=arguments.site))
    if arguments.build is not None:
        page = one_file.one_file(packed, rules)
        write_atomically(Path(arguments.build), page.encode(), overwrite=True)
        print(voice.say("command.wrote", name=arguments.build))
    return DONE


def _serve(arguments: Namespace, rules: str) -> int:
    voice: Voice = arguments.voice
    contents = [read_bytes(name, MAX_FILES_BYTES) for name in arguments.files]
    within_limit(b"".join(contents), ", ".join(arguments.files), MAX_FILES_BYTES)
    files = [
        {"name": os.path.basename(name), "data": b64encode(data).decode()}
        for name, data in zip(arguments.files, contents, strict=True)
    ]
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the engines are ended too
    with _listening(arguments, files, rules) as server:
        print(voice.say("serving.at", address=server.address), flush=True)
        if not arguments.no_browser:
            # A browser that runs in the terminal would not return until it is closed.
            Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()
    return DONE


def _listening(arguments: Namespace, files: list[dict[str, str]], rules: str) -> Server:
    port = USUAL_PORT if arguments.port is None else arguments.port
    try:
        return Server(port, arguments.lang, files, rules)
    except (OSError, OverflowError):
        if arguments.port is not None:
            raise InputError(Message("serving.no_port", port=port)) from None
    print(arguments.voice.say("serving.other_port", port=port), file=sys.stderr)
    return Server(0, arguments.lang, files, rules)
