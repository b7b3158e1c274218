"""Finds outside tools. A test skips without one, unless DILIGENT_REQUIRE_TOOLS=1."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def tool(name):
    beside_python = str(Path(sys.executable).parent)
    if found := shutil.which(name, path=beside_python) or shutil.which(name):
        return found
    return missing(name)


def missing(name):
    if os.environ.get("DILIGENT_REQUIRE_TOOLS") == "1":
        pytest.fail(f"{name} is not installed; run .ci/tools")
    pytest.skip(f"{name} is not installed")


def cpython(version):
    """Always optional."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for path in [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]:
        # pyenv's shims exist even for versions that it will not start.
        if path and subprocess.run([path, "-V"], capture_output=True).returncode == 0:
            return str(path)
    pytest.skip(f"CPython {version} is not installed")


def output_of(command, text="", **options):
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, timeout=600, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
