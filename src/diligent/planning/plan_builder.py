"""The solver's choice as a plan in the student's terms."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from diligent.model.contests import Prize
from diligent.model.days import total
from diligent.model.remarks import LeftOut
from diligent.model.results import Lift, Plan, PlannedCourse, PlannedPrize, PrizeId
from diligent.model.scoring import Marks, Scoring
from diligent.planning import notes
from diligent.planning.bonuses import with_won_prizes
from diligent.planning.finals import finals
from diligent.planning.ladder import Offer
from diligent.planning.scaling import ScaledTerm
from diligent.solver.problem import Choice


class PlanBuilder:
    """Makes plans of the solver's choices. `notes` and `finals` hold for every plan of the term."""

    def __init__(self, scaled: ScaledTerm, scoring: Scoring) -> None:
        self.term, self.scaled, self.scoring = scaled.term, scaled, scoring
        self._studies: dict[tuple[int, int, int], PlannedCourse] = {}  # plans share most of them
        self.notes = (*notes.about(self.term, scaled.ladders), *self.term.notes)
        self.finals = finals(self.term)

    def marks_of(self, courses: Sequence[PlannedCourse]) -> Marks:
        return {index: courses[index].mark or Fraction(0) for index in self.scaled.ladders}

    @cached_property
    def _as_they_stand(self) -> list[PlannedCourse]:
        """Finished courses are the same in every plan, so they are made only once."""
        return [
            self._planned(index, course.mark, course.mark, Fraction(0))
            for index, course in enumerate(self.scoring.courses)
        ]

    def of(self, choice: Choice) -> Plan:
        scaled, contests = self.scaled, self.term.contests
        counted = with_won_prizes(self.term, dict(map(scaled.origins.__getitem__, choice.prizes)))
        courses = self._as_they_stand.copy()
        for index, (time, _, _) in zip(scaled.ladders, choice.picks, strict=True):
            start, lift = scaled.ladders[index].start_with(counted)
            if (key := (index, id(lift), time)) not in self._studies:
                self._studies[key] = self._studied(index, start, lift, scaled.hours(time))
            courses[index] = self._studies[key]
        dropped = [
            LeftOut(contest.name, notes.not_counted(prize, counted.get(index)))
            for index, contest in enumerate(contests)
            for prize in contest.prizes
            if prize.won and prize.chance == 1 and prize is not counted.get(index)
        ]
        score = self.scoring.score(self.scoring.sums(self.marks_of(courses)), counted)
        return Plan(
            score=score.total,
            hours=scaled.hours(choice.time),
            bonus=score.parts[0].bonus,
            courses=tuple(courses),
            contests=tuple(self._counted(index, counted[index]) for index in sorted(counted)),
            left_out=(*self.term.left_out, *dropped),
            warnings=self.notes,
            mean=score.parts[0].mean,
            parts=score.parts,
            finals=self.finals,
            decimals=self.term.rules.decimals,
        )

    def _studied(
        self, index: int, start: Fraction, offer: Offer | None, more: Fraction
    ) -> PlannedCourse:
        """Plan an open course from this start, with `more` hours than it takes to pass."""
        course, ladder = self.term.courses[index], self.scaled.ladders[index]
        mark, hours = ladder.end(start, more)
        guessed, lift = course.mark is None, None
        if offer:
            needed = not offer.prize.won and not ladder.passes_unlifted(hours)
            contest = self.term.contests[offer.contest].name
            lift = Lift(
                contest,
                offer.prize.name,
                ladder.estimate.mark,
                guessed,
                needed,
                self._id(offer.contest, offer.prize),
            )
        guesses = ladder.estimate.assumed, guessed and not lift
        planned = self._planned(index, start, mark, hours, *guesses, lift)
        return replace(planned, usual=ladder.estimate.usual) if course.usual else planned

    def _planned(
        self,
        index: int,
        start: Fraction | None,
        mark: Fraction | None,
        hours: Fraction,
        assumed: bool = False,
        start_assumed: bool = False,
        lift: Lift | None = None,
    ) -> PlannedCourse:
        course, grading = self.scoring.courses[index], self.term.rules.grading
        on_a_scale = mark is not None and grading.bands
        return PlannedCourse(
            *(course.name, course.credits, start, mark, hours, course.open),
            *(assumed, start_assumed, lift),
            points=self.scoring.value(course, mark) if on_a_scale else course.points,
            letter=None if mark is None else grading.letter(mark),
            group=self.term.course_groups[index],
            exam_mark=max(course.final_for(mark), Fraction(0))
            if course.coursework and mark is not None
            else None,
            studied=total(course.studied),
            due=course.date if self.term.days else None,
            later=course.later,
        )

    def _counted(self, index: int, prize: Prize) -> PlannedPrize:
        contest, tree = self.term.contests[index], self.term.tree
        return PlannedPrize(
            *(contest.name, prize.name, contest.hours_left(prize), tree.bonus(contest, prize)),
            won=prize.won,
            group=contest.group,
            share=tree.share(contest),
            studied=Fraction(0) if prize.won else total(contest.studied),
            due=contest.date if self.term.days else None,
            id=self._id(index, prize),
            chance=prize.chance,
        )

    def _id(self, contest: int, prize: Prize) -> PrizeId:
        prizes = self.term.contests[contest].prizes
        return PrizeId(contest, next(at for at, each in enumerate(prizes) if each is prize))
