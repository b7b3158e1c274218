"""A student's whole input, and the checks that span its parts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from diligent.planner.checks import Checks, Number, place_of
from diligent.planner.limits import MAX_CONTESTS, MAX_COURSES, MAX_OPEN_COURSES
from diligent.planner.model import Checked, Contest, Course, Group, Rules
from diligent.text.errors import printable, quoted
from diligent.text.sentences import suggestion

MAX_SUGGESTIONS = 20  # each one reads every name


@dataclass(frozen=True)
class LeftOut:
    """A row, or a prize already won, that does not count."""

    name: str
    reason: str


@dataclass(frozen=True, init=False)
class Term(Checked):
    """Everything that a plan is made from. `left_out` and `warnings` come from reading files."""

    courses: tuple[Course, ...]
    contests: tuple[Contest, ...]
    groups: tuple[Group, ...]
    rules: Rules
    hours: Fraction | None
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]

    def __init__(
        self,
        courses: Iterable[Course],
        contests: Iterable[Contest] = (),
        *,
        groups: Iterable[Group] = (),
        rules: Rules | None = None,
        hours: Number | None = None,
        left_out: Iterable[LeftOut] = (),
        warnings: Iterable[str] = (),
        source: str = "",
    ) -> None:
        checks = Checks(printable(source))
        if not isinstance(rules, Rules | None):
            checks.refuse("rules", rules, "give a Rules object")
        self._hold(
            checks,
            courses=checks.items("courses", courses, MAX_COURSES, Course),
            contests=checks.items("contests", contests, MAX_CONTESTS, Contest),
            groups=checks.items("groups", groups, MAX_CONTESTS, Group),
            rules=rules or Rules(),
            hours=None if hours is None else checks.amount("hours", hours),
            left_out=tuple(left_out),
            warnings=tuple(warnings),
        )
        self._check_courses(checks)
        self._check_contests(checks)
        checks.finish()

    def _check_courses(self, checks: Checks) -> None:
        if not self.courses:
            checks.add("no course counts; add a [[course]], or a table with a mark for a course")
        elif not any(course.credits and course.weight for course in self.courses):
            checks.add("no course has credits, so there is no mean; give one credits and a weight")
        if (count := sum(course.open for course in self.courses)) > MAX_OPEN_COURSES:
            checks.add(f"{count:,} courses are open; the limit is {MAX_OPEN_COURSES:,}")

    def _check_contests(self, checks: Checks) -> None:
        for kind, things in ("group", self.groups), ("contest", self.contests):
            for name, count in Counter(thing.name for thing in things).items():
                if count > 1:
                    checks.add(f"{count} {kind}s are named {quoted(name)}; merge or rename them")
        groups = [group.name for group in self.groups]
        known = dict.fromkeys(thing.name for thing in self.courses)
        known |= dict.fromkeys(row.name for row in self.left_out)
        open_names = Counter(course.name for course in self.courses if course.open)
        for contest in self.contests:
            here = Checks(place_of(contest.source, "contest", contest.name), checks.problems)
            if contest.group is not None and contest.group not in groups:
                cure = suggestion(contest.group, groups) or "declare it in a [[group]]"
                here.add(f"there is no group {quoted(contest.group)}; {cure}")
            for prize in contest.prizes:
                for name, _ in prize.lifts:
                    lift = f"the prize {quoted(prize.name)} lifts {quoted(name)}"
                    if open_names[name] > 1:
                        here.add(f"{lift}, which names {open_names[name]} open courses; rename one")
                    elif name not in known:
                        hint = len(checks.problems) < MAX_SUGGESTIONS and suggestion(name, known)
                        here.add(
                            f"{lift}, which is no course; {hint or 'correct or remove the lift'}"
                        )
