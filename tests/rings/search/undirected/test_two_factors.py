from random import Random

import networkx as nx
import numpy as np

from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.undirected.two_factors import EdgeColouring
from tests.rings.search import cases


def test_a_node_with_too_many_edges_of_a_colour_keeps_two():
    edges = list(nx.wheel_graph(30).edges)
    spokes = np.array([0 if 0 in edge else FREE for edge in edges])
    colouring = EdgeColouring(cases.instance_of(30, edges, 1), spokes, Random(0), cases.budget())
    assert colouring.colours.count(0) == len(colouring.leaving[0][0]) == 2
    assert len(colouring.leaving[FREE][0]) == 27
    assert (spokes == 0).sum() == 29
