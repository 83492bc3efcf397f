"""Colour a picture by rings or trees that the caller gave, with a link for each of their steps."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, matched, opposites
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.rings import Rings, read_rings
from nx_ejnet.given.trees import read_trees
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.marks import distinct_marks, label_of
from nx_ejnet.graphs.pairing import lists_arcs
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition, Tour
from nx_ejnet.tree_results import Trees
from nx_ejnet.verification.sequences import check_as_given

_FOR_A_PATH = " A list of nodes is read as a ring; to draw a path, pass what longest_path returns."


class _Steps(NamedTuple):
    """The steps of one ring or tree, as nodes of the graph."""

    name: str
    tails: Array
    heads: Array


def of_given(source: Source, given: Any, attr: str, directed: bool) -> Colouring:
    """Read rings or trees in any form."""
    if isinstance(given, str):
        raise InvalidInputError(
            f"decomposition is {shown(given)}, which holds no rings or trees. Pass a result, its table or "
            "lists of nodes, or nothing; attr is given by keyword."
        )
    index = NodeIndex(source.labels, source.node_names)
    if isinstance(given, Trees) or _has_column(given, "tree") or _is_tree(_first(given), index):
        return _of_trees(source, index, given, directed)
    return _of_rings(source, given, attr, directed)


def _first(given: Any) -> Any:
    """Return the first item of a list or tuple. Anything else stands for itself."""
    return given[0] if isinstance(given, list | tuple) and given else given


def _has_column(given: Any, name: str) -> bool:
    """Return whether this is a table with such a column: a dict, a frame, or a list of dicts."""
    headings = _first(given)
    if not isinstance(headings, Mapping):
        headings = getattr(given, "column_names", getattr(given, "columns", ()))
    tidied = {heading.strip().lower() for heading in headings if isinstance(heading, str)}
    return {"source", "target", name} <= tidied


def _is_tree(item: Any, index: NodeIndex) -> bool:
    """Return whether this is a DiGraph, a dict from child to parent, or a list of arcs that are not nodes."""
    if isinstance(item, nx.DiGraph):
        return True
    if isinstance(item, Mapping):
        return bool(item) and UNKNOWN not in index.find_all(list(item))
    arc = _first(item)
    if not isinstance(arc, list | tuple) or len(arc) < 2:
        return False
    return index.find(arc) == UNKNOWN and UNKNOWN not in index.find_all(arc[:2])


def _of_rings(source: Source, given: Any, attr: str, directed: bool) -> Colouring:
    is_result = isinstance(given, Decomposition | Tour)
    rings = read_rings(given, source, directed=directed and not is_result, name="decomposition")
    if directed and not rings.directed:
        raise InvalidInputError(f"directed is True, which contradicts the undirected {given}. Leave it out.")
    marks = [label_of(mark) for mark in rings.marks]
    names = ["tour"] if rings.is_tour else [f"{attr} {mark}" for mark in marks]
    named_walks = list(zip(names, rings.walks, strict=False))
    steps = [_Steps(name, *walk.steps()) for name, walk in named_walks]
    table = _table(source, steps, directed=rings.directed)

    # A result is verified already, and may be shown on a larger graph than the one it was found in.
    if is_result:
        may_share = getattr(given, "bandwidth", None) is not None
        for name, walk in named_walks:
            _require_known(name, walk.labels, walk.nodes)
    else:
        may_share = rings.has_rates
        _require_valid(table, rings)
    uses = _uses(table, steps, may_share=may_share, as_arcs=False)
    return Colouring(table, *uses, marks, [*names, "unused" if rings.is_tour else "no cycle"])


def _of_trees(source: Source, index: NodeIndex, given: Any, directed: bool) -> Colouring:
    trees = {label_of(number): tree for number, tree in read_trees(given).items()}
    marks = distinct_marks(list(trees))[0]
    steps = []
    for mark in marks:
        labels = trees[mark].parents + trees[mark].children
        nodes = index.find_all(labels)
        _require_known(f"tree {mark}", labels, nodes)
        steps.append(_Steps(f"tree {mark}", *nodes.reshape(2, -1)))

    root = _root(given, index, steps)
    if isinstance(given, Trees):
        may_share = given.bandwidth is not None
        directed |= source.listing is Listing.PAIRS and given._table.directed
    else:
        may_share = _has_column(given, "rate")
    table = _table(source, steps, directed=directed or lists_arcs(source))
    uses = _uses(table, steps, may_share=may_share, as_arcs=True)
    names = [tree.name for tree in steps]
    return Colouring(table, *uses, marks, [*names, "no tree"], root)


def _root(given: Any, index: NodeIndex, steps: list[_Steps]) -> int:
    """Return the root of a result, or else the one node of the first tree that has no parent."""
    if isinstance(given, Trees):
        roots = index.find_all([given.root])
        _require_known("tree 0", [given.root], roots)
    elif steps:
        roots = np.setdiff1d(steps[0].tails, steps[0].heads)
    else:
        raise _misfit("the table of trees has no rows")
    if len(roots) != 1:
        raise _misfit(f"{steps[0].name} has {len(roots)} nodes without a parent, and needs one root")
    return int(roots[0])


def _table(source: Source, steps: list[_Steps], *, directed: bool) -> EdgeTable:
    """Read the graph for some steps.

    Bare rows are taken for two-way links if few stand both ways, and as arcs they would lack some step.
    """
    if directed and source.listing is Listing.PAIRS:
        order, tails, heads = len(source.labels), source.tails, source.heads
        rows = tails * order + heads
        arcs = [group.tails * order + group.heads for group in steps]
        has_all = np.isin(np.concatenate([rows, *arcs]), rows).all()
        few_stand_both_ways = 2 * opposites(order, tails, heads).size <= len(rows)
        if few_stand_both_ways and not has_all:
            source.listing = Listing.UNDIRECTED
    return EdgeTable.of(source, directed=directed, ignore_loops=True)


def _uses(
    table: EdgeTable, steps: list[_Steps], *, may_share: bool, as_arcs: bool
) -> tuple[Array, Array, Array]:
    """Give each step a link of its own, or with `as_arcs` one way along it. Return a colouring's arrays."""
    none = np.empty(0, dtype=np.int64)
    tails = np.concatenate([none, *(group.tails for group in steps)])
    heads = np.concatenate([none, *(group.heads for group in steps)])
    sizes = [len(group.tails) for group in steps]
    groups = np.repeat(np.arange(len(steps)), sizes)

    wanted, offered = table.codes(tails, heads), table.codes(table.u, table.v)
    if as_arcs and not table.directed:
        wanted = tails * table.order + heads
        forward, backward = table.u * table.order + table.v, table.v * table.order + table.u
        offered = np.append(forward, backward)

    places = matched(wanted, offered)
    unserved = np.flatnonzero(places < 0)
    if may_share:
        codes, code_of = np.unique(wanted[unserved], return_inverse=True)
        places[unserved] = matched(codes, offered)[code_of]
    if (places < 0).any():
        step = places.argmin()
        pair = table.labels[tails[step]], table.labels[heads[step]]
        raise _misfit(f"{steps[groups[step]].name} takes the step {shown(pair)}, and no edge is left for it")

    used = places % max(len(table.u), 1)
    unused = np.setdiff1d(np.arange(len(table.u)), used)
    return (
        np.append(used, unused),
        np.append(groups, np.full(len(unused), NO_CYCLE)),
        np.pad(table.u[used] != tails, (0, len(unused))),
    )


def _require_known(name: str, labels: list[Any], nodes: Array) -> None:
    if UNKNOWN in nodes:
        label = labels[int(np.argmax(nodes == UNKNOWN))]
        raise _misfit(f"{name} visits {shown(label)}, which is not in the graph")


def _require_valid(table: EdgeTable, rings: Rings) -> None:
    """Refuse what is no ring of the graph. Rings with rates may share links, so each is checked alone."""
    batches = [replace(rings, walks=[walk]) for walk in rings.walks] if rings.has_rates else [rings]
    for batch in batches:
        report = check_as_given(table, batch, complete=False).report
        if not report:
            may_be_path = len(rings.walks) == 1 and not rings.is_tour
            raise _misfit(str(report.problems[0]), _FOR_A_PATH if may_be_path else "")


def _misfit(problem: str, advice: str = "") -> InvalidInputError:
    return InvalidInputError(
        f"The argument decomposition does not fit this graph ({problem}). "
        f"Pass the graph that it was found in.{advice}"
    )
