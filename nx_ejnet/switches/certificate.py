"""`Certificate`: a decomposition stated as a few switches, and its verification."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, exact, finite, progression
from nx_ejnet.calls.arguments import is_collection, length
from nx_ejnet.calls.report import MAX_PROBLEMS, Problem, Report, report_on
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.eisenstein import Alpha
from nx_ejnet.lattice.network import checked_node, is_simple, links_between, nodes_ahead, step_count
from nx_ejnet.lattice.triangular_grid import DIRECTIONS
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.switches import json_format
from nx_ejnet.switches.arc_walk import Circuit, Walk, walk
from nx_ejnet.switches.chart import (
    AnyNetwork,
    Chart,
    FactorMaps,
    Half,
    Homomorphism,
    Plane,
    as_network,
    chart_of,
    halves_of,
)
from nx_ejnet.switches.lazy_ring import Ring
from nx_ejnet.switches.switch import NO_RING, Moves, Switch, SwitchTable


class _FactorRings(NamedTuple):
    """The rings that a product's links have from one factor, before the planes are switched."""

    steps: list[int]  # of the product
    project: Homomorphism
    rings: Array  # (the factor's nodes, steps)


@dataclass(frozen=True, eq=False)
class LinkRings:
    """The ring of every link, in O(m) memory for m switches. This is all that a Dask worker is sent."""

    network: AnyNetwork
    home: Array  # (steps,) the ring that grows from each
    moved: Array  # the links that switches move, ascending
    rings: Array  # the ring that each of them ends in
    factors: tuple[_FactorRings, ...] = ()

    def of_nodes(self, start: int, stop: int) -> Array:
        """Return the ring of each link that leaves the nodes ``start..stop-1``."""
        k = len(self.home)
        marks = np.tile(self.home.astype(np.int8), stop - start)
        for steps, project, rings in self.factors:
            nodes = exact(progression(range(start, stop)), self.network.order)
            for chunk in chunks(len(nodes)):
                marks.reshape(-1, k)[chunk, steps] = rings[project(nodes[chunk])]

        span = np.array([k * start, k * stop], dtype=self.moved.dtype)
        inside = slice(*np.searchsorted(self.moved, span))
        rows = self.moved[inside] - k * start
        marks[rows.astype(int)] = self.rings[inside]
        return marks


