"""The most that the planner takes on. Each is far above a real degree."""

MAX_PLAN_FILE_BYTES = 2 << 20
MAX_NESTING = 20
MAX_COURSES = 100_000
MAX_ATTEMPTS = 200  # entries of one course or of one name, in a plan that is updated
MAX_OPEN_COURSES = 2_000
MAX_STUDY_POINTS = 100
MAX_BANDS = 1_001
MAX_CONTESTS = 100
MAX_GROUPS = 100
MAX_GROUP_DEPTH = 10
MAX_PRIZES = 50
MAX_NAME_LENGTH = 500
MAX_LETTER_LENGTH = 20

MAX_NUMBER = 10**12
MAX_DECIMALS = 30
MAX_COMMON_DIGITS = 2_000  # of the common denominator of all hours, or of all parts of the score
MAX_CURVE_POINTS = 2_000

MAX_ENTRIES = 1_000  # of a rule that takes a list
MAX_HEADERS = 500  # side by side
MAX_HEADER_LENGTH = 80
MAX_CREDITS = 1_000  # in a cell; a date that has lost its format is some 45,000

MAX_COURSEWORK = 100  # pieces of one course
MAX_ITEMS = 500  # in one category of coursework
MAX_DAYS = 1_100  # of a calendar, or of a log of hours
