import networkx as nx
import pytest

from nx_ejnet.graphs.reading import source_of


@pytest.mark.parametrize(("nodes", "shown"), [([object() for _ in range(60)], 20), ([*"zyxwvuts"], 5)])
def test_other_views_keep_their_parents_order(nodes, shown):
    nodes = sorted(nodes, key=repr, reverse=True)
    assert source_of(nx.path_graph(nodes).subgraph(nodes[:shown])).labels == nodes[:shown]
