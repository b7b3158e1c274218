"""Among the plans that tie on score and hours, one that spreads the work over the courses."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from diligent.planning.scaling import ScaledTerm
from diligent.solver.menu import Pick, options_of
from diligent.solver.problem import Choice

Change = tuple[int, int, int]  # in time, and in the gain of one mean

REACH = 10  # the most aims that a course moves at once; unlike credits need more than one


class _Move(NamedTuple):
    """A course goes `to` another option. `strain` is the change in its time squared, per credit."""

    strain: float
    course: int
    to: int


def evened_out(choice: Choice, scaled: ScaledTerm) -> Choice:
    """Pass time from one course to another wherever it buys the same, and spreads the work."""
    dates, credits = scaled.dates, [float(scaled.term.courses[at].credits) for at in scaled.ladders]
    starts = [scaled.problem.starts, *filter(None, (prize.starts for prize in choice.prizes))]
    owed = [max(-max(each), 0) for each in zip(*starts, strict=True)]  # for a pass, beside its pick
    options = [options_of(menu) for *_, menu in choice.picks]
    at = [each.index(pick[:2]) for each, pick in zip(options, choice.picks, strict=True)]
    groups, is_one = scaled.term.course_groups, scaled.bends.is_of_one_sum
    numbers = {name: number for number, name in enumerate(scaled.term.tree.formulas)}
    means = [0 if is_one else numbers[groups[index]] for index in scaled.ladders]
    spare = list(dates.budgets) if dates else []
    due = dates.courses if dates else [0] * len(at)

    def spend(date: int, time: int) -> None:
        spare[date:] = [left - time for left in spare[date:]]

    for course, (time, _, _) in enumerate(choice.picks):
        spend(due[course], owed[course] + time)
    for prize in choice.prizes:
        spend(dates.due(prize) if dates else 0, prize.time)

    def moves(course: int) -> Iterator[tuple[Change, _Move]]:
        here, own = at[course], options[course]
        time, gain = own[here]
        for to in range(max(here - REACH, 0), min(here + REACH + 1, len(own))):
            if 0 < abs(more := own[to][0] - time) <= choice.time:
                strain = more * (2 * (owed[course] + time) + more) / scale / credits[course]
                yield (more, own[to][1] - gain, means[course]), _Move(strain, course, to)

    scale = max(choice.time, 1) ** 2  # ticks may be too fine for a float
    movable = [course for course, each in enumerate(credits) if each]
    while True:
        offers, moved = defaultdict[Change, list[_Move]](list), set[int]()
        for course in movable:
            for step, move in moves(course):
                offers[step].append(move)
        for (time, gain, mean), takers in sorted(offers.items()):
            givers = sorted(offers.get((-time, -gain, mean), ())) if time > 0 else []
            for taker in sorted(takers) if givers else ():
                for giver in givers:
                    if taker.course in moved or taker.strain >= -giver.strain * (1 - 1e-9):
                        break
                    fits = all(time <= s for s in spare[due[taker.course] : due[giver.course]])
                    if fits and giver.course not in moved and giver.course != taker.course:
                        for move, change in (taker, time), (giver, -time):
                            at[move.course] = move.to
                            spend(due[move.course], change)
                            moved.add(move.course)
        if not moved:
            break
    picks: list[Pick] = [(*options[c][at[c]], pick[2]) for c, pick in enumerate(choice.picks)]
    return Choice(choice.time, choice.score, choice.prizes, picks)
