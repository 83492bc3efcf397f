"""Make a `Decomposition` of a graph from rings that were found elsewhere, or before the graph changed.

The rings are read as lists of nodes, and checked against the graph. An earlier result keeps more, the more
alike its graph is to this one:

    `_listed_alike`   the same edges, in the same order     all of it, with no check
    `_same_graph`     the same edges, in any order          its embedding and its bound
    neither           edges were added or removed           only its rings

A rate and its bound are kept only if the capacities are the same too. Otherwise they are worked out anew.

A *row* is an edge as the caller's graph lists it, and a *link* is one row, or two that are opposite arcs.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays import Array, are_equal
from nx_ejnet.connectivity import is_two_way, opposites
from nx_ejnet.cycles.unequal import ring_ceiling
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.given.plan import GivenPlan, Kind, Plan
from nx_ejnet.given.reading import read_plan
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.source import Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import Report
from nx_ejnet.results import Decomposition, Embedding, links_of_cycles, shares_links
from nx_ejnet.sharing import Sharing
from nx_ejnet.verification.marked import Fit
from nx_ejnet.verification.sequences import check_rings

_SHARED = (
    "An edge holds only one mark. Keep such rings as the rows that `to_table` gives, "
    "and check those by `verify(graph, table, capacity=...)`."
)


def fitted(source: Source, given: GivenPlan, *, directed: bool, name: str) -> Decomposition:
    """Return the argument `name` as a decomposition of a source, or refuse it if it does not fit."""
    if isinstance(given, Decomposition):
        if shares_links(given):
            raise InvalidInputError(f"The rings of {given} share links. {_SHARED}")
        return _rerated(source, _refitted(source, given, directed or given.directed), given)
    plan = read_plan(given, source, Kind.RINGS, name=name, directed=directed)
    table = EdgeTable.of(source, directed=plan.directed)
    fit = check_rings(table, plan, complete=False)
    if not fit.report:
        is_shared = plan.has_rates and fit.report.problems[0].kind == "shared-edge"
        cure = _SHARED if is_shared else "Pass rings of the graph as it is now."
        raise _misfit(f"The argument {name}", fit.report, cure)
    return _decomposition(fit, plan, "the rings given")


def _refitted(source: Source, old: Decomposition, directed: bool) -> Decomposition:
    """Move a result to a graph that may have been rebuilt or changed since."""
    table = EdgeTable.of(source, directed=directed)
    if _listed_alike(old._table, table):
        # A digraph may still list the two arcs of a link elsewhere, and marks are written row by row.
        return old if _same_rows(old._table, table) else replace(old, _table=table)
    plan = read_plan(old, source, Kind.RINGS, name="the result", directed=directed)
    # A step keeps the parallel edge that it had. If that one is gone, it takes a spare.
    fit = check_rings(table, replace(plan, keys_bind=False), complete=False)
    if not fit.report:
        raise _misfit(str(old), fit.report, _cure(old._table, table))
    result = _decomposition(fit, plan, old.algorithm)

    # What was proved of one graph, or recognised in it, says nothing of another.
    renumbered = np.empty(table.order, dtype=np.int64)  # the new index of each old node
    renumbered[old._tours[0]] = plan.parts[0].nodes
    if not _same_graph(old._table, table, renumbered):
        return result
    return replace(result, embedding=_moved(old.embedding, table, renumbered), _bound=old._bound)


def _rerated(source: Source, result: Decomposition, old: Decomposition) -> Decomposition:
    """Give refitted rings a rate and a bound that are true of the capacities as they are now."""
    if not old._sharing:
        return result
    name = old._sharing.capacity
    plain = replace(result, _sharing=None, _capacities=None, _bound=None)
    try:
        capacities = read_capacities(source, result._table, name)
    except InvalidInputError:  # the graph has lost them, but the rings are still rings
        return plain
    if result._capacities is not None and are_equal(result._capacities, capacities):
        return result

    rate = Fraction(min(old._sharing.rate, capacities[result._links].min()))
    if not rate:
        return plain
    bound = ring_ceiling(result._table, capacities)
    sharing = Sharing.of(name, len(result.marks), rate, bound, is_number_given=False)
    return replace(plain, _sharing=sharing, _capacities=capacities, _bound=bound // rate)


def _decomposition(fit: Fit, plan: Plan, algorithm: str) -> Decomposition:
    links = links_of_cycles(fit.cycle_of, len(plan.parts))
    first_steps = np.array([walk.nodes[:2] for walk in plan.parts])
    return Decomposition(fit.table, links, fit.marks, algorithm, _first_steps=first_steps)


def _listed_alike(old: EdgeTable, new: EdgeTable) -> bool:
    """Return whether two tables have the same links, in the same order and under the same names."""
    return (
        are_equal(old.u, new.u)
        and are_equal(old.v, new.v)
        and old.directed == new.directed
        and old.named_by_key == new.named_by_key
        and old.labels == new.labels
        and old.keys == new.keys
        and (old.keys is None or _same_rows(old, new))
    )


def _same_rows(old: EdgeTable, new: EdgeTable) -> bool:
    """Return whether each link is made of the same rows of the caller's edge list."""
    return are_equal(np.asarray(old.arcs), np.asarray(new.arcs))


def _same_graph(old: EdgeTable, new: EdgeTable, renumbered: Array) -> bool:
    """Return whether two tables have the same links, in any order."""
    old_links = np.sort(new.codes(renumbered[old.u], renumbered[old.v]))
    new_links = np.sort(new.codes(new.u, new.v))
    return old.directed == new.directed and are_equal(old_links, new_links)


def _moved(embedding: Embedding | None, table: EdgeTable, renumbered: Array) -> Embedding | None:
    if embedding is None:
        return None
    places = np.empty_like(embedding._nodes)
    places[renumbered] = embedding._nodes
    return Embedding(embedding.network, table.labels, places)


def _cure(old: EdgeTable, new: EdgeTable) -> str:
    was_two_way = old.directed and is_two_way(old.order, old.u, old.v)
    if was_two_way and not opposites(new.order, new.u, new.v).size:
        return (
            "Its rings use links both ways, but each link is listed once here, and a row holds one mark. "
            "For a table with a row for each step, call `decomposition.to_table()`."
        )
    return "Decompose the graph as it is now, as annotate does if you leave the rings out."


def _misfit(subject: str, report: Report, cure: str) -> InvalidInputError:
    message = f"{subject} does not fit this graph ({report.problems[0]}). {cure}"
    if len(report.problems) > 1:
        message += f"\n{report}"
    return InvalidInputError(message)
