"""`repair_trees`, and its ladder: the trees that are whole, then a mending, and last the fresh answer.

The mending has the first half of the time, in which `most` chooses the numbers to try. If it falls short, the
second half goes to the very search that `broadcast_trees` would make, whose trees are taken only if they are
more. However short the time, one previous tree is mended.
"""

from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Literal, NamedTuple, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal
from nx_ejnet.arrays.traversals import distinct
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import Seed, flag
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.calls.request import requested
from nx_ejnet.errors import InvalidInputError, SearchTimeoutError, counted, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import UNKNOWN, is_instance
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.plans.from_containers import most_steps
from nx_ejnet.plans.names_and_keys import names_of, stand_in, text_of
from nx_ejnet.plans.numbering import NEW, inherited, origins_by
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.plan_reader import read_plan, source_for
from nx_ejnet.plans.tree_results import Trees
from nx_ejnet.trees.broadcast import refuse_none, verified
from nx_ejnet.trees.regrowth import NO_PARENT, PreviousTrees, made_independent, mendings
from nx_ejnet.trees.tree_ladder import TreeFinder, links_of_arcs
from nx_ejnet.verification.checkers import arcs_of, require_oriented
from nx_ejnet.verification.step_links import NO_LINK, links_of_steps, named_links
from nx_ejnet.verification.tree_checks import Arcs, check_trees

_KEPT = "trees that were already right"
_MENDED = "repair"
_START_ANEW = "Call broadcast_trees(graph, root) to start anew."

_MOST_ASSIGNED = 1000  # trees. An assignment takes cubic time and heeds no clock, so more are paired in turn.


