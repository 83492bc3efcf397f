"""Check that small lattices have as many independent trees as their degree, and that those are shallow."""

import argparse
import math
import time
from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import Any

import networkx as nx
from tqdm import tqdm

import nx_ejnet as ej

Family = Iterator[tuple[str, Any]]  # graphs with their names


def _alphas(most_nodes: int) -> Iterator[tuple[int, int]]:
    """Yield each (a, b) with 0 <= a <= b. Any other alpha gives one of these networks, turned or mirrored."""
    for b in range(2, math.isqrt(most_nodes) + 1):
        yield from ((a, b) for a in range(b + 1))


def _networks(most_nodes: int, *, is_gaussian: bool) -> Family:
    for a, b in _alphas(most_nodes):
        order = a * a + b * b + (0 if is_gaussian else a * b)
        if order <= most_nodes:
            lattice = ej.Lattice.gaussian((a, b)) if is_gaussian else ej.Lattice.eisenstein((a, b))
            yield str((a, b)), nx.from_dict_of_lists({node: lattice.neighbors(node) for node in range(order)})


def _tori(most_nodes: int, axes: int) -> Family:
    longest = most_nodes // 3 ** (axes - 1)
    for sides in combinations_with_replacement(range(3, longest + 1), axes):
        if math.prod(sides) <= most_nodes:
            yield " x ".join(map(str, sides)), nx.grid_graph(sides, periodic=True)


def families(most_nodes: int) -> dict[str, Family]:
    """Return every family by its name. Hypercubes are few, and go on to about four times the size."""
    dimensions = range(1, most_nodes.bit_length() + 3)
    return {
        "EJ networks": _networks(most_nodes, is_gaussian=False),
        "Gaussian networks": _networks(most_nodes, is_gaussian=True),
        "2D tori": _tori(most_nodes, 2),
        "3D tori": _tori(most_nodes, 3),
        "Hypercubes": ((f"{dimension}-cube", nx.hypercube_graph(dimension)) for dimension in dimensions),
    }


def sweep(title: str, family: Family, *, independent: bool, seed: int) -> bool:
    """Print what a family holds, and return whether all is shallow. Too few trees raise an error."""
    timings, excesses = [], []
    for name, graph in tqdm(family, desc=title, leave=False, disable=None):
        root = next(iter(graph))
        degree = len(set(graph[root]) - {root})  # the smallest networks have parallel links
        start = time.process_time()
        trees = ej.broadcast_trees(graph, root, degree, independent=independent, seed=seed)
        timings.append((time.process_time() - start, name))
        eccentricity = max(nx.single_source_shortest_path_length(graph, root).values())
        excesses.append((max(trees.heights) - 2 * eccentricity, name))

    seconds, slowest = max(timings)
    excess, highest = max(excesses)
    too_high = sum(each > 4 for each, _ in excesses)
    print(
        f"{title}, {'independent' if independent else 'arc-disjoint'}: all {len(timings)} reach the degree. "
        f"The slowest, {slowest}, took {seconds:.2f} s of processor time. The highest, {highest}, has twice "
        f"the eccentricity {excess:+}; {too_high} are above +4.",
        flush=True,
    )
    return not too_high


def main() -> None:
    """Sweep every family for both kinds of trees, and fail if any is too high."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.lattice_trees", description=__doc__)
    parser.add_argument("--nodes", type=int, default=500, help="the size of the largest lattice")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    ej.broadcast_trees(nx.complete_graph(3), 0)  # so that no timing pays for imports
    met = [
        sweep(title, family, independent=independent, seed=options.seed)
        for independent in (True, False)
        for title, family in families(options.nodes).items()
    ]
    if not all(met):
        raise SystemExit("Some trees are too high.")


if __name__ == "__main__":
    main()
