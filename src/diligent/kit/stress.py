"""Looks for an input on which a program fails, and then shrinks it."""

import signal
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from diligent.kit.checker import RightLines, answer_text, first_mismatch, right_lines
from diligent.kit.drafts import Draft, file_text
from diligent.kit.families import FAMILIES, generate
from diligent.kit.program import MAX_OUTPUT, run
from diligent.kit.shrink import shrink
from diligent.text.errors import InputError, printable
from diligent.text.files import unwritable, write_atomically

SHRINK_SECONDS = 20
SLOWNESS_MARGIN = 1.5  # An input shrunk to the very limit would time out only now and then.
TINY_FILES = 8  # Each round has several tiny files, since they are quick and shrink best.
ROUND = [name for name in FAMILIES for _ in range(TINY_FILES if name == "tiny" else 1)]


class Verdict(Enum):
    WRONG = "Wrong answer"
    CRASH = "Crash"
    SLOW = "Time-out"
    FLOOD = "Too much output"


@dataclass(frozen=True, slots=True)
class Failure:
    verdict: Verdict
    reason: str
    drafts: list[Draft]
    expected: list[RightLines]
    case: int | None  # counted from 1; None if the output does not show which case failed
    errors: bytes


class _OutOfTimeError(Exception):
    pass


class Stress:
    def __init__(self, command: Sequence[str], time_limit: float, folder: Path) -> None:
        self.command = command
        self.time_limit = time_limit
        self.input_path, self.answer_path = folder / "failing.in", folder / "failing.ans"
        self.files = self.cases = 0
        _prepare(folder)

    def hunt(self, seconds: float) -> Failure | None:
        """Try every family, and go on with new seeds until the time is up."""
        start = monotonic()
        with _progress_bar() as bar:
            task = bar.add_task("", total=1)
            for seed, family in enumerate(cycle(ROUND), 1):
                done = min((monotonic() - start) / seconds, self.files / len(ROUND))
                if done >= 1:
                    break
                bar.update(task, completed=done, description=f"{self.cases:,} cases right")
                drafts = generate(family, seed)
                if failure := self.trial(drafts, self.time_limit):
                    return failure
                self.files += 1
                self.cases += len(drafts)
        return None

    def shrink_and_save(self, failure: Failure) -> Failure:
        """The smallest failure of the same kind that there is time to find."""
        margin = SLOWNESS_MARGIN if failure.verdict is Verdict.SLOW else 1
        limit, deadline = self.time_limit * margin, monotonic() + SHRINK_SECONDS

        def fails(drafts: list[Draft]) -> bool:
            nonlocal failure
            left = deadline - monotonic()
            bar.update(task, completed=SHRINK_SECONDS - left)
            found = self.trial(drafts, min(limit, left)) if left > 0 else None
            if monotonic() >= deadline:  # The deadline may have cut this run short.
                raise _OutOfTimeError
            if not found or found.verdict is not failure.verdict:
                return False
            failure = found
            return True

        try:
            with _progress_bar() as bar, suppress(_OutOfTimeError):
                task = bar.add_task(f"{failure.verdict.value}; shrinking", total=SHRINK_SECONDS)
                shrink(failure.drafts, fails, (failure.case or 1) - 1)
        finally:  # Even after Ctrl-C, save the smallest failure so far.
            write_atomically(self.input_path, file_text(failure.drafts).encode(), overwrite=True)
            answers = answer_text(failure.expected)
            write_atomically(self.answer_path, answers.encode(), overwrite=True)
        return failure

    def trial(self, drafts: list[Draft], seconds: float) -> Failure | None:
        text = file_text(drafts)
        result = run(self.command, text, seconds)
        expected = right_lines(text, "a generated input")
        case = None
        if result.flooded:
            verdict, reason = Verdict.FLOOD, f"stopped at {MAX_OUTPUT >> 20} MiB"
        elif result.code is None:
            verdict, reason = Verdict.SLOW, f"still running after {self.time_limit:g} s"
        elif result.code > 0:
            verdict, reason = Verdict.CRASH, f"exit code {result.code}"
        elif result.code < 0:
            verdict, reason = Verdict.CRASH, f"ended by a signal ({signal.strsignal(-result.code)})"
        elif mismatch := first_mismatch(expected, result.output):
            verdict, reason, case = Verdict.WRONG, mismatch.reason, mismatch.case
        else:
            return None
        return Failure(verdict, reason, drafts, expected, case, result.errors)


def _prepare(folder: Path) -> None:
    """Find out now, not after the hunt, if a failure could not be saved."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except FileExistsError:
        raise InputError(f"{printable(str(folder))}: this is a file; name a folder") from None
    except OSError as error:
        raise unwritable(folder, error) from None


def _progress_bar() -> Progress:
    console = Console(stderr=True)
    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}")
    return Progress(*columns, console=console, transient=True, disable=not console.is_interactive)