def repair_trees(
    graph: Graph,
    trees: GivenPlan,
    k: int | Literal["max"] = "max",
    *,
    independent: bool = False,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Trees:
    """Mend broadcast trees after links or nodes have died or come back, with few changes.

    It seeks the most trees first, and then the fewest nodes with a new parent. Arcs and nodes that are gone
    are dropped, and new nodes are taken in. If there is room for fewer trees than before, those go whose
    loss leaves the least to change, which mostly are damaged ones. A tree that stays, and that the damage
    missed, stays exactly as it was if `k` can be reached so; for independent trees, if a search finds how.

    If nothing is wrong the same trees come back, so this also turns a table into `Trees`. The graph is not
    changed.

    Parameters
    ----------
    graph : graph
        The graph as it is now, read as by `broadcast_trees`.
    trees : Trees, table or list
        The trees of the graph as it was, in any form that `verify_trees` takes. Deleting a vertex of an
        igraph renumbers the others, so a `Trees` and its table follow the vertices' names. A bare number is
        an index into the igraph as it is now.
    k : int or "max"
        How many trees to return. "max" adds new ones where there is room.
    independent : bool
        As for `broadcast_trees`. A `Trees` that is independent stays so in any case, as does its table.
        For completely independent trees, True says that trees which are only independent will do.
    directed : bool
        As for `broadcast_trees`. A `Trees` that was found along one-way arcs implies it, as does its table.
    seed, progress
        As for `broadcast_trees`.
    time_limit : float or None
        As for `broadcast_trees`. If mending has failed by half of it, a fresh search takes over. So "max"
        has as many trees as that finds in about half the time. Reading `trees` is not cut short.

    Returns
    -------
    Trees
        ``marks`` has the number that each tree had, or a new one. ``changed`` has the arcs that it lacked.
        They are few, but not proved to be the fewest.

    Raises
    ------
    NoDecompositionError, SearchTimeoutError
        As for `broadcast_trees`.
    InvalidInputError
        If the root is dead, or most nodes are; if the trees have rates, or are completely independent
        without `independent`; or if an igraph's vertices may have been renumbered, and have no names.
    TooLargeError
        If there are far more trees than the graph has room for.

    See Also
    --------
    broadcast_trees, verify_trees, repair

    Examples
    --------
    >>> G = nx.cycle_graph("abcd")
    >>> trees = [{"b": "a", "c": "b", "d": "c"}]
    >>> G.remove_edge("c", "d")
    >>> mended = ej.repair_trees(G, trees)
    >>> mended.marks, mended.changed
    ([0], [[('a', 'd')]])
    >>> G.add_edge("c", "d")
    >>> ej.repair_trees(G, mended).marks
    [0, 1]
    """
    independent = flag(independent, "independent")
    refuse_none(k)
    with requested(k, directed, seed, time_limit, progress) as request:
        source, _ = source_for(graph, trees)
        plan = read_plan(trees, source, Kind.TREES, name="trees", directed=request.directed)
        if request.k != 1:
            source.require_single_links()
        table = EdgeTable.to_travel(source, directed=plan.directed)
        _require_mendable_kind(plan, independent)
        _require_trees_of(source, plan)
        if is_instance(graph, "igraph", "Graph"):
            _require_same_vertices(source, plan)
        independent |= plan.independent

        given = _GivenTrees.of(table, plan)
        if plan.is_stated and plan.result is None:
            _require_no_misspelt_node(plan)
        finder = TreeFinder(table, given.root, request, independent=independent)
        mender = _Mender(finder, given.parents)
        repaired = mender.trees(request.k) if isinstance(request.k, int) else mender.most_trees()

        marks = inherited(given.marks, repaired.origins)
        by_mark = np.argsort(marks)
        arcs, is_new = given.arcs_for(repaired.parents[by_mark], repaired.origins[by_mark])
        result = Trees(
            table,
            given.root,
            links_of_arcs(table, arcs),
            independent,
            finder.bound,
            finder.bottleneck,
            algorithm=repaired.algorithm,
            _marks=sorted(marks),
            _is_new=is_new,
        )
        return verified(result)


def _require_mendable_kind(plan: Plan, independent: bool) -> None:
    """Refuse trees whose claim a repair would lose."""
    require_oriented(plan)
    if plan.has_rates:
        raise InvalidInputError(
            "The trees have rates, so they may share links, and a change in the graph may change their rate. "
            "Call broadcast_trees(graph, root, capacity=...) again."
        )
    if plan.completely_independent and not independent:
        raise InvalidInputError(
            "The trees are completely independent, and a repair would not keep them so. Call "
            "completely_independent_trees again or, if trees that are independent from the root will do, "
            "pass independent=True."
        )


def _count_nodes(plan: Plan) -> tuple[int, int]:
    """Return how many of the trees' nodes the graph has, and how many it lacks."""
    _, tails, heads = plan.steps()
    ends = np.append(tails, heads)
    known = distinct(ends[ends != UNKNOWN])
    return len(known), len(_strangers(plan))


def _strangers(plan: Plan) -> set[str]:
    """Return the text of each node of the trees that the graph lacks."""
    return {text_of(label) for tree in plan.parts for label in tree.strangers}


def _require_trees_of(source: Source, plan: Plan) -> None:
    """Refuse what can hardly have been spanning trees of this graph."""
    trees, _, _ = plan.steps()
    gaps = len(plan.parts) * len(source.labels) - len(trees)
    cure = f"There are {len(plan.parts):,} trees. In a table, the rows of a tree have one number in 'tree'."
    limits.require(gaps, most_steps(source), of="nodes that the trees leave out", cure=cure)

    known, unknown = _count_nodes(plan)
    if unknown > known:
        example = next(label for tree in plan.parts for label in tree.strangers)
        raise InvalidInputError(
            f"The graph lacks {unknown:,} of the trees' {known + unknown:,} nodes, such as {shown(example)}. "
            "Spell the nodes as the graph does, or call broadcast_trees(graph, root) to start anew."
        )


def _require_no_misspelt_node(plan: Plan) -> None:
    """Refuse a table with a node that the graph lacks, unless it died: then every tree has a row into it."""
    strangers = _strangers(plan)
    if not strangers:
        return
    for tree in plan.parts:
        children = tree.labels[len(tree.tails) :]
        doubtful = strangers.difference(map(text_of, children))
        if doubtful:
            raise InvalidInputError(
                f"The table has {shown(min(doubtful))}, which is no node of the graph, and no target in "
                f"tree {tree.mark}. If it is misspelt, mend that. If it is dead, keep all its rows or none."
            )


def _require_same_vertices(source: Source, plan: Plan) -> None:
    """Refuse a `Trees`, or its table, whose root an igraph may have renumbered."""
    trees, tails, heads = plan.steps()
    if not plan.is_stated or not len(trees):
        return
    if plan.by_name:
        names = names_of(source.labels, source.node_names)
        roots = distinct(tails[~np.isin(tails, heads) & (tails != UNKNOWN)])
        if all(names[root] != stand_in(root) for root in roots.tolist()):
            return
    before, order = sum(_count_nodes(plan)), len(source.labels)
    if before != order:
        raise InvalidInputError(
            f"The trees were made for {counted(before, 'node')}, and this igraph has {order:,}. "
            "Deleting a vertex renumbers the others, so give each a name of its own before broadcast_trees: "
            '`g.vs["name"] = [str(v) for v in range(g.vcount())]`. If no index changed, pass trees.parents.'
        )


@dataclass(frozen=True, eq=False)
class _GivenTrees:
    """The caller's trees, on the graph as it is now. Each array is (trees, order), in the order of marks."""

    table: EdgeTable
    root: int
    marks: list[int]
    parents: Array  # NO_PARENT if the tree lacks the node, or the parent or the keyed link is gone
    named: Array  # which of the table's arcs the step's key names, or NO_LINK

    @classmethod
    def of(cls, table: EdgeTable, plan: Plan) -> Self:
        """Read a plan."""
        if not plan.parts:
            raise InvalidInputError(f"trees is empty, so there is no root and nothing to mend. {_START_ANEW}")
        root = _root(table, plan)
        steps = arcs_of(plan)
        named_arcs = named_links(table.one_way(), plan)
        is_live = (steps.tails != UNKNOWN) & (steps.heads != UNKNOWN) & ~named_arcs.is_lost

        places = steps.trees[is_live], steps.heads[is_live]
        parents = np.full((len(plan.parts), table.order), NO_PARENT)
        parents[places] = steps.tails[is_live]
        named = np.full(parents.shape, NO_LINK)
        named[places] = named_arcs.links[is_live]
        return cls(table, root, plan.marks, parents, named)

    def arcs_for(self, parents: Array, origins: Array) -> tuple[Array, Array]:
        """Return an arc of the table for each step of some spanning trees, and whether the step is new.

        `origins` has the tree that each comes from, or `NEW`. A step that stays keeps its parallel link.
        """
        order = self.table.order
        is_kept = (parents == self.parents[origins]) & (origins >= 0)[:, None]
        wishes = np.where(is_kept, self.named[origins], NO_LINK).ravel()
        children = np.tile(np.arange(order), len(parents))
        arcs = links_of_steps(self.table.one_way(), parents.ravel(), children, wishes)

        is_moved = (wishes != NO_LINK) & (wishes != arcs)
        is_new = ~is_kept | is_moved.reshape(parents.shape)
        is_new[:, self.root] = False
        return arcs.reshape(parents.shape), is_new


def _root(table: EdgeTable, plan: Plan) -> int:
    """Return the node to which no tree gives a parent. If rows are missing, that with the most children."""
    if plan.root == UNKNOWN:
        raise _dead_root(plan.result._table.in_words(plan.result._root))
    if plan.root is not None:
        return plan.root
    steps = arcs_of(plan)
    children = np.bincount(steps.tails[steps.tails != UNKNOWN], minlength=table.order)
    children[steps.heads[steps.heads != UNKNOWN]] = 0
    if children.any():
        return int(children.argmax())

    # A dead root is a label that the graph lacks, and that is no child. As text, any label fits in a set.
    heads = (tree.labels[len(tree.tails) :] for tree in plan.parts)
    below = {shown(label) for labels in heads for label in labels}
    for label in (label for tree in plan.parts for label in tree.strangers):
        if shown(label) not in below:
            raise _dead_root(shown(label))
    if table.order == 1 and not len(steps.tails):
        return 0
    raise InvalidInputError(
        f"The trees have no common root: a node with children and no parent. {_START_ANEW}"
    )


def _dead_root(root: str) -> InvalidInputError:
    return InvalidInputError(
        f"The trees start from {root}, which is not a node of the graph, and a repair cannot move "
        "the root. Call broadcast_trees(graph, root) with another."
    )


class _Repaired(NamedTuple):
    """Spanning trees, and the previous tree that each comes from."""

    parents: Array  # (trees, order)
    origins: Array  # (trees,)
    algorithm: str


class _Mender:
    """Repairs trees that had these `parents`. The `finder` keeps the bound, and gives the fresh answer."""

    def __init__(self, finder: TreeFinder, parents: Array) -> None:
        self.finder = finder
        self.parents = parents
        self.previous = PreviousTrees.of(finder.graph, parents)
        self.clock = finder.request.clock

    def trees(self, k: int) -> _Repaired:
        """Return `k` trees, or raise `NoDecompositionError`."""
        whole = self._whole_trees()
        if k <= len(whole.origins):
            return _Repaired(whole.parents[:k], whole.origins[:k], _KEPT)
        self.finder.require_reach()
        mended = None
        with self.clock.for_seconds(self.clock.left / 2):
            mended = self._mended(k)
        return mended or self._aligned(self.finder.trees(k))

    def most_trees(self) -> _Repaired:
        """Return as many trees as time allows, and at least one, or raise `NoDecompositionError`."""
        finder = self.finder
        best = self._whole_trees()
        finder.require_reach()
        with self.clock.for_seconds(self.clock.left / 2):
            best = finder.most_by(self._mended, best, len(best.origins))
        if len(best.origins) == finder.bound:
            return best
        fresh = finder.most_trees()
        if len(fresh) > max(len(best.origins), 1):
            return self._aligned(fresh)
        return best if len(best.origins) else self._one_tree()

    def _one_tree(self) -> _Repaired:
        """Return the least damaged tree, grown back. That is one pass, and so needs no clock."""
        least_damaged = int(self.previous.orphans.argmin())
        budget = Budget(Clock(), "mending one tree")
        previous = self.previous.only([least_damaged])
        tree = next(mendings(previous, 1, self._rng(), budget))
        return _Repaired(tree.parents, np.array([least_damaged]), _MENDED)

    def _rng(self) -> Random:
        """Return the same random numbers for each number of trees, whichever were tried before."""
        return Random(self.finder.request.seed)

    def _whole_trees(self) -> _Repaired:
        """Return the trees that the damage missed. That takes no search, and so no clock."""
        origins = np.flatnonzero(self.previous.is_whole)[: self.finder.bound]  # a lone root has only one tree
        if self._has_crossings:
            origins = origins[:1]
        return _Repaired(self.finder.graph.parents_by(self.previous.arcs[origins]), origins, _KEPT)

    def _mended(self, k: int) -> _Repaired | None:
        """Return the closest `k` trees that time allows, or None if mending gives up or finds a cut."""
        if k > len(self.parents):
            extended = self._extended_by_formula(k)
            if extended:
                return extended
            self.finder.seek_narrow_cut()  # a new tree is a search, which should not run into one
        if k > self.finder.bound:
            return None
        budget = Budget(self.clock, f"mending {k} trees")
        best = None
        try:
            with self.finder.noting_cuts():
                for mended in mendings(self._disjoint, k, self._rng(), budget):
                    origins = mended.kept + [NEW] * (k - len(mended.kept))
                    best = _Repaired(mended.parents, np.array(origins), _MENDED)
        except SearchTimeoutError:
            if not best:
                raise
        return best

    def _extended_by_formula(self, k: int) -> _Repaired | None:
        """Return the formula's trees if all the previous ones are among them. A search might miss those."""
        if not (self.previous.is_whole.all() and self.finder.has_formula(k)):
            return None
        fresh = self._aligned(self.finder.trees(k))
        is_old = fresh.origins != NEW
        before = self.finder.graph.parents_by(self.previous.arcs[fresh.origins[is_old]])
        return fresh if are_equal(fresh.parents[is_old], before) else None

    @cached_property
    def _has_crossings(self) -> bool:
        """Whether the trees are to be independent, and their rooted pieces are not."""
        graph = self.finder.graph
        leaves_root = self.previous.is_rooted.sum(axis=1) > 1
        if not graph.independent or not leaves_root.any():
            return False
        # All other nodes hang from the root here. The checker then has spanning trees, and no more crossings.
        arcs = Arcs.of(graph.parents_by(self.previous.rooted_arcs[leaves_root]), graph.root)
        union = EdgeTable.bare(graph.order, arcs.tails, arcs.heads, directed=True)
        return not check_trees(union, arcs, graph.root, independent=True, may_share=True)

    @cached_property
    def _disjoint(self) -> PreviousTrees:
        """The previous trees, less any arcs that keep them from being as disjoint as they are to be."""
        if not self._has_crossings:
            return self.previous
        return made_independent(self.previous, self._rng(), Budget(self.clock, "crossings"))

    def _aligned(self, links: Array) -> _Repaired:
        """Return the finder's fresh trees, each in the place of the previous one that is most like it."""
        table, root = self.finder.table, self.finder.root
        parents = np.full(links.shape, root)
        nodes = np.delete(np.arange(table.order), root)
        entering = links[:, nodes]
        parents[:, nodes] = table.u[entering] + table.v[entering] - nodes  # the other end
        return _Repaired(parents, _origins(parents, self.parents), self.finder.algorithm)


def _origins(fresh: Array, previous: Array) -> Array:
    """Return a previous tree for each fresh one, or `NEW`, so that most parents are the same."""
    pairs = min(len(fresh), len(previous))
    if pairs <= _MOST_ASSIGNED:
        in_common = [(tree == previous).sum(axis=1) for tree in fresh]
        return origins_by(np.array(in_common))
    origins = np.full(len(fresh), NEW)
    origins[:pairs] = np.arange(pairs)
    return origins
