import io
import sys
import time

import pytest

from diligent.report import progress


@pytest.mark.parametrize("terminal", [True, False])
def test_long_work_shows_on_a_terminal_only(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    with progress.Working("Thinking") as working:
        for _ in working.stage("Weighing")(range(500 if terminal else 5)):
            if "/500" in screen.getvalue():
                break
            time.sleep(0.01)
    assert ("Weighing" in screen.getvalue()) == terminal
