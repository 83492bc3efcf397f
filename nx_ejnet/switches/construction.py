"""`certificate`: choose the switches for a network.

An EJ network off the axes gets the `paper_rule`, and a lattice of two steps or a product gets a `staircase`.
Those are proved. Any other triangular torus gets the first of some *candidates* that passes the arc walk:
five plain rules, four zigzags, and then seeded variations. That one always fits is not proved, but
``python -m benchmarks.sweep`` finds no torus that defeats them. Proved or not, nothing is used unverified.
"""

import random
from collections.abc import Iterator
from itertools import islice

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import ceiling
from nx_ejnet.errors import InvalidInputError, SearchTimeoutError
from nx_ejnet.lattice.eisenstein import Alpha
from nx_ejnet.lattice.network import is_simple, step_count
from nx_ejnet.lattice.triangular_grid import DIRECTIONS, PERMUTATIONS, D, H, Quotient, Symmetry, V
from nx_ejnet.lattice.triangular_torus import Torus, require_simple
from nx_ejnet.switches.certificate import Certificate, gives_rings, link_rings, rings_of_edges
from nx_ejnet.switches.chart import AnyNetwork, as_network, chart_of, halves_of
from nx_ejnet.switches.paper_rule import ANCHOR, LOCK, paper_rule
from nx_ejnet.switches.staircase import staircases
from nx_ejnet.switches.switch import SwitchTable, at, joined

# How many rows early a zigzag starts, to which side of its diagonal it swings, and which V rule goes with it.
_ZIGZAGS = (
    (0, 1, 1),
    (1, -1, 0),
    (3, -1, 1),
    (-2, 1, 1),
)
RANDOM_TRIES = 5_000
_LONGEST_SLIDE = 2**40  # keeps a seed within a machine integer
_MAX_SWITCHES = 5_000_000


def certificate(network: AnyNetwork | Alpha, *, max_switches: int | None = _MAX_SWITCHES) -> Certificate:
    """Return a `Certificate`: verified switches that split a network into Hamiltonian rings.

    An EJ network gets the fewest possible: 0, 4, 4 and 2(d - 1) for d = 1, 2, 3 and d >= 4.
    For a normalised non-axis alpha they are those of [1]_, in its order. Other triangular tori get about
    one for each line of two directions, with no claim that fewer would not do.

    A lattice of two steps with h lines in its fuller direction gets h - 1, the fewest possible, or h. The
    Gaussian network of a + bi gets gcd(a, b) - 1. A product gets about one for each node of its larger half.
    Equal networks get equal certificates.

    Parameters
    ----------
    network : Torus, Lattice or alpha
        A `Lattice` may be a cycle, have two steps, or be a triangular torus. Or it may be the Cartesian
        product of two halves that have certificates of equally many rings, as a 4D torus is.
    max_switches : int or None
        Refuse a network that needs more. None lifts the limit.

    Raises
    ------
    InvalidInputError
        If the network has loops or repeated links, or is any other lattice.
    TooLargeError
        Past `max_switches`.
    SearchTimeoutError
        If no rule fits a triangular torus that is not EJ. The rules for those are verified on each use
        but not proved, and no torus is known to defeat them.

    References
    ----------
    .. [1] B. Albader, "Ratio-Independent Three-Cycle Decomposition with Optimal Ordered
       Local-Switch Cost in Six-Regular Non-Axis Eisenstein-Jacobi Networks".

    Examples
    --------
    >>> ej.certificate((12, 30)).switches[-1]
    Switch(removes='V', inserts='D', seed=(10, 6))
    >>> ej.certificate(ej.Torus(48, 24)).cost
    70
    >>> ej.certificate(ej.Lattice.gaussian((3 * 10**14, 10**15 + 5))).cost
    14
    """
    network = as_network(network)
    limit = ceiling(max_switches, "max_switches")
    if isinstance(network, Torus):
        require_simple(network)
    if not has_certificate(network):
        raise InvalidInputError(
            f"{network} has no certificate. That takes a lattice with no loop or repeated link which is a "
            "cycle, has two steps or is a triangular torus, or a product of two such with equally many "
            "steps. `G = ej.lattice_graph(network)` builds any lattice with its rings marked, as "
            "lattice_igraph does for igraph."
        )
    found = next(_verified(network, limit), None)
    if found is None:
        raise SearchTimeoutError(
            f"No switch rule fits {network}, nor did {RANDOM_TRIES} variations. "
            "Call decompose on its graph, which falls back on a general search."
        )
    _require_cost(network, found.cost, limit)
    return found


def has_certificate(network: AnyNetwork) -> bool:
    """Return whether a network is of a kind that `certificate` serves."""
    if not is_simple(network):
        return False
    if chart_of(network):
        return True
    halves = halves_of(network)
    return bool(halves) and all(has_certificate(half.lattice) for half in halves)


def link_marks(network: AnyNetwork) -> Array:
    """Return the ring of every link under the network's certificate."""
    return link_rings(certificate(network, max_switches=None)).of_nodes(0, network.order)


def certificate_behind(
    network: AnyNetwork, u: Array, v: Array, rings: Array, *, directed: bool
) -> Certificate | None:
    """Return a certificate that puts each edge (u, v) in the given ring, if one does."""
    if not has_certificate(network):
        return None
    # The rings that an earlier release gave a torus may come from a later candidate than today's.
    tries = None if isinstance(network, Torus) else 1
    for candidate in islice(_verified(network, None), tries):
        if are_equal(rings_of_edges(candidate, u, v, directed=directed), rings):
            return candidate
    return None


