"""Mutates a valid case towards the slowest: python -m benchmarks.hunt FILE SECONDS > slower.in

Time is too noisy to climb on, so the measure is the number of lines of Python that run.
"""

import sys
from copy import deepcopy
from pathlib import Path
from random import Random
from time import monotonic

from diligent.judge.answers import answer_file
from diligent.kit.drafts import Draft, file_text, read_drafts


def lines_run(draft: Draft) -> int:
    count = 0

    def trace(*_: object) -> object:
        nonlocal count
        count += 1
        return trace

    text = file_text([draft])
    answer_file(text, "case")  # fills the caches, as the other cases of a file would
    sys.settrace(trace)
    answer_file(text, "case")
    sys.settrace(None)
    return count


def mutated(draft: Draft, random: Random) -> Draft:
    draft = deepcopy(draft)
    for _ in range(random.randint(1, 3)):
        course, prize = random.choice(draft.courses), random.choice(draft.prizes)
        match random.randrange(8):
            case 0:
                draft.budget = min(1000, max(1, draft.budget + random.randint(-3, 3)))
            case 1:
                prize[0] = min(1000, max(1, prize[0] + random.randint(-2, 2)))
            case 2:
                prize[random.randrange(1, len(prize))] = random.randint(5, 8)
            case 3:
                course[:] = random.choice(draft.courses)
            case 4:
                draft.budget = min(1000, max(1, draft.budget + random.randint(-60, 60)))
            case 5:
                # A lift that the prize pays for keeps the sets of prizes close.
                place = random.randrange(1, len(prize))
                level = random.randint(0, 10)
                times = draft.courses[place - 1][1:]
                saved = sum(times[:level]) - sum(times[: prize[place]])
                prize[0], prize[place] = min(1000, max(1, prize[0] + saved)), level
            case _:
                course[random.choice((0, 7, 8, 9, 10))] = random.randint(1, 5)
    return draft


def main() -> None:
    best, random = read_drafts(Path(sys.argv[1]).read_text(), sys.argv[1])[0], Random(0)
    most, end = lines_run(best), monotonic() + float(sys.argv[2])
    first = most
    while monotonic() < end:
        draft = mutated(best, random)
        if (count := lines_run(draft)) >= most:
            best, most = draft, count
    print(f"From {first:,} lines to {most:,}.", file=sys.stderr)
    sys.stdout.write(file_text([best]))


main()
