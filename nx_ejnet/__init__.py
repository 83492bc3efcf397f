"""Eisenstein-Jacobi networks and Hamiltonian decompositions, for networkx and igraph.

An Eisenstein-Jacobi network is a six-regular triangular torus. Its edges split into three
Hamiltonian cycles: three rings that share no link.

>>> G = ej.ej_graph((12, 30))
>>> ej.verify(G)
Valid: 3 edge-disjoint Hamiltonian cycles on 1404 nodes, with 0 edges left over.

The names below are the public interface. The submodules are private.
"""

from nx_ejnet import old_pickles
from nx_ejnet.annotation import annotate
from nx_ejnet.calls.report import Report
from nx_ejnet.drawing.layout import lattice_layout
from nx_ejnet.drawing.picture import draw
from nx_ejnet.errors import (
    EJNetError,
    InvalidInputError,
    NoDecompositionError,
    NotATorusError,
    SearchTimeoutError,
    TooLargeError,
)
from nx_ejnet.generators.edge_columns import edge_table, to_dask
from nx_ejnet.generators.lattice_graphs import (
    ej_graph,
    ej_igraph,
    lattice_graph,
    lattice_igraph,
    torus_graph,
    torus_igraph,
)
from nx_ejnet.graphs.converters import to_igraph, to_networkx
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.plans.results import Decomposition, Tour
from nx_ejnet.plans.tree_results import Trees
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.recognition.identify import is_ej_graph, recognize, recognize_lattice
from nx_ejnet.rings.decomposition import decompose
from nx_ejnet.rings.given_rings import get_decomposition
from nx_ejnet.rings.repair.repair_rings import repair
from nx_ejnet.switches.certificate import Certificate, verify_certificate
from nx_ejnet.switches.construction import certificate
from nx_ejnet.switches.lazy_ring import Ring
from nx_ejnet.switches.switch import Switch
from nx_ejnet.tours.hamiltonian import hamiltonian_cycle, hamiltonian_path
from nx_ejnet.tours.longest import longest_cycle, longest_path
from nx_ejnet.trees.broadcast import broadcast_trees
from nx_ejnet.trees.completely_independent.completely_independent_trees import completely_independent_trees
from nx_ejnet.trees.repair_trees import repair_trees
from nx_ejnet.verification.checkers import is_hamiltonian_decomposition, verify, verify_trees

__version__ = "0.6.0"

__all__ = [
    "Certificate",
    "Decomposition",
    "EJNetError",
    "EJNetwork",
    "Embedding",
    "InvalidInputError",
    "Lattice",
    "NoDecompositionError",
    "NotATorusError",
    "Report",
    "Ring",
    "SearchTimeoutError",
    "Switch",
    "TooLargeError",
    "Torus",
    "Tour",
    "Trees",
    "annotate",
    "broadcast_trees",
    "certificate",
    "completely_independent_trees",
    "decompose",
    "draw",
    "edge_table",
    "ej_graph",
    "ej_igraph",
    "get_decomposition",
    "hamiltonian_cycle",
    "hamiltonian_path",
    "is_ej_graph",
    "is_hamiltonian_decomposition",
    "lattice_graph",
    "lattice_igraph",
    "lattice_layout",
    "longest_cycle",
    "longest_path",
    "recognize",
    "recognize_lattice",
    "repair",
    "repair_trees",
    "to_dask",
    "to_igraph",
    "to_networkx",
    "torus_graph",
    "torus_igraph",
    "verify",
    "verify_certificate",
    "verify_trees",
]

old_pickles.register()

# A pickle names a class by its module. With the public one, it opens however the private ones are moved.
for _name in __all__:
    if isinstance(_value := globals()[_name], type):
        _value.__module__ = __name__


def __dir__() -> list[str]:
    """List only the public names, and none of the private submodules."""
    return __all__
