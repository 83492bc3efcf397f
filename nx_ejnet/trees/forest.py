"""What every method for trees works on: a digraph with a root, and a forest of partial trees in it."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, integers
from nx_ejnet.arrays.traversals import adjacency, grouped, spans
from nx_ejnet.calls.budget import Budget

Place: TypeAlias = tuple[int, int]  # a tree, and a node that it has or lacks
Move: TypeAlias = tuple[int, int]  # a tree, and an arc that it has or wants

NO_ARC = -1
MISSING = -1  # the depth of a node that a tree lacks
_DETOUR = 4  # hops beyond twice the eccentricity that a shallow tree may take. Lattices need no more.
_STRETCH = 32  # nodes. Longer stretches are hardly quicker to walk, and take more memory.
# Looking for the way straight on costs the square of the degree, and no lattice in use has more than this.
_LATTICE_DEGREE = 12


@dataclass(frozen=True, eq=False)
class RootedDigraph:
    """Parallel arcs are one arc with a multiplicity. Each of its *copies* can serve one tree.

    The arcs are sorted by tail and then by head, so those out of node x are ``starts[x]:starts[x + 1]``.
    """

    order: int
    root: int
    independent: bool  # whether the paths to a node must share no inner node either
    tails: Array  # (arcs,)
    heads: Array  # (arcs,)
    multiplicities: Array  # (arcs,)
    starts: Array  # (order + 1,)

    @classmethod
    def of(cls, order: int, tails: Array, heads: Array, root: int, *, independent: bool) -> "RootedDigraph":
        """Merge parallel arcs. They give independent trees no second path, and so count once."""
        codes, multiplicities = np.unique(tails * order + heads, return_counts=True)
        if independent:
            multiplicities = np.ones_like(multiplicities)
        tails, heads = np.divmod(codes, order)
        starts = np.searchsorted(tails, np.arange(order + 1))
        return cls(order, root, independent, tails, heads, multiplicities, starts)

    def entering(self, node: int) -> Sequence[int]:
        """Return the arcs into a node."""
        arcs, bounds = self._by_head
        return arcs[bounds[node] : bounds[node + 1]]

    def arcs_between(self, tails: Array, heads: Array) -> Array:
        """Return the arc from each tail to its head, or `NO_ARC`. A tail may be -1, which has no arcs."""
        # A last code above all others gives every search a place to land.
        codes = np.append(self.tails * self.order + self.heads, self.order**2)
        wanted = tails * self.order + heads
        arcs = np.searchsorted(codes, wanted)
        return np.where(codes[arcs] == wanted, arcs, NO_ARC)

    def parents_by(self, arcs: Array) -> Array:
        """Return the tail of each arc. For `NO_ARC`, which is -1, the root stands in."""
        return np.asarray(np.append(self.tails, self.root)[arcs])

    @cached_property
    def _by_head(self) -> tuple[Sequence[int], Sequence[int]]:
        arcs, bounds = grouped(self.heads, self.order)
        return integers(arcs), integers(bounds)

    @cached_property
    def eccentricity(self) -> int:
        """The most hops from the root to a node that it can reach."""
        from scipy.sparse.csgraph import dijkstra

        arcs = adjacency(self.order, self.tails, self.heads)
        distances = dijkstra(arcs, indices=[self.root], unweighted=True)
        return int(distances[np.isfinite(distances)].max())

    @cached_property
    def ahead(self) -> Array:
        """For each arc, the one that goes straight on from it, or `NO_ARC`.

        No lattice need be recognised for this. Two steps round a corner can be taken in either order, so
        a pair of steps is straight if no other pair joins its two ends.
        """
        ahead = np.full(len(self.tails), NO_ARC, dtype=np.int32)
        is_sparse = np.diff(self.starts) <= _LATTICE_DEGREE
        for chunk in chunks(self.order, 1024):
            first = np.arange(self.starts[chunk.start], self.starts[chunk.stop])
            first = first[is_sparse[self.tails[first]] & is_sparse[self.heads[first]]]
            middles = self.heads[first]
            begin, end = self.starts[middles], self.starts[middles + 1]
            first = np.repeat(first, end - begin)
            second = spans(begin, end)

            ends = self.tails[first] * self.order + self.heads[second]
            _, pairs, ways = np.unique(ends, return_index=True, return_counts=True)
            straight = pairs[ways == 1]
            ahead[first[straight]] = second[straight]
        return ahead


class Forest:
    """`k` trees, each on some of the nodes. At first each has only the root.

    The trees are always disjoint as far as they go: no arc has more trees than copies and, if they are to be
    independent, the paths to a node in the trees that have it share only their ends.
    """

    def __init__(self, graph: RootedDigraph, k: int, budget: Budget) -> None:
        self.graph = graph
        self.k = k
        self.budget = budget
        # The depth at which growth and evictions stop. On a torus, some path must go all the way round.
        self.depth_limit = 2 * graph.eccentricity + _DETOUR
        self.tails = integers(graph.tails)
        self.heads = integers(graph.heads)
        self.starts = integers(graph.starts)
        self.ahead = integers(graph.ahead)
        self.free_copies: list[int] = graph.multiplicities.tolist()

        # By tree and node. A node that a tree lacks has no arc, and the root stands in as its parent.
        self.depths = [array("i", [MISSING]) * graph.order for _ in range(k)]
        self.arcs = [array("i", [NO_ARC]) * graph.order for _ in range(k)]
        self.parents = [array("i", [graph.root]) * graph.order for _ in range(k)]
        self.turns = [array("i", [0]) * graph.order for _ in range(k)]  # on the way from the root
        for depths in self.depths:
            depths[graph.root] = 0
        self.lacking = [graph.order - 1] * k  # how many nodes each tree lacks
        self.changes = 0  # the arcs by which a repair has departed from the trees that it was given
        self.spared: set[int] = set()  # the trees that are to keep all their arcs, if that can be done

        # Independent trees compare paths, and a set takes a tuple much faster than Python walks up the
        # parents. So each node keeps the last stretch of its path: at depth 35, the nodes at 33, 34 and 35.
        self.stretches: list[list[tuple[int, ...]]] = []
        if graph.independent:
            self.stretches = [[()] * graph.order for _ in range(k)]

    @property
    def shortfall(self) -> int:
        """The number of places that are still empty."""
        return sum(self.lacking)

    def empty_places(self) -> list[Place]:
        """Return each tree with each node that it lacks."""
        trees, nodes = np.nonzero(np.array(self.depths) == MISSING)
        return list(zip(trees.tolist(), nodes.tolist(), strict=True))

    def moves(self) -> list[Move]:
        """Return each tree with each arc that it has."""
        return moves_of(np.array(self.arcs))

    def lift_depth_limit(self) -> None:
        """Let the trees grow to any depth."""
        self.depth_limit = self.graph.order

    def can_extend(self, tree: int, node: int) -> bool:
        """Return whether a tree has a node, and may grow on from it."""
        return 0 <= self.depths[tree][node] < self.depth_limit

    def is_turn(self, tree: int, arc: int) -> bool:
        """Return whether a tree that has an arc's tail would do anything but go straight on by taking it."""
        arc_before = self.arcs[tree][self.tails[arc]]
        return arc_before == NO_ARC or self.ahead[arc_before] != arc

    def attach(self, tree: int, arc: int) -> None:
        """Add an arc from a node of a tree to one that it lacks."""
        tail = self.tails[arc]
        head = self.heads[arc]
        depths = self.depths[tree]
        depths[head] = depths[tail] + 1
        self.arcs[tree][head] = arc
        self.parents[tree][head] = tail
        turns = self.turns[tree]
        turns[head] = turns[tail] + self.is_turn(tree, arc)
        self.free_copies[arc] -= 1
        self.lacking[tree] -= 1
        if self.stretches:
            self.note_stretch(tree, head)

    def note_stretch(self, tree: int, node: int) -> None:
        """Work out the last stretch of a node's path from that of its parent."""
        parent = self.parents[tree][node]
        stretches = self.stretches[tree]
        above = stretches[parent] if self.depths[tree][parent] % _STRETCH else ()
        stretches[node] = (*above, node)

    def detach(self, tree: int, arc: int) -> None:
        """Remove an arc and its head from a tree. All that hangs below must go too."""
        head = self.heads[arc]
        self.depths[tree][head] = MISSING
        self.arcs[tree][head] = NO_ARC
        self.parents[tree][head] = self.graph.root
        self.free_copies[arc] += 1
        self.lacking[tree] += 1

    def branch(self, tree: int, node: int) -> Iterator[Move]:
        """Yield a tree's arc into a node and then all the arcs below it, each after the one above."""
        arcs = self.arcs[tree]
        heads = self.heads
        nodes = [node]
        for top in nodes:
            yield tree, arcs[top]
            for arc in range(self.starts[top], self.starts[top + 1]):
                if arcs[heads[arc]] == arc:
                    nodes.append(heads[arc])

    def users(self, arc: int) -> list[int]:
        """Return the trees that have an arc."""
        head = self.heads[arc]
        return [tree for tree, arcs in enumerate(self.arcs) if arcs[head] == arc]

    def crossings(self, tree: int, arc: int) -> Iterator[int]:
        """Yield the other trees whose path to an arc's head meets this tree's path to the arc's tail."""
        root = self.graph.root
        tail = self.tails[arc]
        head = self.heads[arc]
        own_path: set[int] | None = None
        for other, parents in enumerate(self.parents):
            node = parents[head]
            # A path that goes on from the head to the tail is known to keep clear of this tree's.
            if other == tree or node == root or parents[tail] == head:
                continue
            if own_path is None:
                own_path = self._path(tree, tail)
            stretches = self.stretches[other]
            while node != root:
                stretch = stretches[node]
                if not own_path.isdisjoint(stretch):
                    yield other
                    break
                node = parents[stretch[0]]

    def _path(self, tree: int, node: int) -> set[int]:
        """Return the nodes on the way to a node, without the root. The cost is that of a whole test."""
        stretch_count = 1 + self.depths[tree][node] // _STRETCH
        self.budget.spend(self.k * stretch_count // 2)
        root = self.graph.root
        parents = self.parents[tree]
        stretches = self.stretches[tree]
        path: set[int] = set()
        while node != root:
            stretch = stretches[node]
            path.update(stretch)
            node = parents[stretch[0]]
        return path


def moves_of(arcs: Array) -> list[Move]:
    """Return each tree with each of its arcs, given the (trees, order) arc into each node, or `NO_ARC`."""
    trees, nodes = np.nonzero(arcs != NO_ARC)
    taken = arcs[trees, nodes]
    return list(zip(trees.tolist(), taken.tolist(), strict=True))
