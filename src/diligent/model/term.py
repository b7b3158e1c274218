"""A student's whole input, and the checks that span its parts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from attrs import field, frozen
from attrs.converters import optional

from diligent.model import grading, values
from diligent.model.checks import Checks, CureError
from diligent.model.contests import Contest, Prize
from diligent.model.courses import Course
from diligent.model.days import ONE_DAY, Calendar, Days, day, total
from diligent.model.declaring import Checked, collecting, with_changes
from diligent.model.grading import LOWER_IS_BETTER, OUT_OF_100, scales
from diligent.model.group_tree import Name, Tree
from diligent.model.limits import (
    MAX_CONTESTS,
    MAX_COURSES,
    MAX_DAYS,
    MAX_GROUPS,
    MAX_OPEN_COURSES,
)
from diligent.model.names import CourseNames
from diligent.model.remarks import LeftOut, Noted, in_english, messages
from diligent.model.rules import Group, Rules
from diligent.text.messages import Message, Step
from diligent.text.spelling import hint

MAX_PROBLEMS = 200  # of one kind that is slow to word
MAX_HINTS = 20  # each one reads every name
MOST_POINTS = 10  # on any common scale
SMALL_SCALE = 30  # If no finished mark is higher, the marks may not be out of 100.


def _courses(value: Iterable[Course]) -> tuple[Course, ...]:
    return values.items(value, MAX_COURSES, Course)


def _contests(value: Iterable[Contest]) -> tuple[Contest, ...]:
    return values.items(value, MAX_CONTESTS, Contest)


def _groups(value: Iterable[Group]) -> tuple[Group, ...]:
    return values.items(value, MAX_GROUPS, Group)


def _rules(value: Rules | None) -> Rules:
    if not isinstance(value, Rules | None):
        raise CureError("cure.object", type="Rules")
    return value or Rules()


def _calendar(value: Calendar | None) -> Calendar | None:
    if not isinstance(value, Calendar | None):
        raise CureError("cure.object", type="Calendar")
    return value


def _rows(value: Iterable[LeftOut]) -> tuple[LeftOut, ...]:
    return tuple(value)


def empty_means(tree: Tree, courses: Iterable[Course]) -> list[Group]:
    """Return the groups that hold a mean, and have nothing to take it of."""
    needy = [g for g in tree.groups.values() if g.mean_factor and g.default_mean is None]
    counted = {tree.group_of(c) for c in courses if needy and c.credits and c.weight}
    return [group for group in needy if counted and group.name not in counted]


def weighted_mean(pairs: Iterable[tuple[Fraction, Fraction]]) -> Fraction | None:
    """Return the mean of (weight, value) pairs, or None if they weigh nothing."""
    listed = list(pairs)
    whole = sum(weight for weight, _ in listed)
    return sum((weight * value for weight, value in listed), Fraction(0)) / whole if whole else None


def mean_mark(courses: Iterable[Course], scale: grading.Grading) -> Fraction | None:
    """Return the mean mark of the finished courses, by their credits."""
    marks = (
        (c.credits, scale.mark_for(c.points or Fraction(0)) if c.mark is None else c.mark)
        for c in courses
        if c.is_finished
    )
    return weighted_mean(pair for pair in marks if isinstance(pair[1], Fraction))


def scales_for(highest: Fraction) -> list[str]:
    """Rank the scales. First is that whose top is the nearest at or above the highest number."""

    def distance(name: str) -> tuple[bool, Fraction]:
        top = Rules(scale=name).grading.value(Fraction(100))
        return top < highest, abs(top - highest)

    return sorted((name for name in scales() if "points" in scales()[name]), key=distance)


class PlanRequest(NamedTuple):
    """What to plan for: a `budget` of hours, a `target` score or, with neither, just a pass.

    A budget that `is_all_free` is the calendar's, and would grow with it.
    """

    budget: Fraction | None = None
    target: Fraction | None = None
    is_all_free: bool = False


@frozen(slots=False, repr=False, field_transformer=collecting)
class Term(Checked, Noted):
    """Everything that a plan is made from. `left_out` and `warnings` come from reading files.

    With a `target`, that is what it asks for, and not the most that its `hours` buy. A `cutoff`
    is only compared with. Dates count only with a `calendar`. Unless `today` is given, it is the
    computer's date.
    """

    courses: tuple[Course, ...] = field(converter=_courses)
    contests: tuple[Contest, ...] = field(default=(), converter=_contests)
    groups: tuple[Group, ...] = field(default=(), converter=_groups, kw_only=True)
    rules: Rules = field(factory=Rules, converter=_rules, kw_only=True)
    hours: Fraction | None = field(default=None, converter=optional(values.amount), kw_only=True)
    left_out: tuple[LeftOut, ...] = field(default=(), converter=_rows, kw_only=True)
    notes: tuple[Message, ...] = field(
        alias="warnings", default=(), converter=messages, eq=in_english, kw_only=True
    )
    calendar: Calendar | None = field(default=None, converter=_calendar, kw_only=True)
    today: date | None = field(default=None, converter=optional(day), eq=False, kw_only=True)
    target: Fraction | None = field(default=None, converter=optional(grading.score), kw_only=True)
    cutoff: Fraction | None = field(default=None, converter=optional(grading.score), kw_only=True)
    # Where reading had problems: the names of the courses that it could not read. The term is then
    # checked only for what is wrong whatever else there may be.
    _unread: list[str] | None = field(
        default=None, alias="_unread", kw_only=True, eq=False, repr=False
    )

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        checks = Checks(self.place)
        if any(group.english for group in self.groups):
            contests = tuple(map(self.tree.with_known_names, self.contests))
            object.__setattr__(self, "contests", contests)
        self._spell_out_letters(checks)
        self._check_courses(checks)
        self._check_scale(checks)
        self.tree.check(checks.problems)
        self._check_means(checks.problems)
        self._check_min_means(checks.problems)
        self._check_calendar(checks.problems)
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

    @cached_property
    def tree(self) -> Tree:
        return Tree(self.rules, self.groups)

    @cached_property
    def course_groups(self) -> list[Name]:
        """The group whose mean each course is in."""
        return list(map(self.tree.group_of, self.courses))

    @cached_property
    def _today(self) -> date:
        return self.today or date.today()

    @cached_property
    def _end(self) -> date | None:
        dates = [*(course.date for course in self.courses), *(each.date for each in self.contests)]
        latest = max(filter(None, dates), default=None)
        return (self.calendar and self.calendar.end) or (latest and latest - ONE_DAY)

    @cached_property
    def days(self) -> Days | None:
        if not self.calendar or not self._end:
            return None
        logs = [*(c.studied for c in self.courses), *(each.studied for each in self.contests)]
        return Days(self.calendar, self._today, self._end, logs)

    @property
    def budget(self) -> Fraction | None:
        """The term's own hours, or else all that its calendar has, or else the usual ones left."""
        if self.hours is not None or self.days:
            return self.days.hours if self.hours is None and self.days else self.hours
        left = [max(c.usual.hours - total(c.studied), Fraction(0)) for c in self.courses if c.usual]
        return sum(left, Fraction(0)) if left else None

    @cached_property
    def mean_mark(self) -> Fraction | None:
        return mean_mark(self.courses, self.rules.grading)

    @cached_property
    def is_gpa(self) -> bool:
        """Whether its score is a mean of grade points, and nothing else."""
        rules = self.rules
        in_points = rules.grading.bands or any(c.points is not None for c in self.courses)
        is_plain = rules.mean_factor == 1 and not (
            rules.convert or rules.base_score or self.contests
        )
        return bool(in_points) and is_plain and not any(g.mean_factor for g in self.groups)

    def request(self, hours: Fraction | None = None, target: Fraction | None = None) -> PlanRequest:
        """Return the request for these hours or this target, or else the term's own."""
        if self.rules.lower_is_better:
            return PlanRequest()
        if hours is None and (target, self.target) != (None, None):
            return PlanRequest(target=self.target if target is None else target)
        return self.request_within(hours)

    def request_within(self, hours: Fraction | None) -> PlanRequest:
        """Return the request for the highest score in these hours, or else in the term's own."""
        if self.rules.lower_is_better:
            return PlanRequest()
        if hours is not None:
            return PlanRequest(hours)
        return PlanRequest(self.budget, is_all_free=self.hours is None and bool(self.days))

    @cached_property
    def with_minimums(self) -> list[str]:
        """The names of the open courses in which the student asks for more than a pass."""
        rules = self.rules
        return [c.name for c in self.courses if c.open and c.pass_mark(rules) > rules.pass_mark]

    @property
    def has_later_courses(self) -> bool:
        return any(course.later for course in self.courses)

    def with_min_means(self, means: Mapping[Name, Fraction | None]) -> "Term":
        """Return the term with other bars on the means of some groups."""
        rules, *groups = (
            with_changes(each, min_mean=means[name]) if name in means else each
            for name, each in [(None, self.rules), *((g.name, g) for g in self.groups)]
        )
        return with_changes(self, rules=rules, groups=tuple(groups))

    def has_passed(self, contest: Contest) -> bool:
        return bool(self.calendar and contest.date and contest.date <= self._today)

    def is_sat(self, course: Course) -> bool:
        """Say whether a course's exam is over. With no date, it is when the calendar has ended."""
        last_day = course.date or self._end
        return bool(self.calendar and last_day and last_day < self._today)

    def on_offer(self, contest: Contest) -> list[Prize]:
        return [prize for prize in contest.prizes if prize.won or not self.has_passed(contest)]

    def lifts_of(self, contest: Contest, prize: Prize) -> Iterator[tuple[int, Fraction]]:
        """Yield each course's index and its lift.

        A prize comes too late for an earlier exam. One that is won, in a contest with no date that
        has passed, was won before the term.
        """
        days = self.days if self.has_passed(contest) or not prize.won else None
        for name, mark in prize.lifts:
            for index in self.lifted(name):
                exam = self.courses[index].date
                if not days or (prize.won and not exam) or days.due(exam) >= days.due(contest.date):
                    yield index, mark

    def lifted(self, name: str) -> list[int]:
        """Return the indexes of the open courses that a lift of this name is for."""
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
        return CourseNames([*(row.name for row in self.left_out), *(self._unread or ())])

    def _spell_out_letters(self, checks: Checks) -> None:
        for key in "courses", "contests":
            things = list(getattr(self, key))
            for index, thing in enumerate(things):
                with checks:
                    things[index] = thing.graded(self.rules.grading)
            object.__setattr__(self, key, tuple(things))

    def _check_scale(self, checks: Checks) -> None:
        rules, finished = self.rules, [course for course in self.courses if course.is_finished]
        with_points = [c for c in self.courses if (c.points, c.points_ceiling) != (None, None)]
        if rules.lower_is_better:
            if self.contests or len(finished) < len(self.courses):
                checks.add("note.lower_is_better")
        elif with_points and not rules.grading.bands:
            given = (c for c in self.courses if not c.later or c.mark is not None)
            if plain := [course.name for course in given if course.points is None]:
                choices = scales_for(max(course.points or Fraction(0) for course in with_points))
                choices.append(LOWER_IS_BETTER)
                names = {"with_points": with_points[0].name, "plain": plain[0], "scales": choices}
                checks.ask("model.points_need_scale", setting="scale", choices=choices, **names)
        elif (
            rules.scale is None
            and not self._unread
            and any(c.open and not c.study for c in self.courses)
        ):
            marks = [course.mark for course in finished if isinstance(course.mark, Fraction)]
            if marks and len(marks) == len(finished) and max(marks) <= SMALL_SCALE:
                choices = scales_for(max(marks))
                facts = {"choices": [*choices, OUT_OF_100, LOWER_IS_BETTER], "scales": choices}
                checks.ask("model.small_marks", setting="scale", limit=SMALL_SCALE, **facts)

    def _check_means(self, problems: list[Message]) -> None:
        if not self.groups and not any(course.group for course in self.courses):
            return
        groups = self.tree.groups
        for course, name in zip(self.courses, self.course_groups, strict=True):
            if name is not None and (name not in groups or groups[name].mean_factor is None):
                checks = Checks(course.place, problems).key("group")
                if name in groups and self._unread is None:
                    checks.add("model.holds_no_mean", group=name)
                elif len(problems) < MAX_PROBLEMS:
                    self.tree.check_name(name, checks)
        for group in () if self._unread else empty_means(self.tree, self.courses):
            problems.append(group.which_courses())

    def _check_min_means(self, problems: list[Message]) -> None:
        """Refuse a bar that has no mean, or that is on another scale than the mean is."""
        for name, formula in self.tree.formulas.items():
            if (bar := formula.min_mean) is None or self._unread is not None:
                continue
            checks = Checks(formula.place or self.place, problems).key("min_mean")
            pairs = zip(self.courses, self.course_groups, strict=True)
            own = [course for course, group in pairs if group == name and course.credits]
            points = [course.points for course in own if course.points is not None]
            marks = [course.mark for course in own if isinstance(course.mark, Fraction)]
            top = self.rules.grading.top_points or (MOST_POINTS if points else 0)
            if not own and name is None:
                checks.add("model.min_mean_of_nothing")
            elif top and bar > max([top, *points]):
                checks.add("model.min_mean_in_marks", mean=bar, top=top)
            elif not top and 0 < bar <= MOST_POINTS and max(marks, default=100) > SMALL_SCALE:
                checks.add("model.min_mean_in_points", mean=bar)

    def _check_calendar(self, problems: list[Message]) -> None:
        if not (calendar := self.calendar):
            return
        checks = Checks(calendar.place or self.place, problems).key("end")
        if not self._end and not self._unread:
            checks.add("model.no_end")
        elif (
            self._end
            and (self._end - max(self._today, calendar.start or self._today)).days >= MAX_DAYS
        ):
            checks.add("model.calendar_too_long", end=self._end.isoformat(), limit=MAX_DAYS)
        for contest in self.contests:
            if contest.enter and self.has_passed(contest):
                here = Checks(contest.place, problems).key("enter")
                here.add("model.entered_and_passed", date=str(contest.date))

    def _check_bonus(self, contest: Contest, prize: Prize, checks: Checks) -> None:
        if self.tree.full_bonus(contest, prize) is not None:
            return
        if listed := list(self.tree.listed(contest.group)):
            checks.key("name").add("model.no_such_prize", prize=prize.name, prizes=listed)
        elif lists := self.tree.listing(prize.name):
            checks.key("bonus").add("model.listed_elsewhere", prize=prize.name, group=lists[0])
        elif contest.group is None or contest.group in self.tree.groups:
            checks.key("bonus").refuse("bonus", None, CureError("cure.number"))

    def _check_courses(self, checks: Checks) -> None:
        if self._unread is None and not any(c.credits and c.weight for c in self.courses):
            checks.add("model.no_credits" if self.courses else "model.no_course")
        if (count := sum(course.open for course in self.courses)) > MAX_OPEN_COURSES:
            checks.add("model.too_many_open", count=count, limit=MAX_OPEN_COURSES)

    def _check_contest(self, contest: Contest, problems: list[Message]) -> None:
        self.tree.check_name(contest.group, Checks(contest.place, problems).key("group"))
        self.tree.check_share(contest, Checks(contest.place, problems).key("share"))
        for position, prize in enumerate(contest.prizes):
            # A prize that was read from a file has a place of its own, such as its row.
            place = (
                prize.place
                if prize.source
                else (*contest.place, Step("prize", prize.name, position))
            )
            self._check_bonus(contest, prize, Checks(place, problems))
            for row, (name, _) in enumerate(prize.lifts):
                steps = Step("key", "lifts"), Step("item", row), Step("item", 0)
                here = Checks(place + steps, problems)
                if (count := len(self.lifted(name))) > 1:
                    here.add("model.lift_of_several", course=name, count=count)
                elif not self._names.matching(name) and not self._left_out_names.matching(name):
                    known = self.courses if len(problems) < MAX_HINTS else ()
                    cure = hint(name, (course.name for course in known))
                    here.add("model.lift_of_nothing", course=name, cure=cure)


def outlook_decimals(term: Term) -> int:
    """Return the decimals that an estimated score deserves: 2 in grade points, and otherwise 1."""
    in_points = term.rules.grading.bands or any(c.points is not None for c in term.courses)
    return 2 if in_points and not any(each.convert for each in term.tree.formulas.values()) else 1
