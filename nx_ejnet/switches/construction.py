"""Choose a rule for a network, carry it into the network's orientation, and verify it."""

import random
from collections.abc import Iterator

from nx_ejnet import limits
from nx_ejnet.arguments import ceiling
from nx_ejnet.arrays import Array
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.lattice.alpha import Alpha
from nx_ejnet.lattice.eisenstein import as_network
from nx_ejnet.lattice.plane import DIRECTIONS, PERMUTATIONS, D, Symmetry
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of, require_simple
from nx_ejnet.switches import rules
from nx_ejnet.switches.arcs import walk
from nx_ejnet.switches.certificate import Certificate
from nx_ejnet.switches.moves import Moves
from nx_ejnet.switches.switch import SwitchTable

_MAX_SWITCHES = 5_000_000
_RANDOM_TRIES = 5_000


def certificate(network: Torus | Alpha, *, max_switches: int | None = _MAX_SWITCHES) -> Certificate:
    """Return a `Certificate`: verified switches that split a network into three Hamiltonian rings.

    An EJ network gets the fewest possible: 0, 4, 4 and 2(d - 1) for d = 1, 2, 3 and d >= 4.
    For a normalised non-axis alpha they are those of [1]_, in its order. Other tori get about
    one for each line of two directions, with no claim that fewer would not do. Equal networks
    get equal certificates.

    Parameters
    ----------
    network : Torus or alpha
    max_switches : int or None
        Refuse a network that needs more. None lifts the limit.

    Raises
    ------
    InvalidInputError
        If the network is too small to be simple and six-regular.
    TooLargeError
        Past `max_switches`.
    SearchTimeoutError
        If no rule fits a torus that is not EJ. The rules for those are verified on each use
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
    """
    network = as_network(network)
    return _as_certificate(network, *_first_verified(network, ceiling(max_switches, "max_switches")))


def certified_moves(network: Torus, limit: int | None = _MAX_SWITCHES) -> Moves:
    """Return the links that the network's certificate moves, without making its objects."""
    return _first_verified(network, limit)[1]


def link_marks(network: Torus) -> Array:
    """Return the ring of every link under the network's certificate."""
    return certified_moves(network, None).marks(0, network.order)


def certificate_behind(network: Torus, u: Array, v: Array, rings: Array) -> Certificate | None:
    """Return a certificate that puts each edge (u, v) in the given ring, if any candidate does.

    Marks that an earlier release made may come from a later candidate than `certificate` takes.
    """
    quotient = quotient_of(network)
    links = quotient.links(u, v)
    for table, moves in _verified(quotient):
        if (moves.marks(0, network.order)[links] == rings).all():
            return _as_certificate(network, table, moves)
    return None


def _as_certificate(network: Torus, table: SwitchTable, moves: Moves) -> Certificate:
    directions = [DIRECTIONS[index] for index in moves.home.argsort()]
    return Certificate(network, table.switches(), directions)


def _first_verified(network: Torus, limit: int | None) -> tuple[SwitchTable, Moves]:
    require_simple(network)
    quotient = quotient_of(network)

    def require_cost(cost: int) -> None:
        limits.require(
            cost,
            limit,
            of=f"switches for {network}",
            cure="Call certificate with a higher max_switches; edge_table and to_dask take its result. "
            "Torus and EJNetwork give distances and routes with no certificate and no graph.",
        )

    require_cost(sum(sorted(quotient.line_counts)[1:]) - 2)
    found = next(_verified(quotient), None)
    if found is None:
        raise SearchTimeoutError(
            f"No switch rule fits {network}, nor did {_RANDOM_TRIES} variations. "
            "Call decompose on its graph, which falls back on a general search."
        )
    require_cost(len(found[0].x))
    return found


def _verified(quotient: Quotient) -> Iterator[tuple[SwitchTable, Moves]]:
    """Yield the candidates that give three rings, in the network's own orientation."""
    for turn, table in _candidates(quotient):
        directions = tuple(turn.image(direction)[0] for direction in range(3))
        turned = table.turned(turn)
        moves = Moves.made_by(quotient, turned, directions)
        if _is_decomposition(moves):
            yield turned, moves


def _candidates(quotient: Quotient) -> Iterator[tuple[Symmetry, SwitchTable]]:
    """Yield switches for a turned copy of the network, each with the turn that leads back.

    Stored results find their certificates here again, so a candidate that was released stays.
    """
    copies = {turn: quotient.turned(turn.inverse()) for turn in PERMUTATIONS}
    alpha = quotient.normalized_alpha
    if quotient.line_counts == (1, 1, 1):
        yield PERMUTATIONS[0], SwitchTable.of([])
    elif alpha is not None and alpha[0] > 0:
        normal = Quotient.modulo(*alpha)
        yield next(turn for turn, copy in copies.items() if copy == normal), rules.paper_rule(*alpha)
    else:
        # The complement needs no switches of its own, so it takes the direction with fewest lines.
        turns = [turn for turn, copy in copies.items() if copy.line_counts[D] == min(copy.line_counts)]
        for turn in turns:
            for table in rules.torus_rules(*copies[turn].line_counts[:D]):
                yield turn, table
        for turn in turns:
            for table in rules.zigzag_rules(*copies[turn].line_counts):
                yield turn, table
        rng = random.Random(0)
        for _ in range(_RANDOM_TRIES):
            turn = rng.choice(turns)
            yield turn, rules.random_variant(copies[turn], rng)


def _is_decomposition(moves: Moves) -> bool:
    if any(moves.conflicts()):
        return False
    # The complement is the ring that a wrong candidate most often breaks.
    return all(walk(moves, ring).cycle_count == 1 for ring in (2, 1, 0))
