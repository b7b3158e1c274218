"""A student's whole input, and the checks that span its parts."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from attrs import field, frozen
from attrs.converters import optional

from diligent.planner.model import values
from diligent.planner.model.checks import Checks, CureError
from diligent.planner.model.declaring import Checked, collecting
from diligent.planner.model.limits import MAX_CONTESTS, MAX_COURSES, MAX_OPEN_COURSES
from diligent.planner.model.names import CourseNames
from diligent.planner.model.parts import Contest, Course, Group, Rules
from diligent.planner.model.remarks import LeftOut, Noted, in_english, messages
from diligent.text.messages import Message, Step
from diligent.text.spelling import hint

MAX_HINTS = 20  # each one reads every name


def _courses(value: Iterable[Course]) -> tuple[Course, ...]:
    return values.items(value, MAX_COURSES, Course)


def _contests(value: Iterable[Contest]) -> tuple[Contest, ...]:
    return values.items(value, MAX_CONTESTS, Contest)


def _groups(value: Iterable[Group]) -> tuple[Group, ...]:
    return values.items(value, MAX_CONTESTS, Group)


def _rules(value: Rules | None) -> Rules:
    if not isinstance(value, Rules | None):
        raise CureError("cure.object", type="Rules")
    return value or Rules()


def _rows(value: Iterable[LeftOut]) -> tuple[LeftOut, ...]:
    return tuple(value)


@frozen(slots=False, repr=False, field_transformer=collecting)
class Term(Checked, Noted):
    """Everything that a plan is made from. `left_out` and `warnings` come from reading files."""

    courses: tuple[Course, ...] = field(converter=_courses)
    contests: tuple[Contest, ...] = field(default=(), converter=_contests)
    groups: tuple[Group, ...] = field(default=(), converter=_groups, kw_only=True)
    rules: Rules = field(default=None, converter=_rules, kw_only=True)
    hours: Fraction | None = field(default=None, converter=optional(values.amount), kw_only=True)
    left_out: tuple[LeftOut, ...] = field(default=(), converter=_rows, kw_only=True)
    notes: tuple[Message, ...] = field(
        alias="warnings", default=(), converter=messages, eq=in_english, kw_only=True
    )

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        checks = Checks(self.place)
        self._check_courses(checks)
        for kind, things in (
            ("model.groups_alike", self.groups),
            ("model.contests_alike", self.contests),
        ):
            names = Counter(thing.name for thing in things)
            for thing in {thing.name: thing for thing in things if names[thing.name] > 1}.values():
                here = Checks(thing.place, checks.problems).key("name")
                here.add(kind, count=names[thing.name], name=thing.name)
        for contest in self.contests:
            self._check_contest(contest, checks.problems)
        checks.finish()

    def lifted(self, name: str) -> list[int]:
        """The indexes of the open courses that a lift of this name is for."""
        return [index for match in self._names.matching(name) for index in self._open[match]]

    @cached_property
    def _names(self) -> CourseNames:
        return CourseNames(course.name for course in self.courses)

    @cached_property
    def _open(self) -> dict[str, list[int]]:
        indexes = defaultdict(list)
        for index, course in enumerate(self.courses):
            if course.open:
                indexes[course.name].append(index)
        return indexes

    @cached_property
    def _left_out_names(self) -> CourseNames:
        return CourseNames(row.name for row in self.left_out)

    def _check_courses(self, checks: Checks) -> None:
        if not self.courses:
            checks.add("model.no_course")
        elif not any(course.credits and course.weight for course in self.courses):
            checks.add("model.no_credits")
        if (count := sum(course.open for course in self.courses)) > MAX_OPEN_COURSES:
            checks.add("model.too_many_open", count=count, limit=MAX_OPEN_COURSES)

    def _check_contest(self, contest: Contest, problems: list[Message]) -> None:
        checks, groups = Checks(contest.place, problems), [group.name for group in self.groups]
        if contest.group is not None and contest.group not in groups:
            cure = hint(contest.group, groups, "model.declare_group")
            checks.key("group").add("model.no_such_group", group=contest.group, cure=cure)
        for position, prize in enumerate(contest.prizes):
            # A prize that was read from a file has a place of its own, such as its row.
            place = (
                prize.place
                if prize.source
                else (*contest.place, Step("prize", prize.name, position))
            )
            for row, (name, _) in enumerate(prize.lifts):
                steps = Step("key", "lifts"), Step("item", row), Step("item", 0)
                here = Checks(place + steps, problems)
                if (count := len(self.lifted(name))) > 1:
                    here.add("model.lift_of_several", course=name, count=count)
                elif not self._names.matching(name) and not self._left_out_names.matching(name):
                    known = self.courses if len(problems) < MAX_HINTS else ()
                    cure = hint(name, (course.name for course in known))
                    here.add("model.lift_of_nothing", course=name, cure=cure)
