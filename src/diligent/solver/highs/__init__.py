"""The search by HiGHS, which takes any formula. It works in floats, so its proof is numeric."""

from diligent.solver.goal import Effort, Incumbent
from diligent.solver.instance import Instance


def accepts(instance: Instance) -> bool:
    return True


def run(instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
    from diligent.solver.highs.model import Model

    Model(instance).search(incumbent, effort)
