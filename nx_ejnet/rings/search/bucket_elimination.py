"""Bucket elimination: a dynamic programme that settles graphs of low treewidth, however large they are.

Eliminating a node joins its neighbours to one another. Those neighbours are its *boundary*: all that
separates it, and the nodes eliminated into it, from the rest. The node and its boundary are a *bag* of a tree
decomposition. The ordering is the greedy min-fill one, which takes the node that adds the fewest edges. Ties
go by a sweep across the graph, so that where the graph repeats itself the ordering does too.

Each edge begins as a subgraph of its own, with a table of the ways to colour it. The *bucket* of a node holds
the subgraphs that it is the first to go of. Eliminating it joins them into one, which goes into a later
bucket. An empty table proves that there is no solution. Otherwise the last table has a row, which is traced
back to the colours of the edges.

Paths are never joined at the last node, the *root*, and no cycle may close elsewhere, so each colour
ends as one cycle. For the longest cycle, nodes may be *skipped*. No node is then sure to be on the
cycle, so there is no root, and the cycle may close anywhere.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, inverse
from nx_ejnet.arrays.traversals import degrees, distinct, pair_codes, sweep_order
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, ImpossibleError, Instance
from nx_ejnet.rings.search.state_tables import Choice, Join, Operand, Table, Tables, TooWideError

# Tables grow exponentially in the boundary and in the colours, of which `FREE` is one. So boundaries may have
# 12 nodes for one cycle, and 8 for two.
_PLACES_TIMES_COLOURS = 24
_CREDIT = 400  # steps for each node eliminated, so that the programme keeps its turn while joins are cheap
_REFUTED = "an exhaustive search, one node at a time, rules out every choice"


_SAMPLE = 2_000  # nodes of a large graph that are tried first, since a wide patch would show only at the end

_Boundaries: TypeAlias = dict[int, set[int]]  # by node, in order of elimination
_Score: TypeAlias = tuple[int, int, int, int]  # fill, degree, rank in the sweep, node: the least goes first


def solve(
    instance: Instance, budget: Budget, optional: Sequence[int] = (), skips: range | None = None
) -> Work[Array | None]:
    """Return the colours, or None if the graph is too wide. Raise if there is no solution.

    With `skips`, the one cycle leaves out as few of the `optional` nodes as it can, within that
    range. The lower half of a split node stands for both.
    """
    lower, upper = instance.split_nodes
    u, v = np.append(instance.u, lower), np.append(instance.v, upper)
    width = _PLACES_TIMES_COLOURS // (instance.k + 1)
    boundaries = yield from _min_fill_ordering(instance.order, u, v, width, budget)
    if boundaries is None:
        return None
    try:
        whole = yield from _Buckets(instance, boundaries, optional, skips, budget).eliminate_all()
    except TooWideError:
        return None
    return _traced_back(instance, whole)


def _min_fill_ordering(
    order: int, u: Array, v: Array, width: int, budget: Budget
) -> Work[_Boundaries | None]:
    """Return each node's boundary, or None if one would have more than `width` nodes."""
    if len(distinct(pair_codes(order, u, v))) > width * order:
        return None

    # The sweep leaves out hubs, which would put every node next to every other.
    is_small = degrees(order, u, v) <= width
    kept = is_small[u] & is_small[v]
    sweep_rank = inverse(sweep_order(order, u[kept], v[kept]))

    if order > 5 * _SAMPLE:
        rank_from_end = order - 1 - sweep_rank
        first, second = rank_from_end[u], rank_from_end[v]
        inside = np.maximum(first, second) < _SAMPLE
        sample = yield from _min_fill_ordering(_SAMPLE, first[inside], second[inside], width, budget)
        if sample is None:
            return None
    return (yield from _eliminate_greedily(u, v, sweep_rank.tolist(), width, budget))


def _eliminate_greedily(
    u: Array, v: Array, sweep_rank: list[int], width: int, budget: Budget
) -> Work[_Boundaries | None]:
    order = len(sweep_rank)
    neighbours: list[set[int]] = [set() for _ in range(order)]
    for chunk in chunks(len(u)):
        for first, second in zip(u[chunk].tolist(), v[chunk].tolist(), strict=True):
            neighbours[first].add(second)
            neighbours[second].add(first)
        budget.spend(chunk.stop - chunk.start)
        yield

    # The heap keeps old scores too. One counts only if it is still its node's.
    scores: list[_Score | None] = [None] * order
    heap: list[_Score] = []

    def rescore(node: int) -> None:
        boundary = neighbours[node]
        scores[node] = None
        if len(boundary) <= width:
            fill = sum([len(boundary - neighbours[other]) - 1 for other in boundary])
            scores[node] = score = fill, len(boundary), sweep_rank[node], node
            heapq.heappush(heap, score)
            budget.spend(2 + len(boundary))

    for node in range(order):
        rescore(node)
        yield

    boundaries = {}
    while heap:
        score = heapq.heappop(heap)
        node = score[-1]
        if scores[node] != score:
            continue
        scores[node] = None
        boundaries[node] = neighbours[node]
        for changed in _join_neighbours(neighbours, node):
            rescore(changed)
        yield
    return boundaries if len(boundaries) == order else None


def _join_neighbours(neighbours: list[set[int]], node: int) -> set[int]:
    """Take a node out of the graph, and return the nodes whose scores that changes."""
    boundary = neighbours[node]
    changed = set(boundary)
    for first in boundary:
        neighbours[first].remove(node)
    for first in boundary:
        for second in boundary - neighbours[first] - {first}:
            changed |= neighbours[first] & neighbours[second]
            neighbours[first].add(second)
            neighbours[second].add(first)
    return changed


