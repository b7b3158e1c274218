"""The contest's limits, declared once for the validator, the generators and the statement."""

from diligent.judge.limits import LEVELS

CASES = range(1, 30 + 1)
COURSES = range(1, 100 + 1)
BUDGET = range(1, 1000 + 1)
WEIGHT = range(1, 5 + 1)
STEP_TIME = range(1, 5 + 1)
PRIZE_TIME = range(1, 1000 + 1)
LEVEL = range(LEVELS + 1)

SECONDS = 2
MEGABYTES = 128
