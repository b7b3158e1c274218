"""The search by decision diagrams, for a plain problem with too many sets of prizes to list."""

from diligent.solver.goal import Effort, Incumbent
from diligent.solver.instance import Instance


def accepts(instance: Instance) -> bool:
    return instance.is_plain and not instance.has_few_sets


def run(instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
    from diligent.solver.diagrams.widening import DiagramSearch

    instance.cached(DiagramSearch, effort).run(incumbent, effort)
