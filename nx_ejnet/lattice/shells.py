"""Closed forms for how many nodes lie at each distance, in cycles, Gaussian networks and EJ networks.

The *shell* of radius s holds the nodes that are s hops from node 0. Shells grow as on the infinite grid
until they meet round the back, and then shrink at a steady rate. So a few linear runs describe them all.
"""

from dataclasses import dataclass
from typing import NamedTuple

from nx_ejnet.lattice.network import require_listable


class Run(NamedTuple):
    """Shells of ``constant + slope*s`` nodes, for ``start <= s < stop``. There may be none."""

    start: int
    stop: int
    constant: int
    slope: int = 0

    def nodes(self) -> int:
        """Return the number of nodes in these shells."""
        return self.constant * self._sum_of_powers(0) + self.slope * self._sum_of_powers(1)

    def total_distance(self) -> int:
        """Return the sum of those nodes' distances."""
        return self.constant * self._sum_of_powers(1) + self.slope * self._sum_of_powers(2)

    def _sum_of_powers(self, power: int) -> int:
        """Return the sum of s**power over the run."""
        if self.start >= self.stop:
            return 0
        return _sums_below(self.stop)[power] - _sums_below(self.start)[power]


def _sums_below(n: int) -> tuple[int, int, int]:
    """Return the sums of 1, s and s**2 for ``0 <= s < n``."""
    triangle = n * (n - 1) // 2
    return n, triangle, triangle * (2 * n - 1) // 3


_ORIGIN = Run(0, 1, 1)


@dataclass(frozen=True)
class Shells:
    """Runs that are not empty, from distance 0 to the diameter."""

    runs: tuple[Run, ...]

    @classmethod
    def of_cycle(cls, order: int) -> "Shells":
        """Return two nodes at each distance, until the two ways round meet."""
        pairs = Run(1, (order + 1) // 2, 2)
        return cls._completed([_ORIGIN, pairs], order, meeting=order // 2)

    @classmethod
    def of_gaussian(cls, a: int, b: int) -> "Shells":
        """Return the shells of a + bi, for ``0 <= a <= b``.

        They grow as diamonds until they meet at (a + b)/2, and shrink to nothing at b.
        """
        meeting = (a + b) // 2
        growing = Run(1, (a + b + 1) // 2, 0, slope=4)
        shrinking = Run(meeting + 1, b, 4 * b, slope=-4)
        runs = [_ORIGIN, growing, shrinking]
        if (a + b) % 2 == 0 and a != b:
            runs.append(Run(b, b + 1, 1))  # the centre of the square between four copies of node 0
        return cls._completed(runs, a * a + b * b, meeting)

    @classmethod
    def of_eisenstein(cls, a: int, b: int) -> "Shells":
        """Return the shells of a + b*rho, for ``0 <= a <= b``.

        They grow as hexagons until they meet at (a + b)/2, and shrink to nothing at (a + 2b)/3.
        """
        meeting = (a + b) // 2
        thrice_end = a + 2 * b
        growing = Run(1, (a + b + 1) // 2, 0, slope=6)
        shrinking = Run(meeting + 1, (thrice_end + 2) // 3, 6 * thrice_end, slope=-18)
        runs = [_ORIGIN, growing, shrinking]
        if thrice_end % 3 == 0 and a != b:
            end = thrice_end // 3
            runs.append(Run(end, end + 1, 2))  # the centres of the triangles between three copies of node 0
        return cls._completed(runs, a * a + a * b + b * b, meeting)

    @classmethod
    def _completed(cls, runs: list[Run], order: int, meeting: int) -> "Shells":
        """Add the shell that meets itself, if one does. It holds all nodes that the others leave."""
        left = order - sum(run.nodes() for run in runs)
        runs = [*runs, Run(meeting, meeting + 1, left)]
        return cls(tuple(sorted(run for run in runs if run.nodes())))

    def diameter(self) -> int:
        return self.runs[-1].stop - 1

    def total_distance(self) -> int:
        return sum(run.total_distance() for run in self.runs)

    def distance_distribution(self) -> list[int]:
        require_listable(self.diameter() + 1)
        counts: list[int] = []
        for start, stop, constant, slope in self.runs:
            counts += [constant + slope * s for s in range(start, stop)]
        return counts
