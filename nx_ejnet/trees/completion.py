"""The exact way to complete arc-disjoint trees, after Lovász's proof of Edmonds' branching theorem.

Partial trees can be completed if and only if each set of nodes has a free arc into it for each tree that
has none of its nodes. By Menger's theorem that is so if, for each node, the free arcs hold disjoint paths
to it from all the trees. Call such a node *served*. Each copy of an arc counts.

- If a node is not served, a set around it has too few free arcs. Either the graph has fewer than k arcs
  into that set, or some tree enters it twice and can give one back. Pruning leaves served nodes served: a
  tree that is pruned out of a set has freed the arc by which it entered.
- Once all are served, a tree may take any arc whose head stays served, since only the sets that hold the
  head lose an arc. Lovász showed that a tree which does not span always has such an arc. Growth never adds
  to a set's spare arcs, so an arc that is refused once is refused for good. The greedy growth, with this
  one test added, therefore completes the trees.

That takes a flow for each arc. If a tree lacks a large region, it is quicker to start again, and
`route` all the trees into that region before they grow.
"""

from collections import Counter
from collections.abc import Container, Iterator
from enum import Enum, auto
from random import Random
from typing import NamedTuple

from nx_ejnet.trees.bottlenecks import require_paths
from nx_ejnet.trees.forest import MISSING, Forest, Move, Place
from nx_ejnet.trees.greedy_growth import grow

# Hops, rounded down, so the first four prunings take no more than they must. More makes a repair change more.
_FIRST_REACH = 1 / 16


def complete(forest: Forest, rng: Random) -> None:
    """Make all the trees span, or raise `BottleneckError`."""
    # No set with too few arcs holds a served node, so the flows may start at those, and stay short.
    served: set[int] = set()
    for node in sorted({node for _, node in forest.empty_places()}):
        _make_room(forest, node, served)
        served.add(node)

    def starves_others(tree: int, arc: int) -> bool:
        forest.attach(tree, arc)
        # No set that holds the tail has lost an arc, so the flow may start there.
        starved = _Flow(forest, forest.heads[arc], {forest.tails[arc]}).starved_set()
        forest.detach(tree, arc)
        return starved is not None

    forest.lift_depth_limit()
    grow(forest, forest.empty_places(), rng, starves_others)


def route(forest: Forest, node: int) -> None:
    """Lead all the trees to a node, which gives each a way through every cut before it.

    Raise `BottleneckError` if the graph has too few paths to that node.
    """
    for tree, arc in _make_room(forest, node).moves():
        if forest.depths[tree][forest.heads[arc]] == MISSING:
            forest.attach(tree, arc)


def _make_room(forest: Forest, node: int, served: Container[int] = ()) -> "_Flow":
    """Prune the trees until a node is served, and return the paths that serve it.

    One pruning may only move the starved set a hop nearer to the root. So each cuts higher than the last.
    """
    reach = _FIRST_REACH
    while True:
        flow = _Flow(forest, node, served)
        starved = flow.starved_set()
        if starved is None:
            return flow
        if not free_an_arc(forest, starved, int(reach)):  # then it has fewer than k arcs, and this raises
            require_paths(forest.graph, node, forest.k, forest.budget)
        reach = min(2 * reach, forest.graph.order)


def free_an_arc(forest: Forest, nodes: set[int], reach: int = 0) -> bool:
    """Prune a tree that enters a set more than once, `reach` hops above an entry. Return whether one does."""
    entries = _extra_entries(forest, nodes)
    if not entries:
        return False
    if forest.spared.issuperset(tree for tree, _ in entries):  # then no completion spares them all
        forest.spared.clear()
    entries = [(tree, node) for tree, node in entries if tree not in forest.spared]
    depths = [forest.depths[tree][node] for tree, node in entries]
    tree, node = entries[depths.index(max(depths))]
    for _ in range(min(reach, forest.depths[tree][node] - 1)):
        node = forest.parents[tree][node]

    branch = list(forest.branch(tree, node))
    forest.budget.spend(len(branch))
    for move in branch:
        forest.detach(*move)
    return True


