"""Building the peers, and timing whole processes."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from statistics import median
from time import perf_counter

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Job:
    command: tuple[str, ...]
    input: Path = Path(os.devnull)

    def run(self, timeout: float | None = None) -> tuple[float, str]:
        """Seconds taken, and the output."""
        with self.input.open("rb") as source:
            began = perf_counter()
            done = subprocess.run(
                self.command, stdin=source, capture_output=True, check=True, timeout=timeout
            )
            return perf_counter() - began, done.stdout.decode()


class Bench:
    def __init__(self, folder: Path, rounds: int) -> None:
        origin = distribution("diligent-planner").read_text("direct_url.json") or "{}"
        if json.loads(origin).get("dir_info", {}).get("editable"):
            print("This is an editable install, which starts slower than the one users get.")
        self.folder = folder
        self.rounds = rounds
        self.diligent = str(Path(sys.executable).with_name("diligent"))
        self.textbook = self._build("textbook", "textbook.cpp", "-O2")
        self.tuned = self._build("tuned", "textbook.cpp", "-DTUNED", "-O3", "-march=native")
        self._peak = self._build("peak", "peak.cpp", "-O2")

    def _build(self, name: str, source: str, *flags: str) -> str:
        subprocess.run(["g++", *flags, "-o", self.folder / name, HERE / source], check=True)
        return str(self.folder / name)

    def save(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def megabytes(self, job: Job) -> float:
        return int(Job((self._peak, *job.command), job.input).run()[1]) * 1024 / 1e6


def medians(jobs: Iterable[Job], rounds: int) -> dict[Job, float]:
    """The jobs take turns, so that a busy moment slows them all alike."""
    times: dict[Job, list[float]] = {job: [] for job in jobs}
    for _ in range(rounds):
        for job, taken in times.items():
            taken.append(job.run()[0])
    return {job: median(taken) for job, taken in times.items()}


def agree(what: str, *answers: object) -> None:
    if any(answer != answers[0] for answer in answers):
        sys.exit(f"The answers differ on {what}: {answers}")


def heading(title: str, columns: Sequence[str]) -> None:
    print(f"\n{title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
