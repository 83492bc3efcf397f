"""`Certificate`: a decomposition stated as a few switches, and its verification."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.alpha import Alpha
from nx_ejnet.lattice.eisenstein import as_network
from nx_ejnet.lattice.network import checked_node
from nx_ejnet.lattice.plane import DIRECTIONS
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.report import MAX_PROBLEMS, Problem, Report, report_on
from nx_ejnet.switches import json_format
from nx_ejnet.switches.arcs import Walk, walk
from nx_ejnet.switches.moves import Moves
from nx_ejnet.switches.ring import Ring
from nx_ejnet.switches.switch import Switch, SwitchTable


@dataclass(frozen=True, init=False, repr=False)
class Certificate:
    """A claim that some switches turn a network's three directions into Hamiltonian rings.

    The claim may be wrong: `verify_certificate` says. `certificate` gives a true one.
    It is immutable, and each parameter is also an attribute.

    Parameters
    ----------
    network : Torus or alpha
    switches : iterable of Switch
        In the network's own coordinates. Their order does not matter to the rings.
    directions : sequence of str
        Ring i grows from ``directions[i]``. The last ring is what the first two leave
        unused, so no switch may remove from its direction.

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
    """

    network: Torus
    switches: tuple[Switch, ...]
    directions: tuple[str, ...]

    def __init__(
        self, network: Torus | Alpha, switches: Iterable[Switch], directions: Sequence[str] = DIRECTIONS
    ) -> None:
        object.__setattr__(self, "network", as_network(network))
        listed = tuple(switches) if is_collection(switches) else (None,)
        if not all(isinstance(switch, Switch) for switch in listed):
            raise InvalidInputError(
                f"switches is {shown(switches)}, which is not a list of Switch objects. "
                "Pass, for example, [Switch('V', 'D', (8, 6))]."
            )
        object.__setattr__(self, "switches", listed)
        named = isinstance(directions, Sequence) and all(isinstance(name, str) for name in directions)
        if not named or sorted(directions) != sorted(DIRECTIONS):
            raise InvalidInputError(
                f"directions is {shown(directions)}, which does not give each ring its own direction. "
                "Pass 'H', 'V' and 'D' in some order."
            )
        object.__setattr__(self, "directions", tuple(directions))

    def __repr__(self) -> str:
        return f"<Certificate of {self.cost} switches on {self.network}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.network, self.switches, self.directions)

    @property
    def cost(self) -> int:
        """The number of switches."""
        return len(self.switches)

    @cached_property
    def rings(self) -> tuple[Ring, ...]:
        """The three `Ring` objects."""
        require_valid(self)
        return tuple(Ring(self.network, ring.arcs) for ring in self._walks)

    def cycle_of(self, u: int, v: int) -> int:
        """Return the ring, 0, 1 or 2, that holds the edge between two adjacent nodes."""
        require_valid(self)
        u, v = checked_node(self.network, u), checked_node(self.network, v)
        for source, target in ((u, v), (v, u)):
            h, d, up, *_ = self.network.neighbors(source)
            if target in (h, up, d):
                return int(self._moves.marks(source, source + 1)[(h, up, d).index(target)])
        raise InvalidInputError(
            f"Nodes {shown(u)} and {shown(v)} are not adjacent, so no ring joins them. "
            f"Pass {shown(u)} with one of {shown(self.network.neighbors(u))}."
        )

    def to_json(self) -> str:
        """Return the certificate as versioned JSON, with integers as decimal strings."""
        return json_format.write(self.network, self.switches, self.directions)

    @classmethod
    def from_json(cls, text_or_bytes: str | bytes) -> "Certificate":
        """Read what `to_json` wrote. Reading does not verify the claim."""
        return cls(*json_format.read(text_or_bytes))

    @cached_property
    def _moves(self) -> Moves:
        directions = tuple(map(DIRECTIONS.index, self.directions))
        return Moves.made_by(quotient_of(self.network), SwitchTable.of(self.switches), directions)

    @cached_property
    def _walks(self) -> list[Walk]:
        return [walk(self._moves, ring) for ring in range(3)]

    @cached_property
    def _report(self) -> Report:
        claim = f"{self.cost} switches give 3 Hamiltonian rings of {shown(self.network.order)} nodes"
        # Rings can be walked only once they are known to be disjoint 2-factors.
        for problems in (self._degeneracy(), self._moves.conflicts(), self._subcycles()):
            report = report_on(problems, claim)
            if not report:
                break
        return report

    def _degeneracy(self) -> Iterator[Problem]:
        if not quotient_of(self.network).is_simple:
            neighbors = self.network.neighbors(0)
            message = f"{self.network} is not simple and six-regular: node 0 is linked to {shown(neighbors)}"
            yield Problem("not-simple", neighbors, message)

    def _subcycles(self) -> Iterator[Problem]:
        for index, ring in enumerate(self._walks):
            if ring.cycle_count > 1:
                sizes = ring.cycle_sizes(MAX_PROBLEMS)
                message = f"ring {index} falls into {shown(ring.cycle_count)} cycles, of sizes {shown(sizes)}"
                yield Problem("sub-cycles", sizes, message)


def require_valid(certificate: Certificate) -> None:
    """Refuse a wrong certificate."""
    if not certificate._report:
        raise InvalidInputError(
            f"{certificate} is wrong, so it has no rings ({certificate._report.problems[0]}). "
            "verify_certificate lists its problems, and certificate(network) gives a true one."
        )


def moves_of(certificate: Certificate) -> Moves:
    """Return the links that a true certificate moves, for the layers above."""
    return certificate._moves


def verify_certificate(certificate: Certificate) -> Report:
    """Return a `Report`, truthy if a certificate's switches give three edge-disjoint Hamiltonian cycles.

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
