"""What `broadcast_trees`, `repair_trees` and `completely_independent_trees` return."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal
from nx_ejnet.arrays.traversals import depths_and_roots
from nx_ejnet.errors import counted, shown
from nx_ejnet.plans.plan import Claim
from nx_ejnet.plans.results import SpanningResult

NO_LINK = -1  # the link by which a tree enters its root


@dataclass(frozen=True, eq=False, repr=False)
class Trees(SpanningResult):
    """Verified spanning trees from one root that share no arc, in the graph's own labels.

    The long lists are built on first use, from the graph as it was when it was read.

    Attributes
    ----------
    independent : bool
        Whether it was asked, and verified, that the paths to any one node share only their ends.
    upper_bound : int
        The call has proved that there are no more such trees. `bottleneck` is the proof.
        With ``capacity``, it counts trees of this result's rate.
    algorithm : str
        A few words for what found the trees. They are meant for people, and may change.
    completely_independent : bool
        Whether it was asked, and verified, that the paths between any two nodes share only their ends.

    Examples
    --------
    >>> trees = ej.broadcast_trees(nx.path_graph("abc"), "a")
    >>> trees.parents, trees.edges, trees.heights
    ([{'b': 'a', 'c': 'b'}], [[('a', 'b'), ('b', 'c')]], [2])
    >>> trees.upper_bound, trees.bottleneck
    (1, 'c')
    """

    _root: int
    _links: Array  # (trees, order) the link by which each tree enters each node
    independent: bool
    upper_bound: int
    _bottleneck: int | None
    algorithm: str = "search"  # which is what found all trees that were pickled before 0.5.0
    completely_independent: bool = False
    _marks: list[int] | None = None  # if a repair kept others than 0, 1, 2, ...

    def __repr__(self) -> str:
        count = len(self._links)
        kind = "independent" if self.independent else "arc-disjoint"
        if self.completely_independent:
            kind = "completely independent"
        size = f"on {counted(self._table.order, 'node')}, of height up to {max(self.heights)}"
        if self._is_new is not None:
            size += f", {counted(int(self._is_new.sum()), 'arc')} changed"
        verdict = "the most possible" if count == self.upper_bound else f"up to {self.upper_bound} may exist"
        if self._sharing:
            kind, verdict = f"of rate {self._sharing.rate:.6g}", str(self._sharing)
        return f"<Trees: {count} {kind} from {shown(self.root)}, {size}; {verdict}>"

    @property
    def root(self) -> Any:
        """The node from which the trees start."""
        return self._table.labels[self._root]

    @property
    def bottleneck(self) -> Any:
        """A node with no more than `upper_bound` disjoint paths from the root.

        It is None if the root is alone, or if the bound on completely independent trees has another proof.
        """
        return None if self._bottleneck is None else self._table.labels[self._bottleneck]

    @property
    def marks(self) -> list[int]:
        """The number of each tree: 0, 1, 2, ... unless `repair_trees` kept others."""
        return list(range(len(self._links)) if self._marks is None else self._marks)

    @property
    def _claim(self) -> Claim:
        if self.completely_independent:
            return Claim.COMPLETELY_INDEPENDENT
        return Claim.INDEPENDENT if self.independent else Claim.TREES

    @property
    def _directed(self) -> bool:
        """Whether the graph had arcs. For rates, `EdgeTable.one_way` makes arcs of links too."""
        table = self._table
        half = len(table.v) // 2  # it lists all the links forwards, and then all backwards
        has_links = self._sharing and are_equal(table.u, np.roll(table.v, half))
        return table.directed and not has_links

    @cached_property
    def parents(self) -> list[dict[Any, Any]]:
        """For each tree, a dict from each node but the root to its parent, from the root outward."""
        trees = []
        for tails, heads, _ in self._outward:
            children = self._table.labelled(heads)
            parents = self._table.labelled(tails)
            trees.append(dict(zip(children, parents, strict=True)))
        return trees

    @cached_property
    def edges(self) -> list[list[Any]]:
        """Each tree's arcs from the root outward, level by level.

        For igraph and rustworkx they are edge indices. Otherwise they are (parent, child), or
        (parent, child, key) in a multigraph; in a list of edges the key is the row number.
        """
        return [self._table.names(links, tails) for tails, _, links in self._outward]

    @cached_property
    def changed(self) -> list[list[Any]] | Any:  # Any for None, so that a repair's caller need not test it
        """After `repair_trees`, the arcs that each tree lacked before, as in `edges`. Otherwise None."""
        if self._is_new is None:
            return None
        named = []
        for is_new, (tails, heads, links) in zip(self._is_new, self._outward, strict=True):
            new = is_new[heads]
            named.append(self._table.names(links[new], tails[new]))
        return named

    @cached_property
    def heights(self) -> list[int]:
        """Each tree's depth: the most hops from the root to a node."""
        return [int(depths.max()) for depths in self._depths]

    def to_table(self) -> dict[str, list[Any]]:
        """Return the trees as columns that pandas, polars and ``json`` take, and `verify_trees` checks.

        Returns
        -------
        dict of lists
            A row for each arc, in the order of `edges`. ``source`` is the parent and ``target`` the child,
            ``tree`` is the mark, and ``depth`` is the hops from the root to the child. ``kind`` is "trees",
            "independent trees" or "completely independent trees", after "directed " if arcs are followed.
            An igraph's names, ``key``, ``rate`` and ``capacity`` are as in `Decomposition.to_table`.

        Examples
        --------
        >>> ej.broadcast_trees(nx.path_graph("ab"), "a").to_table()
        {'source': ['a'], 'target': ['b'], 'tree': [0], 'depth': [1], 'kind': ['trees']}
        """
        tails, heads, _ = np.concatenate(self._outward, axis=1)
        trees = np.repeat(np.arange(len(self._links)), self._table.order - 1)
        return self._as_table(
            source=self._table.labelled(tails),
            target=self._table.labelled(heads),
            tree=np.take(self.marks, trees).tolist(),
            depth=self._depths[trees, heads].tolist(),
        )

    @cached_property
    def _depths(self) -> Array:
        """Each node's depth in each tree."""
        depths, _ = depths_and_roots(parents_of(self))
        return depths

    @cached_property
    def _outward(self) -> Array:
        """Each tree's tails, heads and links in the order of depth: (trees, 3, order - 1)."""
        heads = np.argsort(self._depths, axis=1, kind="stable")[:, 1:]  # the first is the root
        tails = np.take_along_axis(parents_of(self), heads, axis=1)
        links = np.take_along_axis(self._links, heads, axis=1)
        return np.stack([tails, heads, links], axis=1)


def parents_of(trees: Trees) -> Array:
    """Return each node's parent in each tree, as indices into the table. The root is its own parent."""
    table = trees._table
    heads = np.delete(np.arange(table.order), trees._root)
    links = trees._links[:, heads]
    tails: Array = table.u[links] + table.v[links] - heads
    return np.insert(tails, trees._root, trees._root, axis=1)
