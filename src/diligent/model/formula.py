"""The formula of one group, for exact numbers and for floats alike."""

from collections.abc import Callable
from fractions import Fraction
from typing import Generic

from diligent.model.grading import N, on_line
from diligent.model.rules import Group, Rules


class Formula(Generic[N]):
    """Holds the numbers of the rules or of a group, each as that kind of `number`."""

    def __init__(self, rules: Rules | Group, number: Callable[[Fraction], N]) -> None:
        self._zero: N = number(Fraction(0))
        self._base: N = number(rules.base_score)
        self._per_mean: N = number(rules.mean_factor or Fraction(0))
        self._convert: list[tuple[N, N]] = [(number(x), number(y)) for x, y in rules.convert or ()]
        self._bonus_cap: N | None = None if rules.bonus_cap is None else number(rules.bonus_cap)
        self._score_cap: N | None = None if rules.score_cap is None else number(rules.score_cap)

    def apply(self, mean: N | None, marks: N, bonus: N) -> tuple[N, N, N | None, N, N]:
        """Add a group's own mean to the marks and the bonus that come into it, and cap them.

        Return its marks and bonus, the mean as converted, and the cuts of the bonus and score caps.
        """
        marks += self._base
        if mean is not None:
            mean = on_line(self._convert, mean) if self._convert else mean
            marks += self._per_mean * mean
        off_bonus = off_score = self._zero
        if (cap := self._bonus_cap) is not None and bonus > cap:
            off_bonus, bonus = bonus - cap, cap
        if (cap := self._score_cap) is not None and marks + bonus > cap:
            off_score, marks = marks + bonus - cap, min(marks, cap)
            bonus = cap - marks
        return marks, bonus, mean, off_bonus, off_score
