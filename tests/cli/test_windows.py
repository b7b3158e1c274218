"""Windows is simulated here: its switches are thrown, and its console is a stand-in."""

import importlib
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from diligent.cli import solve, wildcards

EXAMPLES = Path(__file__).parents[2] / "examples"

# rich's own choice of how to write is kept. Only the module of system calls is replaced.
CLASSIC_CONSOLE = """
import sys, types, rich.console
from diligent.cli import main

class Term:
    def __init__(self, file):
        self.write_text, self.flush = file.write, file.flush

    def write_styled(self, text, style):
        self.write_text(f"<{style.color.number if style.color else ''}>{text}")

calls = types.SimpleNamespace(LegacyWindowsTerm=Term, WindowsCoordinates=None)
sys.modules["rich._win32_console"] = calls
rich.console.WINDOWS = True
rich.console.detect_legacy_windows = lambda: True
sys.exit(main())
"""


@pytest.mark.parametrize(("command", "headline"), [("plan", "Likely"), ("curve", "The highest")])
def test_a_classic_console_gets_colours_and_no_escape_codes(command, headline):
    words = [sys.executable, "-c", CLASSIC_CONSOLE, command, EXAMPLES / "term.toml"]
    terminal = os.environ | {"FORCE_COLOR": "1", "TERM": "xterm"}
    terminal.pop("NO_COLOR", None)
    done = subprocess.run(words, capture_output=True, text=True, env=terminal, check=True)
    assert done.stdout.startswith(f"<2>{headline}")
    assert "\x1b" not in done.stdout


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(wildcards, "IS_OUR_JOB", True)
    monkeypatch.chdir(tmp_path)
    for name, mark in ("[2025] a.csv", 80), ("[2025] b.csv", 90), ("~$[2025] c.csv", 0):
        Path(name).write_text(f"Name,Credits,Mark\nCourse {mark},1,{mark}\n")
    shutil.copy(EXAMPLES / "contest.in", "1.in")


@pytest.mark.parametrize("pattern", ["*.csv", "[2025] ?.csv"])
def test_wildcards_are_expanded(diligent, folder, pattern):
    assert "Your score is 85.00" in diligent("plan", pattern).out


def test_a_wildcard_that_matches_too_few_or_too_many(diligent, folder):
    assert "*.xls: no such file" in diligent("plan", "*.xls").err
    assert diligent("solve", "*.in").out.startswith("Case #1: 73.00")
    shutil.copy("1.in", "2.in")
    assert "matches 2 files" in diligent("solve", "*.in").err
    assert diligent("kit", "validate", "*.in").out.count(".in") == 2


def test_the_keyboard_hint_names_the_systems_own_keys(monkeypatch, capsys):
    class Keyboard(io.TextIOWrapper):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdin", Keyboard(io.BytesIO(b"0\n")))
    with monkeypatch.context() as windows:
        windows.setattr(os, "name", "nt")
        importlib.reload(solve)
    solve.solve()
    importlib.reload(solve)
    assert "end with Ctrl-Z and Enter" in capsys.readouterr().err
