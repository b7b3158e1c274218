"""`diligent plan` beside HiGHS."""

from statistics import median
from time import perf_counter

from benchmarks.terms import SIZES, by_highs, term
from benchmarks.timing import Bench, Job, agree, heading, medians, row
from diligent.planner import best_score, load
from tests.oracles.planner import to_toml

SEEDS = range(5)


def plans(bench: Bench) -> None:
    heading(
        f"Medians over {len(SEEDS)} seeds. Ratios are to HiGHS's one solve, and in seconds beside.",
        ["size", "limit and cap", "HiGHS: s", "solve", "whole command", "with the page", "peak MB"],
    )
    for name, size in SIZES.items():
        for limited in False, True:
            runs = [_measure(bench, term(size, seed, limited)) for seed in SEEDS]
            highs, *ours, _ = map(median, zip(*runs, strict=True))
            row(
                name,
                "yes" if limited else "no",
                f"{highs:.2f}",
                *(f"{seconds / highs:.2f} ({seconds:.2f} s)" for seconds in ours),
                f"{max(run[-1] for run in runs):.0f}",
            )


def _measure(bench: Bench, term: dict) -> tuple[float, ...]:
    file = bench.save("term.toml", to_toml(term))
    loaded = load(file)
    score, highs = by_highs(term)
    began = perf_counter()
    plan = best_score(loaded)  # with the translation and the tie-break, which HiGHS is spared
    solve = perf_counter() - began
    agree("a plan", score, plan.score)
    whole = Job((bench.diligent, "plan", str(file)))
    page = Job((*whole.command, "--html", str(bench.folder / "page.html")))
    times = medians([whole, page], 3 if len(term["course"]) < 100 else 1)
    return highs, solve, times[whole], times[page], bench.megabytes(whole)
