"""A `Decomposition` of rings that are already there: in a graph's marks, or in the caller's hands.

Given rings are read as lists of nodes, and checked against the graph. An earlier result keeps more, the more
alike its graph is to this one:

    `listed_alike`    the same edges, in the same order     all of it, with no check
    `_same_graph`     the same edges, in any order          its embedding and its bound
    neither           edges were added or removed           only its rings

A rate and its bound are kept only if the capacities are the same too. Otherwise they are worked out anew.

A *row* is an edge as the caller's graph lists it, and a *link* is one row, or two that are opposite arcs.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, inverse
from nx_ejnet.calls.arguments import attribute_name, flag
from nx_ejnet.calls.report import Report
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.marks import distinct_marks
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.plan_reader import read_plan, source_for
from nx_ejnet.plans.results import Decomposition, Sharing, links_of_cycles
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.rings.widest_rings import ring_ceiling
from nx_ejnet.verification.ring_checks import check_attribute, check_rings


def get_decomposition(
    graph: Graph, cycles: GivenPlan = None, *, attr: str = "cycle", directed: bool = False
) -> Decomposition:
    """Return the rings that a graph's marks hold, or the rings given, verified.

    Nothing is searched for, and the graph is not changed. Edges may be left unused.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    cycles : rings, optional
        In any form that `verify` takes. A `Tour` must be a cycle through every node.
        By default the marks are read.
    attr : str
        The edge attribute with the marks.
    directed : bool
        Read one-way rings. A result, or its table, says itself whether it is directed.

    Returns
    -------
    Decomposition
        The rings keep their marks, and come in the order of those. Given rings also keep
        their first node and their direction.

    Raises
    ------
    InvalidInputError
        If the rings are wrong, with the report of `verify`, or have a rate and take a link that is dead.

    See Also
    --------
    annotate, decompose, verify

    Examples
    --------
    >>> ej.get_decomposition(ej.ej_graph((1, 2))).cycles[0]
    [0, 1, 2, 3, 4, 5, 6]
    >>> ej.get_decomposition(nx.complete_graph("abcd"), ["c", "a", "b", "d"]).leftover
    [('a', 'd'), ('b', 'c')]
    """
    attr = attribute_name(attr)
    directed = flag(directed, "directed")
    source, _ = source_for(graph, cycles)
    if cycles is not None:
        return _in_order_of_marks(fitted(source, cycles, directed=directed, name="cycles"))
    fit = check_attribute(source, attr, complete=False, directed=directed)
    if not fit.report:
        raise InvalidInputError(
            f"The marks in {attr!r} are not rings. If the graph was damaged, call repair.\n{fit.report}"
        )
    links = links_of_cycles(fit.cycle_of, len(fit.marks))
    return Decomposition(fit.table, links, fit.marks, "the graph's marks")


def _in_order_of_marks(result: Decomposition) -> Decomposition:
    """Sort the cycles of a result, which `repair` may have left in another order."""
    _, marks, places = distinct_marks(result.marks)
    if marks == result.marks:
        return result
    ranked = np.argsort(places)
    first_steps = np.array([result._tours[cycle][:2] for cycle in ranked])
    # A certificate numbers the rings in its own way, so it does not come along.
    return replace(
        result,
        marks=marks,
        embedding=None,
        _links=result._links[ranked],
        _first_steps=first_steps,
        _is_new=None,
    )


def fitted(source: Source, given: GivenPlan, *, directed: bool, name: str) -> Decomposition:
    """Return the argument `name` as a decomposition of a source, or refuse it if it does not fit."""
    form = given.result if isinstance(given, Plan) else given
    old = form if isinstance(form, Decomposition) and _is_as_found(form) else None
    if old and not old._sharing:
        table = EdgeTable.of(source, directed=directed or old.directed, ignore_loops=True)
        if listed_alike(old._table, table):
            # A digraph may still list the two arcs of a link elsewhere, and marks are written row by row.
            return old if _same_rows(old._table, table) else replace(old, _table=table)

    plan = read_plan(given, source, Kind.RINGS, name=name, directed=directed)
    table = EdgeTable.of(source, directed=plan.directed, ignore_loops=True)
    # A step keeps the parallel edge that it had. If a result's is gone, it takes a spare.
    fit = check_rings(table, plan, complete=False, keys_bind=not plan.is_stated)
    if not fit.report:
        raise _misfit(name, plan, fit.report)
    links = links_of_cycles(fit.cycle_of, len(plan.parts))
    first_steps = np.array([walk.nodes[:2] for walk in plan.parts])
    algorithm = old.algorithm if old else "the rings given"
    result = Decomposition(fit.table, links, fit.marks, algorithm, _first_steps=first_steps)
    if old:
        result = _with_what_was_proved(result, old, plan)
    return _rated(source, result, plan, old, name)


def _is_as_found(result: Decomposition) -> bool:
    """Return whether the caller has left the lists of a result's cycles alone, and a mark for each."""
    if len(result.marks) != len(result._links):
        return False
    was_listed = "cycles" in vars(result)
    return not was_listed or result.cycles == list(map(result._table.labelled, result._tours))


