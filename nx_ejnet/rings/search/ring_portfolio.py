"""The portfolio for rings: after forced edges are settled, these methods take turns.

    method              good for                                    it refutes
    local search        graphs with many solutions, of any size     by a small cut, a parity or a lack of arcs
    matching            graphs with no 2-factor                     where a flow shows that
    set packing         few nodes with many parallel links          all that it takes on
    bucket elimination  graphs of low treewidth, however long       likewise
    SAT solver          small or tightly constrained graphs         likewise

Large graphs that are wide and have few solutions, or none for a subtle reason, can run out of time.
"""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import pair_codes
from nx_ejnet.calls.budget import SAT_SOLVER, Budget, Clock, Method, take_turns
from nx_ejnet.rings.search import bucket_elimination, forced_edges, obstructions, set_packing, subtour_sat
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.one_way import kempe_search
from nx_ejnet.rings.search.undirected import local_search

_FIRST_TURN, _TURN_PER_EDGE = 20_000, 20  # steps, in which the local search settles most graphs
_SMALL = 32  # nodes, up to which the exact methods settle even many one-way rings at once
_LONG_TURNS = 10  # times the others', for Kempe changes where the exact methods have little hope

PROGRAMME = "the dynamic programme"


class Solution(NamedTuple):
    """Cycles that have yet to be verified."""

    cycle_of: Array  # (edges,) or `FREE`
    algorithm: str


def find_cycles(
    instance: Instance, seed: int, clock: Clock, fresh_starts: Iterator[Array] | None = None
) -> Solution:
    """Return a solution, or raise `ImpossibleError`.

    For a directed instance, `fresh_starts` is an endless supply of colours that suit the graph.
    """
    # Sorted edges make the result independent of how the graph happened to list them.
    edges = np.argsort(pair_codes(instance.order, instance.u, instance.v), kind="stable")
    reduced, states = forced_edges.reduce(instance.restricted(edges), Budget(clock, "forced edges"))
    obstructions.check_cuts(reduced, reduced.components(np.arange(len(reduced.u))))
    open_edges = edges[states == forced_edges.OPEN]

    if fresh_starts is not None:
        fresh_starts = (start[open_edges] for start in fresh_starts)
    methods: list[Method[Array]] = [
        _local_search(reduced, Random(seed), fresh_starts),
        Method("matching", partial(obstructions.check_factor, reduced)),
        Method("set packing", partial(set_packing.solve, reduced)),
        Method(PROGRAMME, partial(bucket_elimination.solve, reduced)),
        Method(SAT_SOLVER, partial(subtour_sat.solve, reduced)),
    ]
    found, method = take_turns(methods, _FIRST_TURN + _TURN_PER_EDGE * len(open_edges), clock)

    colours = np.full(len(edges), FREE)
    colours[edges[states == forced_edges.USED]] = 0
    colours[open_edges] = found
    return Solution(colours, method)


def _local_search(instance: Instance, rng: Random, fresh_starts: Iterator[Array] | None) -> Method[Array]:
    """Return the local search for undirected rings, or that for one-way rings."""
    if not instance.directed:
        return Method("local search", partial(local_search.solve, instance, rng=rng))
    is_beyond_exact_methods = instance.length > _SMALL and (instance.k > 2 or fresh_starts is not None)
    share = _LONG_TURNS if is_beyond_exact_methods else 1
    run = partial(kempe_search.solve, instance, rng=rng, fresh_starts=fresh_starts)
    return Method("Kempe changes", run, share)
