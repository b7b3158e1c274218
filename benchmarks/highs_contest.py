"""Answers a contest file on standard input with HiGHS."""

import sys
from itertools import islice

from benchmarks.highs import Prize, Program, highest_score


def main() -> None:
    numbers = map(int, sys.stdin.read().split())
    for case in range(1, next(numbers) + 1):
        n, budget = islice(numbers, 2)
        rows = [list(islice(numbers, 11)) for _ in range(n)]
        total = sum(weight for weight, *_ in rows)
        prizes = [
            Prize(k // 3, next(numbers), (k % 3 + 1) * total, dict(enumerate(islice(numbers, n))))
            for k in range(6)
        ]
        courses = [
            {
                start: [
                    (sum(times[start:end]), 10 * weight * end) for end in range(max(start, 6), 11)
                ]
                for start in sorted({0, *(prize.lifts[index] for prize in prizes)})
            }
            for index, (weight, *times) in enumerate(rows)
        ]
        score, _ = highest_score(Program(courses, prizes, budget))
        if score is None:
            print(f"Case #{case}: Impossible")
        else:
            cents = (200 * score + total) // (2 * total)
            print(f"Case #{case}: {cents // 100}.{cents % 100:02}")


main()
