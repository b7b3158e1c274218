"""The `diligent` command: arguments, exit codes and errors. No logic lives here."""

import io
import sys

from diligent.cli.streams import Unfailing, silence
from diligent.text.errors import InputError

DONE = 0
ANSWER_IS_NO = 1
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141  # as if ended by SIGPIPE


def main() -> int:
    errors = sys.stderr
    sys.stderr = Unfailing(errors)
    try:
        return _exit_code()
    finally:
        sys.stderr = errors


def _exit_code() -> int:
    if sys.stdout is None:
        if sys.argv[1:2] != ["app"]:
            return _refuse(_error("command.output_closed"))
        sys.stdout = Unfailing(None)  # a shortcut on Windows may start the app with no console
    try:
        try:
            code = _run(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except InputError as error:
        return _refuse(error)
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        pass  # it is told below, once the traceback has let go of the memory
    except OSError as error:
        silence(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        return _refuse(_error("command.output_failed", reason=str(error)))
    else:
        return code
    return _refuse(_error("command.out_of_memory"))


def _error(kind: str, **values: str) -> InputError:
    from diligent.text.messages import Message

    return InputError(Message(kind, (), **values))


def _refuse(error: InputError) -> int:
    from diligent.cli.arguments import FOR_CONTESTS
    from diligent.cli.language import voice_for
    from diligent.cli.problems import explained

    words = sys.argv[1:]
    voice = voice_for(["--lang=en"] if words and words[0] in FOR_CONTESTS else words)
    print(f"diligent: {explained(error, words, voice)}", file=sys.stderr)
    return BAD_INPUT


def print_exactly(text: str) -> None:
    """Print as UTF-8 with line feeds, whatever the code page and the system's line ends."""
    sys.stdout.buffer.write(text.encode())


def _run(words: list[str]) -> int:
    # A bare `solve [FILE]` goes round argparse, whose import takes as long as the solving.
    if words[:1] == ["solve"] and len(words) <= 2 and not words[-1].startswith("-"):
        from diligent.cli.solve import solve

        return solve(words[1]) if words[1:] else solve()

    _collect_seldom()
    from diligent.cli.arguments import parse
    from diligent.cli.wildcards import expanded

    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may lie outside the code page
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = parse(words)
    if hasattr(arguments, "files"):
        arguments.files = expanded(arguments.files)
    code: int = arguments.run(arguments)
    return code


def _collect_seldom() -> None:
    """Spare the garbage collector. Importing, reading and solving make many objects, few cycles."""
    import atexit
    import gc

    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # or Python would go through them all once more as it ends
