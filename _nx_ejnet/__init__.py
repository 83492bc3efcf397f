"""What networkx reads about the backend ``ejnet``, to list it in its own docstrings.

Every ``import networkx`` imports this. So it stands outside the package, and imports nothing.
"""

FUNCTIONS = """
    adjacency_matrix adjacency_spectrum algebraic_connectivity average_shortest_path_length
    betweenness_centrality center closeness_centrality diameter eccentricity edge_betweenness_centrality
    edge_connectivity effective_graph_resistance global_efficiency harmonic_centrality is_isomorphic
    kemeny_constant laplacian_spectrum node_connectivity node_disjoint_paths normalized_laplacian_spectrum
    periphery radius shortest_path shortest_path_length to_scipy_sparse_array wiener_index
"""
_ONE_PAIR = "Only for one pair of nodes, of a ``Lattice``, ``Torus`` or ``EJNetwork`` in place of the graph."
_UNBUILT = "Only for a ``Lattice``, ``Torus`` or ``EJNetwork`` in place of the graph."
_NOTES = {
    "adjacency_matrix": _UNBUILT,
    "is_isomorphic": "Declines lattices that have the same distances but different steps.",
    "node_connectivity": "Declines lattices in which four nodes are all joined, but for triangular tori.",
    "shortest_path": _ONE_PAIR,
    "shortest_path_length": _ONE_PAIR,
    "to_scipy_sparse_array": _UNBUILT,
}


def backend_info() -> dict[str, object]:
    """Return the entry point ``networkx.backend_info``."""
    functions: dict[str, dict[str, str]] = {name: {} for name in FUNCTIONS.split()}
    for name, note in _NOTES.items():
        functions[name]["additional_docs"] = note
    return {
        "backend_name": "ejnet",
        "project": "nx-ejnet",
        "package": "nx_ejnet",
        "short_summary": "Answers by symmetry on unweighted tori, hypercubes, circulants and other lattices.",
        "functions": functions,
    }
