"""`EJNetwork`: the tori whose lattice is an ideal of the Eisenstein integers.

Such an ideal has a generator alpha = a + b*rho, with rho the unit at 60 degrees. Its forms as text are read
and written here too.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, whole_numbers
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import whole, whole_pair
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.network import checked_node, checked_nodes, paired_up, refuse_network
from nx_ejnet.lattice.shells import Shells
from nx_ejnet.lattice.six_trees import TREES, Sectors
from nx_ejnet.lattice.triangular_grid import Point, Quotient, normalize
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of

Alpha: TypeAlias = int | float | str | Sequence[int] | Sequence[float] | np.integer | Array

_FORMS = "Pass a pair such as (12, 30), one integer, or a string such as '12+30rho'."
# Typographic minus signs, multiplication signs and rhos, as pasted from a paper.
_PLAIN = str.maketrans("\u2212\u2013\u00b7\u00d7\u03f1", "--**\u03c1")
_PAIR = re.compile(r"([+-]?[0-9]+) ?, ?([+-]?[0-9]+)")
_TERM = re.compile(r" ?(?P<plus>\+ ?)?(?P<minus>- ?)?(?P<digits>[0-9]+)?(?P<rho> ?(?(digits)\*? ?)rho)?")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class EJNetwork(Torus):
    """The Eisenstein-Jacobi network Z[rho]/(alpha), as arithmetic.

    It is the `Torus` of N = a**2 + a*b + b**2 nodes with height d = gcd(a, b) and width
    N/d, whose lattice holds the point ``(a + b, b)``, and has all the methods of one.

    Parameters
    ----------
    alpha : pair of int, int or str
        The generator a + b*rho: ``(12, 30)``, ``7``, ``"12+30rho"`` or ``"(12, 30)"``.
        An EJ network serves too, even as a plain `Torus`.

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

    def __init__(self, alpha: Alpha | Torus) -> None:
        pair = alpha_of(alpha)
        quotient = Quotient.modulo(*pair)
        super().__init__(quotient.width, quotient.height, twist=quotient.twist)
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
        return _typeset(x - y, y)  # since tau = rho - 1

    def tree_parent(self, node: Integers, tree: Integers, root: Integers = 0) -> Integers:
        """Return a node's parent in one of six independent spanning trees, in O(1).

        The six paths from the root to any node share no other node. Each tree has height A + B - 1 for
        the `normalized` (A, B), or B if A is 0. `broadcast_trees` gives the same trees on `ej_graph`.

        Parameters
        ----------
        node : int or array
            The root's parent is the root.
        tree : int or array
            From 0 to 5. Tree t is the one that leaves the root by the link to ``neighbors(root)[t]``.
        root : int or array
            Arrays are paired up, as by numpy's broadcasting.

        Raises
        ------
        InvalidInputError
            If an argument is out of range, or the network has only 1, 3 or 4 nodes.

        Examples
        --------
        >>> network = ej.EJNetwork((3, 4))
        >>> network.tree_parent(network.neighbors(0)[2], 2)
        0
        >>> network.tree_parent(20, range(6))
        array([30, 19, 31,  9, 10, 21])
        """
        nodes, roots = checked_nodes(self, node), checked_nodes(self, root)
        return paired_up(self, self._sectors.parent, nodes, _checked_trees(tree), roots)

    @cached_property
    def _sectors(self) -> Sectors:
        if not self._quotient.is_simple:
            raise InvalidInputError(
                f"{self} (N = {self.order}) is too small for six independent trees, since its nodes have "
                "fewer than six different neighbours. Use an alpha of norm 7 or more, or pass "
                "ej_graph(alpha, cycles=False) to broadcast_trees for as many as there are."
            )
        return Sectors.of(self._quotient)

    def diameter(self) -> int:
        """Return the greatest distance between two nodes, in O(1)."""
        a, b = self.normalized
        return (a + 2 * b) // 3

    def _total_distance(self) -> int:
        return Shells.of_eisenstein(*self.normalized).total_distance()

    def distance_distribution(self) -> list[int]:
        """Return how many nodes lie at distance 0, 1, 2, ... from any one node."""
        return Shells.of_eisenstein(*self.normalized).distance_distribution()


