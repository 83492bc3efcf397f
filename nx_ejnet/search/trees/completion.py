"""The exact way to complete arc-disjoint trees, after Lovász's proof of Edmonds' branching theorem.

Partial trees can be completed if and only if each set of nodes has a free lane into it for each tree that
has none of its nodes. By Menger's theorem that is so if, for each node, the free lanes hold disjoint paths
to it from all the trees. Call such a node *served*.

- If a node is not served, a set around it has too few free lanes. Either the graph has fewer than k lanes
  into that set, or some tree enters it twice and can give one back. Pruning leaves served nodes served.
- Once all are served, a tree may take any arc whose head stays served, since only the sets that hold the
  head lose a lane. Lovász showed that a tree which does not span always has such an arc. An arc that is
  refused once is refused for good, so the greedy growth, with this one test added, completes the trees.
"""

from collections import Counter
from random import Random

from nx_ejnet.search.trees.bounds import require_paths
from nx_ejnet.search.trees.forest import MISSING, Forest, Move
from nx_ejnet.search.trees.growth import grow


def complete(forest: Forest, rng: Random) -> None:
    """Make all the trees span, or raise `BottleneckError`."""
    for node in sorted({node for _, node in forest.empty_places()}):
        _make_room(forest, node)

    def starves_others(tree: int, arc: int) -> bool:
        forest.attach(tree, arc)
        is_served = _Flow(forest, forest.heads[arc]).starved_set() is None
        forest.detach(tree, arc)
        return not is_served

    grow(forest, forest.empty_places(), rng, starves_others)


def _make_room(forest: Forest, node: int) -> None:
    """Prune the trees until a node is served."""
    while True:
        starved = _Flow(forest, node).starved_set()
        if starved is None:
            return
        spare = _spare_entries(forest, starved)
        if not spare:
            require_paths(forest.graph, node, forest.k, forest.budget)  # it raises
        tree, top = max(spare, key=lambda place: forest.depths[place[0]][place[1]])
        branch: list[Move] = list(forest.branch(tree, top))
        forest.budget.spend(len(branch))
        for move in branch:
            forest.detach(*move)


def _spare_entries(forest: Forest, nodes: set[int]) -> list[tuple[int, int]]:
    """Return the places at which trees enter a set of nodes, but for the shallowest of each tree."""
    spare = []
    for tree in range(forest.k):
        forest.budget.spend(1 + len(nodes) // 4)
        depths = forest.depths[tree]
        parents = forest.parents[tree]
        entries = [node for node in nodes if depths[node] != MISSING and parents[node] not in nodes]
        entries.sort(key=lambda node: (depths[node], node))
        spare += [(tree, node) for node in entries[1:]]
    return spare


class _Flow:
    """Disjoint paths over free lanes to one node, the *sink*, each from a tree of its own.

    Augmenting paths are sought backwards from the sink. The trees are nearly always close by, so this
    looks at a few nodes where a library's flow would read the whole graph.
    """

    def __init__(self, forest: Forest, sink: int) -> None:
        self.forest = forest
        self.sink = sink
        self.load: Counter[int] = Counter()  # the paths on each arc
        # Where each tree's path starts. A tree that has the sink starts there, and needs no lane.
        self.origins = {tree: sink for tree in range(forest.k) if forest.depths[tree][sink] != MISSING}

    def starved_set(self) -> set[int] | None:
        """Return None if the sink is served, and otherwise a set around it with too few free lanes."""
        while len(self.origins) < self.forest.k:
            reached = self._augment()
            if reached is not None:
                return reached
        return None

    def _augment(self) -> set[int] | None:
        """Find a path for one more tree. If there is none, return the nodes that can reach the sink."""
        forest = self.forest
        # For each node reached, the next on its way to the sink, and the change that the step stands for.
        onward: dict[int, tuple[int, str, int]] = {self.sink: (self.sink, "", 0)}
        queue = [self.sink]
        for node in queue:
            forest.budget.spend(3 + forest.k // 4)
            steps = []
            for tree, depths in enumerate(forest.depths):
                if depths[node] == MISSING:
                    continue
                if tree not in self.origins:
                    self.origins[tree] = node
                    self._push(node, onward)
                    return None
                steps.append((self.origins[tree], "restart", tree))
            for arc in forest.graph.entering(node):
                if self.load[arc] < forest.free_lanes[arc]:
                    steps.append((forest.tails[arc], "use", arc))
            for arc in range(forest.starts[node], forest.starts[node + 1]):
                if self.load[arc]:
                    steps.append((forest.heads[arc], "release", arc))

            for earlier, change, subject in steps:
                if earlier not in onward:
                    onward[earlier] = node, change, subject
                    queue.append(earlier)
        return set(onward)

    def _push(self, node: int, onward: dict[int, tuple[int, str, int]]) -> None:
        """Make the changes along an augmenting path."""
        while node != self.sink:
            node, change, subject = onward[node]
            if change == "use":
                self.load[subject] += 1
            elif change == "release":
                self.load[subject] -= 1
            else:  # the new path takes over this tree's, and the tree starts again from here
                self.origins[subject] = node
