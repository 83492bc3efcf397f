"""The narrowest cut between a root and any other node, by maximum flows in exact integers.

Each node is the *sink* once, and then joins the sources, as in Hao and Orlin's algorithm. A cut is met
when the first node behind it is the sink. The flow to earlier sinks stays in place: it begins and ends at
sources, so it takes nothing from any cut. Both keep most augmenting paths short. So does taking
the sinks depth first: by breadth, they would alternate between the two ends of a chain of groups, and the
flow would have to turn round each time. scipy's flows would start afresh for each sink, and in 32 bits.
"""

from collections.abc import Collection, Iterator
from itertools import pairwise

from nx_ejnet.arrays import Array, chunks, integers
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import adjacency


def behind_narrowest_cut(
    order: int, tails: Array, heads: Array, widths: Array, root: int, enough: int, budget: Budget
) -> list[int]:
    """Return the nodes behind the narrowest cut, or none if it is wide `enough`. Arcs lead to every node."""
    budget.spend(500)
    residual = _Residual(order, tails, heads, widths, budget)
    behind = []
    for source, sink in pairwise(_depth_first(order, tails, heads, root)):
        residual.is_source[source] = True
        flow, reached = residual.draw(sink, enough)
        if flow < enough:
            behind, enough = reached, flow
    return behind


def _depth_first(order: int, tails: Array, heads: Array, root: int) -> Iterator[int]:
    """Yield the nodes in preorder. scipy's search takes time that is quadratic in the degree of a hub."""
    arcs = adjacency(order, tails, heads)
    successors, starts = integers(arcs.indices), integers(arcs.indptr)
    is_seen = [False] * order
    stack = [root]
    while stack:
        node = stack.pop()
        if not is_seen[node]:
            is_seen[node] = True
            yield node
            stack += reversed(successors[starts[node] : starts[node + 1]])


class _Residual:
    """The room that the flows so far have left on each arc."""

    def __init__(self, order: int, tails: Array, heads: Array, widths: Array, budget: Budget) -> None:
        self.budget = budget
        self.is_source = [False] * order
        self.room: list[dict[int, int]] = [{} for _ in range(order)]  # by head, and then by tail
        for chunk in chunks(len(tails)):
            budget.spend(chunk.stop - chunk.start)
            columns = (column[chunk].tolist() for column in (tails, heads, widths))
            for tail, head, width in zip(*columns, strict=True):
                self.room[head][tail] = self.room[head].get(tail, 0) + width
                self.room[tail].setdefault(head, 0)

    def draw(self, sink: int, wanted: int) -> tuple[int, list[int]]:
        """Return how much flow comes to the sink and, if that is too little, the nodes behind a full cut.

        Wide arcs are used first, which is *capacity scaling*. Otherwise, where capacities are noisy, each
        path would fill just one more arc, and there would be about as many paths as arcs.
        """
        flow, least_room = 0, wanted
        while flow < wanted:
            more, reached = self._draw_once(sink, wanted - flow, least_room)
            flow += more
            if not more:
                widest = self._widest_into(reached)
                if not widest:
                    return flow, list(reached)
                least_room = (widest + 1) // 2
        return flow, []

    def _draw_once(self, sink: int, wanted: int, least_room: int) -> tuple[int, dict[int, int]]:
        """Bring flow from the nearest sources, by one breadth-first search backwards over wide enough arcs.

        Return how much, and the next node towards the sink from each that the search reached.
        """
        onward = {sink: sink}
        level = [sink]
        drawn = 0
        while level and not drawn:
            heads, level = level, []
            self.budget.spend(sum(2 + len(self.room[head]) // 8 for head in heads))
            for head in heads:
                for tail, room in self.room[head].items():
                    if room < least_room or tail in onward:
                        continue
                    if not self.is_source[tail]:
                        onward[tail] = head
                        level.append(tail)
                        continue
                    sent = self._send([tail, head], onward, wanted - drawn)
                    drawn += sent
                    if sent < room:  # the way on from this head is full
                        break
        return drawn, onward

    def _widest_into(self, nodes: Collection[int]) -> int:
        """Return the most room on any arc that enters a set of nodes."""
        arcs = (arc for head in nodes for arc in self.room[head].items())
        return max(room for tail, room in arcs if tail not in nodes)

    def _send(self, path: list[int], onward: dict[int, int], wanted: int) -> int:
        """Lead a path on to the sink, send as much along it as fits and is wanted, and return that."""
        while onward[path[-1]] != path[-1]:
            path.append(onward[path[-1]])
        self.budget.spend(2 + len(path))
        sent = min(wanted, *(self.room[head][tail] for tail, head in pairwise(path)))
        for tail, head in pairwise(path):
            self.room[head][tail] -= sent
            self.room[tail][head] += sent
        return sent