def _extra_entries(forest: Forest, nodes: set[int]) -> list[Place]:
    """Return the places at which trees enter a set of nodes, but for the shallowest of each tree."""
    extra = []
    for tree in range(forest.k):
        forest.budget.spend(1 + len(nodes) // 4)
        depths = forest.depths[tree]
        parents = forest.parents[tree]
        entries = [node for node in nodes if depths[node] != MISSING and parents[node] not in nodes]
        entries.sort(key=lambda node: (depths[node], node))
        extra += [(tree, node) for node in entries[1:]]
    return extra


class _Change(Enum):
    """What a step of an augmenting path does."""

    USE = auto()  # it takes a copy of an arc
    RELEASE = auto()  # it goes against an arc, and frees a copy that a path had
    RESTART = auto()  # it takes over a tree's path, and that tree starts again at another of its nodes


class _Step(NamedTuple):
    """A step from `tail` to `head`, which is nearer to the sink. Its `subject` is the arc or the tree."""

    tail: int
    head: int
    change: _Change
    subject: int


class _Flow:
    """Disjoint paths over the free arcs to a `sink`, each from a tree of its own or one of the `sources`.

    It is a maximum flow by augmenting paths, which are sought backwards from the sink. The trees are nearly
    always close by, so this looks at a few nodes where a library's flow would read the whole graph.
    """

    def __init__(self, forest: Forest, sink: int, sources: Container[int] = ()) -> None:
        self.forest = forest
        self.sink = sink
        self.sources = sources
        self.load: Counter[int] = Counter()  # the number of paths on each arc
        # Where each tree's path starts. A tree that has the sink starts there, and needs no path.
        self.origins = {tree: sink for tree, depths in enumerate(forest.depths) if depths[sink] != MISSING}

    def starved_set(self) -> set[int] | None:
        """Find a path for every tree, or return a set around the sink with too few free arcs into it."""
        while len(self.origins) < self.forest.k:
            reached = self._augment()
            if reached is not None:
                return reached
        return None

    def moves(self) -> Iterator[Move]:
        """Yield each tree with each arc of its path, in the order of travel."""
        forest = self.forest
        leaving: dict[int, list[int]] = {}
        for arc in self.load.elements():
            leaving.setdefault(forest.tails[arc], []).append(arc)
        for tree, node in self.origins.items():
            while node != self.sink:
                arc = leaving[node].pop()
                yield tree, arc
                node = forest.heads[arc]

    def _augment(self) -> set[int] | None:
        """Find a path for one more tree. If there is none, return the nodes that can reach the sink."""
        forest = self.forest
        waiting = [tree for tree in range(forest.k) if tree not in self.origins]
        onward: dict[int, _Step] = {}
        queue = [self.sink]
        for node in queue:
            forest.budget.spend(3 + forest.k // 4)
            for tree in waiting:
                if forest.depths[tree][node] != MISSING or node in self.sources:
                    self.origins[tree] = node
                    self._push(node, onward)
                    return None
            for step in self._steps_into(node):
                if step.tail != self.sink and step.tail not in onward:
                    onward[step.tail] = step
                    queue.append(step.tail)
        return set(queue)

    def _steps_into(self, node: int) -> Iterator[_Step]:
        """Yield the arcs into a node in the residual graph."""
        forest = self.forest
        for arc in forest.graph.entering(node):
            if self.load.get(arc, 0) < forest.free_copies[arc]:
                yield _Step(forest.tails[arc], node, _Change.USE, arc)
        for arc in range(forest.starts[node], forest.starts[node + 1]):
            if self.load.get(arc):
                yield _Step(forest.heads[arc], node, _Change.RELEASE, arc)
        for tree, origin in self.origins.items():
            if origin != self.sink and forest.depths[tree][node] != MISSING:
                yield _Step(origin, node, _Change.RESTART, tree)

    def _push(self, node: int, onward: dict[int, _Step]) -> None:
        """Make the changes along an augmenting path."""
        while node != self.sink:
            step = onward[node]
            if step.change is _Change.USE:
                self.load[step.subject] += 1
            elif step.change is _Change.RELEASE:
                self.load[step.subject] -= 1
            else:
                self.origins[step.subject] = step.head
            node = step.head