class _Subgraph(NamedTuple):
    """Some edges whose inner nodes have been eliminated, and how they came together."""

    table: Table
    edge_counts: dict[int, int]  # at each node that is left, place by place, whether coloured or free
    optional_nodes: int = 0  # how many it holds that may be skipped
    edge: int | None = None  # if it is one edge
    children: Sequence["_Subgraph"] = ()  # if it is a join
    choices: Sequence[Choice] = ()  # for each row of the table, a row of each child's


class _Buckets:
    """The subgraphs that wait for each node to be eliminated."""

    def __init__(
        self,
        instance: Instance,
        boundaries: _Boundaries,
        optional: Sequence[int],
        skips: range | None,
        budget: Budget,
    ) -> None:
        self.instance = instance
        self.boundaries = boundaries
        self.optional_nodes = len(optional)
        self.skips = skips
        self.budget = budget
        self.tables = Tables(instance.k, budget, skips)
        self.rank = {node: rank for rank, node in enumerate(boundaries)}.__getitem__
        self.root = None if skips else next(reversed(boundaries))
        self.needs = instance.needs.tolist()
        # The loop of an optional node counts among its edges, and so gives it more to spare.
        is_optional = np.isin(instance.whole_nodes, optional)
        self.is_optional = is_optional.tolist()
        self.spare = (instance.spare + instance.needs * is_optional).tolist()

    def eliminate_all(self) -> Work[_Subgraph]:
        """Return the whole graph as one subgraph, or raise `ImpossibleError`."""
        if min(self.spare) < 0:
            raise ImpossibleError(_REFUTED)
        buckets = defaultdict(list)
        for leaf in self._leaves():
            buckets[min(leaf.edge_counts, key=self.rank)].append(leaf)
            self.budget.spend(3)

        nodes = [node for node in self.boundaries if node != self.root]
        last = nodes[-1] if self.root is None else self.root
        for node in nodes:
            boundary = sorted(self.boundaries[node], key=self.rank)
            if not boundary and node != last:  # the graph is disconnected
                raise ImpossibleError(_REFUTED)
            joined = yield from self._joined([node, *boundary], buckets.pop(node, []))
            if boundary:
                buckets[boundary[0]].append(joined)
            self.budget.credit(_CREDIT)
            yield
        if len(buckets[last]) > 1:  # the root is a cut node
            raise ImpossibleError(_REFUTED)
        return joined

    def _leaves(self) -> Iterator[_Subgraph]:
        """Yield each edge, each split node and each optional node as a subgraph.

        A node is skipped by taking a loop, which counts as two edges there, or as one at each half.
        """
        instance, tables = self.instance, self.tables
        edges = zip(instance.u.tolist(), instance.v.tolist(), strict=True)
        for edge, (u, v) in enumerate(edges):
            may_be_free = self.spare[u] > 0 and self.spare[v] > 0
            table = tables.optional_edge if may_be_free else tables.needed_edge
            ends = sorted((u, v), key=self.rank)
            yield _Subgraph(table, dict.fromkeys(ends, 1), edge=edge)
        for node, other_half in enumerate(instance.other_half.tolist()):
            halves = sorted((node, other_half), key=self.rank)
            if node < other_half and self.is_optional[node]:
                yield _Subgraph(tables.optional_split_node, dict.fromkeys(halves, 1), optional_nodes=1)
            elif node < other_half:
                yield _Subgraph(tables.split_node, dict.fromkeys(halves, 0))
            elif node == other_half and self.is_optional[node]:
                yield _Subgraph(tables.optional_node, {node: 2}, optional_nodes=1)

    def _place_in_join(self, child: _Subgraph) -> tuple[int, list[int]]:
        """Order subgraphs: small tables first, and always alike, so that a join that recurs is recognised."""
        ranks = [self.rank(node) for node in child.edge_counts]
        return len(ranks), ranks

    def _joined(self, bag: list[int], children: list[_Subgraph]) -> Work[_Subgraph]:
        """Join the subgraphs at the first node of a bag, and forget that node."""
        children.sort(key=self._place_in_join)
        edge_counts: Counter[int] = Counter()
        operands = []
        for child in children:
            edge_counts.update(child.edge_counts)
            places = tuple(map(bag.index, child.edge_counts))
            # A node may have left no more of its edges free than it can spare.
            least_totals = [max(edge_counts[node] - self.spare[node], 0) for node in child.edge_counts]
            operands.append(Operand(child.table, places, tuple(least_totals)))

        optional_inside = sum(child.optional_nodes for child in children)
        optional_outside = self.optional_nodes - optional_inside
        fewest_skips = max(self.skips.start - optional_outside, 0) if self.skips else 0
        needs = tuple([self.needs[node] for node in bag])
        join = Join(tuple(operands), needs, bag[-1] == self.root, fewest_skips)

        table, choices = yield from self.tables.joined(join)
        if not choices:
            raise ImpossibleError(_REFUTED)
        self.budget.spend(10 * len(children))
        counts_left = {node: edge_counts[node] for node in bag[1:]}
        return _Subgraph(table, counts_left, optional_inside, children=children, choices=choices)


def _traced_back(instance: Instance, whole: _Subgraph) -> Array:
    """Follow the first row of the whole graph down to the edges, whose row numbers are their colours."""
    colours = np.full(len(instance.u), FREE)
    waiting = [(whole, 0)]
    while waiting:
        subgraph, row = waiting.pop()
        if subgraph.children:
            waiting += zip(subgraph.children, subgraph.choices[row], strict=True)
        elif subgraph.edge is not None and row < instance.k:
            colours[subgraph.edge] = row
    return colours
