"""Tell from its edges alone whether a graph is a triangular torus, and which."""

from nx_ejnet.errors import NotATorusError
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.recognition.unfolding import unfold


def recognize(graph: Graph) -> Embedding:
    """Return an `Embedding`: an isomorphism from a graph to a six-regular triangular torus.

    Labels, their order and stored attributes play no part. The time is near-linear for
    every torus, thin ones included.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.

    Raises
    ------
    NotATorusError
        With the reason.
    InvalidInputError
        If `graph` is not an undirected graph without loops.

    Examples
    --------
    >>> ej.recognize(nx.triangular_lattice_graph(8, 12, periodic=True)).network
    Torus(24, 2, twist=10)
    >>> ej.recognize(nx.paley_graph(13)).network
    EJNetwork((1, 3))
    """
    table = EdgeTable.of(source_of(graph))
    network, nodes = unfold(table.labels, table.u, table.v)
    return Embedding(network, table.labels, nodes)


def is_ej_graph(graph: Graph) -> bool:
    """Return whether a graph is a six-regular Eisenstein-Jacobi network.

    Parameters
    ----------
    graph : graph
        Read, or refused, as by `recognize`, which gives the alpha or the reason why the graph is no torus.

    Examples
    --------
    >>> ej.is_ej_graph(nx.complete_graph(7)), ej.is_ej_graph(ej.torus_graph(6, 4))
    (True, False)
    """
    try:
        return isinstance(recognize(graph).network, EJNetwork)
    except NotATorusError:
        return False
