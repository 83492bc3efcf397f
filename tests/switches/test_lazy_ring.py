import pickle
import random
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

import nx_ejnet as ej
from tests import oracle

SMALL = [
    (1, 2),
    (-2, 5),
    (2, 2),
    (3, 6),
    (0, 3),
    (-20, 8),
    (0, 7),
    ej.Torus(10, 3, twist=4),
    ej.Torus(4, 9, twist=1),
]
HUGE = [(6 * 10**12, 6 * 10**12 + 6), (10**12, -(3 * 10**12) - 1), (2 * 10**30, 4 * 10**30 + 2)]
HUGE += [(6 * side, 6 * side + 6) for bits in (31, 53, 60, 63, 64) for side in [int((2**bits / 108) ** 0.5)]]


@pytest.mark.parametrize("network", SMALL, ids=str)
def test_a_ring_behaves_as_its_list(network):
    certificate = ej.certificate(network)
    lattice = certificate.network
    switches = [(s.removes, s.inserts, s.seed) for s in certificate.switches]
    expected = oracle.switched(
        (lattice.width, lattice.height, lattice.twist), switches, certificate.directions
    )
    for ring, edges in zip(certificate.rings, expected, strict=True):
        nodes = list(ring)
        assert set(map(frozenset, oracle.steps_of(nodes))) == edges
        assert nodes[0] == 0 < nodes[1] < nodes[-1]
        assert len(ring) == ring.size == len(nodes)
        assert [ring[i] for i in range(-len(nodes), len(nodes))] == nodes * 2
        assert [ring.index(node) for node in nodes] == list(range(len(nodes)))
        assert [
            (ring.predecessor(v), ring.successor(u)) for u, v in oracle.steps_of(nodes)
        ] == oracle.steps_of(nodes)
        assert np.asarray(ring).tolist() == nodes == list(reversed(ring))[::-1]
        for piece in (
            slice(2, 5),
            slice(None, None, -3),
            slice(-4, 999),
            slice(5, 2),
            slice(1, None, 10**30),
        ):
            assert ring[piece].tolist() == nodes[piece]
        links = [list(step) for step in oracle.steps_of(nodes)]
        assert ring.edges().tolist() == links
        for start, stop in ((2, 5), (-3, None), (4, 999), (0, 1), (5, 2)):
            assert ring.edges(start, stop).tolist() == links[start:stop]
        assert ring.edges(3, 3).shape == (0, 2)


@pytest.mark.parametrize("network", SMALL, ids=str)
def test_arcs_spell_out_the_ring(network):
    certificate = ej.certificate(network)
    for ring in certificate.rings:
        walked = []
        for arc in ring.arcs:
            (x, y), (dx, dy) = certificate.network.coordinates(arc.start), arc.step
            walked += [certificate.network.node(x + i * dx, y + i * dy) for i in range(arc.size)]
            assert arc.connector == (walked[-1], ring.successor(walked[-1]))
        assert walked[walked.index(0) :] + walked[: walked.index(0)] == list(ring)


@pytest.mark.parametrize(
    "network", [(300, 301), (150, -600), (200, 302), ej.Torus(9000, 40, twist=77)], ids=str
)
def test_long_slices_agree_with_short_ones(network):
    for ring in ej.certificate(network).rings:
        nodes = list(ring)
        assert np.asarray(ring).tolist() == nodes
        assert ring[-7:12_345:-1].tolist() == nodes[-7:12_345:-1]


@pytest.mark.parametrize("alpha", HUGE)
def test_huge_rings_are_exact(alpha):
    certificate, rng = ej.certificate(alpha), random.Random(0)
    for cycle, ring in enumerate(certificate.rings):
        joints = [ring.index(arc.connector[0]) for arc in ring.arcs]
        for i in [0, ring.size - 1, *joints, *(rng.randrange(ring.size) for _ in range(10))]:
            node, following = ring[i], ring[(i + 1) % ring.size]
            assert (ring.index(node), ring.successor(node)) == (i, following)
            (x, y), (p, q) = map(certificate.network.coordinates, (node, following))
            units = {
                oracle.residue(alpha, s * dx, s * dy) for dx, dy in oracle.STEPS.values() for s in (1, -1)
            }
            assert oracle.residue(alpha, p - x, q - y) in units
            assert certificate.cycle_of(node, following) == cycle
            assert ring[i : i + 3].tolist() == [ring[j] for j in range(i, min(i + 3, ring.size))]
            assert ring.edges(i, i + 1).tolist() == [[node, following]]
        assert list(islice(ring, 3)) == [ring[0], ring[1], ring[2]]
        assert ring.size - 1 in ring
        assert ring.size not in ring


def test_errors_are_the_ones_a_sequence_gives():
    ring = ej.certificate(HUGE[0]).rings[0]
    with pytest.raises(IndexError):
        ring[ring.size]
    with pytest.raises(ValueError, match="not a node"):
        ring.index(-1)
    with pytest.raises(OverflowError, match="ring.size"):
        len(ring)
    assert "0" not in ring


def test_nodes_are_never_cut_down_to_a_dtype():
    ring = ej.certificate((12, 30)).rings[2]
    assert repr(ring) == "<Ring of 1404 nodes in 18 arcs>"
    assert np.asarray(ring, dtype=np.int16).tolist() == list(ring)
    with pytest.raises(ej.InvalidInputError, match="uint8"):
        np.asarray(ring, dtype=np.uint8)
    with pytest.raises(ej.InvalidInputError, match="step"):
        ring[::0]


@pytest.mark.parametrize("network", [(4, 8), ej.Lattice([4, 6]), ej.Lattice([3, 3, 3, 4])], ids=str)
def test_a_pickle_names_no_private_module(network):
    for ring in ej.certificate(network).rings:
        arcs = ring.arcs
        stored = pickle.dumps(ring)
        assert b"nx_ejnet." not in stored
        assert (list(pickle.loads(stored)), pickle.loads(stored).arcs) == (list(ring), arcs)


def test_a_ring_that_was_stored_without_its_certificate_can_be_stored_again():
    opened = pickle.loads((Path(__file__).parents[1] / "stored" / "ring-0.1.0.pickle").read_bytes())
    again = pickle.loads(pickle.dumps(opened))
    assert type(opened) is type(again) is ej.Ring
    assert (list(again), again.arcs) == (list(opened), opened.arcs)
