"""Which links a picture shows together: the rings, tour or trees in marks or in a plan, and routes.

Each is read into a `Colouring`. The slow links of a plan with capacities are told apart too.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, degrees
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex, is_hashable
from nx_ejnet.graphs.marks import Marks, label_of, require_arcs
from nx_ejnet.graphs.source import Listing, Source, lists_arcs
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.plan_reader import read_plan
from nx_ejnet.verification.checkers import arcs_of, require_oriented
from nx_ejnet.verification.ring_checks import as_hamiltonian_path, check_as_given, check_each_alone
from nx_ejnet.verification.step_links import NO_LINK, links_of, links_of_steps
from nx_ejnet.verification.tree_checks import check_completely_independent

_FOR_A_PATH = " A list of nodes must pass them all; to draw a shorter path, pass what longest_path returns."
_IN_NONE = {Kind.RINGS: "no cycle", Kind.TOUR: "unused", Kind.TREES: "no tree"}  # the name of the other links
_KIND_OF_ATTRIBUTE = {"tour": Kind.TOUR, "tree": Kind.TREES}  # as `annotate` names them

_GAP = 1.15  # the least ratio between two kinds of link. Noise of 5% either way makes up to 1.11
_SPREAD = 1.5  # capacities with no gap are parted in the middle, if they span this ratio
_SLOW_NAMES = ("slow", "slowest")


class SlowLinks(NamedTuple):
    """The slow links of one kind."""

    name: str  # in the legend
    links: Array


@dataclass(frozen=True, eq=False)
class Colouring:
    """The links of a graph in *groups*, which are its rings or its trees, or routes.

    Each *use* of a link by a group is one line of the picture. A link in no group has one use too.
    """

    table: EdgeTable
    links: Array  # (uses,)
    groups: Array  # (uses,) an index into marks, or NO_CYCLE
    is_reversed: Array  # (uses,) whether it runs from v to u
    marks: list[Any]
    names: list[str]  # in the legend: of each group, and last of the links in none
    root: int | None = None  # of the trees
    is_one_way: bool = False  # whether the groups run one way even on an undirected graph, as routes do
    has_inner_nodes: bool = False  # whether they are completely independent trees, which have no root
    slow: Sequence[SlowLinks] = ()

    @property
    def are_trees(self) -> bool:
        """Whether the groups are trees."""
        return self.root is not None or self.has_inner_nodes

    @property
    def used_marks(self) -> list[Any]:
        """The marks of the groups that have a link."""
        return [self.marks[group] for group in np.setdiff1d(self.groups, NO_CYCLE)]

    def inner_nodes(self, group: int) -> Array:
        """Return the nodes at which a group has more than one link."""
        links = self.links[self.groups == group]
        u, v = self.table.u[links], self.table.v[links]
        return np.flatnonzero(degrees(self.table.order, u, v) > 1)

    def has_arrows(self, group: int) -> bool:
        """Return whether a group runs one way."""
        return self.table.directed or (self.is_one_way and group != NO_CYCLE)

    def only(self, mark: Any) -> "Colouring":
        """Return the uses of the group that the argument ``cycle`` names."""
        if not is_hashable(mark) or label_of(mark) not in self.marks:
            raise InvalidInputError(
                f"cycle is {shown(mark)}, and no edge has that mark. "
                f"Pass one of {shown(self.marks)}, or nothing."
            )
        kept = self.groups == self.marks.index(label_of(mark))
        return replace(
            self, links=self.links[kept], groups=self.groups[kept], is_reversed=self.is_reversed[kept]
        )


def of_marks(source: Source, attr: str, directed: bool) -> Colouring:
    """Read the rings from an edge attribute."""
    require_arcs(source, directed)
    table = EdgeTable.of(source, directed=directed)
    marks = Marks.read(table, source.edge_column(attr))
    if attr != "cycle" and not marks.labels:
        raise InvalidInputError(
            f"No edge has a mark in {attr!r}. Check its spelling, or call annotate first."
        )
    limits.require(
        len(marks.labels), limits.DRAWN_MARKS, of=f"marks in {attr!r}", cure="Pass the right attr."
    )
    marks.require_agreement(table)
    links = np.arange(len(table.u))
    names = [f"{attr} {mark}" for mark in marks.labels]
    in_none = _IN_NONE[_KIND_OF_ATTRIBUTE.get(attr, Kind.RINGS)]
    is_reversed = np.zeros(len(links), dtype=bool)
    return Colouring(table, links, marks.cycles, is_reversed, marks.labels, [*names, in_none])


def of_given(source: Source, given: GivenPlan, attr: str, directed: bool) -> Colouring:
    """Colour by rings or trees in any form."""
    plan = read_plan(given, source, None, name="decomposition")
    kind = plan.kind.value
    cure = f"Pass some of the {kind}, such as the rows of a few in their table."
    limits.require(len(plan.parts), limits.DRAWN_MARKS, of=f"{kind} to draw", cure=cure)
    has_no_way = plan.completely_independent if plan.kind is Kind.TREES else not plan.directed
    if directed and plan.is_stated and has_no_way:
        raise InvalidInputError("directed is True, which contradicts the undirected result. Leave it out.")

    if plan.kind is Kind.TREES:
        colouring = _of_trees(source, plan, directed)
    else:
        colouring = _of_rings(source, replace(plan, directed=directed or plan.directed), attr)
    return replace(colouring, slow=_slow_links(source, colouring.table, plan))


def _of_rings(source: Source, plan: Plan, attr: str) -> Colouring:
    table = EdgeTable.of(source, directed=plan.directed, ignore_loops=True)
    # A result is verified already, and may be shown on a larger graph than the one it was found in.
    if plan.is_stated and not plan.problems:
        _require_known(plan, attr)
    else:
        plan = _valid(table, plan)
    return _colouring(table, plan, attr, as_arcs=False)


def _of_trees(source: Source, plan: Plan, directed: bool) -> Colouring:
    _require_known(plan, "tree")
    if not plan.parts:
        raise _misfit("the table of trees has no rows")
    if not len(source.labels):
        raise _misfit("the graph has no node to be a root")
    if not directed and _are_completely_independent(source, plan):
        table = EdgeTable.of(source, ignore_loops=True)
        return replace(_colouring(table, plan, "tree", as_arcs=False), has_inner_nodes=True)

    root = _root(plan, len(source.labels))
    directed |= plan.directed and source.listing is not Listing.UNDIRECTED
    table = EdgeTable.to_travel(source, directed=directed)
    return replace(_colouring(table, plan, "tree", as_arcs=True), root=root, is_one_way=True)


def _are_completely_independent(source: Source, plan: Plan) -> bool:
    """Believe a result or its table, and check others. One tree, or any in a digraph, keep their root."""
    if plan.is_stated:
        return plan.completely_independent
    has_root = plan.unoriented is None and len(_roots(plan, len(source.labels))) == 1
    if has_root and (len(plan.parts) == 1 or lists_arcs(source)):
        return False
    links = EdgeTable.bare(len(source.labels), source.tails, source.heads)
    return bool(check_completely_independent(links, arcs_of(plan)))


def _roots(plan: Plan, order: int) -> list[int]:
    """Return the nodes of the first tree that have no parent."""
    first = plan.parts[0]
    return np.setdiff1d(first.tails, first.heads).tolist() if order > 1 else [0]


def _root(plan: Plan, order: int) -> int:
    """Return the root of a result, or else that of the first tree."""
    if plan.root == UNKNOWN:
        raise _misfit(f"the root {shown(plan.result.root)} is not in the graph")
    if plan.root is not None:
        return plan.root
    require_oriented(plan)
    roots = _roots(plan, order)
    if len(roots) != 1:
        raise _misfit(f"tree {plan.marks[0]} has {len(roots)} nodes without a parent, and needs one root")
    return roots[0]


def _slow_links(source: Source, table: EdgeTable, plan: Plan) -> list[SlowLinks]:
    if plan.capacity is not None:
        with suppress(InvalidInputError):  # a result may be shown on a copy of its graph without capacities
            return by_speed(read_capacities(source, table, plan.capacity))
    return []


def _colouring(table: EdgeTable, plan: Plan, word: str, *, as_arcs: bool) -> Colouring:
    """Return a use of a link for each step, and one for each link that no step takes."""
    groups, tails, heads = plan.steps()
    names = _names(plan, word)

    # A tree takes a link one way, and `one_way` lists all links forward and then all backward.
    links = links_of(table.one_way() if as_arcs else table, plan, may_share=plan.has_rates)
    if NO_LINK in links:
        step = links.argmin()
        pair = table.labels[tails[step]], table.labels[heads[step]]
        raise _misfit(f"{names[groups[step]]} takes the step {shown(pair)}, and no edge is left for it")

    used = np.where(links < len(table.u), links, links - len(table.u))
    unused = np.setdiff1d(np.arange(len(table.u)), used)
    return Colouring(
        table,
        links=np.append(used, unused),
        groups=np.append(groups, np.full(len(unused), NO_CYCLE)),
        is_reversed=np.pad(table.u[used] != tails, (0, len(unused))),
        marks=[label_of(mark) for mark in plan.marks],
        names=[*names, _IN_NONE[plan.kind]],
    )


def _names(plan: Plan, word: str) -> list[str]:
    """Return each part's name in the legend."""
    if plan.kind is Kind.TOUR:
        return ["tour"]
    return [f"{word} {label_of(mark)}" for mark in plan.marks]


