"""Where the school's formula is no straight line in the open courses' marks."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from diligent.model.grading import on_line
from diligent.model.group_tree import Name
from diligent.model.results import ScorePart
from diligent.model.scoring import Marks, Scoring
from diligent.model.term import Term
from diligent.model.values import Points
from diligent.planning.bonuses import best_prizes, bonus_caps


class Bends(NamedTuple):
    """The groups whose conversion or score cap bends the score, or whose mean is `short` so far.

    Where each of them covers every open course that counts, the score `is_of_one_sum` of gains.
    `fixed` are the groups whose marks no plan changes.
    """

    converted: list[Name]
    capped: list[Name]
    short: list[Name]
    fixed: set[Name]
    is_of_one_sum: bool


def find_bends(
    term: Term, scoring: Scoring, lowest: tuple[ScorePart, ...], highest: Marks
) -> Bends:
    """Find the bends, given the score with no study and the `highest` mark of each open course."""
    tree, groups = term.tree, term.course_groups
    counted = {groups[at] for at in highest if term.courses[at].credits and term.courses[at].weight}
    converted = [name for name, each in tree.formulas.items() if each.convert and name in counted]
    beneath = {name: {g for g in counted if tree.is_within(g, name)} for name in tree.formulas}
    capped = [
        name
        for name, formula in tree.formulas.items()
        if formula.score_cap is not None
        and beneath[name]
        and _is_passed(name, term, scoring, highest)
    ]
    short = [part.name for part in lowest if part.is_short]
    covered = [
        *({name} for name in converted + short if name in counted),
        *map(beneath.get, capped),
    ]
    fixed = {name for name in tree.formulas if not beneath[name]}
    return Bends(converted, capped, short, fixed, all(each == counted for each in covered))


def _is_passed(name: Name, term: Term, scoring: Scoring, highest: Marks) -> bool:
    """Say whether unlimited hours would take the group past its score cap."""
    tree, sums = term.tree, scoring.sums(highest)
    parts = scoring.score(sums, {}).parts
    caps = bonus_caps(term, (part for part in parts if part.name != name))
    prizes = best_prizes(
        term,
        {inner: cap for inner, cap in caps.items() if tree.is_within(inner, name)},
        lambda contest, prize: (
            tree.is_within(contest.group, name) and prize in term.on_offer(contest)
        ),
    )
    part = next(part for part in scoring.score(sums, prizes).parts if part.name == name)
    return any(cut.key == "score_cap" for cut in part.cuts)


def lines_of(
    convert: Points, mean: Fraction, per_gain: Fraction, factor: Fraction
) -> list[tuple[int, Fraction, Fraction]]:
    """Return the rise of the score, where each whole gain adds `per_gain` to the `mean`.

    Each line has its first gain, the rise there, and its slope.
    """

    def rise(gain: int) -> Fraction:
        return factor * (on_line(convert, mean + gain * per_gain) - on_line(convert, mean))

    firsts = sorted(
        {0, *(ceil((corner - mean) / per_gain) for corner, _ in convert if corner > mean)}
    )
    # A line that holds only one gain may have any slope.
    return [(gain, rise(gain), rise(gain + 1) - rise(gain)) for gain in firsts]
