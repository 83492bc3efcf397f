import numpy as np
import pytest

import nx_ejnet as ej


@pytest.mark.parametrize(
    ("given", "alpha"),
    [
        ((12, 30), (12, 30)),
        ([12.0, np.int8(30)], (12, 30)),
        (np.array([-12, 30]), (-12, 30)),
        (7, (7, 0)),
        (np.float32(7), (7, 0)),
        ("7", (7, 0)),
        ("12+30rho", (12, 30)),
        (" 12 + 30*ρ ", (12, 30)),
        ("−3ρ+5", (5, -3)),
        ("RHO", (0, 1)),
        ("2-rho", (2, -1)),
        ("(12, 30)", (12, 30)),
        ("-4, -2", (-4, -2)),
    ],
)
def test_forms(given, alpha):
    network = ej.EJNetwork(given)
    assert network.alpha == alpha
    assert {type(part) for part in network.alpha} == {int}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (0, "zero"),
        ((0, 0), "zero"),
        ("0rho", "zero"),
        (2.5, "whole"),
        ((1, float("nan")), "whole"),
        (True, "whole"),
        ((1, np.True_), "whole"),
        (1e20, "rounded"),
        (2 + 3j, "complex"),
        ("2+3i", "imaginary"),
        ("2+3j", "imaginary"),
        ("2+3w", "omega"),
        ("2+3ω", "omega"),
        ("1 2", "form"),
        ("rho+rho", "form"),
        ("2.5+rho", "form"),
        ("", "form"),
        ("9" * 5000, "digits"),
        ((1, 2, 3), "pair"),
        ({1, 2}, "pair"),
        (None, "pair"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(given, cause):
    with pytest.raises(ej.InvalidInputError, match=cause):
        ej.EJNetwork(given)


@pytest.mark.parametrize("kind", [np.int32, np.int64, np.uint64])
def test_numpy_integers_do_not_overflow(kind):
    big = int(np.iinfo(kind).max)
    network = ej.EJNetwork(np.array([big - 1, big], dtype=kind))
    assert network.order == 3 * big * big - 3 * big + 1
    assert ej.certificate((kind(big - 1), kind(big))) == ej.certificate((big - 1, big))


def test_all_twelve_orientations_normalise_alike():
    a, b = 12, 30
    for _ in range(6):
        a, b = -b, a + b
        for network in (ej.EJNetwork((a, b)), ej.EJNetwork((b, a))):
            assert (network.normalized, network.d, network.ratio) == ((12, 30), 6, (2, 5))


def test_labels_of_the_smallest_network():
    network = ej.EJNetwork((1, 2))
    labels = [network.label(node) for node in (0, *network.neighbors(0))]
    assert labels == ["0", "1", "ρ", "−1+ρ", "−1", "−ρ", "1−ρ"]


@pytest.mark.parametrize("alpha", [(3, 4), (-6, 2), (5, 0)])
def test_a_label_reads_back_as_its_node(alpha):
    network = ej.EJNetwork(alpha)
    for node in range(1, network.order):
        a, b = ej.EJNetwork(network.label(node)).alpha
        assert network.node(a + b, b) == node
    with pytest.raises(ej.InvalidInputError, match="not a node"):
        network.label(network.order)
