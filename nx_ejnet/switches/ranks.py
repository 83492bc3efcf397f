"""Random access to a walked ring, by prefix sums over its arcs."""

from bisect import bisect_left, bisect_right

import numpy as np

from nx_ejnet.arrays import Array, Integers, chunks, dtype_for, progression
from nx_ejnet.lattice.plane import STEPS
from nx_ejnet.switches.arcs import Circuit


class Ranks:
    """The two maps between a circuit's nodes and their ranks, counted from node 0."""

    def __init__(self, circuit: Circuit) -> None:
        self.lines, self.sizes, self.signs = circuit.lines, circuit.sizes, circuit.signs
        self.by_head = np.argsort(circuit.heads, kind="stable")
        self.heads = circuit.heads[self.by_head]
        # Arc j holds the ranks bounds[j]..bounds[j+1]-1, once the origin is taken off.
        self.bounds = np.append(0, np.cumsum(self.sizes))
        self.origin = 0
        self.origin = self.rank(0)
        # The node at bounds[j] + i is at the point (x[j], y[j]) + signs[j] * (bounds[j] + i) * step.
        dx, dy = STEPS[self.lines.direction]
        x, y = self.lines.point(circuit.heads)
        lead = np.where(self.signs > 0, -self.bounds[:-1], self.bounds[1:] - 1)
        self.x, self.y = x + lead * dx, y + lead * dy

    def locate(self, node: int) -> tuple[int, int]:
        """Return the arc that holds a node, and how far from its head the node is."""
        position, length = self.lines.position(node), self.lines.length
        line_start = position - position % length
        found = bisect_right(self.heads, position) - 1
        if found < 0 or self.heads[found] < line_start:
            # The last arc of a line wraps round to its start.
            found = bisect_left(self.heads, line_start + length) - 1
        return int(self.by_head[found]), (position - int(self.heads[found])) % length

    def rank(self, node: int) -> int:
        """Return the rank of a node."""
        arc, along = self.locate(node)
        place = (
            int(self.bounds[arc]) + along if self.signs[arc] > 0 else int(self.bounds[arc + 1]) - 1 - along
        )
        return (place - self.origin) % self.lines.quotient.order

    def node(self, rank: int) -> int:
        """Return the node of any rank, taken round the ring."""
        place = (rank + self.origin) % self.lines.quotient.order
        arc = bisect_right(self.bounds, place) - 1
        return int(self._at(int(self.x[arc]), int(self.y[arc]), int(self.signs[arc]) * place))

    def nodes(self, ranks: range) -> Array:
        """Return the nodes of an ascending range of ranks."""
        order = self.lines.quotient.order
        result: Array = np.empty(len(ranks), dtype=dtype_for(order))
        places = range(ranks.start + self.origin, ranks.stop + self.origin, ranks.step)
        split = bisect_left(places, order)
        wrapped = range(places[split:].start - order, places.stop - order, places.step)
        for part, out in ((places[:split], result[:split]), (wrapped, result[split:])):
            for chunk in chunks(len(part)):
                out[chunk] = self.at_places(progression(part[chunk]))
        return result

    def at_places(self, places: Array) -> Array:
        """Return the nodes at ascending places, which count from the start of the first arc."""
        first, stop = bisect_right(self.bounds, places[0]) - 1, bisect_right(self.bounds, places[-1])
        counts = np.diff(np.searchsorted(places, self.bounds[first : stop + 1]))
        x, y, signs = (np.repeat(column[first:stop], counts) for column in (self.x, self.y, self.signs))
        return np.asarray(self._at(x, y, signs * places))

    def _at(self, x: Integers, y: Integers, steps: Integers) -> Integers:
        dx, dy = STEPS[self.lines.direction]
        return self.lines.quotient.node(x + steps if dx else x, y + steps if dy else y)
