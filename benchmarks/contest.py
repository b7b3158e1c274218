"""`diligent solve` beside the textbook table in C++, HiGHS and a bare start of Python."""

import sys
from subprocess import TimeoutExpired

from benchmarks.timing import HERE, Bench, Job, agree, heading, medians, row
from diligent.kit import contest
from diligent.kit.dice import Dice
from diligent.kit.drafts import Draft, file_text, read_drafts
from diligent.kit.families import generate
from diligent.kit.speed_families import SPEED_FAMILIES
from tests.oracles.contest import by_table

CASES, COURSES = contest.CASES[-1], contest.COURSES[-1]
HIGHS_SECONDS = 40


def contest_size(bench: Bench) -> None:
    files = {name: bench.save(name, file_text(generate(name, 1))) for name in SPEED_FAMILIES}
    slowest = read_drafts((HERE / "slowest.in").read_text(), "slowest.in")
    files["slowest"] = bench.save("slowest", file_text(slowest * CASES))

    programs = [(bench.diligent, "solve"), (bench.textbook,), (bench.tuned,)]
    jobs = {name: [Job(program, file) for program in programs] for name, file in files.items()}
    start = Job((sys.executable, "-c", "pass"))
    times = medians([start, *(job for three in jobs.values() for job in three)], bench.rounds)
    yardstick = times[jobs["open"][1]]
    heading(
        f"{CASES} cases of {COURSES} courses, in yardsticks of {yardstick * 1000:.0f} ms. "
        f"Python's start is {times[start] / yardstick:.2f}.",
        ["family", "diligent", "C++ -O2", "C++ tuned", "HiGHS", "× Python's start", "peak MB"],
    )
    for name, three in jobs.items():
        answers = [job.run()[1] for job in three]
        try:
            peer = Job((sys.executable, "-m", "benchmarks.highs_contest"), files[name])
            seconds, answer = peer.run(HIGHS_SECONDS)
            answers.append(answer)
            highs = f"{seconds / yardstick:.0f}"
        except TimeoutExpired:
            highs = f"over {HIGHS_SECONDS / yardstick:.0f}"
        agree(name, *answers)
        row(
            name,
            *(f"{times[job] / yardstick:.2f}" for job in three),
            highs,
            f"{times[three[0]] / times[start]:.1f}",
            f"{bench.megabytes(three[0]):.0f}",
        )


def scale(bench: Bench) -> None:
    heading(
        "One large case.",
        ["family", "10,000: s", "tuned C++ ÷ diligent", "100,000: s", "growth", "peak MB"],
    )
    for name, family in SPEED_FAMILIES.items():
        small, large = (
            Job((bench.diligent, "solve"), bench.save(f"{n}", file_text([family(Dice(1), n)])))
            for n in (10_000, 100_000)
        )
        times = medians([small, large], 5)
        tuned, answer = Job((bench.tuned,), small.input).run()
        agree(name, answer, small.run()[1])
        row(
            name,
            f"{times[small]:.2f}",
            f"{tuned / times[small]:.1f}",
            f"{times[large]:.2f}",
            f"{times[large] / times[small]:.1f}",
            f"{bench.megabytes(large):.0f}",
        )


def huge_numbers(bench: Bench) -> None:
    heading(
        "One contest-sized case, times × 10^12 plus noise.", ["family", "slowest of 5 seeds: s"]
    )
    for name, family in SPEED_FAMILIES.items():
        times = []
        for seed in range(5):
            draft = _stretched(family(Dice(seed), COURSES), Dice(seed))
            seconds, answer = Job(
                (bench.diligent, "solve"), bench.save(name, file_text([draft]))
            ).run()
            score = by_table(draft.budget, draft.courses, draft.prizes)
            cents = "Impossible" if score is None else str((200 * score + 1) // 2)
            agree(name, answer.split()[-1].replace(".", ""), cents)
            times.append(seconds)
        row(name, f"{max(times):.2f}")


def _stretched(draft: Draft, dice: Dice) -> Draft:
    def stretch(time: int) -> int:
        return time * 10**12 + dice.roll(0, 1000)

    return Draft(
        stretch(draft.budget),
        [[weight, *map(stretch, times)] for weight, *times in draft.courses],
        [[stretch(time), *levels] for time, *levels in draft.prizes],
    )