def _require_cost(network: AnyNetwork, cost: int, limit: int | None) -> None:
    limits.require(
        cost,
        limit,
        of=f"switches for {network}",
        cure="Call certificate with a higher max_switches; edge_table and to_dask take its result. "
        "The network gives distances and routes with no certificate and no graph.",
    )


def _verified(network: AnyNetwork, limit: int | None) -> Iterator[Certificate]:
    """Yield the candidates that give rings. If even the least cost is past the limit, none is made."""
    return filter(gives_rings, _candidates(network, limit))


def _candidates(network: AnyNetwork, limit: int | None) -> Iterator[Certificate]:
    chart = chart_of(network)
    if chart is None:
        halves = [half.lattice for half in halves_of(network)]
        first, second = (half.order for half in halves)
        _require_cost(network, max(first, second) - 1, limit)
        factors = [certificate(half, max_switches=limit) for half in halves]
        for table in staircases(second, first):
            yield Certificate(network, table, factors=factors)
    elif step_count(network) == 1:
        yield Certificate(network, [])
    elif step_count(network) == 2:
        v_lines, h_lines, _ = chart.quotient.line_counts  # the chart is transposed
        _require_cost(network, max(h_lines, v_lines) - 1, limit)
        for table in staircases(h_lines, v_lines):
            yield Certificate(network, table)
    else:
        _, second, most = sorted(chart.quotient.line_counts)
        _require_cost(network, second + most - 2, limit)
        for turn, table in _torus_candidates(chart.quotient):
            directions = [DIRECTIONS[turn.image(direction)[0]] for direction in range(3)]
            yield Certificate(network, table.turned(turn), directions)


def _torus_candidates(quotient: Quotient) -> Iterator[tuple[Symmetry, SwitchTable]]:
    """Yield switches for a turned copy of the torus, each with the turn that leads back.

    Each rule is written for rings that grow from H, V and D in that order, hence the turn.
    Stored results find their certificates here again, so a candidate that was released stays.
    """
    copies = {turn: quotient.turned(turn.inverse()) for turn in PERMUTATIONS}
    alpha = quotient.normalized_alpha
    if quotient.line_counts == (1, 1, 1):
        yield PERMUTATIONS[0], SwitchTable.of([])
    elif alpha is not None and alpha[0] > 0:
        normal = Quotient.modulo(*alpha)
        yield next(turn for turn, copy in copies.items() if copy == normal), paper_rule(*alpha)
    else:
        # The complement needs no switches of its own, so it takes the direction with fewest lines.
        turns = [turn for turn, copy in copies.items() if copy.line_counts[D] == min(copy.line_counts)]
        for turn in turns:
            for table in _column_rules(*copies[turn].line_counts[:D]):
                yield turn, table
        for turn in turns:
            for table in _zigzag_rules(*copies[turn].line_counts):
                yield turn, table
        rng = random.Random(0)
        for _ in range(RANDOM_TRIES):
            turn = rng.choice(turns)
            yield turn, _random_variant(copies[turn], rng)


def _column_rules(h_lines: int, v_lines: int) -> Iterator[SwitchTable]:
    """Yield five candidates for any torus. The first serves the n-by-n axis networks."""
    column = at(H, D, 0, np.arange(2, h_lines))
    for v_switches in _v_rules(v_lines):
        yield joined(ANCHOR, column, LOCK, v_switches)

    # The last has no anchor or lock: each kind of switch climbs a staircase beside the diagonal.
    rows = np.arange(1, h_lines)
    columns = np.arange(v_lines - 1)
    h_switches = at(H, D, rows - 2 - rows % 2, rows)
    v_switches = at(V, D, columns, columns - 1 - columns % 2)
    yield joined(h_switches, v_switches)


def _zigzag_rules(h_lines: int, v_lines: int, d_lines: int) -> Iterator[SwitchTable]:
    """Yield four candidates for the tori with many lines that `_column_rules` miss.

    A column of H switches crosses the diagonals again and again, which can tear the complement
    apart. These cross them once, and then zigzag along one diagonal.
    """
    rows = np.arange(2, h_lines)
    v_rules = _v_rules(v_lines)
    for lead, side, v_rule in _ZIGZAGS:
        diagonal = np.maximum(rows - d_lines + lead, 0)
        h_switches = at(H, D, diagonal + side * (diagonal % 2), rows)
        yield joined(ANCHOR, h_switches, LOCK, v_rules[v_rule])


def _v_rules(v_lines: int) -> list[SwitchTable]:
    """Return four ways to join the V lines that the lock leaves apart: three staircases, and a row."""
    x = np.arange(2, v_lines - 1)
    odd = x % 2
    heights = x + 1 + odd, x - 2 - odd, x - odd, -1
    return [at(V, D, x, y) for y in heights]


def _random_variant(quotient: Quotient, rng: random.Random) -> SwitchTable:
    """Return a candidate for the few tori that no rule fits."""
    h_lines, v_lines, _ = quotient.line_counts
    if quotient.line_counts == (2, 2, 2):
        x, y = quotient.point(rng.randrange(quotient.order))
        return joined(ANCHOR, LOCK, at(V, D, x, y))
    table = rng.choice(list(_column_rules(h_lines, v_lines)))
    diagonal = np.flatnonzero(table.inserts == D)
    # Sliding a switch along its own line leaves it joining the same two lines.
    for row in rng.choices(diagonal.tolist(), k=rng.randint(1, 2)):
        along = table.x if table.removes[row] == H else table.y
        along[row] += rng.randrange(min(quotient.order, _LONGEST_SLIDE))
    return table
