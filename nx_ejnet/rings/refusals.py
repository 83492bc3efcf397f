"""The quick reasons why a graph has no such cycles, and how any proof is put to the caller."""

import numpy as np

from nx_ejnet.arrays.traversals import components
from nx_ejnet.calls.budget import Clock
from nx_ejnet.errors import NoDecompositionError, counted, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.rings.search.obstructions import check_connectivity, find_separator, hub_bound


def check_degrees(table: EdgeTable, k: int, clock: Clock) -> None:
    """Raise `ImpossibleError` if some node has too few links for `k` cycles."""
    if not table.order:
        raise ImpossibleError("it has no nodes")
    if k <= table.degree_bound:
        return
    kind, counts = min(table.degrees_by_kind.items(), key=lambda item: item[1].min())
    need = "1 arc" if table.directed else "2 edges"
    reason = f"{{}} has {kind} {counts.min()}, and each cycle needs {need} there"
    # Where not even one cycle fits, the caller gets a separator too, if there is one.
    separator = None if table.degree_bound else find_separator(table.order, table.u, table.v, clock)
    raise ImpossibleError(reason, counts.argmin(), separator=separator.nodes if separator else None)


def check_obstructions(job: Job, k: int) -> None:
    """Raise `ImpossibleError` if a separator or hubs rule out `k` cycles."""
    order, u, v = job.table.order, job.table.u, job.table.v
    if not job.is_well_connected:
        check_connectivity(order, u, v, job.request.clock, directed=job.table.directed)
        job.is_well_connected = True
    bound, hubs = hub_bound(order, u, v)
    if k > bound:
        links = counted(order - 2 * hubs, "link")
        raise ImpossibleError(
            f"each cycle needs {links} away from the {counted(hubs, 'node')} of highest degree, "
            f"and there are enough for only {bound}"
        )


def next_best(table: EdgeTable) -> str:
    """Return the call to make where there is no Hamiltonian cycle: `longest_cycle`, if there is any cycle."""
    part_of = components(table.order, table.u, table.v, strong=table.directed)
    parts = len(np.unique(part_of))
    # Without a cycle, each node of a digraph is a strong component, and an undirected graph is a forest.
    has_cycle = parts < table.order if table.directed else len(table.u) > table.order - parts
    return "longest_cycle" if has_cycle else "longest_path"


def refusal(
    table: EdgeTable, proof: ImpossibleError, k: int = 1, wanted: str = "", instead: str = ""
) -> NoDecompositionError:
    """Put a proof that there are no `k` cycles, or whatever else is `wanted`, in the caller's labels.

    `instead` is the call that finds the next best thing, if that is not one for cycles.
    """
    link = "arc" if table.directed else "edge"
    cycle = "directed Hamiltonian cycle" if table.directed else "Hamiltonian cycle"
    wanted = f"{shown(k)} {link}-disjoint {cycle}s" if k > 1 else wanted or cycle
    cure = f"Add {link}s, or remove the nodes that stand in the way"
    may_have_fewer = k > 1 and table.degree_bound and proof.separator is None
    if may_have_fewer:
        cure += ', or pass a smaller k or k="max"'
    elif table.order:
        cure += f"; {instead or next_best(table)} finds the next best thing"

    reason, *nodes = proof.args
    if nodes:
        reason = reason.format(*(f"node {table.in_words(node)}" for node in nodes))
    error = NoDecompositionError(f"The graph has no {wanted}: {reason}. {cure}. {table.caveat}".strip())
    if proof.separator is not None:
        error.separator = table.labelled(proof.separator)
    return error
