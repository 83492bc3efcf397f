"""The call that a refusal advises must work."""

import re

import networkx as nx
import pytest

import nx_ejnet as ej


@pytest.mark.parametrize("k", [None, 1, 2, "max"])
@pytest.mark.parametrize(
    ("graph", "advised", "length"),
    [
        (nx.star_graph(4), "longest_path", 3),
        (nx.empty_graph(3), "longest_path", 1),
        (nx.lollipop_graph(5, 1), "longest_cycle", 5),
        (nx.DiGraph([(0, 1), (1, 2), (0, 2)]), "longest_path", 3),
        (nx.DiGraph([(0, 1), (1, 0), (0, 2)]), "longest_cycle", 2),
    ],
)
def test_longest_cycle_is_advised_only_where_there_is_a_cycle(graph, advised, length, k):
    is_irregular = k is None and len(graph.edges) > 0
    with pytest.raises(ej.InvalidInputError if is_irregular else ej.NoDecompositionError) as caught:
        ej.decompose(graph, k, directed=graph.is_directed())
    assert re.findall(r'longest_\w+|"max"', str(caught.value)) == [advised]
    assert len(getattr(ej, advised)(graph).nodes) == length


def test_longest_path_is_advised_with_both_ends_only_where_a_path_joins_them():
    graph = nx.DiGraph([(0, 1), (0, 2)])
    with pytest.raises(ej.NoDecompositionError, match="longest_path finds"):
        ej.hamiltonian_path(graph, 0, 1)
    with pytest.raises(ej.NoDecompositionError, match="longest_path with no target finds"):
        ej.hamiltonian_path(graph, 1, 2)