def _checked_trees(given: object) -> Integers:
    """Return the number of a tree as an int, or several as an array."""
    trees = whole_numbers(given, "tree")
    wrong = np.extract((trees < 0) | (trees >= TREES), trees)
    if len(wrong):
        raise InvalidInputError(
            f"tree is {shown(int(wrong[0]))}, but there are six trees. Pass a number from 0 to {TREES - 1}."
        )
    return trees


def alpha_of(given: Alpha | Torus) -> Point:
    """Return a generator as (a, b), given in any form or as its network."""
    if isinstance(given, EJNetwork):
        return given.alpha
    if not isinstance(given, Torus):
        refuse_network(given, "alpha", "a generator or an EJNetwork")
        return _read_alpha(given)
    alpha = quotient_of(given).alpha
    if alpha is None:
        raise InvalidInputError(
            f"alpha is {given}, which is no EJ network. It knows its distances as it is. "
            "`G = ej.torus_graph(network.width, network.height, twist=network.twist)` builds its graph, "
            "as torus_igraph does for igraph."
        )
    return alpha


def _read_alpha(alpha: object) -> Point:
    """Return any accepted form of a generator as (a, b)."""
    if isinstance(alpha, str):
        pair = _parse(alpha)
    elif isinstance(alpha, complex | np.complexfloating):
        raise InvalidInputError(
            f"alpha is the complex number {alpha}, whose parts count 1 and i, not 1 and rho. {_FORMS}"
        )
    elif np.isscalar(alpha) or getattr(alpha, "ndim", None) == 0:
        pair = whole(alpha, "alpha"), 0
    elif isinstance(alpha, Sequence | np.ndarray):
        pair = whole_pair(alpha, "alpha")
    else:
        raise InvalidInputError(
            f"alpha is {shown(alpha)} ({type(alpha).__name__}), which is not a generator. {_FORMS} "
            "For a graph, pass recognize(graph).network; for an embedding or a certificate, its network."
        )
    if pair == (0, 0):
        raise InvalidInputError(
            f"alpha is {shown(alpha)}, and zero gives the infinite grid. Pass another, such as (1, 2)."
        )
    return pair


def _parse(given: str) -> Point:
    text = " ".join(given.lower().translate(_PLAIN).replace("\u03c1", "rho").split())
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if re.search(rf"(?<![0-9])[0-9]{{{limits.DIGITS + 1}}}", text):
        raise InvalidInputError(
            f"alpha is {shown(given)}, with a number of over {limits.DIGITS} digits. Pass a pair of ints."
        )
    if pair := _PAIR.fullmatch(text):
        return int(pair[1]), int(pair[2])
    if terms := _terms(text):
        return terms.get(False, 0), terms.get(True, 0)
    if re.search("(?<![a-z])(w|\u03c9|omega)(?![a-z])", text):
        cause = "omega stands for rho in some papers and for rho squared in others"
    elif re.search("(?<![a-z])[ij](?![a-z])", text):
        cause = "i and j are the imaginary unit, while rho is the unit at 60 degrees"
    else:
        cause = "that is not of the form a + b*rho with whole a and b"
    raise InvalidInputError(f"alpha is {shown(given)}, but {cause}. {_FORMS}")


def _terms(text: str) -> dict[bool, int] | None:
    """Return the coefficients, keyed by whether they multiply rho, or None for other text."""
    terms: dict[bool, int] = {}
    while text:
        term = _TERM.match(text)
        if not term or not (term["digits"] or term["rho"]):
            return None
        has_rho = bool(term["rho"])
        has_sign = term["plus"] or term["minus"]
        if has_rho in terms or (terms and not has_sign):
            return None
        coefficient = int(term["digits"] or 1)
        terms[has_rho] = -coefficient if term["minus"] else coefficient
        text = text[term.end() :]
    return terms


def write_alpha(a: int, b: int) -> str:
    """Return the text that `_read_alpha` reads back as (a, b)."""
    return f"{a}{b:+}rho"


def _typeset(a: int, b: int) -> str:
    """Return a + b*rho as a paper prints it, with no term that is 0 and no coefficient that is 1."""
    if b == 0:
        return str(a).replace("-", "−")
    sign = "-" if b < 0 else "+"
    coefficient = "" if abs(b) == 1 else abs(b)
    text = f"{a or ''}{sign}{coefficient}ρ"
    return text.removeprefix("+").replace("-", "−")
