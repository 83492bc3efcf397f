"""A `Decomposition` of rings that are already there: in a graph's marks, or in the caller's hands."""

from dataclasses import replace

import numpy as np

from nx_ejnet.calls.arguments import attribute_name, flag
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.graphs.marks import distinct_marks
from nx_ejnet.graphs.source import Graph
from nx_ejnet.plans.plan import GivenPlan
from nx_ejnet.plans.reader import source_for
from nx_ejnet.plans.results import Decomposition, links_of_cycles
from nx_ejnet.rings.refit import fitted
from nx_ejnet.verification.marked import check_attribute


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
