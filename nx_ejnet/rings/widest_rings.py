"""The rings of one rate that carry most over unequal links.

At a given rate, a link is capacity / rate parallel copies, and rings on those are the usual problem.
`capacity/rate_search.py` chooses the rates. This is its finder of rings.
A link is *live* if it has any capacity.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.calls.request import Request
from nx_ejnet.capacity.cuts import RingCuts
from nx_ejnet.capacity.multiplicities import as_multigraph, in_whole_units, live_links
from nx_ejnet.capacity.rate_bounds import Finder, Found
from nx_ejnet.capacity.rate_search import best_of_any_number, best_of_number, require_number
from nx_ejnet.capacity.sweeps import Sweeps
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.plans.results import Decomposition
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import find_rings

_NEARLY_ALL = 0.8  # of the rings. With fewer sweeps, as on a dragonfly, the search does better afresh


def widest_rings(table: EdgeTable, name: str, capacities: Array, request: Request) -> Decomposition:
    """Return verified rings of one rate, given the attribute `name` and each link's capacity in it."""
    require_number(request.k, table.order)
    live, live_table = live_links(table, capacities)
    job = Job(live_table, request)
    one = _as_found(find_rings(job, 1), live)
    finder = _RingFinder(table, capacities, job)
    if isinstance(request.k, int):
        best = best_of_number(finder, one, request.k, request.clock)
    else:
        best = best_of_any_number(finder, one, live_table.highest_degree, request.clock)

    links, algorithm = best.found
    return Decomposition(
        table,
        links,
        list(range(len(links))),
        algorithm,
        _bound=finder.ceiling // best.rate,
        _sharing=best.sharing(name),
        _capacities=capacities,
    )


def ring_ceiling(table: EdgeTable, capacities: Array) -> Fraction:
    """Return a bandwidth that no rings exceed, in linear time: that of the cuts round single nodes."""
    widths, unit = in_whole_units(capacities)
    return RingCuts(table).room(widths) * unit


class _RingFinder(Finder):
    """Finds rings on copies of links. Those lie on a lattice as the live links do, which is found once."""

    def __init__(self, table: EdgeTable, capacities: Array, on_live_links: Job) -> None:
        super().__init__(capacities, RingCuts(table))
        self.table = table
        self.on_live_links = on_live_links
        self.request = request = on_live_links.request
        self.sweeps = Sweeps(table, capacities, request.seed, request.clock)

    def find(self, multiplicities: Array, k: int) -> Iterator[Found]:
        """Yield the sweeps that fit, if any. If just a few are lacking, the search starts from them."""
        links, multigraph = as_multigraph(self.table, multiplicities)
        job = Job.placed(multigraph, self.request, self.on_live_links.placement)

        sweeps = self.sweeps.rings(multiplicities, k, self._tours)
        whole = sweeps[(sweeps >= 0).all(axis=1)]
        if len(whole):
            verified = find_rings(job, len(whole), _as_start(whole, len(links)))
            yield Found(links[verified._links], "sweeps through groups")
        if len(whole) == k:
            return

        start = _as_start(sweeps, len(links)) if len(whole) >= _NEARLY_ALL * k else None
        found = _as_found(find_rings(job, k, start), links)
        if self.table.order == 2 and not self.table.directed:
            # A ring of two nodes may have got two copies of one link. In this order, none does.
            by_link = np.sort(found.links, axis=None)
            found = found._replace(links=by_link.reshape(2, k).T)
        yield found

    def _tours(self, quotient: EdgeTable, k: int) -> Array:
        return np.array(find_rings(Job(quotient, self.request), k).cycles)


def _as_start(rings: Array, copies: int) -> Array:
    """Return the ring of each of so many copies of links, given those of each ring, with -1 for a gap."""
    start = np.full(copies, NO_CYCLE)
    ring, step = np.nonzero(rings >= 0)
    start[rings[ring, step]] = ring
    return start


def _as_found(rings: Decomposition, links: Array) -> Found:
    """Return rings of a table whose rows stand for these links."""
    return Found(links[rings._links], rings.algorithm)
