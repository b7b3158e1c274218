"""The interface of a search over prizes. docs/dev/algorithm.md says how to add one."""

from typing import Protocol

from diligent.solver.goal import Effort, Incumbent
from diligent.solver.instance import Instance


class Search(Protocol):
    """Finds and proves the best plan. Each of the solver's is a package with two functions."""

    def accepts(self, instance: Instance) -> bool:
        """Return whether this search can solve an instance, and is worth trying on it."""

    def run(self, instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
        """Offer plans to the incumbent, and return only once no other plan can meet its goal.

        Count the work with `effort.spend`, which ends the search by raising. It may then be run
        again, with the plan and the bound that another search has found meanwhile.
        """
