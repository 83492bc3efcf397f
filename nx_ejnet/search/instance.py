"""The question that the search and the exact solver both work on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.errors import NoDecompositionError, shown

FREE = NO_CYCLE  # the colour of an edge in no cycle


@dataclass(frozen=True, eq=False)
class Instance:
    """Colour edges with ``0..k-1`` or `FREE`, so that each colour is a Hamiltonian cycle."""

    labels: Sequence[Any]  # for messages only
    u: Array
    v: Array
    k: int
    start: Array | None = None  # colours to keep where possible

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    def name(self, node: Any) -> str:
        """Return a node as the caller knows it."""
        return f"node {shown(self.labels[node])}"

    def impossible(self, reason: str) -> NoDecompositionError:
        """Return the error for a proof that there is no such colouring."""
        wanted = "Hamiltonian cycle" if self.k == 1 else f"{shown(self.k)} edge-disjoint Hamiltonian cycles"
        cure = "Add edges, or remove the nodes that stand in the way" + ", or pass a smaller k" * (self.k > 1)
        return NoDecompositionError(f"The graph has no {wanted}: {reason}. {cure}.")