@dataclass(frozen=True, init=False, repr=False)
class Certificate:
    """A claim that some switches turn a network's straight lines into Hamiltonian rings.

    The claim may be wrong: `verify_certificate` says. `certificate` gives a true one.
    It is immutable, and each parameter is also an attribute.

    Parameters
    ----------
    network : Torus, Lattice or alpha
    switches : iterable of Switch
        Their order does not matter to the rings. In a product they split the square torus that
        ring i of the first factor, as "H", spans with ring i of the second, as "V".
    directions : sequence of str, optional
        "H", "V" and "D" for up to three steps, or "H" and "V" for a product, in any order. The ring of
        the last is what the others leave unused, so no switch may remove from it. Ring i grows from
        ``directions[i]`` on a `Torus`, and from step i on a `Lattice`.
    factors : pair of Certificate, optional
        Those of the two halves of a product, which has four steps or more. Any other has ``()``.

    Raises
    ------
    InvalidInputError
        If an argument is of the wrong form; if `rings` or `cycle_of` is asked of a wrong certificate;
        or if the text for `from_json` is damaged, or of a later format version.
    TooLargeError
        From `to_json`, if a number has over 4,000 digits.

    Examples
    --------
    >>> claim = ej.Certificate((2, 2), [ej.Switch("H", "V", (0, 0))])
    >>> claim.cost, bool(ej.verify_certificate(claim))
    (1, False)
    >>> true = ej.certificate((12, 30))
    >>> [ring.size for ring in true.rings], true.cycle_of(0, 1)
    ([1404, 1404, 1404], 2)
    >>> ej.Certificate.from_json(true.to_json()) == true
    True
    >>> ej.certificate(ej.Lattice([3, 4, 5, 6])).factors[1]
    <Certificate of 5 switches on Lattice([5, 6])>
    """

    network: Any  # of the class that was given
    switches: tuple[Switch, ...]
    directions: tuple[str, ...]
    factors: tuple["Certificate", ...]
    _table: SwitchTable = field(init=False, compare=False)

    def __init__(
        self,
        network: AnyNetwork | Alpha,
        switches: Iterable[Switch] | SwitchTable,
        directions: Sequence[str] | None = None,
        factors: Sequence["Certificate"] = (),
    ) -> None:
        network = as_network(network)
        table = switches if isinstance(switches, SwitchTable) else _checked_table(switches)
        object.__setattr__(self, "network", network)
        object.__setattr__(self, "_table", table)
        object.__setattr__(self, "directions", _checked_directions(directions, network))
        object.__setattr__(self, "factors", _checked_factors(factors, network))

    def __repr__(self) -> str:
        return f"<Certificate of {self.cost} switches on {self.network}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.network, self.switches, self.directions, self.factors)

    @cached_property  # type: ignore[no-redef]
    def switches(self) -> tuple[Switch, ...]:
        """The `Switch` objects, which are made on first use."""
        return self._table.switches()

    @property
    def cost(self) -> int:
        """The number of `switches`. The factors of a product count their own."""
        return len(self._table.x)

    @cached_property
    def rings(self) -> tuple[Ring, ...]:
        """A `Ring` for each step of the network."""
        return tuple(Ring(self, number) for number in range(step_count(self.network)))

    def cycle_of(self, u: int, v: int) -> int:
        """Return the number of the ring that holds the edge between two adjacent nodes."""
        _require_valid(self)
        network = self.network
        u, v = checked_node(network, u), checked_node(network, v)
        for source, target in (u, v), (v, u):
            ahead = nodes_ahead(network, source)
            if target in ahead:
                return int(self._link_rings.of_nodes(source, source + 1)[ahead.index(target)])
        raise InvalidInputError(
            f"Nodes {shown(u)} and {shown(v)} are not adjacent, so no ring joins them. "
            f"Pass {shown(u)} with one of {shown(network.neighbors(u))}."
        )

    def to_json(self) -> str:
        """Return the certificate as versioned JSON, with integers as decimal strings."""
        return json_format.write(self)

    @classmethod
    def from_json(cls, text_or_bytes: str | bytes) -> "Certificate":
        """Read what `to_json` wrote. Reading does not verify the claim."""
        return json_format.read(text_or_bytes, cls)

    def _without_caches(self) -> "Certificate":
        return Certificate(self.network, self._table, self.directions, self.factors)

    def _laid_out(self, number: int) -> tuple[Chart, Circuit]:
        """Return the chart that a ring lies on, and its arcs there."""
        _require_valid(self)
        chart, numbers = next(copy for copy in self._copies if number in copy[1])
        return chart, self._walk(numbers.index(number)).arcs

    @cached_property
    def _halves(self) -> list[Half]:
        return halves_of(self.network)

    @cached_property
    def _factor_maps(self) -> list[FactorMaps]:
        pairs = zip(self._halves, self.factors, strict=True)
        return [FactorMaps.of(self.network, half.steps, factor.network) for half, factor in pairs]

    @cached_property
    def _chart(self) -> Chart | None:
        """Where the switches lie: on the network itself, or on the plane of a product."""
        if self.factors:
            return chart_of(Lattice([factor.network.order for factor in self.factors]))
        return chart_of(self.network)

    @cached_property
    def _copies(self) -> list[tuple[Chart, Sequence[int]]]:
        """Each place where the chart lies in the network, with the numbers that its rings have there."""
        assert self._chart
        if not self.factors:
            return [(self._chart, range(len(self.directions)))]
        copies: list[tuple[Chart, Sequence[int]]] = []
        for ring in range(step_count(self.network) // 2):
            rings = [factor.rings[ring] for factor in self.factors]
            plane = Plane(self.network.periods, list(zip(rings, self._factor_maps, strict=True)))
            numbers = [half.steps[ring] for half in self._halves]
            copies.append((replace(self._chart, numbering=plane), numbers))
        return copies

    @cached_property
    def _moves(self) -> Moves:
        assert self._chart
        turn = self._chart.turn
        home = np.full(len(DIRECTIONS), NO_RING)
        for place, direction in enumerate(map(DIRECTIONS.index, self.directions)):
            ring = direction if isinstance(self.network, Lattice) else place
            home[turn.image(direction)[0]] = ring
        return Moves.made_by(self._chart.quotient, self._table.turned(turn), home, complement=ring)

    @cached_property
    def _walks(self) -> dict[int, Walk]:
        return {}

    def _walk(self, ring: int) -> Walk:
        if ring not in self._walks:
            self._walks[ring] = walk(self._moves, ring)
        return self._walks[ring]

    @cached_property
    def _link_rings(self) -> LinkRings:
        network, moves = self.network, self._moves
        if isinstance(network, Torus):  # which numbers its links as its quotient does
            return LinkRings(network, moves.home, moves.links, moves.rings)

        ends = moves.quotient.ends(moves.links).T
        u, v = np.hstack([chart.numbered(ends) for chart, _ in self._copies])
        links = links_between(network, u, v)
        rings = np.concatenate([np.take(numbers, moves.rings) for _, numbers in self._copies])
        ascending = np.argsort(links)
        home = np.arange(step_count(network))
        factors = tuple(map(self._factor_rings, range(len(self.factors))))
        return LinkRings(network, home, links[ascending], rings[ascending].astype(np.int8), factors)

    def _factor_rings(self, index: int) -> _FactorRings:
        factor, steps = self.factors[index], self._halves[index].steps
        in_factor = factor._link_rings.of_nodes(0, factor.network.order)
        rings = np.array(steps, dtype=np.int8)[in_factor].reshape(-1, len(steps))
        return _FactorRings(steps, self._factor_maps[index].project, rings)

    @cached_property
    def _report(self) -> Report:
        rings = counted(step_count(self.network), "Hamiltonian ring")
        switches = f"{self.cost} switches and two factors" if self.factors else f"{self.cost} switches"
        claim = f"{switches} give {rings} of {shown(self.network.order)} nodes"
        # Each check relies on those before it. So rings are walked only once they are disjoint 2-factors.
        for problems in (self._misfits, self._conflicts, self._subcycles):
            report = report_on(problems(), claim)
            if not report:
                break
        return report

    def _misfits(self) -> Iterator[Problem]:
        """Yield the reasons why the switches or the factors have no place on the network."""
        network = self.network
        if not is_simple(network):
            neighbors = network.neighbors(0)
            message = f"{network} is not simple: node 0 is linked to {shown(neighbors)}"
            yield Problem("not-simple", neighbors, message)
            return
        if not self._chart or (self.factors and not self._halves):
            message = f"{network} is neither flat nor triangular, nor the product of the factors given"
            yield Problem("wrong-factors", network, message)
            return

        for index, factor in enumerate(self.factors):
            half = self._halves[index]
            if not half.is_like(factor.network):
                message = f"factor {index} is on {factor.network}, where {half.lattice} belongs"
                yield Problem("wrong-factors", factor.network, message)
                continue
            for problem in factor._report.problems:
                yield replace(problem, message=f"in factor {index}, {problem.message}")

        last_direction = np.maximum(self._table.removes, self._table.inserts)
        for switch in np.flatnonzero(last_direction >= len(self.directions)).tolist():
            message = f"switch {switch} is along {DIRECTIONS[last_direction[switch]]}, which {network} lacks"
            yield Problem("missing-direction", switch, message)

    def _conflicts(self) -> Iterator[Problem]:
        assert self._chart
        return map(self._placed, self._moves.conflicts(self._chart.numbered))

    def _subcycles(self) -> Iterator[Problem]:
        for ring in range(len(self.directions)):
            cycles = self._walk(ring)
            if cycles.count > 1:
                sizes = cycles.sizes(MAX_PROBLEMS)
                message = f"ring {ring} falls into {shown(cycles.count)} cycles, of sizes {shown(sizes)}"
                yield self._placed(Problem("sub-cycles", sizes, message))

    def _placed(self, problem: Problem) -> Problem:
        """Say so if a problem's nodes and rings are those of a product's plane."""
        place = "in the square torus of two rings, " if self.factors else ""
        return replace(problem, message=place + problem.message)


def _checked_table(switches: Iterable[Switch]) -> SwitchTable:
    listed = tuple(finite(switches, of="switches")) if is_collection(switches) else None
    if listed is None or not all(isinstance(switch, Switch) for switch in listed):
        raise InvalidInputError(
            f"switches is {shown(switches)}, which is not a list of Switch objects. "
            "Pass, for example, [Switch('V', 'D', (8, 6))]."
        )
    return SwitchTable.of(listed)


def _is_for_product(network: AnyNetwork) -> bool:
    return step_count(network) > len(DIRECTIONS)


def _checked_directions(directions: Sequence[str] | None, network: AnyNetwork) -> tuple[str, ...]:
    wanted = DIRECTIONS[: 2 if _is_for_product(network) else step_count(network)]
    if directions is None:
        return wanted
    named = isinstance(directions, Sequence) and all(isinstance(name, str) for name in directions)
    if not named or sorted(directions) != sorted(wanted):
        raise InvalidInputError(
            f"directions is {shown(directions)}, which does not give each ring its own direction. "
            f"Pass {list(wanted)} in some order."
        )
    return tuple(directions)


def _checked_factors(factors: Sequence[Certificate], network: AnyNetwork) -> tuple[Certificate, ...]:
    counts = (0, 2) if _is_for_product(network) else (0,)
    fits = isinstance(factors, Sequence) and length(factors) in counts
    if not fits or not all(isinstance(factor, Certificate) for factor in factors):
        raise InvalidInputError(
            f"factors is {shown(factors)}, which does not fit {network}. "
            "Pass two Certificate objects for a product of four steps or more, and otherwise none."
        )
    return tuple(factors)


def gives_rings(candidate: Certificate) -> bool:
    """Return whether a rule's switches are right. This stops at the first fault, unlike a report."""
    if any(candidate._conflicts()):
        return False
    # The complement is the ring that a wrong candidate most often breaks.
    rings = candidate._moves.complement, *range(len(candidate.directions))
    return all(candidate._walk(ring).count == 1 for ring in rings)


def _require_valid(certificate: Certificate) -> None:
    """Refuse a wrong certificate."""
    if not certificate._report:
        raise InvalidInputError(
            f"{certificate} is wrong, so it has no rings ({certificate._report.problems[0]}). "
            "verify_certificate lists its problems, and certificate(network) gives a true one."
        )


def link_rings(certificate: Certificate) -> LinkRings:
    """Return the ring of every link, for the layers above, or refuse a wrong certificate."""
    _require_valid(certificate)
    return certificate._link_rings


def rings_of_edges(certificate: Certificate, u: Array, v: Array, *, directed: bool) -> Array:
    """Return the ring between each two neighbours, on a network that is small enough to list.

    If the certificate has k rings and the edges are arcs, ring i + k is its ring i backwards.
    """
    network = certificate.network
    marks = link_rings(certificate).of_nodes(0, network.order)
    rings = marks[links_between(network, u, v)]
    if not directed:
        return np.asarray(rings)

    k = len(certificate.rings)
    successors = np.empty((k, network.order), dtype=np.int64)
    for number, ring in enumerate(certificate.rings):
        nodes = ring[:]
        successors[number, nodes] = np.roll(nodes, -1)
    is_forward = successors[rings, u] == v
    return np.where(is_forward, rings, rings + k)


def verify_certificate(certificate: Certificate) -> Report:
    """Return a `Report`, truthy if a certificate's switches split its network into Hamiltonian cycles.

    Any valid set of switches passes, whoever made it. No graph is built: the time is
    O(m log m) for m switches, whatever the number of nodes.

    Parameters
    ----------
    certificate : Certificate

    Examples
    --------
    >>> ej.verify_certificate(ej.certificate((12, 30)))
    Valid: 10 switches give 3 Hamiltonian rings of 1404 nodes.
    >>> ej.verify_certificate(ej.Certificate((2, 2), [])).problems[0].message
    'ring 0 falls into 2 cycles, of sizes [6, 6]'
    """
    if not isinstance(certificate, Certificate):
        raise InvalidInputError(
            f"{shown(certificate)} is not a Certificate. Pass certificate(network) or "
            "Certificate.from_json(text); to check a graph, call verify."
        )
    # The caller may edit the list of problems, so the cached report is not handed out.
    return replace(certificate._report, problems=list(certificate._report.problems))
