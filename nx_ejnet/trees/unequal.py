"""The trees of one rate that carry most over unequal links.

At a given rate, a link is capacity / rate parallel copies, and trees on those are the usual problem.
`capacity/rate_search.py` chooses the rates. This is its finder of trees.
"""

import math
from collections.abc import Iterator

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.request import Request
from nx_ejnet.capacity.cuts import TreeCuts
from nx_ejnet.capacity.multiplicities import as_multigraph, live_links
from nx_ejnet.capacity.rate_bounds import Finder, Found
from nx_ejnet.capacity.rate_search import best_of_any_number, best_of_number, require_number
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.sharing import Sharing
from nx_ejnet.plans.tree_results import NO_LINK, Trees
from nx_ejnet.trees.finder import TreeFinder


def widest_trees(table: EdgeTable, root: int, name: str, capacities: Array, request: Request) -> Trees:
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
    finder = _TreeFinder(capacities, cuts, request)
    if isinstance(request.k, int):
        best = best_of_number(finder, one, request.k, request.clock)
    else:
        best = best_of_any_number(finder, one, live_table.highest_degree, request.clock)

    links = np.insert(best.found.links, root, NO_LINK, axis=1)
    most = finder.ceiling // best.rate
    bottleneck = cuts.bottleneck(finder.widths)
    return Trees(
        table, root, links, False, most, bottleneck, best.found.algorithm, _sharing=best.sharing(name)
    )


def _found(finder: TreeFinder, k: int, links: Array, root: int) -> Found:
    """Return `k` trees of a table whose rows stand for these links."""
    trees = finder.trees(k)
    return Found(links[np.delete(trees, root, axis=1)], finder.algorithm)


class _TreeFinder(Finder):
    """Finds trees on copies of links."""

    def __init__(self, capacities: Array, cuts: TreeCuts, request: Request) -> None:
        super().__init__(capacities, cuts)
        self.table = cuts.table
        self.root = cuts.root
        self.request = request

    def find(self, multiplicities: Array, k: int) -> Iterator[Found]:
        links, multigraph = as_multigraph(self.table, multiplicities)
        yield _found(TreeFinder(multigraph, self.root, self.request), k, links, self.root)
