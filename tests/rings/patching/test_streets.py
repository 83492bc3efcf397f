from itertools import combinations
from random import Random

import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.recognition.identify import identify
from nx_ejnet.rings.job import CayleyEmbedding
from nx_ejnet.rings.patching.streets import streets


def successors(lattice, seed):
    """Return the (colours, nodes) heads of the streets, with -1 where a node lacks a colour."""
    table = EdgeTable.of(source_of(ej.lattice_graph(lattice, cycles=False)), directed=True)
    embedding = CayleyEmbedding.of(table, identify(table))
    after = np.full((embedding.cayley.degree, table.order), -1)
    after[streets(embedding.cayley, embedding.darts, Random(seed)), table.u] = table.v
    return after


@pytest.mark.parametrize(
    "lattice",
    [ej.Lattice([8, 10]), ej.Lattice([7, 9]), ej.Lattice([6, 5, 2]), ej.Lattice.gaussian((7, 10))],
    ids=repr,
)
def test_each_colour_is_a_permutation(lattice):
    for seed in range(3):
        assert (np.sort(successors(lattice, seed)) == np.arange(lattice.order)).all()


def test_on_even_sides_every_square_is_a_kempe_chain():
    """Four of the six pairs of colours are at right angles. The other two are a factor and its reverse."""
    after = successors(ej.Lattice([8, 10]), 0)
    next_tails = [np.argsort(first)[second] for first, second in combinations(after, 2)]
    are_squares = [(step[step] == np.arange(80)).all() for step in next_tails]
    assert sum(are_squares) == 4
