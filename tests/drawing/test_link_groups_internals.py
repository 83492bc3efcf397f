"""How capacities are parted into kinds of link, and a tour that is made by hand."""

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.drawing.link_groups import by_speed
from nx_ejnet.plans.results import Tour
from tests.drawing.test_picture import drawn_steps, lines


@pytest.mark.parametrize("noise", [0, 0.05])
@pytest.mark.parametrize(
    ("nominal", "kinds"),
    [
        ([100], []),
        ([100, 75], [{75}]),
        ([100, 0], [{0}]),
        ([50, 25, 12.5], [{25}, {12.5}]),
        ([900, 100, 75, 10], [{100, 75}, {10}]),
    ],
)
def test_noise_moves_no_link_to_another_kind(nominal, kinds, noise):
    rng = np.random.default_rng(0)
    for copies in (1, 2, 50):
        exact = np.repeat(nominal, copies)
        found = by_speed(exact * rng.uniform(1 - noise, 1 + noise, len(exact)))
        assert [kind.links.tolist() for kind in found] == [
            np.flatnonzero(np.isin(exact, list(kind))).tolist() for kind in kinds
        ]


def test_capacities_with_no_gap_are_parted_in_the_middle():
    (slow,) = by_speed(np.arange(25.0, 101))
    assert (slow.name, len(slow.links)) == ("slow: 25 to 50", 26)


@pytest.mark.parametrize(("closed", "steps"), [(False, [(1, 0), (3, 1)]), (True, [(0, 3), (1, 0), (3, 1)])])
def test_a_tour(closed, steps):
    graph = nx.complete_graph(5)
    graph.add_edge(2, 2)
    pos = nx.circular_layout(graph)
    assert drawn_steps(ej.draw(graph, Tour([3, 1, 0], 3, closed, True), pos=pos), pos)["tour"] == steps
    assert len(lines(ej.draw(graph, Tour([3, 1, 0], 3, closed, False)))["unused"]) == 10 - len(steps)
