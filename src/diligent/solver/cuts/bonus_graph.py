"""Every set of prizes as a path through a graph that counts the bonus.

Where a path ends tells its bonus, and so the gain that its courses need, however the score bends.
"""

from diligent.solver.contest_order import Room
from diligent.solver.covering.layout import Layout
from diligent.solver.goal import Effort, Goal
from diligent.solver.instance import Instance
from diligent.solver.problem import Prize

STEPS_PER_NODE = 20


class BonusNode:
    """The ways through the earlier contests that count this `bonus`, and leave the same room.

    The quickest of them takes `time`.
    """

    __slots__ = ("bonus", "edges", "time")

    def __init__(self, bonus: int, time: int) -> None:
        self.bonus, self.time = bonus, time
        self.edges: list[tuple[Prize, BonusNode]] = []


class BonusGraph:
    """A layer of nodes for each contest. `needs` has the gain that is needed at each last node."""

    def __init__(self, layout: Layout, instance: Instance, goal: Goal, effort: Effort) -> None:
        bend, dates, order = instance.bend, instance.dates, layout.order
        self._mean, budgets = bend.means[0], [*dates.budgets, goal.time]
        fitting = {p for ways in layout.ways for p in ways if p.time <= budgets[dates.due(p)]}
        self.root = BonusNode(0, 0)
        # The contests outside a cap come first, so at this depth the bonus is all that they add.
        self.caps = [
            (sum(limits not in chain for chain in order.chains[:-1]), cap)
            for limits, cap in bend.caps.items()
        ]
        layer: dict[tuple[int, Room], BonusNode] = {(0, order.room): self.root}
        self.layers = [[self.root]]
        for depth in range(len(layout.ways)):
            effort.spend(STEPS_PER_NODE * len(layer))
            earlier, layer = layer, {}
            for (bonus, room), node in earlier.items():
                for prize, counted, after in order.moves(depth, room):
                    if (time := node.time + prize.time) <= goal.time and prize in fitting:
                        child = layer.get(place := (bonus + counted, after))
                        if child is None:
                            child = layer[place] = BonusNode(bonus + counted, time)
                        elif time < child.time:
                            child.time = time
                        node.edges.append((prize, child))
            self.layers.append(list(layer.values()))
        self.aim_at(goal.gain)

    def aim_at(self, score: int) -> None:
        """Work out `needs` for a score that is no lower than the last, and drop the dead ends."""
        for depth, cap in self.caps:
            self.layers[depth] = [each for each in self.layers[depth] if each.bonus + cap >= score]
        needs = ((end, self._mean.gain_for(score - end.bonus)) for end in self.layers[-1])
        self.needs = {end: gain for end, gain in needs if gain is not None}
        self.layers[-1] = list(self.needs)
        for depth in reversed(range(len(self.layers) - 1)):
            alive = set(self.layers[depth + 1])
            for node in self.layers[depth]:
                node.edges = [edge for edge in node.edges if edge[1] in alive]
            self.layers[depth] = [node for node in self.layers[depth] if node.edges]

    def ceiling(self, path: list[BonusNode]) -> int | None:
        """Return the most that the caps allow, as far as the path has come."""
        passed = [cap + path[depth].bonus for depth, cap in self.caps if depth < len(path)]
        return min(passed, default=None)
