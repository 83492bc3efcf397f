"""A node argument may be a label or, in an igraph, a name or a Vertex."""

import igraph
import pytest

import nx_ejnet as ej


@pytest.mark.parametrize("spell", ["abcd".__getitem__, int, "vertex"])
def test_node_arguments(spell):
    graph = igraph.Graph.TupleList(["ab", "bc", "cd", "da", "ac"])
    a, b, c, d = graph.vs if spell == "vertex" else map(spell, range(4))
    assert ej.hamiltonian_path(graph, b, d, through=[(b, c)]) == [1, 2, 0, 3]
    assert ej.longest_path(graph, a, b).nodes == [0, 3, 2, 1]


def test_messages_give_a_vertex_its_name():
    graph = igraph.Graph.TupleList(["ab", "bc", "ca", "cd"])
    for k, error in (None, ej.InvalidInputError), (1, ej.NoDecompositionError):
        with pytest.raises(error, match=r"node 3 \('d'\) has degree 1"):
            ej.decompose(graph, k)
    with pytest.raises(ej.InvalidInputError, match=r"such as 0 \('a'\)"):
        ej.broadcast_trees(graph, "z")
