"""Where the school's formula is no straight line in the open courses' marks."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from diligent.model.grading import on_line
from diligent.model.group_tree import Name
from diligent.model.scoring import Marks, Scoring
from diligent.model.term import Term
from diligent.model.values import Points
from diligent.planning.bonuses import best_prizes, bonus_caps
from diligent.text.errors import InputError
from diligent.text.messages import Message


class Bends(NamedTuple):
    """The groups whose conversion, or whose score cap, bends the score of the same open courses.

    The score must stay a rising function of one sum of gains, so any other open course is `held`
    at a pass. `fixed` are the groups whose marks no plan then changes.
    """

    converted: list[Name]
    capped: list[Name]
    held: list[int]
    fixed: set[Name]

    def named(self) -> list[Message]:
        kinds = ("model.convert_of", self.converted), ("model.cap_of", self.capped)
        return [_named(kind, name) for kind, names in kinds for name in names]


def _named(kind: str, name: Name) -> Message:
    group = Message("model.whole_score") if name is None else Message("common.quoted", text=name)
    return Message(kind, group=group)


def find_bends(term: Term, scoring: Scoring, highest: Marks) -> Bends:
    """Find the bends, given the `highest` mark that each open course can reach."""
    tree, groups = term.tree, term.course_groups
    counted = [at for at in highest if term.courses[at].credits and term.courses[at].weight]
    converted, capped, covered = [], [], []
    for name, formula in tree.formulas.items():
        if formula.convert and (own := [at for at in counted if groups[at] == name]):
            converted.append(name)
            covered.append((own, _named("model.convert_of", name)))
        beneath = [at for at in counted if tree.is_within(groups[at], name)]
        if formula.score_cap is not None and beneath and _is_passed(name, term, scoring, highest):
            capped.append(name)
            covered.append((beneath, _named("model.cap_of", name)))
    free = covered[0][0] if covered else counted
    for courses, bend in covered:
        if courses != free:
            raise InputError(Message("model.two_bends", term.place, one=covered[0][1], other=bend))
    moving = {group.name for at in free for group in tree.line(groups[at])}
    fixed = {name for name in tree.formulas if name not in moving and (name or not free)}
    return Bends(converted, capped, sorted(set(counted) - set(free)), fixed)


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
