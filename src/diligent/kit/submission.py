"""The entry point of the single-file submission. `bundle` adds all that it imports."""

import gc
import sys

from diligent.judge.answers import answer_file
from diligent.text.decoding import STANDARD_INPUT
from diligent.text.errors import InputError


def main() -> int:
    if hasattr(gc, "set_threshold"):  # PyPy lacks it.
        gc.set_threshold(1_000_000)  # The solver makes no cycles, so collecting is wasted time.
    try:
        sys.stdout.write(answer_file(sys.stdin.buffer.read(), STANDARD_INPUT))
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    return 0
