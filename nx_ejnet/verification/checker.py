"""Check claimed Hamiltonian cycles against a graph. Nothing here knows how cycles are found."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain, islice
from typing import Any

import numpy as np

from nx_ejnet.arguments import attribute_name, flag, is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, components, degrees, is_one_cycle, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.marks import Marks
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, as_list
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import MAX_PROBLEMS, Problem, Report, report_on
from nx_ejnet.results import Decomposition

# One badly broken cycle must leave room in the report for the others.
_EACH_KIND = 4


def verify(
    graph: Graph,
    cycles: Iterable[Iterable[Any]] | Decomposition | None = None,
    *,
    attr: str = "cycle",
    complete: bool = True,
) -> Report:
    """Check that cycles are Hamiltonian and edge-disjoint, and that they use up the graph.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    cycles : sequences of nodes, or Decomposition, optional
        A sequence may repeat its first node at the end. By default the marks are checked.
    attr : str
        The edge attribute with the marks. They may be any labels: ``1``, ``1.0`` and ``"1"``
        are the same one, and -1, None, NaN, their string forms, "" or no mark mean no cycle.
    complete : bool
        Require that what is left over is nothing or a perfect matching.

    Returns
    -------
    Report
        Truthy if the cycles are right. Zero cycles never are.

    Raises
    ------
    InvalidInputError
        If `graph` is not an undirected graph without loops, or `cycles` holds no sequences.

    Examples
    --------
    >>> ej.verify(ej.ej_graph((1, 2)))
    Valid: 3 edge-disjoint Hamiltonian cycles on 7 nodes, with 0 edges left over.
    >>> ej.verify(nx.path_graph(3), [[0, 1, 2]])
    Not valid:
    - missing-edge: cycle 0 takes the step (2, 0), which is not an edge of the graph
    """
    attr, complete = attribute_name(attr), flag(complete, "complete")
    source = source_of(graph)
    table = EdgeTable.of(source)
    if cycles is not None:
        return check_sequences(table, cycles, complete=complete)[0]
    marks = Marks.read(table, source.edge_column(attr))
    if not marks.labels:
        message = f"no edge has a mark in {attr!r}; call annotate, name the attr, or pass the cycles"
        return Report([Problem("no-cycles", attr, message)])
    disputes = (
        Problem("mark-conflict", pair, f"the two arcs between {shown(pair)} have different marks")
        for pair in map(table.pair, marks.disputed)
    )
    return report_on(disputes, "") and check_marks(table, marks.labels, marks.cycles, complete=complete)


def is_hamiltonian_decomposition(
    graph: Graph, cycles: Iterable[Iterable[Any]] | Decomposition | None = None, *, attr: str = "cycle"
) -> bool:
    """Return whether cycles, or else the marks, are a complete Hamiltonian decomposition.

    It checks what is there. To learn whether a graph has a decomposition, call `decompose`.

    Parameters
    ----------
    graph, cycles, attr
        As for `verify`, which also says what is wrong.

    Returns
    -------
    bool

    Raises
    ------
    InvalidInputError
        As for `verify`.

    Examples
    --------
    >>> ej.is_hamiltonian_decomposition(nx.complete_graph(5), [[0, 1, 2, 3, 4], [0, 2, 4, 1, 3]])
    True
    """
    return bool(verify(graph, cycles, attr=attr))


def check_marks(table: EdgeTable, labels: list[Any], cycle_of: Array, *, complete: bool) -> Report:
    """Check cycles given as an index into `labels` for each link."""
    problems = (
        _mark_problems(table, label, np.flatnonzero(cycle_of == cycle)) for cycle, label in enumerate(labels)
    )
    return report_on(chain.from_iterable(problems), "") and _conclusion(
        table, len(labels), cycle_of, complete
    )


def _mark_problems(table: EdgeTable, label: Any, links: Array) -> Iterator[Problem]:
    name, u, v = f"mark {shown(label)}", table.u[links], table.v[links]
    if 0 < 2 * len(links) < table.order:
        pair = table.pair(links[0])
        message = f"{name} is on {shown(pair)}, but on only {len(links)} of the {table.order} edges it needs"
        yield Problem("stray-mark", pair, message)
        return
    degree = degrees(table.order, u, v)
    wrong = np.flatnonzero(degree != 2)[:_EACH_KIND]
    for node, count in zip(table.labelled(wrong), degree[wrong], strict=True):
        yield Problem("wrong-degree", node, f"{name} is on {count} of the edges at node {shown(node)}, not 2")
    if not len(wrong) and not is_one_cycle(table.order, u, v):
        sizes = np.bincount(components(table.order, u, v))
        largest = np.sort(sizes)[::-1][:MAX_PROBLEMS].tolist()
        message = f"{name} falls into {len(sizes)} cycles, of sizes {shown(largest)}"
        yield Problem("sub-cycles", largest, message)


def check_sequences(table: EdgeTable, cycles: Any, *, complete: bool) -> tuple[Report, Array]:
    """Check cycles given as sequences of labels. Also return the cycle that each link falls to."""
    sequences = cycles.cycles if isinstance(cycles, Decomposition) else _ordered(cycles, "cycles", Mapping)
    index = {label: node for node, label in enumerate(table.labels)}
    pairs = pair_codes(table.order, table.u, table.v)
    links = np.argsort(pairs, kind="stable")
    pairs = pairs[links]
    taken = np.zeros(len(links) + 1, dtype=np.int64)  # of each run of parallel links, at its start
    cycle_of = np.full(len(links), NO_CYCLE)

    def problems(cycle: int, sequence: Any) -> Iterator[Problem]:
        # Two nodes past the order show a repeat, however long the sequence goes on.
        labels = list(islice(_ordered(sequence, f"cycle {cycle}", Mapping | Set), table.order + 2))
        tour = _looked_up(index, labels)
        if len(tour) > 1 and tour[0] == tour[-1] >= 0:
            tour = tour[:-1]
        if faults := list(_visit_problems(table, f"cycle {cycle}", tour, labels)):
            yield from faults
            return
        following = np.roll(tour, -1)
        steps = pair_codes(table.order, tour, following)
        first, stop = np.searchsorted(pairs, steps), np.searchsorted(pairs, steps, side="right")
        # Only a cycle of two nodes takes two links between the same pair.
        slots = first + taken[first] + (np.arange(2) if len(tour) == 2 else 0)
        np.add.at(taken, first[slots < stop], 1)
        cycle_of[links[slots[slots < stop]]] = cycle
        for kind, wrong, fault in (
            ("missing-edge", first == stop, "is not an edge of the graph"),
            ("shared-edge", (first < stop) & (slots >= stop), "is already used"),
        ):
            for step in np.flatnonzero(wrong)[:_EACH_KIND]:
                pair = table.labels[tour[step]], table.labels[following[step]]
                yield Problem(kind, pair, f"cycle {cycle} takes the step {shown(pair)}, which {fault}")

    report = report_on(chain.from_iterable(problems(*numbered) for numbered in enumerate(sequences)), "")
    return report and _conclusion(
        table, int(cycle_of.max(initial=NO_CYCLE)) + 1, cycle_of, complete
    ), cycle_of


def _ordered(items: Any, name: str, unordered: Any) -> Iterable[Any]:
    if not is_collection(items) or isinstance(items, unordered):
        raise InvalidInputError(
            f"{name} is {shown(items)}, which is not a sequence. Pass a list of cycles, each a list of "
            "nodes, such as [[0, 1, 2]] or certificate.rings; an attribute goes in attr."
        )
    return as_list(items) if isinstance(items, np.ndarray) else iter(items)


def _looked_up(index: dict[Any, int], labels: list[Any]) -> Array:
    try:
        return np.array([index.get(label, -1) for label in labels], dtype=np.int64)
    except TypeError as error:
        raise InvalidInputError(
            f"The cycle {shown(labels)} holds something that cannot be a node ({error}). "
            "Pass the graph's own labels; JSON turns tuples into lists."
        ) from None


def _visit_problems(table: EdgeTable, name: str, tour: Array, labels: list[Any]) -> Iterator[Problem]:
    for step in np.flatnonzero(tour < 0)[:_EACH_KIND]:
        label = labels[step]
        yield Problem("unknown-node", label, f"{name} visits {shown(label)}, which is not in the graph")
    visits = np.bincount(tour[tour >= 0], minlength=table.order)
    for label in table.labelled(np.flatnonzero(visits > 1)[:_EACH_KIND]):
        yield Problem("repeated-node", label, f"{name} visits node {shown(label)} more than once")
    for label in table.labelled(np.flatnonzero(visits == 0)[:_EACH_KIND]):
        yield Problem("missing-node", label, f"{name} does not visit node {shown(label)}")


def _conclusion(table: EdgeTable, count: int, cycle_of: Array, complete: bool) -> Report:
    """Report on `count` cycles that are each right."""
    if not count:
        return Report([Problem("no-cycles", None, "there is no cycle, and a decomposition has at least one")])
    left = np.flatnonzero(cycle_of == NO_CYCLE)
    claim = (
        f"{count} edge-disjoint Hamiltonian cycle{'s' * (count > 1)} on {table.order} nodes, "
        f"with {len(left)} edges left over"
    )
    if not complete or not len(left) or (degrees(table.order, table.u[left], table.v[left]) == 1).all():
        return Report([], claim)
    pair = table.pair(left[0])
    message = (
        f"the graph has {claim}, such as {shown(pair)}, which are not a perfect matching. "
        "That is the only problem, and complete=False allows it"
    )
    return Report([Problem("leftover", pair, message)])
