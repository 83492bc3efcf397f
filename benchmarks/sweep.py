"""Check that `certificate` settles every small torus, and a sample of awkward ones, and how quickly.

It first goes through the graphs of small tori, of which the tests take only the smallest.
"""

import argparse
import math
import random
import time
from collections.abc import Iterable, Iterator
from itertools import islice, product

from tqdm import tqdm

import nx_ejnet as ej
from benchmarks.graphs import shuffled

TARGET = 2.0  # seconds for one torus
CENSUS_NODES, CENSUS = 100, 1357  # so many tori of up to so many nodes are not isomorphic
LARGEST_PART = 25  # of the alphas whose graphs are built


def small_tori(most_nodes: int) -> Iterator[ej.Torus]:
    """Yield every simple six-regular torus up to a size, in every orientation."""
    for width in range(1, most_nodes + 1):
        for height in range(1, most_nodes // width + 1):
            tori = (ej.Torus(width, height, twist=twist) for twist in range(width))
            yield from (torus for torus in tori if _is_simple(torus))


def awkward_tori(seed: int, most_lines: int) -> Iterator[ej.Torus]:
    """Yield different tori with many lines in every direction, without end. Uniformly random ones have few.

    For pairwise coprime a, b and c, the numbers of lines are multiples of ga, gb and gc.
    """
    rng, seen = random.Random(seed), set()

    def up_to(most: float) -> int:
        """Return a number from 1 up, with every order of magnitude as likely."""
        return int(most ** rng.random())

    while True:
        g = rng.choice((1, 2, 2)) * up_to(20)
        reach = 2 * up_to((most_lines if rng.random() < 0.1 else 200) / g)  # many lines are slow to check
        a, b, c = (rng.randint(1, reach) for _ in range(3))
        if math.lcm(a, b, c) == a * b * c:
            s = up_to(rng.choice((10, 10**4, 10**18)))
            twist = g * b * (a * pow(b, -1, c) % c + c * rng.randrange(s))
            torus = ej.Torus(g * b * c * s, g * a, twist=twist)
            shape = torus.width, torus.height, torus.twist
            if shape not in seen and _is_simple(torus) and line_count(torus) < most_lines:
                seen.add(shape)
                yield torus


def line_count(torus: ej.Torus) -> int:
    """Return the number of closed straight lines in the three directions together."""
    return torus.height + sum(math.gcd(torus.width, torus.twist - shift) for shift in (0, torus.height))


def _is_simple(torus: ej.Torus) -> bool:
    return len(set(torus.neighbors(0))) == 6


def _seconds(torus: ej.Torus) -> float:
    start = time.process_time()
    ej.certificate(torus)
    return time.process_time() - start


def sweep(name: str, tori: Iterable[ej.Torus]) -> bool:
    """Print what a family holds, and return whether it met the target. A torus that is not settled raises."""
    count, lines, width, most, slowest = 0, 0, 0, 0.0, None
    for torus in tqdm(tori, desc=name, leave=False):
        count, lines, width = count + 1, max(lines, line_count(torus)), max(width, torus.width)
        # As in the benchmark, a timing is the best of three. Only a new record needs the other two.
        if _seconds(torus) > most and (seconds := min(_seconds(torus), _seconds(torus))) > most:
            most, slowest = seconds, torus
    print(
        f"{name}: all {count:,} settled, with up to {lines:,} lines and widths up to {width:.0e}. "
        f"The slowest, {slowest}, took {most:.2f} s of processor time; the target is {TARGET:g} s.",
        flush=True,
    )
    return most <= TARGET


def sweep_graphs() -> None:
    """Recognise every small torus from a shuffled graph, and check the marks of small EJ networks."""
    tori = tqdm(small_tori(CENSUS_NODES), desc="Census", leave=False)
    networks = {ej.recognize(shuffled(torus)).network for torus in tori}
    if len(networks) != CENSUS:
        raise AssertionError(f"The census has {len(networks):,} tori, and not {CENSUS:,}.")

    parts = range(LARGEST_PART + 1)
    alphas = [(a, b) for a, b in product(parts, parts) if a * a + a * b + b * b >= 7]
    for alpha in tqdm(alphas, desc="EJ graphs", leave=False):
        if not ej.verify(ej.ej_graph(alpha)):
            raise AssertionError(f"The marks of ej_graph({alpha}) are wrong.")
    print(f"Graphs: all {CENSUS:,} tori recognised, and all {len(alphas):,} EJ networks marked.", flush=True)


def main() -> None:
    """Sweep both families, and fail if either misses the target."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sweep", description=__doc__)
    parser.add_argument("--awkward", type=int, default=100_000, help="how many different awkward tori")
    parser.add_argument("--nodes", type=int, default=1000, help="the size of the largest small torus")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    sweep_graphs()
    families = {
        "Awkward tori": islice(awkward_tori(options.seed, most_lines=10_000), options.awkward),
        f"Tori of up to {options.nodes:,} nodes": small_tori(options.nodes),
    }
    met = [sweep(name, tori) for name, tori in families.items()]
    if not all(met):
        raise SystemExit("The target was missed.")


if __name__ == "__main__":
    main()