def _with_what_was_proved(result: Decomposition, old: Decomposition, plan: Plan) -> Decomposition:
    """Keep the embedding and the bound of the `old` result, if it was of the same graph."""
    table = result._table
    renumbered = np.empty(table.order, dtype=np.int64)  # the new index of each old node
    renumbered[old._tours[0]] = plan.parts[0].nodes
    if not _same_graph(old._table, table, renumbered):
        return result
    bound = None if old._sharing else old._bound  # that depends on the capacities too
    embedding = old.embedding
    if embedding:
        places = embedding._nodes[inverse(renumbered)]
        embedding = Embedding(embedding.network, table.labels, places)
    return replace(result, embedding=embedding, _bound=bound)


def _rated(
    source: Source, result: Decomposition, plan: Plan, old: Decomposition | None, name: str
) -> Decomposition:
    """Give refitted rings a rate and a bound that are true of the capacities as they are now."""
    if plan.capacity is None or all(cell is None for cell in source.edge_column(plan.capacity)):
        return result  # if the graph has lost its capacities, the rings are still rings
    table = result._table
    capacities = read_capacities(source, table, plan.capacity)
    is_alike = old and old._capacities is not None and are_equal(old._capacities, capacities)
    if old and is_alike and listed_alike(old._table, table):
        return replace(result, _sharing=old._sharing, _capacities=capacities, _bound=old._bound)

    used = result._links.ravel()
    slowest = used[capacities[used].argmin()]
    if not capacities[slowest]:
        raise InvalidInputError(
            f"The argument {name} takes the edge {shown(table.pair(slowest))}, which is dead: its "
            f"{plan.capacity!r} is 0. Call decompose with capacity again."
        )
    rate = Fraction(min(capacities[slowest], *(ring.rate for ring in plan.parts)))
    bound = ring_ceiling(table, capacities)
    sharing = Sharing.of(plan.capacity, len(result.marks), rate, bound, is_number_given=False)
    return replace(result, _sharing=sharing, _capacities=capacities, _bound=bound // rate)


def listed_alike(old: EdgeTable, new: EdgeTable) -> bool:
    """Return whether two tables have the same links, in the same order and under the same names."""
    return (
        are_equal(old.u, new.u)
        and are_equal(old.v, new.v)
        and old.directed == new.directed
        and old.named_by_key == new.named_by_key
        and old.labels == new.labels
        and old.node_names == new.node_names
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


def _misfit(name: str, plan: Plan, report: Report) -> InvalidInputError:
    cure = "Decompose the graph as it is now, as annotate does if you leave the rings out."
    if plan.has_rates and report.problems[0].kind == "shared-edge":
        cure = (
            "Its rings share links. An edge holds only one mark. "
            "Keep such rings as the rows that `to_table` gives."
        )
    message = f"The argument {name} does not fit this graph ({report.problems[0]}). {cure}"
    if len(report.problems) > 1:
        message += f"\n{report}"
    return InvalidInputError(message)
