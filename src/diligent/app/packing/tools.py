"""Runs the programs that the build needs: pip, npm and Node.js."""

import re
import shutil
import subprocess
from pathlib import Path

from diligent.text.errors import InputError
from diligent.text.messages import Message

# The best comes first. pip names a failed connection only in a warning, and then says in its
# error that it found no such version.
_CAUSES = (
    r"\[(?:Errno|WinError) -?\d+\] ([^'\n]+)",
    r"connection broken by '(\w+)",
    r"(?m)^(?:ERROR:|npm error|npm ERR!|\w*Error:) (?!code |errno |syscall )(.+)",
    r"(.+)\s*$",
)


def node_program(name: str) -> str:
    """Return the path of `node` or `npm`, or say how to install them."""
    if path := shutil.which(name):
        return path
    raise InputError(Message("build.needs_node", program=name))


def run_tool(command: list[str], failure: str, folder: Path | None = None, **values: str) -> None:
    """Run the command. If it fails, raise `failure` with the few words that say why."""
    done = subprocess.run(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        causes = (found[1] for cause in _CAUSES if (found := re.search(cause, done.stderr)))
        raise InputError(Message(failure, cause=next(causes, "?"), **values))
