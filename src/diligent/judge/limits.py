"""The shape of the contest's format, and the most that `diligent solve` reads."""

LEVELS = 10
PASS_LEVEL = 6
MARKS_PER_LEVEL = 10
CONTESTS = 2
PRIZES = 3  # in each contest, worth 1, 2 and 3 points

MAX_BYTES = 128 << 20
MAX_CASES = 2_000_000
MAX_COURSES = 2_000_000
MAX_DIGITS = 100
