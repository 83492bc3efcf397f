"""At a rate r, a link of capacity c is floor(c / r) parallel *copies*: that is its multiplicity.

So the only rates that matter are c / j, for a capacity c and a whole number j. Rates are exact fractions,
since a float that is rounded the wrong way loses a copy or overloads a link. Floats do the bulk of each
computation, and only the links for which they come close to a tie are decided exactly.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.graphs.edge_table import EdgeTable

_NEAR = 1e-9  # as a ratio: far more than rounding can do to one division
_PRECISION = 53  # bits of a float


def multiplicities_at(capacities: Array, rate: Fraction, k: int) -> Array:
    """Return each link's multiplicity. `k` rings or trees take a link once each, so `k` is enough."""
    with np.errstate(over="ignore"):
        ratios = np.minimum(capacities / float(rate), k + 0.5)
    multiplicities = np.floor(ratios).astype(np.int64)
    is_close = np.abs(ratios - np.rint(ratios)) <= _NEAR * ratios
    close, places = np.unique(capacities[is_close], return_inverse=True)
    exact = [Fraction(capacity) // rate for capacity in close.tolist()]
    multiplicities[is_close] = np.array(exact, dtype=np.int64)[places]
    return multiplicities


def greatest_rate(capacities: Array, loads: Array) -> Fraction:
    """Return the greatest rate at which each link has as many copies as its load."""
    is_used = loads > 0
    capacities, loads = capacities[is_used], loads[is_used]
    shares = capacities / loads
    is_close = shares <= shares.min() * (1 + _NEAR)
    return min(_exact_shares(capacities[is_close], loads[is_close]))


def next_rate_down(capacities: Array, multiplicities: Array, k: int) -> Fraction:
    """Return the greatest rate that gives some link another copy, or 0 if each live link has `k`."""
    has_room = (multiplicities < k) & (capacities > 0)
    if not has_room.any():
        return Fraction(0)
    capacities, more = capacities[has_room], multiplicities[has_room] + 1
    shares = capacities / more
    is_close = shares >= shares.max() * (1 - _NEAR)
    return max(_exact_shares(capacities[is_close], more[is_close]))


def in_whole_units(capacities: Array) -> tuple[Array, Fraction]:
    """Return the capacities as Python integers, with no rounding, and the unit that those count.

    A float is a whole *significand* times a power of 2, and the least of those powers is the unit.
    """
    fractions, exponents = np.frexp(capacities)
    significands = np.ldexp(fractions, _PRECISION).astype(np.int64)
    least = int(exponents.min())
    widths = significands.astype(object) << (exponents - least).astype(object)
    return widths, Fraction(2) ** (least - _PRECISION)


def _exact_shares(capacities: Array, multiplicities: Array) -> list[Fraction]:
    pairs = set(zip(capacities.tolist(), multiplicities.tolist(), strict=True))
    return [Fraction(capacity) / count for capacity, count in pairs]


def as_multigraph(table: EdgeTable, multiplicities: Array) -> tuple[Array, EdgeTable]:
    """Return the link of each copy, and the multigraph of the copies."""
    links = np.repeat(np.arange(len(multiplicities)), multiplicities)
    u, v = table.u[links], table.v[links]
    return links, EdgeTable.bare(table.order, u, v, directed=table.directed)


def live_links(table: EdgeTable, capacities: Array) -> tuple[Array, EdgeTable]:
    """Return the links that have some capacity, and the table of those, which gives refusals their words."""
    live = np.flatnonzero(capacities)
    caveat = table.caveat
    if len(live) < len(capacities):
        caveat = f"Links of capacity 0 count as dead. {caveat}".strip()
    u, v = table.u[live], table.v[live]
    return live, replace(table, u=u, v=v, arcs=None, keys=None, caveat=caveat)
