"""Runs the reader of a workbook or a PDF in a child process, with limits on time and memory.

On a damaged file calamine or PDFium can abort, which Python cannot catch.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any, NamedTuple

from diligent.sheets.limits import MAX_READING_MEMORY, MAX_READING_SECONDS
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place


class Reader(NamedTuple):
    """A function of a file's bytes, and what to say if it runs out of time or memory, or dies."""

    function: str  # as "module:name", so that only the process which calls it loads its library
    slow: str
    large: Message
    damaged: str

    def read(self, data: bytes, place: Place, *, in_child: bool) -> Any:
        """Return what the function does. Its errors are given the file's `place`."""
        try:
            return self._in_child(data) if in_child else resolve_name(self.function)(data)
        except InputError as error:
            raise InputError(*(problem.at(place) for problem in error.problems)) from None
        except ImportError as error:
            raise InputError(Message("file.no_library", place, name=error.name)) from None

    def _in_child(self, data: bytes) -> Any:
        command, environment = module_command(__name__)
        try:
            done = subprocess.run(
                [*command, self.function],
                input=data,
                capture_output=True,
                timeout=MAX_READING_SECONDS,
                env=environment,
            )
        except subprocess.TimeoutExpired:
            raise InputError(Message(self.slow, limit=MAX_READING_SECONDS)) from None
        if done.returncode:
            is_large = b"memory" in done.stderr.lower()
            raise InputError(self.large if is_large else Message(self.damaged))
        if isinstance(result := pickle.loads(done.stdout), Exception):
            raise result
        return result


def module_command(name: str) -> tuple[list[str], dict[str, str]]:
    """Return the command and the environment that run one of our modules with this very Python."""
    paths = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    return [sys.executable, "-P", "-m", name], os.environ | paths


def limit_memory(most: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most, most))


if __name__ == "__main__":
    limit_memory(MAX_READING_MEMORY)
    try:
        outcome = resolve_name(sys.argv[1])(sys.stdin.buffer.read())
    except (InputError, ImportError) as refusal:
        outcome = refusal
    pickle.dump(outcome, sys.stdout.buffer)
