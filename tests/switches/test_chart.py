"""Certificates of cycles, flat lattices, triangular ones and products, however they are written."""

import json
import math
import pickle
from pathlib import Path
from random import Random

import numpy as np
import pytest
from scipy.linalg import block_diag

import nx_ejnet as ej
from benchmarks.lattice_oracle import are_rings, flat_periods, links, rewritten
from tests import oracle
from tests.samples import shuffled

STORED = Path(__file__).parents[1] / "stored"


def product(*factors):
    return ej.Lattice(
        *(block_diag(*(getattr(each, part) for each in factors)) for part in ("periods", "steps"))
    )


def written_anew(lattice, seed):
    return ej.Lattice(*rewritten(lattice.periods, lattice.steps, Random(seed)))


def has_rings(certificate):
    lattice = certificate.network
    return are_rings(lattice.periods, lattice.steps, [ring[:] for ring in certificate.rings])


GAUSSIAN = ej.Lattice.gaussian((3, 6))
TRIANGULAR = ej.Lattice([[4, 2], [0, 6]], [[0, 1], [1, 0], [1, 1]])
KINDS = {
    "cycle": ej.Lattice([9], [4]),
    "square": ej.Lattice([4, 7]),
    "Gaussian": GAUSSIAN,
    "circulant": ej.Lattice([30], [4, 9]),
    "EJ": ej.Lattice.eisenstein((2, 4)),
    "triangular": TRIANGULAR,
    "4D": ej.Lattice([3, 4, 3, 5]),
    "a Gaussian network between cycles": product(
        ej.Lattice([3]), ej.Lattice.gaussian((2, 3)), ej.Lattice([4])
    ),
    "EJ squared": ej.Lattice.eisenstein((2, 2), 2),
    "unequal triangular": product(ej.Lattice.eisenstein((1, 2)), TRIANGULAR),
}
EACH_KIND = pytest.mark.parametrize(
    "lattice",
    [*KINDS.values(), *(written_anew(lattice, seed) for seed, lattice in enumerate(KINDS.values()))],
    ids=[*KINDS, *(f"{name}, rewritten" for name in KINDS)],
)


def test_the_oracle_rejects_wrong_rings():
    periods, steps = GAUSSIAN.periods, GAUSSIAN.steps
    first, second = (ring[:] for ring in ej.certificate(GAUSSIAN).rings)
    assert are_rings(periods, steps, [first, second])
    for wrong in [first], [first, first], [first, second[1:]], [first, np.append(second[1::-1], second[2:])]:
        assert not are_rings(periods, steps, wrong)


def test_the_oracle_lists_the_simple_lattices():
    for order in range(1, 17):
        every = [[[height, twist], [0, width]] for width, height, twist in oracle.shapes(order)]
        assert sorted(flat_periods(order)) == sorted(each for each in every if ej.Lattice(each).degree == 4)


@pytest.mark.parametrize("order", [*range(5, 13), 15, 18, 21, 24, 27])
def test_every_small_flat_lattice(order):
    for periods in flat_periods(order):
        certificate = ej.certificate(ej.Lattice(periods))
        (height, twist), (_, width) = periods
        g, h = sorted([math.gcd(width, twist), height])
        may_need_one_more = h % 2 == 1 and (g % 2 == 0 or g == 1)
        assert h - 1 <= certificate.cost <= h - 1 + may_need_one_more
        assert has_rings(certificate), periods


@pytest.mark.parametrize("sides", [(g, h) for g in range(3, 7) for h in range(9, 11)])
def test_each_parity_of_a_long_staircase(sides):
    assert has_rings(ej.certificate(ej.Lattice(sides)))
    assert has_rings(ej.certificate(ej.Lattice(sides[::-1])))


def test_a_fourth_power():
    certificate = ej.certificate(product(*[ej.Lattice.gaussian((1, 2))] * 4))
    assert [len(factor.factors) for factor in certificate.factors] == [2, 2]
    assert has_rings(certificate)
    assert ej.Certificate.from_json(certificate.to_json()) == certificate


@EACH_KIND
def test_rings_marks_and_look_ups_agree(lattice):
    certificate = ej.certificate(lattice)
    assert has_rings(certificate)
    assert len(certificate.factors) == (2 if len(lattice.steps) > 3 else 0)
    table, graph = ej.edge_table(lattice), ej.lattice_graph(lattice)
    assert np.array_equal(
        np.column_stack([table["source"], table["target"]]), links(lattice.periods, lattice.steps)
    )
    for u, v, direction, cycle in zip(*table.values(), strict=True):
        assert graph.edges[u, v] == {"cycle": cycle, "direction": direction}

    for cycle, ring in enumerate(certificate.rings):
        nodes = list(ring)
        assert nodes[0] == 0 < nodes[1] < nodes[-1]
        assert {graph.edges[step]["cycle"] for step in oracle.steps_of(nodes)} == {cycle}
        for i in 1, len(nodes) // 2, len(nodes) - 2:
            assert (ring[i], ring.index(nodes[i]), ring.successor(nodes[i])) == (nodes[i], i, nodes[i + 1])
            assert certificate.cycle_of(nodes[i], nodes[i - 1]) == cycle
        assert sum(arc.size for arc in ring.arcs) == len(nodes)
        assert all(graph.edges[arc.connector]["cycle"] == cycle for arc in ring.arcs)


