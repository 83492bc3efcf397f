"""`Embedding`: what `recognize` and `recognize_lattice` return."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from nx_ejnet.arrays.integers import Array


@dataclass(frozen=True, eq=False, repr=False)
class Embedding:
    """An isomorphism from a graph to a triangular torus, or to another lattice.

    Attributes
    ----------
    network : EJNetwork, Torus or Lattice
        `recognize` gives an `EJNetwork` with normalised alpha if the graph is one, else the `Torus`
        with the least (height, twist) among its orientations, so isomorphic graphs give equal
        networks. `recognize_lattice` gives a `Lattice`.

    Examples
    --------
    >>> embedding = ej.recognize(nx.complete_graph("abcdefg"))
    >>> embedding.network, sorted(embedding.mapping.values())
    (EJNetwork((1, 2)), [0, 1, 2, 3, 4, 5, 6])
    """

    network: Any
    _labels: Sequence[Any]
    _nodes: Array

    def __repr__(self) -> str:
        return f"<Embedding in {self.network}>"

    @cached_property
    def mapping(self) -> dict[Any, int]:
        """A dict from each of the graph's labels to its node in the network."""
        return dict(zip(self._labels, self._nodes.tolist(), strict=True))
