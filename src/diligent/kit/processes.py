"""Ends a program together with everything that it started."""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36


def end_group(process: subprocess.Popen[bytes]) -> None:
    """End a process that was started in a session of its own, and the rest of its group."""
    if sys.platform == "win32":
        if process.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    else:
        with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


@contextmanager
def ending_strays() -> Iterator[None]:
    """On Linux, adopt the descendants that leave their group, and end them on the way out."""
    if sys.platform != "linux":
        yield
        return
    prctl = ctypes.CDLL(None).prctl
    earlier = _children()
    prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1))
    try:
        yield
    finally:
        while strays := _children() - earlier:  # Ending a stray makes its children ours.
            for stray in strays:
                os.kill(stray, signal.SIGKILL)
                os.waitpid(stray, 0)
        prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(0))


@contextmanager
def signals_deferred() -> Iterator[list[int]]:
    """Collect requests to stop, and honour them afterwards, so that none cuts a clean-up short."""
    received: list[int] = []
    names = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    before = {
        number: signal.signal(number, lambda got, _: received.append(got))
        for number in numbers
        if signal.getsignal(number) != signal.SIG_IGN
    }
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if received:
            raise KeyboardInterrupt


def _children() -> set[int]:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:  # Usually there are none, which saves a slow scan of /proc.
        return set()
    children = set()
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):  # The process may have just ended.
            if int((folder / "stat").read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                children.add(int(folder.name))
    return children
