"""`EJNetwork`: the tori whose lattice is an ideal of the Eisenstein integers."""

from dataclasses import dataclass, field
from typing import Any

from nx_ejnet.arrays import Integers
from nx_ejnet.errors import shown
from nx_ejnet.lattice.alpha import Alpha, normalize, read_alpha, typeset
from nx_ejnet.lattice.plane import Point
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.torus import Torus, checked_node, require_listable


@dataclass(frozen=True, init=False, eq=False, repr=False)
class EJNetwork(Torus):
    """The Eisenstein-Jacobi network Z[rho]/(alpha), as arithmetic.

    It is the `Torus` of N = a**2 + a*b + b**2 nodes with height d = gcd(a, b) and width
    N/d, whose lattice holds the point ``(a + b, b)``, and has all the methods of one.

    Parameters
    ----------
    alpha : pair of int, int or str
        The generator a + b*rho: ``(12, 30)``, ``7``, ``"12+30rho"`` or ``"(12, 30)"``.

    Raises
    ------
    InvalidInputError
        If `alpha` is zero, is not whole, or is written with i, j or omega.
    TooLargeError
        As for `Torus`, but distances have formulas at any order. Their average must fit in a float.

    Examples
    --------
    >>> network = ej.EJNetwork("30 + 12 rho")
    >>> network.order, network.normalized, network.d, network.ratio
    (1404, (12, 30), 6, (2, 5))
    >>> small = ej.EJNetwork((1, 2))
    >>> small.coordinates(6), small.average_distance(), small.spectrum().round(9)
    ((-1, 0), 1.0, array([-1., -1., -1., -1., -1., -1.,  6.]))
    >>> ej.EJNetwork((10**15 - 1, 10**15)).diameter()
    999999999999999
    """

    _alpha: Point = field(init=False)

    def __init__(self, alpha: "Alpha | EJNetwork") -> None:
        pair = alpha.alpha if isinstance(alpha, EJNetwork) else read_alpha(alpha)
        quotient = Quotient.modulo(*pair)
        super().__init__(quotient.width, quotient.height, quotient.twist)
        object.__setattr__(self, "_alpha", pair)

    def __repr__(self) -> str:
        return f"EJNetwork({shown(self.alpha)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.alpha,)

    @property
    def alpha(self) -> Point:
        """The generator (a, b), in the orientation it was given."""
        return self._alpha

    @property
    def normalized(self) -> Point:
        """The rotation or reflection (A, B) of alpha with ``0 <= A <= B``."""
        return normalize(*self.alpha)

    @property
    def d(self) -> int:
        """gcd(a, b): the number of straight lines in each direction."""
        return self.height

    @property
    def ratio(self) -> Point:
        """The coprime pair (u, v) = (A/d, B/d)."""
        a, b = self.normalized
        return a // self.d, b // self.d

    def coordinates(self, node: Integers) -> tuple[Integers, Integers]:
        """Return a node's point nearest the origin: by hops, then norm, then (x, y)."""
        return self._quotient.nearest(*super().coordinates(node))

    def label(self, node: int) -> str:
        """Return a node's `coordinates` as text such as "2−3ρ", in the basis in which alpha is written."""  # noqa: RUF002
        x, y = self.coordinates(checked_node(self, node))
        return typeset(x - y, y)  # since tau = rho - 1

    def diameter(self) -> int:
        """Return the greatest distance between two nodes, in O(1)."""
        a, b = self.normalized
        return (a + 2 * b) // 3

    def _total_distance(self) -> int:
        runs = _shells(*self.normalized)
        return sum(constant * _sums(span)[1] + slope * _sums(span)[2] for span, constant, slope in runs)

    def distance_distribution(self) -> list[int]:
        """Return how many nodes lie at distance 0, 1, 2, ... from any one node."""
        require_listable(self.diameter() + 1)
        runs = sorted(_shells(*self.normalized), key=lambda run: run[0].start)
        return [constant + slope * s for span, constant, slope in runs for s in span]


def as_network(network: Torus | Alpha) -> Torus:
    """Return a `Torus` as it is, and anything else as the alpha of an `EJNetwork`."""
    return network if isinstance(network, Torus) else EJNetwork(network)


def _shells(a: int, b: int) -> list[tuple[range, int, int]]:
    """Return runs (distances, constant, slope) with constant + slope*s nodes at distance s.

    Shells around a node grow as hexagons until they meet round the back at T = (a + b)/2,
    and then shrink to nothing at M = (a + 2b)/3.
    """
    twice_t, thrice_m = a + b, a + 2 * b
    runs = [
        (range(1), 1, 0),
        (range(1, (twice_t + 1) // 2), 0, 6),
        (range(twice_t // 2 + 1, (thrice_m + 2) // 3), 6 * thrice_m, -18),
    ]
    if thrice_m % 3 == 0 and a != b:
        runs.append((range(thrice_m // 3, thrice_m // 3 + 1), 2, 0))
    if twice_t % 2 == 0:
        counted = sum(constant * _sums(span)[0] + slope * _sums(span)[1] for span, constant, slope in runs)
        runs.append((range(twice_t // 2, twice_t // 2 + 1), a * a + a * b + b * b - counted, 0))
    return [run for run in runs if run[0]]


def _sums(span: range) -> tuple[int, ...]:
    """Return the sums of 1, s and s**2 over a range."""
    below = [(n, n * (n - 1) // 2, n * (n - 1) * (2 * n - 1) // 6) for n in (span.start, span.stop)]
    return tuple(high - low if span else 0 for low, high in zip(*below, strict=True))
