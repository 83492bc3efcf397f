"""Check spanning trees, given as arrays of nodes: arc-disjoint, independent or completely independent.

Two trees are *independent* if their paths from the root to each node do not meet on the way. That is a range
search. Number a tree's nodes depth first, and each subtree is an interval of numbers. With two trees, each
node is a point in the plane, and the nodes below x in both fill a rectangle that has x at its corner. The
paths to a node meet at x just if it lies in that rectangle. So no path need be walked, however deep it is.
Many independent trees pass a simpler test, `_are_opposed`, which takes a tenth of the time.

Trees are *completely independent* if the paths between any two nodes, one in each tree, share no edge and no
other node. A node is *inner* in a tree where it has two edges or more, and only there does a path pass
through it. So it is enough that the trees share no edge, and no node is inner in two (Hasunuma). It is also
needed: a node that is inner in two trees splits the others in each of them, and some pair is split by both.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import CHUNK, Array, chunks, inverse
from nx_ejnet.arrays.traversals import adjacency, components, degrees, distinct, matched, pair_codes
from nx_ejnet.calls.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.graphs.edge_table import EdgeTable

_NO_TREE = -1


class Arcs(NamedTuple):
    """The arcs of all the trees, one tree after the other. There may be as many trees as links."""

    numbers: Sequence[int]  # what each tree is called
    trees: Array  # (arcs,) indices into `numbers`
    tails: Array  # (arcs,)
    heads: Array  # (arcs,)

    @classmethod
    def of(cls, parents: Array, root: int) -> "Arcs":
        """List the arcs of a (trees, order) array of parents."""
        count, order = parents.shape
        heads = np.delete(np.arange(order), root)
        trees = np.repeat(np.arange(count), len(heads))
        return cls(range(count), trees, parents[:, heads].ravel(), np.tile(heads, count))

    def in_tree(self, tree: int) -> tuple[Array, Array]:
        """Return the tails and the heads of one tree."""
        start, stop = np.searchsorted(self.trees, [tree, tree + 1])
        return self.tails[start:stop], self.heads[start:stop]


def check_trees(
    table: EdgeTable, arcs: Arcs, root: int, *, independent: bool, may_share: bool = False
) -> Report:
    """Check that trees span the graph from a root, and share no arc or, if `independent`, no inner node.

    Trees with rates `may_share` arcs. Their loads are checked elsewhere.
    """
    kind = "independent spanning tree" if independent else "arc-disjoint spanning tree"
    trees = counted(len(arcs.numbers), "spanning tree" if may_share else kind)
    claim = f"{trees} from {shown(table.labels[root])}, on {counted(table.order, 'node')}"

    misshapen = _misshapen(table.order, arcs, root)
    shapes = (_shape_problems(table, arcs, tree, root) for tree in misshapen.tolist())
    problems = chain(chain.from_iterable(shapes), _arc_problems(table, arcs, independent, may_share))
    report = report_on(problems, claim)
    if report and independent:
        return report_on(_meetings(table, arcs, root), claim)
    return report


def check_completely_independent(table: EdgeTable, arcs: Arcs) -> Report:
    """Check that trees span an undirected graph, share no edge, and have no inner node in common.

    An edge may come either way round, so there need be no root. Parallel links count once.
    """
    trees = counted(len(arcs.numbers), "completely independent spanning tree")
    problems = chain(_rootless_shape_problems(table, arcs), _edge_problems(table, arcs))
    report = report_on(problems, f"{trees}, on {counted(table.order, 'node')}")
    # Only now is each tree known to be as large as the graph, so that a pass over the nodes is paid for.
    return report and report_on(_shared_inner_nodes(table, arcs), report._claim)


def require_no_capacity(capacity: object) -> None:
    """Refuse a capacity for trees that are to be independent."""
    if capacity is not None:
        raise InvalidInputError(
            f"capacity is {shown(capacity)}, but independent trees share no link, whatever it carries. "
            "Leave out either capacity or independent."
        )


def _traversal(order: int, tails: Array, heads: Array, root: int) -> tuple[Array, Array]:
    """Return the nodes that some arcs reach from the root outward, and each node's parent."""
    from scipy.sparse.csgraph import breadth_first_order

    return breadth_first_order(adjacency(order, tails, heads), root)


