"""The code that error messages offer, for each library. It speaks of the caller's graph as ``G``."""

from dataclasses import dataclass, replace

_DEFAULT_OF_ONE = (
    "nx.set_edge_attributes(G, {{e: 1 for e in G.edges if G.edges[e].get({name}) is None}}, {name})"
)


@dataclass(frozen=True)
class Advice:
    """One statement for each change. The defaults serve any kind of graph, by way of networkx."""

    # Turn each edge into two opposite arcs.
    two_arcs: str = "G = ej.to_networkx(G).to_directed()"
    # Turn each arc into an edge. It is offered only if no two arcs are opposite.
    every_arc: str = "G = ej.to_networkx(G).to_undirected()"
    # Turn each two opposite arcs into an edge, and drop the rest.
    paired_arcs: str = "G = ej.to_networkx(G).to_undirected(reciprocal=True)"
    # Drop the self-loops.
    no_loops: str = "G = ej.to_networkx(G); G.remove_edges_from(list(nx.selfloop_edges(G)))"
    # Give the attribute {name} to each edge that lacks it. This one is a template for `str.format`.
    default_of_one: str = f"G = ej.to_networkx(G); {_DEFAULT_OF_ONE}"


ANY_KIND = Advice()
NETWORKX = Advice(
    two_arcs="G = G.to_directed()",
    every_arc="G = G.to_undirected()",
    paired_arcs="G = G.to_undirected(reciprocal=True)",
    no_loops="G = G.copy(); G.remove_edges_from(list(nx.selfloop_edges(G)))",
    default_of_one=_DEFAULT_OF_ONE,
)
# networkx pairs parallel arcs only if their keys are equal, so they are numbered anew.
NETWORKX_MULTI = replace(
    NETWORKX,
    paired_arcs="H = nx.create_empty_copy(G); H.add_edges_from(G.edges(data=True)); "
    "G = H.to_undirected(reciprocal=True)",
)
IGRAPH = Advice(
    two_arcs="G.to_directed()",
    every_arc='G.to_undirected(mode="each")',
    paired_arcs='G.to_undirected(mode="mutual", combine_edges="first")',
    no_loops="G.delete_edges(G.es.select(_is_loop=True))",
    default_of_one="G.es.select(lambda edge: edge[{name}] is None)[{name}] = 1",
)
RUSTWORKX = Advice(two_arcs="G = G.to_directed()")
