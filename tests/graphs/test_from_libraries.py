import networkx as nx
import pytest

import nx_ejnet as ej


def test_a_small_view_does_not_go_through_its_parent():
    class Unlisted(nx.Graph):
        def __iter__(self):
            assert len(self) < 100
            return super().__iter__()

    parent = Unlisted(nx.complete_graph(5).edges)
    parent.add_edges_from((4, node) for node in range(5, 200))
    assert len(ej.decompose(parent.subgraph(range(5))).cycles) == 2


@pytest.mark.parametrize("frozen", [False, True])
def test_a_subclass_with_its_own_graph_attribute(frozen):
    class Wrapper(nx.Graph):
        _graph = nx.cycle_graph(5)

    graph = Wrapper(nx.cycle_graph(5).edges)
    graph.add_node("extra")
    report = ej.verify(nx.freeze(graph) if frozen else graph, [range(5)])
    assert [(problem.kind, problem.witness) for problem in report.problems] == [("missing-node", "extra")]


def test_a_subclass_that_keeps_a_digraph_can_be_marked():
    class Wrapper(nx.Graph):
        _graph = nx.cycle_graph(5, nx.DiGraph)

    graph = Wrapper(nx.cycle_graph(5).edges)
    ej.annotate(graph)
    assert set(nx.get_edge_attributes(graph, "cycle").values()) == {0}
