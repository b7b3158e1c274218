"""A workbook, read in a process of its own.

On a damaged or far-flung sheet, calamine can abort in a way that Python cannot catch.
"""

import json
import os
import subprocess
import sys

from diligent.planner.tables.limits import MAX_AREA, MAX_WORKBOOK_SECONDS
from diligent.planner.tables.sheet import Row, Sheet
from diligent.text.errors import InputError, quoted

DAMAGED = "the workbook is damaged, or is no spreadsheet; export or save it again"
TOO_WIDE = (
    f"a sheet spreads past the limit of {MAX_AREA:,} cells; "
    "delete whatever lies far from the table, or save the table as CSV"
)


def read_workbook(data: bytes, place: str) -> list[Sheet]:
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.workbook_process"],
            input=data,
            capture_output=True,
            timeout=MAX_WORKBOOK_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except subprocess.TimeoutExpired:
        cause = f"reading it took past the limit of {MAX_WORKBOOK_SECONDS} seconds"
        raise InputError(f"{place}: {cause}; save the table as CSV") from None
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError(f"{place}: a workbook needs python-calamine; install it with pip")
    if done.returncode:
        raise InputError(f"{place}: {TOO_WIDE if b'memory' in done.stderr.lower() else DAMAGED}")
    answer = json.loads(done.stdout)
    if isinstance(answer, str):
        raise InputError(place + answer)
    return [
        Sheet(f"{place}, sheet {quoted(name)}", [Row(n, dict(cells)) for n, cells in rows], hidden)
        for name, hidden, rows in answer
    ]
