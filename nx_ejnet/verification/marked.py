"""Check cycles that are given as marks, and what any cycles leave over."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, components, degrees
from nx_ejnet.errors import counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, MAX_PROBLEMS, Problem, Report, report_on

_COUNTED = {"degree": "edges at", "out-degree": "arcs out of", "in-degree": "arcs into"}


def check_marks(table: EdgeTable, labels: list[Any], cycle_of: Array, *, complete: bool) -> Report:
    """Check cycles given as an index into `labels` for each link."""
    problems = (
        _problems(table, f"mark {shown(label)}", np.flatnonzero(cycle_of == cycle))
        for cycle, label in enumerate(labels)
    )
    report = report_on(chain.from_iterable(problems), "")
    return conclusion(table, len(labels), cycle_of, complete=complete) if report else report


def conclusion(table: EdgeTable, count: int, cycle_of: Array, *, complete: bool) -> Report:
    """Report on `count` cycles that are each right, given the cycle of each link."""
    if not count:
        return Report([Problem("no-cycles", None, "there is no cycle, and a decomposition has at least one")])
    left = np.flatnonzero(cycle_of == NO_CYCLE)
    link, cycle = ("arc", "directed Hamiltonian cycle") if table.directed else ("edge", "Hamiltonian cycle")
    claim = (
        f"{counted(count, f'{link}-disjoint {cycle}')} on {table.order} nodes, "
        f"with {counted(len(left), link)} left over"
    )
    if not complete or not len(left) or _is_perfect_matching(table, left):
        return Report([], claim)
    pair = table.pair(left[0])
    rule = "but one-way rings must use every arc" if table.directed else "which are not a perfect matching"
    message = (
        f"the graph has {claim}, such as {shown(pair)}, {rule}. "
        "That is the only problem, and complete=False allows it"
    )
    return Report([Problem("leftover", pair, message)])


def _is_perfect_matching(table: EdgeTable, links: Array) -> bool:
    return not table.directed and bool((degrees(table.order, table.u[links], table.v[links]) == 1).all())


def _problems(table: EdgeTable, name: str, links: Array) -> Iterator[Problem]:
    u, v = table.u[links], table.v[links]
    if 0 < 2 * len(links) < table.order:
        pair = table.pair(links[0])
        message = f"{name} is on {shown(pair)}, but on only {len(links)} of the {table.order} edges it needs"
        yield Problem("stray-mark", pair, message)
    elif wrong := list(_degree_problems(table, name, u, v)):
        yield from wrong
    elif len(sizes := np.bincount(components(table.order, u, v))) > 1:
        # With one arc in and one out at each node, a cycle that ignores direction also follows it.
        largest = np.sort(sizes)[::-1][:MAX_PROBLEMS].tolist()
        message = f"{name} falls into {len(sizes)} cycles, of sizes {shown(largest)}"
        yield Problem("sub-cycles", largest, message)


def _degree_problems(table: EdgeTable, name: str, u: Array, v: Array) -> Iterator[Problem]:
    counts = replace(table, u=u, v=v).degrees_by_kind
    needed = 1 if table.directed else 2
    for kind, count in counts.items():
        wrong = np.flatnonzero(count != needed)[: EACH_KIND // len(counts)]
        for node, found in zip(table.labelled(wrong), count[wrong], strict=True):
            message = f"{name} is on {found} of the {_COUNTED[kind]} node {shown(node)}, not {needed}"
            yield Problem("wrong-degree", node, message)
