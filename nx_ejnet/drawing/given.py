"""Colour a picture by rings or trees that the caller gave, with a link for each of their steps."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, matched, opposites
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.plan import Kind, Plan
from nx_ejnet.given.reading import read_plan
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.graphs.marks import label_of
from nx_ejnet.graphs.pairing import lists_arcs
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.verification.sequences import as_hamiltonian_path, check_as_given, check_each_alone
from nx_ejnet.verification.verify_trees import require_oriented

_FOR_A_PATH = " A list of nodes must pass them all; to draw a shorter path, pass what longest_path returns."


class _Steps(NamedTuple):
    """The steps of one ring or tree, as nodes of the graph."""

    name: str
    tails: Array
    heads: Array


def of_given(source: Source, given: Any, attr: str, directed: bool) -> Colouring:
    """Colour by rings or trees in any form."""
    plan = read_plan(given, source, None, name="decomposition")
    if plan.kind is Kind.TREES:
        return _of_trees(source, plan, directed)
    if directed and plan.result and not plan.directed:
        raise InvalidInputError(f"directed is True, which contradicts the undirected {given}. Leave it out.")
    return _of_rings(source, replace(plan, directed=directed or plan.directed), attr)


def _of_rings(source: Source, plan: Plan, attr: str) -> Colouring:
    table = _table(source, _named(plan, attr), directed=plan.directed)
    # A result is verified already, and may be shown on a larger graph than the one it was found in.
    if plan.result:
        _require_known(plan, attr)
    else:
        plan = _valid(table, plan)

    steps = _named(plan, attr)
    uses = _uses(table, steps, may_share=plan.has_rates, as_arcs=False)
    names = [walk.name for walk in steps]
    marks = [label_of(mark) for mark in plan.marks]
    return Colouring(table, *uses, marks, [*names, "unused" if plan.kind is Kind.TOUR else "no cycle"])


def _of_trees(source: Source, plan: Plan, directed: bool) -> Colouring:
    _require_known(plan, "tree")
    steps = _named(plan, "tree")
    root = _root(plan, len(source.labels))
    if plan.result:
        directed |= source.listing is Listing.PAIRS and plan.result._table.directed
    table = _table(source, steps, directed=directed or lists_arcs(source))
    uses = _uses(table, steps, may_share=plan.has_rates, as_arcs=True)
    names = [tree.name for tree in steps]
    return Colouring(table, *uses, plan.marks, [*names, "no tree"], root)


def _named(plan: Plan, word: str) -> list[_Steps]:
    """Return the steps of each part, under its name in the legend."""
    if plan.kind is Kind.TOUR:
        return [_Steps("tour", tour.tails, tour.heads) for tour in plan.parts]
    return [_Steps(f"{word} {label_of(part.mark)}", part.tails, part.heads) for part in plan.parts]


def _root(plan: Plan, order: int) -> int:
    """Return the root of a result, or else the one node of the first tree that has no parent."""
    if plan.root == UNKNOWN:
        raise _misfit(f"the root {shown(plan.result.root)} is not in the graph")
    if plan.root is not None:
        return plan.root
    if not plan.parts:
        raise _misfit("the table of trees has no rows")
    require_oriented(plan)
    first = plan.parts[0]
    roots = np.setdiff1d(first.tails, first.heads) if order > 1 else [0]
    if len(roots) != 1:
        raise _misfit(f"tree {first.mark} has {len(roots)} nodes without a parent, and needs one root")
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


def _require_known(plan: Plan, word: str) -> None:
    for part, steps in zip(plan.parts, _named(plan, word), strict=True):
        if part.strangers:
            raise _misfit(f"{steps.name} visits {shown(part.strangers[0])}, which is not in the graph")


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
