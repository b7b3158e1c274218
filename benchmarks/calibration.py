"""How often the outlook holds a real degree's mean: python -m benchmarks.calibration PATH

PATH is a CSV file with the columns student, year and gradepoint. docs/reference/outlook.md says
where the data is from.
"""

import csv
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from statistics import mean, median

from benchmarks.timing import heading, row
from diligent.planner import Course, Rules, Term, advise

LAST_KNOWN_YEAR = 2
FEWEST = 3  # grades that a student must have, both known and to come
LETTERS = {
    "4.0": "A",
    "3.66": "A-",
    "3.33": "B+",
    "3.0": "B",
    "2.66": "B-",
    "2.33": "C+",
    "2.0": "C",
    "1.66": "C-",
    "1.33": "D+",
    "1.0": "D",
    "0.66": "D",
    "0.0": "F",
}
# How a grade is given to the planner: the rules, and the keys of its course.
FORMS = {
    "marks": (Rules(), lambda grade: {"mark": 55 + 10 * Fraction(grade)}),
    "letters": (Rules(scale="us-4"), lambda grade: {"mark": LETTERS[grade]}),
    "grade points": (Rules(scale="us-4"), lambda grade: {"points": grade}),
    "grade points, no scale": (Rules(), lambda grade: {"points": grade}),
}


def students(path: Path) -> list[tuple[list[str], list[str]]]:
    """Each student's known grades, and those to come."""
    grades = defaultdict(lambda: ([], []))
    with path.open(encoding="utf-8", newline="") as file:
        for each in csv.DictReader(file):
            grades[each["student"]][int(each["year"]) > LAST_KNOWN_YEAR].append(each["gradepoint"])
    return [both for both in grades.values() if min(map(len, both)) >= FEWEST]


def trial(form: str, known: list[str], to_come: list[str]) -> tuple[float, float, float, float]:
    """The low, likely and high scores from the known grades, and the real one."""
    rules, keys = FORMS[form]

    def courses(grades: Iterable[str]) -> list[Course]:
        return [Course(f"Course {at}", 1, **keys(grade)) for at, grade in enumerate(grades)]

    later = Course("Later", len(to_come), later=True)
    low, likely, high, _ = advise(Term([*courses(known), later], rules=rules)).outlook
    return low, likely, high, float(advise(Term(courses(known + to_come), rules=rules)).plan.score)


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks.calibration", description=__doc__)
    parser.add_argument("path", type=Path)
    everyone = students(parser.parse_args().path)
    heading(
        f"The whole degree's mean of {len(everyone)} students, beside the range from two years.",
        ["grades as", "within", "below", "above", "median width", "real less likely, on average"],
    )
    for form in FORMS:
        trials = [trial(form, *grades) for grades in everyone]
        below = mean(real < low for low, _, _, real in trials)
        above = mean(real > high for _, _, high, real in trials)
        row(
            form,
            *(f"{share:.1%}" for share in (1 - below - above, below, above)),
            f"{median(high - low for low, _, high, _ in trials):.2f}",
            f"{mean(real - likely for _, likely, _, real in trials):+.2f}",
        )


if __name__ == "__main__":
    main()
