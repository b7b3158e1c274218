"""The search by cuts, which bounds at many prices, and so allows a bent score and dates."""

from diligent.solver.goal import Effort, Incumbent
from diligent.solver.instance import Instance


def accepts(instance: Instance) -> bool:
    # Taking turns with the listing would only solve the same knapsacks twice.
    is_listed = instance.is_plain and instance.has_few_sets
    return instance.bend.means[0].courses is None and not is_listed


def run(instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
    from diligent.solver.cuts.depth_first import DepthFirstSearch

    DepthFirstSearch(instance, incumbent, effort).run()