@EACH_KIND
def test_stored_forms(lattice):
    certificate = ej.certificate(lattice)
    text = certificate.to_json()
    assert json.loads(text)["version"] == 2
    assert ej.Certificate.from_json(text) == certificate == pickle.loads(pickle.dumps(certificate))
    ring = certificate.rings[-1]
    assert list(pickle.loads(pickle.dumps(ring))) == list(ring)


@pytest.mark.parametrize(("name", "cost"), [("gaussian", 2), ("product", 11)])
def test_stored_certificates_of_version_2(name, cost):
    text = (STORED / f"certificate-v2-{name}.json").read_text()
    certificate = ej.Certificate.from_json(text)
    assert (certificate.cost, certificate.to_json()) == (cost, text)
    assert has_rings(certificate)


def test_seeds_and_arcs_count_hops_along_the_steps():
    certificate = ej.certificate(ej.Lattice([30], [4, 9]))
    for switch in certificate.switches:
        seed = np.dot(switch.seed, [4, 9]) % 30
        assert certificate.cycle_of(seed, (seed + 4) % 30) == 1
    for ring in certificate.rings:
        for arc in ring.arcs:
            assert arc.connector[0] == (arc.start + (arc.size - 1) * np.dot(arc.step, [4, 9])) % 30


@pytest.mark.parametrize(
    "alpha", [(3, 4), (6, 8), (0, 5), (7, 7), (6 * 10**14, 8 * 10**14 + 2), (10**15 + 8, 63)]
)
@pytest.mark.parametrize("seed", [None, 1])
def test_a_gaussian_network_gets_the_fewest_switches(alpha, seed):
    lattice = ej.Lattice.gaussian(alpha)
    lattice = written_anew(lattice, seed) if seed else lattice
    certificate = ej.certificate(lattice)
    assert certificate.cost == math.gcd(*alpha) - 1
    assert ej.verify_certificate(certificate)
    for cycle, ring in enumerate(certificate.rings):
        for i in (ring.size // 3, *(ring.index(arc.start) for arc in ring.arcs[:3])):
            before, node = ring[i - 1], ring[i]
            assert (ring.index(node), certificate.cycle_of(before, node)) == (i, cycle)
            assert before in lattice.neighbors(node)


@pytest.mark.parametrize("bits", [30, 58, 60, 62, 64, 100])
def test_arrays_of_huge_lattices_are_exact(bits):
    side = math.isqrt(2**bits // 32)
    plain = ej.Lattice.gaussian((4 * side, 4 * side + 4))
    for lattice in plain, written_anew(plain, bits), ej.Lattice.eisenstein((4 * side, 4 * side + 4)):
        certificate = ej.certificate(lattice)
        ring = certificate.rings[1]
        last = lattice.order - 3
        assert ring[last:].tolist() == [ring[-3], ring[-2], ring[-1]]
        for start in 0, last:
            table = ej.edge_table(certificate, start=start, stop=start + 3)
            for u, v, step, cycle in zip(*(column.tolist() for column in table.values()), strict=True):
                assert v == lattice.neighbors(u)[step]
                assert v in (certificate.rings[cycle].successor(u), certificate.rings[cycle].predecessor(u))


@pytest.mark.parametrize("seed", [None, 2])
def test_ranges_of_a_large_product(seed):
    lattice = ej.Lattice.eisenstein((20, 46), 2)
    lattice = written_anew(lattice, seed) if seed else lattice
    certificate = ej.certificate(lattice)
    table = ej.edge_table(certificate, start=10**7, stop=10**7 + 2)
    for u, v, _, cycle in zip(*table.values(), strict=True):
        assert v in (certificate.rings[cycle].successor(u), certificate.rings[cycle].predecessor(u))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["square", "Gaussian", "circulant", "4D", "EJ squared"])
def test_decompose_gives_the_rings_of_a_certificate(name, directed):
    lattice = ej.Lattice.eisenstein((2, 3), 2) if name == "EJ squared" else KINDS[name]
    graph = shuffled(ej.lattice_graph(lattice, cycles=False), label=str)
    result = ej.decompose(graph, directed=directed)
    assert result.certificate == ej.certificate(result.embedding.network)
    rings = [list(ring) for ring in result.certificate.rings]
    rings += [ring[::-1] for ring in rings] if directed else []
    assert [[result.embedding.mapping[node] for node in cycle] for cycle in result.cycles] == rings
    edges = (graph.to_directed() if directed else graph).edges
    assert oracle.are_disjoint_cycles(graph, edges, result.cycles, directed=directed)


def test_dask_lists_a_product():
    lattice = KINDS["EJ squared"]
    frame, table = ej.to_dask(lattice, partition_size=50).compute(), ej.edge_table(lattice)
    assert {name: frame[name].tolist() for name in frame} == {name: table[name].tolist() for name in table}
    assert frame.index.tolist() == list(range(6 * lattice.order))


def kinds_of_problem(network, switches, directions=None, factors=()):
    report = ej.verify_certificate(ej.Certificate(network, switches, directions, factors))
    return {problem.kind for problem in report.problems}


@pytest.mark.parametrize("name", [name for name in KINDS if name != "cycle"])
def test_spoiled_switches_are_rejected(name):
    true = ej.certificate(KINDS[name])
    first, *others = true.switches
    assert kinds_of_problem(true.network, [], true.directions, true.factors) == {"sub-cycles"}
    assert kinds_of_problem(true.network, others, true.directions, true.factors)
    assert "removed-twice" in kinds_of_problem(
        true.network, [first, *true.switches], true.directions, true.factors
    )
    assert "complement-switch" in kinds_of_problem(
        true.network, true.switches, true.directions[::-1], true.factors
    )


def test_verification_of_flat_lattices_agrees_with_the_oracle():
    rng, verdicts = Random(0), []
    for periods in rng.choices([each for order in (12, 16, 18) for each in flat_periods(order)], k=200):
        lattice = ej.Lattice(periods)
        seeds = [(rng.randint(-9, 9), rng.randint(-9, 9)) for _ in range(rng.randint(1, 3))]
        edges = [frozenset(edge) for edge in links(lattice.periods, lattice.steps).tolist()]
        rings, is_right = [set(edges[0::2]), set(edges[1::2])], True
        for x, y in seeds:
            given = {edges[2 * lattice.node(x, y + j)] for j in (0, 1)}
            taken = {edges[2 * lattice.node(x + i, y) + 1] for i in (0, 1)}
            is_right &= given <= rings[0] and taken <= rings[1]
            rings = [rings[0] - given | taken, rings[1] - taken | given]
        is_right &= all(oracle.is_hamiltonian(range(lattice.order), ring) for ring in rings)
        assert is_right == (not kinds_of_problem(lattice, [ej.Switch("H", "V", seed) for seed in seeds]))
        verdicts.append(is_right)
    assert 20 < sum(verdicts) < 180


def test_spoiled_factors_and_networks_are_rejected():
    true = ej.certificate(KINDS["4D"])
    network, switches, (first, second) = true.network, true.switches, true.factors
    bare = ej.Certificate(second.network, [])
    assert kinds_of_problem(network, switches, factors=[first, bare]) == {"sub-cycles"}
    twisted = ej.certificate(ej.Lattice([[3, 1], [0, 5]]))
    for factors in (), (second, first), (first, twisted), (first, true):
        assert kinds_of_problem(network, switches, factors=factors) == {"wrong-factors"}
    assert kinds_of_problem(ej.Lattice([99], [1, 7, 18, 40]), switches, factors=true.factors) == {
        "wrong-factors"
    }
    assert kinds_of_problem(ej.Lattice([3, 4, 5]), []) == {"wrong-factors"}
    assert kinds_of_problem(ej.Lattice([2, 5]), []) == {"not-simple"}
    assert kinds_of_problem(GAUSSIAN, [ej.Switch("H", "D", (0, 0))]) == {"missing-direction"}
    assert kinds_of_problem(ej.Lattice([5]), [ej.Switch("H", "V", (0, 0))]) == {"missing-direction"}
    with pytest.raises(ej.InvalidInputError, match="factors is range"):
        ej.Certificate(network, [], factors=range(10**30))
    for arguments in (GAUSSIAN, [], "HVD"), (GAUSSIAN, [], None, true.factors), (network, [], None, [first]):
        with pytest.raises(ej.InvalidInputError):
            ej.Certificate(*arguments)


def test_a_factor_may_be_written_in_another_way():
    true = ej.certificate(KINDS["EJ squared"])
    other = ej.Certificate(true.network, true.switches, factors=[ej.certificate((2, 2))] * 2)
    assert has_rings(ej.Certificate.from_json(other.to_json()))
    assert {other.cycle_of(*edge) for edge in other.rings[4].edges(0, 20).tolist()} == {4}


@pytest.mark.parametrize(
    "lattice",
    [
        *map(ej.Lattice, ([1], [2], [2, 5], [1, 7], [3, 4, 5], [3] * 5, [3] * 6, [3, 3, 3, 2])),
        ej.Lattice([99], [1, 7, 18, 40]),
        ej.Lattice.eisenstein((1, 2), 3),
        product(TRIANGULAR, ej.Lattice([5])),
    ],
    ids=str,
)
def test_other_lattices_are_refused(lattice):
    for function in ej.certificate, ej.edge_table, ej.to_dask:
        with pytest.raises(ej.InvalidInputError, match="lattice_graph"):
            function(lattice)


@pytest.mark.parametrize("sides", [[10**12, 10**12], [10**6] * 4])
def test_too_many_switches_are_refused_at_once(sides):
    with pytest.raises(ej.TooLargeError, match="max_switches"):
        ej.certificate(ej.Lattice(sides))
