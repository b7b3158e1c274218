"""A workbook, read in a process of its own with limits on time and memory.

On a damaged sheet calamine can abort, which Python cannot catch.
"""

import json
import os
import subprocess
import sys
from contextlib import suppress

from diligent.sheets.limits import MAX_AREA, MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_SECONDS
from diligent.sheets.sheet import Row, Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Step, from_data, to_data


def own_module(name: str) -> tuple[list[str], dict[str, str]]:
    """The command and the environment that run one of our modules with this very Python."""
    paths = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    return [sys.executable, "-P", "-m", name], os.environ | paths


def limit_memory(most: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most, most))


def read_in_own_process(data: bytes) -> list[Sheet]:
    command, environment = own_module(__name__)
    try:
        done = subprocess.run(
            command,
            input=data,
            capture_output=True,
            timeout=MAX_WORKBOOK_SECONDS,
            env=environment,
        )
    except subprocess.TimeoutExpired:
        raise InputError(Message("file.slow_workbook", limit=MAX_WORKBOOK_SECONDS)) from None
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError(Message("file.no_calamine"))
    if done.returncode and b"memory" in done.stderr.lower():
        raise InputError(Message("file.too_wide", limit=MAX_AREA))
    if done.returncode:
        raise InputError(Message("file.damaged_workbook"))
    answer = json.loads(done.stdout)
    if isinstance(answer, dict):
        raise InputError(from_data(answer))
    return [
        Sheet((Step(*step),), [Row(number, dict(cells)) for number, cells in rows], hidden)
        for (step,), hidden, rows in answer
    ]


def _main() -> None:
    """Reads a workbook from standard input, and prints its sheets, or why not, as JSON."""
    from diligent.sheets.workbook import read_workbook

    limit_memory(MAX_WORKBOOK_MEMORY)
    try:
        answer = [
            (sheet.place, sheet.hidden, [(row.number, [*row.cells.items()]) for row in sheet.rows])
            for sheet in read_workbook(sys.stdin.buffer.read())
        ]
    except InputError as error:
        answer = to_data(error.problems[0])
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    _main()
