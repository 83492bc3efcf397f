"""Rings by formula on flat lattices and products.

As a script, it has the oracle check every simple flat lattice of up to 500 nodes, which takes minutes.
"""

import argparse
import time
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from random import Random
from typing import Any

import numpy as np
from scipy.linalg import block_diag

import nx_ejnet as ej
from benchmarks.graphs import shuffled
from benchmarks.lattice_oracle import are_rings, flat_periods, rewritten
from benchmarks.timing import Row, best, best_of_each, once, peak

MOST_NODES = 500
SAMPLED = 37  # the table takes one flat lattice in so many: a prime, so that it meets all twists
PRODUCTS = 100
SIZES = {  # the second has ten times the nodes
    "square torus": (ej.Lattice([173, 174]), ej.Lattice([548, 549])),
    "Gaussian network": (ej.Lattice.gaussian((102, 140)), ej.Lattice.gaussian((330, 438))),
    "EJ squared": (ej.Lattice.eisenstein((3, 8), 2), ej.Lattice.eisenstein((7, 13), 2)),
}


def flat_lattices(most_nodes: int, every: int = 1) -> Iterator[ej.Lattice]:
    """Yield the simple lattices of two steps. At random, half are written in other coordinates."""
    rng, units = Random(0), [[1, 0], [0, 1]]
    all_periods = (periods for order in range(most_nodes + 1) for periods in flat_periods(order))
    for periods in islice(all_periods, 0, None, every):
        yield ej.Lattice(*rewritten(periods, units, rng)) if rng.random() < 0.5 else ej.Lattice(periods)


def products(count: int) -> Iterator[ej.Lattice]:
    """Yield products of two or four small factors, flat or triangular, in random coordinates."""
    rng = Random(0)
    flat = list(flat_lattices(40))
    tori = [ej.Lattice(each.periods, [[1, 0], [0, 1], [1, 1]]) for each in flat if len(each.periods) == 2]
    triangular = [torus for torus in tori if torus.degree == 6]
    for _ in range(count):
        kind, copies = rng.choice([(flat, 2), (triangular, 2), (flat[:20], 4), (triangular[:8], 4)])
        factors = rng.choices(kind, k=copies)
        periods: Any = block_diag(*(np.array(factor.periods) for factor in factors))
        steps: Any = block_diag(*(np.array(factor.steps) for factor in factors))
        yield ej.Lattice(*rewritten(periods.tolist(), steps.tolist(), rng))


def _checked(name: str, lattices: Iterable[ej.Lattice]) -> Row:
    """Have the oracle check the rings of some lattices."""
    count, wrong, ours, oracle = 0, [], 0.0, 0.0
    for lattice in lattices:
        start = time.perf_counter()
        rings = [ring[:] for ring in ej.certificate(lattice).rings]
        listed = time.perf_counter()
        if not are_rings(lattice.periods, lattice.steps, rings):
            wrong.append(lattice)
        count += 1
        ours += listed - start
        oracle += time.perf_counter() - listed
    note = f"wrong on {wrong[:3]}" if wrong else ""
    goal = "the oracle confirms all", not wrong
    return Row(f"rings of {count:,} {name}", ours, "the oracle", oracle, note=note, goal=goal)


def flat_sample() -> Iterator[Row]:
    """Check a sample of the flat lattices, and one of products."""
    yield _checked("flat lattices", flat_lattices(MOST_NODES, SAMPLED))
    yield _checked("products", products(PRODUCTS))


def flat_generators() -> Iterator[Row]:
    """Build igraphs with and without their rings."""
    for name, (_, lattice) in SIZES.items():
        build = partial(ej.lattice_igraph, lattice)
        ours, peer = best_of_each(build, partial(build, cycles=False))
        yield Row(
            f"`lattice_igraph`, {name}, {lattice.order:,} nodes", ours, "`cycles=False`", peer, at_most=2
        )


def flat_decompositions() -> Iterator[Row]:
    """Decompose shuffled igraphs, which takes a recognition and a check beside the rings themselves."""
    for name, (small, large) in SIZES.items():
        graph = shuffled(large)
        ej.annotate(graph)
        works = (partial(function, graph) for function in (ej.decompose, ej.recognize_lattice, ej.verify))
        ours, *peers = best_of_each(*works)
        work = f"`decompose`, {name}, {large.order:,} nodes"
        yield Row(work, ours, "`recognize_lattice` and `verify`", sum(peers), at_most=1)
        tenth = best(partial(ej.decompose, shuffled(small)))
        yield Row(work, ours, f"{small.order:,} nodes", tenth, at_most=15)


def flat_rings() -> Iterator[Row]:
    """List a ring of ten million nodes, and set up a certificate of many switches."""
    for name, lattice, at_most in (
        ("a Gaussian network", ej.Lattice.gaussian((1900, 2530)), 10),
        ("EJ squared", ej.Lattice.eisenstein((20, 44), 2), 40),
    ):
        ours = best(lambda certificate: np.asarray(certificate.rings[0]), partial(ej.certificate, lattice))
        peer = best(partial(np.arange, lattice.order))
        yield Row(f"a ring of {name} as an array, 10^7 nodes", ours, "`np.arange(N)`", peer, at_most=at_most)

    ours, peer = best_of_each(
        lambda: ej.certificate((400_002, 600_003)).rings[0][12_345],
        lambda: [ej.Switch("H", "V", (i, i)) for i in range(400_000)],
    )
    # A certificate that made those objects, and walked each ring twice, took 4.5 times as long as they do.
    work = "a certificate of 400,000 switches, and a look-up"
    yield Row(work, ours, "making so many `Switch` objects", peer, at_most=1.5)


def _count_edges(lattice: ej.Lattice) -> None:
    cycles = ej.to_dask(lattice, partition_size=500_000)["cycle"]
    counts = cycles.value_counts(split_out=1).compute(scheduler="sync")
    assert counts.tolist() == [lattice.order] * len(lattice.steps)


def dask_product() -> Iterator[Row]:
    """Count the edges of each ring of a product, a partition at a time."""
    small, large = (ej.Lattice.eisenstein(alpha, 2) for alpha in ((20, 44), (40, 74)))
    tenth, less = once(partial(_count_edges, small)), peak()
    ours = once(partial(_count_edges, large))
    note = f"{peak()}; at 10^7, {less}"
    yield Row("Dask edge count, EJ squared, 10^8 nodes", ours, "10^7 nodes", tenth, at_most=15, note=note)


CASES = [flat_sample, flat_generators, flat_decompositions, flat_rings, dask_product]


def main() -> None:
    """Check all the flat lattices, and fail if one is wrong."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.flat", description=__doc__)
    parser.add_argument("--nodes", type=int, default=MOST_NODES, help="the size of the largest")
    row = _checked("flat lattices", flat_lattices(parser.parse_args().nodes))
    print(row)
    _, is_met = row.goal
    if not is_met:
        raise SystemExit("Some rings are wrong.")


if __name__ == "__main__":
    main()
