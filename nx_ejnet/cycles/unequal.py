"""The rings of one rate that carry most over unequal links.

At a given rate, a link is capacity / rate parallel *lanes*, and rings on those are the usual problem.
`rates/search.py` chooses the rates. This is its finder of rings, and the cuts that bound their bandwidth.
A link is *live* if it has any capacity.
"""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.rates.finder import Finder, Found, NodeCuts
from nx_ejnet.rates.lanes import lanes_at, live_links, on_lanes
from nx_ejnet.rates.search import Best, best_of_any_number, best_of_number, usual_numbers
from nx_ejnet.results import Decomposition
from nx_ejnet.solving.job import Job
from nx_ejnet.solving.request import Request
from nx_ejnet.solving.rings import find_rings, method_of, without_certificate

_SMALL_DEGREE = 64  # beyond which the usual numbers of rings share out the links finely enough


def widest_rings(table: EdgeTable, name: str, capacities: Array, request: Request) -> Decomposition:
    """Return verified rings of one rate, given the attribute `name` and each link's capacity in it."""
    live, live_table = live_links(table, capacities)
    job = Job(live_table, request)
    one = _as_found(find_rings(job, 1), live)
    finder = _RingFinder(table, capacities, job)
    if isinstance(request.k, int):
        best = best_of_number(finder, one, request.k, request.clock)
    else:
        best = best_of_any_number(finder, one, _numbers(finder, live_table), request.clock)
    return _wrapped(table, name, best, most=finder.ceiling // best.rate)


class _RingFinder(Finder):
    """Finds rings on lanes. Those lie on a lattice just as the live links do, which are identified once."""

    def __init__(self, table: EdgeTable, capacities: Array, on_live_links: Job) -> None:
        self.table = table
        self.on_live_links = on_live_links
        self.capacities = capacities
        self.node_cuts = _node_cuts(table, capacities)
        _, self.ceiling = self.node_cuts.narrowest(capacities)

    def find(self, lanes: Array, k: int) -> Found:
        table, known = self.table, self.on_live_links
        links, multigraph = on_lanes(table, lanes)
        job = Job.placed(multigraph, known.request, known.placement)
        found = _as_found(find_rings(job, k), links)
        if table.order == 2 and not table.directed:
            # A ring of two nodes may have got two lanes of one link. In this order, none does.
            return found._replace(links=np.sort(found.links, axis=None).reshape(2, k).T)
        return found


def _node_cuts(table: EdgeTable, capacities: Array) -> NodeCuts:
    """Return the cuts at each node that bound the rings."""
    links = np.tile(np.arange(len(table.u)), 2)  # each link at its tail, and then at its head
    nodes = np.append(table.u, table.v)

    # A ring has two links at a node. If it is one-way, they are an arc out and an arc in.
    if table.directed:
        arcs = np.arange(len(table.u))
        by_degree = NodeCuts.at(table.u, arcs) + NodeCuts.at(table.v, arcs)
    else:
        by_degree = NodeCuts.at(nodes, links, crossings=2)

    # It comes and goes by different neighbours. So for any one neighbour, and best for the favourite,
    #     bandwidth <= the capacity between the node and all its other neighbours.
    # A ring of two nodes has one neighbour, but still two different links.
    neighbours = np.append(table.v, table.u) if table.order > 2 else links
    is_other = ~_leads_to_favourite(nodes, neighbours, capacities[links])
    return by_degree + NodeCuts.at(nodes[is_other], links[is_other])


def _leads_to_favourite(nodes: Array, neighbours: Array, capacities: Array) -> Array:
    """Return whether each link leads from its node to the neighbour with the most capacity in all."""
    order = nodes.max() + 1
    _, bundles = np.unique(neighbours * order + nodes, return_inverse=True)
    widths = np.bincount(bundles, capacities)[bundles]
    by_node_and_width = np.lexsort((widths, nodes))
    last_of_each_node = np.cumsum(np.bincount(nodes)) - 1
    favourites = bundles[by_node_and_width[last_of_each_node]]
    return np.asarray(bundles == favourites[nodes])


def _as_found(rings: Decomposition, links: Array) -> Found:
    """Return rings of a table whose rows stand for these links."""
    return Found(links[rings._links], rings.algorithm)


def _numbers(finder: _RingFinder, live_table: EdgeTable) -> list[int]:
    """Return the numbers of rings to try."""
    numbers = list(usual_numbers(live_table))
    most = numbers[-1]
    if live_table.directed and live_table.highest_degree <= _SMALL_DEGREE:
        # Undirected rings that fill the links are twice as many one-way rings, which should not be missed.
        doubled = range(most + 2, 2 * most + 1, 2)
        filling = [k for k in doubled if _would_fill(finder, k)]
        numbers += filling[:1]  # the others could carry no more than the first
    return numbers


def _would_fill(finder: _RingFinder, k: int) -> bool:
    """Return whether the degrees allow `k` rings to reach the ceiling."""
    return finder.node_cuts.have_room(lanes_at(finder.capacities, finder.ceiling / k, k), k)


def _wrapped(table: EdgeTable, name: str, best: Best, most: int) -> Decomposition:
    links, algorithm = best.found
    k = len(links)
    method = without_certificate(method_of(algorithm))
    return Decomposition(
        table,
        links,
        list(range(k)),
        method,
        _bound=most,
        _algorithm=algorithm,
        _sharing=best.sharing(name),
    )
