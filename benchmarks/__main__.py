"""Times the installed `diligent` beside its peers: python -m benchmarks [PART ...]"""

import platform
import tempfile
from argparse import ArgumentParser
from pathlib import Path

from benchmarks import app, contest, planner, site, tables
from benchmarks.timing import Bench

PARTS = {
    "contest": contest.contest_size,
    "scale": contest.scale,
    "huge": contest.huge_numbers,
    "planner": planner.plans,
    "schools": planner.prize_tables,
    "formulas": planner.school_formulas,
    "dates": planner.dated_terms,
    "forecast": planner.forecasts,
    "app": app.in_browser,
    "site": site.from_a_host,
    "tables": tables.transcripts,
    "pdfs": tables.pdfs,
}


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--rounds", type=int, default=15, help="runs behind each quick median")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    print(f"Python {platform.python_version()} on {platform.machine()} {platform.system()}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.rounds)
        for name in arguments.parts or PARTS:
            PARTS[name](bench)


main()
