"""The last step of a check: what cycles that are each right leave over."""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, degrees
from nx_ejnet.errors import counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import Problem, Report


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
