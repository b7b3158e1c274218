"""`diligent plan` beside HiGHS."""

import sys
from pathlib import Path
from statistics import median
from time import perf_counter

from benchmarks import formulas, schools
from benchmarks.highs_term import by_highs
from benchmarks.terms import SIZES, TODAY, dated, forecast, term
from benchmarks.timing import Bench, Job, agree, heading, medians, row
from diligent.planner import best_score, fewest_hours, load
from diligent.schools.listing import school_names
from tests.oracles.planner import to_toml

SEEDS = range(5)
SCHOOL_SEEDS = range(20)
# Prints the CPU seconds of one outlook in a new process, with the import of what it alone loads.
OUTLOOK = """
import sys, time
from diligent.planning.planner import Planner
from diligent.record.loading import load
planner = Planner(load(sys.argv[1]))
plan = planner.within(planner.term.budget)
began = time.process_time()
from diligent.planning.outlook import outlook
outlook(planner.term, planner.scoring, plan)
print(time.process_time() - began)
"""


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


def dated_terms(bench: Bench) -> None:
    heading(
        f"Over {len(SCHOOL_SEEDS)} seeds: the median, and the most in brackets.",
        ["limit and cap", "HiGHS: s", "solve: s", "solve ÷ HiGHS", "whole: s", "whole ÷ HiGHS"],
    )
    for limited in False, True:
        runs = []
        for seed in SCHOOL_SEEDS:
            file, highs, solve = _solved(bench, dated(seed, limited))
            if not fewest_hours(load(file, today=TODAY)):
                continue  # nothing fits, so there is no advice or schedule to time
            job = Job((bench.diligent, "plan", str(file), "--today", str(TODAY)))
            whole = medians([job], 3)[job]
            runs.append((highs, solve, solve / highs, whole, whole / highs))
        row("yes" if limited else "no", *map(_median_and_most, zip(*runs, strict=True)))


def prize_tables(bench: Bench) -> None:
    heading(
        f"Over {len(SCHOOL_SEEDS)} seeds, in seconds: the median, and the most in brackets.",
        [
            "family",
            "HiGHS",
            "solve",
            "solve ÷ HiGHS",
            "with advice and page",
            "over 5 s",
            "peak MB",
        ],
    )
    family, seed = schools.SLOW
    terms = {name: [schools.term(name, n) for n in SCHOOL_SEEDS] for name in schools.FAMILIES}
    for name, made in (terms | {f"{family}, seed {seed}": [schools.term(family, seed)]}).items():
        runs = []
        for each in made:
            file, highs, solve = _solved(bench, each)
            page = Job(
                (
                    bench.diligent,
                    "plan",
                    str(file),
                    "--today",
                    str(TODAY),
                    "--html",
                    str(bench.folder / "page.html"),
                )
            )
            began = perf_counter()
            megabytes = bench.megabytes(page)
            runs.append((highs, solve, solve / highs, perf_counter() - began, megabytes))
        *columns, memory = zip(*runs, strict=True)
        cells = map(_median_and_most, columns)
        row(name, *cells, str(sum(seconds > 5 for seconds in columns[-1])), f"{max(memory):.0f}")


def school_formulas(bench: Bench) -> None:
    heading(
        f"Over {len(SCHOOL_SEEDS)} seeds: the median, and the most in brackets.",
        ["rules", "HiGHS: s", "solve: s", "solve ÷ HiGHS", "solve ÷ plain rules"],
    )
    for name in school_names():
        runs = []
        for seed in SCHOOL_SEEDS:
            plain = load(bench.save("plain.toml", to_toml(term(SIZES["usual"], seed, False))))
            _, highs, solve = _solved(bench, formulas.term(name, seed))
            began = perf_counter()
            best_score(plain)
            runs.append((highs, solve, solve / highs, solve / (perf_counter() - began)))
        row(name, *map(_median_and_most, zip(*runs, strict=True)))


def forecasts(bench: Bench) -> None:
    heading(
        f"Over {len(SCHOOL_SEEDS)} seeds: the median, and the most in brackets.",
        ["rules", "HiGHS: ms", "solve: ms", "solve ÷ HiGHS", "outlook: ms of CPU"],
    )
    for name in "plain", *school_names():
        runs = []
        for seed in SCHOOL_SEEDS:
            made = forecast(seed) if name == "plain" else formulas.term(name, seed, forecast(seed))
            file, highs, solve = _solved(bench, made)
            if not best_score(load(file)):
                continue  # the school's condition is out of reach, so there is no outlook to time
            outlook = float(Job((sys.executable, "-c", OUTLOOK, str(file))).run()[1])
            runs.append((1000 * highs, 1000 * solve, solve / highs, 1000 * outlook))
        row(name, *map(_median_and_most, zip(*runs, strict=True)))


def _median_and_most(figures: tuple[float, ...]) -> str:
    return f"{median(figures):.2f} ({max(figures):.2f})"


def _solved(bench: Bench, term: dict) -> tuple[Path, float, float]:
    """The term's file, and the seconds that HiGHS and Diligent take to solve it."""
    file = bench.save("term.toml", to_toml(term))
    loaded = load(file, today=TODAY)
    score, highs = by_highs(term)
    began = perf_counter()
    plan = best_score(loaded)  # with the scaling and the tie-break, which HiGHS is spared
    solve = perf_counter() - began
    agree("a plan", score, plan.score if plan else None)
    return file, highs, solve


def _measure(bench: Bench, term: dict) -> tuple[float, ...]:
    file, highs, solve = _solved(bench, term)
    whole = Job((bench.diligent, "plan", str(file)))
    page = Job((*whole.command, "--html", str(bench.folder / "page.html")))
    times = medians([whole, page], 3 if len(term["course"]) < 100 else 1)
    return highs, solve, times[whole], times[page], bench.megabytes(whole)
