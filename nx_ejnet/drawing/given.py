"""Colour a picture by rings or trees that the caller gave, with a link for each of their steps."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from nx_ejnet import limits
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.slow_links import SlowLinks, slow_links
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.links import NO_LINK, links_of
from nx_ejnet.given.plan import GivenPlan, Kind, Plan
from nx_ejnet.given.reading import read_plan
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.graphs.marks import label_of
from nx_ejnet.graphs.pairing import lists_arcs
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.verification.inner_nodes import check_completely_independent
from nx_ejnet.verification.sequences import as_hamiltonian_path, check_as_given, check_each_alone
from nx_ejnet.verification.verify_trees import arcs_of, require_oriented

_FOR_A_PATH = " A list of nodes must pass them all; to draw a shorter path, pass what longest_path returns."
_IN_NONE = {Kind.RINGS: "no cycle", Kind.TOUR: "unused", Kind.TREES: "no tree"}  # the name of the other links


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
            return slow_links(read_capacities(source, table, plan.capacity))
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
