import networkx as nx
import pytest

import nx_ejnet as ej


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "build", [lambda **kw: ej.lattice_graph([4, 5], **kw), lambda **kw: ej.ej_graph(3, 4, **kw)]
)
def test_an_interrupt_leaves_an_instance_as_it_was(build, kind, monkeypatch):
    def interrupted(plan):
        raise KeyboardInterrupt

    graph = kind(name="mine")
    graph.add_node("c", colour="red")
    graph.add_edge("a", "b", key="fast")
    before = graph.copy()
    monkeypatch.setattr("nx_ejnet.generators.lattice_graphs._kinds_of_edge", interrupted)
    with pytest.raises(KeyboardInterrupt):
        build(create_using=graph)
    assert nx.utils.graphs_equal(graph, before)
