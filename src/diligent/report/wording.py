"""An answer in words, for the terminal, the page and the app alike."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property

from diligent.model.remarks import LeftOut
from diligent.model.results import (
    Advice,
    NoPlan,
    Outlook,
    Plan,
    PlannedCourse,
    PlannedPrize,
)
from diligent.model.term import PlanRequest, Term, outlook_decimals
from diligent.report.agenda import Agenda
from diligent.report.explanation import (
    Explanation,
    done,
    due,
    earned,
    expected,
    figure,
    later_terms,
    on_the_final,
    shared,
)
from diligent.report.final_needs import GradeNeed, grades_needed
from diligent.text.messages import Message
from diligent.text.numerals import as_mark, plain, rounded, rounded_up
from diligent.text.spoken_dates import spoken
from diligent.text.voice import Voice, entry

CHANCE_STEP = 5  # percent; an estimate deserves no finer figure


def _is_alarm(note: Message) -> bool:
    """Say whether a note changes what the score means, and so stands right beside it."""
    return "alarm" in entry(note.kind)


@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    """A request with what came of it, and the words for that in one voice."""

    term: Term
    request: PlanRequest
    result: Plan | NoPlan
    advice: Advice | None
    voice: Voice

    @property
    def plan(self) -> Plan | None:
        """The plan to show: the one that was asked for, a best effort, or else the nearest."""
        result = self.result
        return result if isinstance(result, Plan) else result.best_effort or result.nearest

    @property
    def passing_plan(self) -> Plan | None:
        return self.result if isinstance(self.result, Plan) else self.result.nearest

    @property
    def budget(self) -> Fraction | None:
        return self.request.budget

    @property
    def target(self) -> Fraction | None:
        return self.request.target

    @property
    def is_proved(self) -> bool:
        return not self.passing_plan or self.passing_plan.proved

    @cached_property
    def agenda(self) -> Agenda | None:
        days, plan = self.term.days, self.plan
        if not days or not plan or plan.schedule is None:
            return None
        return Agenda(plan, self.voice, days.today)

    def say(self, name: str, /, **values: object) -> str:
        """Say a sentence of `result`, or its variant for an unproved plan or for a GPA."""
        variants = ("_unproved", not self.is_proved), ("_gpa", self.term.is_gpa), ("", True)
        kinds = (f"result.{name}{ending}" for ending, applies in variants if applies)
        return self.voice.say(next(filter(entry, kinds)), **values)

    def score(self, score: Fraction) -> str:
        return rounded(score, self.term.rules.decimals, self.target)

    def hours(self, hours: Fraction) -> str:
        return self.voice.say("common.hours", count=rounded_up(hours))

    def exact_hours(self, hours: Fraction) -> str:
        return self.voice.say("common.hours", count=plain(hours))

    def day(self, when: date, with_year: bool = False) -> str:
        return self.voice.tell(spoken(when, None if with_year else self._first_day))

    @property
    def _first_day(self) -> date | None:
        days = self.term.days
        return next(iter(days.free), days.today) if days else None

    def budget_in_words(self) -> str:
        assert self.budget is not None
        if self.request.is_all_free:
            return self._free_in_words(self.budget)
        if self.term.hours is None and self.budget == self.term.budget and not self.term.days:
            return self.say("usual_hours", count=rounded_up(self.budget, places=2))
        return self.exact_hours(self.budget)

    def _free_in_words(self, hours: Fraction) -> str:
        return self.say("free_hours", count=rounded_up(hours, places=2))

    def asked_for(self) -> str:
        if self.budget is not None:
            return self.say("for_budget", budget=self.budget_in_words())
        return self.say("for_passing" if self.target is None else "for_target", target=self.target)

    def outlook(self, outlook: Outlook | None = None) -> str:
        """Say what the real score is likely to be, by the advice unless an `outlook` is given.

        There is nothing to say where it is certain.
        """
        if not (outlook := outlook or (self.advice.outlook if self.advice else None)):
            return ""
        assert self.plan
        *scores, chance = outlook
        low, likely, high = (f"{each:.{outlook_decimals(self.term)}f}" for each in scores)
        kind = "likely_alone" if low == high else "likely"
        sentences = [self.say(kind, low=low, likely=likely, high=high)]
        if chance is not None:
            percent = CHANCE_STEP * round(100 * chance / CHANCE_STEP)
            kind = {0: "chance_low", 100: "chance_high"}.get(percent, "chance")
            kind = "chance_eighties" if percent // 10 == 8 else kind
            sentences.append(self.say(kind, percent=percent, line=self.plan.line))
        return self.voice.say("common.space").join(sentences)

    def instead(self) -> str:
        """Say what the plan is that is shown where none does what was asked."""
        if isinstance(self.result, Plan) or not (plan := self.plan):
            return ""
        if not plan.is_best_effort:
            return self.say("nearest", score=self.score(plan.score), hours=plan.hours)
        entered = [contest.name for contest in self.term.contests if contest.enter]
        kept, sentences = {prize.name for prize in plan.contests if not prize.won}, []
        if courses := [name for name in plan.at_risk if name not in entered]:
            sentences.append(self.say("best_effort", names=courses, count=len(courses)))
        if left := [name for name in entered if name not in kept]:
            sentences.append(self.say("not_entered", names=left))
        return self.voice.say("common.space").join(sentences) or self.say("nearest_mean")

    def headline(self) -> str:
        if isinstance(self.result, NoPlan):
            return self.voice.tell(self.result.why)
        name = self.term.rules.grading.class_of(self.result.score)
        sentences = self._score_in_words(), name and self.say("in_class", name=name)
        return self.voice.say("common.space").join(filter(None, sentences))

    def _score_in_words(self) -> str:
        assert isinstance(self.result, Plan)
        score, hours = self.score(self.result.score), self.result.hours
        is_best = self.is_proved
        if self.budget is not None:
            used, budget = self.used(hours), self.budget_in_words()
            kind = "best_expected" if self.has_chances(self.result) else "best"
            text = self.say(kind if is_best else "found", score=score, used=used, budget=budget)
            if (days := self.term.days) and days.hours < self.budget:
                only = self.say("only_free", free=self._free_in_words(days.hours))
                return self.voice.say("common.space").join([text, only])
            return text
        if not is_best:
            kind = "found_for_target"
        elif self.target is not None:
            kind = "reaching"
        elif hours or any(course.open for course in self.term.courses):
            kind = "minimums" if self.has_minimums else "passing"
        else:
            kind = "as_it_is"
        text = self.say(kind, target=self.target, hours=hours, score=score)
        if kind == "as_it_is" and (line := self.term.cutoff) is not None and not self.outlook():
            side = "below_line" if self.result.score < line else "above_line"
            gap = self.say(side, gap=self.difference(self.result.score, line), line=line)
            return self.voice.say("common.space").join([text, gap])
        return text

    @property
    def has_minimums(self) -> bool:
        """Whether more is asked than a pass in each course."""
        formulas = self.term.tree.formulas.values()
        return bool(self.term.with_minimums) or any(each.min_mean for each in formulas)

    def has_chances(self, plan: Plan) -> bool:
        return any(prize.chance < 1 for prize in plan.contests)

    def used(self, hours: Fraction) -> str:
        """Show a total so that it never looks more than the budget that it keeps to."""
        if self.request.is_all_free and self.budget is not None:
            return rounded_up(hours, Fraction(rounded_up(self.budget, places=2)))
        return rounded_up(hours, self.budget)

    def open_courses(self, plan: Plan) -> list[int]:
        """Return the indexes of the open courses, those that take the most hours first."""
        indexes = [index for index, course in enumerate(plan.courses) if course.open]
        return sorted(indexes, key=lambda index: -plan.courses[index].hours)

    def lowest_on_bars(self) -> int:
        """Return a round mark, below the start of every course in every plan."""
        opened = (course for course in (self.plan.courses if self.plan else ()) if course.open)
        starts = (c.lift.own_mark if c.lift else c.start or Fraction(0) for c in opened)
        return max(0, min([Fraction(60), *starts]) // 10 * 10 - 10)

    def guesses(self, course: PlannedCourse) -> list[str]:
        """Return what is guessed about it. A note says so once for all those of usual effort."""
        marks = ("guessed", course.start_assumed), ("assumed", course.assumed)
        return [self.say(name) for name, applies in marks if applies and not course.usual]

    def has_guesses(self, plan: Plan) -> bool:
        return any(self.guesses(course) for course in plan.courses if course.open)

    def usual(self, course: PlannedCourse, kind: str = "usually") -> str:
        if not course.usual or course.usual.mark is None:
            return ""
        mark, grading = course.usual.mark, self.term.rules.grading
        letter = mark in grading.letters.values() and grading.letter(mark)
        return self.say(kind, mark=letter or as_mark(mark), hours=rounded_up(course.usual.hours))

    def state(self, course: PlannedCourse) -> str:
        is_at_risk = self.plan and course.name in self.plan.at_risk
        return self.say("at_risk") if is_at_risk else ""

    def earned(self, course: PlannedCourse) -> str:
        return earned(course, self.voice)

    def on_the_final(self, course: PlannedCourse) -> str:
        return on_the_final(course, self.voice, course.name in self.names_with_rest)

    def due(self, work: PlannedCourse | PlannedPrize) -> str:
        return due(work, self.voice, self._first_day)

    def done(self, work: PlannedCourse | PlannedPrize) -> str:
        return done(work, self.voice)

    def has_logged_hours(self, plan: Plan) -> bool:
        courses = (course for course in plan.courses if course.open)
        return any(each.studied for each in courses) or any(each.studied for each in plan.contests)

    def entered(self, prize: PlannedPrize) -> str:
        """Say that the student has entered a prize's contest, or else nothing."""
        is_entered = self.term.contests[prize.id.contest].enter
        return self.say("entered") if is_entered else ""

    @cached_property
    def names_with_rest(self) -> set[str]:
        """The courses that have more to come than a final."""
        return {course.name for course in self.term.courses if course.has_pieces_to_come}

    def finals_heading(self) -> str:
        return self.voice.say("final.heading_rest" if self.names_with_rest else "final.heading")

    def finals(self, most: int | None = None) -> Iterator[tuple[str, str, list[GradeNeed]]]:
        """Yield each course with coursework: its name, the share to come and what that needs.

        With a limit, only the grades that are nearest to the course's aim are listed.
        """
        aims = {c.name: c.mark for c in (self.plan.courses if self.plan else ()) if c.open}
        guessed = {c.name for c in self.term.courses if c.guessed_pieces}
        for final in self.result.finals:
            kind = "final.share_rest" if final.name in self.names_with_rest else "final.share"
            share = self.voice.say(kind, share=as_mark(final.share))
            if final.name in guessed:
                share = self.voice.say("final.if_guessed", share=share)
            aim = aims.get(final.name) or final.pass_mark
            yield final.name, share, grades_needed(final, self.voice, aim, most)

    def group(self, course: PlannedCourse) -> str:
        """Say whose mean a course counts in, or nothing unless the open courses differ in that."""
        if course.group is None:
            return ""
        pairs = zip(self.term.courses, self.term.course_groups, strict=True)
        differ = any(other.open and group != course.group for other, group in pairs)
        return self.say("counts_in", group=course.group) if differ else ""

    def lift(self, course: PlannedCourse) -> str:
        """Say which prize an open course's start rests on, and what is at stake without it."""
        if not (lift := course.lift):
            return ""
        prize = self.say("prize", contest=lift.contest, prize=lift.prize)
        if self.term.contests[lift.id.contest].prizes[lift.id.prize].chance < 1:
            return self.say("lifted_by_work", contest=lift.contest)
        kind = "lifted_from_guess" if lift.own_mark_assumed else "lifted"
        text = self.say(kind, mark=as_mark(lift.own_mark), prize=prize)
        return self.say("fails_without", text=text) if lift.needed_to_pass else text

    def prize(self, prize: PlannedPrize) -> tuple[str, str, str]:
        """Return a prize's name, bonus and cost."""
        state = "won" if prize.chance == 1 else "awaited"
        cost = self.say(state) if prize.won else self.hours(prize.hours)
        shown = self.voice.name(prize.prize)
        return (
            prize.name
            if prize.name.partition(" #")[0] == shown  # as one that is picked from a list is named
            else self.say("prize", contest=prize.name, prize=prize.prize),
            f"+{plain(prize.bonus)}",
            cost,
        )

    def share(self, prize: PlannedPrize) -> str:
        """Say how its bonus comes about, by the student's chance and share."""
        contest, chances = self.term.contests[prize.id.contest], []
        for each in self.term.tree.within_reach(contest, contest.prizes[prize.id.prize]):
            chances.append(
                self.say("chance_of", prize=each.name, percent=figure(100 * each.chance, 1))
            )
        odds = (
            self.say("expected_from", chances=chances)
            if chances[1:]
            else expected(prize, self.voice)
        )
        asides = odds, shared(prize, self.voice)
        return self.voice.say("common.comma").join(filter(None, asides))

    def explanation(self, plan: Plan) -> Explanation:
        return Explanation(plan, self.voice, self.target)

    def finished(self) -> str:
        """Say how the courses count that take no hours."""
        credits = [course.credits for course in self.term.courses if course.is_finished]
        sentences = [self.say("finished", count=len(credits), credits=sum(credits))] * bool(credits)
        if self.plan and (text := later_terms(self.plan, self.voice)):
            sentences.append(text)
        elif len(credits) == len(self.term.courses):
            sentences.append(self.say("none_open"))
        return self.voice.say("common.space").join(sentences)

    def alarms(self, unless: Container[str] = ()) -> list[str]:
        notes = (note for note in self.result.notes if note.kind not in unless)
        return [self.voice.tell(note) for note in notes if _is_alarm(note)]

    def notes(self) -> list[str]:
        return [self.voice.tell(note) for note in self.result.notes if not _is_alarm(note)]

    def left_out(self, rows: Iterable[LeftOut]) -> dict[str, str]:
        """Return the names under each reason."""
        names: dict[str, list[str]] = {}
        for row in rows:
            names.setdefault(self.voice.text(row.why), []).append(row.name)
        comma = self.voice.say("common.list_comma")
        return {reason: comma.join(each) for reason, each in names.items()}

    def difference(self, one: Fraction, other: Fraction) -> str:
        """Subtract scores as a reader would subtract those shown, unless that comes to nothing."""
        apart = abs(Fraction(self.score(one)) - Fraction(self.score(other))) or abs(one - other)
        # Rounding never crosses a target, so this one keeps a small difference off 0.00.
        return rounded(apart, self.term.rules.decimals, Fraction(1, 10**9))