def _require_known(plan: Plan, word: str) -> None:
    for part, name in zip(plan.parts, _names(plan, word), strict=False):
        if part.strangers:
            raise _misfit(f"{name} visits {shown(part.strangers[0])}, which is not in the graph")


def _valid(table: EdgeTable, plan: Plan) -> Plan:
    """Refuse what is no ring or tour of the graph. A list that cannot be closed may be a path."""
    if plan.has_rates and plan.kind is Kind.RINGS:
        report = check_each_alone(table, plan)
    else:
        report = check_as_given(table, plan, complete=False).report
    valid = plan if report else as_hamiltonian_path(table, plan)
    if valid is None:
        raise _misfit(str(report.problems[0]), _FOR_A_PATH if plan.is_bare_list else "")
    return valid


def _misfit(problem: str, advice: str = "") -> InvalidInputError:
    return InvalidInputError(
        f"The argument decomposition does not fit this graph ({problem}). "
        f"Pass the graph that it was found in.{advice}"
    )


def by_speed(capacities: Array) -> list[SlowLinks]:
    """Return up to two kinds of link, the slower last. The fastest links are in neither.

    They are parted at gaps between the capacities, and noise makes no gap.
    """
    values = np.unique(capacities)
    if len(values) < 2:
        return []
    shares = values[:-1] / values[1:]  # that each is of the next
    widest = np.argsort(shares, kind="stable")[: len(_SLOW_NAMES)]
    gaps = widest[_GAP * shares[widest] <= 1]
    bounds = sorted(values[gaps], reverse=True)  # the highest capacity of each kind
    if not bounds and values[-1] >= _SPREAD * values[0]:
        bounds = [np.sqrt(values[0]) * np.sqrt(values[-1])]

    kinds = []
    for name, bound, below in zip(_SLOW_NAMES, bounds, [*bounds[1:], -1], strict=False):
        links = np.flatnonzero((below < capacities) & (capacities <= bound))
        kinds.append(SlowLinks(f"{name}: {_span(capacities[links])}", links))
    return kinds


