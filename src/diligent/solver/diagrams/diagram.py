"""Every set of prizes that can be worth enough at one price, as the paths through a diagram.

The diagram has a layer for each contest. A node stands for all the ways through the earlier
contests that leave the same room, and the same rungs for the later contests to cover. Sets that
tie thus share their nodes, where a tree would list them one by one.
"""

from diligent.solver.contest_order import Room
from diligent.solver.covering.layout import Assignment
from diligent.solver.covering.lifts import sum_over
from diligent.solver.diagrams.lagrangian_bound import LagrangianBound
from diligent.solver.goal import Effort, Goal
from diligent.solver.problem import Prize

Place = tuple[int, Room]  # the rungs that are covered and still matter, and the room left
# The node that it leads to, a prize, the bonus that counts, the newly covered rungs, its worth.
Edge = tuple["Node", Prize, int, int, int]

STEPS_PER_NODE = 12
RUNGS_PER_STEP = 20
PACING = 64  # Straying from the pace costs this part of the price of time: enough to break ties.


class Node:
    """The partial sets that reach one place. The best is worth `before`, and takes `time`.

    No path through here is worth more than `bound`. Once the diagram is built, `after` is the most
    worth from here on, or None if no path goes on to the end.
    """

    __slots__ = ("after", "before", "bound", "edges", "place", "time")
    bound: int

    def __init__(self, place: Place, before: int, time: int) -> None:
        self.place = place
        self.before = before
        self.time = time
        self.after: int | None = None
        self.edges: list[Edge] = []


class Diagram:
    """Holds every set that is worth `floor` or more, unless a layer would be over `width` nodes.

    The least promising nodes are then dropped. Of those that tie, it keeps the ones on course for
    prizes that take `pace` in all. No set that is left out is worth more than `missing`.
    The `granted` rungs count as covered from the start.
    """

    def __init__(
        self,
        bounds: LagrangianBound,
        floor: int,
        width: int,
        pace: int,
        effort: Effort,
        granted: int = 0,
    ) -> None:
        self.bounds, self.granted = bounds, granted
        self.missing = floor - 1
        base = bounds.base + sum_over(bounds.worths, granted)
        self.root = root = Node((granted, bounds.layout.order.room), base, 0)
        root.bound = base + bounds.futures(0, [root.place])[0]
        self.layers = [[root] if root.bound >= floor else []]
        contests = len(bounds.layout.ways)
        while self.layers[-1] and (depth := len(self.layers)) <= contests:
            children = self._children(depth - 1, floor)
            effort.spend(len(children) * (STEPS_PER_NODE + len(bounds.worths) // RUNGS_PER_STEP))
            futures = bounds.futures(depth, list(children))
            for child, future in zip(children.values(), futures, strict=True):
                child.bound = child.before + future
            layer = [child for child in children.values() if child.bound >= floor]
            self.layers.append(self._narrowed(layer, width, pace * depth // contests))
        self._look_back(floor)

    def is_exact(self, goal: Goal) -> bool:
        """Return whether the diagram holds every set that could meet the goal."""
        return self.missing < goal.worth(self.bounds.price)

    def upper_bound(self) -> int:
        """Return a worth that no set exceeds, in the diagram or out of it."""
        root = self.root
        return self.missing if root.after is None else max(self.missing, root.before + root.after)

    def best_path(self) -> Assignment:
        """Return the path of most worth, or an empty list if there is none."""
        node, ways = self.root, []
        while node.edges:
            node, prize, *_ = max(node.edges, key=lambda edge: edge[-1] + (edge[0].after or 0))
            ways.append(prize)
        return ways

    def _children(self, depth: int, floor: int) -> dict[Place, Node]:
        bounds, layout = self.bounds, self.bounds.layout
        per_score, covers, moves = bounds.price[0], layout.lifts.covers, layout.order.moves
        table, own, ahead = bounds.ways[depth], layout.covers[depth], layout.ahead[depth + 1]
        children: dict[Place, Node] = {}
        for node in self.layers[-1]:
            covered, room = node.place
            ways, spare, before = table[covered & own], node.bound - floor, node.before
            places_left = room[-2]
            for prize, counted, after in moves(depth, room):
                worth, loss = ways[prize]
                # With no room for a prize, the node's bound does not count on this contest.
                if loss > spare and places_left:
                    continue
                worth += per_score * counted
                lifted = covers[prize]
                place = (covered | lifted) & ahead, after
                child = children.get(place)
                if child is None:
                    child = children[place] = Node(place, before + worth, node.time + prize.time)
                elif before + worth > child.before:
                    child.before, child.time = before + worth, node.time + prize.time
                node.edges.append((child, prize, counted, lifted & ~covered, worth))
        return children

    def _narrowed(self, layer: list[Node], width: int, pace: int) -> list[Node]:
        if len(layer) > width:
            per_time = self.bounds.price[1] // PACING
            layer.sort(key=lambda node: per_time * abs(node.time - pace) - node.bound)
            self.missing = max(self.missing, *[node.bound for node in layer[width:]])
        return layer[:width]

    def _look_back(self, floor: int) -> None:
        """Work out `after`, and keep only the edges that lie on a path worth `floor`."""
        for node in self.layers[-1]:
            node.after = 0
        for layer in reversed(self.layers[:-1]):
            for node in layer:
                needed, kept = floor - node.before, []
                for edge in node.edges:
                    after = edge[0].after
                    if after is not None and (after := after + edge[-1]) >= needed:
                        kept.append(edge)
                        if node.after is None or after > node.after:
                            node.after = after
                node.edges = kept
            layer[:] = [node for node in layer if node.edges]
