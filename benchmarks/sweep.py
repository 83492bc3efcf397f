"""Check that `certificate` settles every small torus, and a sample of awkward ones, and how quickly."""

import argparse
import math
import random
import time
from collections.abc import Iterator

from tqdm import tqdm

import nx_ejnet as ej

TARGET = 2.0  # seconds for one torus


def small_tori(most_nodes: int) -> Iterator[ej.Torus]:
    """Yield every simple six-regular torus up to a size, in every orientation."""
    for width in range(1, most_nodes + 1):
        for height in range(1, most_nodes // width + 1):
            tori = (ej.Torus(width, height, twist) for twist in range(width))
            yield from (torus for torus in tori if _is_simple(torus))


def awkward_tori(seed: int, most_lines: int) -> Iterator[ej.Torus]:
    """Yield tori with many lines in every direction, without end. Uniformly random ones have few.

    For pairwise coprime a, b and c, the numbers of lines are multiples of ga, gb and gc.
    """
    rng = random.Random(seed)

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
            torus = ej.Torus(g * b * c * s, g * a, twist)
            if _is_simple(torus) and line_count(torus) < most_lines:
                yield torus


def line_count(torus: ej.Torus) -> int:
    """Return the number of closed straight lines in the three directions together."""
    return torus.height + sum(math.gcd(torus.width, torus.twist - shift) for shift in (0, torus.height))


def _is_simple(torus: ej.Torus) -> bool:
    return len(set(torus.neighbors(0))) == 6


def sweep(name: str, tori: list[ej.Torus]) -> None:
    """Print what a family holds, and its slowest torus. One that is not settled raises."""
    seconds = {}
    for torus in tqdm(tori, desc=name, leave=False):
        start = time.process_time()
        ej.certificate(torus)
        seconds[torus] = time.process_time() - start
        if seconds[torus] > TARGET:
            tqdm.write(f"Missed: {torus} took {seconds[torus]:.2f} s.")
    slowest = max(seconds, key=seconds.__getitem__)
    print(
        f"{name}: all {len(seconds):,} settled, with up to {max(map(line_count, tori)):,} lines and widths "
        f"up to {max(torus.width for torus in tori):.0e}. The slowest, {slowest}, took "
        f"{seconds[slowest]:.2f} s of processor time.",
        flush=True,
    )


def main() -> None:
    """Sweep both families."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sweep", description=__doc__)
    parser.add_argument("--awkward", type=int, default=100_000, help="how many different awkward tori")
    parser.add_argument("--nodes", type=int, default=1000, help="the size of the largest small torus")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    awkward: dict[ej.Torus, None] = {}
    tori = awkward_tori(options.seed, most_lines=10_000)
    while len(awkward) < options.awkward:
        awkward[next(tori)] = None
    if awkward:
        sweep("Awkward tori", list(awkward))
    if small := list(small_tori(options.nodes)):
        sweep(f"Tori of up to {options.nodes:,} nodes", small)


if __name__ == "__main__":
    main()
