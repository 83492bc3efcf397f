"""Place shuffled pieces of lattices, checking each edge by edge, and decline graphs that are none."""

import argparse
import time
from collections import Counter
from collections.abc import Iterator
from itertools import islice, product
from random import Random
from typing import Any, NamedTuple

import networkx as nx
from tqdm import tqdm

import nx_ejnet as ej

TRIANGULAR_STEPS = [[1, 0], [0, 1], [1, 1]]
KINDS = "2D", "3D", "twisted 2D", "twisted 3D", "triangular"
DAMAGES = "block", "open sides", "links", "block and links", "open sides and links"
DEAD_SHARES = 0.005, 0.02, 0.05


class Piece(NamedTuple):
    """What is left of a lattice, with new labels."""

    kind: str
    damage: str
    lattice: ej.Lattice
    graph: Any


def _lattice(kind: str, rng: Random) -> ej.Lattice:
    """Return a lattice of a kind. Half of them have a side of 2, 3 or 4."""
    dimensions = 3 if "3D" in kind else 2
    longest = 10 if dimensions == 3 else 24
    sides = [rng.randint(5, longest) for _ in range(dimensions)]
    if rng.random() < 0.5:
        # Round a side of 2 or 3, the links of a triangular torus lie on more squares than they should.
        sides[0] = 4 if kind == "triangular" else rng.choice([2, 3, 4])
        sides[-1] += 4
    periods = [[side * (i == j) for j in range(dimensions)] for i, side in enumerate(sides)]
    if "twisted" in kind:
        for period in periods[:-1]:
            # A twist of 1 or 2 either way, on a side of 2, would do the same.
            period[-1] = rng.randint(3, max(sides[-1] - 3, 3))
    return ej.Lattice(periods, TRIANGULAR_STEPS if kind == "triangular" else None)


def _remove_block(graph: Any, lattice: ej.Lattice, rng: Random) -> None:
    sides = [period[axis] for axis, period in enumerate(lattice.periods)]
    extents = [range(rng.randint(1, max(side // 2, 1))) for side in sides]
    graph.remove_nodes_from(lattice.node(*point) for point in product(*extents))


def _open_sides(graph: Any, lattice: ej.Lattice, rng: Random) -> None:
    """Remove the links that leave the box along some axes."""
    axes = range(len(lattice.periods))
    opened = [axis for axis in rng.sample(axes, rng.choice(axes) + 1) if lattice.periods[axis][axis] > 2]
    for node, step in product(range(lattice.order), lattice.steps):
        target = [x + dx for x, dx in zip(lattice.coordinates(node), step, strict=True)]
        if any(target[axis] == lattice.periods[axis][axis] for axis in opened):
            graph.remove_edges_from([(node, lattice.node(*target))])


def shuffled(graph: Any, rng: Random) -> Any:
    """Return the graph with its labels, its nodes and its edges in random order."""
    labels = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    edges = [(labels[u], labels[v]) for u, v in graph.edges]
    result = nx.empty_graph(len(graph))
    result.add_edges_from(rng.sample(edges, len(edges)))
    return result


def pieces(rng: Random) -> Iterator[Piece]:
    """Yield connected pieces without end, of each kind with each damage in turn."""
    while True:
        for kind, damage in product(KINDS, DAMAGES):
            lattice = _lattice(kind, rng)
            graph = ej.lattice_graph(lattice, cycles=False)
            if "block" in damage:
                _remove_block(graph, lattice, rng)
            if "open" in damage:
                _open_sides(graph, lattice, rng)
            if "links" in damage:
                dead = round(rng.choice(DEAD_SHARES) * graph.number_of_edges())
                graph.remove_edges_from(rng.sample(list(graph.edges), max(dead, 1)))
            if nx.is_connected(graph):
                yield Piece(kind, damage, lattice, shuffled(graph, rng))


def klein_bottle(width: int, height: int, steps: list[list[int]]) -> Any:
    """Return a grid whose top is glued to its bottom backwards."""
    graph: Any = nx.Graph()
    for x, y, (dx, dy) in product(range(width), range(height), steps):
        far_x, far_y = x + dx, y + dy
        if far_y == height:
            far_x, far_y = height - far_x, 0
        graph.add_edge((x, y), (far_x % width, far_y))
    return graph


def impostors(rng: Random) -> Iterator[Any]:
    """Yield Klein bottles and random graphs without end, whole and with a few links dead."""
    while True:
        width, height = rng.randint(5, 20), rng.randint(5, 20)
        order = 2 * rng.randint(20, 300)
        graphs = [
            klein_bottle(width, height, TRIANGULAR_STEPS[:2]),
            klein_bottle(width, height, TRIANGULAR_STEPS),
            nx.random_regular_graph(rng.randint(3, 6), order, seed=rng),
            nx.gnm_random_graph(order, 3 * order, seed=rng),
        ]
        for graph in graphs:
            graph.remove_edges_from(rng.sample(list(graph.edges), rng.choice([0, 1, 3])))
            yield shuffled(graph, rng)


def is_placed(graph: Any) -> bool:
    """Return whether a graph is placed. Raise if it is placed wrongly."""
    try:
        found = ej.recognize_lattice(graph, partial=True)
    except ej.NotATorusError:
        return False
    whole, place = ej.lattice_graph(found.network, cycles=False), found.mapping
    has_every_edge = all(whole.has_edge(place[u], place[v]) for u, v in graph.edges)
    if not has_every_edge or len(set(place.values())) < len(graph):
        raise AssertionError(f"{graph} does not lie on {found.network} as it is said to.")
    return True


def main() -> None:
    """Print the counts for each kind, and fail if a piece is declined or another graph is placed."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pieces", description=__doc__)
    parser.add_argument("--count", type=int, default=2000, help="how many pieces")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng, start = Random(options.seed), time.process_time()

    tried, placed = Counter[str](), Counter[str]()
    for piece in tqdm(islice(pieces(rng), options.count), total=options.count, leave=False, disable=None):
        tried[piece.kind] += 1
        if is_placed(piece.graph):
            placed[piece.kind] += 1
        else:
            print(f"declined: {piece.lattice}, with {piece.damage}", flush=True)
    for kind in KINDS:
        print(f"{kind}: {placed[kind]:,} of {tried[kind]:,} placed")

    others = options.count // 10
    mistaken = sum(map(is_placed, islice(impostors(rng), others)))
    print(f"Klein bottles and random graphs: {others - mistaken:,} of {others:,} declined")
    print(f"{time.process_time() - start:.0f} s of processor time")
    if mistaken or placed != tried:
        raise SystemExit("Some graphs were misjudged.")


if __name__ == "__main__":
    main()
