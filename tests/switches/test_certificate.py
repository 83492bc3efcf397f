import pickle
import random
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

import nx_ejnet as ej
from tests import oracle, samples

STORED = Path(__file__).parents[1] / "stored"


@cache
def certificate_of(shape):
    return ej.certificate(ej.Torus(*shape[:2], twist=shape[2]))


def plain(certificate):
    return [(switch.removes, switch.inserts, switch.seed) for switch in certificate.switches]


def random_switch(rng, directions):
    removes = rng.choice(directions[:2] * 10 + directions[2:])
    inserts = rng.choice([direction for direction in "HVD" if direction != removes])
    return removes, inserts, (rng.randint(-20, 20), rng.randint(-20, 20))


def damage(rng, switches, directions):
    row = rng.randrange(len(switches))
    removes, inserts, (x, y) = switches[row]
    moved = removes, inserts, (x + rng.randint(-3, 3), y + rng.randint(-3, 3))
    switches[row : row + 1] = rng.choice(
        [[], [moved], [moved], [moved], [switches[row]] * 2, [switches[row], random_switch(rng, directions)]]
    )
    rng.shuffle(switches)


def test_verification_agrees_with_the_oracle():
    rng, shapes, outcomes = random.Random(0), samples.simple_shapes(range(7, 29)), Counter()
    for shape in sorted(rng.choices(shapes, k=560)):
        ours = certificate_of(shape)
        switches, directions = plain(ours), ours.directions
        if switches and rng.random() < 0.6:
            damage(rng, switches, directions)
        else:
            directions = rng.choice(oracle.ORDERS_OF_DIRECTIONS)
            switches = [random_switch(rng, directions) for _ in range(rng.randint(0, 4))]
        claim = ej.Certificate(ours.network, [ej.Switch(*switch) for switch in switches], directions)
        report = ej.verify_certificate(claim)
        assert bool(report) == oracle.switches_decompose(shape, switches, directions), (shape, switches)
        if report:
            rings = [set(map(frozenset, oracle.steps_of(list(ring)))) for ring in claim.rings]
            assert rings == oracle.switched(shape, switches, directions)
        outcomes.update(
            {problem.kind for problem in report.problems} or ["ours" if claim == ours else "theirs"]
        )
    kinds = "theirs", "sub-cycles", "shared-edge", "removed-twice", "inserted-twice", "complement-switch"
    assert all(outcomes[kind] > 14 for kind in kinds), outcomes


def test_problems_have_witnesses():
    def first(*switches):
        problem = ej.verify_certificate(ej.Certificate(6, [ej.Switch(*s) for s in switches])).problems[0]
        return problem.kind, problem.witness

    assert first(("H", "D", (0, 0))) == ("sub-cycles", [12, 6, 6, 6, 6])
    assert first(("H", "V", (0, 0))) == ("shared-edge", (0, 6))
    assert first(("H", "D", (0, 0)), ("H", "D", (6, 0))) == ("removed-twice", (0, 1))
    assert first(("H", "D", (0, 0)), ("D", "H", (3, 3))) == ("complement-switch", 1)
    assert ej.verify_certificate(ej.Certificate(2, [])).problems[0].kind == "not-simple"


def test_a_wrong_certificate_has_no_rings():
    wrong = ej.Certificate(10**12, [])
    assert "1000000000000 cycles" in str(ej.verify_certificate(wrong))
    for use in (lambda: wrong.rings, lambda: wrong.cycle_of(0, 1)):
        with pytest.raises(ej.InvalidInputError, match="is wrong"):
            use()


@pytest.mark.parametrize("order", [*range(7, 29), 32, 36])
def test_every_small_torus_has_a_certificate(order):
    for shape in samples.simple_shapes([order]):
        certificate = certificate_of(shape)
        assert oracle.switches_decompose(shape, plain(certificate), certificate.directions), shape


@pytest.mark.parametrize("shape", [(550, 8, 258), (576, 20, 404), (120, 150, 72)])
def test_tori_that_only_the_zigzag_rules_settle(shape):
    certificate = ej.certificate(ej.Torus(*shape[:2], twist=shape[2]))
    assert oracle.switches_decompose(shape, plain(certificate), certificate.directions)


def test_a_stored_result_keeps_the_rings_of_a_variation_that_a_rule_has_overtaken():
    graph = ej.torus_graph(9, 11, twist=5, cycles=False)
    for result in pickle.loads((STORED / "variation-0.1.0.pickle").read_bytes()):
        assert result.certificate != ej.certificate(result.embedding.network)
        ej.annotate(graph, result)
        for mark, cycle in enumerate(result.cycles):
            assert {graph.edges[step]["cycle"] for step in oracle.steps_of(cycle)} == {mark}
            assert [result.embedding.mapping[node] for node in cycle] == list(result.certificate.rings[mark])


@pytest.mark.parametrize("n", [*range(3, 30), 100, 1001])
def test_axis_networks_meet_the_lower_bound(n):
    assert ej.certificate((0, n)).cost == 2 * (n - 1)


def test_cycle_of_agrees_with_the_graph():
    certificate = ej.certificate((-8, 12))
    for u, v, cycle in ej.ej_graph((-8, 12)).edges(data="cycle"):
        assert certificate.cycle_of(u, v) == certificate.cycle_of(v, u) == cycle
    with pytest.raises(ej.InvalidInputError, match="not adjacent"):
        certificate.cycle_of(0, 2)


def test_certificates_are_values():
    certificate = ej.certificate((12, 30))
    assert len({certificate, pickle.loads(pickle.dumps(certificate)), ej.certificate("12+30rho")}) == 1


def test_max_switches():
    assert ej.certificate((12, 30), max_switches=10).cost == 10
    for alpha, limit in (((12, 30), 9), ((2, 4), 3)):
        with pytest.raises(ej.TooLargeError, match="max_switches"):
            ej.certificate(alpha, max_switches=limit)