def _span(capacities: Array) -> str:
    low, high = (float(f"{value:.3g}") for value in (capacities.min(), capacities.max()))
    return f"{low:g}" if low == high else f"{low:g} to {high:g}"  # 1250, and not 1.25e+03


@dataclass(frozen=True, eq=False)
class Routes:
    """Walks in a graph. They may share links."""

    colouring: Colouring  # with a group for each route
    ends: Array  # (routes, 2) the first and last node of each


def read_routes(table: EdgeTable, given: Any) -> Routes:
    """Read one list of nodes, or several."""
    index = NodeIndex(table.labels, table.node_names)
    # An iterator may never end, as one of all the paths between two nodes hardly does.
    items = _in_order(given, "routes")
    routes = list(islice(items, limits.DRAWN_MARKS + 1))
    if not all(_is_route(item, index) for item in routes):
        routes = [chain(routes, items)]
    limits.require(
        len(routes), limits.DRAWN_MARKS, of="routes to draw, counting no further", cure="Pass fewer."
    )
    marks = list(range(len(routes)))
    names = ["route"] if len(routes) == 1 else [f"route {mark}" for mark in marks]
    walks = [_nodes(route, name, index) for route, name in zip(routes, names, strict=True)]

    none = np.empty(0, dtype=np.int64)
    tails = np.concatenate([none, *(walk[:-1] for walk in walks)])
    heads = np.concatenate([none, *(walk[1:] for walk in walks)])
    groups = np.repeat(np.arange(len(walks)), [len(walk) - 1 for walk in walks])
    links = links_of_steps(table, tails, heads, may_share=True)
    if (links < 0).any():
        step = links.argmin()
        raise InvalidInputError(
            f"In routes, {names[groups[step]]} goes from {table.in_words(tails[step])} to "
            f"{table.in_words(heads[step])}, and no edge does. List every node on the way, in this graph."
        )

    colouring = Colouring(table, links, groups, table.u[links] != tails, marks, names, is_one_way=True)
    ends = np.array([walk[[0, -1]] for walk in walks], dtype=np.int64)
    return Routes(colouring, ends.reshape(-1, 2))


def _in_order(value: Iterable[Any], name: str) -> Iterator[Any]:
    if not is_collection(value) or isinstance(value, Mapping | Set):
        raise InvalidInputError(
            f"{name} is {shown(value)}, which lists no nodes in order. Pass a list of nodes, or several."
        )
    return iter(value)


def _is_route(item: Any, index: NodeIndex) -> bool:
    """Tell a route from a node, which may be a tuple too. A list that could be either is a route."""
    if not is_collection(item):
        return False
    is_list_of_nodes = isinstance(item, list) and UNKNOWN not in index.find_all(item)
    return is_list_of_nodes or index.find(item) == UNKNOWN


def _nodes(route: Any, name: str, index: NodeIndex) -> Array:
    labels = list(islice(_in_order(route, f"In routes, {name}"), limits.DRAWN_EDGES + 1))
    limits.require(
        len(labels), limits.DRAWN_EDGES, of=f"nodes on {name}, counting no further", cure="Cut it short."
    )
    if not labels:
        raise InvalidInputError(f"In routes, {name} has no nodes. Leave it out.")
    nodes = index.find_all(labels)
    if UNKNOWN in nodes:
        stranger = labels[int(np.argmax(nodes == UNKNOWN))]
        raise InvalidInputError(
            f"In routes, {name} visits {shown(stranger)}, which is not in the graph. Pass lists of its nodes."
        )
    return nodes
