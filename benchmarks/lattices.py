"""Split and verify all the small lattices, and a sample of awkward larger ones."""

import argparse
import heapq
import math
import signal
import time
from collections.abc import Iterable, Iterator
from itertools import product
from random import Random

from tqdm import tqdm

import nx_ejnet as ej

PATIENCE = 30  # seconds of processor time for one lattice, since time_limit counts only the search
SLOWEST = 3  # lattices named for each part, which is enough to show whether they are of one kind


def every_lattice(dimensions: int, most: int) -> Iterator[ej.Lattice]:
    """Yield each lattice of up to `most` nodes that has the unit vectors as its steps."""
    for sides in product(range(1, most + 1), repeat=dimensions):
        if math.prod(sides) <= most:
            rows = (product(*[[0]] * i, [side], *map(range, sides[i + 1 :])) for i, side in enumerate(sides))
            yield from map(ej.Lattice, product(*rows))


def awkward(rng: Random, most: int) -> ej.Lattice:
    """Return a lattice of up to six steps. Most are thin, with sides of 2, 3 and 4, and many lines."""
    n, room = rng.randint(1, 6), rng.randint(8, most)
    sides = []
    for _ in range(n - 1):
        sides.append(min(rng.choice([2, 2, 3, 3, 4, 4, 5, 6, rng.randint(1, math.isqrt(room))]), room))
        room //= sides[-1]
    sides = rng.sample([*sides, room], n)

    def offset(side: int) -> int:  # a simple fraction of a side makes short lines, and so many
        return rng.choice([1, side // 2, side // 3, side // 4, rng.randrange(side)])

    twists = rng.choice([0, 0, 0.3, 1])
    periods = [
        [0] * i + [side] + [offset(later) * (rng.random() < twists) for later in sides[i + 1 :]]
        for i, side in enumerate(sides)
    ]
    more = [
        [offset(side) for side in sides] for _ in range(rng.randint(n == 1, 6 - n) * (rng.random() < 0.4))
    ]
    return ej.Lattice(periods, [*ej.Lattice(periods).steps, *more])


def _give_up(*_: object) -> None:
    raise TimeoutError(f"not split in {PATIENCE} s")


def _fault(lattice: ej.Lattice) -> str | None:
    """Return what is wrong with the rings that a lattice is given, if anything."""
    signal.setitimer(signal.ITIMER_PROF, PATIENCE)
    try:
        graph = ej.lattice_igraph(lattice)
    except (ej.EJNetError, TimeoutError) as error:
        return str(error)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    rings, marks = graph.degree(0) // 2, set(graph.es["cycle"] if graph.ecount() else ()) - {-1}
    if marks != set(range(rings)):
        return f"it has room for {rings} rings, but the marks are {marks}"
    # One node, or two with a link, have no ring to verify.
    return None if not rings or (report := ej.verify(graph)) else str(report)


def sweep(name: str, lattices: Iterable[ej.Lattice]) -> bool:
    """Print each failure, the counts and the slowest lattices, and return whether all were split."""
    timings, failures = [], 0
    for lattice in tqdm(lattices, desc=name, leave=False, disable=None):
        start = time.process_time()
        if fault := _fault(lattice):
            failures += 1
            print(f"{lattice} failed: {fault}", flush=True)
        timings.append((time.process_time() - start, repr(lattice)))
    count, total = len(timings), sum(seconds for seconds, _ in timings)
    print(f"{name}: {count - failures:,} of {count:,} split and verified, in {total:.0f} s. The slowest:")
    for seconds, shown in heapq.nlargest(SLOWEST, timings):
        print(f"  {seconds:.2f} s  {shown}", flush=True)
    return not failures


def main() -> None:
    """Sweep the parts named on the command line, or all of them, and fail if a lattice does."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.lattices", description=__doc__)
    parser.add_argument("names", nargs="*", help="any of: 2D, 3D, awkward")
    parser.add_argument("--awkward", type=int, default=5000, help="how many awkward lattices")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = Random(options.seed)
    parts = {
        "2D": every_lattice(2, 500),
        "3D": every_lattice(3, 60),
        "awkward": (awkward(rng, 20_000) for _ in range(options.awkward)),
    }
    if unknown := set(options.names) - set(parts):
        parser.error(f"no part named {', '.join(sorted(unknown))}; choose from {', '.join(parts)}")
    signal.signal(signal.SIGPROF, _give_up)
    passed = [sweep(name, parts[name]) for name in options.names or parts]
    if not all(passed):
        raise SystemExit("Some lattices were not split.")


if __name__ == "__main__":
    main()
