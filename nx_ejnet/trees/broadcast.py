"""`broadcast_trees`: disjoint spanning trees from one root, on equal links or on unequal ones.

At a given rate, an unequal link is capacity / rate parallel copies, and trees on those are the usual problem.
`capacity/rate_search.py` chooses the rates.
"""

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.arguments import Seed, flag
from nx_ejnet.calls.request import Request, requested
from nx_ejnet.capacity.cuts import TreeCuts
from nx_ejnet.capacity.multiplicities import as_multigraph, live_links
from nx_ejnet.capacity.rate_bounds import Finder, Found
from nx_ejnet.capacity.rate_search import best_of_any_number, best_of_number, require_number
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.graphs.capacities import read_capacities, with_capacity
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.plans.results import Sharing
from nx_ejnet.plans.tree_results import NO_LINK, Trees, parents_of
from nx_ejnet.trees.tree_ladder import TreeFinder
from nx_ejnet.verification.tree_checks import (
    Arcs,
    check_completely_independent,
    check_trees,
    require_no_capacity,
)


def broadcast_trees(
    graph: Graph,
    root: Any,
    k: int | Literal["max"] = "max",
    *,
    independent: bool = False,
    capacity: str | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Trees:
    """Find shallow spanning trees from one root that share no arc, and verify them.

    A message that is split among k such trees reaches every node k times as fast as by one. There are as
    many as the least number of arc-disjoint paths from the root to any node (Edmonds' branching theorem),
    and that many are found, given time. A whole EJ network, whatever its labels, needs no search: six trees,
    or independent ones, are those of `EJNetwork.tree_parent`. The graph is not changed.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes, read as by `hamiltonian_cycle`. An undirected edge is two
        opposite arcs, parallel edges are separate links, and loops are ignored.
    root : node
        Where the trees start. Their arcs point away from it.
    k : int or "max"
        How many trees to find.
    independent : bool
        Also require that the paths from the root to any one node share no other node, so that k trees
        survive any k - 1 dead nodes. Parallel links then count once. Except on a whole EJ network this
        is a search, which may fail to reach the bound, and then runs until `time_limit`.
    capacity : str, optional
        The edge attribute or column that says how much each link carries, or "weight" for a matrix. The
        trees then run at one rate, and may share an arc while their rates fit. As for `decompose`, the
        rate is the greatest for `k`, and "max" seeks the most ``bandwidth``. When time is up, the best so
        far comes back, for any `k`. Not with `independent`.
    directed : bool
        Read each row of a table or list as one arc. A directed graph is always followed in its direction.
    seed : int, random.Random, numpy generator or None
        The same graph and int give the same trees in every process, unless time cuts the search short.
    time_limit : float or None
        Seconds after which the search gives up, or with "max" returns the most trees found so far, which
        is at least one. None lifts it. Reading the graph and verifying the trees are not cut short.
    progress : bool
        Show a bar on stderr.

    Returns
    -------
    Trees
        With "max", they are the most possible if there are ``upper_bound`` of them.

    Raises
    ------
    NoDecompositionError
        If a node is out of reach, or has fewer than `k` disjoint paths from the root. It names that node.
    SearchTimeoutError
        If `k` is a number, there is no `capacity`, and time ran out first. The trees may still exist.
    InvalidInputError
        If `root` is not a node, a capacity is no valid number, or the graph could be read in two ways.
    TooLargeError
        With `capacity`, if `k` is over 100,000, or so many trees would have too many arcs in all.

    See Also
    --------
    verify_trees, repair_trees, decompose

    Examples
    --------
    >>> ej.broadcast_trees(ej.ej_graph((3, 4)), 0, independent=True)
    <Trees: 6 independent from 0, on 37 nodes, of height up to ...; the most possible>
    >>> ej.broadcast_trees(nx.cycle_graph("abc"), "a", 2).heights
    [2, 2]
    >>> ej.broadcast_trees(nx.barbell_graph(4, 0), 0, 2)
    Traceback (most recent call last):
    nx_ejnet.NoDecompositionError: The graph does not have 2 arc-disjoint spanning trees: ...
    """
    independent = flag(independent, "independent")
    if independent:
        require_no_capacity(capacity)
    refuse_none(k)
    with requested(k, directed, seed, time_limit, progress) as request:
        source = source_of(graph, capacity)
        capacity = with_capacity(source, capacity)
        if request.k != 1:
            source.require_single_links()
        table = EdgeTable.to_travel(source, directed=request.directed)
        start = table.node(root, "root")
        if capacity is None:
            finder = TreeFinder(table, start, request, independent=independent)
            links = finder.trees(request.k) if isinstance(request.k, int) else finder.most_trees()
            bound, bottleneck = finder.bound, finder.bottleneck
            trees = Trees(table, start, links, independent, bound, bottleneck, algorithm=finder.algorithm)
        else:
            table = table.one_way()
            trees = _widest_trees(table, start, capacity, read_capacities(source, table, capacity), request)
        return verified(trees)


def refuse_none(k: object) -> None:
    """Refuse the None that means "all" for rings."""
    if k is None:
        raise InvalidInputError('k is None, which is not a number of trees. Pass an int, or "max".')


def verified(trees: Trees) -> Trees:
    """Return trees that we found, once the checker has passed them."""
    table, root = trees._table, trees._root
    arcs = Arcs.of(parents_of(trees), root)
    if trees.completely_independent:
        report = check_completely_independent(table, arcs)
    else:
        may_share = trees.rate is not None
        report = check_trees(table, arcs, root, independent=trees.independent, may_share=may_share)
    if not report:
        raise AssertionError(
            f"nx_ejnet found wrong trees by {trees.algorithm}. Please report this.\n{report}"
        )
    return trees


def _widest_trees(table: EdgeTable, root: int, name: str, capacities: Array, request: Request) -> Trees:
    """Return trees of one rate in a table of arcs, given the attribute `name` and each arc's capacity."""
    require_number(request.k, table.order - 1)
    live, live_table = live_links(table, capacities)
    on_live_links = TreeFinder(live_table, root, request)
    if table.order == 1:
        links = on_live_links.trees(request.k if isinstance(request.k, int) else 1)
        unlimited = Sharing(name, math.inf, math.inf, math.inf)  # a tree with no arcs
        return Trees(table, root, links, False, len(links), None, on_live_links.algorithm, _sharing=unlimited)
    one = _found(on_live_links, 1, live, root)

    cuts = TreeCuts(table, root)
    finder = _FinderOnCopies(capacities, cuts, request)
    if isinstance(request.k, int):
        best = best_of_number(finder, one, request.k, request.clock)
    else:
        best = best_of_any_number(finder, one, live_table.highest_degree, request.clock)

    links = np.insert(best.found.links, root, NO_LINK, axis=1)
    most = finder.ceiling // best.rate
    bottleneck = cuts.bottleneck(finder.widths)
    sharing = best.sharing(name)
    return Trees(table, root, links, False, most, bottleneck, best.found.algorithm, _sharing=sharing)


def _found(finder: TreeFinder, k: int, links: Array, root: int) -> Found:
    """Return `k` trees of a table whose rows stand for these links."""
    trees = finder.trees(k)
    return Found(links[np.delete(trees, root, axis=1)], finder.algorithm)


class _FinderOnCopies(Finder):
    """Finds trees on copies of links."""

    def __init__(self, capacities: Array, cuts: TreeCuts, request: Request) -> None:
        super().__init__(capacities, cuts)
        self.root = cuts.root
        self.request = request

    def find(self, multiplicities: Array, k: int) -> Iterator[Found]:
        links, multigraph = as_multigraph(self.cuts.table, multiplicities)
        yield _found(TreeFinder(multigraph, self.root, self.request), k, links, self.root)
