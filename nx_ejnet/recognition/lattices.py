"""Tell from its edges alone whether a graph is a lattice or a piece of one, and which."""

from nx_ejnet.calls.arguments import flag
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.errors import NotATorusError
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.recognition.identify import place
from nx_ejnet.recognition.squares import not_a_lattice


def recognize_lattice(graph: Graph, *, partial: bool = False) -> Embedding:
    """Return an isomorphism from a graph to a lattice: a torus, a hypercube, a circulant and so on.

    Labels, their order and stored attributes play no part, and the time is near-linear. Every
    lattice is found in which no two nodes have more than two common neighbours. Others, which
    wrap around within four links in unusual ways, are declined: `NotATorusError` gives the reason.

    Parameters
    ----------
    graph : graph
        Read, or refused, as by `recognize`.
    partial : bool
        Also take a large piece of a lattice: one with dead links, dead nodes, dead blocks or open sides.
        An open side counts as one whose wrap-around links are dead. Some node must have all its links.

    Returns
    -------
    Embedding
        Its ``network`` is a `Lattice` with one dimension for each step, and ``mapping`` takes the
        graph exactly onto ``lattice_graph(network)``. It takes a piece into that graph.

    Examples
    --------
    >>> ej.recognize_lattice(nx.grid_graph([8, 5, 4], periodic=True)).network
    Lattice([4, 5, 8])
    >>> G = nx.grid_2d_graph(6, 7, periodic=True)
    >>> G.remove_nodes_from([(2, 2), (2, 3)])
    >>> found = ej.recognize_lattice(G, partial=True)
    >>> found.network, found.network.order - len(found.mapping)
    (Lattice([6, 7]), 2)
    """
    partial = flag(partial, "partial")
    table = EdgeTable.of(source_of(graph))
    if table.has_parallel:
        raise not_a_lattice("it has parallel edges")
    degree = table.degrees
    if not partial and table.order and degree.min() != degree.max():
        extremes = int(degree.argmin()), int(degree.argmax())
        low, high = (f"node {table.in_words(node)} has degree {degree[node]}" for node in extremes)
        raise _not_whole(f"{low}, while {high}")
    placement = place(table.order, table.u, table.v, Budget(Clock(), "recognition"))
    if not (partial or placement.is_whole):
        raise _not_whole(f"it is only a piece of {placement.network}")
    return Embedding(placement.network, table.labels, placement.nodes)


def _not_whole(reason: str) -> NotATorusError:
    return not_a_lattice(f"{reason}. For a lattice with damage or open sides, pass partial=True")
