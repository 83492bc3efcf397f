"""The exact way to complete arc-disjoint trees, after Lovász's proof of Edmonds' branching theorem.

Partial trees can be completed if and only if each set of nodes has a free lane into it for each tree that
has none of its nodes. By Menger's theorem that is so if, for each node, the free lanes hold disjoint paths
to it from all the trees. Call such a node *served*.

- If a node is not served, a set around it has too few free lanes. Either the graph has fewer than k lanes
  into that set, or some tree enters it twice and can give one back. Pruning leaves served nodes served: a
  tree that is pruned out of a set has freed the lane by which it entered.
- Once all are served, a tree may take any arc whose head stays served, since only the sets that hold the
  head lose a lane. Lovász showed that a tree which does not span always has such an arc. Growth never adds
  to a set's spare lanes, so an arc that is refused once is refused for good. The greedy growth, with this
  one test added, therefore completes the trees.

That takes a flow for each arc. If a tree lacks a large region, it is quicker to start again, and
`route` all the trees into that region before they grow.
"""

from collections.abc import Container
from random import Random

from nx_ejnet.trees.search.bounds import require_paths
from nx_ejnet.trees.search.flow import Flow
from nx_ejnet.trees.search.forest import MISSING, Forest, Place
from nx_ejnet.trees.search.growth import grow

# Hops, rounded down, so the first four prunings take no more than they must. More makes a repair change more.
_FIRST_REACH = 1 / 16


def complete(forest: Forest, rng: Random) -> None:
    """Make all the trees span, or raise `BottleneckError`."""
    # No set with too few lanes holds a served node, so the flows may start at those, and stay short.
    served: set[int] = set()
    for node in sorted({node for _, node in forest.empty_places()}):
        _make_room(forest, node, served)
        served.add(node)

    def starves_others(tree: int, arc: int) -> bool:
        forest.attach(tree, arc)
        # No set that holds the tail has lost a lane, so the flow may start there.
        starved = Flow(forest, forest.heads[arc], {forest.tails[arc]}).starved_set()
        forest.detach(tree, arc)
        return starved is not None

    forest.lift_ceiling()
    grow(forest, forest.empty_places(), rng, starves_others)


def route(forest: Forest, node: int) -> None:
    """Lead all the trees to a node, which gives each a way through every cut before it.

    Raise `BottleneckError` if the graph has too few paths to that node.
    """
    for tree, arc in _make_room(forest, node).moves():
        if forest.depths[tree][forest.heads[arc]] == MISSING:
            forest.attach(tree, arc)


def _make_room(forest: Forest, node: int, served: Container[int] = ()) -> Flow:
    """Prune the trees until a node is served, and return the paths that serve it.

    One pruning may only move the starved set a hop nearer to the root. So each cuts higher than the last.
    """
    reach = _FIRST_REACH
    while True:
        flow = Flow(forest, node, served)
        starved = flow.starved_set()
        if starved is None:
            return flow
        if not free_a_lane(forest, starved, int(reach)):  # then it has fewer than k lanes, and this raises
            require_paths(forest.graph, node, forest.k, forest.budget)
        reach = min(2 * reach, forest.graph.order)


def free_a_lane(forest: Forest, nodes: set[int], reach: int = 0) -> bool:
    """Prune a tree that enters a set more than once, `reach` hops above an entry. Return whether one does."""
    entries = _extra_entries(forest, nodes)
    if not entries:
        return False
    if forest.spared.issuperset(tree for tree, _ in entries):  # then no completion spares them all
        forest.spared.clear()
    entries = [(tree, node) for tree, node in entries if tree not in forest.spared]
    tree, node = max(entries, key=lambda place: forest.depths[place[0]][place[1]])
    for _ in range(min(reach, forest.depths[tree][node] - 1)):
        node = forest.parents[tree][node]

    branch = list(forest.branch(tree, node))
    forest.budget.spend(len(branch))
    for move in branch:
        forest.detach(*move)
    return True


def _extra_entries(forest: Forest, nodes: set[int]) -> list[Place]:
    """Return the places at which trees enter a set of nodes, but for the shallowest of each tree."""
    extra = []
    for tree in range(forest.k):
        forest.budget.spend(1 + len(nodes) // 4)
        depths = forest.depths[tree]
        parents = forest.parents[tree]
        entries = [node for node in nodes if depths[node] != MISSING and parents[node] not in nodes]
        entries.sort(key=lambda node: (depths[node], node))
        extra += [(tree, node) for node in entries[1:]]
    return extra
