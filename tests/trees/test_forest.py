import networkx as nx
import numpy as np

from nx_ejnet.trees.forest import RootedDigraph


def test_straight_on_is_the_same_step_again_on_a_shuffled_torus():
    points = np.random.default_rng(0).permutation(list(np.ndindex(5, 6, 7)))
    numbers = {tuple(point): number for number, point in enumerate(points.tolist())}
    torus = nx.relabel_nodes(nx.grid_graph([7, 6, 5], periodic=True), numbers)
    graph = RootedDigraph.of(len(torus), *np.array(torus.to_directed().edges).T, 0, independent=False)
    steps = (points[graph.heads] - points[graph.tails]) % [5, 6, 7]
    assert np.array_equal(graph.tails[graph.ahead], graph.heads)
    assert np.array_equal(steps[graph.ahead], steps)
