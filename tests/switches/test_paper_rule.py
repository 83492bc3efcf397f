"""The paper's own tables, read off the rings.

Switch A2 has cuts ``A2.0`` and ``A2.1`` in the complement, and releases ``a2.0`` and ``a2.1``.
An arc ``X>Y`` runs forward from cut X to cut Y.
"""

from math import gcd

import pytest

import nx_ejnet as ej
from tests import oracle

RATIOS = [(u, v) for v in range(1, 8) for u in range(1, v + 1) if gcd(u, v) == 1]


def word(d, ratio, ring):
    """Return a ring as arc, connector, arc, connector, ..."""
    certificate = ej.certificate((d * ratio[0], d * ratio[1]))
    network = certificate.network
    shape = network.width, network.height, network.twist
    names = {}
    for letter, home in ("AH", "BV"):
        for index, switch in enumerate(s for s in certificate.switches if s.removes == home):
            x, y = switch.seed
            for case, along, across in (
                (letter, switch.inserts, switch.removes),
                (letter.lower(), switch.removes, switch.inserts),
            ):
                dx, dy = oracle.STEPS[across]
                for side in (0, 1):
                    names[oracle.torus_edge(shape, x + side * dx, y + side * dy, along)] = (
                        f"{case}{index}.{side}"
                    )
    dx, dy = oracle.STEPS[direction := "HVD"[ring]]
    result = []
    for arc in certificate.rings[ring].arcs:
        ends = [arc.start, arc.connector[0]][:: 1 if arc.step == (dx, dy) else -1]
        (x, y), last = map(network.coordinates, ends)
        before, after = (
            oracle.torus_edge(shape, x - dx, y - dy, direction),
            oracle.torus_edge(shape, *last, direction),
        )
        result += f"{names[before]}>{names[after]}", names[frozenset(arc.connector)]
    return result


def runs_through(cyclic, text):
    return any(f" {text} " in f" {' '.join(way * 2)} " for way in (cyclic, cyclic[::-1]))


def has_cut_orders(cyclic, orders):
    arcs = {f"{x}>{y}" for order in orders for x, y in oracle.steps_of(order.split())}
    return sorted(cyclic[::2]) == sorted(arcs)


def test_worked_example():
    certificate = ej.certificate((12, 30))
    network = certificate.network
    assert (network.order, network.d, network.width, certificate.cost) == (1404, 6, 234, 10)
    assert [(s.removes, s.inserts, s.seed) for s in certificate.switches] == [
        ("H", "V", (0, 0)),
        *(("H", "D", (5, y)) for y in (5, 4, 3, 2)),
        *(("V", "D", seed) for seed in [(-1, -1), (1, 0), (8, 6), (15, 12), (10, 6)]),
    ]
    assert len(certificate.rings[2].arcs) == 18
    assert ej.certificate((10, 25)).switches[-1].seed == (13, 9)


@pytest.mark.parametrize("ratio", RATIOS)
def test_words_for_d_2(ratio):
    second, third = word(2, ratio, 1), word(2, ratio, 2)
    assert has_cut_orders(second, ["b1.1 b2.1 b0.0", "b0.1 b2.0 b1.0"])
    assert runs_through(
        second, "b1.1>b2.1 B1.1 b1.0>b0.1 B0.0 b2.1>b0.0 B2.1 b2.0>b1.0 B1.0 b0.0>b1.1 B0.1 b0.1>b2.0 B2.0"
    )
    assert has_cut_orders(third, ["B2.1 B0.0 B1.0", "B2.0 B1.1 B0.1"])
    assert runs_through(
        third, "B1.0>B2.1 a0.0 B0.1>B2.0 b0.1 B0.0>B1.0 b1.0 B2.0>B1.1 b2.1 B2.1>B0.0 b0.0 B1.1>B0.1 a0.1"
    )


@pytest.mark.parametrize("ratio", RATIOS)
def test_words_for_d_3(ratio):
    second, third = word(3, ratio, 1), word(3, ratio, 2)
    assert has_cut_orders(second, ["b0.0 b1.1", "b0.1", "b1.0"])
    assert runs_through(second[1::2], "B0.1 B0.0 B1.1 B1.0")
    assert has_cut_orders(third, ["B1.0 B0.1 A1.0", "B0.0 A1.1", "B1.1"])
    assert runs_through(third[1::2], "a0.0 a1.0 a0.1 b1.0 a1.1 b0.0")


@pytest.mark.parametrize("d", range(4, 18))
def test_cut_orders_and_the_interior_block(d):
    orders = ["B1.1 A1.0 B0.0", "B1.0 A2.0 A1.1 B2.1"]
    for z in range(2, d - 2 - d % 2):
        middle = f"B{z + 1}.1 B{z}.0" if z % 2 else f"B{z}.0 B{z + 1}.1"
        orders.append(f"A{z}.1 {middle} A{z + 1}.0")
    z = d - 2
    if d % 2:
        orders += f"A{z - 1}.1 B{z - 1}.0 A{z}.0", f"A{z}.1 B{z}.1", f"B{z}.0 B0.1"
    else:
        orders += f"A{z}.1 B{z}.0", "B0.1"
    for ratio in RATIOS:
        third = word(d, ratio, 2)
        assert len(third) == 2 * (4 * d - 6)
        assert has_cut_orders(third, orders)
        for k in range(4, d - 2, 2):
            i, j = k - 1, k + 1
            assert runs_through(
                third,
                f"A{i}.1>B{k}.1 b{k}.0 A{k}.1>B{k}.0 a{k}.1 A{k}.0>A{i}.1 a{i}.0 "
                f"B{i}.1>A{i}.0 b{i}.1 B{i}.0>A{k}.0 a{k}.0 A{j}.0>A{k}.1 a{j}.1",
            )


def test_a_wrong_word_is_noticed():
    assert not runs_through(word(3, (1, 2), 2)[1::2], "a0.0 a0.1 a1.0 b1.0 a1.1 b0.0")
    assert not has_cut_orders(word(3, (1, 2), 2), ["B0.1 B1.0 A1.0", "B0.0 A1.1", "B1.1"])
