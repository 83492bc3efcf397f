"""The trees of one rate that carry most over unequal links.

At a given rate, a link is capacity / rate parallel *lanes*, and trees on those are the usual problem.
`rates/search.py` chooses the rates. This is its finder of trees, and the cuts that bound their bandwidth.
"""

import math
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import adjacency
from nx_ejnet.errors import NoDecompositionError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.rates.finder import Finder, Found, NodeCuts
from nx_ejnet.rates.lanes import exact_sum, live_links, on_lanes
from nx_ejnet.rates.search import best_of_any_number, best_of_number, usual_numbers
from nx_ejnet.sharing import Sharing
from nx_ejnet.solving.request import Request
from nx_ejnet.tree_results import NO_LINK, Trees
from nx_ejnet.trees.finder import TreeFinder

_UNITS = 2**28  # that the ceiling is worth in a flow. scipy's flows are 32-bit integers


def widest_trees(table: EdgeTable, root: int, name: str, capacities: Array, request: Request) -> Trees:
    """Return trees of one rate in a table of arcs, given the attribute `name` and each arc's capacity."""
    live, live_table = live_links(table, capacities)
    on_live_links = TreeFinder(live_table, root, request)
    if table.order == 1:
        links = on_live_links.trees(request.k if isinstance(request.k, int) else 1)
        unlimited = Sharing(name, math.inf, math.inf, math.inf)  # a tree with no arcs
        return Trees(table, root, links, False, len(links), None, unlimited)
    one = _as_found(on_live_links.trees(1), live, root)

    finder = _TreeFinder(table, root, capacities, request)
    if isinstance(request.k, int):
        best = best_of_number(finder, one, request.k, request.clock)
    else:
        best = best_of_any_number(finder, one, usual_numbers(live_table), request.clock)

    links = np.insert(best.found.links, root, NO_LINK, axis=1)
    most = finder.ceiling // best.rate
    return Trees(table, root, links, False, most, finder.bottleneck, best.sharing(name))


def _as_found(trees: Array, links: Array, root: int) -> Found:
    """Return trees of a table whose rows stand for these links."""
    return Found(links[np.delete(trees, root, axis=1)])


class _TreeFinder(Finder):
    """Finds trees on lanes. The ceiling is the capacity of a cut between the root and `bottleneck`."""

    def __init__(self, table: EdgeTable, root: int, capacities: Array, request: Request) -> None:
        self.table = table
        self.root = root
        self.request = request
        self.capacities = capacities
        self.measured: set[int] = set()  # the nodes whose least cut is known

        # The cut of the root is the arcs out of it, and that of any other node the arcs into it.
        entering = np.flatnonzero(table.v != root)
        leaving = np.flatnonzero(table.u == root)
        cuts = np.append(table.v[entering], table.u[leaving])
        self.node_cuts = NodeCuts.at(cuts, np.append(entering, leaving))
        node, self.ceiling = self.node_cuts.narrowest(capacities)
        any_other_node = (root + 1) % table.order
        self.bottleneck = any_other_node if node == root else node

    def find(self, lanes: Array, k: int) -> Found:
        links, multigraph = on_lanes(self.table, lanes)
        finder = TreeFinder(multigraph, self.root, self.request)
        try:
            return _as_found(finder.trees(k), links, self.root)
        except NoDecompositionError:
            if finder.bottleneck is not None and finder.bottleneck not in self.measured:
                self._lower_ceiling(finder.bottleneck)
            raise

    def _lower_ceiling(self, node: int) -> None:
        """Measure the least cut between the root and a node, by a maximum flow.

        The flow runs on rounded capacities, but only chooses the cut. Any cut is a true bound.
        """
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import breadth_first_order, maximum_flow

        table, ceiling = self.table, float(self.ceiling)
        Budget(self.request.clock, "rates").spend(500 + len(table.u))
        ends = table.u.astype(np.int32), table.v.astype(np.int32)
        network = coo_array((self.capacities, ends), shape=(table.order, table.order)).tocsr()
        network.data = np.minimum(network.data, ceiling) / ceiling * _UNITS
        network = network.astype(np.int32)
        residual = network - maximum_flow(network, self.root, node).flow

        is_near_root = np.zeros(table.order, dtype=bool)
        unsaturated = adjacency(table.order, *(residual > 0).nonzero())
        is_near_root[breadth_first_order(unsaturated, self.root, return_predecessors=False)] = True
        cut: Fraction = exact_sum(self.capacities[is_near_root[table.u] & ~is_near_root[table.v]])
        self.measured.add(node)
        if cut < self.ceiling:
            self.ceiling, self.bottleneck = cut, node
