"""`completely_independent_trees`, and the order of its methods.

Counts bound the number of trees. On a lattice, stripes often are the answer. Otherwise a portfolio takes
turns: maximum flows, annealing and the SAT solver. All work on the partitions of `partitions.py`.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import count
from random import Random
from typing import Any, Literal

import numpy as np

from nx_ejnet.arrays.integers import Array, numpy_rng
from nx_ejnet.arrays.traversals import distinct_pairs
from nx_ejnet.calls.arguments import Seed
from nx_ejnet.calls.budget import SAT_SOLVER, Budget, Clock, Method, take_turns
from nx_ejnet.calls.most import most
from nx_ejnet.calls.request import Request, requested
from nx_ejnet.errors import NoDecompositionError, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.lattice.abelian import as_lattice
from nx_ejnet.plans.tree_results import Trees
from nx_ejnet.recognition.identify import Placement, identify
from nx_ejnet.trees.broadcast import refuse_none, verified
from nx_ejnet.trees.completely_independent import annealing, refutations
from nx_ejnet.trees.completely_independent.partitions import Partitioning, hung_trees
from nx_ejnet.trees.completely_independent.refutations import TreeBoundError, quick_bound
from nx_ejnet.trees.completely_independent.stripes import striped_partitions
from nx_ejnet.trees.tree_ladder import BREADTH_FIRST, links_from

_FIRST_TURN, _TURN_PER_EDGE = 5_000, 10  # steps; they only decide how soon the exact methods get a turn
_LONG_TURNS = 8  # times the others', for the annealing, which finds nearly all that is found


def completely_independent_trees(
    graph: Graph,
    k: int | Literal["max"] = 2,
    *,
    root: Any = None,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Trees:
    """Find spanning trees whose paths between any two nodes are disjoint, and verify them.

    The paths share no edge, and no node but their ends. So after any k - 1 faults, each live node still
    reaches each other by one of k fixed trees. Finding even two is NP-complete, so this is a search, which
    may run until `time_limit`. The graph is not changed.

    Parameters
    ----------
    graph : graph
        An undirected graph of any kind, read as by `decompose`. Parallel links count once, and loops
        are ignored.
    k : int or "max"
        How many trees to find.
    root : node, optional
        The node from which the result hangs the trees, and near which it keeps the others. The default
        is the first. The trees serve every node alike.
    seed, time_limit, progress
        As for `broadcast_trees`.

    Returns
    -------
    Trees
        With "max", they are the most possible if there are ``upper_bound`` of them. ``bottleneck`` is None
        unless that bound is the number of disjoint paths from the root to a node.

    Raises
    ------
    NoDecompositionError
        If the graph is proved not to have `k` such trees. It says why.
    SearchTimeoutError
        If `k` is a number, and time ran out first. The trees may still exist.
    InvalidInputError
        If `root` is not a node, or the graph has an arc with no opposite.

    See Also
    --------
    verify_trees, broadcast_trees

    Examples
    --------
    >>> ej.completely_independent_trees(ej.ej_graph((3, 4)))
    <Trees: 2 completely independent from 0, on 37 nodes, of height up to ...; up to 3 may exist>
    >>> len(ej.completely_independent_trees(nx.complete_graph(9), "max").parents)
    4
    >>> ej.completely_independent_trees(nx.petersen_graph())
    Traceback (most recent call last):
    nx_ejnet.NoDecompositionError: The graph does not have 2 completely independent spanning trees: ...
    """
    refuse_none(k)
    with requested(k, False, seed, time_limit, progress) as request:
        source = source_of(graph)
        if request.k != 1:
            source.require_single_links()
        table = EdgeTable.of(source, ignore_loops=True)
        start = 0 if root is None else table.node(root, "root")
        if not table.order:
            raise NoDecompositionError("The graph has no nodes, and so no spanning tree. Add some.")
        finder = _PartitionFinder(table, start, request)
        parents, algorithm = finder.trees(request.k) if isinstance(request.k, int) else finder.most_trees()
        trees = Trees(
            table,
            start,
            links_from(table, parents),
            independent=True,
            upper_bound=finder.bound.trees,
            _bottleneck=finder.bound.bottleneck,
            algorithm=algorithm,
            completely_independent=True,
        )
        return verified(trees)


class _PartitionFinder:
    """Trees as a (trees, order) array of parents, with what found them, and the best `bound` so far."""

    def __init__(self, table: EdgeTable, root: int, request: Request) -> None:
        self.table = table
        self.root = root
        self.request = request
        # Sorted edges make the result independent of how the graph happened to list them.
        self.u, self.v = distinct_pairs(table.order, table.u, table.v)
        self.bound = quick_bound(table.order, self.u, self.v, root)

    def trees(self, k: int) -> tuple[Array, str]:
        """Return `k` trees, or raise `NoDecompositionError`."""
        try:
            if k <= self.bound.trees:
                question = Partitioning(self.table.order, self.u, self.v, k)
                parts, algorithm = self._parts(question)
                return hung_trees(question, parts, self.root), algorithm
        except TreeBoundError as proof:
            self.bound = proof
        raise NoDecompositionError(f"{self._refusal(k)} {self.table.caveat}".strip())

    def most_trees(self) -> tuple[Array, str]:
        """Return as many trees as time allows, and at least one, or raise `NoDecompositionError`."""
        one_tree = self.trees(1)
        bound, clock = self.bound.trees, self.request.clock
        best, _ = most(self.trees, one_tree, 1, bound, clock, len(self.u))
        return best

    def _parts(self, question: Partitioning) -> tuple[Array, str]:
        if question.k == 1:
            return np.zeros(question.order, dtype=np.int64), BREADTH_FIRST
        stripes = self._stripes(question.k)
        return _find_parts(question, stripes, self.root, self.request.seed, self.request.clock)

    @cached_property
    def _placement(self) -> Placement | None:
        placement = identify(self.table, self.request.clock)
        Budget(self.request.clock, "recognition").spend(0)  # a None for lack of time must not be cached
        return placement

    def _stripes(self, k: int) -> Iterator[Array]:
        """Yield striped partitions if the graph lies on a lattice, whole or damaged."""
        if self._placement:
            lattice = as_lattice(self._placement.network)
            for parts in striped_partitions(lattice, k):
                yield parts[self._placement.nodes]

    def _refusal(self, k: int) -> str:
        nodes = [f"node {self.table.in_words(node)}" for node in self.bound.nodes]
        reason = self.bound.reason.format(*nodes)
        if not self.bound.trees:
            return f"No tree spans the graph: {reason}. Remove the nodes that are out of reach."
        return (
            f"The graph does not have {shown(k)} completely independent spanning trees: {reason}. "
            'Pass a lower k, or k="max" for as many as there are.'
        )


def _find_parts(
    question: Partitioning, stripes: Iterable[Array], root: int, seed: int, clock: Clock
) -> tuple[Array, str]:
    """Return a partition with no fault and the name of its method, or raise `TreeBoundError`."""
    budget = Budget(clock, "stripes")
    near_misses = []
    for parts in stripes:
        faults = question.faults(parts, budget).number
        if not faults:
            return parts, budget.method
        near_misses.append((faults, parts))
    near_misses.sort(key=lambda miss: miss[0])

    rng = Random(seed)
    starts = _starts(question, [parts for _, parts in near_misses], rng)
    methods: list[Method[Array]] = [
        Method("flows", partial(refutations.check_connectivity, question, root, Random(seed))),
        Method("annealing", partial(annealing.anneal, question, starts, rng), _LONG_TURNS),
        Method(SAT_SOLVER, partial(refutations.solve_by_sat, question)),
    ]
    return take_turns(methods, _FIRST_TURN + _TURN_PER_EDGE * len(question.u), clock)


def _starts(question: Partitioning, stripes: list[Array], rng: Random) -> Iterator[Array]:
    """Yield stripes while they last, each followed by random parts of equal size."""
    shuffler = numpy_rng(rng)
    for attempt in count():
        if attempt < len(stripes):
            yield stripes[attempt]
        yield shuffler.permutation(question.order) % question.k