def _misshapen(order: int, arcs: Arcs, root: int) -> Array:
    """Return the trees that do not span. One that does has order - 1 arcs, and they reach every node."""
    sizes = np.bincount(arcs.trees, minlength=len(arcs.numbers))
    is_spanning = sizes == order - 1
    first_arcs = np.cumsum(sizes) - sizes

    # Large trees are taken one by one, to save memory, and small ones many at a time.
    candidates = np.flatnonzero(is_spanning)
    for batch in chunks(len(candidates), size=CHUNK // order + 1):
        trees = candidates[batch]
        rows = first_arcs[trees, None] + np.arange(order - 1)  # (trees, order - 1)
        is_spanning[trees] = _reach_every_node(arcs.tails[rows], arcs.heads[rows], root)
    return np.flatnonzero(~is_spanning)


def _reach_every_node(tails: Array, heads: Array, root: int) -> Array:
    """Return whether each row of order - 1 arcs leads from the root to every node."""
    copies, order = len(tails), tails.shape[1] + 1
    # Each row gets a copy of the nodes, and one search starts above all their roots.
    offsets = order * np.arange(copies)[:, None]
    top = copies * order
    all_tails = np.append(offsets + tails, np.full(copies, top))
    all_heads = np.append(offsets + heads, offsets + root)
    reached, _ = _traversal(top + 1, all_tails, all_heads, top)
    return np.asarray(np.bincount(reached[1:] // order, minlength=copies) == order)


def _shape_problems(table: EdgeTable, arcs: Arcs, tree: int, root: int) -> Iterator[Problem]:
    """Yield what keeps one tree from spanning the graph from this root."""
    name = f"tree {arcs.numbers[tree]}"
    tails, heads = arcs.in_tree(tree)
    parent_counts = np.bincount(heads, minlength=table.order)
    if parent_counts[root]:
        label = table.labels[root]
        yield Problem("wrong-root", label, f"{name} gives a parent to the root, {shown(label)}")
    parent_counts[root] = 1

    faults = [
        ("repeated-node", parent_counts > 1, "has more than one parent"),
        ("missing-node", parent_counts == 0, "has no parent, and is not the root"),
    ]
    if parent_counts.all():
        is_cut_off = np.ones(table.order, dtype=bool)
        reached, _ = _traversal(table.order, tails, heads, root)
        is_cut_off[reached] = False
        faults.append(("unreachable-node", is_cut_off, "has parents that lead round a cycle"))
    for kind, is_wrong, fault in faults:
        for label in table.labelled(np.flatnonzero(is_wrong)[:EACH_KIND]):
            yield Problem(kind, label, f"in {name}, node {shown(label)} {fault}")


def _arc_problems(table: EdgeTable, arcs: Arcs, independent: bool, may_share: bool) -> Iterator[Problem]:
    """Yield the arcs that the graph lacks, and those that more trees take than it has parallel links."""
    offered = _offered(table, independent)
    wanted = arcs.tails * table.order + arcs.heads
    if _is_among(np.sort(wanted), offered):  # the usual case, and much quicker than to name the culprits
        return
    unserved = np.flatnonzero(matched(wanted, offered) < 0)
    exists = np.isin(wanted[unserved], offered)

    faults = [("missing-edge", unserved[~exists], "is not in the graph")]
    if not may_share:
        faults.append(("shared-edge", unserved[exists], "is already used"))
    for kind, wrong, fault in faults:
        for arc in wrong[:EACH_KIND].tolist():
            number = arcs.numbers[arcs.trees[arc]]
            pair = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]]
            yield Problem(kind, pair, f"tree {number} takes the arc {shown(pair)}, which {fault}")


def _offered(table: EdgeTable, independent: bool) -> Array:
    """Return ``tail * order + head`` for each arc of the graph that a tree may take, in ascending order."""
    tails, heads = table.as_arcs()
    codes = tails * table.order + heads
    return distinct(codes) if independent else np.sort(codes)


def _is_among(wanted: Array, offered: Array) -> bool:
    """Return whether one ascending array holds each value at most as often as another."""
    cuts = wanted[CHUNK::CHUNK]  # both are cut at these values, into parts that the cache holds
    wanted_parts = np.split(wanted, np.searchsorted(wanted, cuts))
    offered_parts = np.split(offered, np.searchsorted(offered, cuts))
    for wants, offers in zip(wanted_parts, offered_parts, strict=True):
        earlier_copies = np.arange(len(wants)) - np.searchsorted(wants, wants)
        places = np.searchsorted(offers, wants) + earlier_copies
        if (places >= len(offers)).any() or (offers[places] != wants).any():
            return False
    return True


def _meetings(table: EdgeTable, arcs: Arcs, root: int) -> Iterator[Problem]:
    """Yield a witness for each two spanning trees that are not independent."""
    parents = _renumbered_parents(table.order, arcs, root)
    is_inner = np.zeros(parents.shape, dtype=bool)
    np.put_along_axis(is_inner, parents, True, axis=1)
    is_inner[:, 0] = False

    @cache
    def intervals(tree: int) -> _Intervals:
        return _Intervals.of(*_traversal(table.order, *arcs.in_tree(tree), root))

    for first, second in combinations(range(len(arcs.numbers)), 2):
        may_meet = (is_inner[first] & is_inner[second]).any()
        if not may_meet or _are_opposed(parents[first], parents[second]):
            continue
        nodes = _meeting(intervals(first), intervals(second))
        if nodes:
            end, shared = table.labelled(np.array(nodes))
            trees = f"trees {arcs.numbers[first]} and {arcs.numbers[second]}"
            message = f"in {trees}, the paths to {shown(end)} both pass {shown(shared)}"
            yield Problem("shared-node", (end, shared), message)


def _renumbered_parents(order: int, arcs: Arcs, root: int) -> Array:
    """Return each node's parent in each spanning tree, with the nodes numbered breadth first in tree 0.

    So the root is 0, and neighbours tend to be close in memory. On a large graph that is three times as fast.
    """
    outward, _ = _traversal(order, *arcs.in_tree(0), root)
    number = inverse(outward)
    parents = np.zeros((len(arcs.numbers), order), dtype=number.dtype)
    for tree, row in enumerate(parents):
        tails, heads = arcs.in_tree(tree)
        row[number[heads]] = number[tails]
    return parents


def _are_opposed(first: Array, second: Array) -> bool:
    """Return whether two trees run opposite ways through some order of the nodes: an st-numbering.

    Each is given as every node's parent, and the root is node 0. In such an order, one path to a node comes
    from below and the other from above, so they cannot meet. False proves nothing.
    """
    order = len(first)
    nodes = np.arange(1, order, dtype=first.dtype)
    lower = np.append(first[1:], nodes)
    higher = np.append(nodes, second[1:])
    lower[lower == 0] = order  # the root is both first and last, so it is split in two
    strong = components(order + 1, lower, higher, strong=True)
    return bool(strong.max() == order)  # no two nodes lie on a cycle, so there is a topological order


class _Intervals(NamedTuple):
    """The nodes below x, without x itself, are those whose `number` is above x's and less than its `stop`."""

    number: Array  # (order,)
    stop: Array  # (order,)

    @classmethod
    def of(cls, outward: Array, parents: Array) -> "_Intervals":
        """Read a tree whose nodes are listed from the root outward. Nothing counts as below the root."""
        root, *nodes = outward.tolist()
        parent_of = parents.tolist()
        sizes = [1] * len(parent_of)
        for node in reversed(nodes):
            sizes[parent_of[node]] += sizes[node]

        # A node's interval grows as its children take their shares of the numbers.
        number = [0] * len(parent_of)
        stop = [1] * len(parent_of)
        for node in nodes:
            parent = parent_of[node]
            number[node] = stop[parent]
            stop[node] = number[node] + 1
            stop[parent] += sizes[node]
        stop[root] = 1
        return cls(np.array(number), np.array(stop))

    @property
    def has_below(self) -> Array:
        """For each node, whether any is below it."""
        return self.stop > self.number + 1


def _meeting(first: _Intervals, second: _Intervals) -> tuple[int, int] | None:
    """Return a node, and another that is on the way to it in both trees, or None if there are none.

    This is a range tree, built one level at a time. At each level the first tree's numbers are cut into
    blocks of 1, 2, 4, ..., and the points of each block are sorted by their number in the second tree.
    An interval is the union of at most two blocks of each level, and each of those takes one binary search.
    """
    corners = np.flatnonzero(first.has_below & second.has_below)
    order = len(first.number)
    blocks = first.number
    left = first.number[corners] + 1  # the blocks from left to right - 1 remain to be searched
    right = first.stop[corners]
    while len(corners):
        points = np.append(np.sort(blocks * order + second.number), order * order)
        for block, is_odd_one in (left, left % 2 == 1), (right - 1, right % 2 == 1):
            asked = corners[is_odd_one]
            base = block[is_odd_one] * order
            above = np.searchsorted(points, base + second.number[asked], side="right")
            next_numbers = points[above] - base
            inside = np.flatnonzero(next_numbers < second.stop[asked])
            if len(inside):
                node = inverse(second.number)[next_numbers[inside[0]]]
                return int(node), int(asked[inside[0]])

        blocks = blocks // 2
        left = (left + 1) // 2
        right = right // 2
        is_open = left < right
        corners, left, right = corners[is_open], left[is_open], right[is_open]
    return None


def _rootless_shape_problems(table: EdgeTable, arcs: Arcs) -> Iterator[Problem]:
    """Yield what keeps each tree from spanning the graph: it must join all nodes, with no edge to spare."""
    for tree, number in enumerate(arcs.numbers):
        u, v = arcs.in_tree(tree)
        piece_of = components(table.order, u, v)
        in_largest = piece_of == np.bincount(piece_of).argmax()
        anchor = table.labels[in_largest.argmax()]
        for label in table.labelled(np.flatnonzero(~in_largest)[:EACH_KIND]):
            message = f"tree {number} has no path from {shown(anchor)} to {shown(label)}"
            yield Problem("unreachable-node", label, message)
        if in_largest.all() and len(u) >= table.order:
            edge = _edge_on_cycle(table.order, u, v)
            pair = table.labels[u[edge]], table.labels[v[edge]]
            message = f"tree {number} is no tree: it joins the ends of {shown(pair)} in two ways"
            yield Problem("extra-edge", pair, message)


def _edge_on_cycle(order: int, u: Array, v: Array) -> int:
    """Return the first edge whose ends are joined by those before it. There must be one."""
    from scipy.cluster.hierarchy import DisjointSet

    joined = DisjointSet(range(order))
    edges = enumerate(zip(u.tolist(), v.tolist(), strict=True))
    return next(edge for edge, ends in edges if not joined.merge(*ends))


def _edge_problems(table: EdgeTable, arcs: Arcs) -> Iterator[Problem]:
    """Yield the edges that the graph lacks, and those that an earlier tree has."""
    codes = pair_codes(table.order, arcs.tails, arcs.heads)
    exists = np.isin(codes, pair_codes(table.order, table.u, table.v))
    _, first_arcs, edge_of = np.unique(codes, return_index=True, return_inverse=True)
    owners = arcs.trees[first_arcs[edge_of]]

    for arc in np.flatnonzero(~exists)[:EACH_KIND].tolist():
        pair = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]]
        number = arcs.numbers[arcs.trees[arc]]
        message = f"tree {number} takes the edge {shown(pair)}, which is not in the graph"
        yield Problem("missing-edge", pair, message)
    is_shared = exists & (owners != arcs.trees)
    for arc in np.flatnonzero(is_shared)[:EACH_KIND].tolist():
        pair = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]]
        first, second = arcs.numbers[owners[arc]], arcs.numbers[arcs.trees[arc]]
        yield Problem("shared-edge", pair, f"trees {first} and {second} both take the edge {shown(pair)}")


def _shared_inner_nodes(table: EdgeTable, arcs: Arcs) -> Iterator[Problem]:
    """Yield the nodes that are inner in a tree, and in an earlier one."""
    owners = np.full(table.order, _NO_TREE)
    for tree, number in enumerate(arcs.numbers):
        is_inner = degrees(table.order, *arcs.in_tree(tree)) > 1
        for node in np.flatnonzero(is_inner & (owners != _NO_TREE))[:EACH_KIND].tolist():
            label, earlier = table.labels[node], arcs.numbers[owners[node]]
            message = f"trees {earlier} and {number} both have paths through node {shown(label)}"
            yield Problem("shared-inner-node", label, message)
        owners[is_inner] = tree
