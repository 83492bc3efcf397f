import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.plans.results import Tour
from tests.drawing.test_picture import drawn_steps, lines


@pytest.mark.parametrize(("closed", "steps"), [(False, [(1, 0), (3, 1)]), (True, [(0, 3), (1, 0), (3, 1)])])
def test_a_tour(closed, steps):
    graph = nx.complete_graph(5)
    graph.add_edge(2, 2)
    pos = nx.circular_layout(graph)
    assert drawn_steps(ej.draw(graph, Tour([3, 1, 0], 3, closed, True), pos=pos), pos)["tour"] == steps
    assert len(lines(ej.draw(graph, Tour([3, 1, 0], 3, closed, False)))["unused"]) == 10 - len(steps)
