"""Runs the program under test once, with limits on its time and its output."""

import errno
import os
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from tempfile import TemporaryFile
from threading import Thread
from time import monotonic
from typing import IO

from diligent.kit.processes import end_group, ending_strays, signals_deferred
from diligent.text.errors import InputError, printable

MAX_OUTPUT = 1 << 20  # A right output is under a thousandth of this.
_POLL_SECONDS = 0.005
_SCRIPT_ENDINGS = (".jar", ".java", ".js", ".lua", ".php", ".pl", ".py", ".rb", ".sh")


@dataclass(frozen=True, slots=True)
class Run:
    code: int | None  # None if it had to be stopped; below 0 for a signal
    output: bytes
    errors: bytes  # the end of its standard error

    @property
    def flooded(self) -> bool:
        return len(self.output) >= MAX_OUTPUT


def run(command: Sequence[str], text: str, seconds: float) -> Run:
    with signals_deferred() as stop_requests, TemporaryFile() as source, ending_strays():
        source.write(text.encode())
        source.seek(0)
        process = _start(command, source)
        try:
            output, errors = _Tail(process.stdout), _Tail(process.stderr)
            deadline = monotonic() + seconds
            while process.poll() is None and monotonic() < deadline:
                if stop_requests or len(output.data) >= MAX_OUTPUT:
                    break
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
            code = process.returncode
        finally:
            end_group(process)
    if code:
        _blame_missing_script(command)
    return Run(code, output.finish(), errors.finish())


def _start(command: Sequence[str], source: IO[bytes]) -> subprocess.Popen[bytes]:
    pipe = subprocess.PIPE
    try:
        return subprocess.Popen(
            command, bufsize=0, stdin=source, stdout=pipe, stderr=pipe, start_new_session=True
        )
    except OSError as error:
        raise InputError(f"{printable(command[0])}: {_why_not(command[0], error)}") from None


def _why_not(program: str, error: OSError) -> str:
    if os.path.isdir(program):
        return "this is a folder; name a program"
    if error.errno in (errno.EACCES, errno.ENOEXEC) and program:
        return "not executable; compile it, put its interpreter before it, or use chmod +x"
    if error.errno != errno.ENOENT and program:
        return f"cannot be started ({error.strerror}); check the command"
    if not os.path.exists(program):
        return "no such program; check the name, and give each word of the command separately"
    if not os.path.dirname(program):
        return f"not on the PATH; write ./{printable(program)}"
    return "its interpreter is missing; correct its #! line"


def _blame_missing_script(command: Sequence[str]) -> None:
    """Report a missing script, which would otherwise look like a crash of the program."""
    words = [word for word in command[1:] if not word.startswith("-")]
    script = words[0] if words and "-c" not in command and "-m" not in command else ""
    if script.endswith(_SCRIPT_ENDINGS) and not os.path.exists(script):
        raise InputError(f"{printable(script)}: no such program; check the name and the folder")


class _Tail:
    """Drains a pipe, so that the program never waits on it, and keeps the last bytes."""

    def __init__(self, pipe: IO[bytes] | None) -> None:
        self.data = bytearray()
        self.thread = Thread(target=self._drain, args=[pipe], daemon=True)
        self.thread.start()

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := pipe.read(1 << 16):
                self.data += chunk
                del self.data[:-MAX_OUTPUT]

    def finish(self) -> bytes:
        self.thread.join(1)  # Outside Linux, an escaped descendant may hold the pipe open.
        return bytes(self.data)
