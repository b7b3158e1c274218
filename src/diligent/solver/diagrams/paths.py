"""The paths through a diagram that could meet the goal, the most promising first.

The diagram knows a set's worth, but not whether its time fits the goal. Two things keep the paths
few even where very many sets tie. Bounds at a few more prices drop a path whose time has strayed
too far. And of two paths whose plans can differ only in worth, the worse is dropped.
"""

from collections.abc import Iterator
from functools import reduce
from heapq import heappop, heappush
from operator import add, or_, sub

from diligent.solver.covering.layout import Assignment
from diligent.solver.covering.lifts import by_rung, rungs_in
from diligent.solver.diagrams.diagram import Diagram, Node
from diligent.solver.goal import Effort, Goal
from diligent.solver.menu import LOSS, Picks, Price
from diligent.solver.problem import Prize

Trail = tuple[Prize, "Trail"] | tuple[()]
# The time of the greedy plan so far, and the kinds of its courses. At a price that ignores the
# score, the score stands in for the time. Either way the worth then tells the other.
Shape = tuple[int, int]
# The node that it leads to, its prize, its loss at each price, and what it adds to the shape.
Arc = tuple[Node, Prize, tuple[int, ...], int, int]

TWELFTHS = (12, 11, 13, 8, 18)  # the prices, as parts of the diagram's own
GRADES = 4  # Paths are queued in about this many grades, and the newest of a grade comes first.
KIND_BITS = 32  # enough to count the courses of one kind
STEPS_PER_PATH = 10


def promising_paths(
    diagram: Diagram, goal: Goal, effort: Effort, patience: int | None = None
) -> Iterator[Assignment]:
    """Yield paths until `patience` partial ones were queued. The goal may tighten meanwhile."""
    root = diagram.root
    per_score, per_time = own = diagram.bounds.price
    if root.after is None or root.before + root.after < goal.worth(own):
        return
    if all(len(layer) == 1 and len(layer[0].edges) < 2 for layer in diagram.layers):
        yield diagram.best_path()  # it is the only one
        return
    # The prices share their rate for what is being ranked, so that their spares can be compared.
    prices = [
        (per_score * n, per_time * 12) if goal.fastest else (per_score * 12, per_time * n)
        for n in TWELFTHS
    ]
    arcs, most = _arcs(diagram, prices, goal.worth(own), effort)
    spares = tuple(map(sub, most, map(goal.worth, prices)))
    first_need = goal.worth(prices[0])
    grade = max(1, prices[0][goal.fastest], min(spares) // GRADES)
    queue: list[tuple[int, int, Node, tuple[int, ...], Shape, Trail]] = [
        (0, 0, root, spares, (0, 0), ())
    ]
    best_spares: dict[tuple[Node, Shape], int] = {}
    pushed = 0
    while queue and (patience is None or pushed < patience):
        _, _, node, spares, (time, kinds), trail = heappop(queue)
        needed = goal.worth(prices[0]) - first_need
        if min(spares) < needed:
            continue
        if not node.edges:
            yield _unwound(trail)
            continue
        effort.spend(STEPS_PER_PATH * len(node.edges))
        for child, prize, losses, more_time, more_kinds in arcs[node]:
            left = tuple(map(sub, spares, losses))
            if (least := min(left)) >= needed:
                shape = time + more_time, kinds + more_kinds
                if left[0] > best_spares.get((child, shape), -1):
                    best_spares[child, shape] = left[0]
                    pushed += 1
                    priority = -(least // grade)
                    heappush(queue, (priority, -pushed, child, left, shape, (prize, trail)))


def _arcs(
    diagram: Diagram, prices: list[Price], floor: int, effort: Effort
) -> tuple[dict[Node, list[Arc]], list[int]]:
    """Return each node's arcs, the best last, and the most that a path is worth at each price."""
    lifts, (per_score, _) = diagram.bounds.layout.lifts, diagram.bounds.price
    bases, worths = zip(*map(lifts.worths, prices), strict=True)
    shapes = _shapes(diagram, floor)
    of_rung = list(zip(*worths, *shapes, strict=True))
    sums: dict[tuple[Prize, int, int], list[int]] = {}  # the worth at each price, then the shape
    after = {node: [0] * len(prices) for node in diagram.layers[-1]}
    arcs: dict[Node, list[Arc]] = {}
    for layer in reversed(diagram.layers[:-1]):
        effort.spend(STEPS_PER_PATH * len(layer))
        for node in layer:
            ways = []
            for child, prize, counted, rungs, worth in node.edges:
                if child not in after or node.before + worth + (child.after or 0) < floor:
                    continue
                added = sums.get((prize, counted, rungs))
                if added is None:
                    alone = [a * counted - b * prize.time for a, b in prices]
                    alone += [prize.time if per_score else counted, 0]
                    parts = zip(alone, *[of_rung[rung] for rung in rungs_in(rungs)], strict=True)
                    added = sums[prize, counted, rungs] = list(map(sum, parts))
                ways.append((list(map(add, added, after[child])), child, prize, added))
            if ways:
                ways.sort(key=lambda way: sum(way[0]))
                best = after[node] = list(map(max, ways[0][0], *[way[0] for way in ways]))
                arcs[node] = [
                    (child, prize, tuple(map(sub, best, total)), added[-2], added[-1])
                    for total, child, prize, added in ways
                ]
    granted = [of_rung[rung] for rung in rungs_in(diagram.granted)]
    return arcs, list(map(sum, zip(bases, after[diagram.root], *granted, strict=False)))


def _shapes(diagram: Diagram, floor: int) -> tuple[list[int], list[int]]:
    """Return what each rung changes in the two parts of a path's shape.

    Courses are of one kind if they have the same swaps within the spare. The counts of all kinds
    are packed into one number, so that they can be added and compared at once.
    """
    lifts, price, root = diagram.bounds.layout.lifts, diagram.bounds.price, diagram.root
    spare = root.before + (root.after or 0) - floor
    used = reduce(
        or_, [edge[3] for layer in diagram.layers for node in layer for edge in node.edges]
    )
    picks, amounts, kinds = Picks(lifts.study_price(price)), [], []
    numbers: dict[object, int] = {}
    for places in lifts.places:
        rungs, used = used & (1 << len(places) - 1) - 1, used >> len(places) - 1
        if rungs:
            taken = [(picks[menu], owed) for menu, owed in places]
            amounts.append(
                [pick[0] + owed if price[0] else pick[1] * lifts.unit for pick, owed in taken]
            )
            swaps = [tuple([s for s in picks.swaps[pick] if s[LOSS] <= spare]) for pick, _ in taken]
            kinds.append(
                [numbers.setdefault(kind, 1 << KIND_BITS * len(numbers)) for kind in swaps]
            )
        else:  # no path lifts this course
            amounts.append([0] * len(places))
            kinds.append([0] * len(places))
    return by_rung(amounts)[1], by_rung(kinds)[1]


def _unwound(trail: Trail) -> Assignment:
    ways = []
    while trail:
        prize, trail = trail
        ways.append(prize)
    return ways[::-1]
