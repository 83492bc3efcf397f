"""Disjoint paths over the free lanes to one node, each from a tree of its own.

It is a maximum flow by augmenting paths, which are sought backwards from the sink. The trees are nearly
always close by, so this looks at a few nodes where a library's flow would read the whole graph.
"""

from collections import Counter
from collections.abc import Container, Iterator
from enum import Enum, auto
from typing import NamedTuple

from nx_ejnet.trees.search.forest import MISSING, Forest, Move


class _Change(Enum):
    """What a step of an augmenting path does."""

    USE = auto()  # it takes a lane of an arc
    RELEASE = auto()  # it goes against an arc, and frees a lane that a path had
    RESTART = auto()  # it takes over a tree's path, and that tree starts again at another of its nodes


class _Step(NamedTuple):
    """A step from `tail` to `head`, which is nearer to the sink. Its `subject` is the arc or the tree."""

    tail: int
    head: int
    change: _Change
    subject: int


class Flow:
    """The paths to a `sink`. Any tree's path may also start at one of the `sources`."""

    def __init__(self, forest: Forest, sink: int, sources: Container[int] = ()) -> None:
        self.forest = forest
        self.sink = sink
        self.sources = sources
        self.load: Counter[int] = Counter()  # the number of paths on each arc
        # Where each tree's path starts. A tree that has the sink starts there, and needs no lane.
        self.origins = {tree: sink for tree in range(forest.k) if forest.depths[tree][sink] != MISSING}

    def starved_set(self) -> set[int] | None:
        """Find a path for every tree, or return a set around the sink with too few free lanes into it."""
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
            if self.load.get(arc, 0) < forest.free_lanes[arc]:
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
