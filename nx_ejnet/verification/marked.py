"""Check cycles that are given as marks, and what any cycles leave over."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, components
from nx_ejnet.calls.report import EACH_KIND, MAX_PROBLEMS, Problem, Report, report_on
from nx_ejnet.errors import counted, shown
from nx_ejnet.graphs.marks import Marks, require_arcs
from nx_ejnet.graphs.source import Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.plan import is_complete

_COUNTED = {"degree": "edges at", "out-degree": "arcs out of", "in-degree": "arcs into"}


class Fit(NamedTuple):
    """How some cycles lie on a graph. The rest means something only if the report is true."""

    report: Report
    table: EdgeTable  # with parallel arcs paired so that both arcs of a link are in one cycle
    marks: list[Any]
    cycle_of: Array  # (links,) an index into marks, or NO_CYCLE


def check_attribute(source: Source, attr: str, *, complete: bool | None, directed: bool) -> Fit:
    """Check the cycles that an edge attribute marks."""
    require_arcs(source, directed)
    table = EdgeTable.of(source, directed=directed)
    marks = Marks.read(table, source.edge_column(attr))
    if not marks.labels:
        report = Report([_no_marks(source, attr)])
    elif len(marks.disputed):
        report = report_on((_conflict(table.pair(link)) for link in marks.disputed), "")
    else:
        report = check_marks(table, marks.labels, marks.cycles, complete=complete)
    return Fit(report, replace(table, arcs=marks.arcs), marks.spellings, marks.cycles)


def _no_marks(source: Source, attr: str) -> Problem:
    others = [name for name in source.edge_columns() if name != attr]
    among = f" (the edges have {shown(others)})" if others else ""
    message = f"no edge has a mark in {attr!r}; call annotate, name the attr{among}, or pass the cycles"
    return Problem("no-cycles", attr, message)


def _conflict(pair: tuple[Any, Any]) -> Problem:
    message = f"the two arcs between {shown(pair)} have different marks, which only directed=True allows"
    return Problem("mark-conflict", pair, message)


def check_marks(table: EdgeTable, labels: list[Any], cycle_of: Array, *, complete: bool | None) -> Report:
    """Check cycles given as an index into `labels` for each link."""
    problems = (
        _problems(table, f"mark {shown(label)}", np.flatnonzero(cycle_of == cycle))
        for cycle, label in enumerate(labels)
    )
    report = report_on(chain.from_iterable(problems), "")
    if not report:
        return report
    return conclusion(table, len(labels), cycle_of, complete=complete)


def conclusion(table: EdgeTable, count: int, cycle_of: Array, *, complete: bool | None) -> Report:
    """Report on `count` cycles that are each right, given the cycle of each link.

    If `complete` is None, they must be complete where the graph is regular.
    """
    if complete is None:
        complete = _is_regular(table)
    if not count:
        return Report([Problem("no-cycles", None, "there is no cycle, and a decomposition has at least one")])
    left = np.flatnonzero(cycle_of == NO_CYCLE)
    link, cycle = ("arc", "directed Hamiltonian cycle") if table.directed else ("edge", "Hamiltonian cycle")
    claim = (
        f"{counted(count, f'{link}-disjoint {cycle}')} on {table.order} nodes, "
        f"with {counted(len(left), link)} left over"
    )
    if not complete or is_complete(table, left):
        return Report([], claim)
    pair = table.pair(left[0])
    rule = "but one-way rings must use every arc" if table.directed else "which are not a perfect matching"
    message = (
        f"the graph has {claim}, such as {shown(pair)}, {rule}. "
        "That is the only problem, and complete=False allows it"
    )
    return Report([Problem("leftover", pair, message)])


def _is_regular(table: EdgeTable) -> bool:
    counts = np.concatenate(list(table.degrees_by_kind.values()))
    return bool((counts == counts[:1]).all())


def _problems(table: EdgeTable, name: str, links: Array) -> list[Problem]:
    """Return the plainest reasons why some links are not one Hamiltonian cycle."""
    if 0 < 2 * len(links) < table.order:
        pair = table.pair(links[0])
        message = f"{name} is on {shown(pair)}, but on only {len(links)} of the {table.order} edges it needs"
        return [Problem("stray-mark", pair, message)]
    u, v = table.u[links], table.v[links]
    wrong_degrees = list(_degree_problems(table, name, u, v))
    if wrong_degrees:
        return wrong_degrees
    # With one arc in and one out at each node, a cycle that ignores direction also follows it.
    sizes = np.bincount(components(table.order, u, v))
    if len(sizes) <= 1:
        return []
    largest = np.sort(sizes)[::-1][:MAX_PROBLEMS].tolist()
    message = f"{name} falls into {len(sizes)} cycles, of sizes {shown(largest)}"
    return [Problem("sub-cycles", largest, message)]


def _degree_problems(table: EdgeTable, name: str, u: Array, v: Array) -> Iterator[Problem]:
    counts = replace(table, u=u, v=v).degrees_by_kind
    needed = 1 if table.directed else 2
    for kind, count in counts.items():
        wrong = np.flatnonzero(count != needed)[: EACH_KIND // len(counts)]
        for node, found in zip(table.labelled(wrong), count[wrong], strict=True):
            message = f"{name} is on {found} of the {_COUNTED[kind]} node {shown(node)}, not {needed}"
            yield Problem("wrong-degree", node, message)
