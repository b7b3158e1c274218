"""The engine in a process of its own, which can be ended in the middle of a long solve.

It is also the guard for workbooks: a damaged one can abort it, and the server lives on.
"""

import signal
import subprocess
import sys
from contextlib import suppress
from threading import Lock

from diligent.sheets.child_process import limit_memory, module_command

MAX_MEMORY = 2 << 30
MOST_ENGINES = 6


class EngineStoppedError(Exception):
    """It crashed or was stopped. The next request starts another."""


class Engine:
    def __init__(self) -> None:
        self._turn = Lock()
        self._process = self._started()

    def answer(self, request: bytes) -> bytes:
        """A request and its answer are one line of JSON each."""
        with self._turn:
            if self._process.poll() is not None:
                self.close()
                self._process = self._started()
            process = self._process
            assert process.stdin and process.stdout
            try:
                process.stdin.write(request.replace(b"\n", b" ") + b"\n")
                process.stdin.flush()
                reply: bytes = process.stdout.readline()
            except (OSError, ValueError):
                reply = b""
            if not reply.endswith(b"\n"):
                self.stop()
                raise EngineStoppedError
            return reply

    def stop(self) -> None:
        process = self._process
        process.kill()
        process.wait()

    def close(self) -> None:
        self.stop()
        for pipe in self._process.stdin, self._process.stdout:
            with suppress(OSError):
                assert pipe
                pipe.close()

    @staticmethod
    def _started() -> subprocess.Popen[bytes]:
        command, environment = module_command(__name__)
        return subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )


class Engines:
    """One for each tab, so that no tab waits for a solve of another, or of a page now closed."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._by_tab: dict[str, Engine] = {}  # the one that was used last comes last
        self._spare = [Engine()]  # it starts while the browser does

    def of(self, tab: str) -> Engine:
        with self._lock:
            engine = self._by_tab.pop(tab, None) or (self._spare.pop() if self._spare else Engine())
            self._by_tab[tab] = engine
            if len(self._by_tab) > MOST_ENGINES:
                self._by_tab.pop(next(iter(self._by_tab))).close()
            return engine

    def stop(self, tab: str) -> None:
        with self._lock:
            if engine := self._by_tab.pop(tab, None):
                engine.close()

    def close(self) -> None:
        with self._lock:
            for engine in *self._spare, *self._by_tab.values():
                engine.close()


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    limit_memory(MAX_MEMORY)
    from diligent.app.engine import answer

    for line in sys.stdin.buffer:
        print(answer(line.decode()), flush=True)


if __name__ == "__main__":
    _main()
